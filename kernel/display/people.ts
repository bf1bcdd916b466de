/** Results for people: a number with a short decimal is written as one. Data for programs keeps its fractions. */
import { shortDecimal } from './exact.js';

/** The fields of results that hold terms or sentences that the solver wrote. What users wrote stays as it is. */
const WRITTEN = new Set(
  `query goal english note held given instead message formula relations assumptions model excluded event events facts
  parameters horizon fluent name title`.split(/\s+/),
);

/** A quoted name, which is passed over, or a fraction that is not part of a longer name, number or product. */
const FRACTION =
  /(?<![\p{L}\p{N}])'(?:[^'\\\n]|\\.)*'(?![\p{L}\p{N}])|"[^"\n]*"|(?<![\p{L}\p{N}_/^]|\d[.:])\d+\/\d+(?![\p{L}\p{N}_/^]|[.:]\d|\s*\*\*)/gu;

export function withDecimals(text: string): string {
  return text.includes('/') ? text.replace(FRACTION, (found) => shortDecimal(found) ?? found) : text;
}

/** A copy of some results, with decimals in their texts. */
export function forPeople<Data>(data: Data, isWritten = false): Data {
  if (typeof data === 'string') return (isWritten ? withDecimals(data) : data) as Data;
  if (Array.isArray(data)) return data.map((item) => forPeople(item, isWritten)) as Data;
  if (typeof data !== 'object' || data === null) return data;
  const fields = data as Record<string, unknown>;
  if (fields.kind === 'term') return { ...data, text: withDecimals(String(fields.text)) };
  if (['defined', 'help', 'listing'].includes(fields.kind as string)) return data;
  const copy: Record<string, unknown> = {};
  for (const name in fields) copy[name] = forPeople(fields[name], WRITTEN.has(name));
  return copy as Data;
}
