/** The doubts that take a search of their own, and so are only looked for once a claim has passed. */
import { pastTheEnd } from '../discrete/lookups.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import { propertyOf, reachOf } from '../sentences/claims.js';
import { not } from '../sentences/goals.js';
import { doubtsOnRules } from '../sentences/values.js';
import type { Claim, Verdict } from './check.js';
import { doubtsOnInstances } from './instances.js';
import type { GoalRequest } from './query.js';

export function scrutinised<Decision extends Verdict & { diagnostics: Diagnostic[] }>(
  knowledge: Knowledge,
  at: GoalRequest,
  claim: Claim,
  decision: Decision,
): Decision {
  if (decision.status !== 'yes' || claim === 'finding') return decision;
  const { theory } = knowledge;
  const has = (code: string): boolean => decision.doubts.some((doubt) => doubt.code === code);
  const property = propertyOf(at, theory);
  const goal = property ? { ...at, goal: not(property.violation), names: property.goals.names } : at;
  const found = [
    ...(theory.library === 'ec' ? doubtsOnRules(knowledge, property ? reachOf(property, at) : at) : []),
    ...(theory.library === 'dec' && !has('horizon') ? pastTheEnd(knowledge, at) : []),
    ...(has('vacuous') || claim !== 'check' ? [] : doubtsOnInstances(knowledge, goal, property?.goals.clauses)),
  ];
  return {
    ...decision,
    diagnostics: [...decision.diagnostics, ...found],
    doubts: [...decision.doubts, ...found.filter(({ doubt }) => doubt)],
  };
}
