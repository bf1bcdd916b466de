/** Whether a goal holds; if so its proof, and if not, the reason. */
import { Search } from '../cases/search.js';
import { SHORT } from '../cases/wording.js';
import { witnessTimeline } from '../counterexamples/picture.js';
import { outerSlots } from '../engine/program/compile.js';
import type { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import { explainDenials } from '../proofs/denials.js';
import { FailureFinder } from '../proofs/failure.js';
import type { Diagnostic, Failure, InputEvent, Narratives, Proof, QueryResult, Timeline } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { placeOf } from '../syntax/source.js';
import type { Term } from '../syntax/term.js';
import { find } from './find.js';
import { type GoalRequest, proofOf } from './query.js';

export interface Explanation {
  status: QueryResult['status'];
  proof?: Proof;
  failure?: Failure;
  /** The narrative that the proof is in. */
  inputs?: InputEvent[];
  timeline?: Timeline;
  narratives?: Narratives;
}

export function explain(
  knowledge: Knowledge,
  goal: GoalRequest,
): Explanation & { stop?: Diagnostic; diagnostics: Diagnostic[] } {
  const search = new Search(knowledge, {
    goal: goal.goal,
    at: goal,
    shown: freeSlots(knowledge, goal.goal),
    local: true,
  });
  const { merged, stop, diagnostics } = find(search, 1, false);
  const { narratives } = search;
  const inputs = merged.at(0)?.parts[0].inputs;
  const remarks = { diagnostics, ...(narratives && { narratives }), ...(inputs && { inputs: [...inputs] }) };
  if (stop) return { status: 'stopped', stop, ...remarks };
  if (merged.length === 0) return { status: 'no', failure: failureOf(search), ...remarks };
  const [{ frozen, parts }] = merged;
  const proof = proofOf(search, merged[0], knowledge.budget.limits.proof).proof!;
  const addReasons = (): void => explainDenials(search, frozen, proof);
  if (inputs) knowledge.within(parts[0].world, addReasons);
  else if (parts.length === 1) addReasons();
  const timeline = witnessTimeline(search, parts[0]);
  return { status: 'yes', proof, ...(timeline && { timeline }), ...remarks };
}

/** With no table of answers to show them in, variables that occur only under `not` are read as "for no value". */
export function freeSlots({ program }: Knowledge, goal: Term): Slot[] {
  return [...outerSlots([], goal, { ...program.dialect, localNegation: true })];
}

/** Why a search has no solution. Over the inputs, the reason is that of the narrative with none. */
export function failureOf(search: Search): Failure {
  const { knowledge, question } = search;
  const { goal, at, shown, given } = question;
  const find = (): Failure | undefined =>
    new FailureFinder(knowledge).inBody({ body: goal, at, shown, given, local: true }, 0);
  const failure = search.usesInputs ? knowledge.within(knowledge.worlds[0] ?? knowledge.everywhere, find) : find();
  if (!failure) return inconsistent(knowledge, { ...at, goal });
  return search.usesInputs
    ? { ...failure, instead: ['what follows is for the narrative with no inputs', ...failure.instead] }
    : failure;
}

/** For a goal that can be derived, but only in what is not a model. */
function inconsistent(knowledge: Knowledge, { goal, names }: GoalRequest): Failure {
  const text = print(goal, namedBy(names), SHORT);
  const places = knowledge.program.violated.clauses
    .slice(0, 3)
    .map(placeOf)
    .map(({ source, line }) => `${source}, line ${line}`);
  const reason = `it holds in no model that also meets the global constraints (${[...new Set(places)].join('; ')})`;
  return { goal: text, held: [], instead: places.length > 0 ? [reason] : [], causes: [] };
}
