/** What the events of a round do to the fluents. All of it is worked out from the state before them. */
import type { Predicate, Rule } from '../engine/program/predicate.js';
import type { Step } from '../engine/search/fiber.js';
import { Slot } from '../linear/projection.js';
import { contains } from '../linear/region.js';
import { diagnose } from '../syntax/source.js';
import {
  allIdentical,
  type Environment,
  isGround,
  Kind,
  replace,
  type Struct,
  subsumes,
  type Term,
  Var,
} from '../syntax/term.js';
import { notGround, quoted, readsFuture } from './diagnoses.js';
import { BEGINNING, Entry, type Instant, isHidden } from './entries.js';
import { byRule, Fact, firstRule, originOf } from './fact.js';
import { noteLostUpdates } from './lost-updates.js';
import { TermMap } from './readers.js';
import type { State } from './state.js';
import type { View } from './view.js';
import { relate } from './world.js';

export interface Effect {
  readonly event: Entry;
  readonly fact: Fact;
}

export interface Changes {
  readonly ended: readonly Entry[];
  /** Fluents, each before the trajectories that it carries. */
  readonly begun: readonly Entry[];
  /** The new values of quantities. */
  readonly jumps: readonly Effect[];
}

const NONE: readonly never[] = [];
const NO_CHANGES: Changes = { ended: NONE, begun: NONE, jumps: NONE };
const NO_ENTRIES = new Set<Entry>();
const FEW = 8;

const derivations = new WeakMap<Rule, Step>();
const valueIn = (slot: { id: number }, values: Environment): Term => values[slot.id] ?? Slot.at(slot.id);

function effectsOf(state: State, view: View, predicate: Predicate): readonly Effect[] {
  if (predicate.rules.length === 0) return NONE;
  const { instant, events } = view.present!;
  const effects: Effect[] = [];
  for (const event of events) {
    const { subject } = event;
    let rules = predicate.candidates([subject]);
    if (isHidden(subject)) rules = rules.filter(({ head }) => head[0].kind === Kind.Struct);
    if (!rules.every(isFact)) rules = rules.filter((rule) => state.agenda.mayCause(subject, rule));
    if (subject.ground && instant.time.isConstant && rules.every(isFact)) {
      for (const rule of rules) {
        const fact = instanceOf(state, predicate, rule, subject, instant);
        if (fact) effects.push({ event, fact });
      }
    } else if (rules.length > 0) {
      const fiber = view.fiberAt(instant.time);
      const args = [event.fact.copy(fiber, fiber.parameters, subject), new Var(), fiber.clock];
      // What is stopped is a pattern, and may stand for terms that are not numbers.
      if (predicate !== state.description.initiates) fiber.variables = [args[1]];
      for (const fact of state.world.solve(fiber, { predicate, args, rules, known: 2 })) {
        if (fact.future) throw readsFuture(fact, state.timeText(instant.time));
        effects.push({ event, fact });
      }
    }
  }
  return effects;
}

const isFact = ({ body }: Rule): boolean => body === null;

/** Rules with no body are most of a long narrative, and need no search. */
function instanceOf(state: State, { name }: Predicate, rule: Rule, event: Struct, instant: Instant): Fact | undefined {
  const values: Environment = new Array(rule.size);
  const time = instant.time.constant;
  const { head } = rule;
  if (!subsumes(head[0], event, values) || !subsumes(head[2], time, values)) return undefined;
  state.world.machine.scheduler.budget.applied?.add(rule);
  let steps = derivations.get(rule);
  if (!steps) derivations.set(rule, (steps = byRule(rule)));
  return new Fact(name, [event, isGround(head[1]) ? head[1] : replace(head[1], valueIn, values), time], steps);
}

/** Effects, found by their fluent. */
function byFluent(state: State, effects: readonly Effect[]): (fact: Fact) => readonly Effect[] {
  const same = (fact: Fact) => (other: Effect) =>
    state.world.overlap(fact, fact.args[1], other.fact, other.fact.args[1]);
  if (effects.length <= FEW) return (fact) => effects.filter(same(fact));
  const plain = new TermMap<Effect[]>();
  const others = effects.filter(({ fact }) => !isGround(fact.args[1]));
  for (const effect of effects) {
    const fluent = effect.fact.args[1];
    if (isGround(fluent) && !plain.get(fluent)?.push(effect)) plain.add(fluent, [effect]);
  }
  return (fact) =>
    isGround(fact.args[1])
      ? [...(plain.get(fact.args[1]) ?? NONE), ...others.filter(same(fact))]
      : effects.filter(same(fact));
}

