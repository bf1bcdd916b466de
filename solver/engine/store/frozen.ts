/** Terms and their constraints, taken out of a derivation: the form of calls and answers in tables. */
import type { Rational } from '../../linear/rational.js';
import { Linear, type Unknown } from '../../linear/expression.js';
import { project, Slot } from '../../linear/projection.js';
import { pointRange, type Range, rangeOf } from '../../linear/region.js';
import { System } from '../../linear/system.js';
import {
  allIdentical,
  deref,
  type Environment,
  hashOf,
  instantiateAll,
  isGround,
  Kind,
  mix,
} from '../../syntax/term.js';
import { replace, Sort, type Term, Var } from '../../syntax/term.js';
import { evaluate, NONLINEAR, toLinear } from './arithmetic.js';
import { Bindings, Store, type Waiting } from './bindings.js';
import { type Disequality, mentions, tuple } from './disequality.js';
import { itemsOf } from './link.js';

const NONE: readonly never[] = [];

/** Slots are numbered by first occurrence, so two that are equal up to renaming have equal fields. */
export class Frozen {
  readonly hash: number;
  /** A hash of the terms alone. */
  readonly form: number;
  /** Whether it says more than that the terms have their form. */
  readonly constrained: boolean;

  constructor(
    readonly terms: readonly Term[],
    /** By slot. */
    readonly sorts: readonly Sort[] = NONE,
    /** How many slots occur in the terms. The rest occur only in disequalities and waiting comparisons. */
    readonly visible: number = 0,
    readonly system: System = System.EMPTY,
    readonly unequal: readonly Disequality[] = NONE,
    readonly waiting: readonly Waiting[] = NONE,
  ) {
    let hash = 0;
    for (let i = 0; i < terms.length; i++) hash = mix(Math.imul(hash, 33), hashOf(terms[i]));
    this.form = hash & 0x3fffffff;
    if (system !== System.EMPTY) hash = mix(hash, system.hash);
    for (let i = 0; i < unequal.length; i++) hash = (hash + hashPair(unequal[i])) | 0;
    this.hash = hash & 0x3fffffff;
    this.constrained =
      unequal.length > 0 || waiting.length > 0 || sorts.includes(Sort.Number) || sorts.includes(Sort.NotNumber);
  }

  /** How many parts of its terms are not shared with others. */
  get size(): number {
    let size = 0;
    for (const term of this.terms) if (term.kind === Kind.Struct) size += term.size;
    return size;
  }

  equals(other: Frozen): boolean {
    return this.hash === other.hash && allIdentical(this.terms, other.terms) && this.sameConstraints(other);
  }

  sameConstraints(other: Frozen): boolean {
    if (!this.constrained || !other.constrained) return this.constrained === other.constrained;
    return (
      this.sorts.length === other.sorts.length &&
      this.sorts.every((sort, i) => sort === other.sorts[i]) &&
      this.system.equals(other.system) &&
      this.unequal.length === other.unequal.length &&
      this.unequal.every((item, i) => samePair(item, other.unequal[i])) &&
      this.waiting.length === other.waiting.length &&
      this.waiting.every(({ left, right, relation }, i) => {
        const twin = other.waiting[i];
        return relation === twin.relation && allIdentical([left, right], [twin.left, twin.right]);
      })
    );
  }

  /** New variables for the slots, with their constraints added to the store, which must have no unknowns yet. */
  variables(bindings: Bindings): Term[] {
    const { sorts } = this;
    const variables: Var[] = new Array(sorts.length);
    for (let i = 0; i < sorts.length; i++) variables[i] = new Var(sorts[i] === Sort.NotNumber ? Sort.Any : sorts[i]);
    if (!this.constrained) return variables;
    const { unequal, waiting, notNumbers } = bindings.store;
    const system = this.system.isEmpty ? System.EMPTY : this.system.rename(({ id }) => variables[id]);
    bindings.store = new Store(system, unequal, waiting, notNumbers);
    for (let i = 0; i < sorts.length; i++)
      if (sorts[i] === Sort.NotNumber) bindings.restrict(variables[i], Sort.NotNumber);
    this.postRest(bindings, variables);
    return variables;
  }

  /** A copy of the terms in a state of its own. */
  thaw(): { bindings: Bindings; terms: Term[] } {
    const bindings = new Bindings();
    return { bindings, terms: instantiateAll(this.terms, this.variables(bindings)) };
  }

