/** Why the literals that a search delayed are true in a model. */
import { components } from '../program/graph.js';
import type { Predicate } from '../program/predicate.js';
import type { Literal, Step } from '../search/fiber.js';
import type { Table } from '../search/table.js';
import type { Frozen } from '../store/frozen.js';

/** A literal of a partial model. The links between them have a loop where the model makes a choice. */
export class Justified {
  /** For a positive literal, its derivation. */
  steps: Step | null = null;
  /** What the derivation delayed, in order; or, for a negative literal, what blocks each of its derivations. */
  because: Justified[] = [];
  /** Set if the model was told this, and did not have to show it. */
  given = false;
  /** Set if it holds for every value of the variables that are its own, and not just for some. */
  universal = false;

  constructor(
    readonly predicate: Predicate,
    readonly negative: boolean,
    /** The terms of the model's solution, then the literal's arguments as a tuple. */
    public atom: Frozen,
  ) {}
}

/** Part of a stable model, in which some literals are true. */
export interface Model {
  /** The terms that were asked about, as far as the model restricts them. */
  readonly solution: Frozen;
  /** One for each literal that was asked about. */
  readonly roots: readonly Justified[];
  readonly assumptions: readonly Justified[];
}

/** What the search for a model needs to know. */
export interface Definitions {
  /** The table for a call: complete, or else with at least `enough` residuals. */
  table(predicate: Predicate, call: Frozen, enough?: number): Table;
  /** The truth of a ground atom that is not to be looked into. */
  given(predicate: Predicate, args: Literal['args']): boolean | undefined;
  /** Whether a choice tells one answer from another. */
  shows(choice: Justified): boolean;
  tick(steps?: number): void;
}

/** The choices: abducibles either way, and atoms that hold because of a loop through negation. */
export function choicesOf(roots: readonly Justified[]): Justified[] {
  return components(roots, ({ because }) => because).flatMap((loop) => {
    const isChoice = loop.some(({ negative }) => negative);
    return loop
      .filter(({ predicate, negative }) => predicate.open || (isChoice && !negative && !predicate.anonymous))
      .reverse();
  });
}
