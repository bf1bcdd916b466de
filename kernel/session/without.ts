/** Which declarations a `#without` hides. */
import type { Declaration, Layering } from '../../solver/syntax/statement.js';
import { deref, instantiate, Kind, someVariable, type Struct, type Term } from '../../solver/syntax/term.js';

export type Without = Extract<Layering, { kind: 'without' }>;

export function hides({ heads }: Without, declaration: Declaration): boolean {
  return heads.some((pattern) => matches(pattern, declaration));
}

/** Whether the declaration has a head, and it unifies with the pattern. */
export function matches(pattern: Struct, declaration: Declaration): boolean {
  if (!('head' in declaration) || !pattern.sameFunctor(declaration.head)) return false;
  return unify(instantiate(pattern, []), instantiate(declaration.head, []));
}

/** The variables are fresh, so their bindings need no undoing. */
function unify(left: Term, right: Term): boolean {
  const pending = [[left, right]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair.map(deref);
    if (a === b) continue;
    if (a.kind === Kind.Var) {
      if (someVariable(b, (variable) => variable === a)) return false;
      a.value = b;
    } else if (b.kind === Kind.Var) {
      pending.push([b, a]);
    } else if (a.kind === Kind.Struct && b.kind === Kind.Struct && a.sameFunctor(b)) {
      a.args.forEach((arg, i) => pending.push([arg, b.args[i]]));
    } else if (a.kind !== Kind.Number || b.kind !== Kind.Number || !a.equals(b)) {
      return false;
    }
  }
  return true;
}
