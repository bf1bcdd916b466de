/** Which predicates of a program are words of its Event Calculus. */
import { TIMES } from '../events/vocabulary.js';
import type { Theory } from '../load/theory.js';
import { indicatorOf } from '../syntax/statement.js';

/** The positions of each word's times, by indicator. */
export type Words = ReadonlyMap<string, readonly number[]>;

/** The words that only one library has. */
const EXTRA: Record<string, Record<string, number[]>> = {
  ec: { 'becomes/2': [1], 'ceases/2': [1] },
  // Here fluent/1 leaves a fluent open at 0, so it gives one as initiallyP/1 does.
  dec: { 'releasedAt/2': [1], '-releasedAt/2': [1], 'antiTrajectory/4': [1, 3], 'fluent/1': [] },
};

export const isDiscrete = (words: Words): boolean => words.has('releasedAt/2');

const known = new Map<string, Words>();

/** Programs with the same words get the same map, so that what is known of a clause can be kept under it. */
export function wordsOf({ library, written }: Theory): Words {
  const words = new Map(library ? TIMES : []);
  for (const indicator of Object.values(EXTRA).flatMap(Object.keys)) words.delete(indicator);
  for (const [indicator, times] of Object.entries(EXTRA[library ?? ''] ?? {})) words.set(indicator, times);
  // A program's own becomes/2 or ceases/2 wins.
  for (const { head } of written)
    if (head.name === 'becomes' || head.name === 'ceases') words.delete(indicatorOf(head));
  const key = [...words.keys()].join();
  if (!known.has(key)) known.set(key, words);
  return known.get(key)!;
}
