// Pruning changes how long a search takes, and nothing of what it finds.
import assert from 'node:assert/strict';
import test from 'ava';
import { pruning } from '../../dist/solver/cases/witnesses.js';
import { Model } from '../events/model.js';
import { holds } from '../helpers/property.js';
import { randomModel, seeds, textOf } from './models.js';

/** With no pruning, a third input takes too long. */
const modelOf = (seed) => ({ ...randomModel(seed), most: 2 });
const bounded = seeds.filter((seed) => randomModel(seed).isBounded);

/** The results of a query with pruning and without. */
function bothWays(text, goal) {
  return [true, false].map((isOn) => {
    pruning.isOn = isOn;
    try {
      const result = new Model(text, null).query(goal);
      assert.equal(result.stop, undefined, text);
      return result;
    } finally {
      pruning.isOn = true;
    }
  });
}

test('the verdict and the fewest inputs are the same with no pruning', (t) => {
  const statuses = new Set();
  let saved = 0;
  holds(t, 20, [bounded], (seed) => {
    const text = textOf(modelOf(seed));
    const [pruned, whole] = bothWays(text);
    const outcome = ({ status, answers }) => [status, answers[0]?.inputs.length];
    assert.deepEqual(outcome(pruned), outcome(whole), text);
    statuses.add(whole.status);
    saved += whole.narratives.states - pruned.narratives.states;
  });
  t.deepEqual([...statuses].sort(), ['no', 'yes']);
  t.true(saved > 0);
});

/** A goal that holds for just the values of the answers. */
function regionOf({ answers }) {
  const parts = answers.map(({ bindings, constraints }) => [
    ...Object.entries(bindings).map(([name, value]) => `${name} #= ${value}`),
    ...constraints,
  ]);
  return `(${['1 #= 0', ...parts.map((goals) => ['true', ...goals].join(', '))].join(' ; ')})`;
}

test('so are the times at which the goal can hold, though they may be cut up differently', (t) => {
  const arithmetic = new Model('', null);
  holds(t, 10, [bounded], (seed) => {
    const text = textOf(modelOf(seed));
    const [pruned, whole] = bothWays(text, 'bad(T)').map(regionOf);
    assert.deepEqual(arithmetic.answers(`${pruned}, not ${whole} ; ${whole}, not ${pruned}`), [], text);
  });
});
