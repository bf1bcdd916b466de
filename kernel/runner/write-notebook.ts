/** Writes notebooks as Jupyter does, so that saving one in JupyterLab afterwards changes no lines. */
import { isCode, type ICell, type IMimeBundle, type INotebookContent, type IOutput } from '@jupyterlab/nbformat';
import { isDictionary } from '../wire/frames.js';
import { restoreNumerals } from './numerals.js';
import { joined } from './read-notebook.js';

/** Keys in order, one space of indentation, and text as lists of lines. */
export function notebookText(notebook: INotebookContent): string {
  const json = JSON.stringify({ ...notebook, cells: notebook.cells.map(cellInLines) }, sortKeys, 1);
  return `${restoreNumerals(json)}\n`;
}

function cellInLines(cell: ICell): ICell {
  const source = lines(joined(cell.source));
  return isCode(cell) ? { ...cell, source, outputs: cell.outputs.map(outputInLines) } : { ...cell, source };
}

function outputInLines(output: IOutput): IOutput {
  if (!output.data) return output;
  const data = Object.entries(output.data as IMimeBundle).map(([type, value]) => [
    type,
    typeof value === 'string' && (type.startsWith('text/') || type === 'image/svg+xml') ? lines(value) : value,
  ]);
  return { ...output, data: Object.fromEntries(data) };
}

function lines(text: string): string[] {
  return text === '' ? [] : text.split(/(?<=\n)/);
}

function sortKeys(_key: string, value: unknown): unknown {
  return isDictionary(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}
