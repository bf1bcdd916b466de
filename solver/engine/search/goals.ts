/** Running one goal of a body. */
import {
  deref,
  instantiate,
  instantiateAll,
  isGround,
  Kind,
  resolve,
  Sort,
  type Term,
  type Var,
} from '../../syntax/term.js';
import { type Goal, Op, type Predicate, Redirect, type Rule } from '../program/predicate.js';
import { Store } from '../store/bindings.js';
import { freeze, type Frozen, FrozenMap } from '../store/frozen.js';
import { tableInContext } from './context.js';
import { type Fiber, Step, Way } from './fiber.js';
import type { Scheduler } from './scheduler.js';
import { covers, type Table } from './table.js';

/** After this many last calls of a predicate to itself, the rest share one fiber. */
const CHAIN = 8;
const DEEP = 64;

/** Says whether the fiber can go straight on. If not, it has failed or has a new choice to start on. */
export function runGoal(scheduler: Scheduler, fiber: Fiber, goal: Goal): boolean {
  const { environment, delays } = fiber;
  const { args } = goal;
  switch (goal.op) {
    case Op.Compare:
      return (
        fiber.compare(args[0], args[1], goal.relation, environment, goal) && fiber.succeed(goal, undefined, delays)
      );
    case Op.Unify:
    case Op.Differ: {
      const left = instantiate(args[0], environment);
      const right = instantiate(args[1], environment);
      const holds = goal.op === Op.Unify ? fiber.unify(left, right) : fiber.differ([left], [right]);
      return holds && fiber.succeed(goal, undefined, delays);
    }
    case Op.Or:
      fiber.choose(Way.Branches, goal);
      return false;
    case Op.Call:
      return call(scheduler, fiber, goal, goal.predicate, instantiateAll(args, environment));
    default: {
      if (!anticipate(fiber, goal, args)) return false;
      const terms = instantiateAll(args, environment);
      const holds = goal.op === Op.Not ? plainTruth(fiber, goal.predicate, terms) : undefined;
      if (holds === undefined) return open(scheduler, fiber, Way.Await, goal, goal.predicate, terms);
      return !holds && fiber.succeed(goal, undefined, delays);
    }
  }
}

/** Whether a ground goal holds, if facts or a look-up settle that with no table. */
function plainTruth(fiber: Fiber, predicate: Predicate, args: readonly Term[]): boolean | undefined {
  const { native } = predicate;
  if ((native ? !predicate.timed || predicate.parametric : !predicate.onlyFacts) || !args.every(isGround))
    return undefined;
  if (!native) return predicate.candidates(args).some(({ head }) => fiber.match(head, args, []));
  const mark = fiber.mark();
  const { done, value } = native(fiber, args).next();
  const restricts = fiber.store !== mark.store || fiber.trail.length > mark.size;
  fiber.undo(mark);
  return done ? false : value instanceof Redirect || restricts ? undefined : true;
}

export function call(
  scheduler: Scheduler,
  fiber: Fiber,
  goal: Goal,
  predicate: Predicate,
  args: readonly Term[],
): boolean {
  const { delays } = fiber;
  if (predicate.timed && !anticipate(fiber, goal, args)) return false;
  if (predicate.native) {
    if (predicate.impure && fiber.table) fiber.table.pure = false;
    fiber.choose(Way.Cases, goal).cases = predicate.native(fiber, args);
  } else if (predicate.open) {
    fiber.delay(predicate, args, false);
    return fiber.succeed(goal, undefined, delays);
  } else if (predicate.onlyFacts) {
    const rules = predicate.candidates(args);
    if (rules.length === 1)
      return fiber.match(rules[0].head, args, new Array(rules[0].size)) && fiber.succeed(goal, rules[0], delays);
    if (rules.length > 1) fiber.choose(Way.Rules, goal, args).rules = rules;
  } else if (!inline(scheduler, fiber, goal, predicate, args)) {
    open(scheduler, fiber, Way.Answers, goal, predicate === goal.predicate ? tabledFor(predicate) : predicate, args);
  }
  return false;
}

/** Starts on the body of a rule whose head has matched. */
export function enter(fiber: Fiber, goal: Goal | null, rule: Rule, environment: Term[]): void {
  fiber.steps = new Step(goal, rule, 0, fiber.steps);
  fiber.goal = rule.body ?? goal?.next ?? null;
  if (rule.body) fiber.environment = environment;
}

