/**
 * Takes a state forward: look ahead to the next instant, find its events, apply their effects, and settle the rates.
 * Each of these changes nothing until it has succeeded, so it can be done again in each part of a world that splits.
 */
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { MINUS_ONE } from '../linear/rational.js';
import { rangeOf } from '../linear/region.js';
import { diagnose } from '../syntax/source.js';
import { type Struct, Var } from '../syntax/term.js';
import { Agenda } from './agenda.js';
import { Alarms } from './alarms.js';
import type { Description } from './description.js';
import { endlessRounds, quoted, readsFuture } from './diagnoses.js';
import { changesIn, trajectoriesOf } from './effects.js';
import { BEGINNING, Entry, type Instant, isHidden, START, type Time } from './entries.js';
import { type Fact, firstRule, originOf } from './fact.js';
import { type Narrated, readNarrative } from './narrative.js';
import { atRest, jumped, ratesAfter } from './quantities.js';
import { Readers, TermMap } from './readers.js';
import { type NextInstant, State } from './state.js';
import { SweptTimeline } from './timeline.js';
import { nextTrigger, triggered } from './triggers.js';
import { View } from './view.js';
import type { World } from './world.js';

const NONE: readonly never[] = [];
const MAX_ROUNDS = 100;
/** After this many instants, it pays to know what each rule reads. */
const LONG = 32;

/** The state before the events of time 0. */
export function begin(description: Description, world: World): State {
  const timeline = new SweptTimeline();
  const empty = new View({ description, world, timeline, horizon: undefined });
  const { horizon, first, triggers } = readNarrative(empty);
  const state = new State(description, new Agenda(description, triggers), world, timeline, horizon, first);
  const call = { predicate: description.predicate('initiallyP', 1), args: [new Var()] };
  const facts = world.solve(empty.fiberAt(Linear.constant(MINUS_ONE)), call);
  for (const fact of facts) {
    if (fact.future) throw readsFuture(fact, 'the start');
    state.requireSubject(fact, 0, 'fluent', START);
  }
  const isValue = ({ args }: Fact): boolean => description.isQuantity(args[0]);
  const { begun } = jumped(
    state,
    facts.filter(isValue).map((fact) => ({ fact })),
    BEGINNING,
  );
  const fluents = facts.filter((fact) => !isValue(fact)).map((fact) => new Entry('fluent', fact, 0, BEGINNING));
  apply(state, NONE, [...fluents, ...begun, ...atRest(state, begun, BEGINNING)]);
  const seen = new View(state);
  apply(
    state,
    NONE,
    fluents.flatMap((entry) => trajectoriesOf(state, seen, entry, BEGINNING)),
  );
  state.next = { time: START, round: 1, held: NONE };
  return state;
}

/** Does the next thing that is to be done. The state must not be finished. */
export function step(state: State): void {
  if (state.settling) settleRates(state);
  else if (state.next) commit(state, state.next);
  else lookAhead(state);
}

/** The next narrated time or the horizon, whichever is first. */
function boundOf({ told, given, horizon, world }: State): Time | undefined {
  if (given < world.inputs.length)
    return world.least([world.inputs[given].time, told?.time, horizon].filter((time) => !!time));
  return !told || (horizon && !world.atMost(told.time, horizon)) ? horizon : told.time;
}

const isOver = ({ horizon, world, now }: State): boolean => horizon !== undefined && world.atMost(horizon, now);

export function lookAhead(state: State): NextInstant {
  if (isOver(state)) return (state.next = { time: undefined, round: 1, held: NONE });
  if (state.timeline.count >= LONG && !state.live) watch(state);
  const [bound, until] = [boundOf(state), state.ratesUntil];
  const next = nextTrigger(state, until && !(bound && state.world.atMost(bound, until)) ? until : bound);
  for (const fact of next.held) {
    if (isHidden(fact.args[0] as Struct) || state.notices.has(originOf(fact.steps))) continue;
    const message = `the condition for ${quoted(fact.args[0])} holds over a stretch from ${state.timeText(state.now)}. The event happens there, and not again until the condition has been false.`;
    state.notice(fact, () => diagnose('note', { code: 'stretch', message, at: originOf(fact.steps) }));
  }
  return (state.next = next);
}

function watch(state: State): void {
  const { description, agenda, world, horizon } = state;
  state.selective = true;
  if (state.alarms || world.size > 0 || (horizon && !horizon.isConstant)) return;
  const { trigger, rate } = description;
  state.alarms = {
    triggers: new Alarms(state, { predicate: trigger, rules: agenda.starters, at: 1 }, agenda.readers),
    rates: new Alarms(state, { predicate: rate, rules: rate.rules, at: 2 }, new Readers(description, rate.rules, 2)),
  };
}

/** The events of a round, before their effects. */
export interface Round {
  readonly next: NextInstant;
  readonly instant: Instant;
  readonly events: readonly Entry[];
  /** The solutions of triggers that gave events, also those that were narrated too. */
  readonly fired: readonly Fact[];
  readonly applied: readonly Fact[];
  /** What is then left of the narrative. */
  readonly told: Narrated | null;
  readonly given: number;
}

