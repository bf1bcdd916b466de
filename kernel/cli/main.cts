#!/usr/bin/env node
/**
 * The `eventcalc` command. `solve` is run many times over on small files, so it loads nothing but itself. This file is
 * CommonJS because starting Node's loader of ES modules would add a tenth to such a run.
 */
import start = require('../start/load.cjs');

const [command, ...args] = process.argv.slice(2);

if (command === 'solve') process.exitCode = start.loadSolver().solve(args);
else void import('./program.js').then(({ runProgram }) => runProgram());
