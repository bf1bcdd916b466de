/** Running one goal of a body. */
import { deref, instantiate, instantiateAll, isGround, Kind, resolve, type Term, type Var } from '../../syntax/term.js';
import { type Goal, Op, type Predicate, Redirect, type Rule } from '../program/predicate.js';
import { Store } from '../store/bindings.js';
import { ExpressionUse } from '../store/expressions.js';
import { freeze, type Frozen, FrozenMap } from '../store/frozen.js';
import { anticipate } from './anticipate.js';
import { type TableChoice, Way } from './choice.js';
import { tableInContext } from './context.js';
import { type Fiber, Step } from './fiber.js';
import type { Machine } from './machine.js';
import type { Scheduler } from './scheduler.js';
import { covers, type Table } from './table.js';

/** What running a goal needs of the machine. */
type Context = Pick<Machine, 'program' | 'scheduler'>;

/** After this many last calls of a predicate to itself, the rest share one fiber. */
const CHAIN = 8;
const DEEP = 64;

/** Says whether the fiber can go straight on. If not, it has failed or has a new choice to start on. */
export function runGoal(context: Context, fiber: Fiber, goal: Goal): boolean {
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
      fiber.tryBranches(goal);
      return false;
    case Op.Call:
      return call(context, fiber, goal, goal.predicate, instantiateAll(args, environment));
    default: {
      if (!anticipate(context.program, fiber, goal, args)) return false;
      const { readings } = fiber;
      fiber.readings = ExpressionUse.None;
      const terms = instantiateAll(args, environment);
      const holds = goal.op === Op.Not ? plainTruth(context.scheduler, fiber, goal.predicate, terms) : undefined;
      fiber.readings |=
        readings |
        (holds === false && fiber.readings & ExpressionUse.Refused ? ExpressionUse.Denied : ExpressionUse.None);
      if (holds === undefined) return open(context.scheduler, fiber, Way.Await, goal, goal.predicate, terms);
      return !holds && fiber.succeed(goal, undefined, delays);
    }
  }
}

/** Whether a ground goal holds, if facts or a look-up settle that with no table. */
function plainTruth(
  { budget }: Scheduler,
  fiber: Fiber,
  predicate: Predicate,
  args: readonly Term[],
): boolean | undefined {
  const { native } = predicate;
  if ((native ? !predicate.timed || predicate.parametric : !predicate.onlyFacts) || !args.every(isGround))
    return undefined;
  if (!native) {
    const fact = predicate.candidates(args).find(({ head }) => fiber.match(head, args, []));
    if (fact) budget.applied?.add(fact);
    return fact !== undefined;
  }
  const mark = fiber.mark();
  const { done, value } = native(fiber, args).next();
  const restricts = fiber.store !== mark.store || fiber.trail.length > mark.size;
  fiber.undo(mark);
  return done ? false : value instanceof Redirect || restricts ? undefined : true;
}

export function call(
  { program, scheduler }: Context,
  fiber: Fiber,
  goal: Goal,
  predicate: Predicate,
  args: readonly Term[],
): boolean {
  const { delays } = fiber;
  if (predicate.timed && !anticipate(program, fiber, goal, args)) return false;
  const isBag = fiber.table !== null && fiber.table.isBag;
  if (isBag && predicate.isSet) {
    open(scheduler, fiber, Way.Await, goal, predicate, args);
  } else if (predicate.native) {
    if (predicate.impure && fiber.table) fiber.table.pure = false;
    fiber.tryCases(Way.Cases, goal, predicate.native(fiber, args));
  } else if (predicate.open) {
    fiber.delay(predicate, args, false);
    return fiber.succeed(goal, undefined, delays);
  } else if (predicate.onlyFacts) {
    const rules = predicate.candidates(args);
    if (rules.length === 1)
      return fiber.match(rules[0].head, args, new Array(rules[0].size)) && fiber.succeed(goal, rules[0], delays);
    if (rules.length > 1) fiber.tryRules(goal, args, rules);
  } else if (!inline(scheduler, fiber, goal, predicate, args)) {
    const tabled = predicate === goal.predicate ? tabledFor(predicate) : predicate;
    open(scheduler, fiber, isBag ? Way.Await : Way.Answers, goal, tabled, args);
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
  way: TableChoice['way'],
  goal: Goal,
  predicate: Predicate,
  args: readonly Term[],
): false {
  const full = fiber.fullArguments(predicate, args);
  const variables: Var[] = [];
  const key = freeze(fiber, full, variables, true);
  scheduler.charge(key);
  const recursive = way === Way.Answers && predicate === fiber.table?.predicate;
  const own = recursive ? (entailing(scheduler, key) ?? tableInContext(scheduler, fiber, key)) : undefined;
  if (own === null) return false;
  const counts = goal.op === Op.Findall ? goal.collection!.countsDerivations : goal.op === Op.Call && way === Way.Await;
  const table =
    own ??
    (counts && !predicate.isSet
      ? scheduler.findBag(fiber.scope, predicate, key)
      : scheduler.find(fiber.scope, predicate, key, goal.op !== Op.Findall));
  fiber.tryTable(
    way,
    goal,
    full,
    table,
    variables.length === key.visible ? variables : variables.slice(0, key.visible),
  );
  if (goal.op === Op.Findall && fiber.table) fiber.table.pure = false;
  if (goal.next === null && predicate === fiber.table?.predicate) table.chain = fiber.table.chain + 1;
  return false;
}

/** Deep in a recursion that only tightens its constraints, the caller's own table has all the answers of the call. */
function entailing({ top: { fiber, depth } }: Scheduler, key: Frozen): Table | undefined {
  const { table } = fiber;
  const { call, predicate, context } = table!;
  const fits = depth >= DEEP && key.constrained && !predicate.impure && !predicate.timed && context === null;
  return fits && covers(call, key) && key.unequal.length === 0 ? table! : undefined;
}

/**
 * In a long chain of last calls, as in `member/2`, each table would copy all the answers of the next. One fiber can
 * run the chain instead, and skip the calls that it has already made. A bag must count those again, so it opens them.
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
  if (!inlined.add(state, true)) return !table.isBag;
  fiber.tryRules(goal, args.map(resolve), predicate.candidates(args));
  return true;
}

/** The predicate whose tables answer a call. */
export function tabledFor(predicate: Predicate): Predicate {
  const target = predicate.forwardsTo;
  return target && !target.onlyFacts && !target.native && !target.forwardsTo ? target : predicate;
}
