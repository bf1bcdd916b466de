/** How much of the past the rules can still see, and forgetting the rest. */
import type { Rule } from '../engine/program/predicate.js';
import type { Linear } from '../linear/expression.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import type { Description } from './description.js';
import { type Entry, START, type Time } from './entries.js';
import { mayMatch, TermMap } from './readers.js';
import type { Read } from './reads.js';
import type { State } from './state.js';
import type { Forgotten } from './timeline.js';
import type { World } from './world.js';

/** Lengths of time, of which the longest counts. Undefined if there is no bound. */
export type Lookback = readonly Linear[] | undefined;

/** What can be seen of an event or a fluent. */
export interface Sight {
  /** How long after its end. */
  readonly window: Lookback;
  /** For how long it makes a difference when it started. */
  readonly age: Lookback;
  /** Whether the latest one hides those before it. */
  readonly onlyLatest: boolean;
}

/** The rules that the sweep runs, each with the position of its time. */
export function rulesOf({ description, agenda }: State): [Rule, number][] {
  const { initiates, terminates, releases, rate, trajectory } = description;
  const at = (rules: readonly Rule[], position: number): [Rule, number][] => rules.map((rule) => [rule, position]);
  return [
    ...at(agenda.rules, 1),
    ...at(trajectory.rules, 1),
    ...[initiates, terminates, releases, rate].flatMap(({ rules }) => at(rules, 2)),
  ];
}

function longest(spans: readonly Lookback[]): Lookback {
  const lengths: Linear[] = [START];
  for (const span of spans) {
    if (!span) return undefined;
    for (const length of span) {
      const at = lengths.findIndex((other) => other.direction(length) === 1);
      if (at < 0) lengths.push(length);
      else if (lengths[at].constant.compare(length.constant) < 0) lengths[at] = length;
    }
  }
  return lengths;
}

/** The longest of some lengths. The world splits if that depends on its parameters. */
export const lengthOf = (world: World, span: readonly Linear[]): Linear =>
  span.reduce((a, b) => (world.atMost(b, a) ? a : b));

/** With `isLazy` the world is not split, and the answer is false unless it is true everywhere. */
export const atMost = (world: World, a: Time, b: Time, isLazy = false): boolean =>
  isLazy ? world.system.implies({ expression: a.minus(b), relation: '=<' }) : world.atMost(a, b);

const backOf = ({ back }: Read): Lookback => back && [back];
const agesOf = (read: Read): Lookback => (read.ages === 'exact' ? undefined : (read.ages ?? backOf(read)));
const MAX_KEPT = 5_000;

export class Memory {
  readonly reads: readonly Read[];
  /** The furthest that a rule can tell how long ago time 0 was, apart from the age of a fluent. */
  readonly reach: Lookback;
  private sights = [new TermMap<Sight>(), new TermMap<Sight>()];
  private count = 0;

  /** `others` are the reads of what is asked beside the sweep's own rules. */
  constructor(state: State, others: readonly Read[] = []) {
    const description: Description = state.description;
    this.reads = [...rulesOf(state).flatMap(([rule, at]) => description.readsOf(rule, at)), ...others];
    this.reach = longest(this.reads.map((read) => (read.role === 'event' ? agesOf(read) : backOf(read))));
  }

  /** A subject with slots gets the most that is seen of any instance. */
  sightOf(isEvent: boolean, subject: Term): Sight {
    let sight = this.sights[Number(isEvent)].get(subject);
    if (sight) return sight;
    const role = isEvent ? 'event' : 'fluent';
    const reads = this.reads.filter((read) => read.role === role && mayMatch(read.subject, subject));
    const window = longest(reads.map(backOf));
    const onlyLatest = reads.every(
      (read) => read.onlyLatest || (read.back?.isConstant && read.back.constant.sign <= 0),
    );
    sight = { onlyLatest, window, age: longest([...reads.map(agesOf), isEvent ? [] : window]) };
    if (++this.count % MAX_KEPT === 0) this.sights = [new TermMap(), new TermMap()];
    this.sights[Number(isEvent)].add(subject, sight);
    return sight;
  }

  /** Whether nothing after `now` can read the entry. */
  isPast(world: World, now: Time, { kind, subject, end }: Entry, isLazy = false): boolean {
    if (!end) return false;
    const { window } = this.sightOf(kind === 'event', subject);
    if (!window) return false;
    const length = lengthOf(world, window);
    return length === START || atMost(world, end.time, now.minus(length), isLazy);
  }

  /** What a timeline lacks that has dropped what was past at `now`. */
  forgottenAt(now: Time): Forgotten {
    const known = [new Map<number, Time | undefined>(), new Map<number, Time | undefined>()];
    return (isEvent, subject) => {
      const [times, name] = [known[Number(isEvent)], subject.kind === Kind.Struct ? subject.functor : 0];
      if (!times.has(name)) {
        const isOwn = ({ subject: read }: Read): boolean =>
          subject.kind !== Kind.Struct || read.kind !== Kind.Struct || (read as Struct).functor === name;
        const role = isEvent ? 'event' : 'fluent';
        const window = longest(this.reads.filter((read) => read.role === role && isOwn(read)).map(backOf));
        times.set(name, window?.length === 1 ? now.minus(window[0]) : undefined);
      }
      return times.get(name);
    };
  }

  /** Drops what no rule can read any more. The state must be between two times. It may split its world. */
  forget(state: State): void {
    const { world, now, timeline } = state;
    if (state.live) return;
    state.timeline = timeline.fork((entry) => !this.isPast(world, now, entry), []);
    const { events, fluents } = state.timeline;
    const used = new Set([timeline.instants.at(-1)!]);
    for (const { start, end } of [...events.all, ...fluents.all]) used.add(start).add(end ?? start);
    state.timeline.instants = [...used].filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index);
    state.timeline.forgotten = this.forgottenAt(now);
  }
}
