/** The search: resolution with a table for every call. */
import { Slot } from '../../linear/projection.js';
import { print } from '../../syntax/print.js';
import { deref, Kind, Sort, Struct, type Term, type Var } from '../../syntax/term.js';
import { extend } from '../program/compile.js';
import { Op, type Predicate, Redirect, type Rule } from '../program/predicate.js';
import type { Program } from '../program/program.js';
import { Feasibility } from '../stable/feasibility.js';
import { nonlinear, settle } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { Fault, stop } from '../store/fault.js';
import { freeze, type Frozen } from '../store/frozen.js';
import { itemsOf } from '../store/link.js';
import { raiseHint } from './budget.js';
import { BlindNegation, gather, negate, splitByForm } from './collect.js';
import { unfold } from './context.js';
import { type Choice, Fiber, State, Way } from './fiber.js';
import { call, enter, runGoal } from './goals.js';
import { blocker, describeCall, Scheduler } from './scheduler.js';
import type { Residual, Scope, Table } from './table.js';

const enum Signal {
  /** The fiber has a goal to run. */
  Proceed,
  /** It must try its latest choice. */
  Retry,
  /** Another fiber has been pushed to work for it. */
  Blocked,
  Solved,
  Exhausted,
}

export class Machine {
  readonly scheduler: Scheduler;
  readonly feasibility = new Feasibility(
    (predicate, key) => this.exhaust(this.scheduler.shared, predicate, key),
    (steps) => this.scheduler.budget.tick(steps),
  );

  constructor(
    readonly program: Program,
    cache: boolean,
  ) {
    this.scheduler = new Scheduler(
      cache,
      (table, args) => this.rulesFor(table, args),
      (literals) => this.feasibility.allows(literals),
    );
  }

  /** Leaves the fiber in each solution of the rules in turn. Its `delays` then say what that solution rests on. */
  *solve(fiber: Fiber, rules: readonly Rule[], args: readonly Term[]): Generator<void, void, void> {
    fiber.choose(Way.Rules, null, args).rules = rules;
    for (;;) {
      this.run(() => this.scheduler.push(fiber));
      if (fiber.state !== State.Paused) return;
      yield;
    }
  }

  /** The table for a call: complete, or else with at least `enough` residuals. */
  exhaust(scope: Scope, predicate: Predicate, key: Frozen, enough = Infinity): Table {
    const table = this.scheduler.find(scope, predicate, key);
    table.enough = enough;
    while (!table.complete && (table.residue?.length ?? 0) < enough) this.run(() => this.scheduler.drive(scope, table));
    return table;
  }

  /** Runs the fiber that `start` pushes, and all that work for it, until it leaves the stack. */
  private run(start: () => void): void {
    const { scheduler } = this;
    const { stack } = scheduler;
    const base = stack.length;
    try {
      start();
      while (stack.length > base) {
        const fiber = stack[stack.length - 1];
        const signal = this.advance(fiber);
        if (signal === Signal.Solved) this.emit(fiber);
        else if (signal === Signal.Exhausted) scheduler.finish(fiber);
      }
    } catch (error) {
      const goals = stack.slice(base).flatMap(({ goal }) => goal ?? []);
      scheduler.abandon(base);
      if (!(error instanceof Fault)) throw error;
      throw stop({ at: goals.findLast(({ site }) => !site.at.source.isLibrary)?.site.at, ...error.detail });
    }
  }

  /** Backtracks into the fiber, and runs it until it has a solution, has none left, or needs another fiber. */
  private advance(fiber: Fiber): Signal {
    const { scheduler } = this;
    const { budget } = scheduler;
    const { choices } = fiber;
    search: while (choices.length > 0) {
      budget.tick();
      const signal = this.retry(fiber, choices[choices.length - 1]);
      if (signal === Signal.Retry) continue;
      if (signal !== Signal.Proceed) return signal;
      while (fiber.goal !== null) {
        budget.goals++;
        if (!runGoal(scheduler, fiber, fiber.goal)) continue search;
      }
      if (fiber.store.unequal === null && fiber.store.notNumbers === null) return Signal.Solved;
      fiber.choose(Way.Solutions, null).cases = settle(fiber, fiber.variables);
    }
    return Signal.Exhausted;
  }

