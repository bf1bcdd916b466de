/** Names that miss their counterparts: what is given against what is looked for, at every depth. */
import { placeOf } from '../syntax/source.js';
import { indicatorOf } from '../syntax/statement.js';
import { nearest } from '../syntax/suggest.js';
import { Kind, type Struct, TRUE } from '../syntax/term.js';
import type { Name, Values } from './flow.js';
import { groupBy } from './group.js';
import type { Slip } from './slip.js';
import { nearMisses } from './near-miss.js';
import type { Survey } from './survey.js';
import { anyWith, around, MAX_DEPTH, type TermPath, pathsIn } from './terms.js';
import { isEffect, type NameRole, type Use, type Written } from './usage.js';

/** For example: the event `stop/0`, or `high` in the fluent `level/1`. */
export function describe(role: NameRole, path: TermPath, term: Struct): string {
  const outer = `the ${role} \`${indicatorOf(path[0]?.[0] ?? term)}\``;
  return path.length === 0 ? outer : `${nameOf(term, path)} in ${outer}`;
}

export const nameOf = (term: Struct, path: TermPath): string =>
  `\`${path.length > 0 && term.args.length === 0 ? term.name : indicatorOf(term)}\``;

export const codeOf = (role: NameRole): string => (role === 'predicate' ? 'unknown-name' : `unknown-${role}`);

/** Among so many names, some are a letter apart by chance. */
const isCrowded = ({ terms }: Values): boolean => terms.length > 2_000;

/** Each place where the name is written. */
function mentions(values: Values, name: Struct): [Struct, Written][] {
  return values
    .named(name)
    .flatMap(({ terms, clauses }) => terms.map((term, i): [Struct, Written] => [term, clauses[i]]));
}

export function slipsInNames(survey: Survey): Slip[] {
  const roles = survey.flow.calculus ? (['event', 'fluent'] as const) : [];
  return [
    ...roles.flatMap((role) => undeclared(survey, role)),
    ...(survey.flow.calculus ? confusedRoles(survey) : []),
    ...roles.flatMap((role) => misspelt(survey, role, [], survey.flow.given(role), survey.asked(role))),
    ...uncalled(survey),
    ...oddRows(survey),
  ];
}

/** Where `event/1` or `fluent/1` names each one, any other is a slip. */
function undeclared(survey: Survey, role: NameRole): Slip[] {
  const declared = survey.declared(role);
  if (!declared || declared.open || declared.narrated) return [];
  return [survey.flow.given(role), survey.asked(role)].flatMap((values) =>
    values.terms.flatMap((name) => {
      if (declared.has(name) || name.name.startsWith('$')) return [];
      const indicator = nearest(indicatorOf(name), declared.terms.map(indicatorOf));
      const meant = declared.terms.find((other) => indicatorOf(other) === indicator);
      return mentions(values, name).map(([term, clause]) => ({
        code: codeOf(role),
        message: `${describe(role, [], term)} is not declared by ${role}/1.`,
        hint: meant ? `Did you mean \`${indicator}\`?` : 'Check its name and its number of arguments.',
        clause,
        term,
        affects: meant && changes(survey, clause, term) ? [{ role, term: anyWith(meant) }] : [],
      }));
    }),
  );
}

/** Whether the term is in something that the clause gives or ends. */
function changes(survey: Survey, clause: Written, term: Struct): boolean {
  const { gives, ends } = survey.usageOf(clause);
  return [...gives, ...ends].some((use) => pathsIn(use.term).some(([part]) => part === term));
}

/**
 * A name on one side only is sound: an event need not be narrated, nor a fluent read. It is a slip if it nearly matches
 * another. Of two that miss each other the rarer is blamed, and at a tie the narrated event or the fluent that is read.
 */
