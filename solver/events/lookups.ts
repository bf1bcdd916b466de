/** `holdsAt/2` and `happens/2` under `<ec>`: look-ups in the timeline. */
import { type Native, type Predicate, Redirect } from '../engine/program/predicate.js';
import type { Primitive } from '../engine/program/program.js';
import type { Fiber } from '../engine/search/fiber.js';
import { type Cases, complement } from '../engine/store/cases.js';
import { restrictTerm } from '../engine/store/frozen.js';
import { pointRange, type Range, rangeOf } from '../linear/region.js';
import { deref, Kind, Sort, struct, type Term, Var } from '../syntax/term.js';
import type { DeadEnd } from './diagnoses.js';
import { remarkOn } from './remarks.js';
import { type Shape, Sighting } from './sighting.js';
import type { Sweep } from './sweep.js';
import { type Entry, START } from './timeline.js';
import type { View } from './view.js';
import { relate, Split } from './world.js';

type Found = Cases<Sighting | Redirect>;

/** One call's search through the timeline. */
class Lookup {
  readonly view: View;
  readonly sweep: Sweep;
  readonly time: Term;
  private range: Range = {};
  /** Why the timeline does not reach as far as this call asks. */
  private refusal?: DeadEnd | Split;

  constructor(
    private readonly fiber: Fiber,
    private readonly role: 'event' | 'fluent',
    private readonly args: readonly Term[],
    private readonly shape: Shape,
  ) {
    this.view = fiber.scope as View;
    this.sweep = this.view.sweep;
    this.time = args[shape === 'subject, start, time' ? 2 : 1];
  }

  /** The entries that fit, then whatever `more` adds. */
  *run(more?: (lookup: Lookup) => Found): Found {
    const { fiber, view, sweep, time } = this;
    if (!restrictTerm(fiber, time, Sort.Number)) return;
    const unbounded = fiber.mark();
    if (view.extending && !sweep.narrative && !this.extend()) throw this.refusal;
    if (this.bound()) {
      const bounded = fiber.mark();
      yield* this.entries();
      fiber.undo(bounded);
      if (more) yield* more(this);
      if (this.refusal) throw this.refusal;
    }
    fiber.undo(unbounded);
    // If a derivation that goes on from here succeeds, its rule reads the future.
    if (!view.extending && deref(time) !== deref(fiber.clock) && fiber.compare(fiber.clock, time, '<')) {
      yield new Redirect(sweep.predicate('$future', 1), [
        struct(this.role === 'event' ? 'happens' : 'holdsAt', this.args[0], time),
      ]);
    }
  }

  /** Keeps the time within what this view may read. */
  private bound(): boolean {
    const { fiber, view, sweep, time } = this;
    const horizon = view.extending ? sweep.narrative!.horizon : undefined;
    const within = view.extending
      ? !horizon || relate(fiber, fiber.parameters, time, '=<', horizon)
      : deref(time) === deref(fiber.clock) || fiber.compare(time, fiber.clock, '=<');
    const value = deref(time);
    if (within)
      this.range =
        value.kind === Kind.Number
          ? pointRange(value)
          : value.kind === Kind.Var
            ? rangeOf(fiber.store.system, value)
            : {};
    if (view.extending)
      remarkOn(fiber, sweep, this.role === 'fluent' ? deref(this.args[0]) : undefined, within ? this.range : undefined);
    return within;
  }

  private *entries(): Found {
    const { fiber, sweep, range, shape } = this;
    const { timeline } = sweep;
    const subject = deref(this.args[0]);
    const entries = (this.role === 'event' ? timeline.events : timeline.fluents).of(
      subject.kind === Kind.Struct ? subject.functor : undefined,
    );
    const mark = fiber.mark();
    // Until the sweep has reached the range, there is no telling which entries last into it.
    while (range.lower && timeline.firstFrom(range) === timeline.instants.length && this.wantsMore() && this.extend());
    const first = timeline.firstFrom(range);
    for (let position = 0; ; position++) {
      do position = entries.seek(position, first);
      while (position === entries.all.length && this.wantsMore() && this.extend());
      const entry: Entry | undefined = entries.all[position];
      if (
        !entry ||
        (range.upper && entry.start >= 0 && timeline.instants[entry.start].earliest.compare(range.upper.value) > 0)
      )
        return;
      if (shape !== 'subject, time' && (entry.kind === 'fluent') !== (shape === 'subject, start, time')) continue;
      const sighting = new Sighting(sweep, entry, shape);
      const fits = (): boolean => sighting.replay(fiber, this.args, fiber.parameters);
      if (entry.end === Infinity && this.wantsMore() && fiber.trial(fits))
        while (entry.end === Infinity && this.wantsMore() && this.extend());
      const known = (): boolean =>
        !this.view.extending ||
        sweep.finished ||
        entry.end !== Infinity ||
        relate(fiber, fiber.parameters, this.time, '=<', sweep.frontier!);
      if (fits() && known()) yield entry.kind === 'live' ? this.along(sighting) : sighting;
      fiber.undo(mark);
    }
  }

