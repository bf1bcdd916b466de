/** What `<dec>` adds to each request. */
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import type { Located } from '../syntax/statement.js';
import { explainNoModel } from './contradiction.js';
import { requireDiscrete } from './slips.js';

/** Refuses slips before the work is done, and afterwards says what the contradiction is, if there is one. */
export function discretely<Result extends { diagnostics: Diagnostic[]; doubts?: Diagnostic[] }>(
  knowledge: Knowledge,
  request: Located,
  work: (knowledge: Knowledge) => Result,
): Result {
  requireDiscrete(knowledge, request);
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
