// <dec> has the models of the axioms DEC1 to DEC12, and no others.
import { deepStrictEqual, strictEqual } from 'node:assert';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';
import { domain, EVENTS, FLUENTS, LAST, literalText, modelsOf, observation, programOf } from './domains.js';

const ATOMS = [
  ['holdsAt', 'holds', FLUENTS],
  ['releasedAt', 'released', FLUENTS],
  ['happens', 'events', EVENTS],
].flatMap(([predicate, field, names]) =>
  names.flatMap((name) =>
    Array.from({ length: LAST + 1 }, (_, time) => ({
      text: `${predicate}(${name}, ${time})`,
      isIn: (history) => history[time][field].includes(name),
    })),
  ),
);

const statusOf = (isTrue) => (isTrue ? 'yes' : 'no');
const options = { limits: { answers: 1 } };

test('an atom can be true, or false, just if some model has it so', (t) => {
  holds(t, 12, [domain], (model) => {
    const [program, histories] = [new Program(programOf(model), options), modelsOf(model)];
    for (const { text, isIn } of histories.length > 0 ? ATOMS : ATOMS.slice(0, 1)) {
      const found = [text, `not ${text}`].map((goal) => program.query(goal).status);
      deepStrictEqual(found, [histories.some(isIn), !histories.every(isIn)].map(statusOf), text);
    }
  });
});

test('a whole model is one, and with one atom changed it is one just if the axioms allow', (t) => {
  holds(t, 25, [domain, fc.nat(), fc.nat(ATOMS.length - 1)], (model, pick, changed) => {
    const histories = modelsOf(model);
    fc.pre(histories.length > 0);
    const program = new Program(programOf(model), options);
    const ask = (values) => program.query(ATOMS.map(({ text }, i) => (values[i] ? text : `not ${text}`)).join(', '));
    const values = ATOMS.map(({ isIn }) => isIn(histories[pick % histories.length]));
    strictEqual(ask(values).status, 'yes');
    const other = values.with(changed, !values[changed]);
    const isModel = histories.some((history) => ATOMS.every(({ isIn }, i) => isIn(history) === other[i]));
    strictEqual(ask(other).status, statusOf(isModel));
  });
});

test('a check passes cleanly only if there is a model, and the goal holds in each', (t) => {
  holds(t, 50, [domain, observation], (model, claim) => {
    const [program, histories] = [new Program(programOf(model)), modelsOf(model)];
    const isEntailed = histories.every((history) => history[claim.time].holds.includes(claim.fluent) === claim.holds);
    for (const goal of [literalText(claim), `not ${literalText({ ...claim, holds: !claim.holds })}`]) {
      const { status, doubts, diagnostics } = program.check(goal);
      const isClean = status === 'yes' && !doubts.some(({ code }) => code === 'no-model' || code === 'some-outcome');
      strictEqual(isClean, histories.length > 0 && isEntailed, goal);
      const contradiction = diagnostics.find(({ code }) => code === 'no-model');
      strictEqual(contradiction !== undefined, histories.length === 0, goal);
    }
  });
});
