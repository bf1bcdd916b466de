/** Why an entry is on the timeline: the event and the rule behind it. */
import type { Bindings } from '../engine/store/bindings.js';
import type { Description } from '../events/description.js';
import { BEGINNING, type Entry } from '../events/entries.js';
import { EntryEvidence, LookupKind, timePosition } from '../events/evidence.js';
import type { Fact } from '../events/fact.js';
import { entriesIn } from '../events/lost-updates.js';
import { Flow } from '../events/quantities.js';
import { relate } from '../events/world.js';
import { print } from '../syntax/print.js';
import { type Environment, instantiateAll, Struct, struct, type Term, TRUE, Var } from '../syntax/term.js';

interface Part {
  literal: Term;
  args: Term[];
  support: Fact | EntryEvidence;
  /** Whether only the goals of its rule are to be shown. */
  hidden?: boolean;
}

export interface Account {
  note?: string;
  /** The solution of the rule that gave the entry. */
  fact: Fact;
  parts: Part[];
}

const quoted = (term: Term): string => `\`${print(term, undefined, 80)}\``;

/** `args` are those of the look-up that found it. */
export function accountOf(
  description: Description,
  { entry, kind, repetition }: EntryEvidence,
  bindings: Bindings,
  parameters: readonly Term[],
  args: readonly Term[],
): Account {
  const since = description.timeText(entry.start.time);
  const isInitial = entry.start === BEGINNING;

  /** The arguments of a rule, some of which are known. */
  const argumentsOf = (fact: Fact, known: [number, Term][]): Term[] => {
    const environment: Environment = [];
    const mark = bindings.mark();
    const [patterns, terms] = [known.map(([at]) => fact.args[at]), known.map(([, term]) => term)];
    const fits = bindings.match(patterns, terms, environment) && fact.match(bindings, parameters, [], [], environment);
    if (!fits) bindings.undo(mark);
    return instantiateAll(fact.args, fits ? environment : []);
  };
  const startOf = ({ start }: Entry): Term => {
    const time = new Var();
    relate(bindings, parameters, time, '=', start.time);
    return time;
  };
  const ruleOf = (support: Fact, called: Term[]): Part => ({ literal: TRUE, args: called, support, hidden: true });
  const occurrence = (event: Entry, [subject, , time]: Term[]): Part => ({
    literal: struct('happens', subject, time),
    args: [subject, time],
    support: new EntryEvidence(event, LookupKind.Event),
  });
  const initiationOf = (fact: Fact, at: Entry, known: [number, Term][] = []): Term[] =>
    argumentsOf(fact, fact.name === 'initiates' ? [...known, [2, startOf(at)]] : known);
  const { fact } = entry;

  if (repetition) {
    const [time, name] = [new Var(), entry.kind === 'event' ? 'happens' : 'holdsAt'];
    bindings.compare(time, struct('-', args[timePosition(kind)], repetition.shift), '=');
    const support = new EntryEvidence(entry, entry.kind === 'event' ? LookupKind.Event : LookupKind.Fluent);
    const note = `the timeline repeats every ${repetition.period.toString()}`;
    return { fact, note, parts: [{ literal: struct(name, args[0], time), args: [args[0], time], support }] };
  }
  if (entry.kind === 'event') {
    const called = argumentsOf(fact, [
      [0, args[0]],
      [1, startOf(entry)],
    ]);
    const note = { $narrated: 'in the narrative', $input: 'an input' }[fact.name];
    return { fact, note, parts: [ruleOf(fact, called)] };
  }
  if (fact instanceof Flow) {
    const { jump, rates } = fact;
    const initiation = jump ? initiationOf(jump, entry) : [];
    const parts = jump ? [...(entry.cause ? [occurrence(entry.cause, initiation)] : []), ruleOf(jump, initiation)] : [];
    for (const rate of rates) {
      const called = argumentsOf(rate, [[2, args[1]]]);
      // A rule that reads a quantity may have been solved for a guess at its rate.
      const support = entriesIn(rate.steps).some((read) => read.fact instanceof Flow) ? rate.bare : rate;
      parts.push({ literal: new Struct('rate', called.slice(0, 3)), args: called, support });
    }
    const from = isInitial ? 'the start' : `${since}${entry.cause ? `, when ${quoted(initiation[0])} set it` : ''}`;
    const rate = print(fact.args[1]);
    return { fact, parts, note: rate === '0' ? `unchanged since ${from}` : `changing at ${rate} since ${from}` };
  }
  const control = entry.kind === 'fluent' ? entry : entry.cause!;
  // A trajectory that starts while its fluent holds was started by an event of its own instant.
  const event = control.start === entry.start ? control.cause : undefined;
  const initiation = initiationOf(control.fact, control, entry === control ? [[control.at, args[0]]] : []);
  const parts = event ? [occurrence(event, initiation)] : [];
  const cause = isInitial ? 'from the start' : `at ${since}${event ? ` by ${quoted(initiation[0])}` : ''}`;
  if (entry === control)
    return { fact, parts: [...parts, ruleOf(fact, initiation)], note: `${isInitial ? 'holds' : 'initiated'} ${cause}` };
  const along = argumentsOf(fact, [
    [2, args[0]],
    [3, args[1]],
  ]);
  const note = `on the trajectory of ${quoted(initiation[control.at])}, ${isInitial ? '' : 'initiated '}${cause}`;
  return { fact, parts: [...parts, ruleOf(fact, along)], note };
}
