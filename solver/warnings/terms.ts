/** Looking into terms as they were written. */
import { evaluate, isFunctionName } from '../engine/store/arithmetic.js';
import { Bindings } from '../engine/store/bindings.js';
import { Fault } from '../engine/store/fault.js';
import { Slot } from '../linear/projection.js';
import { ONE } from '../linear/rational.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';

/** The way to a part of a term: at each step, a name and one of its arguments. */
export type TermPath = readonly (readonly [Struct, number])[];

/** What lies deeper than this is data, such as the tail of a long list, and may be anything. */
export const MAX_DEPTH = 12;

/** The term and its parts, outermost first. */
export function pathsIn(term: Term, path: TermPath = [], found: [Term, TermPath][] = []): [Term, TermPath][] {
  found.push([term, path]);
  if (term.kind === Kind.Struct && path.length < MAX_DEPTH)
    term.args.forEach((arg, at) => pathsIn(arg, [...path, [term, at]], found));
  return found;
}

export const ANY = Slot.at(0);

/** The terms with this name, whatever their arguments. */
export const anyWith = (name: Struct): Struct => name.with(name.args.map(() => ANY));

/** The terms that have `part` at the end of the path. */
export function around(path: TermPath, part: Term = ANY): Term {
  return path.reduceRight((inner: Term, [name, at]) => name.with(anyWith(name).args.with(at, inner)), part);
}

/** False if the two cannot match, whatever their variables are and whatever their expressions come to. */
export function mayMatch(a: Term, b: Term, depth = 0): boolean {
  if (a.kind === Kind.Slot || b.kind === Kind.Slot || depth > MAX_DEPTH) return true;
  if (a.kind === Kind.Number && b.kind === Kind.Number) return a.equals(b);
  if (a.kind !== Kind.Struct || b.kind !== Kind.Struct) return isExpression(a) || isExpression(b);
  return a.sameFunctor(b) && a.args.every((arg, i) => mayMatch(arg, b.args[i], depth + 1));
}

/** Whether its outermost name is a function of arithmetic. */
export function isExpression(term: Term): boolean {
  if (term.kind !== Kind.Struct || term.args.length === 0 || term.args.length > 2 || !isFunctionName(term.name))
    return false;
  try {
    return evaluate(term.with(term.args.map(() => ONE)), new Bindings()) !== null;
  } catch (error) {
    // A function with no exact result stops the search with a message of its own.
    if (error instanceof Fault) return true;
    throw error;
  }
}

/** The first part that keeps a term from being a number. */
export function nonNumberIn(term: Term): Struct | undefined {
  const pending = [term];
  for (const part of pending) {
    if (part.kind !== Kind.Struct) continue;
    if (!isExpression(part)) return part;
    pending.push(...part.args);
  }
  return undefined;
}
