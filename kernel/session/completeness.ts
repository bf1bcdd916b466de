/** Whether a console should run what has been typed, or wait for another line. */
import { SyntaxProblem } from '../../solver/syntax/lexer.js';
import { readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';

export function completeness(code: string): 'complete' | 'incomplete' | 'invalid' {
  try {
    readStatements(new Source('input', code));
    return 'complete';
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    // Two blank lines give up on an unfinished clause, and running it says what is missing.
    return error.unfinished && !/\n\s*\n\s*\n[ \t]*$/.test(code) ? 'incomplete' : 'invalid';
  }
}
