/** What the search of the narratives is asked, and how it has a narrative run in the ordinary way. */
import type { Budget } from '../engine/search/budget.js';
import type { Frozen } from '../engine/store/frozen.js';
import type { Description } from '../events/description.js';
import type { DeadEnd } from '../events/diagnoses.js';
import type { Given, World } from '../events/world.js';
import type { Slot } from '../linear/projection.js';
import type { Stop } from '../problem.js';
import type { Diagnostic, InputEvent } from '../results.js';
import { print } from '../syntax/print.js';
import type { Located } from '../syntax/statement.js';
import type { Term } from '../syntax/term.js';
import type { Path } from './paths.js';

export interface WitnessNarrative<Found> {
  /** The parameters, then the shown variables. The inputs give one point of it. */
  readonly answer: Frozen;
  readonly inputs: readonly Given[];
  /** The solution of the goal in that narrative. */
  readonly found: Found;
}

export interface SearchProblem<Found> {
  readonly description: Description;
  readonly budget: Budget;
  readonly worlds: readonly World[];
  readonly goal: Term;
  readonly shown: readonly Slot[];
  readonly at: Located;
  /** What is already known about the parameters and the first of the shown slots. */
  readonly given?: Frozen;
  readonly constrained: boolean;
  readonly bounds: { readonly inputs?: number; readonly simultaneous?: number };
  /** False to search with every state whole and apart, as a test of what is otherwise left out. */
  readonly prunes: boolean;
  /** The witness, if the world's inputs are allowed and the goal holds. A `hasty` run gives up sooner. */
  run(world: World, hasty?: boolean): WitnessNarrative<Found> | undefined;
  /** The parts of a path in which the goal holds. With `isWhole`, there are no others. */
  runAll(path: Path): { parts: Path[]; isWhole: boolean };
  /** The dead end that the narrative has within some instants, if it has one. */
  deadEndIn(world: World, instants: number, expected?: DeadEnd): Stop | undefined;
  /** Gathers the warnings of a narrative. */
  review(world: World): void;
  openParameter(): Stop;
  undecided(): Stop;
}

export const inputsOf = (inputs: readonly Given[]): InputEvent[] =>
  inputs.map(({ fact, time }) => ({ event: print(fact.args[0]), time: time.constant.toString() }));

/** A message about one narrative, with the facts that give it. */
export function inNarrative(diagnostic: Diagnostic, inputs: readonly Given[]): Diagnostic {
  const facts = inputsOf(inputs).map(({ event, time }) => `happens(${event}, ${time}).`);
  const where = facts.length > 0 ? `That is in the narrative: ${facts.join(' ')}` : 'That is with no input.';
  return { ...diagnostic, message: `${diagnostic.message} ${where}` };
}
