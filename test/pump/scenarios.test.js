import test from 'ava';
import { inOrder, Pump, SCENARIOS } from './pump.js';
import { simulate } from './simulator.js';

for (const entry of SCENARIOS) {
  test(`${entry.name} has its recorded behaviour, in the simulator and in the model`, (t) => {
    const { events, ...rest } = simulate(entry);
    t.deepEqual(inOrder(events), inOrder(entry.events));
    for (const [key, value] of Object.entries(rest)) t.deepEqual(value, entry[key], key);
    new Pump(entry).assertBehaves(entry);
  });
}
