/**
 * JSON whose numbers are written back as they were read. JavaScript would turn `1.0` into `1` and round an id of twenty
 * digits, and to Python these are other values.
 */
import { v4 as uuid } from 'uuid';

/** While it passes through `JSON`, a numeral is a string that starts with this. No notebook can hold it. */
const mark = uuid();
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

class Numeral {
  constructor(private readonly marked: string) {}

  toJSON(): string {
    return this.marked;
  }
}

/** `text` must be valid JSON. A number that JavaScript would spell differently comes back as an opaque object. */
export function parseKeepingNumerals(text: string): unknown {
  const marked = text.replace(stringOrNumber, (token) =>
    token.startsWith('"') || String(Number(token)) === token ? token : `"${mark}${token}"`,
  );
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? new Numeral(value) : value,
  );
}

/** Finishes what `JSON.stringify` made of a value from `parseKeepingNumerals`. */
export function restoreNumerals(json: string): string {
  return json.replace(new RegExp(`"${mark}([^"]+)"`, 'g'), '$1');
}
