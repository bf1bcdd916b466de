/** Which variables a goal's answers show, and in what order the answers come. */
import type { Merged } from '../cases/merge.js';
import type { Search } from '../cases/search.js';
import { type Column, describe } from '../cases/values.js';
import { outerSlots } from '../engine/program/compile.js';
import type { Frozen } from '../engine/store/frozen.js';
import { timesIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import { byValue, compareLower } from '../linear/ranges.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Theory } from '../load/theory.js';
import { conjunction, flatten, Kind, Sort, type Term, variablesOf } from '../syntax/term.js';
import type { GoalRequest } from './query.js';

/** The variables that answers give values for: those with a name, unless they belong to a `findall` or a `forall`. */
export function namedSlots({ goal, names }: GoalRequest, { program }: Knowledge): Slot[] {
  const open = (term: Term): Term =>
    term.kind !== Kind.Struct || ![',', ';', 'not', '\\+'].includes(term.name)
      ? term
      : conjunction(term.args.map(open));
  const outer = outerSlots([], conjunction(flatten(goal, ',').map(open)), { ...program.dialect, times: new Map() });
  return variablesOf<Slot>([goal]).filter((slot) => names[slot.id] !== '_' && outer.has(slot));
}

/** Whether the goal calls a parameter with this variable in the unknown's place. */
export function standsFor(variable: Slot, { parameter: { head }, slot }: Theory['unknowns'][0], goal: Term): boolean {
  return flatten(goal, ',').some(
    (each) => each.kind === Kind.Struct && each.sameFunctor(head) && each.args[head.args.indexOf(slot)] === variable,
  );
}

/** The query's variables, then the parameters that it does not name itself. */
export function columnsOf({ knowledge, question: { goal, shown }, names }: Search): Column[] {
  const { unknowns } = knowledge.theory;
  return names.filter(
    ([position]) => position >= unknowns.length || !shown.some((each) => standsFor(each, unknowns[position], goal)),
  );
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
export function described(search: Search, frozen: Frozen, withWitness: boolean): ReturnType<typeof describe> {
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

export function inOrderOfTime(search: Search, answers: Merged[]): Merged[] {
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
