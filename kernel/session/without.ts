/** Which declarations a `#without` hides. */
import { unifiable } from '../../solver/engine/store/bindings.js';
import type { Declaration, Layering } from '../../solver/syntax/statement.js';
import type { Struct } from '../../solver/syntax/term.js';

export type Without = Extract<Layering, { kind: 'without' }>;

export function hides({ heads }: Without, declaration: Declaration): boolean {
  return heads.some((pattern) => matches(pattern, declaration));
}

/** Whether the declaration has a head, and it unifies with the pattern. */
export function matches(pattern: Struct, declaration: Declaration): boolean {
  return 'head' in declaration && unifiable(pattern, declaration.head);
}