  private retry(fiber: Fiber, choice: Choice): Signal {
    const { goal } = choice;
    fiber.goal = goal;
    fiber.environment = choice.environment;
    fiber.steps = choice.steps;
    fiber.delays = choice.delays;
    switch (choice.way) {
      case Way.Rules:
        return this.nextRule(fiber, choice);
      case Way.Answers:
        return this.nextAnswer(fiber, choice);
      case Way.Branches:
        fiber.undo(choice);
        fiber.goal = goal!.branches[choice.index++];
        if (choice.index === goal!.branches.length) fiber.choices.pop();
        return Signal.Proceed;
      case Way.Await:
        return this.await(fiber, choice);
      default:
        return this.nextCase(fiber, choice);
    }
  }

  private nextRule(fiber: Fiber, choice: Choice): Signal {
    const { rules, args } = choice;
    while (choice.index < rules.length) {
      const rule = rules[choice.index++];
      const environment: Term[] = new Array(rule.size);
      fiber.undo(choice);
      if (!fiber.match(rule.head, args, environment)) continue;
      if (choice.index === rules.length) fiber.choices.pop();
      enter(fiber, choice.goal, rule, environment);
      return Signal.Proceed;
    }
    fiber.choices.pop();
    return Signal.Retry;
  }

  private nextCase(fiber: Fiber, choice: Choice): Signal {
    const { done, value } = choice.cases.next();
    if (done) {
      fiber.choices.pop();
      return Signal.Retry;
    }
    if (choice.way !== Way.Cases) return choice.way === Way.Again ? Signal.Proceed : Signal.Solved;
    const goesOn =
      value instanceof Redirect
        ? call(this.scheduler, fiber, choice.goal!, value.predicate, value.args)
        : fiber.succeed(choice.goal!, value ?? undefined, choice.delays);
    return goesOn ? Signal.Proceed : Signal.Retry;
  }

  private nextAnswer(fiber: Fiber, choice: Choice): Signal {
    const { table, variables } = choice;
    const { answers, complete } = table;
    const active = complete ? null : blocker(table);
    if (active !== null && active.depth < fiber.barrier) {
      this.cut(fiber, choice, active);
      fiber.choices.pop();
      return Signal.Retry;
    }
    this.inherit(fiber, table);
    while (choice.index < answers.length) {
      const answer = answers[choice.index++];
      fiber.undo(choice);
      for (let i = 0; answer.computed >> i !== 0; i++) {
        if ((answer.computed >> i) & 1) fiber.restrict(variables[i] as Var, Sort.Number);
      }
      if (!(answer.unfolded ? unfold(fiber, answer, variables) : answer.frozen.apply(fiber, variables))) continue;
      // A ground call has one answer, however many more derivations there are to find.
      const last = complete ? choice.index === answers.length : variables.length === 0 && table.context === null;
      if (last) this.release(fiber, table);
      if (!answer.sure && !answer.unfolded) fiber.delay(table.predicate, choice.args, false);
      fiber.succeed(choice.goal!, answer, choice.delays);
      return Signal.Proceed;
    }
    if (!complete && active === null) {
      this.scheduler.drive(fiber.scope, table);
      return Signal.Blocked;
    }
    if (active !== null) this.scheduler.runShort(fiber, table, active);
    this.release(fiber, table);
    return Signal.Retry;
  }

  private inherit(fiber: Fiber, { cuts, pure }: Table): void {
    if (cuts) this.scheduler.taint(fiber, cuts);
    if (!pure && fiber.table) fiber.table.pure = false;
  }

  /** Drops the latest choice, which has had all that it can from the table. */
  private release(fiber: Fiber, table: Table): void {
    fiber.choices.pop();
    if (table.remarks) fiber.remark(table.remarks);
  }

  /** A call that meets itself through `findall` fails there, as in s(CASP). */
  private cut(fiber: Fiber, choice: Choice, active: Fiber): void {
    this.scheduler.cutAt ??= choice.goal!.site;
    this.scheduler.taint(fiber, [active]);
  }

