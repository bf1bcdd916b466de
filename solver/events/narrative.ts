/** The events that do not depend on the timeline, and the time at which it ends. */
import { Rule } from '../engine/program/predicate.js';
import { freeze } from '../engine/store/frozen.js';
import { Linear } from '../linear/expression.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { print } from '../syntax/print.js';
import { isGround, Kind, resolve, Sort, Var } from '../syntax/term.js';
import type { Description, Rows } from './description.js';
import { badTime, notGround, twoHorizons } from './diagnoses.js';
import type { Time } from './entries.js';
import { byRule, Fact } from './fact.js';
import type { View } from './view.js';
import { relate } from './world.js';

const STEPS_FOR_BAD_TIMES = 20_000;
const NO_NAMES: readonly string[] = [];

const timeOf = (event: Fact): Rational => event.args[1] as Rational;

/** A narrated event, and through it the later ones. Forks share the list, which grows as it is read. */
export class Narrated {
  readonly time: Time;
  private following: Narrated | null | undefined = undefined;

  private constructor(
    readonly fact: Fact,
    private readonly rest: Iterator<Fact, void>,
    /** Its position in the narrative. */
    readonly serial: number,
  ) {
    this.time = Linear.constant(timeOf(fact));
  }

  static first(events: Iterator<Fact, void>, serial = 0): Narrated | null {
    const { done, value } = events.next();
    return done ? null : new Narrated(value, events, serial);
  }

  get next(): Narrated | null {
    return this.following === undefined
      ? (this.following = Narrated.first(this.rest, this.serial + 1))
      : this.following;
  }
}

export interface Narrative {
  readonly horizon: Time | undefined;
  readonly first: Narrated | null;
  /** The rules for `happens/2` that must be tried at each instant. */
  readonly triggers: readonly Rule[];
}

/** `view` is of an empty timeline. */
export function readNarrative(view: View): Narrative {
  const { description } = view;
  const { trigger } = description;
  const horizon = readHorizon(view);
  const events = description
    .predicate('$narrated', 2)
    .rules.map((rule) => new Fact('$narrated', rule.head, byRule(rule)));
  const triggers: Rule[] = [];
  for (const rule of trigger.rules) {
    const isTimeless = !rule.calls.some(({ predicate }) => predicate.timed);
    const isParametric = rule.calls.some(({ predicate }) => predicate.parametric);
    if (isTimeless) refuseBadTimes(view, rule, isParametric);
    const listed = isTimeless && !isParametric && list(view, rule, horizon);
    if (listed) for (const event of listed) events.push(event);
    else triggers.push(rule);
  }
  for (const event of events) {
    const time = event.args[1];
    if (time.kind !== Kind.Number || time.sign < 0) throw badTime(event, 'an event', print(time));
    if (event.args[0].kind !== Kind.Struct) throw notGround(event, 0, 'event', print(time));
  }
  events.sort((a, b) => timeOf(a).compare(timeOf(b)));
  const sources = description.logs.map((log) => factsOf(log, description));
  const all: Iterator<Fact, void>[] =
    events.length > 0 || sources.length === 0 ? [events.values(), ...sources] : sources;
  return { horizon, triggers, first: Narrated.first(all.reduce(merged)) };
}

function* factsOf(log: Rows, description: Description): Generator<Fact, void, void> {
  const rows = log.rows();
  for (let row = rows.next(); !row.done; row = rows.next()) {
    const { event, time, line } = row.value;
    const args = [event, time];
    const { source, offset } = log.at(line);
    const fact = new Fact('$narrated', args, byRule(new Rule(args, null, { at: { source, offset, names: NO_NAMES } })));
    if (!event.ground) throw notGround(fact, 0, 'event', description.timeText(Linear.constant(time)));
    yield fact;
  }
}

function* merged(a: Iterator<Fact, void>, b: Iterator<Fact, void>): Generator<Fact, void, void> {
  for (let x = a.next().value, y = b.next().value; x || y;) {
    if (x && (!y || timeOf(x).compare(timeOf(y)) <= 0)) {
      yield x;
      x = a.next().value;
    } else if (y) {
      yield y;
      y = b.next().value;
    }
  }
}

function readHorizon(view: View): Time | undefined {
  const { world, description } = view;
  const predicate = description.predicate('max_time', 1);
  const [first, ...others] = world.solve(world.fiber(view), { predicate, args: [new Var()] });
  if (!first) return undefined;
  const [value] = first.args;
  if (value.kind === Kind.Struct || !world.isDefinite(first, value))
    throw badTime(first, 'the end of the timeline', print(value));
  const rival = others.find((other) => !world.overlap(first, value, other, other.args[0]));
  if (rival) throw twoHorizons(rival);
  return world.rangeOf(first, value).lower!.value;
}

/** The sweep tries a rule only at numbers from 0, and so would not notice an event at another time. */
function refuseBadTimes(view: View, rule: Rule, isParametric: boolean): void {
  const { world, description } = view;
  const { machine } = world;
  const named = world.fiber(view);
  const args = [new Var(), new Var(), new Var()];
  named.restrict(args[1], Sort.NotNumber);
  machine.scheduler.budget.briefly(STEPS_FOR_BAD_TIMES, () => {
    for (const solutions = machine.solve(named, [rule], args); !solutions.next().done;) {
      const time = resolve(args[1]);
      if (isGround(time)) throw badTime(new Fact('$trigger', [], named.steps), 'an event', print(time));
    }
  });
  if (!isParametric) return;
  const early = world.fiber(view);
  const time = new Var();
  early.compare(time, ZERO, '<');
  const call = { predicate: description.trigger, args: [new Var(), time, new Var()], rules: [rule] };
  for (const event of world.solve(early, call)) {
    if (world.isDefinite(event, event.args[1]))
      throw badTime(event, 'an event', description.timeText(world.rangeOf(event, event.args[1]).lower!.value));
  }
}

/** The rule's events, if they are definite and rest on no choice. */
function list(view: View, rule: Rule, horizon: Time | undefined): Fact[] | undefined {
  const fiber = view.world.fiber(view);
  const args = [new Var(), new Var(), new Var()];
  if (horizon) relate(fiber, fiber.parameters, args[1], '=<', horizon);
  const events: Fact[] = [];
  const solutions = view.world.machine.solve(fiber, [rule], args);
  while (!solutions.next().done) {
    const { terms } = freeze(fiber, args);
    if (fiber.delays !== null || !terms.every(isGround)) return undefined;
    events.push(new Fact('$trigger', terms, fiber.steps));
  }
  return events;
}
