/** The entries of the later periods of a timeline that repeats. */
import { ONE, Rational } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import type { Entries, Entry } from './entries.js';
import type { SweptTimeline } from './timeline.js';
import type { Period } from './view.js';

/** Thrown by a look-up over very many periods or instants, so that its search can first try to bound the time. */
export class Endless {}

const MANY = Rational.of(64);

export const neverEnds = ({ start, end }: Entry, period: Period): boolean =>
  !end && start.time.constant.compare(period.end.sub(period.length)) <= 0;

/** The entries that come again in each period, as they are in the last one that was swept. */
export function recurring(timeline: SweptTimeline, entries: Entries, period: Period): Entry[] {
  const first = timeline.firstFrom({ lower: { value: period.end.sub(period.length), strict: true } });
  const found: Entry[] = [];
  for (let at = entries.seek(0, first); at < entries.all.length; at = entries.seek(at + 1, first)) {
    const entry = entries.all[at];
    if (entry.start.time.constant.compare(period.end) > 0) break;
    if (!neverEnds(entry, period)) found.push(entry);
  }
  return found;
}

export const isLong = ({ lower, upper }: Range, { end, length }: Period): boolean =>
  !upper || upper.value.sub(lower && lower.value.compare(end) > 0 ? lower.value : end).compare(length.mul(MANY)) > 0;

/** How far each period that meets the range lies after the last one that was swept. */
export function* shiftsIn({ lower, upper }: Range, { end, length }: Period): Generator<Rational, void, void> {
  const skipped = lower ? lower.value.sub(end).div(length).floor() : ONE;
  let shift = length.mul(skipped.sign > 0 ? skipped : ONE);
  for (; !upper || end.add(shift).sub(length).compare(upper.value) < 0; shift = shift.add(length)) yield shift;
}
