/**
 * Loads the solver from one file, with the bytecode that the build saved. Reading and compiling its hundred modules
 * would take longer than most queries. V8 ignores bytecode from another version of Node, and compiles the text.
 */
import { createRequire } from 'node:module';
import type { Script } from 'node:vm';

// Imported as ES modules, these would load every part of themselves, streams and all.
const require = createRequire(import.meta.url);
const { readFileSync } = require('node:fs') as typeof import('node:fs');
const vm = require('node:vm') as typeof import('node:vm');

export const BUNDLE = new URL('bundle.js', import.meta.url);
export const BYTECODE = new URL('bundle.bytecode', import.meta.url);

type Entry = typeof import('./entry.js');

function bytecode(): Buffer | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}

export function loadSolver(): Entry & { script: Script } {
  const script = new vm.Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE.href, cachedData: bytecode() });
  return { ...(script.runInThisContext()(require, import.meta.url) as Entry), script };
}
