/** Clauses that the Event Calculus ignores, or reads otherwise than the books do. */
import type { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import { COMPARISONS } from '../syntax/operators.js';
import { indicatorOf } from '../syntax/statement.js';
import { distance } from '../syntax/suggest.js';
import { isGround, Kind, Struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { rateOf } from './quantities.js';
import { NO_AXIOMS } from './reads.js';
import { quote, type Slip } from './slip.js';
import type { Survey } from './survey.js';
import { ANY, anyWith, mayMatch } from './terms.js';
import type { Usage, Use } from './usage.js';
import { isDiscrete } from './words.js';

/** The words that a model gives clauses for. */
const DEFINABLE = 'happens/2 holdsAt/2 initiates/3 terminates/3 releases/3 trajectory/4 initiallyP/1 max_time/1'.split(
  ' ',
);

/** Where the books' meaning is to be had. */
const OR_DEC = 'For the meaning that the textbooks give it, use #include <dec>.';

/** Words of other Event Calculi, with what to write here. */
const FOREIGN: Record<string, string> = {
  'antiTrajectory/4': `Let a second fluent hold while the first does not, and give that a trajectory/4. ${OR_DEC}`,
  'releasedAt/2': `Release a fluent by an event, with releases/3. ${OR_DEC}`,
  'happens/3':
    'An event takes no time. Narrate its start and its end with happens/2, and let a fluent hold between them.',
  'happensAt/2': 'Did you mean `happens/2`?',
  'occurs/2': 'Did you mean `happens/2`?',
  'initiatedAt/2': 'Write initiates(Event, Fluent, T).',
  'terminatedAt/2': 'Write terminates(Event, Fluent, T).',
};

export function slipsInCalculus(survey: Survey): Slip[] {
  if (!survey.flow.calculus) return withoutAxioms(survey);
  const strays = strayHeads(survey).sort((a, b) => a.clause.offset - b.clause.offset);
  if (isDiscrete(survey.flow.words)) return [...strays, ...survey.rules.flatMap(onTheClock)];
  const idioms = survey.rules.flatMap((rule) => [...inHead(survey, rule), ...elapsed(rule)]);
  return [...strays, ...idioms.map((slip) => ({ ...slip, hint: `${slip.hint} ${OR_DEC}` })), ...outside(survey)];
}

/** A plain program with effects that no rule applies, so that its `holdsAt/2` knows nothing of them. */
function withoutAxioms(survey: Survey): Slip[] {
  const effects = survey.flow.given('predicate').named(new Struct('initiates', [ANY, ANY, ANY]));
  if (effects.length === 0 || survey.asked('predicate').has(effects[0].terms[0])) return [];
  const [[term], [clause]] = [effects[0].terms, effects[0].clauses];
  const message = 'no rule reads `initiates/3`, so events have no effects.';
  const affects = [{ role: 'predicate', term: new Struct('holdsAt', [ANY, ANY]) } as const];
  const defined = survey.flow.given('predicate').has(affects[0].term);
  return defined ? [{ code: 'no-axioms', message, hint: NO_AXIOMS, clause, term, affects, late: true }] : [];
}

/** Predicates that the timeline does not use, and that are a word of the calculus but for a letter or their arity. */
function strayHeads(survey: Survey): Slip[] {
  const given = survey.flow.given('predicate');
  const plain = (text: string): string => text.toLowerCase().replaceAll('_', '');
  const definable = survey.quantities.length > 0 ? [...DEFINABLE, 'rate/3'] : DEFINABLE;
  const isUsed = (head: Struct): boolean =>
    [...survey.responders].some(({ reads }) =>
      reads.some(({ term }) => term.kind === Kind.Struct && term.sameFunctor(head)),
    );
  return given.terms.flatMap((head) => {
    if (!/^(?:[him]|[rt][aer]|an|oc)/i.test(head.name)) return [];
    const indicator = indicatorOf(head);
    const meant = definable.find(
      (word) => word.startsWith(`${head.name}/`) || distance(plain(word), plain(indicator), 1) <= 1,
    );
    const hint = FOREIGN[indicator] ?? (meant && `Did you mean \`${meant}\`?`);
    if (!hint || (indicator === 'happens/3' ? isUsed(head) : survey.asked('predicate').has(head))) return [];
    const [{ terms, clauses }] = given.named(head);
    const subjects = terms.flatMap(({ args }) => args.filter(({ kind }) => kind === Kind.Struct)) as Struct[];
    const about: Term[] =
      subjects.length > 0 ? [...new Map(subjects.map((each) => [each.functor, anyWith(each)])).values()] : [ANY];
    return {
      code: 'stray-head',
      message: `\`${indicator}\` is not a word of this Event Calculus, so this has no effect on the timeline.`,
      hint,
      clause: clauses[0],
      term: head,
      affects: about.flatMap((term): Use[] => [
        { role: 'event', term },
        { role: 'fluent', term },
        ...(meant === 'rate/3' ? [rateOf(term)] : []),
      ]),
    };
  });
}

function inHead(survey: Survey, { written: clause }: Usage): Slip[] {
  const { flow } = survey;
  const head = clause.head!;
  const fluent = head.args[head.is('releases', 3) ? 1 : 0];
  if (fluent?.kind !== Kind.Struct) return [];
  const heads = (): Struct[] =>
    flow
      .given('fluent')
      .named(fluent)
      .flatMap(({ clauses }) => clauses.map((each) => each.head!));
  if (head.is('holdsAt', 2) && clause.body === TRUE && head.args[1].kind === Kind.Number) {
    const time = head.args[1];
    if (time.sign !== 0 && !heads().some(({ name }) => name === 'initiates')) return [];
    const message = `this makes ${quote(fluent, clause)} hold at the instant ${time} only: inertia does not carry it on.`;
    const hint =
      time.sign === 0
        ? 'For the initial state, write initiallyP/1.'
        : 'Narrate an event that initiates it, or use initiallyP/1.';
    return [{ code: 'holds-at-instant', message, hint, clause, term: head }];
  }
  if (!head.is('releases', 3) && !head.is('initiallyR', 1)) return [];
  const [event] = head.args;
  const isInitial = head.args.length === 1;
  const events = flow.given('event');
  if (!isInitial && event.kind === Kind.Struct && !events.has(event) && !events.open) return [];
  const givesValue = ({ name, args }: Struct): boolean =>
    name === 'initiates'
      ? !isInitial && mayMatch(args[0], event)
      : name === 'initiallyP'
        ? isInitial
        : !name.startsWith('initially') && name !== 'releases';
  if (heads().some(givesValue) || flow.given('fluent').open) return [];
  const message = `${quote(fluent, clause)} is released, but no trajectory gives it a value, so it is taken to be false and not left open.`;
  const hint = isInitial
    ? 'To leave it open, write `#abducible initiallyP(…).` To make it false, use initiallyN/1.'
    : 'To leave it open, let the event initiate or terminate it by an #abducible. To make it false, use terminates/3.';
  return [{ code: 'released', message, hint, clause, term: fluent, late: true }];
}

/** A trajectory that goes on from the fluent's last value by its end time, and takes no account of its start time. */
function elapsed({ written: clause, words, comparisons, reads }: Usage): Slip[] {
  if (!clause.head!.is('trajectory', 4)) return [];
  const [, start, fluent, end] = clause.head!.args;
  if (start.kind !== Kind.Slot || end.kind !== Kind.Slot || fluent.kind !== Kind.Struct) return [];
  const equations = variablesOf<Slot>(comparisons.filter(({ name }) => COMPARISONS.get(name) === '#='));
  const passed = variablesOf<Slot>(reads.flatMap(({ role, term }) => (role === 'predicate' ? term : [])));
  if (!equations.includes(end) || equations.includes(start) || passed.includes(start)) return [];
  const goesOn = words.some(
    ({ args: [read, time] }) => time === start && read.kind === Kind.Struct && read.sameFunctor(fluent),
  );
  const [from, to] = [start, end].map(({ id }) => clause.names[id]);
  if (!goesOn && !/^(?:d|dt|delta\w*|elapsed\w*|duration|offset)$/i.test(to)) return [];
  const message = `${to} is a time on the clock, and not the time since ${from}, so \`${indicatorOf(fluent)}\` jumps as the trajectory starts.`;
  return [{ code: 'elapsed-time', message, hint: `The elapsed time is ${to} - ${from}.`, clause, term: end }];
}

/** Under `<dec>`, a trajectory that takes its start from its last argument, as is right under `<ec>`. */
function onTheClock({ written: clause, comparisons }: Usage): Slip[] {
  if (!clause.head!.is('trajectory', 4) && !clause.head!.is('antiTrajectory', 4)) return [];
  const [, start, fluent, end] = clause.head!.args;
  if (start.kind !== Kind.Slot || end.kind !== Kind.Slot) return [];
  const differences = (term: Term): Term[] => {
    if (term.kind !== Kind.Struct) return [];
    return term.is('-', 2) && term.args[0] === end && term.args[1] === start ? [term] : term.args.flatMap(differences);
  };
  const [term] = [fluent, ...comparisons].flatMap(differences);
  if (!term) return [];
  const [from, to] = [start, end].map(({ id }) => clause.names[id]);
  const message = `under <dec>, ${to} is already the time since ${from}, and not a time on the clock.`;
  return [{ code: 'elapsed-time', message, hint: `Write ${to} in place of ${to} - ${from}.`, clause, term }];
}

export function horizonOf({ rules }: Survey): Rational | undefined {
  const value = rules.find(({ written }) => written.head!.is('max_time', 1))?.written.head!.args[0];
  return value?.kind === Kind.Number ? value : undefined;
}

export const pastHorizon = (horizon: string): Pick<Slip, 'code' | 'message' | 'hint'> => ({
  code: 'horizon',
  message: `this asks about a time past \`max_time(${horizon})\`, where nothing holds and nothing happens.`,
  hint: 'Raise max_time/1 to cover it.',
});

/** Times in a goal at which there is no timeline. */
export function timesOutside(survey: Survey, { words, written: clause }: Usage): Slip[] {
  if (isDiscrete(survey.flow.words)) return [];
  const horizon = horizonOf(survey);
  return words.flatMap((term) => {
    const times = survey.flow.words.get(indicatorOf(term))!.map((at) => term.args[at]);
    if (horizon && times.some((time) => time.kind === Kind.Number && time.compare(horizon) > 0))
      return { ...pastHorizon(String(horizon)), clause, term };
    if (!times.every((time) => time.kind === Kind.Number && time.sign < 0) || times.length === 0) return [];
    const message = 'this asks about a time before 0, where nothing holds and nothing happens.';
    return { code: 'horizon', message, hint: 'The timeline starts at 0.', clause, term };
  });
}

function outside(survey: Survey): Slip[] {
  const horizon = horizonOf(survey);
  const message =
    'this event lies outside the timeline, which runs from 0 to max_time/1, so the result takes no account of it.';
  const hint = 'Move the event, or raise max_time/1.';
  const slips: Slip[] = [];
  for (const clause of survey.theory.written) {
    const term = clause.head;
    const time = term.args[1];
    if (term.is('happens', 2) && time.kind === Kind.Number && (time.sign < 0 || (horizon && time.compare(horizon) > 0)))
      slips.push({ code: 'horizon', message, hint, clause, term, late: true, only: 'absence' });
  }
  return slips;
}

/** `sup/2` and `inf/2` see the constraints of one answer, and a look-up has an answer for each piece of the timeline. */
export function extremes(survey: Survey, usage: Usage): Slip[] {
  const { reads, comparisons, words, written: clause } = usage;
  const calls = reads.flatMap(({ role, term }) => (role === 'predicate' && term.kind === Kind.Struct ? term : []));
  return calls.flatMap((term) => {
    if ((!term.is('sup', 2) && !term.is('inf', 2)) || survey.flow.given('predicate').has(term)) return [];
    const spansTime = (word: Struct): boolean =>
      survey.flow.words.get(indicatorOf(word))!.some((at) => !isGround(word.args[at]));
    const readsTimeline = (call: Struct): boolean =>
      [...survey.withCallees([survey.usageOf({ ...clause, head: undefined, body: call })])].some((rule) =>
        rule.words.some(spansTime),
      );
    const linked = new Set(variablesOf([term.args[0]]));
    for (const slot of linked)
      for (const slots of comparisons.map((each) => variablesOf([each])))
        if (slots.includes(slot)) slots.forEach((other) => linked.add(other));
    const lookups = [
      ...words.filter((word) => word !== clause.head && spansTime(word)),
      ...calls.filter(readsTimeline),
    ];
    if (!variablesOf(lookups).some((slot) => linked.has(slot))) return [];
    const message = `${term.name}/2 sees one piece of the timeline at a time, so this is not the ${term.name === 'sup' ? 'greatest' : 'least'} value over all of it.`;
    const hint = 'To bound a value at all times, deny the excess: `not (holdsAt(level(X), _), X #> 10)`.';
    return { code: 'one-piece', message, hint, clause, term, late: true, only: 'check' as const };
  });
}
