/** What `<dec>` refuses. Each of these would otherwise drop a clause or a goal off the timeline without a word. */
import { probe } from '../cases/probe.js';
import { onePoint } from '../cases/values.js';
import { Bindings } from '../engine/store/bindings.js';
import { freeze, type Frozen } from '../engine/store/frozen.js';
import { literalsIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Theory } from '../load/theory.js';
import { InputError } from '../problem.js';
import { print } from '../syntax/print.js';
import { diagnose, type Origin } from '../syntax/source.js';
import { type Clause, indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import {
  conjunction,
  deref,
  flatten,
  isGround,
  isStruct,
  Kind,
  type Struct,
  struct,
  type Term,
  TRUE,
  Var,
} from '../syntax/term.js';
import { DISCRETE_TIMES, horizonOf, LATEST, plainClause, STATEMENTS } from './clauses.js';
import { AT_A_POINT, isLookup, lookupsIn } from './lookups.js';

/** The words of `<ec>` that speak of stretches of continuous time. */
const CONTINUOUS = /^(?:(?:not_)?holds(?:For|In|After)\/|not_\w+In\/|holdsAt\/3|(?:becomes|ceases)\/2)/;

const WHOLE = 'Under <dec>, time is the whole numbers from 0 to max_time/1. For continuous time, use <ec>.';

const refuse = (code: string, message: string, hint: string, at: Origin): InputError =>
  new InputError(diagnose('error', { code, message, hint, at }));

/** The last time of each program that has passed. */
const horizons = new WeakMap<Theory, number>();

/** Throws at the first slip in the program, or in a request that is made of it. */
export function requireDiscrete(knowledge: Knowledge, request: Located & { goal?: Term; body?: Term }): void {
  const { theory } = knowledge;
  if (!horizons.has(theory)) {
    const horizon = theHorizon(theory, request);
    for (const clause of theory.users) {
      for (const literal of [clause.head, ...literalsIn(clause.body)]) requireWord(theory, literal, horizon, clause);
      requireWholeTimes(knowledge, plainClause(clause));
      requireWholeLookups(knowledge, clause, clause.body);
    }
    horizons.set(theory, horizon);
  }
  for (const literal of literalsIn(request.goal ?? request.body ?? TRUE))
    requireWord(theory, literal, horizons.get(theory)!, request);
  requireWholeLookups(knowledge, request, request.goal ?? request.body ?? TRUE);
}

function theHorizon({ users }: Theory, request: Origin): number {
  const clauses = users.filter(({ head }) => head.is('max_time', 1));
  if (clauses.length === 0)
    throw refuse('time', '<dec> needs a last time, and there is no max_time/1.', 'Add a fact: max_time(10).', request);
  for (const clause of clauses) {
    if (horizonOf(clause) === undefined) {
      const message = `under <dec>, max_time/1 must be a fact with a whole number from 0 to ${LATEST}.`;
      throw refuse('time', message, 'Write, for example: max_time(10). For long or continuous time, use <ec>.', clause);
    }
    if (horizonOf(clause) !== horizonOf(clauses[0])) {
      const message = `there are two last times: ${horizonOf(clauses[0])} and ${horizonOf(clause)}.`;
      throw refuse('time', message, 'Keep one. In a #scenario, hide the other with #without max_time(_).', clause);
    }
  }
  return horizonOf(clauses[0])!;
}

function requireWord({ users }: Theory, literal: Struct, horizon: number, at: Origin): void {
  const indicator = indicatorOf(literal);
  if (CONTINUOUS.test(indicator)) {
    if (users.some(({ head }) => head.sameFunctor(literal))) return;
    const hint = 'Say it with holdsAt/2 and happens/2 at whole times, or use <ec>.';
    throw refuse('library', `<dec> does not have ${indicator}.`, hint, at);
  }
  for (const position of DISCRETE_TIMES.get(indicator) ?? []) {
    if (!isGround(literal.args[position])) continue;
    const time = wholeTime(literal.args[position], at);
    if (!AT_A_POINT.has(indicator) || (time >= 0 && time <= horizon)) continue;
    const message = `the time ${time} is outside the timeline, which runs from 0 to max_time(${horizon}).`;
    throw refuse('time', message, time < 0 ? 'Use a time from 0 on.' : 'Use an earlier time, or raise max_time/1.', at);
  }
}

function wholeTime(term: Term, at: Origin): number {
  const value = new Var();
  const time = new Bindings().compare(value, term, '=', []) ? deref(value) : term;
  if (time.kind === Kind.Number && time.floor().equals(time)) return time.toNumber();
  throw refuse('time', `the time \`${print(term, undefined, 80)}\` is not a whole number.`, WHOLE, at);
}

/** The times that a rule works out, as in `happens(ring, T + 0.5)`, or takes from a table. */
function requireWholeTimes(knowledge: Knowledge, clause: Clause): void {
  const { head, body } = clause;
  const time = head.args[1];
  if (body === TRUE || !STATEMENTS.includes(indicatorOf(head)) || time.kind !== Kind.Slot) return;
  const isLookedUp = (goal: Struct | undefined): boolean =>
    goal !== undefined && AT_A_POINT.has(indicatorOf(goal)) && goal.args[1] === time;
  if (flatten(body, ',').map(toAtom).some(isLookedUp) || literalsIn(body).some(({ name }) => name === '$abducible'))
    return;
  for (const answer of probe(knowledge, { goal: body, at: clause, shown: [time as Slot] }, LATEST) ?? []) {
    const own = answer.terms.at(-1)!;
    if (isGround(own)) wholeTime(own, clause);
    else requireApart(answer, clause);
  }
}

/** A look-up at a parameter's time finds nothing between the whole values, whichever of the two goals comes first. */
function requireWholeLookups(knowledge: Knowledge, at: Located, body: Term): void {
  if (knowledge.theory.parameters.length === 0) return;
  for (const order of [body, lookupsLast(body)])
    for (const { question } of lookupsIn(knowledge, at, order))
      for (const answer of probe(knowledge, question, LATEST) ?? []) requireApart(answer, at);
}

function lookupsLast(body: Term): Term {
  const goals = flatten(body, ',').map((goal) =>
    isStruct(goal, 'not', 1) ? struct('not', lookupsLast((goal as Struct).args[0])) : goal,
  );
  const rank = (goal: Term): number => Number(literalsIn(goal).some(isLookup));
  return conjunction(goals.toSorted((a, b) => rank(a) - rank(b)));
}

function requireApart(answer: Frozen, at: Origin): void {
  if (isGround(answer.terms.at(-1)!) || !followsParameters(answer)) return;
  const hint = 'List its values, as in #parameter start(T) :- member(T, [0, 1, 2]).';
  throw refuse('time', 'this time follows a #parameter through values that are not whole.', hint, at);
}

/** Whether the last term of an answer has one value once the parameters before it have. */
function followsParameters(answer: Frozen): boolean {
  const { bindings, terms } = answer.thaw();
  const parameters = onePoint(answer).terms.slice(0, -1);
  parameters.forEach((value, i) => isGround(value) && bindings.unify(terms[i], value));
  return isGround(freeze(bindings, terms).terms.at(-1)!);
}
