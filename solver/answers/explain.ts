/** Whether a goal holds; if so its proof, and if not, the reason. */
import { Search } from '../cases/search.js';
import { SHORT } from '../cases/wording.js';
import { outerSlots } from '../engine/program/compile.js';
import type { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import { explainDenials } from '../proofs/denials.js';
import { FailureFinder } from '../proofs/failure.js';
import type { Diagnostic, Failure, Proof, QueryResult } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { placeOf } from '../syntax/source.js';
import type { Term } from '../syntax/term.js';
import { find } from './find.js';
import { type Goal, proofOf } from './query.js';

export interface Explanation {
  status: QueryResult['status'];
  proof?: Proof;
  failure?: Failure;
}

export function explain(
  knowledge: Knowledge,
  goal: Goal,
): Explanation & { stop?: Diagnostic; diagnostics: Diagnostic[] } {
  const search = new Search(knowledge, {
    goal: goal.goal,
    at: goal,
    shown: freeSlots(knowledge, goal.goal),
    local: true,
  });
  const { merged, stop, diagnostics } = find(search, 1, false);
  if (stop) return { status: 'stopped', stop, diagnostics };
  if (merged.length === 0) return { status: 'no', failure: failureOf(search), diagnostics };
  const proof = proofOf(search, merged[0], knowledge.budget.limits.proof).proof!;
  if (merged[0].parts.length === 1) explainDenials(search, merged[0].frozen, proof);
  return { status: 'yes', proof, diagnostics };
}

/** With no table of answers to show them in, variables that occur only under `not` are read as "for no value". */
export function freeSlots({ program }: Knowledge, goal: Term): Slot[] {
  return [...outerSlots([], goal, { ...program.dialect, localNegation: true })];
}

/** Why a search has no solution, at least for the `given` values of the parameters. */
export function failureOf({ knowledge, question }: Search, given = question.given): Failure {
  const { goal, at, shown } = question;
  const failure = new FailureFinder(knowledge).inBody({ body: goal, at, shown, given, local: true }, 0);
  return failure ?? inconsistent(knowledge, { ...at, goal });
}

/** For a goal that can be derived, but only in what is not a model. */
function inconsistent(knowledge: Knowledge, { goal, names }: Goal): Failure {
  const text = print(goal, namedBy(names), SHORT);
  const places = knowledge.program.violated.clauses
    .slice(0, 3)
    .map(placeOf)
    .map(({ source, line }) => `${source}, line ${line}`);
  const reason = `it holds in no model that also meets the global constraints (${[...new Set(places)].join('; ')})`;
  return { goal: text, held: [], instead: places.length > 0 ? [reason] : [], causes: [] };
}
