// Bundles the solver into one file, runs it on a sample, and saves the bytecode of what ran. See kernel/start/load.cts.
// Also bundles the JupyterLab extension, while esbuild is running.
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import v8 from 'node:v8';
import { buildSync } from 'esbuild';
import start from '../dist/kernel/start/load.cjs';
import { bundleExtension } from './extension.js';

const { BUNDLE, BYTECODE, loadSolver } = start;

/** A running `eventcalc` never sees half a file. */
function replace(path, contents) {
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}

bundleExtension();

const [{ text }] = buildSync({
  entryPoints: ['dist/kernel/start/entry.js'],
  bundle: true,
  write: false,
  platform: 'node',
  format: 'iife',
  globalName: 'entry',
  legalComments: 'none',
  minifyWhitespace: true,
  lineLimit: 200,
  // It is used only for `createRequire`, which takes a path as well.
  define: { 'import.meta.url': 'modulePath' },
}).outputFiles;
// The file is read as single bytes, which is quickest, so what is not ASCII is escaped in regular expressions too.
const ascii = text.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
rmSync(BYTECODE, { force: true });
replace(BUNDLE, `(function (require, modulePath) {'use strict';${ascii}\nreturn entry;})`);

// V8 takes bytecode only under the flags that it was saved under, and a search that runs long changes some.
v8.setFlagsFromString = () => {};
const { solve, Session, script } = loadSolver();
const sample = 'scripts/sample.pl';
for (const flags of [[], ['--json']]) solve([sample, '--all-queries', ...flags]);
const session = new Session({ directory: '.', poll: () => false, journal() {} });
const { error } = session.execute({ code: readFileSync(sample, 'utf8'), id: 'sample', count: 1 }, () => {});
if (error) throw new Error(`${sample}: ${error.message}`);
replace(BYTECODE, script.createCachedData());
