/** How to rewrite a trigger whose condition has no first instant, so that it fires at the condition's edge. */
import { namedBy, print } from '../syntax/print.js';
import type { Clause } from '../syntax/statement.js';
import { conjunction, flatten, isStruct, Kind, Struct, struct, type Term, variablesOf } from '../syntax/term.js';
import { type Fact, originOf } from './fact.js';

const MAX_LENGTH = 400;

export function edgeAdvice(fact: Fact): string {
  const { head, body, names, sentence } = originOf(fact.steps) as Clause;
  const [event, time] = head.args;
  if (sentence || time.kind !== Kind.Slot) return 'Trigger it at the edge, with becomes/2.';
  const text = (term: Term): string => print(term, namedBy(names), MAX_LENGTH);
  const goals = flatten(body, ',');
  const [only] = goals as Struct[];
  const rule = (fluent: Term): string =>
    `${text(struct(':-', struct('happens', event, time), struct('becomes', fluent, time)))}.`;
  if (goals.length === 1 && isStruct(only, 'holdsAt', 2) && only.args[1] === time)
    return `Trigger it at the edge: \`${rule(only.args[0])}\``;
  const name = `${event.kind === Kind.Struct ? event.name : 'event'}_due`;
  const due = new Struct(
    name,
    variablesOf([event]).filter((slot) => slot !== (time as Term)),
  );
  const condition = `${text(struct(':-', struct('holdsAt', due, time), conjunction(goals)))}.`;
  return `Name the condition, and trigger the event at its edge: \`${condition}\` and \`${rule(due)}\``;
}
