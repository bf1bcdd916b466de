/** Finds the outcome of each check in an executed notebook. */
import { isCode, type INotebookContent } from '@jupyterlab/nbformat';
import { InputError } from '../../solver/problem.js';
import { Files } from '../../solver/syntax/include.js';
import { readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';
import { fileLoader } from '../session/loader.js';
import type { Check } from '../session/outputs.js';
import { type FileTexts, link, placed } from '../session/texts.js';
import { joined } from './read-notebook.js';

interface CheckMetadata {
  eventcalc?: { check?: Check; checks?: Check[] };
}

/** A check is shown by its own cell and again by each later `#report`. */
function shownChecks(notebook: INotebookContent): Check[] {
  return notebook.cells
    .filter(isCode)
    .flatMap((cell) => cell.outputs)
    .flatMap((output) => {
      const { check, checks = [] } = (output.metadata as CheckMetadata | undefined)?.eventcalc ?? {};
      return check ? [check] : checks;
    });
}

/** The last word on each check. */
export function finalChecks(notebook: INotebookContent): Check[] {
  const keyOf = ({ place: { source, line, column }, scenario, goal }: Check): string =>
    JSON.stringify([source, line, column, scenario, goal]);
  return [...new Map(shownChecks(notebook).map((check) => [keyOf(check), check])).values()];
}

/** Records in the notebook that its doubtful checks are not as declared, so that its report says so too. */
export function rejectDoubts(notebook: INotebookContent): void {
  for (const check of shownChecks(notebook)) if (check.verdict === 'doubtful') check.asDeclared = false;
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
