/** What an answer says about each variable, as plain data. */
import { freeze, type Frozen } from '../engine/store/frozen.js';
import { Slot } from '../linear/projection.js';
import { type End, sample } from '../linear/region.js';
import type { Answer, Bound, Value } from '../results.js';
import { Kind, Sort, type Term, variablesOf } from '../syntax/term.js';
import { readable, Wording } from './wording.js';

/** The most characters of one value. */
export const MAX_VALUE = 2_000_000;

/** A variable of the result, and the position of its term in a solution. */
export type Column = [position: number, name: string];

export const boundOf = ({ value, strict }: End): Bound => ({ value: value.toString(), strict });

export function describe(
  frozen: Frozen,
  columns: readonly Column[],
  withWitness: boolean,
  wording = new Wording(frozen, columns),
): Omit<Answer, 'assumptions'> {
  const answer: Omit<Answer, 'assumptions'> = { bindings: {}, constraints: [], values: {}, relations: [] };
  const owned: number[] = [];
  for (const [position, name] of columns) {
    const term = frozen.terms[position];
    if (term.kind === Kind.Slot && wording.names[term.id] === name) owned.push(term.id);
    else answer.bindings[name] = wording.term(term, MAX_VALUE, 699);
  }
  const unequal = wording.disequalities();
  for (const [position, name] of columns) {
    const term = frozen.terms[position];
    const excluded = unequal.flatMap(({ id, other }) => (id === (term as Slot).id ? other! : []));
    answer.values[name] = Object.hasOwn(answer.bindings, name)
      ? valueOf(term, answer.bindings[name])
      : unknownValue(wording, (term as Slot).id, excluded);
  }

  const inner = frozen.sorts.flatMap((_, id) => (owned.includes(id) ? [] : id));
  const numeric = [...owned, ...inner].filter((id) => wording.isNumeric(id));
  const equation = (id: number): string[] =>
    [wording.formula(id)].flatMap((formula) => (formula ? `${wording.nameOf({ id })} #= ${formula}` : []));
  const ties = wording.ties();
  answer.constraints = [
    ...numeric.flatMap((id) => wording.bounds(id)),
    ...numeric.flatMap(equation),
    ...ties,
    ...unequal.map(({ text }) => text),
  ];
  answer.relations = [
    ...numeric
      .filter((id) => inner.includes(id))
      .flatMap((id) => [wording.stretch(id) ?? [], equation(id).map(readable)].flat()),
    ...[...ties, ...unequal.filter(({ id }) => !owned.includes(id!)).map(({ text }) => text)].map(readable),
  ];
  if (withWitness) answer.witness = witnessOf(wording, columns);
  return answer;
}

function valueOf(term: Term, text: string): Value {
  return term.kind === Kind.Number ? { kind: 'number', value: text } : { kind: 'term', text };
}

function unknownValue(wording: Wording, id: number, excluded: string[]): Value {
  if (!wording.isNumeric(id)) return { kind: 'free', excluded };
  const { lower, upper } = wording.range(id);
  const formula = wording.formula(id);
  return {
    kind: 'range',
    ...(lower && { lower: boundOf(lower) }),
    ...(upper && { upper: boundOf(upper) }),
    ...(formula && { formula }),
    excluded,
  };
}

function witnessOf(wording: Wording, columns: readonly Column[]): Record<string, string> {
  const { frozen } = wording;
  const unknowns = frozen.sorts.flatMap((_, id) => (wording.isNumeric(id) ? Slot.at(id) : []));
  const point = sample(frozen.system, unknowns);
  const witness: Record<string, string> = {};
  for (const [position, name] of columns) {
    const term = frozen.terms[position];
    const value = term.kind === Kind.Number ? term : point[unknowns.indexOf(term as Slot)];
    if (value) witness[name] = value.toString();
  }
  return witness;
}

/** One point of the region. */
export function onePoint(region: Frozen): Frozen {
  const { bindings, terms } = region.thaw();
  const unknowns = variablesOf(terms).filter(({ sort }) => sort === Sort.Number);
  sample(bindings.store.system, unknowns).forEach((value, i) => bindings.unify(unknowns[i], value));
  return freeze(bindings, terms);
}
