import assert from 'node:assert/strict';
import test from 'ava';
import { Program } from '../../dist/solver/index.js';
import { numberOf } from '../events/model.js';
import { holds } from '../helpers/property.js';
import { randomModel, seeds, textOf } from './models.js';
import { reaches, shortest } from './oracle.js';

/** The time limit only turns a search that would not end into a result. */
const load = (model) => new Program(textOf(model), { limits: { answers: 0, seconds: 20 } });

/** Runs `check` on the models that `wanted` picks. A failure shows the model. */
function forModels(t, runs, wanted, check) {
  holds(t, runs, [seeds.filter((seed) => wanted(randomModel(seed)))], (seed) => {
    const model = randomModel(seed);
    try {
      check(model);
    } catch (error) {
      throw new Error(`${error.message}\n${textOf(model)}`, { cause: error });
    }
  });
}

function assertWitness(model, { inputs }) {
  assert(reaches(model, inputs), `This is no witness: ${JSON.stringify(inputs)}`);
  assert(!model.isBounded || inputs.length <= model.most, 'The witness passes the bound.');
}

/** Whether an answer's value for a variable takes in the number. */
function covers({ kind, value, lower, upper, excluded = [] }, x) {
  if (kind === 'number') return numberOf(value) === x;
  const isAbove = !lower || (lower.strict ? x > numberOf(lower.value) : x >= numberOf(lower.value));
  const isBelow = !upper || (upper.strict ? x < numberOf(upper.value) : x <= numberOf(upper.value));
  return isAbove && isBelow && !excluded.map(numberOf).includes(x);
}

const isComplete = (model) => model.isComplete;

test('the search finds a shortest narrative exactly when there is one', (t) => {
  forModels(t, 40, isComplete, (model) => {
    const { status, stop, answers, narratives } = load(model).query();
    const expected = shortest(model);
    assert.equal(status, expected ? 'yes' : 'no', stop?.message);
    if (!expected) return assert(narratives.complete);
    assertWitness(model, answers[0]);
    assert.equal(answers[0].inputs.length, expected.length);
    assert(narratives.shortest);
  });
});

test('with running totals or with no bound, it claims nothing that the grid refutes', (t) => {
  forModels(
    t,
    25,
    (model) => !model.isComplete,
    (model) => {
      const { status, stop, answers, narratives } = load(model).query();
      const known = shortest(model)?.length ?? Infinity;
      assert(status !== 'stopped' || !model.isBounded, stop?.message);
      if (status === 'no') assert.equal(known, Infinity, 'This is a false proof.');
      if (answers.length === 0) return assert(status === 'no' || narratives.covered < known);
      assertWitness(model, answers[0]);
      assert(!narratives.shortest || answers[0].inputs.length <= known, 'A shorter witness exists.');
    },
  );
});

test('the answers are exactly the times at which some narrative reaches the goal', (t) => {
  forModels(t, 15, isComplete, (model) => {
    const { stop, answers } = load(model).query('bad(T)');
    assert.equal(stop, undefined);
    for (let at = 0; at <= model.horizon; at++) {
      const isAnswer = answers.some(({ values }) => covers(values.T, at));
      assert.equal(isAnswer, shortest({ ...model, at }) !== undefined, `at ${at}`);
    }
  });
});

test('with a parameter, the answers are exactly the settings under which one does', (t) => {
  const hasTimeout = (model) => model.isComplete && model.triggers.some(({ body }) => body.text.includes('timeout'));
  forModels(t, 15, hasTimeout, (model) => {
    const { stop, answers } = load({ ...model, timeout: undefined }).query();
    assert.equal(stop, undefined);
    for (const timeout of [1, 2]) {
      const isAnswer = answers.some(({ values }) => covers(values.D, timeout));
      assert.equal(isAnswer, shortest({ ...model, timeout }) !== undefined, `with timeout(${timeout})`);
    }
  });
});
