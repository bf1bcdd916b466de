/** `holdsAt/2` and `happens/2` under `<ec>`: look-ups in the timeline. */
import { Redirect } from '../engine/program/predicate.js';
import { laterComparisonsMayHold } from '../engine/search/anticipate.js';
import { type Fiber, NO_CLOCK } from '../engine/search/fiber.js';
import type { Mark } from '../engine/store/bindings.js';
import { restrictTerm } from '../engine/store/frozen.js';
import { pointRange, type Range, rangeOf } from '../linear/region.js';
import { deref, identical, Kind, Sort, struct, type Term, Var } from '../syntax/term.js';
import { type DeadEnd, roughly, tooManyEvents } from './diagnoses.js';
import { type Entries, Entry, isHidden, START } from './entries.js';
import { EntryEvidence, LookupKind, timePosition } from './evidence.js';
import { remarkOn } from './remarks.js';
import { Endless, isLong, neverEnds, recurring, shiftsIn } from './repetitions.js';
import type { Extension, Period, View } from './view.js';
import { relate, Split } from './world.js';

type Found = EntryEvidence | Redirect;

/** Where a look-up's solutions come from, in order. */
const enum Stage {
  Start,
  Timeline,
  /** The later periods of a timeline that repeats. */
  Repetitions,
  /** The events that are known in the round being swept, or the fluents that the round before it left. */
  Present,
  /** The user's rules for a derived fluent, or for an event of that round. */
  Rules,
  Forgotten,
  Future,
  Done,
}

const DONE = { done: true, value: undefined } as const;
const ALWAYS: Range = {};
const FEW = 8;

function rangeOfTerm(fiber: Fiber, term: Term): Range {
  const value = deref(term);
  if (value.kind === Kind.Number) return pointRange(value);
  return value.kind === Kind.Var && value.sort === Sort.Number ? rangeOf(fiber.store.system, value) : ALWAYS;
}

/** One call's search through the timeline. It is no generator, as a sweep makes millions that find nothing. */
export class TimelineLookup implements Iterator<Found, void, void> {
  private readonly view: View;
  private readonly extension: Extension | undefined;
  private readonly time: Term;
  private readonly subject: Term;
  private stage = Stage.Start;
  /** Whether the time is the clock. What holds then is what has not ended. */
  private isNow = false;
  private range = ALWAYS;
  /** The range in which a wanted entry starts. */
  private starts = ALWAYS;
  private entries: Entries = undefined!;
  /** The first instant that the range may include. */
  private first = 0;
  private position = 0;
  private unbounded: Mark = undefined!;
  private bounded: Mark = undefined!;
  private repeated: Iterator<Found, undefined> | undefined = undefined;
  /** Why the timeline does not reach as far as this call asks. */
  private refusal: DeadEnd | Split | undefined = undefined;

  constructor(
    private readonly fiber: Fiber,
    private readonly args: readonly Term[],
    private readonly kind: LookupKind,
  ) {
    this.view = fiber.scope as View;
    this.extension = this.view.extension;
    this.time = args[timePosition(kind)];
    this.subject = deref(args[0]);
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
    if (stage === Stage.Repetitions)
      return this.extension?.period && (this.repeated ??= this.repetitions(this.extension.period)).next().value;
    if (stage === Stage.Present) return this.kind === LookupKind.Event ? this.inRound() : this.afterRound();
    if (this.position++ > 0) return undefined;
    return stage === Stage.Rules ? this.byRules() : stage === Stage.Forgotten ? this.forgotten() : this.inFuture();
  }

  private get isLaterRound(): boolean {
    return (this.view.present?.round ?? 1) > 1;
  }

  private start(): void {
    const { fiber, view, extension, time, kind } = this;
    this.stage = Stage.Done;
    if (!restrictTerm(fiber, time, Sort.Number)) return;
    this.bounded = this.unbounded = fiber.mark();
    if (extension && !extension.begun && !this.extend()) throw this.refusal;
    this.isNow = identical(deref(time), deref(fiber.clock));
    this.stage = Stage.Future;
    if (!this.isNow && !this.bound()) return;
    const { timeline } = view.history;
    this.stage = Stage.Timeline;
    if (this.isNow && (kind === LookupKind.Event) !== this.isLaterRound) this.stage = Stage.Present;
    if (this.stage === Stage.Present && kind === LookupKind.Event) return;
    this.entries = (kind === LookupKind.Event ? timeline.events : timeline.fluents).of(this.subject);
    if (!this.isNow) {
      const { range } = this;
      // Until the sweep has reached the range, there is no telling which entries last into it.
      do this.first = timeline.firstFrom(range);
      while (range.lower && this.first === timeline.count && this.wantsMore() && this.extend());
      this.starts = range;
    } else this.first = kind === LookupKind.Event ? timeline.count - view.present!.round + 1 : Infinity;
    if (kind === LookupKind.Since && this.entries.all.length > FEW && !extension) {
      const starts = rangeOfTerm(fiber, this.args[1]);
      if (starts.upper) this.starts = starts;
      if (starts.lower && this.stage === Stage.Timeline)
        this.position = this.entries.startingFrom(timeline.firstFrom(starts));
    }
  }

