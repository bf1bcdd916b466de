/** `holdsAt/2` and `happens/2` under `<ec>`: look-ups in the timeline. */
import { type Native, Redirect } from '../engine/program/predicate.js';
import type { Primitive } from '../engine/program/program.js';
import type { Fiber } from '../engine/search/fiber.js';
import type { Mark } from '../engine/store/bindings.js';
import { complement } from '../engine/store/cases.js';
import { restrictTerm } from '../engine/store/frozen.js';
import { pointRange, type Range, rangeOf } from '../linear/region.js';
import { deref, Kind, Sort, struct, type Term, Var } from '../syntax/term.js';
import type { DeadEnd } from './diagnoses.js';
import { remarkOn } from './remarks.js';
import { Shape, Sighting } from './sighting.js';
import type { Sweep } from './sweep.js';
import { type Entries, type Entry, START } from './timeline.js';
import type { View } from './view.js';
import { relate, Split } from './world.js';

type Found = Sighting | Redirect;

/** Where a look-up's solutions come from, in order. */
const enum Stage {
  Start,
  Timeline,
  /** The events that are known at the instant being swept. */
  Present,
  /** The user's rules for a derived fluent, or for an event of that instant. */
  Rules,
  Future,
  Done,
}

const DONE = { done: true, value: undefined } as const;
const ALWAYS: Range = {};

/** One call's search through the timeline. It is no generator, as a sweep makes millions that find nothing. */
class Lookup implements Iterator<Found, void, void> {
  private readonly view: View;
  private readonly sweep: Sweep;
  private readonly time: Term;
  private stage = Stage.Start;
  private range = ALWAYS;
  private entries: Entries = undefined!;
  /** The first instant that the range may include. */
  private first = 0;
  private position = 0;
  private unbounded: Mark = undefined!;
  private bounded: Mark = undefined!;
  /** Why the timeline does not reach as far as this call asks. */
  private refusal: DeadEnd | Split | undefined = undefined;

  constructor(
    private readonly fiber: Fiber,
    private readonly args: readonly Term[],
    private readonly shape: Shape,
  ) {
    this.view = fiber.scope as View;
    this.sweep = this.view.sweep;
    this.time = args[shape === Shape.Since ? 2 : 1];
  }

  next(): IteratorResult<Found, void> {
    if (this.stage === Stage.Start) this.start();
    for (; this.stage !== Stage.Done; this.stage++) {
      const value = this.find();
      if (value) return { done: false, value };
      this.position = 0;
    }
    return DONE;
  }

  private find(): Found | undefined {
    const { stage } = this;
    if (stage === Stage.Timeline) return this.onTimeline();
    if (stage === Stage.Present) return this.atPresent();
    return this.position++ > 0 ? undefined : stage === Stage.Rules ? this.byRules() : this.inFuture();
  }

  private start(): void {
    const { fiber, view, sweep, time } = this;
    this.stage = Stage.Done;
    if (!restrictTerm(fiber, time, Sort.Number)) return;
    this.unbounded = fiber.mark();
    if (view.extending && !sweep.narrative && !this.extend()) throw this.refusal;
    this.stage = Stage.Future;
    if (!this.bound()) return;
    this.stage = Stage.Timeline;
    this.bounded = view.extending || deref(time) !== deref(fiber.clock) ? fiber.mark() : this.unbounded;
    const { range } = this;
    const { timeline } = sweep;
    const subject = deref(this.args[0]);
    this.entries = (this.shape === Shape.Event ? timeline.events : timeline.fluents).of(
      subject.kind === Kind.Struct ? subject.functor : undefined,
    );
    // Until the sweep has reached the range, there is no telling which entries last into it.
    do this.first = timeline.firstFrom(range);
    while (range.lower && this.first === timeline.instants.length && this.wantsMore() && this.extend());
  }

  /** Keeps the time within what this view may read. */
  private bound(): boolean {
    const { fiber, view, sweep, time } = this;
    const horizon = view.extending ? sweep.narrative!.horizon : undefined;
    const within = view.extending
      ? !horizon || relate(fiber, fiber.parameters, time, '=<', horizon)
      : deref(time) === deref(fiber.clock) || fiber.compare(time, fiber.clock, '=<');
    const value = deref(time);
    if (within && value.kind === Kind.Number) this.range = pointRange(value);
    else if (within && value.kind === Kind.Var) this.range = rangeOf(fiber.store.system, value);
    if (view.extending)
      remarkOn(
        fiber,
        sweep,
        this.shape === Shape.Event ? undefined : deref(this.args[0]),
        within ? this.range : undefined,
      );
    return within;
  }

  private onTimeline(): Found | undefined {
    const { fiber, sweep, range, shape, entries } = this;
    for (;;) {
      fiber.undo(this.bounded);
      do this.position = entries.seek(this.position, this.first);
      while (this.position === entries.all.length && this.wantsMore() && this.extend());
      if (this.position === entries.all.length) return undefined;
      const entry = entries.all[this.position++];
      if (
        range.upper &&
        entry.start >= 0 &&
        sweep.timeline.instants[entry.start].earliest.compare(range.upper.value) > 0
      )
        return undefined;
      if (shape >= Shape.Carried && (entry.kind === 'fluent') !== (shape === Shape.Since)) continue;
      const sighting = new Sighting(sweep, entry, shape);
      if (entry.end === Infinity && this.wantsMore()) this.followToEnd(sighting);
      if (sighting.replay(fiber, this.args, fiber.parameters) && this.keepToKnown(entry)) {
        return entry.kind === 'live' ? this.along(sighting) : sighting;
      }
    }
  }

