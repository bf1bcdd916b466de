// A symbolic answer equals the concrete answers at its points, with findall in the rules.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';
import { ALL, finished } from './answers.js';

// Every boundary is a whole number, so these points have each boundary and each stretch between two.
const POINTS = Array.from({ length: 13 }, (_, i) => `${i / 2}`);

const bound = fc.tuple(fc.constantFrom('#<', '#=<', '#>', '#>=', '#=', '#<>'), fc.integer({ min: 1, max: 5 }));
const condition = fc.array(bound, { maxLength: 2 }).map((bounds) => bounds.map(([op, n]) => `, X ${op} ${n}`).join(''));
const rules = fc.array(fc.tuple(fc.constantFrom('1', '2', '3', 'X', 'X + 1'), condition), {
  minLength: 1,
  maxLength: 4,
});

/** Each gives N from the answers of `item`, at the point X. */
const summary = fc.constantFrom(
  (item) => `findall(V, ${item}, L), length(L, N)`,
  (item) => `findall(V, ${item}, L), sum_list(L, N)`,
  (item) => `findall(X - V, (${item}, V #< X), L), length(L, N)`,
  (item) => `findall(V, (${item} ; V = 2), L), sum_list(L, N)`,
  (item) => `findall(V, (between(1, 3, V), not ${item}), L), length(L, N)`,
  (item) => `aggregate_all(count, ${item}, N)`,
  (item) => `aggregate_all(sum(V), ${item}, N)`,
  (item) => `aggregate_all(max(V), ${item}, N)`,
);

const valuesOf = (program, goal) => finished(program.query(goal)).answers.map(({ bindings }) => bindings.N);

/** The values of N that the answers give at a point, by plain arithmetic on their text. */
function valuesAt(answers, point) {
  const plain = new Program('', ALL);
  const values = answers.flatMap(({ bindings, constraints }) => {
    const equations = Object.entries(bindings).map(([name, value]) => `${name} #= ${value}`);
    return valuesOf(plain, [`X = ${point}`, ...equations, ...constraints].join(', '));
  });
  return [...new Set(values)];
}

test('over a parameter', (t) => {
  holds(t, 60, [rules, summary], (rules, summary) => {
    const items = rules.map(([value, condition]) => `item(V) :- level(X), V #= ${value}${condition}.`);
    const text = `${items.join('\n')} result(N) :- level(X), ${summary('item(V)')}.`;
    const symbolic = new Program(`#parameter level(X) :- X #>= 0, X #=< 6. ${text}`, ALL);
    const { answers } = finished(symbolic.query('result(N)'));
    for (const point of POINTS) {
      const concrete = valuesOf(new Program(`level(${point}). ${text}`, ALL), 'result(N)');
      assert.deepEqual(valuesAt(answers, point), concrete, `${text} at ${point}`);
    }
  });
});

test('over time', (t) => {
  holds(t, 60, [rules, summary], (rules, summary) => {
    const items = rules.map(([value, rest]) => `holdsAt(item(V), T) :- holdsAt(level(X), T), V #= ${value}${rest}.`);
    const text = `#include <ec>. initiallyP(level(0)). happens(go, 0). happens(tick, 3). max_time(6).
      initiates(go, filling, T). releases(go, level(_), T). trajectory(filling, T1, level(X), T2) :- X #= T2 - T1.
      ${items.join('\n')} holdsAt(result(N), X) :- ${summary('holdsAt(item(V), X)')}.`;
    const { answers } = finished(new Program(text, ALL).query('holdsAt(result(N), X)'));
    const concrete = new Program(text, ALL);
    for (const point of POINTS)
      assert.deepEqual(
        valuesAt(answers, point),
        valuesOf(concrete, `holdsAt(result(N), ${point})`),
        `${text} at ${point}`,
      );
  });
});
