/** A strict run, in which a doubtful or stale check is not as declared. */
import { isCode, type INotebookContent } from '@jupyterlab/nbformat';
import { InputError } from '../../solver/problem.js';
import { Files } from '../../solver/syntax/include.js';
import { readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';
import { fileLoader } from '../session/loader.js';
import { type FileTexts, link, placed } from '../session/texts.js';
import { joined } from './read-notebook.js';
import { checksOf } from './results.js';

/** Records in the notebook that its doubtful checks are not as declared, so that its report says so too. */
export function rejectDoubts(notebook: INotebookContent): void {
  for (const check of checksOf(notebook)) if (check.verdict === 'doubtful') check.asDeclared = false;
}

/** The same for its stale checks, whose verdicts are about rules that it no longer has. */
export function rejectStale(notebook: INotebookContent): void {
  for (const check of checksOf(notebook)) if (check.stale) check.asDeclared = false;
}

/** Whether a cell, or a file that one includes, has `#strict` outside a scenario. */
export function declaresStrict(notebook: INotebookContent, directory: string): boolean {
  const reader = new Files(fileLoader(directory));
  return notebook.cells.filter(isCode).some((cell) => {
    const source = new Source('cell', joined(cell.source));
    const files: FileTexts = new Map();
    try {
      const text = link({ source, statements: readStatements(source) }, reader, files);
      return placed([text], files).some(({ statement, scenario }) => statement.kind === 'strict' && !scenario);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
}