  /** Keeps the time within what this view may read. */
  private bound(): boolean {
    const { fiber, view, time } = this;
    const { horizon } = view.history;
    const within =
      fiber.clock === NO_CLOCK
        ? !horizon || relate(fiber, fiber.parameters, time, '=<', horizon)
        : fiber.compare(time, fiber.clock, '=<');
    if (within) [this.range, this.bounded] = [rangeOfTerm(fiber, time), fiber.mark()];
    const fluent = this.kind === LookupKind.Event ? undefined : this.subject;
    if (this.extension) remarkOn(fiber, view.description, fluent, within ? this.range : undefined);
    return within;
  }

  private onTimeline(): Found | undefined {
    const { fiber, entries, starts, view } = this;
    const isPast = this.kind !== LookupKind.Event && this.isLaterRound;
    for (;;) {
      fiber.undo(this.bounded);
      do this.position = entries.seek(this.position, this.first);
      while (this.position === entries.all.length && this.wantsMore() && this.extend());
      if (this.position === entries.all.length) return undefined;
      let entry = entries.all[this.position++];
      if (starts.upper && entry.start.earliest && entry.start.earliest.compare(starts.upper.value) > 0)
        return undefined;
      if (!this.wants(entry)) continue;
      if (view.asOf !== undefined) {
        if (entry.start.index > view.asOf) return undefined;
        if (entry.end && entry.end.index > view.asOf)
          entry = new Entry(entry.kind, entry.fact, entry.at, entry.start, entry.cause);
      }
      const evidence = new EntryEvidence(entry, this.kind, this.isNow);
      if (!entry.end && this.wantsMore()) this.followToEnd(evidence);
      if (isPast && !fiber.compare(this.time, fiber.clock, '<')) return undefined;
      if (evidence.replay(fiber, this.args, fiber.parameters) && this.keepToKnown(entry))
        return entry.kind === 'live' ? this.along(entry) : evidence;
    }
  }

  private wants({ kind, subject: own, fact }: Entry): boolean {
    const { subject } = this;
    if (subject.kind === Kind.Struct ? subject.functor !== own.functor : isHidden(own)) return false;
    if (this.kind === LookupKind.Carried) return fact.name === 'trajectory';
    return this.kind < LookupKind.Carried || (kind === 'fluent') === (this.kind === LookupKind.Since);
  }

  /** An entry is given whole, and not in a piece for each step of the sweep. */
  private followToEnd(evidence: EntryEvidence): void {
    const { fiber } = this;
    if (!fiber.trial(() => evidence.replay(fiber, this.args, fiber.parameters))) return;
    while (!evidence.entry.end && this.wantsMore() && this.extend());
  }

  private keepToKnown(entry: Entry): boolean {
    const { fiber, extension } = this;
    if (extension?.period)
      return neverEnds(entry, extension.period) || fiber.compare(this.time, extension.period.end, '=<');
    if (!extension || extension.finished || entry.end) return true;
    return relate(fiber, fiber.parameters, this.time, '=<', extension.frontier!);
  }

  private *repetitions(period: Period): Generator<Found, undefined> {
    const { fiber, view, range, time, kind } = this;
    const { events } = view.world.machine.scheduler.budget.limits;
    const entries = recurring(view.history.timeline, this.entries, period).filter((entry) => this.wants(entry));
    if (entries.length === 0) return;
    if (isLong(range, period) && !this.extension!.mayRepeat) throw new Endless();
    let count = 0;
    for (const shift of shiftsIn(range, period)) {
      const end = period.end.add(shift);
      if ((count += entries.length) > events) throw tooManyEvents(events, roughly(end));
      for (const entry of entries) {
        view.world.machine.scheduler.budget.tick();
        fiber.undo(this.bounded);
        const evidence = new EntryEvidence(entry, kind, false, { period: period.length, shift });
        const isWithin = fiber.compare(end.sub(period.length), time, '<') && fiber.compare(time, end, '=<');
        if (isWithin && evidence.replay(fiber, this.args, fiber.parameters)) yield evidence;
      }
    }
  }

