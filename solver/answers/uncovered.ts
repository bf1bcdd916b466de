/** For which values of the parameters one goal has a solution, and another has none. */
import { type Question, solveAll } from '../cases/search.js';
import { raiseHint } from '../engine/search/budget.js';
import { complement, settle } from '../engine/store/cases.js';
import { stop } from '../engine/store/fault.js';
import { freeze, type Frozen } from '../engine/store/frozen.js';
import type { Knowledge } from '../load/knowledge.js';

/** A region in which `whole` has a solution and `part` has none, if there is one. Throws if a search gives out. */
export function uncovered(knowledge: Knowledge, whole: Question, part: Question): Frozen | undefined {
  const within = (question: Question, given: Frozen): Frozen | undefined =>
    solveAll(knowledge, { ...question, shown: [], given }, 1)[0]?.frozen;
  const { cases } = knowledge.budget.limits;
  const pieces = [knowledge.everywhere.region];
  for (let piece = pieces.pop(), count = 0; piece; piece = pieces.pop()) {
    if (++count > cases) {
      const message = `the values of the parameters split into more than ${cases} cases.`;
      throw stop({ code: 'cases', message, hint: `Narrow the parameters. ${raiseHint('cases', cases)}` });
    }
    const region = within(whole, piece);
    if (!region) continue;
    const covered = within(part, region);
    if (!covered) return region;
    pieces.push(...without(piece, covered));
  }
  return undefined;
}

function without(region: Frozen, part: Frozen): Frozen[] {
  const { bindings, terms } = region.thaw();
  const rest: Frozen[] = [];
  const pieces = complement(bindings, [{ frozen: part }], terms);
  while (!pieces.next().done) {
    const cases = settle(bindings, []);
    while (!cases.next().done) rest.push(freeze(bindings, terms));
  }
  return rest;
}
