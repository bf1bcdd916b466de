/** Parts of a model that are spelt right, and can never take effect. */
import { indicatorOf } from '../syntax/statement.js';
import { Kind, type Struct } from '../syntax/term.js';
import type { Slip } from './slip.js';
import type { Survey } from './survey.js';
import { anyWith } from './terms.js';
import type { Written } from './usage.js';
import { isDiscrete } from './words.js';

const MAX_LISTED = 3;

/** An input that no rule reads, beside events that rules wait for in vain, is likely one of those by another name. */
export function unheardInputs(survey: Survey): Slip[] {
  const { theory, flow, rules } = survey;
  const [given, asked, declared] = [flow.given('event'), survey.asked('event'), survey.declared('event')];
  if (theory.inputs.length === 0 || given.open || asked.open) return [];
  const awaited = asked.terms.filter((event) => !given.has(event) && !declared?.has(event));
  if (awaited.length === 0) return [];
  const read = rules.flatMap(({ reads }) => reads.flatMap(({ role, term }) => (role === 'event' ? [term] : [])));
  const names = awaited.slice(0, MAX_LISTED).map((event) => `\`${indicatorOf(event)}\``);
  return theory.inputs.flatMap((clause) => {
    const [term] = clause.head.args;
    if (term.kind !== Kind.Struct || asked.has(term) || declared?.has(term)) return [];
    if (read.some((event) => event.kind === Kind.Struct && event.sameFunctor(term))) return [];
    return {
      code: 'unknown-event',
      message: `no rule responds to the input \`${indicatorOf(term)}\`, and nothing makes ${names.join(' or ')} happen.`,
      hint: 'Give the input the name that the rules use. If all are meant, declare the events with event/1.',
      clause,
      term,
      affects: awaited.map((event) => ({ role: 'event' as const, term: anyWith(event) })),
      late: true,
    };
  });
}

/** A fluent that every effect works out from its old value, as a counter is, and that has no first one. */
export function unstartedFluents(survey: Survey): Slip[] {
  if (!survey.flow.calculus || isDiscrete(survey.flow.words)) return [];
  const given = survey.flow.given('fluent');
  const updates = (clause: Written, fluent: Struct): boolean =>
    clause.head?.is('initiates', 3) === true &&
    [...survey.usageOf(clause).binders.values()].some(
      ({ local, use: { role, term } }) =>
        !local && role === 'fluent' && term.kind === Kind.Struct && term.sameFunctor(fluent),
    );
  return (given.open || given.narrated ? [] : given.terms).flatMap((fluent) => {
    const names = given.named(fluent);
    if (!names.every(({ clauses }) => clauses.every((clause) => updates(clause, fluent)))) return [];
    return {
      code: 'unknown-fluent',
      message: `the fluent \`${indicatorOf(fluent)}\` never holds: each rule for it needs an earlier value, and nothing gives the first.`,
      hint: 'Give it one with initiallyP/1, or declare it with #quantity to start it at 0.',
      clause: names[0].clauses[0],
      term: names[0].terms[0],
      late: true,
    };
  });
}
