/** Unions and gaps of stretches of the number line. */
import type { Rational } from './rational.js';
import type { End, Range } from './region.js';

export type Order<Value> = (a: Value, b: Value) => number;

export const byValue: Order<Rational> = (a, b) => a.compare(b);

export function compareLower<Value>(a: End<Value> | undefined, b: End<Value> | undefined, order: Order<Value>): number {
  if (!a || !b) return Number(!!a) - Number(!!b);
  return order(a.value, b.value) || Number(a.strict) - Number(b.strict);
}

export function compareUpper<Value>(a: End<Value> | undefined, b: End<Value> | undefined, order: Order<Value>): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return order(a.value, b.value) || Number(b.strict) - Number(a.strict);
}

/** The common part of two ranges, or null if they have none. */
export function intersect<Value>(a: Range<Value>, b: Range<Value>, order: Order<Value>): Range<Value> | null {
  const lower = compareLower(a.lower, b.lower, order) >= 0 ? a.lower : b.lower;
  const upper = compareUpper(a.upper, b.upper, order) <= 0 ? a.upper : b.upper;
  if (!lower || !upper) return { lower, upper };
  const width = order(upper.value, lower.value);
  return width > 0 || (width === 0 && !lower.strict && !upper.strict) ? { lower, upper } : null;
}

/** The same points as the fewest ranges, in order. */
export function unite<Value>(ranges: readonly Range<Value>[], order: Order<Value>): Range<Value>[] {
  const runs: Range<Value>[] = [];
  for (const { lower, upper } of ranges.toSorted((a, b) => compareLower(a.lower, b.lower, order))) {
    const last = runs.at(-1);
    const gap = last?.upper && lower ? order(lower.value, last.upper.value) : -1;
    if (!last || gap > 0 || (gap === 0 && lower!.strict && last.upper!.strict)) runs.push({ lower, upper });
    else if (compareUpper(upper, last.upper, order) > 0) last.upper = upper;
  }
  return runs;
}

/** The parts of `whole` that are in none of the ranges, in order. */
export function gaps(whole: Range, ranges: readonly Range[]): Range[] {
  const flip = (end: End): End => ({ value: end.value, strict: !end.strict });
  const found: Range[] = [];
  let open: Range | undefined = {};
  for (const { lower, upper } of unite(ranges, byValue)) {
    if (lower) found.push({ ...open, upper: flip(lower) });
    open = upper && { lower: flip(upper) };
  }
  if (open) found.push(open);
  return found.flatMap((gap) => intersect(gap, whole, byValue) ?? []);
}
