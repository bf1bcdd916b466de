/** The state of one derivation: variable bindings on one trail, and the store of constraints. */
import { Linear, type Relation, satisfies } from '../../linear/expression.js';
import { Rational } from '../../linear/rational.js';
import { System } from '../../linear/system.js';
import {
  deref,
  type Environment,
  identical,
  instantiate,
  isGround,
  Kind,
  someVariable,
  Sort,
} from '../../syntax/term.js';
import type { Term, Var } from '../../syntax/term.js';
import { evaluate, NONLINEAR, toLinear } from './arithmetic.js';
import { type Disequality, mentions, normalise } from './disequality.js';
import { nearMiss, ExpressionUse } from './expressions.js';
import type { Site } from './fault.js';
import { itemsOf, type Link } from './link.js';

/** A goal as it was written. */
export interface WrittenGoal {
  readonly site: Site;
  readonly term: Term | undefined;
}

/** A comparison that waits to become linear. */
export interface Waiting {
  readonly left: Term;
  readonly right: Term;
  readonly relation: Relation;
  readonly goal?: WrittenGoal;
}

/** The unknowns of `system` are unbound variables of sort `Number`. One with a single possible value gets bound. */
export class Store {
  static readonly EMPTY = new Store(System.EMPTY, null, null, null);

  constructor(
    readonly system: System,
    readonly unequal: Link<Disequality>,
    readonly waiting: Link<Waiting>,
    /** The variables of sort `NotNumber`. */
    readonly notNumbers: Link<Var>,
  ) {}
}

export interface Mark {
  readonly size: number;
  readonly store: Store;
}

const watch = (variable: Var): boolean => !(variable.watched = true);

/** After a method has returned false, the state is of no use until `undo`. */
export class Bindings {
  /** Variables that were bound, or else given a sort. */
  readonly trail: Var[] = [];
  store = Store.EMPTY;
  /** Set once a case has been dropped because a variable in it had to be something other than a number. */
  droppedNotNumber = false;
  /** What has been done with expressions so far. Backtracking leaves it. */
  readings = ExpressionUse.None;
  /** Called at each step of a split into cases, which can be long. It may throw to end it. */
  onSplit: (() => void) | undefined = undefined;
  /** Whether a disequality or a waiting comparison may have been affected. */
  private woken = false;

  mark(): Mark {
    return { size: this.trail.length, store: this.store };
  }

  undo({ size, store }: Mark): void {
    const { trail } = this;
    while (trail.length > size) {
      const variable = trail.pop()!;
      if (variable.value !== null) variable.value = null;
      else variable.sort = Sort.Any;
    }
    this.store = store;
    this.woken = false;
  }

  /** Runs `look`, and takes back whatever it did. */
  trial<Result>(look: () => Result): Result {
    const mark = this.mark();
    try {
      return look();
    } finally {
      this.undo(mark);
    }
  }

  unify(a: Term, b: Term): boolean {
    return this.equate(a, b) && this.propagate();
  }

  /** Unifies patterns with terms. The first occurrence of a slot just takes the term that it meets. */
  match(patterns: readonly Term[], terms: readonly Term[], environment: Environment): boolean {
    for (let i = 0; i < terms.length; i++) if (!this.matchOne(patterns[i], terms[i], environment)) return false;
    return this.propagate();
  }

  /** Makes the terms differ somewhere. */
  differ(left: readonly Term[], right: readonly Term[]): boolean {
    const item = normalise({ left, right });
    if (item === null) {
      if (left.some((term, i) => nearMiss(deref(term), deref(right[i])))) this.readings |= ExpressionUse.Denied;
      return true;
    }
    if (item.left.length === 0) return false;
    mentions(item, watch);
    const { system, unequal, waiting, notNumbers } = this.store;
    this.store = new Store(system, { item, next: unequal }, waiting, notNumbers);
    return true;
  }

  /** Posts `left relation right`. The two may be patterns in an environment. */
  compare(left: Term, right: Term, relation: Relation, environment?: Environment, goal?: WrittenGoal): boolean {
    const x = evaluate(left, this, environment);
    const y = x === null ? null : evaluate(right, this, environment);
    if (x === null || y === null) return false;
    if (x instanceof Rational && y instanceof Rational) return satisfies(x.compare(y), relation);
    if (x !== NONLINEAR && y !== NONLINEAR) return this.post(toLinear(x).minus(toLinear(y)), relation);
    if (environment) [left, right] = [instantiate(left, environment), instantiate(right, environment)];
    const { system, unequal, waiting, notNumbers } = this.store;
    this.store = new Store(system, unequal, { item: { left, right, relation, goal }, next: waiting }, notNumbers);
    return true;
  }

  /** Posts `expression relation 0`, over unbound numeric variables. */
  post(expression: Linear, relation: Relation): boolean {
    return this.constrain(expression, relation) && this.propagate();
  }

  /** Says that an unbound variable is a number, or that it is not. */
  restrict(variable: Var, sort: Sort.Number | Sort.NotNumber): boolean {
    if (variable.sort !== Sort.Any) return variable.sort === sort;
    variable.sort = sort;
    this.trail.push(variable);
    if (sort === Sort.NotNumber) {
      const { system, unequal, waiting, notNumbers } = this.store;
      this.store = new Store(system, unequal, waiting, { item: variable, next: notNumbers });
    }
    return true;
  }

