/** Whether a goal holds; if so its proof, and if not, the reason. */
import { outerSlots } from '../engine/program/compile.js';
import type { Diagnostic, Failure, Proof, QueryResult } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose, placeOf } from '../syntax/source.js';
import { struct } from '../syntax/term.js';
import { explainDenials } from '../proofs/denials.js';
import { FailureFinder } from '../proofs/failure.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Merged } from '../cases/merge.js';
import { columnsOf, find, type Goal, proofOf } from './query.js';
import { Search } from '../cases/search.js';
import { onePoint } from '../cases/values.js';
import { SHORT, Wording } from '../cases/wording.js';

export interface Explanation {
  status: QueryResult['status'];
  proof?: Proof;
  failure?: Failure;
}

type Verdict = Explanation & { stop?: Diagnostic; diagnostics: Diagnostic[] };

const MAX_REGIONS = 4;

export function explain(knowledge: Knowledge, goal: Goal): Verdict {
  const { search, merged, ...verdict } = decide(knowledge, goal);
  if (verdict.status !== 'yes') return verdict;
  const proof = proofOf(search, merged[0], knowledge.budget.limits.proof).proof!;
  if (merged[0].parts.length === 1) explainDenials(search, merged[0].frozen, proof);
  return { ...verdict, proof };
}

/** A check must hold for every value of the parameters. Like a query, it needs only one outcome of the choices. */
export function check(knowledge: Knowledge, goal: Goal): Verdict {
  const { search, merged, ...verdict } = decide(knowledge, goal);
  const parametric = search.usesParameters;
  const assumptions = merged[0]?.parts[0].assumptions ?? [];
  if (verdict.status !== 'yes' || (!parametric && assumptions.length === 0)) return verdict;
  const denial = new Search(knowledge, { goal: struct('not', goal.goal), at: goal, shown: [], local: true });
  const { merged: regions, stop, diagnostics } = find(denial, parametric ? MAX_REGIONS : 1, parametric);
  const [exception] = regions;
  if (!parametric) {
    const message = `this holds assuming ${assumptions.slice(0, 5).join(', ')}${assumptions.length > 5 ? ' and more' : ''}, but not for every outcome of the choices.`;
    const hint = 'To see the other outcomes, ask for its negation with ?-.';
    const warning = diagnose('warning', { code: 'some-outcome', message, hint, at: goal });
    return exception ? { ...verdict, diagnostics: [...verdict.diagnostics, warning] } : verdict;
  }
  if (!exception) return { status: stop ? 'stopped' : 'yes', stop, diagnostics };
  const columns = columnsOf(denial);
  const example = onePoint(exception.frozen);
  const body = { body: goal.goal, at: goal, shown: search.question.shown, given: example, local: true };
  const failure = new FailureFinder(knowledge).inBody(body, 0) ?? inconsistent(knowledge, goal);
  const where = regions.map(({ frozen }) => new Wording(frozen, columns).region(columns)).join('; and for ');
  const summary = `it fails for ${where}; what follows is for ${new Wording(example, columns).region(columns)}`;
  return { status: 'no', failure: { ...failure, instead: [summary, ...failure.instead] }, diagnostics };
}

/** Whether the goal has an answer, and if not, why not. */
function decide(knowledge: Knowledge, goal: Goal): Verdict & { search: Search; merged: Merged[] } {
  // With no table of answers to show them in, variables that occur only under `not` are read as "for no value".
  const dialect = { ...knowledge.program.dialect, localNegation: true };
  const shown = [...outerSlots([], goal.goal, dialect)];
  const search = new Search(knowledge, { goal: goal.goal, at: goal, shown, local: true });
  const { merged, stop, diagnostics } = find(search, 1, false);
  if (stop || merged.length > 0)
    return { search, merged, status: stop ? 'stopped' : 'yes', ...(stop && { stop }), diagnostics };
  const failure = new FailureFinder(knowledge).inBody({ body: goal.goal, at: goal, shown, local: true }, 0);
  return { search, merged, status: 'no', failure: failure ?? inconsistent(knowledge, goal), diagnostics };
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