  /** An entry is given whole, and not in a piece for each step of the sweep. */
  private followToEnd(sighting: Sighting): void {
    const { fiber } = this;
    if (!fiber.trial(() => sighting.replay(fiber, this.args, fiber.parameters))) return;
    while (sighting.entry.end === Infinity && this.wantsMore() && this.extend());
  }

  private keepToKnown({ end }: Entry): boolean {
    const { fiber, sweep } = this;
    return (
      !this.view.extending ||
      sweep.finished ||
      end !== Infinity ||
      relate(fiber, fiber.parameters, this.time, '=<', sweep.frontier!)
    );
  }

  private along({ entry, start }: Sighting): Redirect {
    const { fiber, args } = this;
    const since = new Var();
    relate(fiber, fiber.parameters, since, '=', start);
    const control = entry.cause!.fact.copy(fiber, fiber.parameters, entry.cause!.at);
    return new Redirect(this.sweep.predicate('$along', 4), [args[0], args[1], control, since]);
  }

  private atPresent(): Found | undefined {
    const { fiber, args } = this;
    const { present } = this.view;
    const subject = deref(args[0]);
    while (this.shape === Shape.Event && present && this.position < present.events.length) {
      const entry = present.events[this.position++];
      if (subject.kind === Kind.Struct && subject.functor !== entry.subject.functor) continue;
      const sighting = new Sighting(this.sweep, entry, Shape.Event, present.time);
      fiber.undo(this.bounded);
      if (sighting.replay(fiber, args, fiber.parameters)) return sighting;
    }
    return undefined;
  }

  private byRules(): Found | undefined {
    const { fiber, sweep, args, time, shape } = this;
    fiber.undo(this.bounded);
    const subject = deref(args[0]);
    if (shape === Shape.Fluent) {
      const derived = sweep.predicate('$derived', 2);
      return derived.mayMatch(subject) && relate(fiber, [], time, '=<', START, true)
        ? new Redirect(derived, args)
        : undefined;
    }
    const { present } = this.view;
    if (
      shape !== Shape.Event ||
      !present?.open?.possible.has(subject) ||
      !relate(fiber, fiber.parameters, time, '=', present.time)
    )
      return undefined;
    return present.open.held.length > 0
      ? new Redirect(sweep.predicate('$fires', 2), args)
      : new Redirect(sweep.predicate('$trigger', 3), [...args, new Var()]);
  }

  /** If a derivation that goes on from here succeeds, its rule reads the future. */
  private inFuture(): Found | undefined {
    const { fiber, time } = this;
    if (this.refusal) throw this.refusal;
    fiber.undo(this.unbounded);
    if (this.view.extending || deref(time) === deref(fiber.clock) || !fiber.compare(fiber.clock, time, '<'))
      return undefined;
    return new Redirect(this.sweep.predicate('$future', 1), [
      struct(this.shape === Shape.Event ? 'happens' : 'holdsAt', this.args[0], time),
    ]);
  }

  /** Whether the call asks about times that the sweep has not reached. */
  private wantsMore(): boolean {
    const { fiber, sweep, range } = this;
    if (!this.view.extending || sweep.finished) return false;
    const frontier = sweep.frontier!;
    const inclusive = this.shape === Shape.Event && sweep.outlook !== undefined;
    if (!frontier.isConstant)
      return fiber.trial(() => relate(fiber, fiber.parameters, this.time, inclusive ? '=<' : '<', frontier, true));
    const order = range.upper?.value.compare(frontier.constant) ?? 1;
    return order > 0 || (order === 0 && inclusive && !range.upper!.strict);
  }

  private extend(): boolean {
    this.refusal ??= this.sweep.advance(this.range.upper?.value);
    if (this.refusal instanceof Split) throw this.refusal;
    return !this.refusal;
  }
}

/** The event and the rule are not those of a held trigger. */
const fresh: Native = (fiber, args) => {
  const held = (fiber.scope as View).present!.open!.held.map(({ frozen, parameterCount }) => ({
    frozen: frozen.select((terms) => terms.toSpliced(parameterCount + 1, 1)),
  }));
  return complement(fiber, held, [...fiber.parameters, ...args]);
};

const lookUp =
  (shape: Shape): Native =>
  (fiber, args) =>
    new Lookup(fiber, args, shape);
const SWEEP: [string, number] = ['$sweep', 0];

export const PRIMITIVES: readonly Primitive[] = [
  { name: 'holdsAt', arity: 2, native: lookUp(Shape.Fluent), uses: [SWEEP, ['$derived', 2]] },
  { name: 'happens', arity: 2, native: lookUp(Shape.Event), uses: [SWEEP, ['$future', 1]] },
  { name: '$carried', arity: 3, native: lookUp(Shape.Carried), uses: [SWEEP] },
  { name: '$since', arity: 3, native: lookUp(Shape.Since), uses: [SWEEP] },
  { name: '$fresh', arity: 2, native: fresh, uses: [] },
];
