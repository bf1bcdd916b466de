/**
 * A goal taken apart so that it can be tested as time goes on. Each stage has an anchor, a time near which all that it
 * reads lies. It can then be tested once the timeline is a little past the anchor, and on a timeline that forgets.
 */
import type { Rule } from '../engine/program/predicate.js';
import type { Fact } from '../events/fact.js';
import type { Read } from '../events/reads.js';
import type { Linear } from '../linear/expression.js';
import type { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import type { Located } from '../syntax/statement.js';
import type { Struct, Term } from '../syntax/term.js';

export interface Stage {
  readonly id: number;
  readonly goal: Term;
  /** Absent if the goal does not read the timeline. */
  readonly anchor?: Slot;
  /** Its head is the anchor, then the shown variables, and then its mark if it leaves one or follows one. */
  readonly rule: Rule;
  /** The longest of these is how far past the anchor it reads. */
  readonly ahead: readonly Linear[];
  /** As from the time at which it is tested. */
  readonly reads: readonly Read[];
  /** Whether the events of that time make no difference to it. */
  readonly isSteady: boolean;
  /** Whether `reads` see all that the values of the shown variables depend on. */
  readonly seesShown: boolean;
  /** Whether it gives a shown variable a value that no mark keeps. */
  readonly tells: boolean;
  /** A bound on the anchor, if there is one. */
  readonly last?: Rational;
  readonly sequel?: Sequel;
  /** The mark that it follows. */
  readonly after?: Struct;
  /** How long after the occasion of that mark it is tested for the last time: the longest of these, if there is a bound. */
  readonly lasts?: readonly Linear[];
  /** Set for a forbidden stage that cannot be met once the wanted ones are. */
  readonly expires?: boolean;
}

export interface Aims {
  /** Of each list, one stage must be met. */
  readonly wanted: readonly (readonly Stage[])[];
  /** None of these may be. */
  readonly forbidden: readonly Stage[];
}

/**
 * What is left of a goal once its first stage is met. The search picks one occasion, and keeps its values in a mark, as
 * the observer of a timed automaton does. It then need not remember every occasion whose deadline is still to come.
 */
export interface Sequel extends Aims {
  readonly mark: Struct;
  /** The positions of the times in the mark. */
  readonly times: readonly number[];
}

export interface Plan extends Aims {
  /** What was left out as it has no anchor. The plan is then met by more narratives than the goal is. */
  readonly rest: readonly Term[];
  /** What that reads. */
  readonly restReads: readonly Read[];
  /** The place of the goal, with a name for each slot of the stages. */
  readonly at: Located;
}

/** A stage that was met: a solution of its rule. */
export interface Hit {
  readonly stage: Stage;
  readonly fact: Fact;
}

/** With those of the sequels. */
export const stagesOf = ({ wanted, forbidden }: Aims): Stage[] =>
  [...wanted.flat(), ...forbidden].flatMap((stage) => [stage, ...(stage.sequel ? stagesOf(stage.sequel) : [])]);

/** What is left once a wanted stage is met. */
export function past({ wanted, forbidden }: Aims, stage: Stage): Aims {
  const { sequel } = stage;
  if (!wanted.some((stages) => stages.includes(stage))) return { wanted, forbidden };
  const others = wanted.filter((stages) => !stages.includes(stage));
  return sequel
    ? { wanted: [...others, ...sequel.wanted], forbidden: [...forbidden, ...sequel.forbidden] }
    : { wanted: others, forbidden };
}

export const keyOf = ({ wanted, forbidden }: Aims): string =>
  [...wanted.map(([first]) => first?.id), ...forbidden.map(({ id }) => id)].sort().join();

/** Whether nothing that comes later can matter. */
export const areMet = ({ wanted, forbidden }: Aims): boolean =>
  wanted.length === 0 && forbidden.every(({ anchor, expires }) => !anchor || expires);
