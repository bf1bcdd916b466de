/** Answers that differ as constraints may still be one answer at some values of the caller's variables. */
import { identical, isGround, type Term } from '../../syntax/term.js';
import { type Finding, without } from '../store/cases.js';
import type { Frozen } from '../store/frozen.js';
import { TableAnswer } from './table.js';

export interface Distinct {
  readonly answers: readonly TableAnswer[];
  /** The pairs of the given answers that are the same somewhere. */
  readonly overlaps: readonly (readonly [TableAnswer, TableAnswer])[];
}

/** The answers, each without those values of the variables at `shared` for which it is the same as an earlier one. */
export function distinct(answers: readonly TableAnswer[], shared: readonly number[], tick: () => void): Distinct {
  const overlaps: [TableAnswer, TableAnswer][] = [];
  if (shared.length === 0) return { answers, overlaps };
  const pick = (terms: readonly Term[]): Term[] => shared.map((at) => terms[at]);
  const open: TableAnswer[] = [];
  const pieces = answers.flatMap((answer, index) => {
    const { frozen } = answer;
    // A table has no ground answer twice.
    const overlapping = (frozen.visible === 0 ? open : answers.slice(0, index)).filter(
      (other) => !clash(other.frozen, frozen),
    );
    if (frozen.visible > 0) open.push(answer);
    if (overlapping.length === 0) return answer;
    const { bindings, terms } = frozen.thaw();
    bindings.onSplit = tick;
    const repeats = overlapping.flatMap((other) => {
      tick();
      if (!bindings.trial(() => other.frozen.apply(bindings, terms))) return [];
      const same = agreement(frozen, other.frozen, pick);
      if (same.length > 0) overlaps.push([other, answer]);
      return same;
    });
    if (repeats.length === 0) return answer;
    return without(bindings, repeats, pick(terms), terms).map(
      (piece) => new TableAnswer(answer.call, piece.frozen, answer.computed, answer.unconditional, answer.steps),
    );
  });
  return { answers: pieces, overlaps };
}

function clash({ terms }: Frozen, other: Frozen): boolean {
  return terms.some((term, i) => isGround(term) && isGround(other.terms[i]) && !identical(term, other.terms[i]));
}

/** The values of the picked terms at which both hold, and say the same about the other terms. */
function agreement(a: Frozen, b: Frozen, pick: (terms: readonly Term[]) => Term[]): Finding[] {
  const beyond = (own: Frozen, other: Frozen): Finding[] => {
    const { bindings, terms } = own.thaw();
    return without(bindings, [{ frozen: other }], terms, pick(terms));
  };
  const { bindings, terms } = a.thaw();
  b.apply(bindings, terms);
  return without(bindings, [...beyond(a, b), ...beyond(b, a)], pick(terms), pick(terms));
}