/** Finds the events of a round, with `inputs` beside the narrated ones. `next` may be at any time up to the next instant. */
export function roundOf(state: State, next: NextInstant, inputs: readonly Fact[] = NONE): Round {
  const { world } = state;
  const time = world.size === 0 ? next.time! : world.system.reduce(next.time!);
  let { told, given } = state;
  const known = [...inputs];
  for (; told && next.round === 1 && world.atMost(told.time, time); told = told.next) known.push(told.fact);
  while (given < world.inputs.length && world.atMost(world.inputs[given].time, time))
    known.push(world.inputs[given++].fact);
  const { applied: used } = world.machine.scheduler.budget;
  if (used) for (const { steps } of known) if (steps) used.add(firstRule(steps)!);
  const instant = instantAt(state, time, known.length > 0);
  const events = new Occurrences(state, instant);
  for (const fact of known) events.add(fact);
  const { applied, fired } = triggered(state, next, instant, events.all.slice());
  for (const fact of fired) events.add(state.proving ? fact : fact.bare);
  if (next.round > MAX_ROUNDS && fired.length > 0) throw endlessRounds(fired[0], state.timeText(time));
  return { next, instant, events: events.all, fired, applied, told, given };
}

/** The fluents and pieces that a round ends and begins. */
export interface Effects {
  readonly ended: readonly Entry[];
  readonly begun: readonly Entry[];
}

export function effectsOf(state: State, { next: { round }, instant, events }: Round): Effects {
  const changes = changesIn(state, new View(state, { instant, round, events, edges: round === 1 ? 'future' : 'seen' }));
  if (changes.jumps.length === 0) return changes;
  const pieces = jumped(state, changes.jumps, instant);
  return { ended: [...changes.ended, ...pieces.ended], begun: [...changes.begun, ...pieces.begun] };
}

/** Puts a round on the timeline, with its effects. */
export function enact(state: State, own: Round, { ended, begun } = effectsOf(state, own)): void {
  const { world, timeline, agenda, description } = state;
  const { next, instant, events, applied, told, given } = own;
  const { round } = next;
  world.machine.scheduler.budget.tick();

  const isEmpty = round > 1 && events.length === 0;
  const changed = agenda.onEdges.length > 0 && !isEmpty ? [] : undefined;
  if (!isEmpty) timeline.instants.push(instant);
  apply(state, NONE, events, changed);
  apply(state, ended, begun, changed);
  [state.told, state.given] = [told, given];
  state.applied = round === 1 ? applied : [...state.applied, ...applied];
  const then = changed && { ...next, round: round + 1, changed, foreseen: round === 1 ? next.foreseen : NONE };
  state.settling = description.rate.rules.length > 0 && !isEmpty ? { then, tried: NONE } : undefined;
  state.next = state.settling ? undefined : then;
}

export function commit(state: State, next: NextInstant, inputs: readonly Fact[] = NONE): Round {
  const round = roundOf(state, next, inputs);
  enact(state, round);
  return round;
}

export function settleRates(state: State): void {
  const { then, tried } = state.settling!;
  const rates = isOver(state) ? undefined : ratesAfter(state, boundOf(state), tried);
  if (rates?.begun.length) {
    const changed = then && [...then.changed!];
    apply(state, rates.ended, rates.begun, changed);
    state.settling = { then: then && { ...then, changed }, tried: [...tried, rates.guess] };
  } else [state.settling, state.next, state.ratesUntil] = [undefined, then, rates?.until];
}

/** The events of a round, each once. */
class Occurrences {
  readonly all: Entry[] = [];
  private plain?: TermMap<true>;
  private isPlain = true;

  constructor(
    private readonly state: State,
    private readonly instant: Instant,
  ) {}

  add(fact: Fact): void {
    const { all, plain } = this;
    const event = fact.args[0] as Struct;
    this.isPlain &&= event.ground;
    if (
      plain && this.isPlain
        ? plain.get(event)
        : all.some((old) => this.state.world.overlap(old.fact, old.subject, fact, event))
    )
      return;
    if (all.push(new Entry('event', fact, 0, this.instant)) <= 8) return;
    for (const { subject } of plain ? all.slice(-1) : all) (this.plain ??= new TermMap()).add(subject, true);
  }
}

function apply(state: State, ended: readonly Entry[], begun: readonly Entry[], changed?: Entry[]): void {
  const { timeline, alarms } = state;
  const touch = (entry: Entry): void => {
    changed?.push(entry);
    alarms?.triggers.touch(entry);
    alarms?.rates.touch(entry);
  };
  for (const entry of ended) {
    touch(entry);
    timeline.close(entry, timeline.instants[timeline.instants.length - 1]).forEach(touch);
  }
  for (const entry of begun) {
    touch(entry);
    timeline.add(entry);
    if (entry.kind === 'live') [state.live, state.alarms] = [true, undefined];
  }
}

function instantAt({ world, timeline }: State, time: Time, narrated: boolean): Instant {
  const index = timeline.count;
  if (time.isConstant) return { index, time, earliest: time.constant, latest: time.constant, narrated };
  const slot = Slot.at(world.size);
  const { lower, upper } = rangeOf(world.system.with(Linear.unknown(slot).minus(time), '=')!, slot);
  return { index, time, earliest: lower?.value, latest: upper?.value, narrated };
}
