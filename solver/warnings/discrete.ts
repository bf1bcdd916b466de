/** What the axioms of `<dec>` allow, and take in a way that makes a check pass for nothing. */
import { RELATIONS } from '../engine/program/compile.js';
import { Bindings } from '../engine/store/bindings.js';
import { Fault } from '../engine/store/fault.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { COMPARISONS } from '../syntax/operators.js';
import { indicatorOf, toAtom } from '../syntax/statement.js';
import { flatten, instantiateAll, Kind, type Struct, struct, type Term, TRUE } from '../syntax/term.js';
import { horizonOf } from './calculus.js';
import { quote, type Slip } from './slip.js';
import type { Survey } from './survey.js';
import { ANY, mayMatch } from './terms.js';
import { isEffect, type Usage, type Use } from './usage.js';
import { isDiscrete } from './words.js';

const AT_A_POINT = /^(?:-|not_)?(?:holdsAt|happens|releasedAt)\/2$/;
const EVERYTHING: Use[] = [
  { role: 'event', term: ANY },
  { role: 'fluent', term: ANY },
];

export function slipsInDiscrete(survey: Survey, usage: Usage): Slip[] {
  return isDiscrete(survey.flow.words) ? [...unreleased(survey, usage), ...offTimeline(survey, usage)] : [];
}

/** A state constraint on a fluent that nothing can change does not derive it. It forbids its own body. */
function unreleased({ rules, theory }: Survey, { written: clause, reads }: Usage): Slip[] {
  const [fluent, time] = clause.head?.is('holdsAt', 2) ? clause.head.args : [];
  if (fluent?.kind !== Kind.Struct || time.kind !== Kind.Slot) return [];
  const changes = (term: Term): boolean =>
    rules.some(({ written: { head } }) => isEffect(head) && mayMatch(head!.args[1], term));
  const isTimed = ({ role, term }: Use): boolean => role === 'event' || (role === 'fluent' && changes(term));
  if (changes(fluent) || !reads.some(isTimed)) return [];
  const isGiven = ({ name, args }: Struct, body: Term): boolean =>
    (/^(?:releasedAt|initially[PR])$/.test(name) || (name === 'holdsAt' && body === TRUE)) &&
    args.length > 0 &&
    mayMatch(args[0], fluent);
  if (theory.written.some(({ head, body }) => isGiven(head, body))) return [];
  const message = `${quote(fluent, clause)} is never released and no event changes it, so this rule cannot make it start to hold: it rules out the narratives in which it should.`;
  const hint = `To derive it, add releasedAt(${quote(fluent, clause).slice(1, -1)}, 0). To forbid the condition, write a global constraint.`;
  return [{ code: 'unreleased', message, hint, clause, term: fluent, affects: EVERYTHING, late: true }];
}

/** A conjunction whose own comparisons keep one of its look-ups off the timeline. */
function offTimeline(survey: Survey, { written: clause }: Usage): Slip[] {
  const horizon = horizonOf(survey);
  const slipsIn = (body: Term, outer: readonly Struct[]): Slip[] => {
    const own = flatten(body, ',').flatMap((goal) => toAtom(goal) ?? []);
    const goals = [...outer, ...own];
    const term = own.findLast(isLookup);
    if (term && horizon && isSatisfiable(goals) && !isSatisfiable([...goals, ...bounds(goals, horizon)])) {
      const message = `this can only be at a time outside the timeline, which runs from 0 to max_time(${horizon}).`;
      return [{ code: 'horizon', message, hint: 'Raise max_time/1 to cover it.', clause, term, late: true }];
    }
    return own
      .filter((goal) => goal.is('not', 1) || goal.is('\\+', 1) || goal.is(';', 2))
      .flatMap(({ args }) => args.flatMap((arg) => slipsIn(arg, goals)));
  };
  return slipsIn(clause.body, []);
}

const isLookup = (goal: Struct): boolean => AT_A_POINT.test(indicatorOf(goal));

const bounds = (goals: readonly Struct[], horizon: Rational): Struct[] =>
  goals.filter(isLookup).flatMap(({ args: [, time] }) => [struct('#=<', ZERO, time), struct('#=<', time, horizon)]);

/** Whether the comparisons among the goals can hold together. */
function isSatisfiable(goals: readonly Struct[]): boolean {
  const [bindings, environment] = [new Bindings(), [] as Term[]];
  try {
    return goals.every(({ name, args }) => {
      const [relation, swap] = (args.length === 2 && RELATIONS[COMPARISONS.get(name) ?? '']) || [];
      const [left, right] = instantiateAll(swap ? args.toReversed() : args, environment);
      return !relation || bindings.compare(left, right, relation);
    });
  } catch (error) {
    // Arithmetic that cannot be done stops the search with a message of its own.
    if (error instanceof Fault) return true;
    throw error;
  }
}
