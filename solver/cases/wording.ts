/** Frozen terms and their constraints as text. */
import type { Frozen } from '../engine/store/frozen.js';
import type { Constraint, Unknown } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { type Range, rangeOf } from '../linear/region.js';
import { printLinear } from '../syntax/formula.js';
import { print } from '../syntax/print.js';
import { Kind, Sort, type Term, variablesOf } from '../syntax/term.js';

/** The most characters of one term in a proof or a message. */
export const SHORT = 400;

export class Wording {
  /** By slot. */
  readonly names: (string | undefined)[];
  private invented = 0;

  /** `names` are those of the frozen terms, by position. A term that is a variable passes its name to that slot. */
  constructor(
    readonly frozen: Frozen,
    names: Iterable<[position: number, name: string | undefined]> = [],
  ) {
    this.names = frozen.sorts.map((sort) => (sort === Sort.Universal ? '_' : undefined));
    for (const [position, name] of names) {
      const term = frozen.terms[position];
      if (term?.kind === Kind.Slot && name !== '_') this.names[term.id] ??= name;
    }
  }

  /** Takes names by slot. A variable that something is said about gets a name even if it was written `_`. */
  called(names: readonly (string | undefined)[]): this {
    const { sorts, unequal } = this.frozen;
    names.forEach((name, id) => {
      if (name !== '_' || (sorts[id] !== Sort.Number && unequal.length === 0)) this.names[id] ??= name;
    });
    return this;
  }

  readonly nameOf = ({ id }: Unknown): string => {
    while (this.names[id] === undefined) {
      const count = this.invented++;
      const name = `_${String.fromCharCode(65 + (count % 26))}${count < 26 ? '' : Math.floor(count / 26)}`;
      if (!this.names.includes(name)) this.names[id] = name;
    }
    return this.names[id]!;
  };

  term(term: Term, width = SHORT, limit = 999): string {
    return print(term, this.nameOf, width, limit);
  }

  isNumeric(id: number): boolean {
    return this.frozen.sorts[id] === Sort.Number;
  }

  range(id: number): Range {
    return rangeOf(this.frozen.system, Slot.at(id));
  }

  /** The slot in terms of others, if an equation gives it. */
  formula(id: number): string | undefined {
    const definition = this.frozen.system.definitions.find(({ unknown }) => unknown.id === id);
    return definition && printLinear(definition.value, this.nameOf);
  }

  /** As source text: `T #> 5`, `T #=< 10`. */
  bounds(id: number): string[] {
    const { lower, upper } = this.range(id);
    const name = this.nameOf({ id });
    return [
      lower && `${name} #>${lower.strict ? '' : '='} ${lower.value}`,
      upper && `${name} #${upper.strict ? '' : '='}< ${upper.value}`,
    ].flatMap((text) => text ?? []);
  }

  /** For reading: `5 < T ≤ 10`. */
  stretch(id: number, name = this.nameOf({ id })): string | undefined {
    return stretchText(this.range(id), name);
  }

  /** The inequalities that tie slots together, as source text. */
  ties(about: (id: number) => boolean = () => true): string[] {
    const tie = ({ expression, relation }: Constraint): string => {
      const sign = expression.coefficients[0].sign > 0 ? relation : relation === '<' ? '>' : '>=';
      return `${this.nameOf(expression.unknowns[0])} #${sign} ${printLinear(expression.solveFor(0), this.nameOf)}`;
    };
    return this.frozen.system.rows
      .filter(({ expression: { unknowns } }) => unknowns.length > 1 && unknowns.some(({ id }) => about(id)))
      .map(tie);
  }

  /** The disequalities as source text. One that is about a single slot also says which, and what it is not. */
  disequalities(): { text: string; id?: number; other?: string }[] {
    return this.frozen.unequal
      .map(({ left, right }) => {
        const others = right.map((term) => this.term(term, Infinity, 699));
        const parts = left.map((term, i) => `${this.term(term, Infinity, 699)} \\= ${others[i]}`);
        return left.length === 1
          ? { text: parts[0], id: (left[0] as Slot).id, other: others[0] }
          : { text: `(${parts.join(' ; ')})` };
      })
      .sort((a, b) => a.text.localeCompare(b.text, 'en', { numeric: true }));
  }

  /** For reading: all that is said about the named terms. */
  region(names: readonly [position: number, name: string][]): string {
    const terms = names.map(([position]) => this.frozen.terms[position]);
    const values = names.flatMap(([, name], i) =>
      this.term(terms[i]) === name ? [] : `${name} = ${this.term(terms[i])}`,
    );
    return [...values, ...this.conditions(variablesOf<Slot>(terms).map(({ id }) => id))].join(', ');
  }

  /** For reading: all that is said about some slots. */
  conditions(ids: readonly number[]): string[] {
    const own = (id: number): string[] => {
      const formula = this.formula(id);
      return [
        formula ? `${this.nameOf({ id })} = ${formula}` : this.isNumeric(id) ? this.stretch(id) : undefined,
      ].flatMap((text) => text ?? []);
    };
    const unequal = this.disequalities().filter(({ id }) => id === undefined || ids.includes(id));
    return ids.length === 0
      ? []
      : [
          ...ids.flatMap(own),
          ...[...this.ties((id) => ids.includes(id)), ...unequal.map(({ text }) => text)].map(readable),
        ];
  }
}

export function stretchText({ lower, upper }: Range, name: string): string | undefined {
  if (lower && upper && lower.value.equals(upper.value)) return `${name} = ${lower.value}`;
  if (!upper) return lower && `${name} ${lower.strict ? '>' : '≥'} ${lower.value}`;
  return `${lower ? `${lower.value} ${lower.strict ? '<' : '≤'} ` : ''}${name} ${upper.strict ? '<' : '≤'} ${upper.value}`;
}

const SIGNS: Record<string, string> = { '#=<': '≤', '#>=': '≥', '#<': '<', '#>': '>', '#=': '=', '\\=': '≠' };

/** A constraint's source text, for reading. */
export function readable(text: string): string {
  return text.replace(/ (#=<|#>=|#<|#>|#=|\\=) /g, (_, sign: string) => ` ${SIGNS[sign]} `);
}
