// Runs the rule files in fixtures/ through `eventcalc solve`. The first line of each says what is right.
import { fileURLToPath } from 'node:url';
import { eventcalc } from '../kernel/helpers/workspace.js';

const cwd = fileURLToPath(new URL('fixtures', import.meta.url));

/**
 * Answers every query of a fixture, such as `wrong/ligature`. `text` is standard output and then standard error.
 * With `--json` among the options, `json` has an entry for each query, and the verdicts are on standard error.
 */
export async function solve(name, ...options) {
  const { code, stdout, stderr } = await eventcalc(['solve', `${name}.pl`, '--all-queries', ...options], { cwd }).done;
  const json = options.includes('--json') && stdout ? JSON.parse(stdout) : undefined;
  return { code, stdout, stderr, text: stdout + stderr, json };
}