  /** Unifies `terms` with the first of these terms, and posts the constraints. */
  apply(bindings: Bindings, terms: readonly Term[], environment: Environment = new Array(this.sorts.length)): boolean {
    if (!bindings.match(this.terms, terms, environment)) return false;
    if (!this.constrained) return true;
    const { sorts } = this;
    for (let i = 0; i < sorts.length; i++) {
      const sort = sorts[i];
      if (sort === Sort.Universal) environment[i] = new Var(sort);
      else if (sort !== Sort.Any && !restrictTerm(bindings, (environment[i] ??= new Var()), sort)) return false;
    }
    const { definitions, rows } = this.system;
    for (const { unknown, value } of definitions) {
      const equation = linearIn(value, bindings, environment).minus(valueIn(unknown, bindings, environment));
      if (!bindings.post(equation, '=')) return false;
    }
    for (const row of rows)
      if (!bindings.post(linearIn(row.expression, bindings, environment), row.relation)) return false;
    return this.postRest(bindings, environment);
  }

  /** The values that one of its numeric terms may have. */
  rangeOf(term: Term): Range {
    return term.kind === Kind.Number ? pointRange(term) : rangeOf(this.system, term as Slot);
  }

  /** The same with one more term, which is ground. */
  marked(term: Term): Frozen {
    return new Frozen([...this.terms, term], this.sorts, this.visible, this.system, this.unequal, this.waiting);
  }

  /** What it says about some of its terms. */
  select(choose: (terms: Term[]) => Term[]): Frozen {
    const { bindings, terms } = this.thaw();
    return freeze(bindings, choose(terms));
  }

  private postRest(bindings: Bindings, environment: Environment): boolean {
    if (this.unequal.length + this.waiting.length === 0) return true;
    for (const { left, right } of this.unequal) {
      if (!bindings.differ(instantiateAll(left, environment), instantiateAll(right, environment))) return false;
    }
    for (const { left, right, relation, goal } of this.waiting) {
      if (!bindings.compare(left, right, relation, environment, goal)) return false;
    }
    return true;
  }
}

const hashPair = ({ left, right }: Disequality): number => mix(tuple(left).hash, tuple(right).hash);
const samePair = (a: Disequality, b: Disequality): boolean =>
  allIdentical(a.left, b.left) && allIdentical(a.right, b.right);

/** Says that a term is a number (a linear expression counts as one), or that it is not. */
export function restrictTerm(bindings: Bindings, term: Term, sort: Sort.Number | Sort.NotNumber): boolean {
  term = deref(term);
  if (term.kind === Kind.Var) return bindings.restrict(term, sort);
  if (term.kind === Kind.Number || sort === Sort.NotNumber)
    return (term.kind === Kind.Number) === (sort === Sort.Number);
  const amount = evaluate(term, bindings);
  return amount !== null && amount !== NONLINEAR;
}

function valueIn(slot: Unknown, bindings: Bindings, environment: Environment): Linear {
  return toLinear(evaluate(environment[slot.id]!, bindings) as Linear);
}

/** An expression over slots, as one over the numeric terms that they stand for. */
export function linearIn(expression: Linear, bindings: Bindings, environment: Environment): Linear {
  const { unknowns, coefficients } = expression;
  let { constant } = expression;
  const variables = inOrder(unknowns, environment);
  if (variables) return new Linear(variables, coefficients, constant);
  let sum: Linear | undefined;
  for (let i = 0; i < unknowns.length; i++) {
    const value = evaluate(environment[unknowns[i].id]!, bindings) as Rational | Linear;
    if (value instanceof Linear) sum = sum ? sum.plus(value, coefficients[i]) : value.scale(coefficients[i]);
    else constant = constant.add(value.mul(coefficients[i]));
  }
  return sum ? sum.shift(constant) : Linear.constant(constant);
}

/** The usual case: the slots stand for unbound numbers, whose order is theirs. */
function inOrder(slots: readonly Unknown[], environment: Environment): Var[] | undefined {
  const variables: Var[] = new Array(slots.length);
  for (let i = 0; i < slots.length; i++) {
    const term = deref(environment[slots[i].id]!);
    if (term.kind !== Kind.Var || term.sort !== Sort.Number || (i > 0 && term.id <= variables[i - 1].id))
      return undefined;
    variables[i] = term;
  }
  return variables;
}

