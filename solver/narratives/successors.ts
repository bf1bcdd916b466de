/** What can come of a state: it waits, takes some inputs or none at the next time, and that time is settled. */
import type { Frozen } from '../engine/store/frozen.js';
import { DeadEnd } from '../events/diagnoses.js';
import type { Time } from '../events/entries.js';
import { type Fact, firstRule } from '../events/fact.js';
import type { Memory } from '../events/memory.js';
import type { NextInstant, State } from '../events/state.js';
import { enact, lookAhead, type Round, roundOf, step } from '../events/step.js';
import { Split } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import type { Range } from '../linear/region.js';
import { isGround } from '../syntax/term.js';
import { guardsReadEvents, isAllowed, optionsAt, sameOption, take } from './inputs.js';
import type { Edge, PathOrigin, TimedHit } from './paths.js';
import { delayOf, hitsIn } from './slices.js';
import type { Hit, Plan, Stage } from './stages.js';

/** A state that has waited, and the stages that it meets if nothing happens before its next instant. */
export interface Wait {
  readonly from?: PathOrigin;
  readonly state: State;
  readonly next: NextInstant;
  readonly hits: readonly Hit[];
}

/** A state after a time. */
export interface Arrival {
  readonly state: State;
  readonly edge: Edge;
  /** Whether it is the state that was waiting, as its inputs changed nothing that can be seen. */
  readonly isUnchanged: boolean;
}

export interface Setting {
  readonly plan: Plan;
  readonly given?: Frozen;
  readonly memory: Memory;
  onDeadEnd(error: DeadEnd, edge: Edge): void;
}

const NONE: readonly never[] = [];

export class Successors {
  /** Set by `arrivals` if some set of inputs was as large as it was asked for. */
  hadEnough = false;
  /** The same, for sets in which no input with open data comes more than twice. */
  hadEnoughKinds = false;
  private readonly isMutual: boolean;

  constructor(
    private readonly setting: Setting,
    state: State,
  ) {
    this.isMutual = guardsReadEvents(state.description);
  }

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

  /** `open` are the stages that are still wanted. */
  *waits(state: State, from: PathOrigin | undefined, open: readonly Stage[]): Generator<Wait, void, void> {
    if (!from) return yield { state, next: state.next!, hits: NONE };
    const edge = { from, inputs: NONE, time: state.now, hits: NONE };
    const look = (own: State): Hit[] => {
      while (own.settling) step(own);
      const { time } = own.next ?? lookAhead(own);
      const slice = { lower: { value: own.now, strict: true }, upper: time && { value: time, strict: true } };
      return this.hits(
        own,
        open.filter(({ anchor }) => anchor),
        slice,
        false,
      );
    };
    for (const [own, hits] of this.cases(state, look, edge)) yield { from, state: own, next: own.next!, hits };
  }

  /** The states after the next time, at which exactly `size` inputs happen. */
  *arrivals(wait: Wait, size: number, open: readonly Stage[]): Generator<Arrival, void, void> {
    const { state, next, from } = wait;
    if (next.time) yield* this.at(wait, state.fork(), next, size, open);
    if (size === 0 || !from) return;
    const { world, now, horizon } = state;
    const time = Linear.unknown(Slot.at(world.size));
    const end = next.time ?? horizon;
    const later = world.system.with(now.minus(time), '<')!;
    const system = end ? later.with(time.minus(end), '<') : later;
    if (!system) return;
    const between = { time, round: 1, held: next.held, foreseen: next.foreseen && next.held };
    yield* this.at(wait, state.fork(world.over(system, world.size + 1)), between, size, open);
  }

  private *at(
    wait: Wait,
    state: State,
    next: NextInstant,
    size: number,
    open: readonly Stage[],
  ): Generator<Arrival, void, void> {
    const time = next.time!;
    const edge = { from: wait.from, inputs: NONE, time, hits: NONE };
    const prepare = (own: State): { hits: TimedHit[]; options: Fact[] } | undefined => {
      const hits = this.hitsBefore(own, wait.hits, time, time === wait.next.time);
      if (hits.some(({ stage }) => this.setting.plan.forbidden.includes(stage))) return undefined;
      return { hits, options: size > 0 ? optionsAt(own, time) : [] };
    };
    for (const [own, prepared] of this.cases(state, prepare, edge)) {
      if (!prepared) continue;
      const choice = { next, size, options: prepared.options, edge: { ...edge, hits: prepared.hits } };
      for (const [chosen, round, inputs] of this.rounds(own, choice, [], [], 0))
        yield* this.settled(chosen, round, { ...choice.edge, inputs }, open, time !== wait.next.time);
    }
  }