  private along({ entry, start }: Sighting): Redirect {
    const { fiber, args } = this;
    const since = new Var();
    relate(fiber, fiber.parameters, since, '=', start);
    const control = entry.cause!.fact.copy(fiber, fiber.parameters, entry.cause!.at);
    return new Redirect(this.sweep.predicate('$along', 4), [args[0], args[1], control, since]);
  }

  /** Whether the call asks about times that the sweep has not reached. */
  private wantsMore(): boolean {
    const { fiber, sweep, range } = this;
    if (!this.view.extending || sweep.finished) return false;
    const frontier = sweep.frontier!;
    const inclusive = this.role === 'event' && sweep.outlook !== undefined;
    if (!range.upper && frontier.isConstant) return true;
    if (!frontier.isConstant)
      return fiber.trial(() => relate(fiber, fiber.parameters, this.time, inclusive ? '=<' : '<', frontier, true));
    const order = range.upper!.value.compare(frontier.constant);
    return order > 0 || (order === 0 && inclusive && !range.upper!.strict);
  }

  private extend(): boolean {
    this.refusal ??= this.sweep.advance(this.range.upper?.value);
    if (this.refusal instanceof Split) throw this.refusal;
    return !this.refusal;
  }
}

const holdsAt: Native = (fiber, args) =>
  new Lookup(fiber, 'fluent', args, 'subject, time').run(function* ({ sweep, time }) {
    const derived = sweep.predicate('$derived', 2);
    if (mayApply(fiber, derived, args[0]) && relate(fiber, [], time, '=<', START, true))
      yield new Redirect(derived, args);
  });

const happens: Native = (fiber, args) =>
  new Lookup(fiber, 'event', args, 'subject, time').run(
    (fiber.scope as View).present &&
      function* ({ sweep, view, time }) {
        const present = view.present!;
        if (!relate(fiber, fiber.parameters, time, '=', present.time)) return;
        const mark = fiber.mark();
        for (const entry of present.events) {
          const sighting = new Sighting(sweep, entry, 'subject, time', present.time);
          if (sighting.replay(fiber, args, fiber.parameters)) yield sighting;
          fiber.undo(mark);
        }
        if (present.held && mayApply(fiber, sweep.predicate('$trigger', 3), args[0]))
          yield new Redirect(sweep.predicate('$fires', 2), args);
      },
  );

function mayApply(fiber: Fiber, predicate: Predicate, subject: Term): boolean {
  return predicate.candidates([subject]).some(({ head }) => fiber.trial(() => fiber.match(head, [subject], [])));
}

/** The event and the rule are not those of a held trigger. */
const fresh: Native = (fiber, args) => {
  const held = (fiber.scope as View).present!.held!.map(({ frozen, parameterCount }) => ({
    frozen: frozen.select((terms) => terms.toSpliced(parameterCount + 1, 1)),
  }));
  return complement(fiber, held, [...fiber.parameters, ...args]);
};

const SWEEP: [string, number] = ['$sweep', 0];

export const PRIMITIVES: readonly Primitive[] = [
  { name: 'holdsAt', arity: 2, native: holdsAt, uses: [SWEEP, ['$derived', 2]] },
  { name: 'happens', arity: 2, native: happens, uses: [SWEEP] },
  {
    name: '$carried',
    arity: 3,
    native: (fiber, args) => new Lookup(fiber, 'fluent', args, 'subject, time, control').run(),
    uses: [SWEEP],
  },
  {
    name: '$since',
    arity: 3,
    native: (fiber, args) => new Lookup(fiber, 'fluent', args, 'subject, start, time').run(),
    uses: [SWEEP],
  },
  { name: '$fresh', arity: 2, native: fresh, uses: [] },
];
