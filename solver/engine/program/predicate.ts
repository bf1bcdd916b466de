/** Predicates, and their clauses in the form that the search runs. */
import type { Relation } from '../../linear/expression.js';
import { Source } from '../../syntax/source.js';
import { type Clause, toLiteral } from '../../syntax/statement.js';
import { allIdentical, Kind, slots, type Term } from '../../syntax/term.js';
import type { Fiber, Resolution } from '../search/fiber.js';
import type { Site } from '../store/fault.js';
import { reachable } from './graph.js';
import { ClauseIndex } from './indexing.js';

export const enum Op {
  Call,
  Not,
  Findall,
  Unify,
  Differ,
  Compare,
  Or,
}

const NONE: readonly never[] = [];

export const BUILT_IN: Site = { at: { source: new Source('<built-in>', '', '<built-in>'), offset: 0, names: [] } };

/** What a `findall` collects. */
export interface Collection {
  readonly template: Term;
  readonly result: Term;
  /** The variables on whose values the list depends. */
  readonly shared: readonly Term[];
  /** Whether it has an item for each derivation, and not for each different answer. */
  readonly countsDerivations: boolean;
  /** Whether the list is also known outside the rest of its body. */
  readonly escapes: boolean;
  /** Whether the user is to be told of a dropped repeat. */
  readonly warns: boolean;
}

/** One goal of a body. Its terms are patterns over the slots of its rule. */
export class Goal {
  /** What `Call`, `Not` and `Findall` call, with `args`. */
  predicate: Predicate = undefined!;
  /** For `Compare`: `args[0] relation args[1]`. */
  relation: Relation = '=';
  /** For `Or`: where each branch starts. A branch runs on into `next`. */
  branches: readonly (Goal | null)[] = NONE;
  /** For `Findall`. */
  collection: Collection | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly args: readonly Term[],
    /** The goal as it was written; absent if the compiler made it. */
    readonly term: Term | undefined,
    readonly next: Goal | null,
    readonly site: Site,
  ) {}
}

export class Rule {
  constructor(
    readonly head: readonly Term[],
    /** Null for a fact. */
    readonly body: Goal | null,
    readonly site: Site,
    /** The goals of the body that call a predicate. */
    readonly calls: readonly Goal[] = NONE,
    /** How many slots it has, as far as that is known. */
    readonly size = 0,
  ) {}
}

/** Go on by calling the clauses of another predicate, whose first arguments are those of the goal. */
export class Redirect {
  constructor(
    readonly predicate: Predicate,
    readonly args: readonly Term[],
  ) {}
}

/** A predicate in code. It leaves the fiber in one solution at each yield, and undoes that before the next. */
export type Native = (fiber: Fiber, args: readonly Term[]) => Iterator<Resolution | Redirect | void, void, void>;

export class Predicate {
  clauses: readonly Clause[] = NONE;
  rules: readonly Rule[] = NONE;
  /** Whether it has nothing but facts, which need no table. */
  onlyFacts = true;
  native: Native | undefined = undefined;
  /** What its rules call. */
  called: readonly Predicate[] = NONE;
  /** What a native predicate's answers depend on. */
  uses: readonly Predicate[] = NONE;
  /** Its truth is never derived, only assumed. */
  open = false;
  /** A word of the library, which holds or does not: `findall` never counts its derivations. */
  isSet = false;
  /** Set if this stands for a compound goal under `not` or `findall`. */
  anonymous = false;
  /** Whether it reaches a parameter. Its calls then have the parameters as further arguments. */
  parametric = false;
  /** How many those are, in its program. */
  parameterCount = 0;
  /** Whether it reaches the timeline. Its calls then end with the time that they may not read past. */
  timed = false;
  /** Whether it reaches a goal whose result depends on what is known when it runs, such as `inf/2`. */
  impure = false;
  /** Set once its recursion has been seen to go round among its choices. See `search/context.ts`. */
  needsContext = false;
  /** Set if its one rule only hands its arguments on to this predicate, whose tables can then serve for both. */
  forwardsTo: Predicate | undefined = undefined;
  private index: ClauseIndex | undefined = undefined;
  private direct: Rule | undefined = undefined;

  readonly indicator: string;

  constructor(
    readonly name: string,
    readonly arity: number,
  ) {
    this.indicator = `${name}/${arity}`;
  }

  define(clauses: readonly Clause[], rules: readonly Rule[]): void {
    this.clauses = clauses;
    this.rules = rules;
    this.onlyFacts = rules.every((rule) => rule.body === null);
    this.called = this.onlyFacts
      ? NONE
      : [...new Set(rules.flatMap(({ calls }) => calls.map((goal) => goal.predicate)))];
    this.index = undefined;
    this.needsContext = false;
    const [{ head, body } = { head: [], body: null }] = rules;
    const passes = rules.length === 1 && body?.op === Op.Call && body.next === null && allIdentical(head, body.args);
    this.forwardsTo = passes && allIdentical(head, slots(head.length)) ? body.predicate : undefined;
  }

  /** The rules whose heads might match, in order. */
  candidates(args: readonly Term[]): readonly Rule[] {
    return this.rules.length < 3 ? this.rules : (this.index ??= new ClauseIndex(this.rules)).select(args);
  }

  /** False if no head has the name of this term as its first argument. */
  mayMatch(first: Term): boolean {
    if (first.kind !== Kind.Struct) return this.rules.length > 0;
    if (this.rules.length > 8) return this.candidates([first]).length > 0;
    for (const { head } of this.rules)
      if (head[0].kind !== Kind.Struct || head[0].functor === first.functor) return true;
    return false;
  }

  /** A rule that does nothing but call this predicate. */
  get caller(): Rule {
    if (this.direct) return this.direct;
    const head = slots(this.arity);
    const goal = new Goal(Op.Call, head, toLiteral(this.name, head), null, BUILT_IN);
    goal.predicate = this;
    return (this.direct = new Rule(head, goal, BUILT_IN, [goal]));
  }
}

/** The predicates that this one calls. */
export function callees(predicate: Predicate): readonly Predicate[] {
  return predicate.native ? predicate.uses : predicate.called;
}

/** The predicates that a rule calls, however indirectly. */
export function reachedBy({ calls }: Rule, next: (predicate: Predicate) => Iterable<Predicate> = callees): Predicate[] {
  const called = calls.map(({ predicate }) => predicate);
  return [...reachable(called, next)];
}
