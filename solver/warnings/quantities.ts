/** What `#quantity` gives and reads, and the rates that drive nothing. */
import { Slot } from '../linear/projection.js';
import { indicatorOf, type Quantity } from '../syntax/statement.js';
import { nearest } from '../syntax/suggest.js';
import { conjunction, Kind, Struct, struct, type Term } from '../syntax/term.js';
import { quote, type Slip } from './slip.js';
import type { Survey } from './survey.js';
import { ANY, anyWith, mayMatch } from './terms.js';
import type { Use, Written } from './usage.js';

export const rateOf = (quantity: Term): Use => ({ role: 'predicate', term: struct('rate', quantity, ANY, ANY) });

/** A rule that gives and reads what the quantity does. It is never run. */
export function asRule({ term, source, offset, names }: Quantity): Written {
  const [value, rate, time] = [0, 1, 2].map((i) => Slot.at(names.length + i));
  const head = struct('holdsAt', new Struct(term.name, [...term.args, value]), time);
  const body = conjunction([struct('rate', term, rate, time), struct('#=', value, rate)]);
  return { source, offset, names: [...names, '_', 'the rate', 'the time of a rate'], head, body };
}

/** In a program with quantities, a `rate/3` that neither drives one nor is called by a rule. */
export function strayRates(survey: Survey): Slip[] {
  const declared = survey.theory.quantities.map(({ term }) => term);
  if (declared.length === 0) return [];
  const rate = rateOf(ANY).term as Struct;
  const read = survey.asked('predicate').named(rate);
  const names = survey.flow.given('predicate').named(rate);
  return names.flatMap(({ terms, clauses }) =>
    terms.flatMap(({ args: [term] }, i) => {
      const isRead = read.some((calls) => calls.terms.some(({ args }) => mayMatch(args[0], term)));
      if (term.kind !== Kind.Struct || isRead) return [];
      const meant = nearest(indicatorOf(term), declared.map(indicatorOf));
      const alike = declared.filter((each) => each.sameFunctor(term) || indicatorOf(each) === meant);
      return {
        code: 'unknown-fluent',
        message: `no #quantity declares ${quote(term, clauses[i])}, so this rate drives nothing.`,
        hint: meant ? `Did you mean \`${meant}\`?` : 'Declare it with #quantity, or check its name and its arguments.',
        clause: clauses[i],
        term,
        affects: [
          ...alike.map((each) => rateOf(anyWith(each))),
          { role: 'fluent', term: new Struct(term.name, [...term.args, ANY]) },
        ],
      };
    }),
  );
}
