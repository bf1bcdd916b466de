/** The conditions that every model must meet, as clauses for one predicate that says that they are violated. */
import { type Clause, toLiteral } from '../../syntax/statement.js';
import { flatten, identical, Struct, struct, type Term } from '../../syntax/term.js';
import { oddThroughCall } from './meta-calls.js';
import { oddRules } from './odd-loops.js';
import type { Predicate } from './predicate.js';

export const VIOLATED = new Struct('$violated');

/** The conditions that a program implies without stating them. */
export function impliedConstraints(predicates: ReadonlyMap<string, Predicate>): Clause[] {
  const both = (clause: Clause, first: Term, second: Term): Clause => ({
    ...clause,
    head: VIOLATED,
    body: struct(',', first, second),
  });
  const implied: Clause[] = [];
  for (const negative of predicates.values()) {
    const positive = negative.name.startsWith('-') ? predicates.get(negative.indicator.slice(1)) : undefined;
    if (!positive || (positive.clauses.length === 0 && !positive.native) || excludes(positive, negative)) continue;
    // Facts bind the arguments, so the side that has nothing else goes first.
    const sides = positive.onlyFacts && !positive.native ? [positive, negative] : [negative, positive];
    const heads = negative.clauses.filter((clause) => !clause.source.isLibrary && !denies(clause, positive));
    for (const clause of heads) {
      const [first, second] = sides.map(({ name }) => toLiteral(name, clause.head.args));
      implied.push(both(clause, first, second));
    }
  }
  // No model makes such a head both true and false, so this forces the search to decide it.
  for (const { predicate, rule } of [...oddRules(predicates.values()), ...oddThroughCall(predicates)]) {
    const head = toLiteral(predicate.name, rule.head);
    implied.push(both(rule.site.at as Clause, head, struct('not', head)));
  }
  return implied;
}

/** Whether the clause applies only where the other predicate does not hold. */
function denies({ head, body }: Clause, other: Predicate): boolean {
  const denial = struct('not', toLiteral(other.name, head.args));
  return flatten(body, ',').some((goal) => identical(goal, denial));
}

function excludes(predicate: Predicate, other: Predicate): boolean {
  return !predicate.native && predicate.clauses.every((clause) => denies(clause, other));
}
