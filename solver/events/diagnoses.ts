/** What the sweep says about a model that has no defined continuation, or a doubtful one. */
import { Slot } from '../linear/projection.js';
import { raiseHint } from '../engine/search/budget.js';
import type { Literal, Step } from '../engine/search/fiber.js';
import type { Rule } from '../engine/program/predicate.js';
import type { Rational } from '../linear/rational.js';
import { Stop } from '../problem.js';
import { print } from '../syntax/print.js';
import { diagnose, type Message, type Origin } from '../syntax/source.js';
import { Kind, type Term } from '../syntax/term.js';
import { publicLiteral } from './library.js';
import type { Fact } from './timeline.js';

/** The end of one timeline. What came before it stays answerable. */
export class DeadEnd extends Stop {
  constructor(message: Message) {
    super(diagnose('error', message));
  }
}

/** The rule that a derivation starts with. */
export function firstRule(steps: Step | null): Rule | undefined {
  while (steps?.previous) steps = steps.previous;
  return steps?.outcome as Rule | undefined;
}

export const originOf = (steps: Step | null): Origin | undefined => firstRule(steps)?.site.at;

export const quoted = (term: Term): string => `\`${print(term, undefined, 80)}\``;

/** A number in few digits, for a message. */
export function roughly(value: Rational): string {
  const exact = value.toString();
  return exact.length <= 12 ? exact : `about ${Number(value.toNumber().toPrecision(8))}`;
}

export function noFirstInstant(fact: Fact, time: string): DeadEnd {
  return new DeadEnd({
    code: 'no-first-instant',
    message: `${quoted(fact.arg(0))} has no first instant: its condition holds just after ${time}, but not at ${time}.`,
    hint: 'Trigger it from the event that makes the condition true, or after a delay with holdsFor/3. If it is a threshold on a changing value, include the threshold itself.',
    at: originOf(fact.steps),
  });
}

export function readsFuture(fact: Fact, time: string): DeadEnd {
  const head = publicLiteral(fact.name, fact.frozen.terms.slice(fact.parameterCount));
  return new DeadEnd({
    code: 'future',
    message: `the rule for ${quoted(head)} reads the future: at ${time} it depends on ${quoted(fact.future!)} at a later time.`,
    hint: 'A rule may look only at its own time and before. Bound the other time with #=<, or let the event happen later.',
    at: originOf(fact.steps),
  });
}

export function notGround(fact: Fact, position: number, role: string, time: string): DeadEnd {
  return new DeadEnd({
    code: 'not-ground',
    message: `the ${role} ${quoted(fact.arg(position))} at ${time} is not ground: its rule leaves it with no single value.`,
    hint: "Give every variable in it a value in the rule's body, or declare the unknown with #parameter.",
    at: originOf(fact.steps),
  });
}

export function badTime(fact: Fact, what: string, time: string): DeadEnd {
  const hint = 'Time is a number, and starts at 0.';
  return new DeadEnd({
    code: 'time',
    message: `${what} cannot be at time \`${time}\`.`,
    hint,
    at: originOf(fact.steps),
  });
}

export function twoHorizons(fact: Fact): DeadEnd {
  const hint = 'Give one. In a scenario, hide the other with #without max_time(_).';
  return new DeadEnd({
    code: 'time',
    message: '`max_time/1` has more than one value.',
    hint,
    at: originOf(fact.steps),
  });
}

export function noOutcome(steps: Step | null, name: string, args: readonly Term[]): DeadEnd {
  const isEvent = name === '$trigger';
  return new DeadEnd({
    code: 'self-defeating',
    message: isEvent
      ? `${quoted(args[0])} defeats its own trigger at ${print(args[1])}: if it happens then it does not, and if it does not then it does.`
      : `${quoted(publicLiteral(name, args))} depends on its own negation, so it is neither true nor false.`,
    hint: 'Events of one instant are simultaneous. Test a fluent that the event changes, or look only at earlier times.',
    at: originOf(steps),
  });
}

export function openChoice(steps: Step | null, { predicate, args }: Literal): DeadEnd {
  return new DeadEnd({
    code: 'open-choice',
    message: `the timeline depends on ${quoted(publicLiteral(predicate.name, args))}, a choice that is not ground.`,
    hint: 'List the options as ground choices, or declare the unknown value or time with #parameter.',
    at: originOf(steps),
  });
}

export function ambiguous(steps: Step | null): DeadEnd {
  return new DeadEnd({
    code: 'undecided',
    message: 'cannot decide this rule: it goes through a loop of negations over values that are not ground.',
    hint: 'Give the variables values before they are negated.',
    at: originOf(steps),
  });
}

export function pileUp(fact: Fact | undefined, limit: Rational, count: number): DeadEnd {
  const time = Number(limit.toNumber().toPrecision(8));
  return new DeadEnd({
    code: 'zeno',
    message: `${fact ? `events such as ${quoted(withoutNumbers(fact.arg(0)))}` : 'events'} pile up toward time ${time}, approximately, so the model says nothing from then on (Zeno behaviour).`,
    hint: `Ask about an earlier time, or add a rule that ends the series, such as a least speed or a least delay. If it does end: #limit zeno ${count * 10}.`,
    at: fact && originOf(fact.steps),
  });
}

export function tooManyEvents(limit: number, time: string): DeadEnd {
  return new DeadEnd({
    code: 'events',
    message: `the timeline passed the limit of ${limit} events, at time ${time}.`,
    hint: `If it never ends, give max_time/1 or bound the time in the query. ${raiseHint('events', limit)}`,
  });
}

function withoutNumbers(term: Term): Term {
  return term.kind === Kind.Struct ? term.with(term.args.map(withoutNumbers)) : Slot.at(0);
}