function open(
  scheduler: Scheduler,
  fiber: Fiber,
  way: Way,
  goal: Goal,
  predicate: Predicate,
  args: readonly Term[],
): false {
  const full = fiber.fullArguments(predicate, args);
  const variables: Var[] = [];
  const key = freeze(fiber, full, variables, true);
  scheduler.charge(key);
  const recursive = way === Way.Answers && predicate === fiber.table?.predicate;
  const own = recursive ? (entailing(fiber, key) ?? tableInContext(scheduler, fiber, key)) : undefined;
  if (own === null) return false;
  const choice = fiber.choose(way, goal, full);
  choice.table = own ?? scheduler.find(fiber.scope, predicate, key, goal.op !== Op.Findall);
  if (goal.op === Op.Findall && fiber.table) fiber.table.pure = false;
  choice.variables = variables.length === key.visible ? variables : variables.slice(0, key.visible);
  if (goal.next === null && predicate === fiber.table?.predicate) choice.table.chain = fiber.table.chain + 1;
  return false;
}

/** Deep in a recursion that only tightens its constraints, the caller's own table has all the answers of the call. */
function entailing({ table, depth }: Fiber, key: Frozen): Table | undefined {
  const { call, predicate, context } = table!;
  const fits = depth >= DEEP && key.constrained && !predicate.impure && !predicate.timed && context === null;
  return fits && covers(call, key) && key.unequal.length === 0 ? table! : undefined;
}

/**
 * In a long chain of last calls, as in `member/2`, each table would copy all the answers of the next. One fiber can
 * run the chain instead, and skip the calls that it has already made.
 */
function inline(scheduler: Scheduler, fiber: Fiber, goal: Goal, predicate: Predicate, args: readonly Term[]): boolean {
  const { table, variables, store } = fiber;
  if (!table || table.chain < CHAIN || predicate !== table.predicate || goal.next !== null || fiber.delays !== null)
    return false;
  const plain =
    store === Store.EMPTY || (store.system.isEmpty && !store.unequal && !store.waiting && !store.notNumbers);
  const simple = (term: Term): boolean => deref(term).kind === Kind.Var || isGround(deref(term));
  if (!plain || variables.length === 0 || !variables.every(simple)) return false;
  const inlined = (fiber.inlined ??= new FrozenMap());
  if (inlined.size > scheduler.budget.limits.depth) throw scheduler.tooDeep({ predicate, call: freeze(fiber, args) });
  const state = freeze(fiber, [...args, ...variables]);
  scheduler.charge(state);
  if (inlined.add(state, true)) {
    fiber.choose(Way.Rules, goal, args.map(resolve)).rules = predicate.candidates(args);
  }
  return true;
}

/**
 * Before a look-up in the timeline at an unknown time, posts the comparisons and settings that follow it in the body.
 * They must hold anyway, and now they say how much of the timeline is wanted.
 */
function anticipate(fiber: Fiber, goal: Goal, args: readonly Term[]): boolean {
  const { environment } = fiber;
  if (!goal.predicate.timed || goal.predicate.impure || goal.op === Op.Findall) return true;
  let unknown = false;
  for (let i = 0; i < args.length && !unknown; i++) {
    const term = deref(args[i].kind === Kind.Slot ? instantiate(args[i], environment) : args[i]);
    unknown = term.kind === Kind.Var && term.sort !== Sort.NotNumber && term !== deref(fiber.clock);
  }
  if (!unknown) return true;
  for (let next = goal.next; next !== null && next.op !== Op.Findall && next.op !== Op.Or; next = next.next) {
    if (next.op === Op.Compare) {
      if (
        isLinear(next.args[0]) &&
        isLinear(next.args[1]) &&
        !fiber.compare(next.args[0], next.args[1], next.relation, environment, next)
      )
        return false;
    } else if (next.op === Op.Call || next.op === Op.Not) {
      const { rules, onlyFacts, impure, native } = next.predicate;
      if (impure) break;
      const setting = next.op === Op.Call && onlyFacts && !native && rules.length === 1;
      if (setting && !fiber.match(rules[0].head, instantiateAll(next.args, environment), [])) return false;
    }
  }
  return true;
}

/** Whether the pattern is a sum that nothing in it can make divide by zero. */
function isLinear(term: Term): boolean {
  if (term.kind !== Kind.Struct) return true;
  const divides = term.is('/', 2) && term.args[1].kind === Kind.Number && term.args[1].sign !== 0;
  return (divides || '+-*'.includes(term.name)) && term.args.every(isLinear);
}

/** The predicate whose tables answer a call. */
export function tabledFor(predicate: Predicate): Predicate {
  const target = predicate.forwardsTo;
  return target && !target.onlyFacts && !target.native && !target.forwardsTo ? target : predicate;
}
