/** Literals in English, from `#pred` templates and the Event Calculus's own words. */
import { COMPARISONS } from '../syntax/operators.js';
import { type Environment, Kind, subsumes, type Term } from '../syntax/term.js';
import type { Theory } from '../load/theory.js';

/** `@1` is an argument. `#1` is an event or a fluent, in the words of its own template if it has one. */
const PHRASES = new Map(
  Object.entries({
    'holdsAt/2': ['at @2, #1', '#1 holds at @2'],
    'holdsAt/3': ['at @2, #1', '#1 holds at @2'],
    'happens/2': ['at @2, #1', '#1 happens at @2'],
    'not_holdsAt/2': ['at @2, it is not the case that #1', '#1 does not hold at @2'],
    'not_happens/2': ['at @2, it is not the case that #1', '#1 does not happen at @2'],
    'holdsIn/3': ['from just after @2 up to @3, #1', '#1 holds from just after @2 up to @3'],
    'not_holdsIn/3': [
      'at no time after @2 and up to @3 is it the case that #1',
      '#1 holds at no time after @2 and up to @3',
    ],
    'holdsAfter/2': ['at all times after @2, #1', '#1 holds at all times after @2'],
    'not_holdsAfter/2': ['at no time after @2 is it the case that #1', '#1 holds at no time after @2'],
    'holdsFor/3': ['at @3, and for exactly @2 by then, #1', 'at @3, #1 has held for exactly @2'],
    'happensIn/3': ['between @2 and @3, #1', '#1 happens between @2 and @3'],
    'not_happensIn/3': ['at no time between @2 and @3 is it the case that #1', '#1 does not happen between @2 and @3'],
    'initiallyP/1': ['at first, #1', '#1 holds at first'],
    'initiates/3': [undefined, '#1 initiates @2 at @3'],
    'terminates/3': [undefined, '#1 terminates @2 at @3'],
    'releases/3': [undefined, '#1 releases @2 at @3'],
    'trajectory/4': [undefined, '#1, from @2 on, gives @3 at @4'],
    'stoppedIn/3': [undefined, '@2 is stopped between @1 and @3'],
    'not_stoppedIn/3': [undefined, '@2 is not stopped between @1 and @3'],
    'startedIn/3': [undefined, '@2 is started between @1 and @3'],
    'not_startedIn/3': [undefined, '@2 is not started between @1 and @3'],
  }),
);

/** Each comparison, and its opposite. */
const RELATIONS: Record<string, [holds: string, fails: string]> = {
  '#=': ['equals', 'does not equal'],
  '#<>': ['differs from', 'equals'],
  '#<': ['is less than', 'is not less than'],
  '#>': ['is more than', 'is not more than'],
  '#=<': ['is at most', 'is more than'],
  '#>=': ['is at least', 'is less than'],
};

type Show = (term: Term) => string;
type Words = Pick<Theory, 'library' | 'templates'>;

/** `side` gives the words for the first or the second side. */
export function comparisonInEnglish(
  literal: Term,
  holds: boolean,
  side: (index: number) => string,
): string | undefined {
  const relation = literal.kind === Kind.Struct && literal.args.length === 2 && COMPARISONS.get(literal.name);
  return relation ? `${side(0)} ${RELATIONS[relation][holds ? 0 : 1]} ${side(1)}` : undefined;
}

/** The literal in English, if that has words of the program's own in it. */
export function inOwnWords(theory: Theory, literal: Term, show: Show): string | undefined {
  const words = inEnglish(theory, literal, show);
  return words === inEnglish({ library: theory.library, templates: [] }, literal, show) ? undefined : words;
}

/** That the literal fails, if the program has words for it. */
export function denialOf(theory: Theory, literal: Term, show: Show): string | undefined {
  if (literal.kind !== Kind.Struct || !literal.is('not', 1)) {
    const isNegative = literal.kind === Kind.Struct && (literal.is('-', 1) || literal.name.startsWith('not_'));
    const words = inOwnWords(theory, literal, show);
    return words && `it is not ${isNegative ? 'so' : 'the case'} that ${words}`;
  }
  const words = inOwnWords(theory, literal.args[0], show);
  return words && `it is in fact the case that ${words}`;
}

export function inEnglish(theory: Words, literal: Term, show: Show): string | undefined {
  const own = fromTemplate(theory, literal, show);
  if (own !== undefined || literal.kind !== Kind.Struct) return own;
  const negated = literal.is('not', 1) || literal.is('-', 1) ? literal.args[0] : undefined;
  if (negated?.kind === Kind.Struct) {
    const opposite = `not_${negated.name}`;
    if (theory.library && PHRASES.has(`${opposite}/${negated.args.length}`))
      return phrase(theory, opposite, negated.args, show);
    const words = inEnglish(theory, negated, show);
    return words && `${literal.name === 'not' ? 'there is no evidence that' : 'it is not the case that'} ${words}`;
  }
  return theory.library && phrase(theory, literal.name, literal.args, show);
}

function phrase(theory: Words, name: string, args: readonly Term[], show: Show): string | undefined {
  const [worded, plain] = PHRASES.get(`${name}/${args.length}`) ?? [];
  const words = worded && fromTemplate(theory, args[0], show);
  return (words ? worded : plain)?.replace(
    /([@#])(\d)/g,
    (_, mark: string, n: string) => (mark === '#' && words) || show(args[Number(n) - 1]),
  );
}

export function fromTemplate({ templates }: Words, term: Term, show: Show): string | undefined {
  if (term.kind !== Kind.Struct) return undefined;
  for (const { literal, text, names } of templates) {
    const environment: Environment = [];
    if (literal.kind !== Kind.Struct || !literal.sameFunctor(term) || !subsumes(literal, term, environment)) continue;
    const filled = text.replace(/@\(\s*([^\s():]+)\s*(?::\s*([^()]*))?\)/g, (whole, name: string, type?: string) => {
      const value = environment[names.indexOf(name)];
      const unknown = value?.kind === Kind.Var || value?.kind === Kind.Slot;
      return value === undefined ? whole : unknown && type ? `some ${type.trim()} ${show(value)}` : show(value);
    });
    return filled.replace(/\s+/g, ' ').trim();
  }
  return undefined;
}