  private hitsBefore(state: State, hits: readonly Hit[], time: Time, isEnd: boolean): TimedHit[] {
    if (isEnd) return [...hits];
    return hits.flatMap((hit) => {
      const before = time.minus(delayOf(state, hit.stage));
      const { lower } = state.world.rangeOf(hit.fact, hit.fact.args[0]);
      return state.world.atMost(before, lower!.value) ? [] : [{ ...hit, before }];
    });
  }

  /** Adds inputs one at a time, in the order of the options from `first` on. One with open data may come again. */
  private *rounds(
    state: State,
    choice: { next: NextInstant; size: number; options: readonly Fact[]; edge: Omit<Edge, 'world'> },
    inputs: readonly Fact[],
    taken: readonly Fact[],
    first: number,
  ): Generator<[State, Round, readonly Fact[]], void, void> {
    const { next, size } = choice;
    const edge = { ...choice.edge, inputs };
    const time = next.time!;
    if (inputs.length === size) {
      this.hadEnough = true;
      this.hadEnoughKinds ||= taken.every((option) => taken.filter((other) => other === option).length <= 2);
      const occur = (own: State): Round | undefined => {
        const round = roundOf(own, next, inputs);
        return !this.isMutual || inputs.every((input) => isAllowed(own, round, input)) ? round : undefined;
      };
      for (const [own, round] of this.cases(state, occur, edge)) if (round) yield [own, round, inputs];
      return;
    }
    const widen = (own: State): readonly Fact[] => {
      const more = this.isMutual ? optionsAt(own, time, roundOf(own, next, inputs)) : NONE;
      return [...choice.options, ...more.filter((option) => !choice.options.some((old) => sameOption(old, option)))];
    };
    for (const [own, options] of this.cases(state, widen, edge)) {
      for (let i = first; i < options.length; i++) {
        const option = options[i];
        const event = option.args[0];
        if (
          isGround(event) &&
          inputs.some((input) => own.world.isDefinite(input, input.args[0]) && input.args[0] === event)
        )
          continue;
        if (!option.constraints && options.slice(0, i).some((other) => sameOption(other, option))) continue;
        const found = take(own.world, option, time);
        if (!found) continue;
        const rest = isGround(event) ? i + 1 : i;
        const isLast = inputs.length + 1 === size;
        if (!isLast && rest === options.length && !this.isMutual) continue;
        const part = isLast || found.world !== own.world ? own.fork(found.world) : own;
        yield* this.rounds(part, { ...choice, options }, [...inputs, found.input], [...taken, option], rest);
      }
    }
  }

  private *settled(
    state: State,
    round: Round,
    edge: Omit<Edge, 'world'>,
    open: readonly Stage[],
    isBetween: boolean,
  ): Generator<Arrival, void, void> {
    const { memory, plan } = this.setting;
    const first = round.instant.index;
    const settle = (own: State): Hit[] => {
      if (own.timeline.count === first) enact(own, round);
      while (own.settling || own.next) step(own);
      const now = { value: own.now, strict: false };
      return edge.from
        ? this.hits(
            own,
            open.filter(({ anchor }) => anchor),
            { lower: now, upper: now },
            false,
          )
        : this.hits(own, open, { upper: now }, true);
    };
    for (const [own, hits] of this.cases(state, settle, edge)) {
      if (hits.some(({ stage }) => plan.forbidden.includes(stage))) continue;
      const { events, fluents } = own.timeline;
      const isUnseen = (): boolean =>
        fluents.all.every(({ start, end }) => start.index < first && (!end || end.index < first)) &&
        events.all.every(
          (entry) =>
            entry.start.index < first ||
            memory
              .sightOf(true, entry.subject)
              .window?.every(({ isConstant, constant }) => isConstant && constant.sign === 0),
        ) &&
        round.applied.every(
          (fact) => !round.fired.includes(fact) || !own.agenda.starters.includes(firstRule(fact.steps)!),
        );
      yield {
        state: own,
        edge: { ...edge, world: own.world, hits: [...edge.hits, ...hits] },
        isUnchanged: isBetween && isUnseen(),
      };
    }
  }

  private hits(state: State, open: readonly Stage[], slice: Range<Time>, isFirst: boolean): Hit[] {
    const { plan, given } = this.setting;
    const forbidden = isFirst ? plan.forbidden : plan.forbidden.filter(({ anchor }) => anchor);
    return [...hitsIn(state, forbidden, slice), ...hitsIn(state, open, slice, given)];
  }
}
