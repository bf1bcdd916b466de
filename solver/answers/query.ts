/** Answering a query: search, merge, sort, describe, prove. */
import { outerSlots } from '../engine/program/compile.js';

import { freeze, type Frozen } from '../engine/store/frozen.js';
import { originOf } from '../events/diagnoses.js';
import { timesIn } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { byValue, compareLower } from '../linear/ranges.js';
import type { Diagnostic, QueryResult } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { type Located } from '../syntax/statement.js';
import { conjunction, flatten, Kind, Sort, Struct, type Term, variablesOf } from '../syntax/term.js';
import type { Knowledge, Proved } from '../load/knowledge.js';
import { merge, type Merged } from '../cases/merge.js';
import { ProofBuilder } from '../proofs/proof.js';
import { Search, type Solution } from '../cases/search.js';
import { isExternal, stopFor } from '../cases/stops.js';
import { type Column, describe } from '../cases/values.js';
import { afterSearch, beforeSearch } from '../warnings/warnings.js';
import { readable } from '../cases/wording.js';

export interface Goal extends Located {
  readonly goal: Term;
}

/** The work allowed for finding out whether there are more answers than were asked for. */
const STEPS_FOR_MORE = 30_000;
const STEPS_FOR_CONSTRAINTS = 20_000;
/** Regions are of most use when they are whole, so this much more work goes into finding all their pieces. */
const STEPS_FOR_REGIONS = 1_000_000;
const PROVED_PIECES = 6;
const LEAST_PROOF = 300;

/** The variables that answers give values for: those with a name, unless they belong to a `findall` or a `forall`. */
export function namedSlots({ goal, names }: Goal, { program }: Knowledge): Slot[] {
  const open = (term: Term): Term =>
    term.kind !== Kind.Struct || ![',', ';', 'not', '\\+'].includes(term.name)
      ? term
      : conjunction(term.args.map(open));
  const outer = outerSlots([], conjunction(flatten(goal, ',').map(open)), { ...program.dialect, times: new Map() });
  return variablesOf<Slot>([goal]).filter((slot) => names[slot.id] !== '_' && outer.has(slot));
}

export const goalText = ({ goal, names }: Goal): string => print(goal, namedBy(names), 2_000);

/** The query's variables, then the parameters that it does not name itself. */
export function columnsOf({ knowledge, question, names }: Search): Column[] {
  const { unknowns } = knowledge.theory;
  const goals = flatten(question.goal, ',');
  const aliased = ({ parameter: { head }, slot }: (typeof unknowns)[0]): boolean =>
    goals.some(
      (goal) =>
        goal.kind === Kind.Struct &&
        goal.sameFunctor(head) &&
        question.shown.includes(goal.args[head.args.indexOf(slot)] as Slot),
    );
  return names.filter(([position]) => position >= unknowns.length || !aliased(unknowns[position]));
}

export interface Found {
  merged: Merged[];
  more: QueryResult['more'];
  stop?: Diagnostic;
  diagnostics: Diagnostic[];
}

/** Up to `wanted` merged answers. With `looking` false, it does not find out whether there are more. */
export function find(search: Search, wanted: number, looking = true): Found {
  const { knowledge, question } = search;
  const { budget, theory } = knowledge;
  const tick = (): void => budget.tick();
  const found: Solution[] = [];
  const result: Found = { merged: [], more: 'no', diagnostics: beforeSearch(search) };
  const solutions = search.solutions();
  const closed = question.shown.length + theory.unknowns.length === 0;
  let exhausted = false;
  // After an interrupt or a time-out, the budget would refuse any more work.
  let spent = false;
  const pull = (count: number): void => {
    while (!exhausted && found.length < count) {
      const { done, value } = solutions.next();
      if (!done) found.push(value);
      exhausted = done || (closed && value.assumptions.length === 0);
    }
  };
  const lookFurther = (): true => {
    do pull(Math.max(wanted + 1, 2 * found.length));
    while (!exhausted && merge(found, tick).length <= wanted);
    return true;
  };
  try {
    const broken = brokenConstraint(search);
    if (broken) return { ...result, diagnostics: [...result.diagnostics, broken] };
    pull(wanted);
    const whole =
      !looking || theory.unknowns.length === 0 || budget.briefly(STEPS_FOR_REGIONS, () => (pull(Infinity), true));
    if (!whole) [exhausted, result.more] = [true, 'maybe'];
    if (!exhausted && !(looking && budget.briefly(STEPS_FOR_MORE + budget.goals, lookFurther))) result.more = 'maybe';
    if (search.cutShort) result.more = 'maybe';
    const { shortfall } = search;
    if (shortfall) throw shortfall;
  } catch (error) {
    const stop = stopFor(error, question.at, theory);
    const enough = found.length >= wanted && (!looking || theory.unknowns.length === 0);
    spent = isExternal(stop);
    if (stop.code !== 'interrupted' && (enough || (closed && found.length > 0))) result.more = 'maybe';
    else result.stop = stop;
  }
  try {
    result.merged = spent
      ? found.map((solution) => ({ frozen: solution.frozen, parts: [solution] }))
      : merge(found, tick);
    if (result.merged.length > wanted) result.more = 'yes';

    if (!spent) result.diagnostics.push(...afterSearch(search, !result.stop && found.length === 0));
  } catch (error) {
    result.stop = stopFor(error, question.at, theory);
  }
  result.merged = inOrderOfTime(search, result.merged).slice(0, wanted);
  return result;
}

