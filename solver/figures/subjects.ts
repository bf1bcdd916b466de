/** What a timeline's request is about: its events and fluents, and the time in each goal to shade. */
import { unifiable } from '../engine/store/bindings.js';
import { stop } from '../engine/store/fault.js';
import { timesIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { Kind, type Term, variablesOf } from '../syntax/term.js';

export function wanted({ items }: TimelineRequest, subject: Term): boolean {
  const fits = (item: Term): boolean =>
    (item.kind === Kind.Struct &&
      item.args.length === 0 &&
      subject.kind === Kind.Struct &&
      item.name === subject.name) ||
    unifiable(item, subject);
  return items.length === 0 || items.some(fits);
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
