/** Terms that are not numbers where numbers are wanted, and expressions that are matched and not worked out. */
import type { Slot } from '../linear/projection.js';
import { print } from '../syntax/print.js';
import { placeOf } from '../syntax/source.js';
import { indicatorOf } from '../syntax/statement.js';
import { isStruct, Kind, type Struct, type Term, variablesOf } from '../syntax/term.js';
import type { Values } from './flow.js';
import { AS_TERM } from './reads.js';
import { quote, type Slip } from './slip.js';
import type { Survey } from './survey.js';
import { isExpression, MAX_DEPTH, nonNumberIn, pathsIn } from './terms.js';
import type { Binder, Usage, Written } from './usage.js';

/** Words that stand for the lack of a number, which a comparison is meant to pass over. */
const NO_VALUE = /^(?:none|nil|null|unknown|undefined|unset|off|empty|na|n\/a|unlimited)$/;

/** What can be seen in the clause alone. */
export function writtenNonNumbers({ written: clause, comparisons, times, words }: Usage): Slip[] {
  const slips: Slip[] = [];
  for (const { args } of comparisons) {
    const term = args.map(nonNumberIn).find(Boolean);
    if (!term) continue;
    const message = `${quote(term, clause)} is not a number, so the comparison that it is in always fails.`;
    const hint =
      term.args.length > 0
        ? `Arithmetic has no function \`${indicatorOf(term)}\`. To get a value from a predicate, call it first.`
        : 'A variable starts with a capital letter. To compare terms, use = or \\=.';
    slips.push({ code: 'not-a-number', message, hint, clause, term });
  }
  for (const time of times) {
    const term = nonNumberIn(time);
    const word = words.find(({ args }) => args.includes(time))!;
    if (term) {
      const message = `${quote(term, clause)} is not a time, so this \`${indicatorOf(word)}\` never applies.`;
      const isMisplaced = word.args.some((arg) => arg.kind !== Kind.Struct && !times.includes(arg));
      const hint = isMisplaced
        ? 'Check the order of the arguments.'
        : 'A time is a number, or a variable, which starts with a capital letter.';
      // If the arguments are out of order, the name in the place of the time is what the clause is about.
      const affects = word === clause.head ? (['event', 'fluent'] as const).map((role) => ({ role, term })) : [];
      slips.push({ code: 'not-a-time', message, hint, clause, term, affects });
    } else if (isDate(time)) {
      const message = `${quote(time, clause)} looks like a date, but is read as a subtraction.`;
      const hint = 'A time is a number. Count days or seconds from a start of your choice.';
      slips.push({ code: 'date-as-time', message, hint, clause, term: (time as Struct).args[0] });
    }
  }
  return slips;
}

function isDate(time: Term): boolean {
  return isStruct(time, '-', 2) && /^(?:\d{4}-\d\d?-\d\d?|\d\d?-\d\d?-\d{4})$/.test(print(time).replaceAll(' ', ''));
}

/** Terms that reach a comparison or a time from other clauses. */
export function flowingNonNumbers(survey: Survey, usage: Usage): Slip[] {
  const { written: clause, comparisons, times, reads, binders, matches, equals } = usage;
  const { flow } = survey;
  const wanted = new Map<Slot, 'comparison' | 'time'>();
  for (const slot of variablesOf<Slot>(times)) wanted.set(slot, 'time');
  for (const slot of variablesOf<Slot>(comparisons)) wanted.set(slot, 'comparison');
  for (const { role, term } of reads) {
    if (role !== 'predicate' || term.kind !== Kind.Struct) continue;
    term.args.forEach((arg, at) => {
      if (arg.kind !== Kind.Slot || wanted.has(arg) || !binders.has(arg) || binders.get(arg)!.use.term === term) return;
      const values = flow.given(role, [[term, at]]);
      if (values.computed && !values.open && !values.hasNames) wanted.set(arg, 'comparison');
    });
  }
  if (wanted.size === 0) return [];
  const tests = reads
    .map(({ term }) => term)
    .filter((term) => isStruct(term, 'number', 1) || isStruct(term, 'integer', 1));
  const tested = variablesOf<Slot>([...matches, ...tests]);
  return [...wanted].flatMap(([slot, what]) => {
    const own = equals.has(slot) ? nonNumberIn(equals.get(slot)!) : undefined;
    const binder = tested.includes(slot) ? undefined : binders.get(slot);
    const [term, origin] = own ? [own, clause] : ((binder && stranger(survey, binder, usage)) ?? []);
    if (!term || !origin) return [];
    const from = origin !== clause && origin.source === clause.source ? ` from line ${placeOf(origin).line}` : '';
    return {
      code: what === 'time' ? 'not-a-time' : 'not-a-number',
      message: `${clause.names[slot.id]} gets ${quote(term, origin)}${from}, which is not a number, so the ${what === 'time' ? 'goal that has it as a time' : 'comparison that it is in'} fails.`,
      hint: 'Write a plain number, with no quotes or unit. If other terms are meant to be there, test with number/1 first.',
      clause,
      term: slot,
    };
  });
}

