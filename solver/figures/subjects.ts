/** What a timeline's request is about: its events and fluents, and the time in each goal to shade. */
import { type Predicate, reachedBy } from '../engine/program/predicate.js';
import { unifiable } from '../engine/store/bindings.js';
import { stop } from '../engine/store/fault.js';
import { timesIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { allIdentical, Kind, type Term, variablesOf } from '../syntax/term.js';

export function wanted({ items }: TimelineRequest, subject: Term): boolean {
  const fits = (item: Term): boolean =>
    (item.kind === Kind.Struct &&
      item.args.length === 0 &&
      subject.kind === Kind.Struct &&
      item.name === subject.name) ||
    unifiable(item, subject);
  return items.length === 0 || items.some(fits);
}

/** Whether an event is narrated: a fact, or one that no rule triggers from the timeline. */
export function narratedEvents({ program, theory }: Knowledge): (event: Term, time: Term) => boolean {
  const { rules } = program.predicate(
    ...((theory.library === 'ec' ? ['$trigger', 3] : ['happens', 2]) as [string, number]),
  );
  const reads = ({ timed, indicator }: Predicate): boolean => timed || ['happens/2', 'holdsAt/2'].includes(indicator);
  const triggered = rules.filter((rule) => reachedBy(rule).some(reads));
  const facts = program.predicate(theory.library === 'ec' ? '$narrated' : 'happens', 2);
  const stated = (args: Term[]): boolean =>
    facts.candidates(args).some(({ head, body }) => !body && allIdentical(head, args));
  return (event, time) => stated([event, time]) || !triggered.some(({ head }) => unifiable(head[0], event));
}

export function timeIn(request: TimelineRequest, goal: Term): Slot {
  const { names } = request;
  const slots = variablesOf<Slot>([goal]);
  const times = timesIn(goal);
  const time =
    slots.find(({ id }) => names[id] === 'T') ??
    slots.find((slot) => times.includes(slot)) ??
    slots.find(({ id }) => names[id] !== '_');
  if (time) return time;
  throw stop({
    code: 'unsupported',
    message: 'a goal to shade needs a variable for the time.',
    hint: 'Call it T, as in: shade overdose(T, _).',
    at: request,
  });
}
