import test from 'ava';
import fc from 'fast-check';
import { solve } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';
import { narratedTextOf, randomModel, seeds, textOf } from './models.js';
import { reaches, shortest } from './oracle.js';

/** Each is the choice of an event, and a time in thirds. */
const draws = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 5 });

function agree(model, narrative) {
  const text = narratedTextOf(model, narrative);
  const expected = reaches({ ...model, simultaneous: Infinity }, narrative) ? 'yes' : 'no';
  const { status } = solve(text);
  if (status !== expected) throw new Error(`The solver says ${status}, and the oracle ${expected}:\n${text}`);
}

test('the oracle and the solver agree on a narrative that is given as facts', (t) => {
  holds(t, 30, [seeds, draws], (seed, draws) => {
    const model = randomModel(seed);
    const events = model.inputs.flatMap(({ instances }) => instances);
    const drawn = draws.map(([choice, thirds]) => ({ event: events[choice % events.length], time: `${thirds}/3` }));
    // Few random narratives reach the goal, so one that does is tried too, alone and among others.
    const witness = shortest(model) ?? [];
    for (const narrative of [drawn, witness, [...witness, ...drawn.slice(0, 1)]]) agree(model, narrative);
  });
});

test('a finer grid has no shorter narrative than the regions', (t) => {
  holds(t, 15, [seeds.filter((seed) => randomModel(seed).isComplete)], (seed) => {
    const model = { ...randomModel(seed), most: 2 };
    if (shortest(model, 5)?.length !== shortest(model)?.length) throw new Error(textOf(model));
  });
});
