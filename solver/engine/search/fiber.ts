/** One pass over the clauses for a call, which can pause after each answer. */
import { type Environment, isGround, Struct, type Term } from '../../syntax/term.js';
import type { Goal, Predicate, Rule } from '../program/predicate.js';
import { Bindings } from '../store/bindings.js';
import type { Frozen, FrozenMap } from '../store/frozen.js';
import { itemsOf, type Link } from '../store/link.js';
import { type CaseChoice, type Choice, type TableChoice, Way } from './choice.js';
import type { TableAnswer, Scope, Table } from './table.js';

/** A goal whose truth is delayed until the models are searched. Its arguments include the implicit ones. */
export interface Literal {
  readonly predicate: Predicate;
  readonly args: readonly Term[];
  readonly negative: boolean;
}

/** What a native predicate offers for a proof. */
export interface Evidence {
  /** Gives the arguments again the values that the native gave them. */
  replay(bindings: Bindings, args: readonly Term[], parameters: readonly Term[]): boolean;
}

export type Resolution = TableAnswer | Rule | Evidence;

/** A goal that succeeded, and how. A step whose outcome is a rule with a body is followed by that body's steps. */
export class Step {
  constructor(
    /** Null for the choice of a clause for the fiber's own call. */
    readonly goal: Goal | null,
    readonly outcome: Resolution | undefined,
    /** How many literals it delayed. */
    readonly delayed: number,
    readonly previous: Step | null,
  ) {}
}

const NONE: readonly never[] = [];

/** The clock outside a sweep, where any time may be read. */
export const NO_CLOCK = new Struct('no_clock');

/** One derivation at a time, and the choices that lead to the others. Its place among other fibers is its `Frame`. */
export class Fiber extends Bindings {
  /** The next goal to run. */
  goal: Goal | null = null;
  environment: Environment = NONE as never[];
  steps: Step | null = null;
  delays: Link<Literal> = null;
  readonly choices: Choice[] = [];
  /** The variables of the table's call. */
  variables: readonly Term[] = NONE;
  /** The parameters, then any other unknowns of the timeline. Only a timed call carries those others. */
  parameters: readonly Term[] = NONE;
  /** In a sweep, the time past which the timeline may not be read. */
  clock: Term = NO_CLOCK;
  /** The last calls that this fiber has run itself, in place of opening tables for them. */
  inlined: FrozenMap<true> | null = null;
  /** Those of a fiber with no table. */
  remarks: Set<object> | null = null;

  constructor(
    readonly scope: Scope,
    /** Null if the solutions go to the machine's user. */
    readonly table: Table | null = null,
  ) {
    super();
  }

  /** A remark may be the set of a table's remarks, which is shared and not copied. */
  remark(remark: object): void {
    ((this.table ?? this).remarks ??= new Set()).add(remark);
  }

  /** The arguments of a call as its table has them. */
  fullArguments(predicate: Predicate, args: readonly Term[]): readonly Term[] {
    const { parameters } = this;
    if (!predicate.timed)
      return predicate.parametric ? args.concat(parameters.slice(0, predicate.parameterCount)) : args;
    const full: Term[] = new Array(args.length + parameters.length + 1);
    for (let i = 0; i < args.length; i++) full[i] = args[i];
    for (let i = 0; i < parameters.length; i++) full[args.length + i] = parameters[i];
    full[full.length - 1] = this.clock;
    return full;
  }

  /** Takes on the implicit arguments of a call. */
  adopt(predicate: Predicate, full: Frozen['terms']): void {
    const end = predicate.timed ? full.length - 1 : full.length;
    if (predicate.timed) this.clock = full[end];
    if (end > predicate.arity) this.parameters = full.slice(predicate.arity, end);
  }

  tryRules(goal: Goal | null, args: readonly Term[], rules: readonly Rule[]): void {
    const { store, environment, steps, delays } = this;
    const size = this.trail.length;
    this.choices.push({ way: Way.Rules, goal, size, store, environment, steps, delays, index: 0, args, rules });
  }

  tryBranches(goal: Goal): void {
    const { store, environment, steps, delays } = this;
    this.choices.push({
      way: Way.Branches,
      goal,
      size: this.trail.length,
      store,
      environment,
      steps,
      delays,
      index: 0,
    });
  }

  tryTable(way: TableChoice['way'], goal: Goal, args: readonly Term[], table: Table, variables: readonly Term[]): void {
    const { store, environment, steps, delays } = this;
    const size = this.trail.length;
    this.choices.push({ way, goal, size, store, environment, steps, delays, index: 0, args, table, variables });
  }

  tryCases(way: CaseChoice['way'], goal: Goal | null, cases: CaseChoice['cases']): void {
    const { store, environment, steps, delays } = this;
    this.choices.push({ way, goal, size: this.trail.length, store, environment, steps, delays, cases });
  }

  delay(predicate: Predicate, args: readonly Term[], negative: boolean): void {
    this.delays = { item: { predicate, args, negative }, next: this.delays };
  }

  /** After a solution of a ground call: any other that delays the same ground literals, and perhaps more, adds nothing. */
  dropRedundantChoices(): void {
    const { choices, delays } = this;
    if (choices.at(-1)?.delays !== delays || !itemsOf(delays).every(({ args }) => args.every(isGround))) return;
    while (choices.at(-1)?.delays === delays) choices.pop();
  }

  /** Records that the goal has succeeded, and moves past it. `before` is what `delays` was when it started. */
  succeed(goal: Goal, outcome: Resolution | undefined, before: Link<Literal>): true {
    let delayed = 0;
    for (let link = this.delays; link !== before; link = link!.next) delayed++;
    this.steps = new Step(goal, outcome, delayed, this.steps);
    this.goal = goal.next;
    return true;
  }
}
