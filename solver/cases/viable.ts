/** Dropping a world as soon as its choices break a global constraint, so that it is not split any further. */
import { reachedBy } from '../engine/program/predicate.js';
import type { Split, World } from '../events/world.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, struct, TRUE } from '../syntax/term.js';
import { probe } from './probe.js';

/** The parts that may have a model. A constraint that reads the timeline is left until that is known. */
export function viableParts(knowledge: Knowledge, whole: World, { parts }: Split, at: Located): World[] {
  const { rules, clauses } = knowledge.program.violated;
  const isChoice = (part: World): boolean => part.assumed.length > whole.assumed.length;
  if (!parts.some(isChoice)) return parts;
  const timeless = clauses.filter((_, i) => !reachedBy(rules[i]).some(({ timed }) => timed));
  if (timeless.length === 0) return parts;
  const goal = conjunction(timeless.map(({ body }) => struct('not', struct(',', body, TRUE))));
  const viable: World[] = [];
  for (const part of parts) {
    // The whole has a model, so the last part has one if no other does.
    const isForced = viable.length === 0 && part === parts.at(-1);
    if (isForced || probe(knowledge, { goal, at, shown: [], worlds: [part] }, 1)?.length !== 0) viable.push(part);
  }
  return viable;
}
