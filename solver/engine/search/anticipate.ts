/**
 * Before a look-up in the timeline at an unknown time, the comparisons and settings that follow it in the body are
 * posted. They must hold anyway, and now they say how much of the timeline is wanted.
 */
import {
  deref,
  type Environment,
  instantiate,
  instantiateAll,
  Kind,
  someVariable,
  Sort,
  type Term,
  variablesOf,
} from '../../syntax/term.js';
import { isNumericAt } from '../program/modes.js';
import { type Goal, Op } from '../program/predicate.js';
import type { Database } from '../program/program.js';
import type { Fiber } from './fiber.js';

/** False if what follows the goal cannot hold. */
export function anticipate(program: Database, fiber: Fiber, goal: Goal, args: readonly Term[]): boolean {
  const { environment } = fiber;
  if (!goal.predicate.timed) return true;
  // Posting them would change the list. A findall that cannot be of use may still meet itself, and so must not run.
  if (goal.op === Op.Findall) return laterComparisonsMayHold(fiber);
  if (goal.predicate.impure) return true;
  let unknown = false;
  for (let i = 0; i < args.length && !unknown; i++) {
    const term = deref(args[i].kind === Kind.Slot ? instantiate(args[i], environment) : args[i]);
    unknown = term.kind === Kind.Var && term.sort !== Sort.NotNumber && term !== deref(fiber.clock);
  }
  if (!unknown) return true;
  const exposure = program.hasExpressions ? new Exposure(program, goal, environment) : undefined;
  for (let next = goal.next; next !== null && next.op !== Op.Findall && next.op !== Op.Or; next = next.next) {
    if (next.op === Op.Compare) {
      const [left, right] = next.args;
      if (!isLinear(left) || !isLinear(right) || exposure?.touches(next)) continue;
      if (!fiber.compare(left, right, next.relation, environment, next)) return false;
      continue;
    }
    if (next.op === Op.Call || next.op === Op.Not) {
      const { rules, onlyFacts, impure, native } = next.predicate;
      if (impure) break;
      const setting = next.op === Op.Call && onlyFacts && !native && rules.length === 1 && !exposure?.binds(next);
      if (setting && !fiber.match(rules[0].head, instantiateAll(next.args, environment), [])) return false;
    }
    exposure?.add(next);
  }
  return true;
}

/** False if the comparisons that follow the fiber's goal in its body contradict what is known. It posts none of them. */
export function laterComparisonsMayHold(fiber: Fiber): boolean {
  const environment = fiber.environment.slice();
  const { readings } = fiber;
  const mark = fiber.mark();
  let holds = true;
  for (let next = fiber.goal?.next; holds && next && next.op !== Op.Or; next = next.next) {
    if (next.op === Op.Compare && next.args.every(isLinear))
      holds = fiber.compare(next.args[0], next.args[1], next.relation, environment, next);
  }
  fiber.undo(mark);
  fiber.readings = readings;
  return holds;
}

/** Whether the pattern is a sum that nothing in it can make divide by zero. */
function isLinear(term: Term): boolean {
  if (term.kind !== Kind.Struct) return true;
  const divides = term.is('/', 2) && term.args[1].kind === Kind.Number && term.args[1].sign !== 0;
  return (divides || '+-*'.includes(term.name)) && term.args.every(isLinear);
}

/**
 * The variables that the goals passed over may match with an expression. They must be left alone, since a number does
 * not match one, and a numeric variable takes its value in place of the term.
 */
class Exposure {
  private readonly exposed = new Set<Term>();
  /** The variables that the look-up itself makes numbers. */
  private readonly numeric = new Set<Term>();

  constructor(
    private readonly program: Database,
    goal: Goal,
    private readonly environment: Environment,
  ) {
    this.add(goal);
    for (const variable of this.variablesOf(goal)) if (!this.exposed.has(variable)) this.numeric.add(variable);
  }

  add({ op, predicate, args }: Goal): void {
    const calls = op === Op.Call || op === Op.Not;
    const open = args.filter((_, at) => !calls || !isNumericAt(this.program, predicate, at));
    for (const variable of variablesOf(instantiateAll(open, this.environment)))
      if (!this.numeric.has(variable)) this.exposed.add(variable);
  }

  touches({ args }: Goal): boolean {
    return instantiateAll(args, this.environment).some((arg) => someVariable(arg, (own) => this.exposed.has(own)));
  }

  /** Whether a fact for the goal might give a value to a variable that the look-up should see first. */
  binds(goal: Goal): boolean {
    const plain = goal.args.every((_, at) => isNumericAt(this.program, goal.predicate, at));
    return this.touches(goal) || (!plain && this.variablesOf(goal).some((variable) => this.numeric.has(variable)));
  }

  private variablesOf({ args }: Goal): Term[] {
    return variablesOf(instantiateAll(args, this.environment));
  }
}
