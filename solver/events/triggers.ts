/** When rules for `happens/2` next apply, and which apply at an instant. */
import type { Rule } from '../engine/program/predicate.js';
import { compareLower, unite } from '../linear/ranges.js';
import type { Range } from '../linear/region.js';
import { identical, Var } from '../syntax/term.js';
import { firstRule, noFirstInstant, readsFuture } from './diagnoses.js';
import type { Sweep } from './sweep.js';
import type { Fact, Time } from './timeline.js';
import { View } from './view.js';
import { relate, type World } from './world.js';

/** The next time at which anything may happen. Nothing is missed before it. */
export interface Outlook {
  readonly time: Time | undefined;
  /** The triggers that applied at the last instant, and go on applying until then. */
  readonly held: readonly Fact[];
  /** The rules whose stretches reach that time. Undefined if nothing is known about them. */
  readonly foreseen?: ReadonlySet<Rule>;
}

function sameTrigger(world: World, a: Fact, b: Fact): boolean {
  return (
    identical(a.arg(2), b.arg(2)) &&
    world.isDefinite(a, a.arg(0)) &&
    world.isDefinite(b, b.arg(0)) &&
    world.overlap(a, 0, b, 0)
  );
}

/** Looks from `now` up to `bound`, assuming that nothing happens in between. `applied` are the triggers true at `now`. */
export function lookAhead(
  sweep: Sweep,
  rules: readonly Rule[],
  now: Time,
  bound: Time | undefined,
  applied: readonly Fact[],
): Outlook {
  const { world } = sweep;
  const held: Fact[] = [];
  let time = bound;
  if (rules.length === 0) return { time, held };
  const fiber = world.fiber(new View(sweep, false));
  const clock = (fiber.clock = new Var());
  relate(fiber, fiber.parameters, clock, '<', now, true);
  if (bound) relate(fiber, fiber.parameters, clock, '=<', bound);

  const triggers: { fact: Fact; ranges: Range<Time>[] }[] = [];
  for (const fact of world.solve(fiber, sweep.predicate('$trigger', 3), [new Var(), clock, new Var()], rules)) {
    const range = world.rangeOf(fact, 1);
    if (fact.future && world.compare(range.lower!.value, now) === 0) throw readsFuture(fact, sweep.timeText(now));
    const trigger = triggers.find((other) => sameTrigger(world, other.fact, fact));
    if (trigger) trigger.ranges.push(range);
    else triggers.push({ fact, ranges: [range] });
  }

  for (const { fact, ranges } of triggers) {
    const runs = ranges.length === 1 ? ranges : unite(ranges, world.compare);
    if (compareLower(runs[0].lower, { value: now, strict: true }, world.compare) === 0) {
      if (!applied.some((other) => sameTrigger(world, other, fact))) throw noFirstInstant(fact, sweep.timeText(now));
      held.push(fact);
    }
    // A held trigger is free again after its run, so the run's end is an instant too.
    const next = held.at(-1) === fact ? runs[0].upper?.value : runs[0].lower!.value;
    if (next && (!time || world.compare(next, time) < 0)) time = next;
  }
  const reaches = ({ lower }: Range<Time>): boolean => time !== undefined && world.compare(lower!.value, time) <= 0;
  const foreseen = triggers.filter(({ ranges }) => ranges.some(reaches)).map(({ fact }) => firstRule(fact.steps)!);
  return { time, held, foreseen: new Set(foreseen) };
}

/** The triggers that are true at the view's instant, and those of them that fire. */
export function triggersAt(view: View, rules: readonly Rule[]): { applied: Fact[]; fired: Fact[] } {
  const { sweep } = view;
  const { world } = sweep;
  const { time, open } = view.present!;
  if (rules.length === 0) return { applied: [], fired: [] };
  const fiber = sweep.fiberAt(view, time);
  const applied = world.solve(fiber, sweep.predicate('$trigger', 3), [new Var(), fiber.clock, new Var()], rules);
  for (const fact of applied) {
    if (fact.future) throw readsFuture(fact, sweep.timeText(time));
    sweep.requireSubject(fact, 0, 'event', time);
  }
  return { applied, fired: applied.filter((fact) => !open!.held.some((other) => sameTrigger(world, other, fact))) };
}
