/**
 * Splitting a state into cases. A generator here leaves the bindings in one case at each yield, and undoes it, with
 * whatever its caller added, before the next.
 */
import type { Disequality } from './disequality.js';
import { Linear, negations } from '../../linear/expression.js';
import { Slot } from '../../linear/projection.js';
import { gaps } from '../../linear/ranges.js';
import { pointRange, type Range, rangeOf } from '../../linear/region.js';
import type { Stop } from '../../problem.js';
import { namedBy, print } from '../../syntax/print.js';
import {
  deref,
  type Environment,
  instantiateAll,
  Kind,
  Sort,
  struct,
  type Term,
  Var,
  variablesOf,
} from '../../syntax/term.js';
import type { Bindings, Waiting } from './bindings.js';
import { isNumeric } from './expressions.js';
import { Fault, stop } from './fault.js';
import { freeze, type Frozen, linearIn, restrictTerm } from './frozen.js';
import { itemsOf } from './link.js';

export type Cases<Note = void> = Generator<Note, void, void>;

/** Every way of taking one case from each of `count` splits, in turn. It needs no stack. */
export function* combined(count: number, split: (index: number) => Iterator<unknown>): Cases {
  if (count === 0) yield;
  const open = count === 0 ? [] : [split(0)];
  while (open.length > 0) {
    if (open[open.length - 1].next().done) open.pop();
    else if (open.length === count) yield;
    else open.push(split(open.length));
  }
}

/** Something that has been found to hold of some terms. */
export interface Finding {
  readonly frozen: Frozen;
  /** Bit i says that term i is a number that arithmetic gave. What differs from it is then less or greater. */
  readonly computed?: number;
}

export function nonlinear({ left, right, relation, goal }: Waiting): Stop {
  const text = print(
    goal?.term ?? struct(`#${relation}`, left, right),
    namedBy(goal?.term ? goal.site.at.names : []),
    160,
  );
  return stop({
    code: 'nonlinear',
    message: `\`${text}\` is not linear: it has a product of two unknowns, or a function of one.`,
    hint: 'Give a value to one of the unknowns. Only one factor of a product may be a #parameter or an unknown time.',
    at: goal?.site.at,
  });
}

/** Disjoint cases in which the terms are an instance of none of the findings. */
export function* complement(bindings: Bindings, findings: readonly Finding[], terms: readonly Term[]): Cases {
  const ranges = terms.length === 1 && findings.length > 1 ? rangesOf(findings, deref(terms[0])) : undefined;
  if (ranges) return yield* between(bindings, ranges, deref(terms[0]) as Var);
  const hard: Finding[] = [];
  for (const finding of findings) {
    if (finding.frozen.constrained || finding.computed) hard.push(finding);
    else if (!differInForm(bindings, finding.frozen, terms)) return;
  }
  yield* combined(hard.length, (index) => outside(bindings, hard[index], terms));
}

/** What is left of `kept` where the terms are an instance of none of the findings. */
export function without(
  bindings: Bindings,
  findings: Finding[],
  terms: readonly Term[],
  kept: readonly Term[],
): Finding[] {
  const left: Finding[] = [];
  const pieces = complement(bindings, findings, terms);
  while (!pieces.next().done) {
    const mark = bindings.mark();
    const cases = settle(bindings, kept);
    while (!cases.next().done) left.push({ frozen: freeze(bindings, kept) });
    bindings.undo(mark);
  }
  return left;
}

function differInForm(bindings: Bindings, frozen: Frozen, terms: readonly Term[]): boolean {
  const universals = frozen.sorts.map(() => new Var(Sort.Universal));
  return bindings.differ(terms, instantiateAll(frozen.terms, universals));
}

function* outside(bindings: Bindings, { frozen, computed = 0 }: Finding, terms: readonly Term[]): Cases {
  bindings.onSplit?.();
  if (!bindings.trial(() => frozen.apply(bindings, terms))) return yield;
  if (frozen.waiting.length > 0) throw nonlinear(frozen.waiting[0]);
  if (frozen.sorts.includes(Sort.Number, frozen.visible)) {
    const hint = 'Compare numbers with #<>, or give the number a value before using \\= on it.';
    throw new Fault({ code: 'unsupported', message: 'cannot negate \\= between a term and an unknown number.', hint });
  }
  // Each part of the finding fails in some case, in which all the parts before it hold.
  function* when(condition: () => boolean): Cases {
    const mark = bindings.mark();
    if (condition()) yield;
    bindings.undo(mark);
  }
  function* otherSort(term: Term, sort: Sort.Number | Sort.NotNumber): Cases {
    const value = deref(term);
    if (value.kind !== Kind.Var || value.sort !== Sort.Any) return;
    yield* when(() => bindings.restrict(value, sort === Sort.Number ? Sort.NotNumber : Sort.Number));
    restrictTerm(bindings, value, sort);
  }
  for (let i = 0; computed >> i !== 0; i++) if ((computed >> i) & 1) yield* otherSort(terms[i], Sort.Number);
  yield* when(() => differInForm(bindings, frozen, terms));
  const environment: Environment = [];
  if (!frozen.constrained || !bindings.match(frozen.terms, terms, environment)) return;
  for (const [slot, sort] of frozen.sorts.entries()) {
    if (sort === Sort.Number || sort === Sort.NotNumber) yield* otherSort(environment[slot]!, sort);
  }
  for (const constraint of frozen.system.constraints) {
    const expression = linearIn(constraint.expression, bindings, environment);
    for (const other of negations({ expression, relation: constraint.relation })) {
      yield* when(() => bindings.post(other.expression, other.relation));
    }
    if (!bindings.post(expression, constraint.relation)) return;
  }
  for (const { left, right } of frozen.unequal) {
    const sides = (sort: Sort): [Term[], Term[]] => {
      const filled = frozen.sorts.map((own, i) => (own === Sort.Universal ? new Var(sort) : environment[i]));
      return [instantiateAll(left, filled), instantiateAll(right, filled)];
    };
    const [a, b] = sides(Sort.Any);
    yield* when(() => a.every((term, i) => bindings.unify(term, b[i])));
    if (!bindings.differ(...sides(Sort.Universal))) return;
  }
}