  private along({ cause, start }: Entry): Redirect {
    const { fiber, args } = this;
    const since = new Var();
    relate(fiber, fiber.parameters, since, '=', start.time);
    const control = cause!.fact.copy(fiber, fiber.parameters, cause!.subject);
    return new Redirect(this.view.description.predicate('$along', 4), [args[0], args[1], control, since]);
  }

  private inRound(): Found | undefined {
    const { fiber, args } = this;
    const { present } = this.view;
    while (present && this.position < present.events.length) {
      const entry = present.events[this.position++];
      if (!this.wants(entry)) continue;
      const evidence = new EntryEvidence(entry, LookupKind.Event, this.isNow);
      fiber.undo(this.bounded);
      if (evidence.replay(fiber, args, fiber.parameters)) return evidence;
    }
    return undefined;
  }

  private afterRound(): Found | undefined {
    const { fiber, entries, args } = this;
    while (this.isLaterRound && (this.position = entries.seek(this.position, Infinity)) < entries.all.length) {
      const entry = entries.all[this.position++];
      fiber.undo(this.bounded);
      if (!this.wants(entry) || !(this.isNow || fiber.compare(this.time, fiber.clock, '='))) continue;
      const evidence = new EntryEvidence(entry, this.kind, 'just after');
      if (evidence.replay(fiber, args, fiber.parameters)) return entry.kind === 'live' ? this.along(entry) : evidence;
    }
    return undefined;
  }

  private byRules(): Found | undefined {
    const { fiber, args, time, kind, subject } = this;
    const { present, description } = this.view;
    fiber.undo(this.bounded);
    if (kind === LookupKind.Fluent) {
      const { derived } = description;
      if (!derived.mayMatch(subject) || !relate(fiber, [], time, '=<', START, true)) return undefined;
      return new Redirect(subject.kind === Kind.Struct ? derived : description.predicate('$any_derived', 2), args);
    }
    const open = kind === LookupKind.Event ? present?.open : undefined;
    if (!open?.possible.has(subject)) return undefined;
    if (!this.isNow && !relate(fiber, fiber.parameters, time, '=', present!.instant.time)) return undefined;
    return open.held || open.waiting.length > 0 || subject.kind !== Kind.Struct
      ? new Redirect(description.predicate(subject.kind === Kind.Struct ? '$fires' : '$any_fires', 2), args)
      : new Redirect(description.trigger, [...args, new Var()]);
  }

  /** No derivation should succeed that goes on from a time which the state has forgotten. If one does, it stops. */
  private forgotten(): Found | undefined {
    const { fiber, time, view } = this;
    const until =
      this.isNow || view.hasMargin
        ? undefined
        : view.history.timeline.forgotten?.(this.kind === LookupKind.Event, this.subject);
    if (!until || (until.isConstant && this.range.lower && this.range.lower.value.compare(until.constant) > 0))
      return undefined;
    fiber.undo(this.bounded);
    if (!relate(fiber, fiber.parameters, time, '=<', until) || !laterComparisonsMayHold(fiber)) return undefined;
    return new Redirect(view.description.predicate('$future', 1), [struct('$forgotten', this.goal)]);
  }

  /** If a derivation that goes on from here succeeds, its rule reads the future. */
  private inFuture(): Found | undefined {
    const { fiber, time } = this;
    if (this.refusal) throw this.refusal;
    fiber.undo(this.unbounded);
    if (fiber.clock === NO_CLOCK || this.isNow || !fiber.compare(fiber.clock, time, '<')) return undefined;
    if (!laterComparisonsMayHold(fiber)) return undefined;
    return new Redirect(this.view.description.predicate('$future', 1), [this.goal]);
  }

  private get goal(): Term {
    return struct(this.kind === LookupKind.Event ? 'happens' : 'holdsAt', this.args[0], this.time);
  }

  /** Whether the call asks about times that the sweep has not reached. */
  private wantsMore(): boolean {
    const { fiber, extension, range } = this;
    if (!extension || extension.finished || extension.period) return false;
    const frontier = extension.frontier!;
    const inclusive = this.kind === LookupKind.Event && !extension.settled;
    if (!frontier.isConstant)
      return fiber.trial(() => relate(fiber, fiber.parameters, this.time, inclusive ? '=<' : '<', frontier, true));
    const order = range.upper?.value.compare(frontier.constant) ?? 1;
    return order > 0 || (order === 0 && inclusive && !range.upper!.strict);
  }

  private extend(): boolean {
    const extension = this.extension!;
    if (!extension.mayRepeat && !this.range.upper && extension.begun && extension.runsOn) throw new Endless();
    this.refusal ??= extension.advance(this.range.upper?.value);
    if (this.refusal instanceof Split) throw this.refusal;
    return !this.refusal;
  }
}
