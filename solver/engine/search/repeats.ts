/** Whether a `findall` that counts each answer once has dropped a repeat that its author may have wanted. */
import { identical, Kind, NIL, someVariable, type Term } from '../../syntax/term.js';
import { reachable } from '../program/graph.js';
import { type Goal, Op, type Predicate, Rule } from '../program/predicate.js';
import type { Distinct } from './distinct.js';
import type { Step } from './fiber.js';
import { TableAnswer, type Table } from './table.js';

/** The predicates of the list library whose results are the same however often an item of the first argument occurs. */
const SET_LIKE = new Set('sort/2 list_to_set/2 max_list/2 min_list/2'.split(' '));

export function dropsRepeat(goal: Goal, { predicate, answers }: Table, overlaps: Distinct['overlaps']): boolean {
  if (predicate.isSet) return false;
  const unchecked = (answer: TableAnswer): boolean => !answer.single;
  // Derivations share their earlier steps, so each step is looked at once.
  const seen = new Set<Step>();
  const used = reachable(answers.filter(unchecked), ({ steps }) => {
    const found: TableAnswer[] = [];
    for (let step = steps; step && !seen.has(step); step = step.previous) {
      const { goal: own, outcome } = step;
      seen.add(step);
      if (outcome instanceof TableAnswer && !own!.predicate.isSet && unchecked(outcome)) found.push(outcome);
    }
    return found;
  });
  if ([...used].some(({ steps, repeats }) => repeats?.some((other) => diverge(steps, other)))) return matters(goal);
  for (const answer of used) answer.single = true;
  return overlaps.some(([a, b]) => diverge(a.steps, b.steps)) && matters(goal);
}

function stepsOf(last: Step | null): Step[] {
  const steps: Step[] = [];
  for (let step = last; step; step = step.previous) steps.push(step);
  return steps.reverse();
}

/** Whether two derivations part by more than the way in which one word of the library holds. */
function diverge(first: Step | null, second: Step | null): boolean {
  const [a, b] = [stepsOf(first), stepsOf(second)];
  const at = a.findIndex((step, i) => step !== b[i]);
  if (at < 0 || a[at].goal !== b[at]?.goal) return true;
  const [x, y] = [a[at].outcome, b[at].outcome];
  const isSet = a[at].goal?.predicate?.isSet === true;
  if (x instanceof TableAnswer && y instanceof TableAnswer) {
    const { bindings, terms } = x.frozen.thaw();
    if (x.frozen.terms.length !== y.frozen.terms.length || !y.frozen.apply(bindings, terms)) return true;
    return !isSet && x !== y && diverge(x.steps, y.steps);
  }
  if (x instanceof Rule && y instanceof Rule) return !isSet || !x.head.every((arg, i) => identical(arg, y.head[i]));
  return x !== undefined && y !== undefined && x.constructor === y.constructor;
}

const mentions = (term: Term, slot: Term): boolean => someVariable(term, (own) => own === slot);

/** False if all that is done with the list gives the same with or without repeats. */
function matters({ collection, next }: Goal): boolean {
  const { result, escapes } = collection!;
  if (result.kind !== Kind.Slot) return !asksIfEmpty(result);
  const users = usersOf(result, next);
  return escapes || users.length === 0 || !users.every((goal) => indifferent(goal, result, new Set()));
}

const asksIfEmpty = (list: Term): boolean =>
  identical(list, NIL) ||
  (list.kind === Kind.Struct && list.is('[|]', 2) && list.args.every(({ kind }) => kind === Kind.Slot));

function usersOf(slot: Term, body: Goal | null): Goal[] {
  const goals = reachable(body ? [body] : [], ({ next, branches }) =>
    [next, ...branches].filter((goal) => goal !== null),
  );
  return [...goals].filter(({ args }) => args.some((arg) => mentions(arg, slot)));
}

function indifferent({ op, args, predicate }: Goal, list: Term, seen: Set<string>): boolean {
  if (op === Op.Unify || op === Op.Differ) return args.includes(list) && args.some(asksIfEmpty);
  if (op !== Op.Call && op !== Op.Not && op !== Op.Findall) return false;
  return args.every((arg, at) => !mentions(arg, list) || (arg === list && walks(predicate, at, seen)));
}

/** Whether the predicate only looks for an item of the list, or tests every item. */
function walks(predicate: Predicate, position: number, seen: Set<string>): boolean {
  const { indicator, rules, native } = predicate;
  if (SET_LIKE.has(indicator) && rules[0]?.site.at.source.isLibrary) return position === 0;
  if (native || rules.length === 0) return false;
  if (seen.size === seen.add(`${indicator} ${position}`).size) return true;
  return rules.every(({ head, body }) => {
    const list = head[position];
    if (!asksIfEmpty(list) && list.kind !== Kind.Slot) return false;
    const rest = list.kind === Kind.Struct ? list.args[1] : list;
    if (!rest) return true;
    const goesOn = (goal: Goal): boolean =>
      goal.op === Op.Call &&
      goal.predicate === predicate &&
      goal.args.every((arg, at) => identical(arg, at === position ? rest : head[at]));
    return (
      head.every((arg, at) => at === position || !mentions(arg, rest)) &&
      usersOf(rest, body).every((goal) => (rest === list ? indifferent(goal, rest, seen) : goesOn(goal)))
    );
  });
}
