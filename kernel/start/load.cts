/**
 * Loads the solver from one file, with the bytecode that the build saved. Reading and compiling its hundred modules
 * would take longer than most queries. V8 ignores bytecode from another version of Node, and compiles the text.
 */
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

const BUNDLE = path.join(__dirname, 'bundle.js');
const BYTECODE = path.join(__dirname, 'bundle.bytecode');

type Entry = typeof import('./entry.js');

function bytecode(): Buffer | undefined {
  try {
    return fs.readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}

function loadSolver(): Entry & { script: vm.Script } {
  const script = new vm.Script(fs.readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData: bytecode() });
  return { ...(script.runInThisContext()(require, BUNDLE) as Entry), script };
}

export = { BUNDLE, BYTECODE, loadSolver };