function misspelt(survey: Survey, role: NameRole, path: TermPath, given: Values, asked: Values): Slip[] {
  const { flow } = survey;
  const declared = survey.declared(role);
  const slips: Slip[] = [];
  for (const [own, other] of [
    [given, asked],
    [asked, given],
  ]) {
    for (const name of own.terms) {
      if (other.has(name) || (declared && flow.below(declared, path).has(name))) continue;
      const count = own.count(name);
      const winsTie = (own === given) === (role === 'event');
      const isMissed = (each: Struct): boolean =>
        !own.has(each) && (other.count(each) > count || (other.count(each) === count && winsTie));
      const isData = path.length > 0 && survey.plainFact(own.named(name)[0].clauses[0]) !== undefined;
      // Of two that are each written once, and that nothing looks for, the later is blamed.
      const isAlike = (each: Struct): boolean =>
        each.name !== name.name && (own.count(each) > 1 || own.terms.indexOf(each) < own.terms.indexOf(name));
      const meant =
        nearMisses(name, other, path.length > 0 && other.open).find(isMissed) ??
        (count > 1 ? undefined : nearMisses(name, other, true).find((each) => own.has(each))) ??
        (count > 1 || isData || isCrowded(own) ? undefined : nearMisses(name, own, true).find(isAlike));
      if (!meant || (path.length > 0 && survey.isObject(name) && survey.isObject(meant))) continue;
      const problem =
        own === asked ? `nothing makes % ${role === 'event' ? 'happen' : 'hold'}` : 'no rule responds to %';
      const [, elsewhere] = mentions(other.has(meant) ? other : own, meant)[0];
      for (const [term, clause] of mentions(own, name)) {
        const line = elsewhere.source === clause.source ? `, as on line ${placeOf(elsewhere).line}` : '';
        slips.push({
          code: codeOf(role),
          message: `${problem.replace('%', () => describe(role, path, term))}.`,
          hint: `Did you mean ${nameOf(meant, path)}${line}?`,
          clause,
          term,
          affects: changes(survey, clause, term) ? [{ role, term: around(path, anyWith(meant)) }] : [],
        });
      }
    }
  }
  if (path.length >= MAX_DEPTH) return slips;
  for (const name of given.terms) {
    name.args.forEach((_, at) => {
      const step = [[name, at]] as const;
      const wanted = flow.below(asked, step);
      // Where any term will do, as in `login(User)`, those of plain facts are data, and are not looked into.
      const isInRule = ({ terms, clauses }: Name): boolean =>
        terms.some(({ args }, i) => args[at].kind === Kind.Struct && !survey.plainFact(clauses[i]));
      if (wanted.hasNames || given.named(name).some(isInRule))
        slips.push(...misspelt(survey, role, [...path, ...step], flow.below(given, step), wanted));
    });
  }
  return slips;
}

