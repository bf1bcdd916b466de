// Timing whole processes, from start-up to exit.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The most that one of our own runs may take, so that a regression cannot hang the benchmark. */
const OWN_CAP = 120;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time and memory, with the last run's output. A run that reaches the cap is not repeated. */
export function measure(program, args, { runs = 1, cap = OWN_CAP } = {}) {
  const results = [];
  while (results.length < runs && !results.at(-1)?.capped) {
    const start = performance.now();
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: cap * 1000,
      killSignal: 'SIGKILL',
      maxBuffer: 2 ** 29,
    });
    const seconds = (performance.now() - start) / 1000;
    if (error && error.code !== 'ETIMEDOUT') throw error;
    const megabytes = Number(/^peak memory: (\d+)$/m.exec(stderr)?.[1]) / 1024;
    results.push({ status, stdout, stderr, seconds, megabytes, capped: error !== undefined });
  }
  const middle = (key) => median(results.map((result) => result[key]));
  return { ...results.at(-1), seconds: middle('seconds'), megabytes: middle('megabytes') };
}

/** `checkout` is the folder of another built copy of the project, to run in place of this one. */
export function eventcalc(args, { runs, patience, checkout = inRepository('') } = {}) {
  const node = ['--require', inRepository('bench/peak-memory.cjs'), join(checkout, 'dist/kernel/cli/main.cjs')];
  return measure(process.execPath, [...node, ...args], { runs, cap: patience });
}

/** Why a run failed, in one line. */
export function complaint({ capped, status, stdout, stderr }) {
  if (capped) return `not done in ${OWN_CAP} s`;
  const output = `${stderr.replace(/^peak memory.*/m, '')} ${stdout}`;
  return `exit code ${status}: ${output.trim().replace(/\s+/g, ' ').slice(0, 200)}`;
}

/** The result of the files' last query, as data. This run is not timed, since JSON comes with every proof. */
export function resultOf(args) {
  const run = eventcalc(['solve', '--json', ...args]);
  return run.stdout.startsWith('[') ? JSON.parse(run.stdout).at(-1) : { status: complaint(run), answers: [] };
}
