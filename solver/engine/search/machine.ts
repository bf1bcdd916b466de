/** The search: resolution with a table for every call. */
import { Slot } from '../../linear/projection.js';
import { print } from '../../syntax/print.js';
import { Kind, Sort, type Term, type Var } from '../../syntax/term.js';
import { extend } from '../program/compile.js';
import { Op, type Predicate, Redirect, type Rule } from '../program/predicate.js';
import type { Database } from '../program/program.js';
import { Feasibility } from '../stable/feasibility.js';
import { settle } from '../store/cases.js';
import { readBothWays, ExpressionUse } from '../store/expressions.js';
import { Fault, stop } from '../store/fault.js';
import type { Frozen } from '../store/frozen.js';
import { type CaseChoice, type Choice, type RuleChoice, type TableChoice, Way } from './choice.js';
import { collect, splitByForm } from './collect.js';
import { unfold } from './context.js';
import type { Fiber } from './fiber.js';
import { blocker, Frame, Phase } from './frame.js';
import { call, enter, runGoal } from './goals.js';
import { Scheduler } from './scheduler.js';
import { noteRules, record } from './record.js';
import type { Scope, Table } from './table.js';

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
    readonly program: Database,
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
    const frame = this.start(fiber, rules, args);
    while (this.next(frame)) yield;
  }

  /** With `next`, the same without the cost of a generator. */
  start(fiber: Fiber, rules: readonly Rule[], args: readonly Term[]): Frame {
    fiber.tryRules(null, args, rules);
    return new Frame(fiber);
  }

  /** Leaves the frame's fiber in its next solution, if it has one. */
  next(frame: Frame): boolean {
    if (frame.fiber.choices.length === 0) return false;
    this.run(() => this.scheduler.push(frame));
    return frame.phase === Phase.Paused;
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
        const { fiber } = stack[stack.length - 1];
        const signal = this.advance(fiber);
        if ((fiber.readings & ExpressionUse.Both) === ExpressionUse.Both) throw readBothWays();
        if (fiber.table) fiber.table.readings |= fiber.readings;
        if (signal === Signal.Solved) this.emit(fiber);
        else if (signal === Signal.Exhausted) scheduler.finish();
      }
    } catch (error) {
      const goals = stack.slice(base).flatMap(({ fiber }) => fiber.goal ?? []);
      scheduler.abandon(base);
      if (!(error instanceof Fault)) throw error;
      throw stop({ at: goals.findLast(({ site }) => !site.at.source.isLibrary)?.site.at, ...error.detail });
    }
  }

  /** Backtracks into the fiber, and runs it until it has a solution, has none left, or needs another fiber. */
  private advance(fiber: Fiber): Signal {
    const { budget } = this.scheduler;
    const { choices } = fiber;
    search: while (choices.length > 0) {
      budget.tick();
      const signal = this.retry(fiber, choices[choices.length - 1]);
      if (signal === Signal.Retry) continue;
      if (signal !== Signal.Proceed) return signal;
      while (fiber.goal !== null) {
        budget.goals++;
        if (!runGoal(this, fiber, fiber.goal)) continue search;
      }
      if (fiber.store.unequal === null && fiber.store.notNumbers === null) return Signal.Solved;
      fiber.tryCases(Way.Solutions, null, settle(fiber, fiber.variables));
    }
    return Signal.Exhausted;
  }

  private retry(fiber: Fiber, choice: Choice): Signal {
    fiber.goal = choice.goal;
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
        fiber.goal = choice.goal.branches[choice.index++];
        if (choice.index === choice.goal.branches.length) fiber.choices.pop();
        return Signal.Proceed;
      case Way.Await:
        return this.await(fiber, choice);
      default:
        return this.nextCase(fiber, choice);
    }
  }

  private nextRule(fiber: Fiber, choice: RuleChoice): Signal {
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

  private nextCase(fiber: Fiber, choice: CaseChoice): Signal {
    const { done, value } = choice.cases.next();
    if (done) {
      fiber.choices.pop();
      return Signal.Retry;
    }
    if (choice.way !== Way.Cases) return choice.way === Way.Again ? Signal.Proceed : Signal.Solved;
    const goesOn =
      value instanceof Redirect
        ? call(this, fiber, choice.goal!, value.predicate, value.args)
        : fiber.succeed(choice.goal!, value ?? undefined, choice.delays);
    return goesOn ? Signal.Proceed : Signal.Retry;
  }

  private nextAnswer(fiber: Fiber, choice: TableChoice): Signal {
    const { table, variables } = choice;
    const { answers, complete } = table;
    const active = complete ? null : blocker(table);
    if (active !== null && active.depth < this.scheduler.top.barrier) {
      this.cut(choice, active);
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
      if (last) fiber.choices.pop();
      // The caller may be content with this answer, and never come back for the others.
      if (table.remarks) fiber.remark(table.remarks);
      if (!answer.unconditional && !answer.unfolded) fiber.delay(table.predicate, choice.args, false);
      fiber.succeed(choice.goal, answer, choice.delays);
      return Signal.Proceed;
    }
    if (!complete && active === null) {
      this.scheduler.drive(fiber.scope, table);
      return Signal.Blocked;
    }
    if (active !== null) this.scheduler.addConsumer(table, active);
    this.release(fiber, table);
    return Signal.Retry;
  }

  private inherit(fiber: Fiber, { cuts, pure, readings }: Table): void {
    fiber.readings |= readings;
    if (cuts) this.scheduler.taint(cuts);
    if (!pure && fiber.table) fiber.table.pure = false;
  }

  /** Drops the latest choice, which has had all that it can from the table. */
  private release(fiber: Fiber, table: Table): void {
    fiber.choices.pop();
    if (table.remarks) fiber.remark(table.remarks);
  }

  /** A call that meets itself through `findall` fails there, as in s(CASP). */
  private cut({ goal }: TableChoice, active: Frame): void {
    this.scheduler.cutAt ??= goal.site;
    this.scheduler.taint([active]);
  }

  private await(fiber: Fiber, choice: TableChoice): Signal {
    const { scheduler } = this;
    const { table, goal, args, variables } = choice;
    const active = table.complete ? null : blocker(table);
    if (!table.complete && active === null) {
      const forms = goal.op === Op.Not ? splitByForm(fiber, choice) : undefined;
      if (!forms) {
        scheduler.drive(fiber.scope, table, goal.op === Op.Findall);
        return Signal.Blocked;
      }
      fiber.choices.pop();
      fiber.tryCases(Way.Again, goal, forms);
      return Signal.Retry;
    }
    this.inherit(fiber, table);
    this.release(fiber, table);
    if (goal.op !== Op.Call && table.readings & ExpressionUse.Refused) fiber.readings |= ExpressionUse.Denied;
    if (goal.op === Op.Not) {
      scheduler.loopsThroughNot ||= active !== null;
      if (variables.length === 0) {
        if (table.answers[0]?.unconditional) return Signal.Retry;
        if (active !== null || table.answers.length > 0) fiber.delay(table.predicate, args, true);
        fiber.succeed(goal, undefined, choice.delays);
        return Signal.Proceed;
      }
    } else if (active !== null) {
      if (goal.op === Op.Call && table.isBag && active.depth >= scheduler.top.barrier) scheduler.markLoop(active);
      else this.cut(choice, active);
    } else if (table.isBag && table.looped) {
      fiber.tryTable(Way.Await, goal, args, scheduler.find(fiber.scope, table.predicate, table.call), variables);
      return Signal.Retry;
    }
    collect(this.program.dialect, fiber, choice);
    return Signal.Retry;
  }

  /** Hands over the fiber's solution. It pauses there, unless it is part of a loop that a lower frame leads. */
  private emit(fiber: Fiber): void {
    const { scheduler } = this;
    const { table } = fiber;
    if (scheduler.budget.applied) noteRules(fiber.steps, scheduler.budget.applied);
    if (table === null) return scheduler.pause();
    const wanted = record(scheduler, fiber, table) || table.residue?.length === table.enough;
    if (table.complete || fiber.choices.length === 0) scheduler.finish();
    else if (wanted && !table.isBag && scheduler.top.leader === null && !table.cuts?.length) scheduler.pause();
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
