/** Reasons for the negations at the top of a proof, which would otherwise be bare steps. */
import type { Frozen } from '../engine/store/frozen.js';
import type { Failure, Proof, ProofStep } from '../results.js';
import { toAtom } from '../syntax/statement.js';
import { flatten, Kind, type Struct, struct } from '../syntax/term.js';
import { FailureFinder } from './failure.js';
import { GoalInstance } from '../cases/probe.js';
import type { Search } from '../cases/search.js';

/** `proof` is that of `solution`. */
export function explainDenials({ knowledge, question }: Search, solution: Frozen, proof: Proof): void {
  const isDiscrete = knowledge.theory.library === 'dec';
  // Under <dec>, the one step below `-holdsAt(F, T)` is `not holdsAt(F, T)`.
  const denials = flatten(question.goal, ',')
    .map((term) => (isDiscrete && toAtom(term)?.is('-holdsAt', 2) ? struct('not', (term as Struct).args[0]) : term))
    .filter((term) => term.kind === Kind.Struct && term.is('not', 1));
  const steps = proof.roots
    .map((index) => proof.steps[index])
    .map((step) => (isDiscrete && step.goal.startsWith('-holdsAt(') && proof.steps[step.children[0]]) || step)
    .filter(({ goal }) => goal.startsWith('not '));
  // A disjunction may add negations of its own, and the steps can then not be paired with the conjuncts.
  if (steps.length !== denials.length) return;
  for (const [i, step] of steps.entries()) {
    if (step.children.length > 0) continue;
    explainDenial(proof, step, GoalInstance.of(knowledge, question.at, solution, question.shown, denials[i]));
  }
}

/** Gives the step for `not G` the conjunct at which G fails, and the rules that fail for that. */
function explainDenial(proof: Proof, step: ProofStep, instance: GoalInstance): void {
  const [goal] = (instance.literal as Struct).args;
  const failure = new FailureFinder(instance.knowledge).inBody(instance.about(goal), 0);
  if (!failure) return;
  const add = (cause: Failure): number => {
    const own: ProofStep = { goal: `not ${cause.goal}`, kind: 'negation', children: [] };
    if (cause.place) own.place = cause.place;
    describe(own, cause);
    return proof.steps.push(own) - 1;
  };
  const describe = (target: ProofStep, { held, instead, causes }: Failure): void => {
    const given = held.length > 0 ? [`for example, given ${held.map((text) => `\`${text}\``).join(', ')}`] : [];
    const note = [target.note ?? [], given, instead].flat().join('; ');
    if (note) target.note = note;
    target.children = causes.map(add);
  };
  if (goal.kind === Kind.Struct && goal.is(',', 2)) step.children = [add(failure)];
  else describe(step, failure);
}
