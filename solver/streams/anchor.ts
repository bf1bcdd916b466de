/**
 * A goal can be solved a stretch of time after another if it reads nothing that is more than a fixed while after one
 * of its times, its anchor. One that keeps its times to its rules is unfolded until they show.
 */
import { freeSlots } from '../answers/explain.js';
import { reachedBy } from '../engine/program/predicate.js';
import { type Read, readsOf } from '../events/reads.js';
import { literalsIn } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { byValue } from '../linear/ranges.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import { indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { conjunction, flatten, Kind, replace, struct, type Term, TRUE } from '../syntax/term.js';
import { isLookup } from './needs.js';

export interface Anchored {
  /** The same goal, in which the slot `time` is the anchor. */
  readonly goal: Term;
  readonly time: Slot;
  readonly at: Located;
  readonly reads: readonly Read[];
  /** The furthest that it reads past its anchor. */
  readonly ahead: Rational;
  /** The latest that the anchor can be, if it is a number in every alternative. */
  readonly latest?: Rational;
}

const MAX_DEPTH = 3;
const MAX_CLAUSES = 12;

/** Undefined if the goal has no anchor. */
export function anchored(knowledge: Knowledge, whole: Term, at: Located): Anchored | undefined {
  const { program, theory } = knowledge;
  const names = [...at.names];
  const time = Slot.at(names.push('_') - 1);
  const located = { ...at, names };
  const reads: Read[] = [];
  const anchors: Term[] = [];

  /** Undefined if it may read any time to come. */
  const readsFrom = (goal: Term): readonly Read[] | undefined => {
    const dialect = { ...program.dialect, localNegation: true };
    const rule = program.compile([TRUE, time], goal, { at: located }, dialect);
    // What these give depends on where the stretches end.
    const reached = reachedBy(rule, ({ name, native, uses, called }) =>
      name === '$sweep' ? [] : native ? uses : called,
    );
    if (reached.some(({ name }) => name === 'sup' || name === 'inf')) return undefined;
    const found = readsOf(program, rule, 1).filter(isLookup);
    return found.every(({ ahead }) => ahead?.isConstant) ? found : undefined;
  };

  const withAnchor = (goal: Term, depth: number): Term | undefined => {
    const numbers = literalsIn(goal).flatMap(({ args }) => args.filter(({ kind }) => kind === Kind.Number));
    const candidates = [...freeSlots(knowledge, goal), ...numbers, ZERO].flatMap((anchor) => {
      const body = conjunction([struct('=', time, anchor), goal]);
      const found = readsFrom(body);
      return found?.length ? { anchor, body, found } : [];
    });
    const [best] = candidates.sort((a, b) => unbounded(a.found) - unbounded(b.found));
    if (best) {
      reads.push(...best.found);
      anchors.push(best.anchor);
      return best.body;
    }
    if (readsFrom(goal)?.length === 0) return conjunction([struct('=', time, ZERO), goal]);
    const alternatives = depth < MAX_DEPTH ? unfolded(goal)?.map((each) => withAnchor(each, depth + 1)) : undefined;
    return alternatives?.every((each) => each !== undefined)
      ? alternatives.reduce((a, b) => struct(';', a, b))
      : undefined;
  };

  /** The alternatives of the first conjunct that has some: the sides of a disjunction, or the clauses of a predicate. */
  const unfolded = (goal: Term): Term[] | undefined => {
    const conjuncts = flatten(goal, ',');
    for (const [i, conjunct] of conjuncts.entries()) {
      const sides = flatten(conjunct, ';');
      const bodies = sides.length > 1 ? sides : bodiesOf(conjunct);
      if (bodies.length > 0) return bodies.map((body) => conjunction(conjuncts.with(i, body)));
    }
    return undefined;
  };

  const bodiesOf = (literal: Term): Term[] => {
    const atom = toAtom(literal);
    const predicate = atom && program.predicates.get(indicatorOf(atom));
    if (!predicate?.timed || predicate.native || predicate.clauses.length > MAX_CLAUSES) return [];
    if (predicate.clauses.some(({ source }) => source.isLibrary) || theory.dynamic.has(indicatorOf(atom!))) return [];
    return predicate.clauses.map(({ head, body, names: own }) => {
      const first = names.length;
      names.push(...own.map(() => '_'));
      const apart = (term: Term): Term => replace(term, ({ id }) => Slot.at(first + id), undefined);
      return conjunction([...head.args.map((arg, i) => struct('=', atom!.args[i], apart(arg))), apart(body)]);
    });
  };

  const goal = withAnchor(whole, 0);
  const ahead = [ZERO, ...reads.map((read) => read.ahead!.constant)].sort(byValue).at(-1)!;
  const latest = anchors.every((each) => each.kind === Kind.Number) ? anchors.sort(byValue).at(-1) : undefined;
  return goal && { goal, time, at: located, reads, ahead, latest };
}

const unbounded = (reads: readonly Read[]): number => reads.filter(({ back }) => !back).length;
