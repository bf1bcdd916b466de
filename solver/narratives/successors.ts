/** What can come of a state: it waits, takes some inputs or none at the next time, and that time is settled. */
import type { Rule } from '../engine/program/predicate.js';
import type { Frozen } from '../engine/store/frozen.js';
import { DeadEnd } from '../events/diagnoses.js';
import { Entry, type Time } from '../events/entries.js';
import { type Fact, firstRule } from '../events/fact.js';
import type { NextInstant, State } from '../events/state.js';
import { effectsOf, enact, lookAhead, type Round, roundOf, step } from '../events/step.js';
import { Split, type World } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import type { Range } from '../linear/region.js';
import { identical, isGround } from '../syntax/term.js';
import { isAllowed, optionsAt, sameOption, take } from './inputs.js';
import type { Outcomes } from './outcomes.js';
import type { Edge, PathOrigin, TimedHit } from './paths.js';
import { type Aims, type Hit, past, type Stage } from './plan.js';
import { delayOf, hitsIn } from './slices.js';

/** A state that has looked ahead, and the stages that it meets if nothing happens before its next instant. */
export interface Wait {
  readonly from?: PathOrigin;
  readonly state: State;
  readonly hits: readonly Hit[];
  /** At its next instant, and before it. Each is worked out when it is first wanted. */
  readonly moments: [Moment[]?, Moment[]?];
}

/** A time at which inputs may happen. */
interface Moment {
  readonly state: State;
  readonly next: NextInstant;
  readonly isBetween: boolean;
  readonly edge: Omit<Edge, 'world'>;
  /** What is still to be met then. */
  readonly goals: Aims;
  options?: readonly Fact[];
  /** What fewer inputs, or others, have been found to do. */
  readonly outcomes: Set<string>;
}

/** A state after a time. */
export interface Arrival {
  readonly state: State;
  readonly edge: Edge;
  readonly goals: Aims;
  /** Whether it is the state that was waiting, as nothing has changed that can be seen later. */
  readonly isUnchanged: boolean;
}

export interface Surroundings {
  readonly given?: Frozen;
  /** Absent if every set of inputs is to be followed. */
  readonly outcomes?: Outcomes;
  /** Set if a stage that gives shown values is still wanted after it has been met, as it may give others. */
  readonly goesOn: boolean;
  /** Whether some guard reads the events of its own instant. */
  readonly isMutual: boolean;
  /** Gains the rule of each input that is tried, with whether one has happened. */
  readonly tried: Map<Rule, boolean>;
  onDeadEnd(error: DeadEnd, edge: Edge): void;
  /** An occasion has values that a state cannot keep. */
  onLoss(edge: Edge): void;
}

const NONE: readonly never[] = [];
const isForbidden = ({ forbidden }: Aims, hits: readonly Hit[]): boolean =>
  hits.some(({ stage }) => forbidden.includes(stage));
export const afterHits = (goals: Aims, hits: readonly Hit[]): Aims =>
  hits.reduce((left, { stage }) => past(left, stage), goals);
const isPlain = ({ stage }: Hit): boolean => !stage.sequel;

export class Successors {
  /** Set by `arrivals` if some set of inputs was as large as it was asked for. */
  hadEnough = false;
  /** The same, for sets in which no input with open data comes more than twice. */
  hadEnoughKinds = false;

  constructor(private readonly setting: Surroundings) {}

  /** Does something to a state in each part of its world in which that has one outcome. It must change nothing if it splits. */
  *cases<Result>(
    state: State,
    work: (state: State) => Result,
    edge: Omit<Edge, 'world'>,
  ): Generator<[State, Result], void, void> {
    const pending = [state];
    for (let own = pending.pop(); own; own = pending.pop()) {
      let result: Result;
      try {
        result = work(own);
      } catch (error) {
        if (error instanceof Split) for (const part of error.parts.toReversed()) pending.push(own.fork(part));
        else if (error instanceof DeadEnd) this.setting.onDeadEnd(error, { ...edge, world: own.world });
        else throw error;
        continue;
      }
      yield [own, result];
    }
  }

  waits(state: State, from: PathOrigin | undefined, goals: Aims): Wait[] {
    if (!from) return [{ state, hits: NONE, moments: [] }];
    const look = (own: State): Hit[] => {
      while (own.settling) step(own);
      const { time } = own.next ?? lookAhead(own);
      const lower = { value: own.now, strict: true };
      return [true, false].flatMap((strict) =>
        this.hits(
          own,
          goals,
          { lower, upper: time && { value: time, strict } },
          (stage) => !!stage.anchor && isTestedAtInstants(stage) === strict,
        ),
      );
    };
    const found = this.cases(state, look, { from, inputs: NONE, time: state.now, hits: NONE });
    return Array.from(found, ([own, hits]) => ({ from, state: own, hits, moments: [] }));
  }

