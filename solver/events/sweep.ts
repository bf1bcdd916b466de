/** One world's whole timeline, built forward as far as queries ask. An interrupted sweep can go on later. */
import { Rational } from '../linear/rational.js';
import type { Diagnostic } from '../results.js';
import type { Description } from './description.js';
import { DeadEnd, pileUp, roughly, tooManyEvents } from './diagnoses.js';
import type { Time } from './entries.js';
import { alwaysFrom, PeriodFinder } from './period.js';
import type { Read } from './reads.js';
import type { State } from './state.js';
import { begin, step } from './step.js';
import type { SweptTimeline } from './timeline.js';
import { TwoValues } from './two-values.js';
import { type Extension, type History, type Period, View } from './view.js';
import { Split, type World } from './world.js';
import { accumulation } from './zeno.js';

/** In instants. */
const FAR = Rational.of(2_000);
const RUNNING_ON = 2_500;
/** A witness is there to show a goal, which then most likely holds soon after its last input. */
const RUNNING_ON_WITNESS = 300;

export class Sweep implements History, Extension {
  /** What queries see. */
  readonly view: View = new View(this, undefined, this);
  period: Period | undefined = undefined;
  mayRepeat = true;
  /** Why the sweep can go no further. */
  private halt?: DeadEnd | Split;
  private readonly periods = new PeriodFinder();
  /** A period that has been found, and may not be on the timeline yet. */
  private coming?: Period;
  private readonly twoValues = new TwoValues();

  constructor(
    readonly description: Description,
    readonly world: World,
    private state?: State,
  ) {}

  /** A sweep of a part of its world, which goes on from here. */
  fork(part: World): Sweep {
    return new Sweep(this.description, part, this.state?.fork(part));
  }

  get begun(): boolean {
    return this.state !== undefined;
  }

  /** Once it has begun. */
  get timeline(): SweptTimeline {
    return this.state!.timeline;
  }

  get horizon(): Time | undefined {
    return this.state?.horizon;
  }

  get finished(): boolean {
    const next = this.state?.next;
    return next !== undefined && next.time === undefined;
  }

  get narrativeIsOver(): boolean {
    return this.state?.told === null && this.state.given === this.world.inputs.length;
  }

  get frontier(): Time | undefined {
    return this.state && (this.state.next?.time ?? this.state.now);
  }

  get settled(): boolean {
    return !this.state?.next?.time && !this.state?.settling?.then;
  }

  get diagnostics(): Diagnostic[] {
    const { state } = this;
    if (!state) return [];
    const notices = [...state.notices.values()].map((notice) => notice());
    return [...notices, ...this.twoValues.warnings(state, this.finished ? state.horizon : this.frontier)];
  }

  advance(needed: Rational | undefined): DeadEnd | Split | undefined {
    const { state } = this;
    const refusal = this.halt ?? (state?.next ? this.pastLimit(state, needed) : undefined);
    if (refusal) return refusal;
    try {
      if (state) this.takeStep(state, needed);
      else this.state = begin(this.description, this.world);
    } catch (error) {
      if (!(error instanceof DeadEnd || error instanceof Split)) throw error;
      this.halt = error;
    }
    return this.halt;
  }

  /** A time from which a test always passes, if the timeline repeats and that settles it. */
  alwaysFrom(reads: readonly Read[], test: (state: State, since: Time) => boolean): Rational | undefined {
    return this.period && alwaysFrom(this.state!, this.period.length, reads, test);
  }

  /** Throws unless a search may go on to this time, one stretch after another. */
  requireWithinLimit(time: Rational): void {
    const { events } = this.world.machine.scheduler.budget.limits;
    const { period } = this;
    const isFar = period && time.compare(period.length.mul(Rational.of(events)).add(period.end)) > 0;
    if (isFar) throw tooManyEvents(events, roughly(time));
    // A goal that looks nothing up does not take the sweep along.
    while (!this.period && !this.finished && this.frontier!.constant.compare(time) < 0) {
      const refusal = this.advance(undefined);
      if (refusal) throw refusal;
    }
  }

  /** Whether it has gone a long way past its narrative, with no end in sight. */
  get runsOn(): boolean {
    return (
      this.world.isConcrete &&
      !this.horizon &&
      this.periods.sweptBy(this.timeline) > (this.world.inputs.length > 0 ? RUNNING_ON_WITNESS : RUNNING_ON)
    );
  }

  private takeStep(state: State, needed: Rational | undefined): void {
    const isBetween = !state.next && !state.settling;
    if (isBetween && this.narrativeIsOver && this.world.isConcrete && !this.period && state.now.isConstant) {
      const now = state.now.constant;
      // What is near is swept, so that its proofs are about its own events.
      const isFar = !needed || needed.sub(now).mul(Rational.of(state.timeline.count)).compare(now.mul(FAR)) > 0;
      const length = isFar && !this.coming ? this.periods.consider(state) : undefined;
      if (length) this.coming = { end: now.add(length).add(length), length };
      if (isFar && this.coming && now.compare(this.coming.end) >= 0) this.period = { ...this.coming, end: now };
    }
    step(state);
  }

  private pastLimit(state: State, needed: Rational | undefined): DeadEnd | undefined {
    const { instants, events } = state.timeline;
    const { budget } = this.world.machine.scheduler;
    const { limits } = budget;
    budget.sweptTo = instants.at(-1)?.earliest?.toNumber();
    const isNarrated = state.told !== null && state.told.time === state.next!.time;
    if (Math.max(events.all.length + Number(isNarrated), instants.length - 1) > limits.events)
      return tooManyEvents(limits.events, state.timeText(state.now));
    const limit = instants.length % 8 === 0 ? accumulation(instants, limits.zeno) : undefined;
    if (!limit || (needed && needed.compare(limit) < 0)) return undefined;
    return pileUp(events.all.at(-1)?.fact, limit, limits.zeno);
  }
}
