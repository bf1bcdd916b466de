/**
 * Builds one world's timeline forward, an instant at a time: look ahead to the next instant, find its events, then apply
 * their effects. A step changes nothing until it has succeeded, so an interrupted sweep can go on later.
 */
import { Agenda } from './agenda.js';
import type { Predicate } from '../engine/program/predicate.js';
import type { Fiber } from '../engine/search/fiber.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { MINUS_ONE, type Rational, ZERO } from '../linear/rational.js';
import { rangeOf } from '../linear/region.js';
import type { Diagnostic } from '../results.js';
import { printLinear } from '../syntax/formula.js';
import { diagnose } from '../syntax/source.js';
import { Kind, Var } from '../syntax/term.js';
import { DeadEnd, notGround, originOf, pileUp, quoted, readsFuture, roughly, tooManyEvents } from './diagnoses.js';
import { type Changes, changesAt, trajectoriesOf } from './effects.js';
import { type Narrative, readNarrative, timeOf } from './narrative.js';
import { Rivals } from './rivals.js';
import { Entry, type Fact, type Instant, START, type Time, Timeline } from './timeline.js';
import { lookAhead, type Outlook, triggersAt } from './triggers.js';
import { View } from './view.js';
import { relate, Split, type World } from './world.js';
import { accumulation } from './zeno.js';

const MAX_NOTICES = 20;

export class Sweep {
  timeline = new Timeline();
  /** What queries see. */
  readonly view = new View(this, true);
  readonly rivals = new Rivals(this);
  narrative?: Narrative;
  /** The instant after the last, once it is known. Its time is undefined if nothing more ever happens. */
  outlook?: Outlook;
  /** Why the sweep can go no further. */
  halt?: DeadEnd | Split;
  /** How many events of the narrative are on the timeline. */
  private told = 0;
  private applied: readonly Fact[] = [];
  private agenda = new Agenda([]);
  /** Set once a trajectory reads ahead. Any fluent may then depend on the events of its own instant. */
  private live = false;
  private readonly predicates = new Map<string, Predicate>();
  private readonly notices = new Map<unknown, () => Diagnostic>();

  constructor(
    readonly world: World,
    readonly parameterNames: readonly string[],
  ) {}

  /** One of the library's predicates, no two of which have the same name. */
  predicate(name: string, arity: number): Predicate {
    let predicate = this.predicates.get(name);
    if (!predicate) this.predicates.set(name, (predicate = this.world.machine.program.predicate(name, arity)));
    return predicate;
  }

  get finished(): boolean {
    return this.outlook !== undefined && this.outlook.time === undefined;
  }

  get narrativeIsOver(): boolean {
    return this.told === this.narrative?.events.length;
  }

  /** Fluents are known up to this time. So are events, but at the time itself only if it is the last instant. */
  get frontier(): Time | undefined {
    return this.outlook?.time ?? this.timeline.instants.at(-1)?.time;
  }

  get diagnostics(): Diagnostic[] {
    return [...[...this.notices.values()].map((notice) => notice()), ...this.rivals.warnings()];
  }

  /** Keeps a warning or a note, once for each rule. */
  notice(fact: Fact, diagnostic: () => Diagnostic): void {
    const rule = originOf(fact.steps);
    if (this.notices.size < MAX_NOTICES && !this.notices.has(rule)) this.notices.set(rule, diagnostic);
  }

  timeText(time: Time): string {
    return time.isConstant ? roughly(time.constant) : printLinear(time, ({ id }) => this.parameterNames[id]);
  }

  /** A fiber whose clock is the time. */
  fiberAt(view: View, time: Time): Fiber {
    const fiber = this.world.fiber(view);
    fiber.clock = time.isConstant ? time.constant : new Var();
    if (!time.isConstant) relate(fiber, fiber.parameters, fiber.clock, '=', time);
    return fiber;
  }

  requireSubject(fact: Fact, position: number, role: 'event' | 'fluent', time: Time): void {
    const subject = fact.arg(position);
    if (subject.kind !== Kind.Struct || !this.world.isDefinite(fact, subject))
      throw notGround(fact, position, role, this.timeText(time));
  }

  /** Takes one step on the way to the time `needed`, or else gives the reason why it cannot. */
  advance(needed: Rational | undefined): DeadEnd | Split | undefined {
    const refusal = this.halt ?? (this.outlook ? undefined : this.pastLimit(needed));
    if (refusal) return refusal;
    try {
      if (!this.narrative) this.begin();
      else if (this.outlook) this.commit(this.outlook.time!, this.outlook);
      else this.outlook = this.lookAhead();
    } catch (error) {
      if (!(error instanceof DeadEnd || error instanceof Split)) throw error;
      this.halt = error;
    }
    return this.halt;
  }

