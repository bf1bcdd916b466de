/** A message as text: where and what, the source line with a caret, and what to do. */
import type { Diagnostic } from '../../../solver/results.js';
import { headline } from '../wording.js';
import { indent, widthOf } from './lines.js';

export function diagnosticLines(diagnostic: Diagnostic): string[] {
  const { hint } = diagnostic;
  return [headline(diagnostic), ...indent(excerptLines(diagnostic)), ...(hint === undefined ? [] : [hint])];
}

/** The message of a search that may have stopped. */
export function stopLines(stop: Diagnostic | undefined): string[] {
  return stop ? diagnosticLines(stop) : [];
}

export function excerptLines({ excerpt, caret }: Diagnostic): string[] {
  if (excerpt === undefined) return [];
  const line = excerpt.replaceAll('\t', ' ').trimEnd();
  return caret === undefined ? [line] : [line, `${' '.repeat(widthOf(excerpt.slice(0, caret)))}^`];
}