  /** What is left of the goals if nothing happens before the next instant. Undefined if they then fail. */
  afterWait({ hits }: Wait, goals: Aims): Aims | undefined {
    return isForbidden(goals, hits) ? undefined : afterHits(goals, hits.filter(isPlain));
  }

  /** The states after the next time, at which exactly `size` inputs happen. */
  *arrivals(wait: Wait, goals: Aims, size: number): Generator<Arrival | undefined, void, void> {
    const { moments, from, hits } = wait;
    const isOccasion = !hits.every(isPlain);
    const timely = (moments[0] ??= this.momentsOf(wait, goals, false));
    const early = from && (size > 0 || isOccasion) ? (moments[1] ??= this.momentsOf(wait, goals, true)) : NONE;
    for (const moment of [...timely, ...early]) {
      const { state, next, edge } = moment;
      const { horizon, world } = state;
      if (size > 0 && horizon && world.system.implies({ expression: horizon.minus(next.time!), relation: '<' }))
        continue;
      const options = (own: State): readonly Fact[] =>
        size === 0
          ? NONE
          : own === state
            ? (moment.options ??= optionsAt(own, next.time!))
            : optionsAt(own, next.time!);
      for (const [own, found] of this.cases(state, options, edge)) {
        for (const [chosen, round, inputs] of this.rounds(own, own.world, moment, size, found, [], 0)) {
          yield undefined;
          yield* this.settled(chosen, round, moment, inputs);
        }
      }
    }
  }

  private momentsOf(wait: Wait, goals: Aims, isBetween: boolean): Moment[] {
    let { state } = wait;
    let next = state.next!;
    if (isBetween) {
      const { world, now } = state;
      const time = Linear.unknown(Slot.at(world.size));
      const later = world.system.with(now.minus(time), '<')!;
      const system = next.time ? later.with(time.minus(next.time), '<') : later;
      if (!system) return [];
      state = state.fork(world.over(system, world.size + 1));
      next = { time, round: 1, held: next.held, foreseen: next.held };
    }
    const { time } = next;
    if (!time) return [];
    const edge = { from: wait.from, inputs: NONE, time, hits: NONE };
    const plain = wait.hits.filter((hit) => isPlain(hit) && !this.lingers(hit));
    const met = (own: State): TimedHit[] => (isBetween ? plain.flatMap((hit) => ifBefore(own, hit, time)) : plain);
    return Array.from(this.cases(state, met, edge))
      .filter(([, hits]) => !isForbidden(goals, hits))
      .map(([own, hits]) => ({
        state: own,
        next,
        isBetween,
        edge: { ...edge, hits },
        goals: afterHits(goals, hits),
        outcomes: new Set(),
      }));
  }

  /** Adds inputs one at a time, in the order of the options from `first` on. One with open data may come again. */
  private *rounds(
    state: State,
    world: World,
    moment: Moment,
    size: number,
    known: readonly Fact[],
    taken: readonly { option: Fact; input: Fact }[],
    first: number,
  ): Generator<[State, Round, readonly Fact[]], void, void> {
    const { isMutual, tried } = this.setting;
    const { next } = moment;
    const inputs = taken.map(({ input }) => input);
    const edge = { ...moment.edge, inputs };
    if (inputs.length === size) {
      this.hadEnough = true;
      this.hadEnoughKinds ||= taken.every(({ option }) => taken.filter((other) => other.option === option).length <= 2);
      const occur = (own: State): Round | undefined => {
        const round = roundOf(own, next, inputs);
        const isPossible = !isMutual || inputs.every((input) => isAllowed(own, round, input));
        for (const rule of inputs.map(({ steps }) => firstRule(steps)!))
          tried.set(rule, isPossible || !!tried.get(rule));
        return isPossible ? round : undefined;
      };
      for (const [own, round] of this.cases(state.fork(world), occur, edge)) if (round) yield [own, round, inputs];
      return;
    }
    const widen = (own: State): readonly Fact[] => [
      ...known,
      ...optionsAt(own, next.time!, roundOf(own, next, inputs)).filter(
        (option) => !known.some((old) => sameOption(old, option)),
      ),
    ];
    for (const [own, options] of isMutual ? this.cases(state.fork(world), widen, edge) : [[state, known] as const]) {
      for (let i = first; i < options.length; i++) {
        const option = options[i];
        const [event] = option.args;
        if (isGround(event) && inputs.some(({ args }) => identical(args[0], event))) continue;
        if (!option.constraints && options.slice(0, i).some((other) => sameOption(other, option))) {
          tried.set(firstRule(option.steps)!, true);
          continue;
        }
        const found = take(isMutual ? own.world : world, option, 0, 1, next.time!);
        if (!found) continue;
        const more = [...taken, { option, input: found.fact }];
        yield* this.rounds(own, found.world, moment, size, options, more, isGround(event) ? i + 1 : i);
      }
    }
  }