  private pastLimit(needed: Rational | undefined): DeadEnd | undefined {
    const { instants, events } = this.timeline;
    const { limits } = this.world.machine.scheduler.budget;
    if (Math.max(events.size, instants.length) > limits.events)
      return tooManyEvents(limits.events, this.timeText(this.frontier!));
    const limit = instants.length % 8 === 0 ? accumulation(instants, limits.zeno) : undefined;
    if (!limit || (needed && needed.compare(limit) < 0)) return undefined;
    return pileUp(events.of(undefined).all.at(-1)?.fact, limit, limits.zeno);
  }

  private begin(): void {
    this.timeline = new Timeline();
    const view = new View(this, false);
    const narrative = readNarrative(view);
    const fiber = this.fiberAt(view, Linear.constant(MINUS_ONE));
    const begun: Entry[] = [];
    for (const fact of this.world.solve(fiber, this.predicate('initiallyP', 1), [new Var()])) {
      if (fact.future) throw readsFuture(fact, 'the start');
      this.requireSubject(fact, 0, 'fluent', START);
      begun.push(new Entry('fluent', fact, 0, -1));
    }
    for (const entry of begun) this.timeline.fluents.add(entry);
    const seen = new View(this, false);
    this.apply({ ended: [], begun: begun.flatMap((entry) => trajectoriesOf(seen, entry, START, -1)) }, 0);
    this.narrative = narrative;
    this.agenda = new Agenda(narrative.triggers);
    this.outlook = { time: START, held: [] };
  }

  private lookAhead(): Outlook {
    const { horizon, events } = this.narrative!;
    const { compare } = this.world;
    const now = this.timeline.instants.at(-1)!.time;
    if (horizon && compare(now, horizon) >= 0) return { time: undefined, held: [] };
    const told = this.told < events.length ? timeOf(events[this.told]) : undefined;
    const outlook = lookAhead(
      this,
      this.agenda.starters,
      now,
      !told || (horizon && compare(horizon, told) < 0) ? horizon : told,
      this.applied,
    );
    for (const fact of outlook.held) {
      const message = `the condition for ${quoted(fact.arg(0))} holds over a stretch from ${this.timeText(now)}. The event happens there, and not again until the condition has been false.`;
      this.notice(fact, () => diagnose('note', { code: 'stretch', message, at: originOf(fact.steps) }));
    }
    return outlook;
  }

  private commit(time: Time, { held, foreseen }: Outlook): void {
    const { world, timeline } = this;
    const narrative = this.narrative!;
    const index = timeline.instants.length;
    const events: Entry[] = [];
    const add = (fact: Fact): void => {
      if (!events.some((event) => world.overlap(event.fact, 0, fact, 0)))
        events.push(new Entry('event', fact, 0, index));
    };
    let { told } = this;
    while (told < narrative.events.length && world.compare(timeOf(narrative.events[told]), time) === 0)
      add(narrative.events[told++]);
    const { rules, possible } = this.agenda.at(
      events.map(({ subject }) => subject),
      this.live ? undefined : foreseen,
    );
    const { applied, fired } = triggersAt(
      new View(this, false, { time, events: [...events], open: { possible, held } }),
      rules,
    );
    fired.forEach(add);
    const changes = changesAt(new View(this, false, { time, events }), index);

    timeline.instants.push(this.instantAt(time, told > this.told));
    for (const event of events) timeline.events.add(event);
    this.apply(changes, index);
    [this.told, this.applied, this.outlook] = [told, applied, undefined];
    world.machine.scheduler.budget.sweptTo = timeline.instants[index].earliest.toNumber();
  }

  private apply({ ended, begun }: Changes, instant: number): void {
    const { fluents } = this.timeline;
    for (const entry of ended) for (const part of [entry, ...(entry.carried ?? [])]) fluents.close(part, instant);
    for (const entry of begun) {
      this.rivals.consider(entry);
      fluents.add(entry);
      this.live ||= entry.kind === 'live';
      if (entry.kind !== 'fluent') (entry.cause!.carried ??= []).push(entry);
    }
  }

  private instantAt(time: Time, narrated: boolean): Instant {
    if (time.isConstant) return { time, earliest: time.constant, latest: time.constant, narrated };
    const slot = Slot.at(this.world.parameterCount);
    const { lower, upper } = rangeOf(this.world.system.with(Linear.unknown(slot).minus(time), '=')!, slot);
    return { time, earliest: lower?.value ?? ZERO, latest: upper?.value, narrated };
  }
}
