/** Which arguments of a predicate are never matched with an arithmetic expression. */
import { Kind, someVariable, type Term } from '../../syntax/term.js';
import { hasExpression } from '../store/expressions.js';
import { type Goal, Op, type Predicate } from './predicate.js';
import type { Database } from './program.js';

/** Whether every clause has a plain value there, or a variable that its body first uses as a number. */
export function isNumericAt(program: Database, predicate: Predicate, position: number): boolean {
  const time = program.dialect.times.get(predicate.indicator)?.includes(position);
  if (time || predicate.native || predicate.open || predicate.name === 'call')
    return time === true || predicate.name === '$parameters';
  let known = program.modes.get(predicate);
  if (!known) program.modes.set(predicate, (known = []));
  if (known[position] !== undefined) return known[position];
  // A recursion adds no way of its own to meet an expression. What was concluded from that goes if it proves false.
  known[position] = true;
  const numeric = predicate.rules.every(({ head, body }) => {
    const arg = head[position];
    if (arg.kind !== Kind.Slot)
      return arg.kind === Kind.Number || (arg.kind === Kind.Struct && arg.ground && !hasExpression(arg));
    return head.every((other, at) => at === position || !mentions(other, arg)) && firstUse(program, body, arg);
  });
  if (!numeric && !predicate.onlyFacts) {
    for (const [other, positions] of program.modes)
      if (!other.onlyFacts) positions.forEach((value, at) => value && delete positions[at]);
  }
  return (known[position] = numeric);
}

const mentions = (term: Term, slot: Term): boolean => someVariable(term, (own) => own === slot);

function firstUse(program: Database, body: Goal | null, slot: Term): boolean {
  for (let goal = body; goal; goal = goal.next) {
    const { op, args, predicate } = goal;
    if (op === Op.Or) return goal.branches.every((branch) => firstUse(program, branch, slot));
    if (!args.some((arg) => mentions(arg, slot))) continue;
    if (op !== Op.Call && op !== Op.Not) return op === Op.Compare;
    return args.every((arg, at) => !mentions(arg, slot) || (arg === slot && isNumericAt(program, predicate, at)));
  }
  return true;
}
