// Random programs over linear constraints, against evaluating them at points.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';
import { ALL, finished } from './answers.js';

const RELATIONS = {
  '#<': (a, b) => a < b,
  '#=<': (a, b) => a <= b,
  '#>': (a, b) => a > b,
  '#>=': (a, b) => a >= b,
  '#=': (a, b) => a === b,
  '#<>': (a, b) => a !== b,
};

// Variables are compared with whole numbers and with each other's shifts. So where X and Y are halves, a rule's own Z,
// if any will do, can be a quarter. Binary fractions are exact in JavaScript.
const halves = fc.integer({ min: -6, max: 6 }).map((n) => n / 2);
const QUARTERS = Array.from({ length: 129 }, (_, i) => i / 4 - 16);
const small = fc.integer({ min: -2, max: 2 });

/** A goal has its `text`, and says whether it `holds` for some values and the predicates so far. */
function goal(variables, callees) {
  const variable = fc.constantFrom(...variables);
  const comparison = fc
    .tuple(variable, fc.constantFrom(...Object.keys(RELATIONS)), fc.option(variable, { freq: 2 }), small)
    .map(([left, relation, right, shift]) => ({
      text: `${left} ${relation} ${right ? `${right} + ` : ''}${shift}`,
      holds: (values) => RELATIONS[relation](values[left], (values[right] ?? 0) + shift),
    }));
  const term = fc.oneof({ arbitrary: variable, weight: 4 }, { arbitrary: small, weight: 1 });
  const match = fc.tuple(variable, fc.boolean(), term).map(([left, same, right]) => ({
    text: `${left} ${same ? '=' : '\\='} ${right}`,
    holds: (values) => (values[left] === (values[right] ?? right)) === same,
  }));
  const calls = callees.map((name) =>
    fc.tuple(fc.boolean(), term, term).map(([not, ...args]) => ({
      text: `${not ? 'not ' : ''}${name}(${args})`,
      holds: (values, truth) => truth[name](...args.map((arg) => values[arg] ?? arg)) !== not,
    })),
  );
  return fc.oneof(comparison, comparison, match, ...calls, ...calls);
}

const rules = (variables, callees) =>
  fc.array(fc.array(goal(variables, callees), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });

const programs = fc.record({
  p: rules(['X', 'Y'], []),
  q: rules(['X', 'Y', 'Z'], ['p']),
  r: rules(['X', 'Y'], ['p', 'q']),
});

const textOf = (program) =>
  Object.entries(program)
    .flatMap(([name, bodies]) => bodies.map((body) => `${name}(X, Y) :- ${body.map(({ text }) => text).join(', ')}.`))
    .join('\n');

/** Z is a number, so a rule that has it says so. */
const numeric = { text: 'Z #> -16, Z #< 16', holds: ({ Z }) => Math.abs(Z) < 16 };

function truthOf(program) {
  const truth = {};
  for (const [name, bodies] of Object.entries(program)) {
    const locals = name === 'q' ? QUARTERS : [0];
    truth[name] = (X, Y) =>
      bodies.some((body) => locals.some((Z) => body.every((own) => own.holds({ X, Y, Z }, truth))));
  }
  return truth;
}

const asGoal = ({ bindings, constraints }) =>
  [...Object.entries(bindings).map((pair) => pair.join(' = ')), ...constraints].join(', ') || 'true';

function check(generated, last, points, options) {
  const program = { ...generated, q: generated.q.map((body) => (last ? [...body, numeric] : [numeric, ...body])) };
  const text = textOf(program);
  const truth = truthOf(program);
  const solver = new Program(text, { ...ALL, ...options });
  for (const [name, not] of ['r', 'q'].flatMap((own) => [false, true].map((sign) => [own, sign]))) {
    const query = `${not ? 'not ' : ''}${name}(X, Y)`;
    const { answers } = finished(solver.query(query));
    const printed = new Program(answers.map((answer) => `answer(X, Y) :- ${asGoal(answer)}.`).join('\n'));
    for (const [x, y] of points) {
      const expected = truth[name](x, y) !== not ? 'yes' : 'no';
      const at = `X = ${x}, Y = ${y}`;
      const agrees = (own, asked) =>
        assert.equal(own.query(asked).status, expected, `\n${text}\n?- ${asked}. % for ${query}, not ${expected}`);
      agrees(solver, `${at}, ${query}`);
      agrees(solver, `${query}, ${at}`);
      agrees(printed, `${at}, answer(X, Y)`);
    }
  }
}

const cases = [programs, fc.boolean(), fc.array(fc.tuple(halves, halves), { minLength: 5, maxLength: 5 })];

test('a point satisfies the answers of exactly one of G and not G: the right one', (t) => {
  holds(t, 100, cases, (program, last, points) => check(program, last, points));
});

test('and so it does with the cache off', (t) => {
  holds(t, 25, cases, (program, last, points) => check(program, last, points, { cache: false }));
});
