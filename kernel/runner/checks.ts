/** Finds the outcome of each `#check` and `#finding` in an executed notebook. */
import { isCode, type INotebookContent } from '@jupyterlab/nbformat';
import type { Check } from '../session/outputs.js';

interface CheckMetadata {
  eventcalc?: { check?: Check; checks?: Check[] };
}

/** A check is shown by its own cell and again by each later `#report`. The last word counts. */
export function finalChecks(notebook: INotebookContent): Check[] {
  const latest = new Map<string, Check>();
  for (const output of notebook.cells.filter(isCode).flatMap((cell) => cell.outputs)) {
    const { check, checks = [] } = (output.metadata as CheckMetadata | undefined)?.eventcalc ?? {};
    for (const each of check ? [check] : checks) {
      const { source, line, column } = each.place;
      latest.set(JSON.stringify([source, line, column, each.scenario, each.goal]), each);
    }
  }
  return [...latest.values()];
}