  private await(fiber: Fiber, choice: Choice): Signal {
    const { table } = choice;
    const goal = choice.goal!;
    const active = table.complete ? null : blocker(table);
    if (!table.complete && active === null) {
      const forms = goal.op === Op.Not ? splitByForm(fiber, choice) : undefined;
      if (forms) Object.assign(choice, { way: Way.Again, cases: forms });
      else this.scheduler.drive(fiber.scope, table, goal.op === Op.Findall);
      return forms ? Signal.Retry : Signal.Blocked;
    }
    this.inherit(fiber, table);
    this.release(fiber, table);
    if (goal.op === Op.Not && choice.variables.length === 0) {
      if (table.answers[0]?.sure) return Signal.Retry;
      if (active !== null || table.answers.length > 0) fiber.delay(table.predicate, choice.args, true);
      fiber.succeed(goal, undefined, choice.delays);
      return Signal.Proceed;
    }
    const blind = !table.pure && !this.program.dialect.splittingFindall && table.call.sorts.includes(Sort.Any);
    if (goal.op === Op.Not && blind && table.predicate.impure && !table.looped)
      fiber.remark(new BlindNegation(goal.site));
    if (goal.op === Op.Findall && active !== null) this.cut(fiber, choice, active);
    choice.way = Way.Cases;
    choice.cases = goal.op === Op.Not ? negate(fiber, choice) : gather(fiber, choice, active ? [] : table.answers);
    fiber.choices.push(choice);
    return Signal.Retry;
  }

  /** Hands over the fiber's solution. It pauses there, unless it is part of a loop that a lower fiber leads. */
  private emit(fiber: Fiber): void {
    const { scheduler } = this;
    const { table, variables, delays, steps } = fiber;
    if (table === null) return scheduler.pause(fiber);
    const frozen = freeze(fiber, variables);
    if (frozen.visible === 0 && frozen.waiting.length > 0) throw nonlinear(frozen.waiting[0]);
    scheduler.charge(frozen);
    const put = delays === null ? undefined : residualOf(fiber);
    const unfolds = put !== undefined && table.context !== null;
    const fresh = !table.complete && table.add(unfolds ? put.key : frozen, computedMask(variables), !put, steps);
    if (fresh && unfolds) table.answers.at(-1)!.unfolded = put.residual.literals;
    if (fresh) fiber.scope.tables.countAnswer(table.predicate);
    if (Math.max(table.answers.length, table.residue?.length ?? 0) > scheduler.budget.limits.table)
      throw tooManyAnswers(table, scheduler.budget.limits.table);
    if (put) table.addResidual(put.key, put.residual);
    else if (table.isWholly(frozen)) table.finish();
    if (put && variables.length === 0) fiber.dropRedundantChoices();
    if (table.complete || fiber.choices.length === 0) scheduler.finish(fiber);
    else if ((fresh || table.residue?.length === table.enough) && fiber.leansOn === null && !table.cuts?.length)
      scheduler.pause(fiber);
  }

  private rulesFor({ predicate, call }: Table, args: readonly Term[]): readonly Rule[] {
    if (predicate.native) return [predicate.caller];
    if (predicate.name !== 'call' || predicate.arity === 0) return predicate.candidates(args);
    const head = call.terms.slice(0, predicate.arity);
    const [goal, ...extra] = head;
    if (goal.kind === Kind.Struct && (!goal.is('-', 1) || goal.args[0].kind === Kind.Struct)) {
      return [this.program.compile(head, extend(goal, extra), predicate.caller.site)];
    }
    const message = `cannot call \`${print(goal)}\`: ${goal instanceof Slot ? 'it has no value yet' : 'it is not a goal'}.`;
    throw new Fault({ code: 'instantiation', message, hint: 'A goal starts with a small letter.' });
  }
}

/** The fiber's solution with what it has put off, and a key that tells it from others. */
function residualOf(fiber: Fiber): { key: Frozen; residual: Residual } {
  const delays = itemsOf(fiber.delays);
  const frozen = freeze(fiber, [...fiber.variables, ...delays.map(({ args }) => tuple(args))]);
  const signs = delays.map(({ predicate, negative }) => `${negative}${predicate.name}`);
  const literals = delays.map(({ predicate, negative }) => ({ predicate, negative }));
  return { key: frozen.marked(new Struct(signs.join())), residual: { frozen, literals, steps: fiber.steps } };
}

/** Which of the first variables have a number that arithmetic gave them. */
function computedMask(variables: readonly Term[]): number {
  let mask = 0;
  for (let i = 0; i < variables.length && i < 30; i++) {
    if (deref(variables[i]).kind !== Kind.Number) continue;
    for (let term = variables[i]; term.kind === Kind.Var; term = term.value!)
      if (term.sort === Sort.Number) mask |= 1 << i;
  }
  return mask;
}

function tooManyAnswers(table: Table, limit: number): Fault {
  return new Fault({
    code: 'table',
    message: `${describeCall(table)} passed the limit of ${limit} answers to one call.`,
    hint: `It may have endlessly many: give it a bound. ${raiseHint('table', limit)}`,
  });
}
