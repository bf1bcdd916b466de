/** One pass over the clauses for a call, which can pause after each answer. */
import { type Environment, isGround, Struct, type Term } from '../../syntax/term.js';
import type { Goal, Predicate, Redirect, Rule } from '../program/predicate.js';
import { Bindings, type Mark, type Store } from '../store/bindings.js';
import type { Frozen, FrozenMap } from '../store/frozen.js';
import { itemsOf, type Link } from '../store/link.js';
import type { Answer, Scope, Table } from './table.js';

/** A goal whose truth is put off until the models are searched. Its arguments include the implicit ones. */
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

export type Outcome = Answer | Rule | Evidence;

/** A goal that succeeded, and how. A step whose outcome is a rule with a body is followed by that body's steps. */
export class Step {
  constructor(
    /** Null for the choice of a clause for the fiber's own call. */
    readonly goal: Goal | null,
    readonly outcome: Outcome | undefined,
    /** How many literals it put off. */
    readonly delayed: number,
    readonly previous: Step | null,
  ) {}
}

export const enum Way {
  /** Try each of `rules`. */
  Rules,
  /** Take each answer of `table`. */
  Answers,
  Branches,
  /** Wait until `table` has all the answers that it can get. */
  Await,
  /** Take each of `cases`, and go on after the goal. */
  Cases,
  /** Take each of `cases`, and run the goal again. */
  Again,
  /** Take each of `cases` as a solution. */
  Solutions,
}

const NONE: readonly never[] = [];

/** The clock outside a sweep, where any time may be read. */
export const NO_CLOCK = new Struct('no_clock');

/** A point to come back to, with the state of its fiber there. */
export class Choice implements Mark {
  readonly size: number;
  readonly store: Store;
  readonly environment: Environment;
  readonly steps: Step | null;
  readonly delays: Link<Literal>;
  index = 0;
  rules: readonly Rule[] = NONE;
  table: Table = undefined!;
  /** The caller's variables, which the table's answers give values for. */
  variables: readonly Term[] = NONE;
  cases: Iterator<Outcome | Redirect | void, void, void> = undefined!;

  constructor(
    public way: Way,
    readonly goal: Goal | null,
    readonly args: readonly Term[],
    fiber: Fiber,
  ) {
    this.size = fiber.trail.length;
    this.store = fiber.store;
    this.environment = fiber.environment;
    this.steps = fiber.steps;
    this.delays = fiber.delays;
  }
}

export const enum State {
  /** On the stack: it is running, or waits for the fiber above it. */
  Active,
  Paused,
  /** Done, but its table may still gain answers when the loop that it `leansOn` goes round again. */
  Leaning,
  Dead,
}

export class Fiber extends Bindings {
  /** The next goal to run. */
  goal: Goal | null = null;
  environment: Environment = NONE as never[];
  steps: Step | null = null;
  delays: Link<Literal> = null;
  readonly choices: Choice[] = [];
  /** The variables of the table's call. */
  variables: readonly Term[] = NONE;
  parameters: readonly Term[] = NONE;
  /** In a sweep, the time past which the timeline may not be read. */
  clock: Term = NO_CLOCK;

  state = State.Paused;
  depth = 0;
  /** The depth so far, with large calls counting for more. */
  weight = 0;
  /** The depth of the nearest fiber that works for a `findall`. */
  barrier = 0;
  /** The latest `reopened` of the tables on the stack up to here. */
  reopened = 0;
  /** The lowest other active fiber whose answers this one ran out of. */
  leansOn: Fiber | null = null;
  /** The tables that this fiber and its `members` ran out of, with the number of answers that each had then. */
  shortages: { table: Table; count: number }[] | null = null;
  /** The tables of finished fibers that lean on this one. */
  members: Table[] | null = null;
  /** The last calls that this fiber has run itself, in place of opening tables for them. */
  inlined: FrozenMap<true> | null = null;

  constructor(
    readonly scope: Scope,
    /** Null if the solutions go to the machine's user. */
    readonly table: Table | null = null,
  ) {
    super();
  }

  /** Those of a fiber with no table. */
  remarks: Set<object> | null = null;

  /** A remark may be the set of a table's remarks, which is shared and not copied. */
  remark(remark: object): void {
    ((this.table ?? this).remarks ??= new Set()).add(remark);
  }

  /** The arguments of a call as its table has them. */
  fullArguments(predicate: Predicate, args: readonly Term[]): readonly Term[] {
    if (!predicate.timed) return predicate.parametric ? args.concat(this.parameters) : args;
    const { parameters } = this;
    const full: Term[] = new Array(args.length + parameters.length + 1);
    for (let i = 0; i < args.length; i++) full[i] = args[i];
    for (let i = 0; i < parameters.length; i++) full[args.length + i] = parameters[i];
    full[full.length - 1] = this.clock;
    return full;
  }

  /** Takes on the implicit arguments of a call. */
  adopt(predicate: Predicate, full: Frozen['terms']): void {
    if (predicate.timed) this.clock = full[full.length - 1];
    if (predicate.parametric) this.parameters = full.slice(predicate.arity, predicate.timed ? -1 : undefined);
  }

  choose(way: Way, goal: Goal | null, args: readonly Term[] = NONE): Choice {
    const choice = new Choice(way, goal, args, this);
    this.choices.push(choice);
    return choice;
  }

  delay(predicate: Predicate, args: readonly Term[], negative: boolean): void {
    this.delays = { item: { predicate, args, negative }, next: this.delays };
  }

  /** After a solution of a ground call: any other that puts off the same ground literals, and perhaps more, adds nothing. */
  dropRedundantChoices(): void {
    const { choices, delays } = this;
    if (choices.at(-1)?.delays !== delays || !itemsOf(delays).every(({ args }) => args.every(isGround))) return;
    while (choices.at(-1)?.delays === delays) choices.pop();
  }

  /** Records that the goal has succeeded, and moves past it. `before` is what `delays` was when it started. */
  succeed(goal: Goal, outcome: Outcome | undefined, before: Link<Literal>): true {
    let delayed = 0;
    for (let link = this.delays; link !== before; link = link!.next) delayed++;
    this.steps = new Step(goal, outcome, delayed, this.steps);
    this.goal = goal.next;
    return true;
  }
}
