#!/usr/bin/env node
/** The `eventcalc` command. `solve` is run many times over on small files, so it loads nothing but itself. */
import { loadSolver } from '../start/load.js';

const [command, ...args] = process.argv.slice(2);

if (command === 'solve') {
  process.exitCode = await loadSolver().solve(args);
} else {
  const { runProgram } = await import('./program.js');
  await runProgram();
}