/** The findings as ranges, if that is all that they say about a variable that is to be a number. */
function rangesOf(findings: readonly Finding[], term: Term): Range[] | undefined {
  if (term.kind !== Kind.Var || term.sort === Sort.NotNumber) return undefined;
  let numeric = term.sort === Sort.Number;
  const ranges: Range[] = [];
  for (const { frozen, computed } of findings) {
    const [value] = frozen.terms;
    if (frozen.unequal.length + frozen.waiting.length > 0) return undefined;
    if (value.kind === Kind.Number) ranges.push(pointRange(value));
    else if (value.kind === Kind.Slot && frozen.sorts[0] === Sort.Number)
      ranges.push(rangeOf(frozen.system, Slot.at(0)));
    else return undefined;
    numeric ||= value.kind === Kind.Slot || computed === 1;
  }
  return numeric ? ranges : undefined;
}

function* between(bindings: Bindings, ranges: Range[], variable: Var): Cases {
  const mark = bindings.mark();
  for (const gap of gaps({}, ranges)) {
    if (confine(bindings, variable, gap)) yield;
    bindings.undo(mark);
  }
  if (bindings.restrict(variable, Sort.NotNumber)) yield;
}

export function confine(bindings: Bindings, term: Term, { lower, upper }: Range): boolean {
  return (
    restrictTerm(bindings, term, Sort.Number) &&
    (!lower || bindings.compare(lower.value, term, lower.strict ? '<' : '=<')) &&
    (!upper || bindings.compare(term, upper.value, upper.strict ? '<' : '=<'))
  );
}

/**
 * The cases of a finished derivation that are fit to freeze: a disequality of numbers becomes less or greater.
 *
 * Negating a constraint on X leaves a case in which X is not a number. That case counts only if X is then given a
 * value, so it is dropped here unless X is in `open`, where a caller may still do that.
 */
export function* settle(bindings: Bindings, open: readonly Term[]): Cases {
  if (bindings.store.notNumbers !== null) {
    const visible = new Set<Term>(variablesOf(open));
    const stranded = (term: Term): boolean => term.kind === Kind.Var && !visible.has(term);
    if (itemsOf(bindings.store.notNumbers).map(deref).some(stranded)) return void (bindings.droppedNotNumber = true);
  }
  bindings.onSplit?.();
  if (!bindings.reviseDisequalities()) return;
  const items = itemsOf(bindings.store.unequal);
  const numericPair = ({ left, right }: Disequality): number =>
    left.findIndex((term, i) => isNumeric(term) && isNumeric(right[i]));
  const item = items.find((candidate) => numericPair(candidate) >= 0);
  if (!item) {
    const other = open.length > 0 ? facingHiddenNumber(bindings, items, open) : undefined;
    if (!other) return yield;
    const before = bindings.mark();
    for (const sort of [Sort.Number, Sort.NotNumber] as const) {
      if (bindings.restrict(other, sort)) yield* settle(bindings, open);
      bindings.undo(before);
    }
    return;
  }
  const at = numericPair(item);
  const [x, y] = [item.left[at] as Var, item.right[at]];
  const others = items.filter((other) => other !== item);
  const difference = Linear.unknown(x).minus(y.kind === Kind.Number ? Linear.constant(y) : Linear.unknown(y as Var));
  const mark = bindings.mark();
  for (const side of negations({ expression: difference, relation: '=' })) {
    if (bindings.reviseDisequalities(others) && bindings.post(side.expression, '<')) yield* settle(bindings, open);
    bindings.undo(mark);
  }
  const rest = { left: item.left.toSpliced(at, 1), right: item.right.toSpliced(at, 1) };
  if (bindings.reviseDisequalities([...others, rest]) && bindings.post(difference, '=')) yield* settle(bindings, open);
}

/** A variable of either sort that must differ from a number which its caller will not see. */
function facingHiddenNumber(
  { store }: Bindings,
  items: readonly Disequality[],
  open: readonly Term[],
): Var | undefined {
  for (const { left, right } of items) {
    for (const [i, number] of right.entries()) {
      if (number.kind !== Kind.Var || number.sort !== Sort.Number || store.system.leavesRoom(number)) continue;
      const visible = variablesOf(open);
      if (!visible.includes(number) && visible.includes(left[i] as Var)) return left[i] as Var;
    }
  }
  return undefined;
}
