/** The goals that use all the answers of a call: `not`, `findall`, and the calls that a bag makes. */
import {
  type Environment,
  instantiate,
  instantiateAll,
  isGround,
  Kind,
  list,
  replace,
  resolve,
  Sort,
  type Struct,
  type Term,
  Var,
  variablesOf,
} from '../../syntax/term.js';
import type { Dialect } from '../program/dialect.js';
import { Op } from '../program/predicate.js';
import { type Cases, combined, complement } from '../store/cases.js';
import { Fault } from '../store/fault.js';
import { type TableChoice, Way } from './choice.js';
import { distinct } from './distinct.js';
import type { Fiber, Literal } from './fiber.js';
import { blindNegation, droppedRepeat } from './remarks.js';
import { dropsRepeat } from './repeats.js';
import { type TableAnswer, Table } from './table.js';

/** Leaves the choice that goes on from a table that has all the answers that it can get. */
export function collect({ splittingFindall }: Dialect, fiber: Fiber, choice: TableChoice): void {
  const { goal, table, args, variables } = choice;
  if (goal.op === Op.Not) {
    const blind = !table.pure && !splittingFindall && table.call.sorts.includes(Sort.Any);
    if (blind && table.predicate.impure && !table.looped) fiber.remark(blindNegation(goal.site));
    fiber.tryCases(Way.Cases, goal, negate(fiber, choice));
  } else if (goal.op === Op.Findall) {
    fiber.tryCases(Way.Cases, goal, gather(fiber, choice));
  } else if (table.complete) {
    fiber.tryTable(Way.Answers, goal, args, table.isBag ? table : disjoint(fiber, table, variables), variables);
  }
}

/** A copy of the table in which no instance is covered twice. */
function disjoint(fiber: Fiber, { predicate, call, answers }: Table, variables: readonly Term[]): Table {
  const copy = new Table(predicate, call);
  copy.answers = [...distinct(answers, [...variables.keys()], fiber.onSplit!).answers];
  copy.finish();
  return copy;
}

/** The cases in which the call has no unconditional answer. Where it may have another, its negation is delayed. */
function* negate(fiber: Fiber, { table, variables, args, delays }: TableChoice): Cases {
  const { complete, predicate, answers } = table;
  const conditional = answers.filter(({ unconditional }) => !unconditional);
  const cases = complement(
    fiber,
    answers.filter(({ unconditional }) => unconditional),
    variables,
  );
  while (!cases.next().done) {
    fiber.delays = delays;
    const possible = ({ frozen }: TableAnswer): boolean => fiber.trial(() => frozen.apply(fiber, variables));
    if (!complete || conditional.some(possible)) fiber.delay(predicate, args, true);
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
export function splitByForm(fiber: Fiber, { table: { answers }, variables }: TableChoice): Cases | undefined {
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
function* gather(fiber: Fiber, { goal, variables, args, table, delays, environment }: TableChoice): Cases {
  const collection = goal.collection!;
  const [template, result, ...depends] = instantiateAll(
    [collection.template, collection.result, ...collection.shared],
    environment,
  );
  const shared = new Set<Term>(variablesOf([...depends, ...fiber.parameters, fiber.clock]));
  const positions = variables.flatMap((variable, i) => (shared.has(variable) ? [i] : []));
  const found = table.complete ? table.answers : [];
  const { answers, overlaps } = distinct(found, table.isBag ? [] : positions, fiber.onSplit!);
  if (collection.warns && found.length > 0 && dropsRepeat(goal, table, overlaps))
    fiber.remark(droppedRepeat(goal.site));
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
  const literals: Literal[][] = [];

  /** Applies an answer to a copy of the call, and gives the literals that it rests on. */
  const take = (index: number): Literal[] | undefined => {
    const { frozen, unconditional, unfolded } = answers[index];
    const [copies, values]: [Term[], Environment] = [[], []];
    items[index] = copy(template, copies);
    if (
      !frozen.apply(
        fiber,
        variables.map((variable) => copy(variable, copies)),
        values,
      )
    )
      return undefined;
    if (unconditional) return [];
    if (!copies.map(resolve).every(isGround)) throw openChoice();
    if (!unfolded) return [{ predicate: table.predicate, args: args.map((arg) => copy(arg, copies)), negative: false }];
    const tuples = unfolded.map((_, i) => instantiate(frozen.terms[variables.length + i], values) as Struct);
    const known = new Set(variablesOf([...shared]));
    if (!variablesOf(tuples).every((variable) => known.has(variable))) throw openChoice();
    return unfolded.map((sign, i) => ({ ...sign, args: tuples[i].args }));
  };

  function* split(index: number): Cases {
    const { frozen, computed } = answers[index];
    const mark = fiber.mark();
    const conditions = take(index);
    // The item is there if all its conditions hold. Otherwise one of them is the first that does not.
    for (let held = conditions?.length ?? -1; held >= 0; held--) {
      const inner = fiber.mark();
      literals[index] = conditions!
        .slice(0, held + 1)
        .map((own, i) => (i < held ? own : { ...own, negative: !own.negative }));
      yield;
      fiber.undo(inner);
      items[index] = undefined;
    }
    fiber.undo(mark);
    items[index] = undefined;
    literals[index] = [];
    if (positions.length === 0) return;
    const mask = positions.reduce((bits, at, i) => bits | (((computed >> at) & 1) << i), 0);
    const finding = { frozen: frozen.select((terms) => positions.map((at) => terms[at])), computed: mask };
    yield* complement(
      fiber,
      [finding],
      positions.map((at) => variables[at]),
    );
  }

  if (positions.length === 0 && answers.every(({ unconditional }) => unconditional)) {
    if (answers.every((_, index) => take(index)) && fiber.unify(result, list(items as Term[]))) yield;
    return;
  }
  const cases = combined(answers.length, split);
  while (!cases.next().done) {
    const mark = fiber.mark();
    fiber.delays = literals.flat().reduce((next, item) => ({ item, next }), delays);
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
