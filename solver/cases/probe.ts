/** Small side questions, asked to explain a failure. One that takes too long is left unanswered. */
import { freeze, Frozen } from '../engine/store/frozen.js';
import { Slot } from '../linear/projection.js';
import { Problem } from '../problem.js';
import type { Located } from '../syntax/statement.js';
import { type Environment, instantiate, slots, type Term, type Var, variablesOf } from '../syntax/term.js';
import type { Knowledge } from '../load/knowledge.js';
import { merge } from './merge.js';
import { type Question, solveAll } from './search.js';
import { isExternal } from './stops.js';
import { Wording } from './wording.js';

const STEPS = 300_000;

/** The merged answers, of which there are no more than `most`. */
export function probe(knowledge: Knowledge, question: Question, most: number): Frozen[] | undefined {
  const { budget } = knowledge;
  try {
    return budget.briefly(STEPS, () =>
      merge(solveAll(knowledge, { unconstrained: true, ...question }, most), () => budget.tick()).map(
        ({ frozen }) => frozen,
      ),
    );
  } catch (error) {
    if (error instanceof Problem && !isExternal(error.diagnostic)) return undefined;
    throw error;
  }
}

/** A goal, with the values and constraints that it had when it was reached. */
export class GoalInstance {
  readonly wording: Wording;

  private constructor(
    readonly knowledge: Knowledge,
    private readonly at: Located,
    /** The parameters, then the goal. */
    readonly frozen: Frozen,
    names: readonly (string | undefined)[],
  ) {
    this.wording = new Wording(frozen).called(names);
  }

  /** `state` has the parameters, then the values of the `shown` slots. */
  static of(knowledge: Knowledge, at: Located, state: Frozen, shown: readonly Slot[], goal: Term): GoalInstance {
    const { unknowns } = knowledge.theory;
    const { bindings, terms } = state.thaw();
    const environment: Environment = [];
    shown.forEach(({ id }, i) => (environment[id] = terms[unknowns.length + i]));
    const variables: Var[] = [];
    const frozen = freeze(bindings, [...terms.slice(0, unknowns.length), instantiate(goal, environment)], variables);
    const nameOf = (variable: Var): string | undefined =>
      at.names[environment.indexOf(variable)] ?? unknowns[terms.indexOf(variable)]?.name;
    return new GoalInstance(knowledge, at, frozen, variables.map(nameOf));
  }

  get literal(): Term {
    return this.frozen.terms[this.frozen.terms.length - 1];
  }

  /** What is known about its variables. */
  get conditions(): string[] {
    return this.wording.conditions(variablesOf<Slot>([this.literal]).map(({ id }) => id));
  }

  get text(): string {
    const { conditions } = this;
    return this.wording.term(this.literal) + (conditions.length > 0 ? ` with ${conditions.join(', ')}` : '');
  }

  /** Another goal over the same slots, with what is known about them. */
  about(body: Term): { body: Term; at: Located; shown: Slot[]; given: Frozen; local: true } {
    const { terms, sorts, visible, system, unequal } = this.frozen;
    const shown = slots(visible);
    const given = new Frozen([...terms.slice(0, -1), ...shown], sorts, visible, system, unequal);
    return {
      body,
      at: { ...this.at, names: this.wording.names.map((name) => name ?? '_') },
      shown,
      given,
      local: true,
    };
  }

  /** A slot that the goal does not have. */
  spare(offset = 0): Slot {
    return Slot.at(this.frozen.sorts.length + offset);
  }

  /**
   * The values of `wanted` in the answers of another goal over the same slots. Each result
   * keeps the names that the goal has for its variables.
   */
  ask(goal: Term, wanted: readonly Term[], most: number): Wording[] | undefined {
    const { visible, terms } = this.frozen;
    const count = terms.length - 1;
    const { given } = this.about(goal);
    const shown = [...new Set([...slots(visible), ...variablesOf<Slot>(wanted)])];
    return probe(this.knowledge, { goal, at: { ...this.at, names: [] }, shown, given, local: true }, most)?.map(
      (answer) => {
        const { bindings, terms: values } = answer.thaw();
        const environment: Environment = [];
        shown.forEach(({ id }, i) => (environment[id] = values[count + i]));
        const variables: Var[] = [];
        const wording = new Wording(
          freeze(
            bindings,
            wanted.map((term) => instantiate(term, environment)),
            variables,
          ),
        );
        return wording.called(variables.map((variable) => this.wording.names[environment.indexOf(variable)]));
      },
    );
  }
}
