// Scratch folders, notebooks and child processes for the tests that drive the product from outside.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../../dist/kernel/package.js';

export const main = packagePath('dist/kernel/cli/main.cjs');

const digits = [...'0123456789'].map((digit) => `d(${digit}).`).join(' ');
/** A cell whose query searches 10^12 combinations, and so runs until it is interrupted. */
export const endless = `${digits}
?- d(A), d(B), d(C), d(D), d(E), d(F), d(G), d(H), d(I), d(J), d(K), d(L), A+B+C+D+E+F+G+H+I+J+K+L > 200.`;

/** A new folder. With a test's `t`, it is removed when the test ends. */
export function scratchFolder(t, prefix = 'eventcalc-test-') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
  t?.teardown(() => removeFolder(folder));
  return folder;
}

export function removeFolder(folder) {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

export function codeCell(source, more = {}) {
  return { cell_type: 'code', source, metadata: {}, outputs: [], execution_count: null, ...more };
}

/** An nbformat 4.4 notebook, which has no cell ids. A cell is a code cell's source, or a whole cell. */
export function notebookOf(cells, more = {}) {
  return {
    nbformat: 4,
    nbformat_minor: 4,
    metadata: { kernelspec: { name: 'eventcalc', display_name: 'Event Calculus', language: 'prolog' } },
    cells: cells.map((cell) => (typeof cell === 'string' ? codeCell(cell) : cell)),
    ...more,
  };
}

export function writeNotebook(path, cells, more) {
  writeFileSync(path, JSON.stringify(notebookOf(cells, more), null, 1));
  return path;
}

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Starts a program. `stdout` and `stderr` grow as it runs; `done` resolves to them and the exit code. */
export function start(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, ...env },
    ...options,
  });
  const running = { child, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (running[name] += text));
  running.done = once(child, 'close').then(([code]) => ({ code, stdout: running.stdout, stderr: running.stderr }));
  return running;
}

export function eventcalc(args, options) {
  return start(process.execPath, [main, ...args], options);
}

/** Waits for `condition` to give something, and returns that. ava's own time-out ends a wait that is in vain. */
export async function until(condition) {
  for (;;) {
    const value = await condition();
    if (value) return value;
    await sleep(10);
  }
}
