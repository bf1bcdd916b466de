/** Terms. Walks over them loop on the last argument, so that long lists need no stack. */
import { Kind } from '../kind.js';
import { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';

export { Kind };

/** What a variable may stand for. A `Universal` one is quantified inside a disequality and is never bound. */
export const enum Sort {
  Any,
  Number,
  NotNumber,
  Universal,
}

/** Clauses and table entries number their variables as slots; a running search has `Var`s instead. */
export type Term = Rational | Struct | Var | Slot;

let nextId = 0;

export class Var {
  readonly kind: Kind.Var = Kind.Var;
  readonly id = nextId++;
  value: Term | null = null;
  /** Set once a disequality or a waiting product mentions this variable. */
  watched = false;
  /** Scratch space: the slot that this variable has while a term is being frozen. */
  slot = -1;

  constructor(public sort: Sort = Sort.Any) {}
}

export function mix(hash: number, next: number): number {
  const product = Math.imul(hash ^ next, 0x9e3779b1) + 0x7f4a7c15;
  return product ^ (product >>> 15);
}

function hashName(name: string, arity: number): number {
  let hash = arity;
  for (let i = 0; i < name.length; i++) hash = (Math.imul(hash, 31) + name.charCodeAt(i)) | 0;
  return mix(hash, arity);
}

/** A compound term, or an atom if it has no arguments. */
export class Struct {
  readonly kind: Kind.Struct = Kind.Struct;
  /** Whether it has no variable or slot at all. Ground terms are shared, never copied. */
  readonly ground: boolean;
  /** A hash of the whole term; of use only if it has no `Var`. */
  readonly hash: number;
  /** How many parts a copy would have. */
  readonly size: number;

  constructor(
    readonly name: string,
    readonly args: readonly Term[] = [],
    /** A hash of the name and arity. */
    readonly functor: number = hashName(name, args.length),
  ) {
    let size = 0;
    let hash = functor;
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (arg.kind === Kind.Struct) size += arg.size;
      else if (arg.kind !== Kind.Number) size++;
      hash = mix(Math.imul(hash, 33), hashOf(arg));
    }
    this.ground = size === 0;
    this.size = size && Math.min(size + 1, 0x3fffffff);
    this.hash = hash;
  }

  with(args: readonly Term[]): Struct {
    return new Struct(this.name, args, this.functor);
  }

  is(name: string, arity: number): boolean {
    return this.name === name && this.args.length === arity;
  }

  sameFunctor(other: Struct): boolean {
    return this.functor === other.functor && this.name === other.name && this.args.length === other.args.length;
  }
}

export const NIL = new Struct('[]');
export const TRUE = new Struct('true');
const CONS = new Struct('[|]', [NIL, NIL]);

export function struct(name: string, ...args: Term[]): Struct {
  return new Struct(name, args);
}

export function isStruct(term: Term, name: string, arity: number): boolean {
  return term.kind === Kind.Struct && term.is(name, arity);
}

export function isGround(term: Term): boolean {
  return term.kind === Kind.Number || (term.kind === Kind.Struct && term.ground);
}

export function hashOf(term: Term): number {
  return term.kind === Kind.Struct ? term.hash : term.kind === Kind.Number ? term.hash : term.id | 0;
}

export function deref(term: Term): Term {
  while (term.kind === Kind.Var && term.value !== null) term = term.value;
  return term;
}

export function list(items: readonly Term[], tail: Term = NIL): Term {
  for (let i = items.length - 1; i >= 0; i--) tail = CONS.with([items[i], tail]);
  return tail;
}

/** The operands of a chain such as `a, b, c`. */
export function flatten(term: Term, operator: string): Term[] {
  const parts: Term[] = [];
  for (term = deref(term); term.kind === Kind.Struct && term.is(operator, 2); term = deref(term.args[1])) {
    for (const part of flatten(term.args[0], operator)) parts.push(part);
  }
  parts.push(term);
  return parts;
}

export function conjunction(goals: readonly Term[]): Term {
  return goals.length === 0 ? TRUE : goals.reduceRight((rest, goal) => struct(',', goal, rest));
}

