/** Exact rationals for reading and for drawing. Either part may be far beyond the range of a double. */
import type { Dated, Exact } from '../../solver/results.js';

const DOUBLE_DIGITS = 17;
const SHOWN_DIGITS = 6;
/** A decimal that ends within this many digits is shown whole. */
const WHOLE_DIGITS = 12;
/** A decimal with no more places than this takes the place of its fraction. */
const SHORT_PLACES = 6;
const SHORT_UNIT = 10n ** BigInt(SHORT_PLACES);

/** The nearest double, or nearly. It is infinite only if the value itself is that large. */
export function toNumber(value: Exact): number {
  const [numerator, denominator = '1'] = value.split('/');
  if (value.length <= DOUBLE_DIGITS) return Number(numerator) / Number(denominator);
  const { sign, digits, exponent } = leadingDigits(value, DOUBLE_DIGITS);
  return Number(`${sign}0.${digits}e${exponent + 1}`);
}

/** `340.5`, `≈0.333333`, `≈1.42857e+40`. */
export function decimalText(value: Exact): string {
  const whole = leadingDigits(value, WHOLE_DIGITS);
  const wanted = whole.exponent < WHOLE_DIGITS ? Math.max(SHOWN_DIGITS, whole.exponent + 3) : SHOWN_DIGITS;
  const { sign, digits, exponent, exact } = whole.exact ? whole : leadingDigits(value, wanted);
  const mantissa = `${sign}${digits[0]}.${digits.slice(1)}`;
  const text =
    exponent < -6 || exponent >= WHOLE_DIGITS
      ? `${Number(mantissa)}e${exponent < 0 ? '' : '+'}${exponent}`
      : String(Number(`${mantissa}e${exponent}`));
  return exact ? text : `≈${text}`;
}

/** `340.5`; or, with no short decimal, the fraction and a rough one: `1/3 (≈0.333333)`. */
export function exactText(value: Exact): string {
  return value.includes('/') ? (shortDecimal(value) ?? `${value} (${decimalText(value)})`) : value;
}

/** The decimal that equals a fraction in its lowest terms, if that has few places. */
export function shortDecimal(fraction: string): string | undefined {
  const [, sign, top, bottom] = /^(-?)([1-9]\d*)\/([1-9]\d*)$/.exec(fraction) ?? [];
  if (!top || bottom === '1' || SHORT_UNIT % BigInt(bottom) !== 0n) return undefined;
  const [numerator, denominator] = [BigInt(top), BigInt(bottom)];
  if ([2n, 5n].some((prime) => numerator % prime === 0n && denominator % prime === 0n)) return undefined;
  const places = String(((numerator % denominator) * SHORT_UNIT) / denominator).padStart(SHORT_PLACES, '0');
  return `${sign}${numerator / denominator}.${places.replace(/0+$/, '')}`;
}

/** A time that has a timestamp leads with it: `2026-03-01T08:05:40.5Z (340.5)`. */
export function datedText(value: Exact, { timestamps }: Dated): string {
  const stamp = timestamps?.[value];
  return stamp ? `${stamp} (${value.includes('/') ? decimalText(value) : value})` : exactText(value);
}

/** The value is `sign d.ddd × 10^exponent`, rounded to the nearest unless `exact`. */
interface Scientific {
  sign: string;
  digits: string;
  exponent: number;
  exact: boolean;
}

function leadingDigits(value: Exact, count: number): Scientific {
  const sign = value.startsWith('-') ? '-' : '';
  const [top, bottom = '1'] = value.slice(sign.length).split('/');
  if (top === '0') return { sign: '', digits: '0', exponent: 0, exact: true };
  // The shift leaves the quotient one or two digits more than wanted, to round by.
  const shift = count + 1 + bottom.length - top.length;
  const numerator = BigInt(top) * 10n ** BigInt(Math.max(shift, 0));
  const denominator = BigInt(bottom) * 10n ** BigInt(Math.max(-shift, 0));
  const quotient = numerator / denominator;
  const extra = String(quotient).length - count;
  const unit = 10n ** BigInt(extra);
  const digits = String((quotient + unit / 2n) / unit);
  const exact = numerator % denominator === 0n && quotient % unit === 0n;
  return { sign, digits, exponent: digits.length - 1 + extra - shift, exact };
}