function slotFor(variable: Var | Slot, variables: Var[]): Term {
  const leaf = variable as Var;
  if (leaf.slot < 0) leaf.slot = variables.push(leaf) - 1;
  return Slot.at(leaf.slot);
}

function frozenTerms(terms: readonly Term[], variables: Var[]): Term[] {
  const patterns: Term[] = new Array(terms.length);
  for (let i = 0; i < terms.length; i++)
    patterns[i] = isGround(terms[i]) ? terms[i] : replace(terms[i], slotFor, variables);
  return patterns;
}

/**
 * The terms, and all that the store says about them. `variables` receives the variable behind each slot.
 *
 * A call may say less, as its caller checks each answer. It keeps only the disequalities that rule out a whole form
 * of term, which can end a recursion; the others would only keep calls apart.
 */
export function freeze(bindings: Bindings, terms: readonly Term[], variables: Var[] = [], isCall = false): Frozen {
  try {
    const patterns = frozenTerms(terms, variables);
    const visible = variables.length;
    const { store } = bindings;
    let waiting: readonly Waiting[] = NONE;
    if (store.waiting !== null && !isCall) {
      waiting = itemsOf(store.waiting).map((item) => {
        const [left, right] = frozenTerms([item.left, item.right], variables);
        return { ...item, left, right };
      });
    }
    if (variables.length === 0) return new Frozen(patterns);
    const unequal = store.unequal === null ? NONE : frozenDisequalities(store, variables, isCall);
    const sorts: Sort[] = new Array(variables.length);
    for (let i = 0; i < sorts.length; i++) sorts[i] = variables[i].sort;
    const numeric = !store.system.isEmpty && sorts.includes(Sort.Number);
    return new Frozen(
      patterns,
      sorts,
      visible,
      numeric ? project(store.system, variables) : System.EMPTY,
      unequal,
      waiting,
    );
  } finally {
    for (const variable of variables) variable.slot = -1;
  }
}

/** There are infinitely many terms, so a disequality can always be met through a variable that nothing else sees. */
function frozenDisequalities({ unequal, system }: Store, variables: Var[], isCall: boolean): Disequality[] {
  const hidden = (variable: Var): boolean =>
    variable.slot < 0 &&
    variable.sort !== Sort.Universal &&
    (isCall || variable.sort !== Sort.Number || system.leavesRoom(variable));
  const kept = new Map<number, Disequality>();
  for (const item of itemsOf(unequal)) {
    if (mentions(item, hidden) || !mentions(item, ({ slot }) => slot >= 0)) continue;
    if (isCall && !mentions(item, ({ sort }) => sort === Sort.Universal)) continue;
    const pair = { left: frozenTerms(item.left, variables), right: frozenTerms(item.right, variables) };
    let key = hashPair(pair);
    while (kept.has(key) && !samePair(kept.get(key)!, pair)) key++;
    kept.set(key, pair);
  }
  return [...kept].sort(([a], [b]) => a - b).map(([, pair]) => pair);
}

interface Chain<Value> {
  readonly key: Frozen;
  value: Value;
  next: Chain<Value> | undefined;
}

const FEW = 6;

/** A map whose keys are compared up to renaming. */
export class FrozenMap<Value> {
  size = 0;
  /** While they are few, the entries are one chain. After that there is a chain for each hash. */
  private first: Chain<Value> | undefined = undefined;
  private byHash: Map<number, Chain<Value>> | undefined = undefined;

  get(key: Frozen): Value | undefined {
    return this.find(key)?.value;
  }

  set(key: Frozen, value: Value): void {
    const entry = this.find(key);
    if (entry) entry.value = value;
    else this.insert(key, value);
  }

  /** Adds the entry unless the key is there, and says whether it did. */
  add(key: Frozen, value: Value): boolean {
    if (this.find(key)) return false;
    this.insert(key, value);
    return true;
  }

  private find(key: Frozen): Chain<Value> | undefined {
    let entry = this.byHash ? this.byHash.get(key.hash) : this.first;
    while (entry && !entry.key.equals(key)) entry = entry.next;
    return entry;
  }

  private insert(key: Frozen, value: Value): void {
    this.first = { key, value, next: this.first };
    if (++this.size <= FEW) return;
    const byHash = (this.byHash ??= new Map());
    for (let entry: Chain<Value> | undefined = this.first; entry; entry = this.first) {
      this.first = entry.next;
      entry.next = byHash.get(entry.key.hash);
      byHash.set(entry.key.hash, entry);
    }
  }
}
