/** Running the recorded steps of one rule again, to see its goals with their values. */
import { type Goal, Op, Rule } from '../engine/program/predicate.js';
import type { Resolution, Step } from '../engine/search/fiber.js';
import { TableAnswer } from '../engine/search/table.js';
import type { Justified } from '../engine/stable/justification.js';
import type { Bindings } from '../engine/store/bindings.js';
import { type Environment, instantiateAll, type Term, Var } from '../syntax/term.js';

/** The steps of a derivation from `from` on, where a rule starts, with the reasons for the literals that they delayed. */
export interface Derivation {
  readonly steps: readonly Step[];
  readonly from: number;
  readonly because: readonly Justified[];
}

export interface ReplayedGoal {
  readonly goal: Goal;
  readonly outcome: Resolution | undefined;
  /** The reasons for what this goal delayed. */
  readonly because: readonly Justified[];
  /** For a last call that its caller's fiber ran itself. */
  readonly rest?: Derivation;
}

export function derivationOf(last: Step | null, because: readonly Justified[] = []): Derivation | undefined {
  const steps: Step[] = [];
  for (let step = last; step; step = step.previous) steps.push(step);
  return last ? { steps: steps.reverse(), from: 0, because } : undefined;
}

export const ruleOf = ({ steps, from }: Derivation): Rule => steps[from].outcome as Rule;

export function replay(
  derivation: Derivation,
  bindings: Bindings,
  parameters: readonly Term[],
  args: readonly Term[],
  environment: Environment,
): ReplayedGoal[] {
  const { steps, from } = derivation;
  const { head } = ruleOf(derivation);
  const attempt = (action: () => boolean): void => {
    const mark = bindings.mark();
    if (!action()) bindings.undo(mark);
  };
  attempt(() => bindings.match(head, args.slice(0, head.length), environment));
  const replayed: ReplayedGoal[] = [];
  for (let at = from + 1, used = 0; at < steps.length; at++) {
    const { outcome, delayed } = steps[at];
    const goal = steps[at].goal!;
    attempt(() => repeat(goal, outcome, bindings, parameters, environment));
    if (outcome instanceof Rule && outcome.body) {
      replayed.push({ goal, outcome, because: [], rest: { steps, from: at, because: derivation.because.slice(used) } });
      break;
    }
    replayed.push({ goal, outcome, because: derivation.because.slice(used, (used += delayed)) });
  }
  return replayed;
}

/** A negation or a `findall` is not run again: the later steps have the values that it gave. */
function repeat(
  goal: Goal,
  outcome: Resolution | undefined,
  bindings: Bindings,
  parameters: readonly Term[],
  environment: Environment,
): boolean {
  if (goal.op === Op.Compare) return bindings.compare(goal.args[0], goal.args[1], goal.relation, environment);
  const args = instantiateAll(goal.args, environment);
  if (goal.op === Op.Unify) return bindings.unify(args[0], args[1]);
  if (goal.op === Op.Differ) return bindings.differ([args[0]], [args[1]]);
  if (goal.op !== Op.Call) return true;
  if (goal.predicate.name === '$parameters') return args.every((arg, i) => bindings.unify(arg, parameters[i]));
  if (outcome instanceof Rule) return bindings.match(outcome.head, args, []);
  if (!(outcome instanceof TableAnswer)) return outcome?.replay(bindings, args, parameters) ?? true;
  const { call, frozen } = outcome;
  const values: Environment = [];
  const { parametric, timed } = goal.predicate;
  const end = call.terms.length - Number(timed);
  return (
    bindings.match(call.terms, args.slice(0, call.terms.length), values) &&
    (!parametric ||
      end - parameters.length < args.length ||
      bindings.match(call.terms.slice(end - parameters.length), parameters, values)) &&
    frozen.apply(
      bindings,
      frozen.terms.map((_, id) => values[id] ?? new Var()),
    )
  );
}
