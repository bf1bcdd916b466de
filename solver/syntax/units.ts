/** The units of time. */
import { Rational } from '../linear/rational.js';

/** Each unit's length in seconds, and its short names. The first of those is its symbol. */
const UNITS = {
  nanoseconds: [Rational.of(1, 1e9), 'ns'],
  microseconds: [Rational.of(1, 1e6), 'µs', 'μs', 'us'],
  milliseconds: [Rational.of(1, 1e3), 'ms', 'msec', 'msecs'],
  seconds: [Rational.of(1), 's', 'sec', 'secs'],
  minutes: [Rational.of(60), 'min', 'mins'],
  hours: [Rational.of(3_600), 'h', 'hr', 'hrs'],
  days: [Rational.of(86_400), 'd'],
  weeks: [Rational.of(604_800), 'wk'],
} as const;

export type TimeUnit = keyof typeof UNITS;

export const TIME_UNITS = Object.keys(UNITS) as TimeUnit[];

/** The unit that a word names, in the singular, the plural or for short, and in any letter case. */
export function unitNamed(word: string): TimeUnit | undefined {
  const name = word.toLowerCase();
  return TIME_UNITS.find((unit) => unit === name || unit === `${name}s` || UNITS[unit].some((each) => each === name));
}

export function secondsIn(unit: TimeUnit): Rational {
  return UNITS[unit][0];
}

export function symbolOf(unit: TimeUnit): string {
  return UNITS[unit][1];
}
