/** A digest of all the clauses that a rule can reach. */
import { hashOf, mix } from '../../syntax/term.js';
import { type Predicate, reachedBy, type Rule } from './predicate.js';
import type { Database } from './program.js';

export function fingerprintOf(program: Database, rule: Rule): string {
  const reached = reachedBy(rule);
  // Which of a library's predicates have been compiled depends on what has been asked.
  const written = (): Predicate[] =>
    [...program.predicates.values()].filter(({ clauses }) => clauses.some(({ source }) => !source.isLibrary));
  const predicates = reached.some(({ name }) => name === 'call') ? written() : reached;
  let [sum, count] = [0, 0];
  for (const { clauses } of predicates) {
    for (const { head, body } of clauses) {
      sum = (sum + mix(mix(program.dialect.asWritten(head).hash, 1), hashOf(body))) | 0;
      count++;
    }
  }
  return `${count}:${sum >>> 0}`;
}
