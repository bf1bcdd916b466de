/** `eventcalc run`: executes a notebook, writes the results, and judges them. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { basename, dirname, parse, resolve } from 'node:path';
import type { INotebookContent } from '@jupyterlab/nbformat';
import { version } from '../package.js';
import { executeNotebook, type RunSummary } from '../runner/execute.js';
import { save } from '../runner/files.js';
import { dateOfRun, withTexts } from '../runner/inputs.js';
import { junitXml } from '../runner/junit.js';
import { KernelProcess } from '../runner/kernel-process.js';
import { readNotebook } from '../runner/read-notebook.js';
import { markStale, resultsOf } from '../runner/results.js';
import { declaresStrict, rejectDoubts, rejectStale } from '../runner/strict.js';
import { notebookText } from '../runner/write-notebook.js';
import { Terminal } from './terminal.js';

export interface RunOptions {
  out?: string;
  html?: string;
  junit?: string;
  hideCode?: boolean;
  quiet?: boolean;
  strict?: boolean;
}

const NO_CHECK = 'This run is strict, and it met no check. Add one with `#check Goal.`';
const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function run(path: string, options: RunOptions): Promise<number> {
  const { out, html, junit, hideCode } = options;
  checkOptions(path, options);
  const date = html ? dateOfRun() : undefined;
  const hash = createHash('sha256');
  const notebook = await readNotebook(path, hash);
  const terminal = new Terminal(options.quiet);
  const directory = dirname(resolve(path));
  const summary = await execute(notebook, directory, terminal);
  const isStrict = options.strict || declaresStrict(notebook, directory);
  if (isStrict) rejectDoubts(notebook);
  // The notebook is saved as Jupyter would have it, without what only the end of the run shows.
  const text = out ? notebookText(notebook) : '';
  markStale(notebook, summary.closing);
  if (isStrict) rejectStale(notebook);
  const results = resultsOf(notebook);
  terminal.conclude(summary, results);
  const isEmpty = isStrict && results.checks.length === 0;
  if (isEmpty) console.error(NO_CHECK);

  const title = typeof notebook.metadata.title === 'string' ? notebook.metadata.title : parse(path).name;
  if (out && summary.failed && sameFile(out, path)) console.error(`${path} is left as it was.`);
  else if (out) await write('Notebook', out, text);
  if (junit) await write('JUnit', junit, junitXml(results, title, isEmpty ? NO_CHECK : undefined));
  if (html && date) {
    const { renderReport } = await import('../report/report.js');
    const inputs = await withTexts(summary.files);
    const provenance = { notebook: { name: basename(path), sha256: hash.digest('hex') }, inputs, version, date };
    await write('Report', html, renderReport(notebook, { title, provenance, settings: summary.settings, hideCode }));
  }
  return !summary.failed && !isEmpty && results.checks.every(({ what }) => what.asDeclared) ? 0 : 1;
}

/** No file may be written over the notebook, but for `--out`, or over another. */
function checkOptions(path: string, { out, html, junit, hideCode }: RunOptions): void {
  if (hideCode && !html) throw new Error('--hide-code is about the report. Add --html FILE.');
  const files = Object.entries({ html, junit, out }).filter((entry): entry is [string, string] => Boolean(entry[1]));
  for (const [index, [option, file]] of files.entries()) {
    if (option !== 'out' && sameFile(file, path))
      throw new Error(`--${option} ${file} is the notebook itself. Name another file.`);
    const twin = files.slice(index + 1).find(([, other]) => sameFile(file, other));
    if (twin) throw new Error(`--${option} and --${twin[0]} are both ${twin[1]}. Name two files.`);
  }
}

async function write(what: string, path: string, text: string): Promise<void> {
  await save(path, text);
  console.log(`${what}: ${resolve(path)}`);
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