const withNonNumbers = new WeakMap<Values, boolean>();

/** A term that the binder can give, that is not a number, and that no other goal is there to keep out. */
function stranger(survey: Survey, binder: Binder, { reads }: Usage): [Struct, Written] | undefined {
  const values = survey.flow.given(binder.use.role, binder.path);
  if (!withNonNumbers.has(values)) withNonNumbers.set(values, !values.terms.every(isExpression));
  if (!withNonNumbers.get(values)) return undefined;
  const own = variablesOf([binder.use.term]);
  const isSelected = reads.some(
    (use) => use !== binder.use && variablesOf([use.term]).some((slot) => own.includes(slot)),
  );
  return survey.flow.origins(binder).find(([term]) => {
    if (isExpression(term)) return false;
    if (!values.hasNumbers || /^\W?\s*\d/.test(term.name)) return true;
    return !NO_VALUE.test(term.name) && !(isSelected && own.length > 1) && !isLookedFor(survey, binder, term);
  });
}

function isLookedFor(survey: Survey, { use, path }: Binder, term: Struct): boolean {
  const isTerm = (arg: Term): boolean => arg.kind === Kind.Struct && arg.sameFunctor(term);
  return (
    survey.flow.below(survey.asked(use.role), path).has(term) ||
    survey.rules.some(({ matches }) => matches.some(({ args }) => args.some(isTerm)))
  );
}

/** Expressions that are matched with numbers. A pair such as `1-2`, among other pairs, is sound. */
export function unevaluated(survey: Survey, usage: Usage): Slip[] {
  const { written: clause, reads, gives, ends, matches, times, numbers } = usage;
  const slips: Slip[] = [];
  const amongNumbers = (test: (part: Term) => boolean): Term[] =>
    [...reads, ...ends, ...gives.filter(({ role }) => role !== 'predicate')].flatMap((use) =>
      pathsIn(use.term).flatMap(([part, path]) => {
        if (path.length === 0 || !test(part)) return [];
        const values = survey.flow.given(use.role, path);
        // A predicate that only compares its argument works the expression out, and one that takes it apart wants it.
        if (use.role !== 'predicate') return values.hasNumbers ? part : [];
        return values.literal && !values.hasNames ? part : [];
      }),
    );
  for (const term of hasExpression(usage) ? amongNumbers(isExpression) : []) {
    const message = `${quote(term, clause)} is a term here, and matches no number.`;
    slips.push({ code: 'expression-as-term', message, hint: AS_TERM, clause, term });
  }
  for (const match of matches) {
    const [other, expression] = isExpression(match.args[1]) ? match.args : match.args.toReversed();
    if (!isExpression(expression) || nonNumberIn(expression) || other.kind === Kind.Struct) continue;
    const isNumber =
      other.kind !== Kind.Slot ||
      times.includes(other) ||
      (match.name !== '=' && numbers.has(other)) ||
      amongNumbers((part) => part === other).length > 0;
    if (!isNumber) continue;
    const message = `${match.name} does no arithmetic, so ${quote(expression, clause)} stays a term, and equals no number.`;
    const hint = `Write ${match.name.startsWith('\\') ? '#<>' : '#='} in place of ${match.name}.`;
    slips.push({ code: 'expression-as-term', message, hint, clause, term: match });
  }
  return slips;
}

const withExpression = new WeakMap<Usage, boolean>();

function hasExpression(usage: Usage): boolean {
  if (!withExpression.has(usage)) {
    const uses = [...usage.reads, ...usage.ends, ...usage.gives];
    const has = (term: Term, depth = 0): boolean =>
      term.kind === Kind.Struct &&
      (isExpression(term) || (depth < MAX_DEPTH && term.args.some((arg) => has(arg, depth + 1))));
    withExpression.set(
      usage,
      uses.some(({ term }) => has(term)),
    );
  }
  return withExpression.get(usage)!;
}
