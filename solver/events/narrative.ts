/** The events that do not depend on the timeline, and the time at which it ends. */
import { print } from '../syntax/print.js';
import type { Rule } from '../engine/program/predicate.js';
import type { Fiber } from '../engine/search/fiber.js';
import { freeze } from '../engine/store/frozen.js';
import { Linear } from '../linear/expression.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { isGround, Kind, Var } from '../syntax/term.js';
import { badTime, twoHorizons } from './diagnoses.js';
import type { Sweep } from './sweep.js';
import { Fact, type Time } from './timeline.js';
import type { View } from './view.js';
import { relate } from './world.js';

export interface Narrative {
  readonly horizon: Time | undefined;
  /** In order of time. */
  readonly events: readonly Fact[];
  /** The rules for `happens/2` that must be tried at each instant. */
  readonly triggers: readonly Rule[];
}

export const timeOf = (event: Fact): Time => Linear.constant(event.arg(1) as Rational);

export function readNarrative(view: View): Narrative {
  const { sweep } = view;
  const { world } = sweep;
  const horizon = readHorizon(sweep, world.fiber(view));
  const events = world.solve(world.fiber(view), sweep.predicate('$narrated', 2), [new Var(), new Var()]);
  const triggers: Rule[] = [];
  for (const rule of sweep.predicate('$trigger', 3).rules) {
    const listed =
      isInput(rule) &&
      !rule.calls.some(({ predicate }) => predicate.parametric) &&
      list(sweep, world.fiber(view), rule, horizon);
    if (listed) for (const event of listed) events.push(event);
    else triggers.push(rule);
  }
  const early = world.fiber(view);
  const time = new Var();
  early.compare(time, ZERO, '<');
  const inputs = triggers.filter((rule) => isInput(rule) && rule.calls.some(({ predicate }) => predicate.parametric));
  for (const event of world.solve(early, sweep.predicate('$trigger', 3), [new Var(), time, new Var()], inputs)) {
    if (world.isDefinite(event, event.arg(1)))
      throw badTime(event, 'an event', sweep.timeText(world.rangeOf(event, 1).lower!.value));
  }
  for (const event of events) {
    const time = event.arg(1);
    if (time.kind !== Kind.Number || time.sign < 0) throw badTime(event, 'an event', print(time));
    sweep.requireSubject(event, 0, 'event', timeOf(event));
  }
  return { horizon, triggers, events: events.sort((a, b) => (a.arg(1) as Rational).compare(b.arg(1) as Rational)) };
}

/** Whether a rule for `happens/2` does not look at the timeline. */
function isInput(rule: Rule): boolean {
  return !rule.calls.some(({ predicate }) => predicate.timed);
}

function readHorizon(sweep: Sweep, fiber: Fiber): Time | undefined {
  const { world } = sweep;
  const [first, ...others] = world.solve(fiber, sweep.predicate('max_time', 1), [new Var()]);
  if (!first) return undefined;
  const value = first.arg(0);
  if (value.kind === Kind.Struct || !world.isDefinite(first, value))
    throw badTime(first, 'the end of the timeline', print(value));
  const rival = others.find((other) => !world.overlap(first, 0, other, 0));
  if (rival) throw twoHorizons(rival);
  return world.rangeOf(first, 0).lower!.value;
}

/** The rule's events, if they are definite and rest on no choice. */
function list(sweep: Sweep, fiber: Fiber, rule: Rule, horizon: Time | undefined): Fact[] | undefined {
  const args = [new Var(), new Var(), new Var()];
  if (horizon) relate(fiber, fiber.parameters, args[1], '=<', horizon);
  const events: Fact[] = [];
  const solutions = sweep.world.machine.solve(fiber, [rule], args);
  while (!solutions.next().done) {
    const event = new Fact(
      '$trigger',
      freeze(fiber, [...fiber.parameters, ...args]),
      fiber.parameters.length,
      fiber.steps,
      [],
    );
    if (fiber.delays !== null || !isGround(event.arg(0)) || !isGround(event.arg(1))) return undefined;
    events.push(event);
  }
  return events;
}
