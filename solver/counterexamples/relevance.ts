/** Which events and fluents matter to a goal: those that it reads, then those that their rules read, and so on. */
import { literalsIn, TIMES } from '../events/vocabulary.js';
import { type Clause, indicatorOf } from '../syntax/statement.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';

/** Where a clause's head has the event or fluent that the clause gives or changes. */
const GIVES: Record<string, number | undefined> = {
  'happens/2': 0,
  'holdsAt/2': 0,
  'rate/3': 0,
  'initiates/3': 1,
  'terminates/3': 1,
  'releases/3': 1,
  'trajectory/4': 2,
};

/** The names of the events and fluents, the nearest first. */
export function whatMatters(goal: Term, clauses: readonly Clause[]): string[] {
  const rules = new Map<string, Clause[]>();
  for (const clause of clauses) {
    const indicator = indicatorOf(clause.head);
    const subject: Term | undefined = clause.head.args[GIVES[indicator] ?? -1];
    const key = subject?.kind === Kind.Struct ? subject.name : indicator;
    if (!rules.get(key)?.push(clause)) rules.set(key, [clause]);
  }
  const names = new Set<string>();
  const followed = new Set<string>();
  const read = (literal: Struct): void => {
    for (const { name } of subjectsOf(literal)) names.add(name);
    const indicator = indicatorOf(literal);
    if (followed.has(indicator)) return;
    followed.add(indicator);
    for (const { body } of rules.get(indicator) ?? []) literalsIn(body).forEach(read);
  };
  literalsIn(goal).forEach(read);
  // A Set's iterator visits what is added on the way.
  for (const name of names) {
    for (const { head, body } of rules.get(name) ?? []) {
      for (const subject of subjectsOf(head)) names.add(subject.name);
      literalsIn(body).forEach(read);
    }
  }
  return [...names];
}

/** The events and fluents that a literal of the Event Calculus names. */
function subjectsOf(literal: Struct): Struct[] {
  const times = TIMES.get(indicatorOf(literal));
  return literal.args.filter((arg, i): arg is Struct => arg.kind === Kind.Struct && times?.includes(i) === false);
}
