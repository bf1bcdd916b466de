/** How far back rules look, and so which part of the past a stream must keep. */
import type { Rule } from '../engine/program/predicate.js';
import type { Description } from '../events/description.js';
import type { Entry } from '../events/entries.js';
import type { Read } from '../events/reads.js';
import type { World } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { type Range, rangeOf } from '../linear/region.js';
import type { Origin } from '../syntax/source.js';
import { Kind } from '../syntax/term.js';

/** The rule at `at` reads the events or the fluents of one name, or of any, up to `back` before the present. */
export interface Need {
  readonly isEvent: boolean;
  readonly functor: number | undefined;
  /** Undefined if there is no bound. */
  readonly back: Rational | undefined;
  readonly at: Origin;
}

/** The values that an expression in the world's unknowns takes. */
export function rangeIn({ system, size }: World, expression: Linear): Range {
  const slot = Slot.at(size);
  return rangeOf(system.with(Linear.unknown(slot).minus(expression), '=')!, slot);
}

export const isLookup = ({ role }: Read): boolean => role === 'event' || role === 'fluent';

/** `lag` is how long after its own time the rule may be run. */
export function needsOf(reads: readonly Read[], world: World, at: Origin, lag = ZERO): Need[] {
  return reads.filter(isLookup).map(({ role, subject, back }) => ({
    isEvent: role === 'event',
    functor: subject.kind === Kind.Struct ? subject.functor : undefined,
    back: back && rangeIn(world, back).upper?.value.add(lag),
    at,
  }));
}

/** Those of the rules that take a state forward. */
export function needsOfSweep(description: Description, world: World): Need[] {
  const { trigger, trajectory, rate, initiates, terminates, releases } = description;
  const of =
    (at: number) =>
    (rule: Rule): Need[] =>
      needsOf(description.readsOf(rule, at), world, rule.site.at);
  return [
    ...[trigger, trajectory].flatMap(({ rules }) => rules.flatMap(of(1))),
    ...[rate, initiates, terminates, releases].flatMap(({ rules }) => rules.flatMap(of(2))),
  ];
}

/** A number for the name of an event or a fluent. */
export const keyOf = (isEvent: boolean, functor: number): number => 2 * functor + Number(isEvent);

export class Needs {
  private readonly longest = new Map<number, Need | undefined>();

  constructor(private readonly all: readonly Need[]) {}

  /** The one that looks furthest back for entries of this name. */
  of({ kind, subject }: Entry): Need | undefined {
    const isEvent = kind === 'event';
    const key = keyOf(isEvent, subject.functor);
    if (!this.longest.has(key)) {
      const own = this.all.filter(
        (need) => need.isEvent === isEvent && (need.functor ?? subject.functor) === subject.functor,
      );
      this.longest.set(key, own.find(({ back }) => !back) ?? own.sort((a, b) => b.back!.compare(a.back!))[0]);
    }
    return this.longest.get(key);
  }
}
