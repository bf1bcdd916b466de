/** What the sweep says about a model that has no defined continuation, or a doubtful one. */
import { Slot } from '../linear/projection.js';
import { raiseHint } from '../engine/search/budget.js';
import type { Literal, Step } from '../engine/search/fiber.js';
import type { Rational } from '../linear/rational.js';
import { Stop } from '../problem.js';
import { print } from '../syntax/print.js';
import { diagnose, type Message } from '../syntax/source.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import { edgeAdvice } from './edge-advice.js';
import { publicLiteral } from './library.js';
import type { Entry } from './entries.js';
import { type Fact, originOf } from './fact.js';

/** The end of one timeline. What came before it stays answerable. */
export class DeadEnd extends Stop {
  constructor(message: Message) {
    super(diagnose('error', message));
  }
}

export const quoted = (term: Term): string => `\`${print(term, undefined, 80)}\``;

/** A number in few digits, for a message. */
export function roughly(value: Rational): string {
  const exact = value.toString();
  return exact.length <= 12 ? exact : `about ${Number(value.toNumber().toPrecision(8))}`;
}

export function noFirstInstant(fact: Fact, time: string): DeadEnd {
  return new DeadEnd({
    code: 'no-first-instant',
    message: `${quoted(fact.args[0])} has no first instant: its condition holds just after ${time}, but not at ${time}.`,
    hint: `${edgeAdvice(fact)} Or trigger it from the event that makes the condition true, or after a delay with holdsFor/3. If it is a threshold on a changing value, you may also include the threshold itself.`,
    at: originOf(fact.steps),
  });
}

export function readsFuture(fact: Fact, time: string): DeadEnd {
  const head = publicLiteral(fact.name, fact.args);
  const future = fact.future as Struct;
  if (future.name === '$paradox') {
    const { name, args } = future.args[0] as Struct;
    return noOutcome(fact.steps, name === 'happens' ? '$trigger' : name, args);
  }
  if (future.name === '$forgotten') {
    return new DeadEnd({
      code: 'forgotten',
      message: `at ${time}, the rule for ${quoted(head)} reads ${quoted(future.args[0])} further back than was kept. That is a fault of eventcalc.`,
      hint: 'Please report it. A bound on that time in the rule, just before the look-up, may avoid it.',
      at: originOf(fact.steps),
    });
  }
  if (future.name === 'becomes' && fact.name !== '$trigger') {
    return new DeadEnd({
      code: 'future',
      message: `the rule for ${quoted(head)} reads an edge of ${quoted(future.args[0])} at ${time} or later, which is not known until that instant's effects are.`,
      hint: 'Let the edge trigger an event, as in happens(noticed, T) :- becomes(…, T), and give that event the effect.',
      at: originOf(fact.steps),
    });
  }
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
    message: `the ${role} ${quoted(fact.args[position])} at ${time} is not ground: its rule leaves it with no single value.`,
    hint:
      fact.name === 'initiallyP'
        ? 'List the instances, as in: phone(p1). phone(p2). initiallyP(idle(P)) :- phone(P). For one unknown value, use #parameter.'
        : "Give every variable in it a value in the rule's body, or declare the unknown with #parameter.",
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

export function endlessRounds(fact: Fact, time: string): DeadEnd {
  return new DeadEnd({
    code: 'self-defeating',
    message: `the instant ${time} never settles: ${quoted(fact.args[0])} and the edges that it makes trigger each other round after round.`,
    hint: 'Put a delay into the loop with holdsFor/3, or leave a gap between the two thresholds.',
    at: originOf(fact.steps),
  });
}

export function twoJumps(quantity: Term, jumps: readonly { event?: Entry; fact: Fact }[], time: string): DeadEnd {
  const [first, second] = jumps.map(({ event }) => event?.subject);
  const [against, at] = jumps.map(({ fact }) => originOf(fact.steps));
  const causes =
    first === second
      ? `${first && quoted(first)} gives it two values`
      : `${quoted(first!)} and ${quoted(second!)} each give it a value`;
  return new DeadEnd({
    code: 'two-jumps',
    message: first
      ? `${quoted(quantity)} jumps twice at ${time}: ${causes}.`
      : `${quoted(quantity)} has two initial values.`,
    hint: first
      ? 'Write one rule that combines the events of an instant, or says which wins. If inputs never coincide, say #bound simultaneous 1.'
      : 'Give one. In a scenario, hide the other with #without.',
    at,
    ...(against !== at && { against }),
  });
}

export function badValue(fact: Fact, quantity: Term, value: Term, time: string): DeadEnd {
  return new DeadEnd({
    code: 'quantity',
    message: `at ${time}, the quantity ${quoted(quantity)} is given ${quoted(value)}, which is not a number.`,
    hint: 'Work the value out in the body, as in Y #= X + 1, and put Y in the head.',
    at: originOf(fact.steps),
  });
}

export function badRate(fact: Fact, time: string): DeadEnd {
  const [quantity, rate] = fact.args;
  const isName = rate.kind === Kind.Number;
  return new DeadEnd({
    code: isName ? 'not-ground' : 'quantity',
    message: isName
      ? `after ${time}, this rule gives a rate to ${quoted(quantity)}, which is not ground.`
      : `after ${time}, the rate of ${quoted(quantity)} is not one known number.`,
    hint: isName
      ? "Give every variable of the quantity a value in the rule's body."
      : 'Work the rate out in the body with #=. It must stay the same between instants, and cannot be a parameter or the data of an input: list its values instead.',
    at: originOf(fact.steps),
  });
}

export function noSteadyRate(fact: Fact, quantity: Term, time: string): DeadEnd {
  return new DeadEnd({
    code: 'self-defeating',
    message: `${quoted(quantity)} has no steady rate after ${time}: moving at one makes the rules give another.`,
    hint: 'Let a rate stop at its threshold: write X #< 100 for one that raises X, and not X #=< 100.',
    at: originOf(fact.steps),
  });
}

export function openChoice(steps: Step | null, { predicate, args }: Literal): DeadEnd {
  return new DeadEnd({
    code: 'open-choice',
    message: `the timeline depends on ${quoted(publicLiteral(predicate.name, args))}, a choice that is not ground.`,
    hint: 'For an event that may happen at any time, write #input happens(Event, T). in place of the abducible. Otherwise list the options as ground choices, or declare the unknown with #parameter.',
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
    message: `${fact ? `events such as ${quoted(withoutNumbers(fact.args[0]))}` : 'events'} pile up toward time ${time}, approximately, so the model says nothing from then on (Zeno behaviour).`,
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
