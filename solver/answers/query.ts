/** Answering a query: find, describe, prove. */
import type { Merged } from '../cases/merge.js';
import { Search, type Solution } from '../cases/search.js';
import { readable } from '../cases/wording.js';
import { witnessTimeline } from '../counterexamples/picture.js';
import type { Knowledge, Proved } from '../load/knowledge.js';
import { withTimestamps } from '../logs/dates.js';
import { ProofBuilder } from '../proofs/proof.js';
import type { Answer, QueryResult } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import type { Quotation } from '../syntax/quotation.js';
import type { Located } from '../syntax/statement.js';
import { Struct, type Term } from '../syntax/term.js';
import { columnsOf, described, namedSlots } from './columns.js';
import { find } from './find.js';

export interface GoalRequest extends Located {
  readonly goal: Term;
  /** Set if the goal is a quoted text, which may be a sentence. */
  readonly quotation?: Quotation;
}

const PROVED_PIECES = 6;
const LEAST_PROOF = 300;

export const goalText = ({ goal, names, quotation }: GoalRequest): string =>
  quotation?.text.match(/ shall /i) ? `"${quotation.words}"` : print(goal, namedBy(names), 2_000);

/** The first `proved` answers come with their proofs. */
export function answerQuery(
  knowledge: Knowledge,
  goal: GoalRequest,
  wanted: number,
  proved: number,
): Omit<QueryResult, 'statistics'> {
  const search = new Search(knowledge, { goal: goal.goal, at: goal, shown: namedSlots(goal, knowledge) });
  const { merged, more, exhausted, stop, diagnostics } = find(search, wanted);
  const proofs = proveAll(search, goal, merged.slice(0, proved));
  const answers = merged.map((answer, i) => ({ ...answerOf(search, answer), ...proofs[i] }));
  const timeline = merged.length > 0 && witnessTimeline(search, merged[0].parts[0]);
  return {
    query: goalText(goal),
    status: stop ? 'stopped' : answers.length > 0 ? 'yes' : 'no',
    variables: columnsOf(search).map(([, name]) => name),
    answers,
    more,
    ...(exhausted && more === 'maybe' && { exhausted }),
    ...(search.narratives && { narratives: search.narratives }),
    ...(timeline && { timeline }),
    ...(stop && { stop }),
    diagnostics,
  };
}

export function answerOf(search: Search, { frozen, parts }: Merged): Answer {
  const withWitness = search.knowledge.theory.unknowns.length > 0;
  const [{ assumptions, inputs, witnessed }] = parts;
  return {
    ...withTimestamps(described(search, frozen, withWitness), search),
    ...(withWitness && witnessed && { witness: described(search, witnessed, true).witness }),
    assumptions: [...assumptions],
    ...(inputs && { inputs: [...inputs] }),
  };
}

/** The answers share the limit on steps. Proofs are kept, as one takes longer to write than a cached answer to find. */
function proveAll(search: Search, goal: GoalRequest, answers: readonly Merged[]): (Proved | undefined)[] {
  const { knowledge } = search;
  const { budget, theory } = knowledge;
  const steps = Math.max(Math.min(budget.limits.proof, LEAST_PROOF), budget.limits.proof / answers.length);
  const prove = (answer: Merged): Proved => {
    const mark = `${goalText(goal)} ${steps} ${answer.parts[0].assumptions.join()} ${theory.sourceNames}`;
    const key = answer.frozen.marked(new Struct(mark));
    return knowledge.proofs.get(key) ?? knowledge.keepProof(key, proofOf(search, answer, steps));
  };
  return answers.map((answer) => budget.unlessSpent(() => prove(answer)));
}

export function proofOf(search: Search, { parts }: Merged, limit: number): Proved {
  const heading = ({ frozen }: Solution): string => {
    const { bindings, constraints } = described(search, frozen, false);
    return [
      ...Object.entries(bindings).map(([name, value]) => `${name} = ${value}`),
      ...constraints.map(readable),
    ].join(', ');
  };
  const built = new ProofBuilder(search, limit).build(
    parts.slice(0, PROVED_PIECES),
    parts.length > 1 ? heading : undefined,
  );
  if (parts.length > PROVED_PIECES) built.proof.truncated = true;
  return built;
}
