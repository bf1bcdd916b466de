/** The exceptions that carry a message for the user. */
import type { Diagnostic } from './results.js';

export class Problem extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

/** Text that cannot be read as a program. */
export class InputError extends Problem {}

/** Undefined if the work meets such text. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A search that cannot go on. Whatever it had not yet proved stays unknown. */
export class Stop extends Problem {}

/** Codes of stops that are mistakes in the program's text, as opposed to limits or a model with no continuation. */
const MISTAKES = new Set(['nonlinear', 'arithmetic', 'unsupported', 'instantiation', 'sentence']);

export function isMistake(stop: Diagnostic): boolean {
  return MISTAKES.has(stop.code);
}