  /** Puts the disequalities back in normal form, and drops those that can no longer fail. */
  reviseDisequalities(items: readonly Disequality[] = itemsOf(this.store.unequal)): boolean {
    const { system, waiting, notNumbers } = this.store;
    this.store = new Store(system, null, waiting, notNumbers);
    return items.every(({ left, right }) => this.differ(left, right));
  }

  private constrain(expression: Linear, relation: Relation): boolean {
    const { store } = this;
    const { unknowns, coefficients, constant } = expression;
    if (unknowns.length === 0) return satisfies(constant.sign, relation);
    if (relation === '=' && unknowns.length === 1 && store.waiting === null && !store.system.mentions(unknowns[0])) {
      return this.set(unknowns[0] as Var, constant.div(coefficients[0]).neg());
    }
    let system = store.system.with(expression, relation);
    if (system === null) return false;
    if (system === store.system) return true;
    const { definitions } = system;
    if (definitions !== store.system.definitions) {
      let fixed = 0;
      for (const { unknown, value } of definitions) {
        if (value.isConstant && ++fixed) this.set(unknown as Var, value.constant);
      }
      if (fixed > 0) system = system.withDefinitions(definitions.filter(({ value }) => !value.isConstant));
      if (store.waiting !== null) this.woken = true;
    }
    this.store = new Store(system, store.unequal, store.waiting, store.notNumbers);
    return true;
  }

  private propagate(): boolean {
    while (this.woken) {
      this.woken = false;
      if (this.store.unequal !== null && !this.reviseDisequalities()) return false;
      const { system, unequal, waiting, notNumbers } = this.store;
      if (waiting === null) continue;
      this.store = new Store(system, unequal, null, notNumbers);
      const before = system.definitions;
      const size = this.trail.length;
      for (const { left, right, relation, goal } of itemsOf(waiting)) {
        if (!this.compare(left, right, relation, undefined, goal)) return false;
      }
      this.woken = this.trail.length > size || this.store.system.definitions !== before;
    }
    return true;
  }

  private set(variable: Var, value: Term): true {
    variable.value = value;
    this.trail.push(variable);
    if (variable.watched) this.woken = true;
    return true;
  }

  private bind(variable: Var, value: Term): boolean {
    const { sort } = variable;
    if (value.kind === Kind.Var) {
      if (sort === Sort.Any && (value.sort !== Sort.Any || value.id < variable.id)) return this.set(variable, value);
      if (value.sort === Sort.Any) return this.set(value, variable);
      if (sort !== value.sort) return false;
      if (sort !== Sort.Number) return this.set(variable, value);
      return this.constrain(Linear.unknown(variable).minus(Linear.unknown(value)), '=');
    }
    if (value.kind === Kind.Number) {
      if (sort !== Sort.Number) return sort === Sort.Any && this.set(variable, value);
      if (this.store.waiting === null && !this.store.system.mentions(variable)) return this.set(variable, value);
      return this.constrain(Linear.unknown(variable).shift(value.neg()), '=');
    }
    if (sort === Sort.Number) {
      if (!this.compare(variable, value, '=')) return false;
      this.readings |= ExpressionUse.Evaluated;
      return true;
    }
    if (sort === Sort.NotNumber && isGround(value) && evaluate(value, this) !== null) return false;
    return !someVariable(value, (other) => other === variable) && this.set(variable, value);
  }

  private equate(a: Term, b: Term): boolean {
    for (;;) {
      a = deref(a);
      b = deref(b);
      if (a === b) return true;
      if (a.kind === Kind.Var) return this.bind(a, b);
      if (b.kind === Kind.Var) return this.bind(b, a);
      if (a.kind !== Kind.Struct || b.kind !== Kind.Struct || (a.ground && b.ground))
        return identical(a, b) || this.refuse(a, b);
      if (!a.sameFunctor(b)) return false;
      const last: number = a.args.length - 1;
      for (let i = 0; i < last; i++) if (!this.equate(a.args[i], b.args[i])) return false;
      a = a.args[last];
      b = b.args[last];
    }
  }

  private refuse(a: Term, b: Term): false {
    if (nearMiss(a, b)) this.readings |= ExpressionUse.Refused;
    return false;
  }

  private matchOne(pattern: Term, term: Term, environment: Environment): boolean {
    for (;;) {
      term = deref(term);
      if (pattern.kind === Kind.Slot) {
        const earlier = environment[pattern.id];
        if (earlier !== undefined) return this.equate(earlier, term);
        environment[pattern.id] = term;
        return true;
      }
      if (pattern.kind !== Kind.Struct || pattern.ground) return this.equate(pattern, term);
      if (term.kind === Kind.Var) return this.bind(term, instantiate(pattern, environment));
      if (term.kind !== Kind.Struct) return this.refuse(pattern, term);
      if (!term.sameFunctor(pattern)) return false;
      const last: number = pattern.args.length - 1;
      for (let i = 0; i < last; i++) if (!this.matchOne(pattern.args[i], term.args[i], environment)) return false;
      pattern = pattern.args[last];
      term = term.args[last];
    }
  }
}

/** Whether two patterns, each with slots of its own, have an instance in common. */
export function unifiable(a: Term, b: Term): boolean {
  return (
    (a.kind !== Kind.Struct || b.kind !== Kind.Struct || a.sameFunctor(b)) &&
    new Bindings().match([a], [instantiate(b, [])], [])
  );
}
