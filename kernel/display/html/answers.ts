/** The constraint table: a row an answer, a column a variable. */
import type { Answer, QueryResult, Value } from '../../../solver/results.js';
import { extraColumns, hasTable, moreRemark, statements, statusRemark, unconstrained } from '../answers.js';
import { datedText } from '../exact.js';
import { answersRemark, inputFacts } from '../narratives.js';
import { firstOf, inScenario } from '../wording.js';
import {
  badge,
  breakable,
  code,
  fold,
  indented,
  line,
  messages,
  muted,
  preformatted,
  prose,
  row,
  table,
} from './elements.js';
import { proofHtml } from './explanation.js';
import { sourceHtml } from './source.js';
import { type Content, joined, markup, type Markup } from './template.js';

/** The answers of one table share `shared` rows of proof, each taking between `least` and `most`. */
const PROOF_ROWS = { shared: 120, least: 6, most: 30 };
const PROOF_DEPTH = 12;

export const STATUS_BADGES: Record<QueryResult['status'], Markup> = {
  yes: badge('good', '✓ yes'),
  no: badge('plain', '✗ no'),
  stopped: badge('unsure', '⚠ stopped'),
};

export function answersHtml(result: QueryResult, scenario: string | undefined): Content {
  const { status, query, answers } = result;
  const remark = statusRemark(result);
  const more = moreRemark(result);
  const share = Math.floor(PROOF_ROWS.shared / answers.length);
  const proofRows = Math.min(PROOF_ROWS.most, Math.max(PROOF_ROWS.least, share));
  const reasons = answers.map((answer) => {
    const [facts, proof] = [inputFacts(answer.inputs), reasonsHtml(answer, proofRows)];
    return facts.length > 0 ? markup`${preformatted(sourceHtml(facts.join('\n')))}${proof}` : proof;
  });
  return [
    line([STATUS_BADGES[status], ' ', code(`?- ${query}.`), muted([inScenario(scenario), remark && ` — ${remark}`])]),
    hasTable(result) ? tableHtml(result, reasons) : reasons,
    [answersRemark(result), more].map((text) => text !== undefined && line(prose(text))),
    messages(result.stop, result.diagnostics),
  ];
}

function tableHtml({ variables, answers }: QueryResult, reasons: (Markup | undefined)[]): Markup {
  const extras = extraColumns(answers);
  const headings = [...(answers.length > 1 ? ['#'] : []), ...variables, ...extras.map((column) => column.title)];
  const rows = answers.map((answer, index) => [
    row([
      ...(answers.length > 1 ? [muted(index + 1)] : []),
      ...variables.map((name) => valueHtml(name, answer.values[name])),
      ...extras.map((column) => joined(column.items(answer).map(breakable), markup`<br>`)),
    ]),
    reasons[index] &&
      markup`<tr><td colspan="${headings.length}" style="text-align:left;padding:0 6px">${reasons[index]}</td></tr>`,
  ]);
  return table(headings, rows);
}

function valueHtml(name: string, value: Value): Content {
  if (value.kind === 'number') return breakable(datedText(value.value, value));
  if (value.kind === 'term') return breakable(value.text);
  const known = statements(name, value).map(breakable);
  if (known.length === 0) return muted(unconstrained(value));
  // Bounds follow from a formula, so they take second place to it.
  if (value.kind === 'range' && value.formula !== undefined && known.length > 1) {
    return markup`${known[0]}<br>${muted(joined(known.slice(1), ', '))}`;
  }
  return joined(known, ', ');
}

function reasonsHtml({ proof, model = [] }: Answer, rows: number): Markup | undefined {
  const parts = [proof && 'proof', model.length > 0 && 'model'].filter(Boolean);
  if (parts.length === 0) return undefined;
  const content = [
    proof && proofHtml(proof, { rows, depth: PROOF_DEPTH }, '`#why Goal.` shows more.'),
    model.length > 0 && line([muted('Model: '), code(`{ ${firstOf(model, rows).join(', ')} }`)]),
  ];
  return fold(muted(parts.join(' and ')), indented(content));
}