/** Equality of form. Bindings are not followed. */
export function identical(a: Term, b: Term): boolean {
  while (a !== b) {
    if (a.kind === Kind.Number) return b.kind === Kind.Number && a.equals(b);
    if (a.kind !== Kind.Struct || b.kind !== Kind.Struct || a.hash !== b.hash || !a.sameFunctor(b)) return false;
    const last: number = a.args.length - 1;
    if (last < 0) break;
    for (let i = 0; i < last; i++) if (!identical(a.args[i], b.args[i])) return false;
    a = a.args[last];
    b = b.args[last];
  }
  return true;
}

export function allIdentical(a: readonly Term[], b: readonly Term[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!identical(a[i], b[i])) return false;
  return true;
}

/** A copy with bindings followed and each variable or slot replaced, from left to right. */
export function replace<Context>(
  term: Term,
  leaf: (variable: Var | Slot, context: Context) => Term,
  context: Context,
): Term {
  let spine: { parent: Struct; args: Term[] }[] | undefined;
  let result: Term;
  for (;;) {
    term = deref(term);
    if (term.kind !== Kind.Struct || term.ground) {
      result = term.kind === Kind.Var || term.kind === Kind.Slot ? leaf(term, context) : term;
      break;
    }
    const last: number = term.args.length - 1;
    const args: Term[] = new Array(last + 1);
    for (let i = 0; i < last; i++) args[i] = replace(term.args[i], leaf, context);
    const tail = deref(term.args[last]);
    if (tail.kind !== Kind.Struct || tail.ground) {
      args[last] = tail.kind === Kind.Var || tail.kind === Kind.Slot ? leaf(tail, context) : tail;
      result = term.with(args);
      break;
    }
    (spine ??= []).push({ parent: term, args });
    term = tail;
  }
  for (let step = spine?.pop(); step; step = spine!.pop()) {
    step.args[step.args.length - 1] = result;
    result = step.parent.with(step.args);
  }
  return result;
}

/** The values of a clause's slots in one use of it. */
export type Environment = (Term | undefined)[];

const keep = (variable: Var | Slot): Term => variable;
const fill = (slot: Var | Slot, environment: Environment): Term =>
  slot.kind === Kind.Slot ? deref((environment[slot.id] ??= new Var())) : slot;

/** The term with its bindings written in. */
export function resolve(term: Term): Term {
  return replace(term, keep, undefined);
}

/** The pattern with its slots filled from the environment, which gets new variables where it has gaps. */
export function instantiate(pattern: Term, environment: Environment): Term {
  return pattern.kind === Kind.Slot
    ? fill(pattern, environment)
    : isGround(pattern)
      ? pattern
      : replace(pattern, fill, environment);
}

export function instantiateAll(patterns: readonly Term[], environment: Environment): Term[] {
  const terms: Term[] = new Array(patterns.length);
  for (let i = 0; i < patterns.length; i++) terms[i] = instantiate(patterns[i], environment);
  return terms;
}

/** Whether some unbound variable or slot of the term passes the test. */
export function someVariable(term: Term, test: (variable: Var | Slot) => boolean): boolean {
  for (term = deref(term); term.kind === Kind.Struct; term = deref(term.args[term.args.length - 1])) {
    if (term.ground) return false;
    for (let i = 0; i < term.args.length - 1; i++) if (someVariable(term.args[i], test)) return true;
  }
  return term.kind !== Kind.Number && test(term);
}

/** The unbound variables or slots of the terms, each once, from left to right. */
export function variablesOf<Leaf extends Var | Slot = Var>(terms: readonly Term[]): Leaf[] {
  const found = new Set<Leaf>();
  for (const term of terms) someVariable(term, (variable) => !found.add(variable as Leaf));
  return [...found];
}

/** The first `count` slots. */
export function slots(count: number): Slot[] {
  return Array.from({ length: count }, (_, index) => Slot.at(index));
}

/** Whether the term, whose own slots count as constants, is an instance of the pattern. */
export function subsumes(pattern: Term, term: Term, environment: Environment): boolean {
  if (pattern.kind === Kind.Slot) return identical((environment[pattern.id] ??= term), term);
  if (pattern.kind !== Kind.Struct || term.kind !== Kind.Struct) return identical(pattern, term);
  if (!pattern.sameFunctor(term)) return false;
  for (let i = 0; i < term.args.length; i++) if (!subsumes(pattern.args[i], term.args[i], environment)) return false;
  return true;
}
