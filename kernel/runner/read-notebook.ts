/** Reads a notebook of any nbformat 4 version as a clean 4.5 one that has not been run. */
import type { Hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { ICell, INotebookContent, INotebookMetadata } from '@jupyterlab/nbformat';
import { isDictionary, type Dictionary } from '../wire/frames.js';
import { fileProblem } from './files.js';
import { parseKeepingNumerals } from './numerals.js';

const validId = /^[\w-]{1,64}$/;
/** Cell metadata in which other tools time a run. It would be stale after this one. */
const timingKeys = ['execution', 'ExecuteTime', 'papermill'];
const repair = 'Restore it from version control or from .ipynb_checkpoints.';

/** `hash` is given the file's bytes. */
export async function readNotebook(path: string, hash?: Hash): Promise<INotebookContent> {
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw new Error(`Cannot read ${path}: ${fileProblem(cause)}.`, { cause });
  });
  hash?.update(bytes);
  try {
    return normalise(parse(decode(bytes)));
  } catch (cause) {
    throw new Error(`${path}: ${(cause as Error).message}`, { cause });
  }
}

/** The text of a cell or an output, which a notebook may hold whole or as lines. */
export function joined(text: string | string[]): string {
  return Array.isArray(text) ? text.join('') : text;
}

function decode(bytes: Buffer): string {
  // JSON starts with an ASCII character, so a zero byte marks UTF-16 as surely as a byte-order mark does.
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const where = lineAt(lossy, lossy.indexOf('\uFFFD'));
    throw new Error(`${where} is not valid ${encoding.toUpperCase()}. Save the notebook as UTF-8.`);
  }
}

function parse(text: string): unknown {
  if (text.trim() === '') throw new Error(`the file is empty. ${repair}`);
  if (!text.trimStart().startsWith('{')) {
    throw new Error('this is not a notebook. For a file of rules, use `eventcalc solve`.');
  }
  try {
    const { nbformat } = JSON.parse(text);
    return { ...(parseKeepingNumerals(text) as Dictionary), nbformat };
  } catch (error) {
    const conflict = text.search(/^<{7} /m);
    if (conflict >= 0) throw new Error(`${lineAt(text, conflict)} starts a merge conflict. Resolve it first.`);
    const problem = (error as Error).message.replace(
      / in JSON at position (\d+).*/s,
      (_, offset: string) => ` at ${lineAt(text, Number(offset))}`,
    );
    throw new Error(`the notebook is not valid JSON (${problem}). ${repair}`);
  }
}

function lineAt(text: string, offset: number): string {
  return `line ${text.slice(0, offset).split('\n').length}`;
}

function normalise(json: unknown): INotebookContent {
  const { nbformat, cells, metadata } = json as Dictionary;
  if (typeof nbformat !== 'number') throw new Error('this is JSON, but not a notebook: it has no "nbformat" number.');
  if (nbformat !== 4) {
    throw new Error(`this is nbformat ${nbformat}, and only 4 is read. Convert it: jupyter nbconvert --to notebook.`);
  }
  if (!Array.isArray(cells)) throw new Error(`the notebook has no "cells" list. ${repair}`);
  const checked = cells.map((cell: unknown, index) => normaliseCell(cell, index + 1));
  assignIds(checked);
  const kept = without(metadata, [...timingKeys, 'orig_nbformat', 'orig_nbformat_minor']);
  return { nbformat: 4, nbformat_minor: 5, metadata: kept as INotebookMetadata, cells: checked };
}

function normaliseCell(cell: unknown, position: number): ICell {
  const damaged = (problem: string): Error => new Error(`cell ${position} from the top ${problem}. ${repair}`);
  if (!isDictionary(cell)) throw damaged('is not a JSON object');
  const { cell_type, id, source, attachments } = cell;
  const lines: unknown[] = Array.isArray(source) ? source : [source];
  if (!lines.every((line) => typeof line === 'string')) throw damaged('has no "source" text');
  const common = { id, source: lines.join(''), metadata: without(cell.metadata, timingKeys) };
  if (cell_type === 'code') return { ...common, cell_type, execution_count: null, outputs: [] } as ICell;
  if (cell_type !== 'markdown' && cell_type !== 'raw') {
    throw damaged(`has the type ${JSON.stringify(cell_type)}, not "code", "markdown" or "raw"`);
  }
  return { ...common, cell_type, ...(isDictionary(attachments) && { attachments }) } as ICell;
}

function without(metadata: unknown, keys: string[]): Dictionary {
  return Object.fromEntries(Object.entries(isDictionary(metadata) ? metadata : {}).filter(([k]) => !keys.includes(k)));
}

/** A cell with no id, a bad one or a repeated one gets one from its position, the same on every run. */
function assignIds(cells: ICell[]): void {
  const taken = new Set<string>();
  const lacking: number[] = [];
  cells.forEach(({ id }, index) => {
    if (typeof id === 'string' && validId.test(id) && !taken.has(id)) taken.add(id);
    else lacking.push(index);
  });
  for (const index of lacking) {
    let id = `cell-${index + 1}`;
    for (let attempt = 2; taken.has(id); attempt++) id = `cell-${index + 1}-${attempt}`;
    cells[index].id = id;
  }
}
