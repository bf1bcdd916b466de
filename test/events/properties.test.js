// The sweep against the axioms, regions against concrete runs, and an edited program against a fresh one.
import test from 'ava';
import fc from 'fast-check';
import { holds } from '../helpers/property.js';
import { domain, narrative, QUESTIONS } from './domains.js';
import { Model, numberOf } from './model.js';
import assert from 'node:assert/strict';

const horizon = fc.constantFrom('', 'max_time(7).');
const everything = (model) => Object.fromEntries(QUESTIONS.map((goal) => [goal, model.answers(goal).sort()]));

test('<ec> and <bec> agree', (t) => {
  holds(t, 40, [domain(), narrative, horizon], (...parts) => {
    const text = parts.join('\n');
    assert.deepEqual(everything(new Model(text, 'ec')), everything(new Model(text, 'bec')));
  });
});

test('an edited program answers as a fresh one does', (t) => {
  holds(t, 15, [domain(), domain(), narrative, narrative], (rules, otherRules, events, otherEvents) => {
    const model = new Model(`${rules} ${events}`);
    for (const text of [`${rules} ${otherEvents}`, `${otherRules} ${otherEvents}`, `${rules} ${events} max_time(4).`]) {
      everything(model);
      model.load(`#include <ec>. ${text}`);
      assert.deepEqual(everything(model), everything(new Model(text)));
    }
  });
});

/** Whether the answer's region has the point. Its text is judged by plain arithmetic, with no parameters. */
function covers({ bindings, constraints }, { D, A }) {
  const equations = Object.entries(bindings).map(([name, value]) => `${name} #= ${value}`);
  return new Model('', null).holds([`D = ${D}, A = ${A}`, ...equations, ...constraints].join(', '));
}

test('a point is in a region just when its concrete run has the answer', (t) => {
  // Every edge of a region passes through points of this grid.
  const halves = (min, max) => fc.integer({ min, max }).map((n) => `${n / 2}`);
  const points = fc.array(fc.record({ D: halves(2, 6), A: halves(0, 12) }), { minLength: 6, maxLength: 6 });
  const question = fc.tuple(fc.constantFrom('', 'not '), fc.constantFrom(...QUESTIONS), fc.integer({ min: 1, max: 9 }));
  const rules = domain(fc.constantFrom('D', 2));
  holds(t, 25, [rules, narrative, fc.nat(2), question, points], (rules, events, n, [sign, goal, from], points) => {
    const text = `${rules} ${events} happens(e${n}, T) :- moment(T). seen :- T #>= ${from}, T #< ${from + 2}, ${goal}.`;
    const unknowns = '#parameter delay(D) :- D #>= 1, D #=< 3. #parameter moment(A) :- A #>= 0, A #=< 6.';
    const { stop, answers } = new Model(`${unknowns} ${text}`).query(`${sign}seen`);
    assert.equal(stop, undefined);
    const concrete = ({ D, A }) => new Model(`delay(${D}). moment(${A}). ${text}`).holds(`${sign}seen`);
    for (const point of points)
      assert.equal(
        answers.some((answer) => covers(answer, point)),
        concrete(point),
        JSON.stringify(point),
      );
    for (const { witness } of answers) assert.ok(concrete(witness) && numberOf(witness.D) >= 1);
  });
});
