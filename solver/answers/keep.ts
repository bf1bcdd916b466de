/** `#keep`: the answers of a rule, as clauses. */
import type { Slot } from '../linear/projection.js';
import type { Diagnostic } from '../results.js';
import { diagnose } from '../syntax/source.js';
import { type Located, toLiteral } from '../syntax/statement.js';
import { instantiate, Sort, type Struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import type { Knowledge } from '../load/knowledge.js';
import { find } from './find.js';
import { Search } from '../cases/search.js';
import { type Column, describe } from '../cases/values.js';
import { Wording } from '../cases/wording.js';

export interface KeepRequest extends Located {
  readonly head: Struct;
  readonly body: Term;
}

export function keep(
  knowledge: Knowledge,
  request: KeepRequest,
): { facts: string[]; stop?: Diagnostic; diagnostics: Diagnostic[] } {
  const { head, body } = request;
  const shown = variablesOf<Slot>([head]);
  const search = new Search(knowledge, { goal: body, at: request, shown, everyChoice: true });
  const refusal = (cause: string, hint: string): Diagnostic => {
    const message = `these answers rest on ${cause}, so they cannot be kept as facts.`;
    return diagnose('error', { code: 'unsupported', message, hint, at: request });
  };
  if (search.usesInputs) {
    const hint = 'Keep them in a #scenario that hides each #input with #without, or write this as an ordinary rule.';
    return { facts: [], stop: refusal('the inputs', hint), diagnostics: [] };
  }
  const { merged, stop, more, diagnostics } = find(search, Infinity);
  if (stop) return { facts: [], stop, diagnostics };
  if (more !== 'no' || merged.some(({ parts }) => parts[0].assumptions.length > 0)) {
    const hint = 'Settle the choice first, with a fact or a #scenario, or write this as an ordinary rule.';
    return { facts: [], stop: refusal('choices', hint), diagnostics };
  }
  const { unknowns, parameters } = knowledge.theory;
  const parametric = search.usesParameters;
  const facts = merged.map((answer) => {
    const frozen = parametric
      ? answer.frozen
      : answer.frozen.select((terms) => terms.map((term, i) => (i < unknowns.length ? TRUE : term)));
    const columns = search.names.filter(([, name]) => name !== '_');
    const wording = new Wording(frozen, columns);
    const values = (slots: readonly Slot[], from: number): Term[] =>
      slots.reduce((all: Term[], { id }, i) => ((all[id] = frozen.terms[from + i]), all), []);
    const text = (atom: Struct, environment: Term[]): string =>
      wording.term(
        toLiteral(
          atom.name,
          atom.args.map((arg) => instantiate(arg, environment)),
        ),
        Infinity,
      );
    const own = text(head, values(shown, unknowns.length));
    const settings = (parametric ? parameters : []).map((parameter) => {
      const slots = variablesOf<Slot>([parameter.head]);
      return text(
        parameter.head,
        values(
          slots,
          unknowns.findIndex((unknown) => unknown.parameter === parameter),
        ),
      );
    });
    const goals = [...settings, ...constraintsOf(wording, columns)];
    return goals.length > 0 ? `${own} :- ${goals.join(', ')}.` : `${own}.`;
  });
  return { facts, diagnostics };
}

/** Goals that say all that an answer does. An answer's own text leaves out what a reader takes for granted. */
function constraintsOf(wording: Wording, columns: readonly Column[]): string[] {
  const { frozen } = wording;
  const isUniversal = ({ id }: Slot): boolean => frozen.sorts[id] === Sort.Universal;
  const plain = new Set(wording.disequalities().map(({ text }) => text));
  const numeric = describe(frozen, columns, false, wording).constraints.filter((text) => !plain.has(text));
  const sorts = frozen.sorts.flatMap((sort, id) => {
    if (sort !== Sort.Number && sort !== Sort.NotNumber) return [];
    const name = wording.nameOf({ id });
    if (sort === Sort.NotNumber) return `not (${name} #= ${name}, true)`;
    return numeric.some((text) => text.split(/\W+/).includes(name)) ? [] : `${name} #= ${name}`;
  });
  // A variable that occurs only within a negated conjunction stands for every value.
  frozen.sorts.forEach((sort, id) => sort === Sort.Universal && (wording.names[id] = undefined));
  const unequal = frozen.unequal.map(({ left, right }) => {
    const pairs = (sign: string): string[] =>
      left.map((term, i) => [term, right[i]].map((side) => wording.term(side, Infinity, 699)).join(` ${sign} `));
    if (variablesOf<Slot>([...left, ...right]).some(isUniversal)) return `not (${pairs('=').join(', ')}, true)`;
    return left.length === 1 ? pairs('\\=')[0] : `(${pairs('\\=').join(' ; ')})`;
  });
  return [...numeric, ...sorts, ...unequal];
}
