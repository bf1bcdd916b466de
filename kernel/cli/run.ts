/** `eventcalc run`: executes a notebook, writes the results, and judges them. */
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, parse, resolve } from 'node:path';
import type { INotebookContent } from '@jupyterlab/nbformat';
import { declaresStrict, finalChecks, rejectDoubts } from '../runner/checks.js';
import { executeNotebook, type RunSummary } from '../runner/execute.js';
import { save } from '../runner/files.js';
import { KernelProcess } from '../runner/kernel-process.js';
import { readNotebook } from '../runner/read-notebook.js';
import { notebookText } from '../runner/write-notebook.js';
import { Terminal } from './terminal.js';

export interface RunOptions {
  out?: string;
  html?: string;
  strict?: boolean;
}

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function run(path: string, { out, html, strict }: RunOptions): Promise<number> {
  if (html && sameFile(html, path)) throw new Error(`--html ${html} is the notebook itself. Name another file.`);
  if (html && out && sameFile(html, out)) throw new Error(`--html and --out are both ${out}. Name two files.`);
  const notebook = await readNotebook(path);
  const terminal = new Terminal();
  const directory = dirname(resolve(path));
  const summary = await execute(notebook, directory, terminal);
  const isStrict = strict || declaresStrict(notebook, directory);
  if (isStrict) rejectDoubts(notebook);
  const checks = finalChecks(notebook);
  terminal.conclude(summary, checks);
  const isEmpty = isStrict && checks.length === 0;
  if (isEmpty) console.error('This run is strict, and it met no check. Add one with `#check Goal.`');

  if (out && summary.failed && sameFile(out, path)) {
    console.error(`${path} is left as it was.`);
  } else if (out) {
    await save(out, notebookText(notebook));
    console.log(`Notebook: ${resolve(out)}`);
  }
  if (html) {
    const { renderReport } = await import('../report/report.js');
    const { title } = notebook.metadata;
    await save(html, await renderReport(notebook, { title: typeof title === 'string' ? title : parse(path).name }));
    console.log(`Report: ${resolve(html)}`);
  }
  return !summary.failed && !isEmpty && checks.every((check) => check.asDeclared) ? 0 : 1;
}

/** However this ends, the kernel is gone first. */
async function execute(notebook: INotebookContent, directory: string, terminal: Terminal): Promise<RunSummary> {
  let stoppedBy: NodeJS.Signals | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    stoppedBy = signal;
    void kernel.kill();
  };
  for (const signal of stopSignals) process.on(signal, stop);
  const kernel = new KernelProcess(directory);
  try {
    return await executeNotebook(notebook, kernel, terminal);
  } finally {
    await kernel.kill();
    terminal.clearStatus();
    if (stoppedBy) {
      console.error('Interrupted. No file was written.');
      process.exit(128 + constants.signals[stoppedBy]);
    }
    for (const signal of stopSignals) process.off(signal, stop);
  }
}

/** Sees through links, and through case where the file system ignores it. */
function sameFile(a: string, b: string): boolean {
  if (resolve(a) === resolve(b)) return true;
  try {
    const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
    return first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}
