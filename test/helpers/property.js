// Seeded property tests. Set SEED and RUNS_FACTOR to search further than the suite does.
import fc from 'fast-check';

const seed = Number(process.env.SEED ?? 2018);
const factor = Number(process.env.RUNS_FACTOR ?? 1);

/** Checks `predicate`, which throws or returns false on a counter-example, on `runs` values of the arbitraries. */
export function holds(t, runs, arbitraries, predicate) {
  t.notThrows(() => fc.assert(fc.property(...arbitraries, predicate), { seed, numRuns: runs * factor }));
}
