/** Turning whatever ends a search into a message. */
import { Fault } from '../engine/store/fault.js';
import { MAX_ROWS, TooManyRows } from '../linear/projection.js';
import { MAX_DIGITS, NumberTooLarge } from '../linear/rational.js';
import { Problem } from '../problem.js';
import type { Diagnostic } from '../results.js';
import { diagnose, type Message, type Origin } from '../syntax/source.js';
import type { Theory } from '../load/theory.js';

export { isExternal } from '../engine/search/budget.js';

function messageFor(error: unknown): Message | undefined {
  if (error instanceof Fault) return error.detail;
  if (error instanceof NumberTooLarge) {
    const message = `a number passed the limit on size: ${MAX_DIGITS.numerator} digits, and ${MAX_DIGITS.denominator} in its denominator.`;
    return {
      code: 'number-size',
      message,
      hint: 'Numbers are exact, so repeated multiplication makes them grow. Bound the recursion.',
    };
  }
  if (error instanceof TooManyRows) {
    const message = `removing one unknown from the constraints would pass the limit of ${MAX_ROWS} inequalities.`;
    return { code: 'constraints', message, hint: 'Give some of the unknowns values, or split the rule.' };
  }
  if (error instanceof RangeError && error.message.includes('call stack')) {
    const message = 'a term, or a chain of choices, passed the limit on nesting.';
    return {
      code: 'nesting',
      message,
      hint: 'A term may be of any depth in its last argument, as a list is, and about 2,000 deep in the others.',
    };
  }
  return undefined;
}

/** Throws again what is a fault of the solver's own. */
export function stopFor(error: unknown, at: Origin, theory: Theory): Diagnostic {
  const message = messageFor(error);
  if (!message && !(error instanceof Problem)) throw error;
  const diagnostic = message ? diagnose('error', { at, ...message }) : (error as Problem).diagnostic;
  if (theory.library !== 'bec' || !['depth', 'table', 'undecided', 'number-size', 'nesting'].includes(diagnostic.code))
    return diagnostic;
  const hint =
    'The axioms of <bec> reason backward, here through ever earlier times. Use #include <ec>. instead: it sweeps forward.';
  return { ...diagnostic, hint };
}
