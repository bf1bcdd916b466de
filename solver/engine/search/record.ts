/** A fiber's solution, as an answer of its table. */
import { deref, Kind, Sort, Struct, type Term } from '../../syntax/term.js';
import { Rule } from '../program/predicate.js';
import { nonlinear } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { Fault } from '../store/fault.js';
import { freeze, type Frozen } from '../store/frozen.js';
import { itemsOf } from '../store/link.js';
import { raiseHint } from './budget.js';
import type { Fiber, Step } from './fiber.js';
import { describeCall, type Scheduler } from './scheduler.js';
import type { Residual, Table } from './table.js';

/** Says whether the answer is new. The table is complete afterwards if no other answer could add to it. */
export function record(scheduler: Scheduler, fiber: Fiber, table: Table): boolean {
  const { variables, delays, steps } = fiber;
  const frozen = freeze(fiber, variables);
  if (frozen.visible === 0 && frozen.waiting.length > 0) throw nonlinear(frozen.waiting[0]);
  scheduler.charge(frozen);
  const delayed = delays === null ? undefined : residualOf(fiber);
  const unfolds = delayed !== undefined && (table.context !== null || table.isBag);
  const fresh = !table.complete && table.add(unfolds ? delayed.key : frozen, computedMask(variables), !delayed, steps);
  if (fresh && unfolds) table.answers.at(-1)!.unfolded = delayed.residual.literals;
  if (fresh) fiber.scope.tables.countAnswer(table.predicate);
  const limit = scheduler.budget.limits.table;
  if (Math.max(table.answers.length, table.residue?.length ?? 0) > limit) throw tooManyAnswers(table, limit);
  if (table.isBag) return fresh;
  if (delayed) table.addResidual(delayed.key, delayed.residual);
  else if (table.isWholly(frozen)) table.finish();
  if (delayed && variables.length === 0) fiber.dropRedundantChoices();
  return fresh;
}

/** Adds the rules that the steps use. */
export function noteRules(steps: Step | null, applied: Set<Rule>): void {
  for (let step = steps; step; step = step.previous) {
    if (step.outcome instanceof Rule) applied.add(step.outcome);
    if (step.goal?.predicate?.forwardsTo) applied.add(step.goal.predicate.rules[0]);
  }
}

/** The fiber's solution with what it has delayed, and a key that tells it from others. */
function residualOf(fiber: Fiber): { key: Frozen; residual: Residual } {
  const delays = itemsOf(fiber.delays);
  const frozen = freeze(fiber, [...fiber.variables, ...delays.map(({ args }) => tuple(args))]);
  const signs = delays.map(({ predicate, negative }) => `${negative}${predicate.name}`);
  const literals = delays.map(({ predicate, negative }) => ({ predicate, negative }));
  return { key: frozen.marked(new Struct(signs.join())), residual: { frozen, literals, steps: fiber.steps } };
}

/** Which of the first variables have a number that arithmetic gave them. */
function computedMask(variables: readonly Term[]): number {
  let mask = 0;
  for (let i = 0; i < variables.length && i < 30; i++) {
    if (deref(variables[i]).kind !== Kind.Number) continue;
    for (let term = variables[i]; term.kind === Kind.Var; term = term.value!)
      if (term.sort === Sort.Number) mask |= 1 << i;
  }
  return mask;
}

function tooManyAnswers(table: Table, limit: number): Fault {
  return new Fault({
    code: 'table',
    message: `${describeCall(table)} passed the limit of ${limit} answers to one call.`,
    hint: `It may have endlessly many: give it a bound. ${raiseHint('table', limit)}`,
  });
}
