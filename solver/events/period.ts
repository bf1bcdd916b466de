/** Finding that a timeline repeats. */
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { Rational, ZERO } from '../linear/rational.js';
import { isExternal } from '../engine/search/budget.js';
import { Stop } from '../problem.js';
import type { Abstraction } from './abstraction.js';
import type { Entry, Time } from './entries.js';
import { Memory } from './memory.js';
import type { Read } from './reads.js';
import { shapeOf, TIME } from './shape.js';
import { Snapshot } from './snapshot.js';
import type { State } from './state.js';
import { lookAhead, step } from './step.js';
import { Split } from './world.js';

/** A shorter timeline is simply swept. */
const FIRST_TRY = 128;
/** The most entries for which a snapshot at each instant is worth its cost. */
const MAX_ENTRIES = 200;
const MAX_PERIODS = Rational.of(2_000);

const same = (a: Snapshot, b: Snapshot | undefined): boolean => a.key === b?.key && a.region.equals(b.region);

/** Takes a state over its next time. False if there is none. */
function overNextTime(state: State): boolean {
  while (state.settling) step(state);
  if (!(state.next ?? lookAhead(state)).time) return false;
  do step(state);
  while (state.settling || state.next);
  return true;
}

/** Undefined if the work splits its world or cannot be done. */
function unlessUneven<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Split || (error instanceof Stop && !isExternal(error.diagnostic))) return undefined;
    throw error;
  }
}

function endless(whole: State): State {
  const state = whole.fork();
  [state.horizon, state.proving] = [undefined, false];
  return state;
}

/**
 * Tries now and then, on a fork that forgets, to come back to the same state. Each try goes a little way past what has
 * been swept, and the next waits until there are several times as many instants, so a timeline with no period pays little.
 */
export class PeriodFinder {
  private since?: number;
  private nextTry = FIRST_TRY;

  /** How many instants there have been since it first looked. */
  sweptBy({ count }: { count: number }): number {
    return count - (this.since ?? count);
  }

  /** The length of a period that starts now. The state must be between two times, concrete, and past its narrative. */
  consider(state: State): Rational | undefined {
    const swept = state.timeline.count - (this.since ??= state.timeline.count);
    // The horizon makes no edge, so the last instant would differ from the others.
    if (swept < this.nextTry || (state.horizon && state.agenda.onEdges.length > 0)) return undefined;
    const length = unlessUneven(() => lengthFrom(endless(state), swept / 4));
    this.nextTry = swept * 4;
    return length;
  }
}

function lengthFrom(state: State, most: number): Rational | undefined {
  const memory = new Memory(state);
  const abstraction: Abstraction = { memory, lateAfter: ZERO };
  memory.forget(state);
  const start = state.now.constant;
  const size = state.timeline.fluents.all.length + state.timeline.events.all.length;
  const first = size > MAX_ENTRIES ? undefined : Snapshot.of(state, abstraction);
  for (let times = 1; first?.isWider && times <= most && overNextTime(state); times++) {
    memory.forget(state);
    if (!same(first, Snapshot.of(state, abstraction))) continue;
    const length = state.now.constant.sub(start);
    return repeats(first, abstraction, start, length, () => true) ? length : undefined;
  }
  return undefined;
}

/** Is given the state after each time, and the time before it. */
type Test = (state: State, since: Time) => boolean;

/** The rules may mention a later time. They do not if the period runs the same, with no split, from an unknown start. */
function repeats(first: Snapshot, abstraction: Abstraction, start: Rational, length: Rational, test: Test): boolean {
  const { state } = first.restore(start);
  const [clock, end] = [Slot.at(state.world.size - 1), state.now.shift(length)];
  while (state.world.compare(state.now, end) < 0) {
    const since = state.now;
    if (!overNextTime(state) || !test(state, since) || state.now.coefficientOf(clock).compare(Rational.of(1)) !== 0)
      return false;
  }
  const movesWithClock = ({ kind, fact, at, subject }: Entry): boolean =>
    shapeOf(fact, subject, kind === 'piece' ? fact.args[at + 1] : undefined)?.bounds.every(
      ({ own, rest }) => own.coefficientOf(TIME).add(rest.coefficientOf(clock)).sign === 0,
    ) ?? false;
  const { events, fluents } = state.timeline;
  const isAlike = state.now.equals(end) && [...events.all, ...fluents.all].every(movesWithClock);
  return isAlike && same(first, Snapshot.of(state, abstraction));
}

/**
 * A time from which a test of the timeline always passes, if one is found. `reads` are those of the test. The state
 * must have been repeating for a period of this length.
 */
export function alwaysFrom(whole: State, length: Rational, reads: readonly Read[], test: Test): Rational | undefined {
  const memory = new Memory(whole, reads);
  const spans = [memory.reach, ...memory.reads.map(({ ages }) => (ages === 'exact' ? [] : (ages ?? [])))];
  const { terms } = whole.world.region;
  const lengths = spans
    .flatMap((span) => span ?? [])
    .map((each) => each.map(({ id }) => Linear.constant(terms[id] as Rational)).constant);
  const wait = lengths.reduce((a, b) => (a.compare(b) > 0 ? a : b), ZERO);
  if (!memory.reach || wait.compare(length.mul(MAX_PERIODS)) > 0) return undefined;
  return unlessUneven(() => {
    const state = endless(whole);
    const from = (state.next?.time ?? state.now).constant.add(wait);
    do overNextTime(state);
    while (state.now.constant.compare(from) < 0);
    const abstraction: Abstraction = { memory, lateAfter: ZERO };
    const first = Snapshot.of(state, abstraction);
    const start = state.now.constant;
    return first?.isWider && repeats(first, abstraction, start, length, test) ? start : undefined;
  });
}
