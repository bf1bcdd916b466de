/** V8's own interface, loaded when a search first runs long enough to need it. Most runs of `solve` never do. */
import { createRequire } from 'node:module';

type V8 = typeof import('node:v8');

const load = createRequire(import.meta.url);

/**
 * A search is mostly short-lived objects and small functions. It runs a third faster if the young heap reaches its
 * full size at once, and the optimiser inlines less and so finishes sooner. Later versions of V8 may lack these flags.
 */
const TUNING = ['--semi-space-growth-factor=16', '--max-inlined-bytecode-size-cumulative=200'];
const LAST_TUNED_NODE = 22;

let loaded: V8 | undefined;
let collector: (() => void) | undefined;

export function v8(): V8 {
  if (loaded) return loaded;
  loaded = load('node:v8') as V8;
  if (parseInt(process.versions.node) <= LAST_TUNED_NODE) for (const flag of TUNING) loaded.setFlagsFromString(flag);
  return loaded;
}

export function collectGarbage(): void {
  if (!collector) v8().setFlagsFromString('--expose-gc');
  collector ??= (load('node:vm') as typeof import('node:vm')).runInNewContext('gc') as () => void;
  collector();
}
