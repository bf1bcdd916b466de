/** What a clause or a goal looks for, and nothing in the program can give. */
import { isInternal } from '../events/library.js';
import { indicatorOf } from '../syntax/statement.js';
import { nearest } from '../syntax/suggest.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import type { Values } from './flow.js';
import { codeOf, describe, nameOf } from './names.js';
import type { Slip } from './slip.js';
import { nearMisses } from './near-miss.js';
import type { Survey } from './survey.js';
import { isExpression, MAX_DEPTH, type TermPath, pathsIn } from './terms.js';
import type { NameRole, Usage } from './usage.js';

type Finding = Omit<Slip, 'clause'>;

export const NO_AXIOMS = 'Add #include <ec>. to get the Event Calculus.';

export function slipsInReads(survey: Survey, { reads, matches, binders, written: clause }: Usage): Slip[] {
  const found: (Finding | undefined)[] = [];
  for (const { role, term } of reads) {
    if (term.kind !== Kind.Struct) continue;
    const missing =
      role === 'predicate' ? undefinedCall(survey, term, clause.head) : unknownSubject(survey, role, term);
    if (missing) found.push(missing);
    else if (role !== 'predicate' || survey.flow.given(role).has(term))
      term.args.forEach((arg, at) => arg.kind === Kind.Slot || found.push(inArgument(survey, role, [[term, at]], arg)));
  }
  // `holdsAt(mode(M), T), M = off` looks for `mode(off)`.
  for (const { args } of matches) {
    const [slot, term] = args[0].kind === Kind.Slot ? args : args.toReversed();
    const binder = slot.kind === Kind.Slot && term.kind === Kind.Struct ? binders.get(slot) : undefined;
    if (
      binder &&
      !isExpression(term) &&
      binder.path.length > 0 &&
      survey.flow.given(binder.use.role).has(binder.path[0][0])
    )
      found.push(inArgument(survey, binder.use.role, binder.path, term));
    else if (binder?.path.length === 0 && binder.use.role !== 'predicate' && term.kind === Kind.Struct)
      found.push(unknownSubject(survey, binder.use.role, term));
  }
  return found.flatMap((finding) => (finding ? { ...finding, clause } : []));
}

/** Names that a goal takes from a predicate to an event or a fluent. For rules, `slipsInNames` finds them. */
export function slipsInJoins(survey: Survey, { reads, binders }: Usage): Slip[] {
  return reads.flatMap(({ role, term: read }) =>
    pathsIn(read).flatMap(([part, path]) => {
      const binder = part.kind === Kind.Slot && role !== 'predicate' ? binders.get(part) : undefined;
      if (binder?.use.role !== 'predicate') return [];
      const places = known(survey, role, path);
      return survey.flow.origins(binder).flatMap(([term, clause]) => {
        if (places.some((values) => values.has(term))) return [];
        const meant = places.flatMap((values) => nearMisses(term, values, true)).find((each) => !survey.isObject(each));
        if (!meant) return [];
        const message = `${describe(role, path, term)} matches nothing that the program gives.`;
        return { code: codeOf(role), message, hint: `Did you mean ${nameOf(meant, path)}?`, clause, term };
      });
    }),
  );
}

