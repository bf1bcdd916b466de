#!/usr/bin/env node
/** The `eventcalc` command. `solve` is run many times over on small files, so it loads nothing but itself. */

const [command, ...args] = process.argv.slice(2);

if (command === 'solve') {
  const { solve } = await import('./solve.js');
  process.exitCode = await solve(args);
} else {
  const { runProgram } = await import('./program.js');
  await runProgram();
}
