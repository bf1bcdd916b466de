/** The goals that use all the answers of a call: `not` and `findall`. */
import {
  deref,
  instantiateAll,
  isGround,
  Kind,
  list,
  replace,
  Sort,
  type Term,
  Var,
  variablesOf,
} from '../../syntax/term.js';
import type { Struct } from '../../syntax/term.js';
import { type Cases, combined, complement } from '../store/cases.js';
import { Fault, type Site } from '../store/fault.js';
import type { Choice, Fiber, Literal } from './fiber.js';
import type { Answer } from './table.js';

/** A remark: a goal with unbound variables was negated, though `findall`, `inf` or `sup` may treat them as any value. */
export class BlindNegation {
  constructor(readonly site: Site) {}
}

/** The cases in which the call has no sure answer. Where it may have another, its negation is put off. */
export function* negate(fiber: Fiber, { table, variables, args, delays }: Choice): Cases {
  const { complete, predicate } = table;
  const unsure = table.answers.filter(({ sure }) => !sure);
  const sure = table.answers.filter((answer) => answer.sure);
  const cases = complement(fiber, sure, variables);
  while (!cases.next().done) {
    fiber.delays = delays;
    const possible = ({ frozen }: Answer): boolean => fiber.trial(() => frozen.apply(fiber, variables));
    if (!complete || unsure.some(possible)) fiber.delay(predicate, args, true);
    yield;
  }
}

/** How many answers of growing depth are taken as a sign that there is no last one. */
const ENDLESS = 48;

function depthOf(term: Term): number {
  return term.kind === Kind.Struct ? 1 + term.args.reduce((most, arg) => Math.max(most, depthOf(arg)), 0) : 0;
}

/**
 * A call with ever deeper answers has no complement to wait for. Its variable either has the form that those answers
 * start with or it does not, and in each case there is less to negate.
 */
export function splitByForm(fiber: Fiber, { table: { answers }, variables }: Choice): Cases | undefined {
  if (answers.length === 0 || answers.length % ENDLESS !== 0) return undefined;
  const samples = [0, ENDLESS / 2, ENDLESS - 1].map((at) => answers[at].frozen.terms);
  const at = variables.findIndex((_, i) => {
    const [first, middle, last] = samples.map((terms) => depthOf(terms[i]));
    return first < middle && middle < last && last >= 5;
  });
  return at < 0 ? undefined : forms(fiber, variables[at], samples[2][at] as Struct);
}

function* forms(fiber: Fiber, variable: Term, example: Struct): Cases {
  const form = (sort: Sort): Term => example.with(example.args.map(() => new Var(sort)));
  const mark = fiber.mark();
  if (fiber.differ([variable], [form(Sort.Universal)])) yield;
  fiber.undo(mark);
  if (fiber.unify(variable, form(Sort.Any))) yield;
}

/**
 * The list of a `findall`. Where an answer holds only for some values of the shared variables, or only in some models,
 * there is a case with it and cases without.
 */
export function* gather(fiber: Fiber, choice: Choice, answers: readonly Answer[]): Cases {
  const { goal, variables, args, table, delays } = choice;
  const [template, result, ...depends] = instantiateAll(goal!.collects, choice.environment);
  const shared = new Set<Term>(variablesOf([...depends, ...fiber.parameters, fiber.clock]));
  const positions = variables.flatMap((variable, i) => (shared.has(variable) ? [i] : []));
  // Cases bind the shared variables, so the terms are taken apart first.
  const own = new Map(
    variablesOf([template, ...args]).flatMap((variable, i) => (shared.has(variable) ? [] : [[variable, i]])),
  );
  const copy = (term: Term, copies: Term[]): Term =>
    replace(
      term,
      (variable) => (own.has(variable as Var) ? (copies[own.get(variable as Var)!] ??= new Var()) : variable),
      null,
    );
  const items: (Term | undefined)[] = [];
  const literals: (Literal | undefined)[] = [];

  const take = (index: number, copies: Term[] = []): boolean => {
    items[index] = copy(template, copies);
    return answers[index].frozen.apply(
      fiber,
      variables.map((variable) => copy(variable, copies)),
    );
  };

  function* split(index: number): Cases {
    const { frozen, sure, computed } = answers[index];
    const mark = fiber.mark();
    const copies: Term[] = [];
    if (take(index, copies)) {
      if (!sure && !copies.map(deref).every(isGround)) throw openChoice();
      const instance = args.map((arg) => copy(arg, copies));
      for (const negative of sure ? [false] : [false, true]) {
        const inner = fiber.mark();
        literals[index] = sure ? undefined : { predicate: table.predicate, args: instance, negative };
        if (negative) items[index] = undefined;
        yield;
        fiber.undo(inner);
      }
    }
    fiber.undo(mark);
    items[index] = literals[index] = undefined;
    if (positions.length === 0) return;
    const mask = positions.reduce((bits, at, i) => bits | (((computed >> at) & 1) << i), 0);
    const finding = { frozen: frozen.select((terms) => positions.map((at) => terms[at])), computed: mask };
    yield* complement(
      fiber,
      [finding],
      positions.map((at) => variables[at]),
    );
  }

  if (positions.length === 0 && answers.every(({ sure }) => sure)) {
    if (answers.every((_, index) => take(index)) && fiber.unify(result, list(items as Term[]))) yield;
    return;
  }
  const cases = combined(answers.length, split);
  while (!cases.next().done) {
    const mark = fiber.mark();
    fiber.delays = literals.reduce((next, item) => (item ? { item, next } : next), delays);
    if (fiber.unify(result, list(items.filter((item) => item !== undefined)))) yield;
    fiber.undo(mark);
  }
}

function openChoice(): Fault {
  return new Fault({
    code: 'open-findall',
    message:
      'this findall has no definite list: its goal has answers that are open choices, or that lie in the future.',
    hint: 'Limit the goal to definite values, and in a trigger or an effect to times up to its own.',
  });
}
