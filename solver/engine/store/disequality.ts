/** Constraints that two terms differ. */
import { deref, Kind, resolve, someVariable, Sort, Struct, type Term, type Var } from '../../syntax/term.js';

/** Whatever its `Universal` variables stand for, some `left[i]` differs from `right[i]`. */
export interface Disequality {
  readonly left: readonly Term[];
  readonly right: readonly Term[];
}

export function tuple(terms: readonly Term[]): Struct {
  return new Struct('', terms, terms.length);
}

/**
 * The same constraint with only variables on the left. Null if the terms can never be equal; with no pairs if they
 * already are.
 */
export function normalise({ left, right }: Disequality): Disequality | null {
  const bound: Var[] = [];
  try {
    if (!left.every((term, i) => overlay(term, right[i], bound))) return null;
    const variables = bound.filter((variable) => variable.sort !== Sort.Universal);
    return { left: variables, right: variables.map(resolve) };
  } finally {
    for (const variable of bound) variable.value = null;
  }
}

/** Which variable of two gives way. */
const rank = ({ sort }: Var): number => (sort === Sort.Universal ? 2 : sort === Sort.Any ? 1 : 0);

/** Unification by form alone, which notes what it binds and posts nothing. */
function overlay(a: Term, b: Term, bound: Var[]): boolean {
  for (;;) {
    [a, b] = [deref(a), deref(b)];
    if (a === b) return true;
    if (b.kind === Kind.Var && (a.kind !== Kind.Var || (rank(b) - rank(a) || b.id - a.id) > 0)) [a, b] = [b, a];
    if (a.kind === Kind.Var) {
      if (!admits(a, b)) return false;
      a.value = b;
      bound.push(a);
      return true;
    }
    if (a.kind === Kind.Number) return b.kind === Kind.Number && a.equals(b);
    if (a.kind !== Kind.Struct || b.kind !== Kind.Struct || !a.sameFunctor(b)) return false;
    if (a.ground && b.ground && a.hash !== b.hash) return false;
    const last: number = a.args.length - 1;
    if (last < 0) return true;
    for (let i = 0; i < last; i++) if (!overlay(a.args[i], b.args[i], bound)) return false;
    [a, b] = [a.args[last], b.args[last]];
  }
}

function admits(variable: Var, value: Term): boolean {
  if (value.kind === Kind.Var) return rank(variable) > 0 || variable.sort === value.sort;
  if (value.kind === Kind.Number) return variable.sort !== Sort.NotNumber;
  return variable.sort !== Sort.Number && !someVariable(value, (other) => other === variable);
}

export function mentions({ left, right }: Disequality, test: (variable: Var) => boolean): boolean {
  const inside = (term: Term): boolean => someVariable(term, (variable) => test(variable as Var));
  return left.some(inside) || right.some(inside);
}