/** A global constraint that the facts and rules break, whatever is chosen. No query then has an answer. */
function brokenConstraint({ knowledge }: Search): Diagnostic | undefined {
  const { machine, program, budget, everywhere } = knowledge;
  const { violated } = program;
  if (violated.rules.length === 0 || violated.timed || violated.parametric) return undefined;
  const { shared } = machine.scheduler;
  const [answer] =
    budget.briefly(
      STEPS_FOR_CONSTRAINTS,
      () => machine.exhaust(shared, violated, freeze(everywhere.fiber(shared), [])).answers,
    ) ?? [];
  if (!answer?.sure) return undefined;
  const message =
    'the program has no model, so no query has an answer: this constraint is broken, or this is both true and false.';
  return diagnose('warning', {
    code: 'no-model',
    message,
    hint: 'Use #why on the conditions to see what makes them hold.',
    at: originOf(answer.steps),
  });
}

/** The columns that stand for times: by their place in the Event Calculus, or else by their name. */
function timeColumns(search: Search): Column[] {
  const { question, knowledge } = search;
  const times = timesIn(question.goal);
  const count = knowledge.theory.unknowns.length;
  const isTime = ([position, name]: Column): boolean =>
    times.includes(question.shown[position - count]) || /^T(?:\d*|ime\w*)$/.test(name);
  return columnsOf(search).filter(isTime);
}

/** The same answer with its equations solved for what depends on the parameters and the times, not the reverse. */
function described(search: Search, frozen: Frozen, withWitness: boolean): ReturnType<typeof describe> {
  const columns = columnsOf(search);
  if (frozen.system.definitions.length === 0) return describe(frozen, columns, withWitness);
  const parameters = search.knowledge.theory.unknowns.map((_, position) => position);
  const order = [...parameters, ...[...timeColumns(search), ...columns].map(([position]) => position)];
  const first = order.filter((position) => frozen.terms[position].kind === Kind.Slot);
  const turned = frozen.select((terms) => [...first.map((position) => terms[position]), ...terms]);
  return describe(
    turned,
    columns.map(([position, name]) => [position + first.length, name]),
    withWitness,
  );
}

function inOrderOfTime(search: Search, answers: Merged[]): Merged[] {
  const count = search.knowledge.theory.unknowns.length;
  const numeric = ([position]: Column): boolean =>
    answers.every(
      ({ frozen: { terms, sorts } }) =>
        terms[position].kind === Kind.Number || sorts[(terms[position] as Slot).id] === Sort.Number,
    );
  const [position] = [...timeColumns(search), ...columnsOf(search).filter(([at]) => at < count)].find(numeric) ?? [];
  if (position === undefined) return answers;
  const starts = new Map(answers.map((answer) => [answer, answer.frozen.rangeOf(answer.frozen.terms[position]).lower]));
  return answers.sort((a, b) => compareLower(starts.get(a), starts.get(b), byValue));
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

export function answerQuery(
  knowledge: Knowledge,
  goal: Goal,
  wanted: number,
  proofs: boolean,
): Omit<QueryResult, 'statistics'> {
  const search = new Search(knowledge, { goal: goal.goal, at: goal, shown: namedSlots(goal, knowledge) });
  const { merged, more, stop, diagnostics } = find(search, wanted);
  const columns = columnsOf(search);
  const { proof } = knowledge.budget.limits;
  const steps = Math.max(Math.min(proof, LEAST_PROOF), proof / merged.length);
  // A proof takes longer to write out than a cached answer takes to find.
  const recalled = (key: string, { frozen, parts }: Merged, build: () => Proved): Proved => {
    const marked = frozen.marked(new Struct(`${key} ${parts[0].assumptions.join()} ${knowledge.theory.sourceNames}`));
    return knowledge.proofs.get(marked) ?? knowledge.keepProof(marked, build());
  };
  const answers = merged.map((answer) => ({
    ...described(search, answer.frozen, knowledge.theory.unknowns.length > 0),
    assumptions: [...answer.parts[0].assumptions],
    ...(proofs &&
      knowledge.budget.unlessSpent(() =>
        recalled(`${goalText(goal)} ${steps}`, answer, () => proofOf(search, answer, steps)),
      )),
  }));
  const status = stop ? 'stopped' : answers.length > 0 ? 'yes' : 'no';
  return {
    query: goalText(goal),
    status,
    variables: columns.map(([, name]) => name),
    answers,
    more,
    ...(stop && { stop }),
    diagnostics,
  };
}
