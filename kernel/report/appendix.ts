/** What the report was made from: each input's SHA-256, and the files themselves. */
import { RULE_FILES } from '../../solver/events/rule-files.js';
import { type Content, markup } from '../display/html/template.js';
import { counted, grouped } from '../display/wording.js';
import type { Input } from '../runner/inputs.js';
import type { Links } from './links.js';
import { linesOf, listing, rulesListing } from './listing.js';

/** Of a longer table, only the first lines and those about a cited one are shown. */
const MOST_ROWS = 500;
const FIRST_ROWS = 10;
const CONTEXT_ROWS = 3;

export interface Provenance {
  notebook: { name: string; sha256: string };
  inputs: Input[];
  version: string;
  date: Date;
}

interface Listed {
  name: string;
  id: string;
  lines: string[];
  isTable?: boolean;
  /** A library, which the version fixes, is shown only if it is cited. */
  isLibrary?: boolean;
}

export function dateHtml(date: Date): Content {
  const stamp = date.toISOString().replace(/\.\d+/, '');
  return markup`<time datetime="${stamp}">${stamp.slice(0, 10)} ${stamp.slice(11, 19)} UTC</time>`;
}

export class Appendix {
  private readonly files: Listed[] = [];

  constructor(
    private readonly provenance: Provenance,
    private readonly links: Links,
  ) {
    const { inputs } = provenance;
    // A citation does not say which of a file's contents it means.
    const isSteady = ({ name }: Input): boolean => inputs.filter((other) => other.name === name).length === 1;
    for (const input of inputs) if (input.text !== undefined && isSteady(input)) this.add(input, input.text);
    for (const [file, text] of Object.entries(RULE_FILES))
      this.add({ name: `<${file.replace(/\.pl$/, '')}>`, isLibrary: true }, text);
  }

  /** For the table of contents. Like `html`, it is asked for once all the citations are linked. */
  get listed(): Listed[] {
    return this.files.filter(({ name, isLibrary }) => !isLibrary || this.links.citedIn(name).size > 0);
  }

  html(): Content {
    const { notebook, inputs, version, date } = this.provenance;
    const row = ({ name, sha256 }: Provenance['notebook'], cell: Content): Content =>
      markup`<tr><td>${cell || name}</td><td><code>${sha256}</code></td></tr>`;
    const named = ({ name }: Input): Content => {
      const id = this.links.idOf(name);
      return id
        ? markup`<a href="#${id}">${name}</a>`
        : [name, markup` <b>changed during the run, and is not shown</b>`];
    };
    return markup`
      <h2 id="report-appendix">Appendix: what this report was made from</h2>
      <p>eventcalc ${version} made it on ${dateHtml(date)}, from these files as they were read.</p>
      <table>
        <thead><tr><th>File</th><th>SHA-256</th></tr></thead>
        <tbody>${row(notebook, false)}${inputs.map((input) => row(input, named(input)))}</tbody>
      </table>
      ${this.listed.map((file) => markup`<h3 id="${file.id}">${file.name}</h3>${this.contentOf(file)}`)}`;
  }

  private add(file: Omit<Listed, 'id' | 'lines'>, text: string): void {
    const { name, isTable, isLibrary } = file;
    const listed = { name, isTable, isLibrary, id: `report-file-${this.files.length + 1}`, lines: linesOf(text) };
    this.files.push(listed);
    this.links.add(name, listed.id, listed.lines.length);
  }

  private contentOf({ name, id, lines, isTable }: Listed): Content {
    if (!isTable) return rulesListing(id, lines.join('\n') + '\n');
    if (lines.length <= MOST_ROWS) return listing(id, [...lines.entries()]);
    const around = (line: number, before: number, after: number): number[] =>
      Array.from({ length: before + after + 1 }, (_, i) => line - 1 - before + i);
    const cited = [...this.links.citedIn(name)].flatMap((line) => around(line, CONTEXT_ROWS, CONTEXT_ROWS));
    const shown = [...new Set([...around(1, 0, FIRST_ROWS - 1), ...cited, lines.length - 1])]
      .filter((index) => index in lines)
      .sort((a, b) => a - b);
    return [
      markup`<p>${grouped(shown.length)} of its ${counted(lines.length, 'line')}: the first, the last, and those about a cited one.</p>`,
      listing(
        id,
        shown.map((index) => [index, lines[index]]),
      ),
    ];
  }
}
