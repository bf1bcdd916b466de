/** The choices of a model as text. An unknown that several of them share has one name, and keeps its order among the others. */
import type { Justified } from '../engine/stable/justification.js';
import type { Frozen } from '../engine/store/frozen.js';
import { publicLiteral } from '../events/library.js';
import type { Slot } from '../linear/projection.js';
import { deref, Kind, type Struct, type Term, variablesOf } from '../syntax/term.js';
import type { Column } from './values.js';
import { Wording } from './wording.js';

/** A choice's conditions mention only the answer's variables and the unknowns of the choices before it. */
export function assumptionTexts(solution: Frozen, columns: readonly Column[], choices: readonly Justified[]): string[] {
  if (choices.length === 0) return [];
  const scope = new Unknowns(solution, columns);
  return choices.toSorted((a, b) => Number(a.universal) - Number(b.universal)).map((choice) => scope.text(choice));
}

const MOST_CHOICES = 8;

/** Of many choices, those that make something true say the most. */
export function briefChoices(texts: readonly string[]): string {
  if (texts.length <= MOST_CHOICES) return texts.join(', ');
  const first = texts.toSorted((a, b) => Number(a.startsWith('not ')) - Number(b.startsWith('not ')));
  return `${first.slice(0, MOST_CHOICES).join(', ')} and ${texts.length - MOST_CHOICES} more`;
}

/** The model's unknowns, from the terms of a choice's atom. */
const unknownsIn = (terms: readonly Term[], solution: Frozen): readonly Term[] =>
  terms.length > solution.terms.length + 1 ? (terms.at(-2) as Struct).args : [];

class Unknowns {
  /** The names so far, by position among the model's unknowns. */
  private readonly named = new Map<number, string>();
  private readonly columns: Column[];

  constructor(
    private readonly solution: Frozen,
    columns: readonly Column[],
  ) {
    this.columns = columns.filter(([, name]) => name !== '_');
  }

  text(choice: Justified): string {
    const { predicate, negative, universal, atom } = choice;
    const hidden = universal ? this.introduce(atom, this.bounding(atom)) : [];
    const { wording, own } = this.wordingOf(atom, (terms) => (terms.at(-1) as Struct).args.slice(0, predicate.arity));
    const args = wording.frozen.terms.slice(wording.frozen.terms.length - predicate.arity);
    const literal = `${negative ? 'not ' : ''}${wording.term(publicLiteral(predicate.name, args))}`;
    return [literal, ...quantified(universal ? 'every' : 'some', wording, own), ...hidden].join(' ');
  }

  /** The unknowns with no name yet on which the range of a universal choice depends. */
  private bounding(atom: Frozen): number[] {
    const unknowns = unknownsIn(atom.terms, this.solution);
    const own = variablesOf<Slot>([atom.terms.at(-1)!]);
    const { rows, definitions } = atom.system;
    const ties: (readonly unknown[])[] = [
      own,
      ...rows.map(({ expression }) => expression.unknowns),
      ...definitions.map(({ unknown, value }) => [unknown, ...value.unknowns]),
      ...atom.unequal.map(({ left, right }) => variablesOf([...left, ...right])),
    ].filter((tie: readonly unknown[]) => own.some((slot) => tie.includes(slot) && !unknowns.includes(slot)));
    return unknowns.flatMap((term, i) => (!this.named.has(i) && ties.some((tie) => tie.includes(term)) ? i : []));
  }

  private introduce(atom: Frozen, positions: readonly number[]): string[] {
    if (positions.length === 0) return [];
    const { wording, own } = this.wordingOf(atom, (terms) => positions.map((i) => unknownsIn(terms, this.solution)[i]));
    return quantified('some', wording, own).map((text) => `(${text})`);
  }

  /** What the atom says of some more terms, which come last, given those that have names. `own` are the new slots. */
  private wordingOf(atom: Frozen, more: (terms: Term[]) => Term[]): { wording: Wording; own: number[] } {
    const { columns, named } = this;
    const known: string[] = [];
    let unknowns: readonly Term[] = [];
    let variables: Term[] = [];
    const frozen = atom.select((terms) => {
      unknowns = unknownsIn(terms, this.solution);
      const earlier = [...named].flatMap(([i, name]) => (unknowns[i] ? (known.push(name), unknowns[i]) : []));
      const all = [...columns.map(([position]) => terms[position]), ...earlier, ...more(terms)];
      variables = variablesOf(all);
      return all;
    });
    const wording = new Wording(frozen, [...columns.map(([, name]) => name), ...known].entries());
    // The answer names the variables within its values in this order too.
    for (const term of frozen.terms.slice(0, columns.length)) wording.term(term);
    const own = variables.flatMap((_, id) => (wording.names[id] === undefined ? id : []));
    for (const id of own) {
      const position = unknowns.findIndex((term) => term.kind === Kind.Var && deref(term) === variables[id]);
      const name = wording.nameOf({ id });
      if (position >= 0) named.set(position, name);
    }
    return { wording, own };
  }
}

function quantified(quantifier: string, wording: Wording, ids: readonly number[]): string[] {
  if (ids.length === 0) return [];
  const names = ids.map((id) => wording.nameOf({ id })).join(' and ');
  const conditions = wording.conditions(ids);
  return [`for ${quantifier} ${names}${conditions.length > 0 ? ` with ${conditions.join(' and ')}` : ''}`];
}