/** A fluent where an event belongs, or the reverse. An event may share its name with the fluent that it changes. */
function confusedRoles(survey: Survey): Slip[] {
  const { flow, rules } = survey;
  const [events, fluents] = [flow.given('event'), flow.given('fluent')];
  const slips: Slip[] = [];
  const shared = new Set<number>();
  const effects = rules.filter(({ written }) => isEffect(written.head));
  for (const { written } of effects) {
    const [event, fluent] = written.head!.args;
    if (event.kind === Kind.Struct && fluent.kind === Kind.Struct && event.sameFunctor(fluent))
      shared.add(event.functor);
  }
  const isAmong = (role: NameRole, name: Struct): boolean => flow.given(role).has(name) || survey.asked(role).has(name);
  for (const { written: clause } of effects) {
    const [event, fluent] = clause.head!.args;
    if (event.kind !== Kind.Struct || fluent.kind !== Kind.Struct || shared.has(fluent.functor)) continue;
    if (events.has(event) || !isAmong('event', fluent) || fluents.count(fluent) > 1) continue;
    if (!isAmong('fluent', event) && (survey.asked('event').has(fluent) || !events.named(fluent).some(isNarrated)))
      continue;
    const message = `\`${indicatorOf(fluent)}\` is an event, but here it stands in the place of the fluent.`;
    const hint = `The order is ${clause.head!.name}(Event, Fluent, T).`;
    slips.push({ code: 'wrong-role', message, hint, clause, term: fluent, affects: [{ role: 'fluent', term: event }] });
    shared.add(event.functor).add(fluent.functor);
  }
  function isNarrated({ clauses }: { clauses: Written[] }): boolean {
    return clauses.every((clause) => survey.plainFact(clause));
  }
  const blame = (values: Values, name: Struct, message: string, hint: string, affects: Use[] = []): void => {
    if (shared.has(name.functor) || survey.declared('event')?.has(name)) return;
    for (const [term, clause] of mentions(values, name))
      slips.push({ code: 'wrong-role', message: `\`${indicatorOf(name)}\` ${message}`, hint, clause, term, affects });
  };
  const heard = survey.asked('event');
  for (const name of fluents.terms) {
    if (heard.has(name) && !events.has(name)) {
      const hint = 'Read a fluent with holdsAt/2. If this is an event too, declare it with event/1.';
      blame(heard, name, 'is a fluent, and never happens.', hint);
    } else if (events.has(name) && !heard.has(name) && !heard.open && events.named(name).every(isNarrated)) {
      const hint = 'Narrate an event that initiates it. If this is an event too, declare it with event/1.';
      blame(events, name, 'is a fluent, and no rule responds to it as an event.', hint, [
        { role: 'fluent', term: name },
      ]);
    }
  }
  return slips;
}

/** A lone clause that nothing calls, and that was to be one more clause of another predicate. */
function uncalled(survey: Survey): Slip[] {
  const [given, called] = [survey.flow.given('predicate'), survey.asked('predicate')];
  if (isCrowded(given)) return [];
  return given.terms.flatMap((term) => {
    if (called.has(term) || given.count(term) > 1) return [];
    const meant = nearMisses(term, given, true).find(
      (other) => other.name !== term.name && (called.has(other) || given.count(other) > 1),
    );
    if (!meant) return [];
    return {
      code: 'stray-head',
      message: `no rule calls \`${indicatorOf(term)}\`, and this is its only clause.`,
      hint: `Did you mean \`${indicatorOf(meant)}\`?`,
      clause: given.named(term)[0].clauses[0],
      term,
      affects: [{ role: 'predicate', term: meant.with(term.args) }],
    };
  });
}

/** A lone fact that no rule calls, with one argument more or less than the facts beside it, as a decimal comma makes. */
function oddRows(survey: Survey): Slip[] {
  const [given, called] = [survey.flow.given('predicate'), survey.asked('predicate')];
  const isFacts = (name: Struct): boolean => mentions(given, name).every(([, { body }]) => body === TRUE);
  return [...groupBy(given.terms, ({ name }) => name).values()].flatMap((namesakes) =>
    namesakes.flatMap((term) => {
      if (namesakes.length === 1 || called.has(term) || given.count(term) > 1 || !isFacts(term)) return [];
      const hasComma = term.args.some((arg, at) => arg.kind === Kind.Number && term.args[at + 1]?.kind === Kind.Number);
      const meant = namesakes.find((other) => {
        const extra = term.args.length - other.args.length;
        return (given.count(other) > 1 ? Math.abs(extra) === 1 : extra === 1 && hasComma) && isFacts(other);
      });
      if (!meant || survey.theory.dynamic.has(indicatorOf(term))) return [];
      return {
        code: 'stray-head',
        message: `no rule calls \`${indicatorOf(term)}\`, and this is its only clause.`,
        hint: `Did you mean \`${indicatorOf(meant)}\`? ${hasComma ? 'A number has no comma in it. ' : ''}If both are meant, add #dynamic ${indicatorOf(term)}.`,
        clause: given.named(term)[0].clauses[0],
        term,
        affects: [{ role: 'predicate', term: anyWith(meant) }],
        late: true,
        only: 'check',
      };
    }),
  );
}
