/** Random narratives in turn with the explorer, ever more rarely. */
import { isExternal } from '../engine/search/budget.js';
import type { State } from '../events/state.js';
import { type Given, World } from '../events/world.js';
import { ONE, type Rational } from '../linear/rational.js';
import { Stop } from '../problem.js';
import { Kind, type Term } from '../syntax/term.js';
import { planOf } from './planner.js';
import type { SearchProblem, WitnessNarrative } from './problem.js';
import { RandomNarratives, shrunk } from './random.js';

/** How many times the explorer's work they get at first, and after how many runs that is halved. */
const SHARE = 4;
const HALF_LIFE = 50;
const HALF_LIFE_WITH_WITNESS = 3;
const GOALS_IN_RUN = 50;
const MAX_CLAUSES = 200;

/** The positive numbers in the program and the goal. */
export function numbersIn({ goal, description }: SearchProblem<unknown>): Rational[] {
  const found = new Map<string, Rational>([['1', ONE]]);
  const add = (term: Term): void => {
    if (term.kind === Kind.Struct) term.args.forEach(add);
    else if (term.kind === Kind.Number && term.sign > 0) found.set(term.toString(), term);
  };
  add(goal);
  for (const { clauses, name } of description.program.predicates.values()) {
    const isNumbered = name === '$trigger' || name === '$input';
    for (const { head, body, source } of clauses.slice(0, MAX_CLAUSES))
      if (!source.isLibrary) [...head.args.slice(0, isNumbered ? 2 : undefined), body].forEach(add);
  }
  return [...found.values()];
}

export class Sampler<Found> {
  private readonly random: RandomNarratives;
  private runs = 0;
  private goals = 0;

  constructor(
    private readonly problem: SearchProblem<Found>,
    private readonly root: State,
  ) {
    const { description, given, bounds } = problem;
    this.random = new RandomNarratives({ plan: planOf(description, problem), given, bounds }, root, numbersIn(problem));
  }

  /** Tries a narrative if it is its turn, after `spent` goals in all. Gives the shorter of that and `best`. */
  improve(best: WitnessNarrative<Found> | undefined, spent: number): WitnessNarrative<Found> | undefined {
    const { budget } = this.problem;
    const age = this.runs / (best ? HALF_LIFE_WITH_WITNESS : HALF_LIFE);
    if (this.goals * (1 + age * age) > SHARE * (spent - this.goals)) return best;
    const before = budget.goals;
    try {
      const inputs = this.random.next();
      const short = inputs && this.run(inputs) && shrunk(inputs, (other) => !!this.run(other));
      return short && short.length < (best?.inputs.length ?? Infinity) ? this.run(short) : best;
    } catch (error) {
      if (!(error instanceof Stop) || isExternal(error.diagnostic)) throw error;
      return best;
    } finally {
      this.runs++;
      this.goals += budget.goals - before + GOALS_IN_RUN;
    }
  }

  private run(inputs: readonly Given[]): WitnessNarrative<Found> | undefined {
    const { machine, region, assumed } = this.root.world;
    return this.problem.run(new World(machine, region, assumed, undefined, undefined, inputs), true);
  }
}
