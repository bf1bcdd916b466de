/** Timestamps and clock times as text. */
import { Rational, ZERO } from '../linear/rational.js';

export const DAY = 86_400;

export interface Timestamp {
  /** Whole seconds on the clock as it is written: from the start of 1970, or from midnight if there is no date. */
  readonly seconds: number;
  readonly fraction: Rational;
  readonly isDated: boolean;
  /** Seconds ahead of UTC, if it says. */
  readonly offset?: number;
}

const ZONE = String.raw`(?: ?(Z|UTC|GMT)|(?: ?(?:UTC|GMT))? ?([+-])(\d\d)(?::?(\d\d))?)?`;
const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,30}))?)?(?: ?([AP])\.?M\.?)?${ZONE}`;
/** The year comes first, so the order of month and day is certain. All three have the same groups. */
const FORMS = [
  String.raw`(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:(?:T| +)${CLOCK})?`,
  String.raw`()()()T?${CLOCK}`,
  String.raw`(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d{1,30}))?)?()${ZONE}`,
].map((form) => new RegExp(`^${form}$`, 'i'));

/** Undefined if the text has another form, and `invalid` if it names a day or a time that does not exist. */
export function readTimestamp(text: string): Timestamp | 'invalid' | undefined {
  const parts = FORMS[0].exec(text) ?? FORMS[1].exec(text) ?? FORMS[2].exec(text);
  if (!parts) return undefined;
  const [, year, month, day, hours = '0', minutes = '0', seconds = '0', digits, half, utc, sign, east, rest] = parts;
  const isDated = year !== '';
  const midnight = isDated ? startOfDay(+year, +month, +day) : 0;
  const hour = half ? (+hours % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : +hours;
  const clock = hour * 3600 + +minutes * 60 + +seconds;
  if (midnight === undefined || +minutes > 59 || +seconds > 59 || (half && +hours > 12)) return 'invalid';
  if ((isDated && clock > DAY) || +east > 23 || +rest > 59) return 'invalid';
  const offset = utc ? 0 : sign ? (sign === '-' ? -60 : 60) * (+east * 60 + +(rest ?? 0)) + 0 : undefined;
  return { seconds: midnight + clock, fraction: digits ? decimal('0', digits) : ZERO, isDated, offset };
}

function startOfDay(year: number, month: number, day: number): number | undefined {
  const start = Date.UTC(year, month - 1, day);
  const exists = year >= 100 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || start < Date.UTC(year, month));
  return exists ? start / 1000 : undefined;
}

/** The number with these digits before and after its point. */
export function decimal(whole: string, fraction: string): Rational {
  return whole.length + fraction.length < 16
    ? Rational.of(Number(whole + fraction), 10 ** fraction.length)
    : Rational.parse(`${whole}.${fraction}`);
}
