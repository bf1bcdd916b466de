/** Results for people: a number with a short decimal is written as one. Data for programs keeps its fractions. */
import { shortDecimal } from './exact.js';

/** The fields of results that hold terms or sentences that the solver wrote. What users wrote stays as it is. */
const WRITTEN = new Set(
  `query goal english note held given instead message formula relations assumptions model excluded event events facts
  parameters denial horizon fluent name title`.split(/\s+/),
);

/** The kinds of output that show source text. */
const VERBATIM = new Set<unknown>(['defined', 'help', 'listing']);

/** A quoted name, which is passed over, or a fraction that is not part of a longer name, number or product. */
const FRACTION =
  /(?<![\p{L}\p{N}])'(?:[^'\\\n]|\\.)*'(?![\p{L}\p{N}])|"[^"\n]*"|(?<![\p{L}\p{N}_/^]|\d[.:])\d+\/\d+(?![\p{L}\p{N}_/^]|[.:]\d|\s*\*\*)/gu;

export function withDecimals(text: string): string {
  return text.includes('/') ? text.replace(FRACTION, (found) => shortDecimal(found) ?? found) : text;
}

/** A copy of some results, with decimals in their texts. They may nest deeper than the call stack goes. */
export function forPeople<Data>(data: Data): Data {
  const root = { data };
  const pending: [copy: object, isWritten: boolean][] = [[root, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const copy = next[0] as Record<string, unknown>;
    for (const [name, value] of Object.entries(copy)) {
      const isWritten = Array.isArray(copy) ? next[1] : WRITTEN.has(name) || (name === 'text' && copy.kind === 'term');
      if (typeof value === 'string') copy[name] = isWritten ? withDecimals(value) : value;
      else if (typeof value === 'object' && value !== null && !VERBATIM.has((value as { kind?: unknown }).kind))
        pending.push([(copy[name] = Array.isArray(value) ? [...(value as unknown[])] : { ...value }), isWritten]);
    }
  }
  return root.data;
}