  private *settled(
    state: State,
    round: Round,
    moment: Moment,
    inputs: readonly Fact[],
  ): Generator<Arrival, void, void> {
    const edge = { ...moment.edge, inputs };
    const { goals } = moment;
    let isUnchanged = false;
    const settle = (own: State): Hit[] | undefined => {
      if (own.timeline.count === round.instant.index) {
        const effects = effectsOf(own, round);
        const outcome =
          own.notices === moment.state.notices ? this.setting.outcomes?.of(own, round, effects) : undefined;
        if (outcome && moment.outcomes.has(outcome.text)) return undefined;
        if (outcome && own.world === moment.state.world) moment.outcomes.add(outcome.text);
        isUnchanged = moment.isBetween && outcome?.isLasting === false;
        if (isUnchanged && inputs.length > 0 && outcome!.text === '') return undefined;
        enact(own, round, effects);
      }
      while (own.settling || own.next) step(own);
      const now = { value: own.now, strict: false };
      return edge.from
        ? this.hits(own, goals, { lower: now, upper: now }, (stage) => !!stage.anchor && isTestedAtInstants(stage))
        : this.hits(own, goals, { upper: now }, () => true);
    };
    for (const [own, hits] of this.cases(state, settle, edge)) {
      if (!hits || isForbidden(goals, hits)) continue;
      const plain = hits.filter(isPlain);
      const arrival = {
        state: own,
        edge: { ...edge, world: own.world, hits: [...edge.hits, ...plain] },
        goals: this.past(goals, plain),
      };
      yield* this.marked(
        { ...arrival, isUnchanged: isUnchanged && plain.every((hit) => this.lingers(hit)) },
        hits.filter((hit) => !isPlain(hit)),
      );
    }
  }

  /** The arrival with each choice of the occasions that it has, and with none of them. */
  private *marked(arrival: Arrival, occasions: readonly Hit[]): Generator<Arrival, void, void> {
    const { state, edge, goals } = arrival;
    for (const [i, { stage, fact }] of occasions.entries()) {
      if (!goals.wanted.flat().includes(stage)) continue;
      const at = fact.args.length - 1;
      const found = take(state.world, fact, at, 0, state.now.minus(delayOf(state, stage)));
      if (found === null) this.setting.onLoss(edge);
      if (!found) continue;
      const own = state.fork(found.world);
      own.timeline.add(new Entry('fluent', found.fact, at, own.timeline.instants.at(-1)!));
      const left = past(goals, stage);
      const step = { ...edge, hits: [...edge.hits, { stage, fact: found.fact }] };
      const soFar = (part: State): Hit[] =>
        this.hits(part, stage.sequel!, { upper: { value: part.now, strict: false } }, () => true);
      for (const [part, hits] of this.cases(own, soFar, step)) {
        if (isForbidden(left, hits)) continue;
        const later = {
          state: part,
          edge: { ...step, world: part.world, hits: [...step.hits, ...hits] },
          goals: this.past(left, hits),
          isUnchanged: false,
        };
        yield* this.marked(later, occasions.slice(i + 1));
      }
    }
    yield arrival;
  }

  lingers({ stage }: Hit): boolean {
    return this.setting.goesOn && stage.tells && !stage.sequel;
  }

  private past(goals: Aims, hits: readonly Hit[]): Aims {
    return afterHits(
      goals,
      hits.filter((hit) => !this.lingers(hit)),
    );
  }

  private hits(state: State, { wanted, forbidden }: Aims, slice: Range<Time>, isDue: (stage: Stage) => boolean): Hit[] {
    return [
      ...hitsIn(state, forbidden.filter(isDue), slice),
      ...hitsIn(state, wanted.flat().filter(isDue), slice, this.setting.given),
    ];
  }
}

/** Any other stage is tested for a whole wait at once, up to and with the time at which that ends. */
const isTestedAtInstants = ({ isSteady, sequel }: Stage): boolean => !isSteady || sequel !== undefined;

/** The part of a hit that is known by a time within its wait. */
function ifBefore(state: State, hit: Hit, time: Time): TimedHit[] {
  const { world } = state;
  const until = { value: time.minus(delayOf(state, hit.stage)), strict: isTestedAtInstants(hit.stage) };
  const { value, strict } = world.rangeOf(hit.fact, hit.fact.args[0]).lower!;
  const isKnown = strict || until.strict ? !world.atMost(until.value, value) : world.atMost(value, until.value);
  return isKnown ? [{ ...hit, until }] : [];
}