function undefinedCall(survey: Survey, term: Struct, head: Struct | undefined): Finding | undefined {
  if (survey.defines(term) || isInternal(term.name)) return undefined;
  const indicator = indicatorOf(term);
  const message = `no clause defines \`${indicator}\`, so calls to it fail.`;
  if (!survey.flow.calculus && /^-?(?:not_)?holds(?:At|In|After|For)\//.test(indicator))
    return { code: 'no-axioms', message, hint: NO_AXIOMS, term, late: true };
  const defined = [...survey.program.predicates.values()]
    .filter(({ rules, native, name }) => (rules.length > 0 || native) && !isInternal(name))
    .map((other) => other.indicator)
    .filter((other) => !head || other !== indicatorOf(head));
  const meant = nearest(indicator, [...defined, ...survey.theory.lists.near(term.name), ...survey.flow.words.keys()]);
  const role = (['fluent', 'event'] as const).find((each) => survey.flow.given(each).has(term));
  const hint = role
    ? `It is ${role === 'event' ? 'an event: ask happens' : 'a fluent: ask holdsAt'}(${term.name}${term.args.length > 0 ? '(…)' : ''}, T).`
    : meant
      ? `Did you mean \`${meant}\`?`
      : `Define it, or if it is meant to have no clauses, add #dynamic ${indicator}.`;
  const isNear = nearMisses(term, survey.flow.given('predicate'), true).some(({ name }) => name !== term.name);
  return { code: 'undefined-predicate', message, hint, term, late: !isNear };
}

/** What can be there: what is given, what is declared, and for an event, what rules respond to. */
function known(survey: Survey, role: NameRole, path: TermPath): Values[] {
  const roots = [survey.flow.given(role), ...(role === 'event' ? [survey.asked(role)] : [])];
  return roots.map((root) => survey.flow.below(root, path));
}

function unknownSubject(survey: Survey, role: NameRole, term: Struct): Finding | undefined {
  const places = known(survey, role, []);
  if (places.some((values) => values.has(term)) || survey.declared(role)?.has(term)) return undefined;
  const isNear = places.some((values) => nearMisses(term, values, true).length > 0);
  if (!isNear && places.some(({ open, narrated }) => open || narrated)) return undefined;
  const other = role === 'event' ? 'fluent' : 'event';
  const isOther = known(survey, other, []).some((values) => values.has(term));
  const meant = nearest(
    indicatorOf(term),
    places.flatMap(({ terms }) => terms.map(indicatorOf)),
  );
  const advice =
    role === 'event'
      ? 'Check its name and its number of arguments, or declare it with event/1.'
      : 'Give it a rule or an initial state. If it is meant never to hold, say so with initiallyN/1.';
  return {
    code: codeOf(role),
    message: `nothing makes ${describe(role, [], term)} ${role === 'event' ? 'happen, and no rule responds to it' : 'hold'}.`,
    hint: isOther
      ? `It is ${other === 'event' ? 'an event: ask about it with happens/2' : 'a fluent: ask about it with holdsAt/2'}.`
      : meant
        ? `Did you mean \`${meant}\`?`
        : advice,
    term,
    late: true,
  };
}

/** The first part of an argument that matches nothing there. */
function inArgument(survey: Survey, role: NameRole, path: TermPath, term: Term): Finding | undefined {
  if (term.kind === Kind.Slot || path.length > MAX_DEPTH) return undefined;
  const places = known(survey, role, path);
  const some = (test: (values: Values) => boolean): boolean => places.some(test);
  const [parent, position] = path.at(-1)!;
  const siblings = (): Values[] =>
    parent.args.flatMap((_, at) => (at === position ? [] : known(survey, role, path.with(-1, [parent, at]))));
  const finding = (what: string, hint: string, at: Term): Finding => ({
    code: codeOf(role),
    message: `${what} matches nothing that the program gives.`,
    hint,
    term: at,
    late: true,
  });
  const swapped = `Check the order of the arguments of \`${indicatorOf(parent)}\`.`;
  // Another narrative may give other terms, and it is sound to ask a predicate about a stranger.
  const isClosed = role !== 'predicate' && !some(({ narrated }) => narrated);
  if (term.kind !== Kind.Struct) {
    if (some((values) => values.open || values.hasNumbers) || !some(({ hasNames }) => hasNames)) return undefined;
    const what = `the number ${term} in the ${role} \`${indicatorOf(path[0][0])}\``;
    const expression = places.flatMap(({ terms }) => terms).find(isExpression);
    if (expression) return { ...finding(what, AS_TERM, parent), code: 'expression-as-term' };
    const isSwapped = siblings().some(({ hasNumbers }) => hasNumbers);
    return isClosed || isSwapped ? finding(what, isSwapped ? swapped : 'Only names stand there.', parent) : undefined;
  }
  if (some((values) => values.has(term)))
    return term.args.map((arg, at) => inArgument(survey, role, [...path, [term, at]], arg)).find(Boolean);
  if (isExpression(term)) return undefined;
  const isOpen = some(({ open }) => open);
  const what = describe(role, path, term);
  const [meant] =
    isOpen && role === 'predicate' ? [] : places.flatMap((values) => nearMisses(term, values, !isClosed || isOpen));
  const isObject = (): boolean => survey.isObject(term);
  // A list of another length, or the like, is no slip.
  if (term.name.startsWith('[')) return undefined;
  if (meant && !isObject()) return finding(what, `Did you mean ${nameOf(meant, path)}?`, term);
  if (isOpen) return undefined;
  const wantsNumber = some(({ hasNumbers }) => hasNumbers) && !some(({ hasNames }) => hasNames);
  if ((isClosed || wantsNumber) && siblings().some((values) => values.has(term)) && (wantsNumber || !isObject()))
    return finding(what, swapped, term);
  if (wantsNumber && (role !== 'predicate' || !some(({ literal }) => literal)))
    return finding(what, 'Only numbers stand there. A variable starts with a capital letter.', term);
  if (!isClosed || isObject()) return undefined;
  const names = places.flatMap(({ terms }) => terms).slice(0, 5);
  return finding(
    what,
    names.length > 0 ? `It can have ${names.map((each) => nameOf(each, path)).join(', ')} there.` : swapped,
    term,
  );
}

export const AS_TERM = 'An argument is matched as it is written. Work it out first: `X #= A + B, p(X)`.';
