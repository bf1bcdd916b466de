/** Which declarations a `#without` hides. */
import { unifiable } from '../../solver/engine/store/bindings.js';
import type { Declaration, Layering, LogDeclaration } from '../../solver/syntax/statement.js';
import type { Struct } from '../../solver/syntax/term.js';

export type Without = Extract<Layering, { kind: 'without' }>;

export function hides({ heads }: Without, declaration: Declaration): boolean {
  return heads.some((pattern) => matches(pattern, declaration));
}

/** Whether the declaration has a head, and it unifies with the pattern. */
export function matches(pattern: Struct, declaration: Declaration): boolean {
  return 'head' in declaration && unifiable(pattern, declaration.head);
}

/** A log of the base, less the rows that would be hidden as facts: by another text of the base, or by a scenario. */
export function withoutRows(log: LogDeclaration, base: readonly Without[], own: readonly Without[]): LogDeclaration {
  const later = base.slice(base.findLastIndex(({ source }) => source === log.source) + 1);
  const hidden = [...later, ...own].flatMap(({ heads }) => heads.filter((head) => head.is('happens', 2)));
  return hidden.length === 0 ? log : { ...log, hidden };
}
