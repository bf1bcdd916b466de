/** What a derivation wants the user of its answers to know. Tables keep remarks, so a cached answer has them too. */
import type { Diagnostic } from '../../results.js';
import { diagnose, type Message } from '../../syntax/source.js';
import { reachable } from '../program/graph.js';
import type { Site } from '../store/fault.js';

/** A remark that makes a result doubtful. */
export class Doubt {
  constructor(
    readonly site: Site,
    readonly text: Pick<Message, 'code' | 'message' | 'hint'>,
  ) {}
}

export const droppedRepeat = (site: Site): Doubt =>
  new Doubt(site, {
    code: 'dropped-repeat',
    message:
      'this findall/3 lists an answer once, though it has several derivations, so a count or a sum may be short.',
    hint: 'To count each, give the goal a variable that tells them apart, such as the time, or use aggregate_all/3. If once is meant, use aggregate_all(set(X), Goal, List).',
  });

export const blindNegation = (site: Site): Doubt =>
  new Doubt(site, {
    code: 'unbound-findall',
    message:
      'this negates a goal that uses findall/3, inf/2 or sup/2 while a variable has no value, so it may not hold for each value.',
    hint: 'Give the variable a value before the not.',
  });

/** A table hands its remarks on as one set, so sets nest. */
export const allRemarks = (remarks: Set<object>): Set<object> =>
  reachable(remarks, (each) => (each instanceof Set ? each : []));

export function doubtsAmong(remarks: Set<object> | null): Diagnostic[] {
  if (remarks === null) return [];
  return [...allRemarks(remarks)]
    .filter((remark) => remark instanceof Doubt)
    .map(({ site, text }) => diagnose('warning', { ...text, at: site.at, doubt: true }));
}
