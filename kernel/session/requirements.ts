/** The requirements that a program declares, by `#requirement` or in a tool's export. */
import { CsvTable } from '../../solver/logs/csv.js';
import type { Diagnostic, Place } from '../../solver/results.js';
import { tidyId } from '../../solver/syntax/requirements.js';
import { diagnose, placeOf, type Source } from '../../solver/syntax/source.js';
import type { Statement } from '../../solver/syntax/statement.js';
import { nearest } from '../../solver/syntax/suggest.js';
import type { Layers } from './layers.js';
import type { Placed } from './texts.js';

export interface Requirement {
  id: string;
  text?: string;
  /** Where it is first declared. */
  place: Place;
}

/** The headers that requirements tools and their users give the two columns, the likeliest first. */
const ID_COLUMNS =
  `id, identifier, requirement id, requirement_id, requirementid, req id, req_id, req. id, req-id, reqid,
  object identifier, issue key, key, uid, tag, absolute number, number, no., ref, reference, requirement`.split(/,\s+/);
const TEXT_COLUMNS = `text, requirement text, requirement_text, object text, fulltext, statement, description,
  requirement description, requirement, summary, title, name`.split(/,\s+/);
const HINT = 'Give the export a header, with one column called id and one called text.';

const exports = new WeakMap<Source, Requirement[]>();

/** Throws an `InputError` if the file is not a table of requirements. */
function exported(file: Source): Requirement[] {
  if (!exports.has(file)) exports.set(file, readExport(file));
  return exports.get(file)!;
}

function readExport(file: Source): Requirement[] {
  const table = new CsvTable(file, [ID_COLUMNS], HINT);
  const [idColumn] = table.columns;
  const textColumn = table.find(TEXT_COLUMNS.filter((name) => name !== table.header[idColumn].toLowerCase()));
  const found = new Map<string, Requirement>();
  for (const { cells, line } of table.rows()) {
    const [id, text] = [tidyId(cells[idColumn]), cells[textColumn] || undefined];
    const earlier = found.get(id);
    if (earlier && earlier.text !== text)
      table.fail(line, `${id} is also on line ${earlier.place.line}, with another text.`, 'Give each its own id.');
    // A row with no id is a heading or a remark.
    if (id !== '' && !earlier) found.set(id, { id, text, place: { source: file.name, line, column: 1 } });
  }
  return [...found.values()];
}

/** In the order of the exports, and then of the rules. An export's text is the one that counts. */
export function requirementsIn(statements: readonly Statement[]): Requirement[] {
  const all = new Map<string, Requirement>();
  const inline = statements.flatMap((each) =>
    each.kind === 'requirement' && each.id !== undefined ? { id: each.id, text: each.text, place: placeOf(each) } : [],
  );
  for (const each of [...exportedIn(statements), ...inline]) {
    const earlier = all.get(each.id);
    all.set(each.id, earlier ? { ...earlier, text: earlier.text ?? each.text } : each);
  }
  return [...all.values()];
}

function exportedIn(statements: readonly Statement[]): Requirement[] {
  return statements.flatMap((each) => (each.kind === 'requirements' && each.file ? exported(each.file) : []));
}

/** Warnings about the `#requirement`s among `placed` that disagree with the exports of the program. */
export function exportWarnings(placed: readonly Placed[], layers: Layers): Diagnostic[] {
  const added = placed.map(({ statement }) => statement);
  if (!added.some(({ kind }) => kind === 'requirement' || kind === 'requirements')) return [];
  const listed = new Map(exportedIn(layers.declarations).map((each) => [each.id, each]));
  if (listed.size === 0) return [];
  return added.flatMap((at) => {
    if (at.kind !== 'requirement' || at.id === undefined) return [];
    const row = listed.get(at.id);
    if (!row) {
      const meant = nearest(at.id, listed.keys());
      const hint = meant ? `Did you mean ${meant}?` : 'Correct the id, or export the requirements again.';
      const message = `the export has no requirement ${at.id}.`;
      return diagnose('warning', { code: 'unknown-requirement', message, hint, at });
    }
    if (at.text === undefined || row.text === undefined || tidyId(at.text) === tidyId(row.text)) return [];
    const message = `${at.id} has another text in ${row.place.source}, line ${row.place.line}: “${row.text}”`;
    const hint = 'Check that its rules still say what it says. Then copy the text, or leave it out here.';
    return diagnose('warning', { code: 'changed-requirement', message, hint, at });
  });
}
