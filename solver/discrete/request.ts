/** What `<dec>` adds to each request. */
import { probe } from '../cases/probe.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Theory } from '../load/theory.js';
import type { Diagnostic } from '../results.js';
import type { Located } from '../syntax/statement.js';
import { struct } from '../syntax/term.js';
import { libraryFact } from './clauses.js';
import { explainNoModel } from './contradiction.js';
import { requireDiscrete } from './slips.js';

/** Refuses slips before the work is done, and afterwards says what the contradiction is, if there is one. */
export function discretely<Result extends { diagnostics: Diagnostic[]; doubts?: Diagnostic[] }>(
  knowledge: Knowledge,
  request: Located,
  work: (knowledge: Knowledge) => Result,
): Result {
  requireDiscrete(knowledge, request);
  openGaps(knowledge, request);
  const result = work(knowledge);
  const general = result.diagnostics.find(({ code }) => code === 'no-model');
  if (!general) return result;
  const specific = explainNoModel(knowledge, request, general);
  const replaced = (all: Diagnostic[]): Diagnostic[] => [
    ...new Set(all.map((each) => (each.code === 'no-model' ? specific : each))),
  ];
  return {
    ...result,
    diagnostics: replaced(result.diagnostics),
    ...(result.doubts && { doubts: replaced(result.doubts) }),
  };
}

const surveyed = new WeakSet<Theory>();

/** Leaves the values of quantities open, unless it is proved that each always has one. See `'$gap'` in the rule file. */
function openGaps(knowledge: Knowledge, at: Located): void {
  const { theory } = knowledge;
  if (surveyed.has(theory)) return;
  if (probe(knowledge, { goal: struct('$gap'), at, shown: [] }, 1)?.length !== 0) {
    theory.clauses.push(libraryFact(struct('$gaps')));
    knowledge.update(theory);
  }
  surveyed.add(theory);
}