/** The fluents that hold by inertia and match that of an effect. */
function holding({ timeline, world }: State, fact: Fact): Entry[] {
  const fluent = fact.args[1];
  const isGeneral = (): boolean => firstRule(fact.steps)!.head[1].kind !== Kind.Struct;
  return timeline.fluents
    .open(fluent)
    .filter(
      (entry) =>
        entry.kind === 'fluent' &&
        !(isHidden(entry.subject) && isGeneral()) &&
        world.overlap(entry.fact, entry.subject, fact, fluent),
    );
}

export function changesIn(state: State, view: View): Changes {
  const { description } = state;
  const { instant, events } = view.present!;
  const starts = effectsOf(state, view, description.initiates);
  const stops = effectsOf(state, view, description.terminates);
  const releases = effectsOf(state, view, description.releases);
  if (starts.length + stops.length + releases.length === 0) return NO_CHANGES;
  const ended = stops.length + releases.length === 0 ? NO_ENTRIES : new Set<Entry>();
  for (const { fact } of stops) for (const entry of holding(state, fact)) ended.add(entry);
  for (const { fact } of releases) for (const entry of holding(state, fact)) ended.add(entry);
  for (const { fact } of starts) state.requireSubject(fact, 1, 'fluent', instant.time);

  const begun: Entry[] = [];
  const jumps: Effect[] = [];
  const starting = starts.length > 1 ? byFluent(state, starts) : undefined;
  const stopping = events.length > 1 && starts.length > 0 ? byFluent(state, stops) : undefined;
  const done = starting && new Set<Effect>();
  for (const start of starts) {
    const { fact, event } = start;
    if (description.isQuantity(fact.args[1]) && jumps.push(start)) continue;
    const twins = starting?.(fact) ?? starts;
    if (done && twins.some((other) => done.has(other))) continue;
    done?.add(start);
    const rival = stopping?.(fact).find((stop) => !twins.some((other) => other.event === stop.event));
    if (rival && !isHidden(fact.args[1] as Struct)) noteConflict(state, start, rival, instant);
    let entry = holding(state, fact).find((old) => !ended.has(old));
    if (!entry)
      begun.push(
        (entry = new Entry('fluent', state.proving ? fact : fact.bare, 1, instant, state.proving ? event : undefined)),
      );
    if (description.trajectory.rules.length > 0) begun.push(...trajectoriesOf(state, view, entry, instant));
  }
  if (events.length > 1 && starts.length > 1) noteLostUpdates(state, starts, ended, instant);
  return { ended: ended.size === 0 ? NONE : [...ended], begun, jumps };
}

function noteConflict(state: State, { event, fact }: Effect, rival: Effect, { time }: Instant): void {
  const message = `at ${state.timeText(time)}, ${quoted(event.subject)} initiates ${quoted(fact.args[1])} and ${quoted(rival.event.subject)} terminates it. It holds afterwards.`;
  const hint = 'Say which event wins: add `not happens(…, T)` to the rule that should give way.';
  const [at, against] = [originOf(fact.steps), originOf(rival.fact.steps)];
  state.notice(fact, () => diagnose('warning', { code: 'conflict', message, hint, at, against }));
}

/** The pieces of trajectory that start when a fluent is initiated. */
export function trajectoriesOf(state: State, view: View, control: Entry, start: Instant): Entry[] {
  const predicate = state.description.trajectory;
  if (!predicate.mayMatch(control.subject)) return [];
  const fiber = view.fiberAt(start.time);
  const later = new Var();
  relate(fiber, fiber.parameters, later, start === BEGINNING ? '=<' : '<', start.time, true);
  const args = [control.fact.copy(fiber, fiber.parameters, control.subject), fiber.clock, new Var(), later];
  const facts = state.world.solve(fiber, { predicate, args });
  const live = new Map<number, Fact>();
  const functorOf = (fact: Fact): number => (fact.args[2] as Struct).functor;
  for (const fact of facts) {
    if (fact.args[2].kind !== Kind.Struct) throw notGround(fact, 2, 'fluent', state.timeText(start.time));
    if (fact.future || fact.constraints?.waiting.length) live.set(functorOf(fact), fact);
  }
  const isKnown = (fact: Fact): boolean =>
    state.timeline.carriedBy(control).some((old) => old.kind === 'piece' && continues(state, old.fact, fact));
  const entry = (kind: Entry['kind'], fact: Fact): Entry =>
    new Entry(kind, state.proving ? fact : fact.bare, 2, start, control);
  return [
    ...facts.filter((fact) => !live.has(functorOf(fact)) && !isKnown(fact)).map((fact) => entry('piece', fact)),
    ...[...live.values()].map((fact) => entry('live', fact)),
  ];
}

/** Whether a later piece only repeats an earlier one, as when a fluent that holds is initiated again. */
function continues({ world }: State, earlier: Fact, later: Fact): boolean {
  const [a, b] = [earlier, later].map((fact) => fact.within(world.region, fact.args.slice(2)));
  return a.unequal.length === 0 && allIdentical(a.terms, b.terms) && contains(a.system, b.system);
}
