// Edits cells and asks about them, and prints the megabytes of heap in use along the way. Needs --expose-gc.
import assert from 'node:assert/strict';
import { Session } from '../dist/kernel/session/session.js';

const SAMPLES = 20;
const edits = Number(process.argv[2]);
const session = new Session({ directory: '.', poll: () => false, journal: () => {} });
let count = 0;

function run(id, code) {
  const outputs = [];
  assert.ifError(session.execute({ id, code, count: ++count }, (output) => outputs.push(output)).error);
  return outputs.at(-1)?.result;
}

run(
  'rules',
  `#include <ec>.
   initiates(switch_on, lit, T). terminates(switch_off, lit, T).
   happens(switch_off, T) :- holdsFor(lit, 5, T).
   steps(N, N, 0).
   steps(From, To, S) :- From #< To, Next #= From + 1, steps(Next, To, R), S #= R + 1.`,
);
const heaps = [];
for (let i = 1; i <= edits; i++) {
  // Each edit brings new names, a new timeline, and new calls to a predicate that has not changed.
  run('narrative', `happens(switch_on, ${i}). edit_${i}(atom_${i}).`);
  const { answers } = run('query', `?- happens(switch_off, T), edit_${i}(_), steps(${i}, ${i + 10}, S).`);
  assert.deepEqual(answers[0].bindings, { T: String(i + 5), S: '10' });
  if (i % (edits / SAMPLES) !== 0) continue;
  globalThis.gc();
  heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
}
console.log(JSON.stringify(heaps));
