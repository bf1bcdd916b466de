import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program, solve } from '../../dist/solver/index.js';
import { stopFor } from '../../dist/solver/cases/stops.js';
import { holds } from '../helpers/property.js';
import { decides, gives } from './answers.js';

test('an expression as an argument stays a term', (t) => {
  gives(t, 'pair(1 - 2).', { 'pair(A - B)': ['A = 1, B = 2'], 'pair(-1)': [], 'pair(X), X #< 0': ['X = 1 - 2'] });
});

test('a comparison after a look-up gives the same at an unknown time as at a known one', (t) => {
  const program = '#include <ec>. happens(go, 1). initiates(go, total(5 + 5), T).';
  decides(t, program, {
    'holdsAt(total(X), 2), X #= 10': 'yes',
    'holdsAt(total(X), T), X #= 10': 'yes',
    'holdsAt(total(X), T), X #> 10': 'no',
    'holdsAt(total(X), T), X #>= 10, X = 5 + 5': 'yes',
  });
});

test('a goal and its negation never both hold', (t) => {
  const value = fc.constantFrom('1 + 1', '2', '3 - 1', 'a', '3');
  const before = fc.constantFrom('true', 'X #> 0', 'X = 2', 'X = 1 + 1', 'X #= 2');
  const goal = fc.constantFrom('v(X)', 'w(X)', 'u(X)', 'X = 1 + 1');
  holds(t, 300, [value, value, before, goal, fc.boolean()], (a, b, before, goal, swap) => {
    const program = new Program(`v(${a}). w(X) :- X #> 1, v(X). u(X) :- v(X). u(X) :- X = ${b}.`);
    const both = swap ? `not ${goal}, ${goal}` : `${goal}, not ${goal}`;
    assert.deepEqual(program.query(`${before}, ${both}`).answers, []);
  });
});

test('a RangeError of the solver’s own is not taken for the user’s nesting', (t) => {
  t.throws(() => stopFor(new RangeError('Division by zero')), { instanceOf: RangeError });
});

test('an interrupt ends a long elimination', (t) => {
  const unknowns = [...'XYZABCD'];
  const row = (i) => unknowns.map((name, j) => `(${((i * i * 7 + j * j * 11 + i * j * 5) % 19) - 9}) * ${name}`);
  const rows = Array.from({ length: 16 }, (_, i) => `${row(i).join(' + ')} #=< ${60 + i}`);
  const poll = () => ({ severity: 'error', code: 'interrupted', message: 'interrupted.' });
  t.is(solve(`p(A, B, C, D) :- ${rows.join(', ')}.`, 'p(A, B, C, D)', { poll }).stop.code, 'interrupted');
});
