import test from 'ava';
import { solve } from '../../dist/solver/index.js';
import { decides, gives, stops } from './answers.js';

const MARKS = 'mark(ann, 4). mark(ann, 4). mark(bob, 9). mark(cy, 2).';

test('aggregate_all counts each derivation', (t) => {
  gives(t, MARKS, {
    'aggregate_all(count, mark(_, _), R)': ['R = 4'],
    'aggregate_all(sum(_M), mark(_, _M), R)': ['R = 19'],
    'aggregate_all(sum(2 * _M), mark(ann, _M), R)': ['R = 16'],
    'aggregate_all(bag(_M), mark(_, _M), R)': ['R = [4,4,9,2]'],
    'aggregate_all(set(_M), mark(_, _M), R)': ['R = [2,4,9]'],
    'aggregate_all(max(_M), mark(_, _M), R)': ['R = 9'],
    'aggregate_all(min(_M, _P), mark(_P, _M), R)': ['R = min(2,cy)'],
    'aggregate_all(count, mark(eve, _), R)': ['R = 0'],
    'aggregate_all(max(_M), mark(eve, _M), R)': [],
  });
  stops(t, MARKS, 'aggregate_all(mean(M), mark(_, M), R)', 'instantiation', /cannot compute/);
  stops(t, MARKS, 'aggregate_all(sum(P), mark(P, _), R)', 'arithmetic', /cannot add `ann`/);
});

test('a bag follows derivations through rules, and counts the answers of a loop once', (t) => {
  const program = `${MARKS} graded(P) :- mark(P, _).
    edge(a, b). edge(b, a). path(X, Y) :- edge(X, Y). path(X, Z) :- path(X, Y), edge(Y, Z).`;
  gives(t, program, {
    'aggregate_all(count, graded(ann), N)': ['N = 2'],
    'aggregate_all(count, path(a, _), N)': ['N = 2'],
  });
});

test('a program may define its own aggregate_all/3', (t) => {
  gives(t, 'aggregate_all(count, _, many).', { 'aggregate_all(count, true, R)': ['R = many'] });
});

test('a dropped repeat gets a warning only where it may change the result', (t) => {
  const program = `${MARKS} score(M) :- mark(_, M).`;
  const warns = (goal) => solve(program, goal).diagnostics.some(({ code }) => code === 'dropped-repeat');
  t.true(warns('findall(M, score(M), L), length(L, N)'));
  t.true(warns('findall(M, score(M), L)'));
  t.false(warns('findall(M, score(M), L), member(9, L)'));
  t.false(warns('findall(M, score(M), L), max_list(L, X)'));
  t.false(warns('findall(M, score(M), [_|_])'));
  t.false(warns('findall(M, mark(bob, M), L), length(L, N)'));
  t.false(warns('aggregate_all(set(M), score(M), L), length(L, N)'));
});

test('proofs that overlap over a parameter give one item', (t) => {
  const program = `#parameter level(X) :- X #>= 0, X #=< 9.
    fault(tank) :- level(X), X #>= 3. fault(tank) :- level(X), X #>= 6.
    faults(N) :- findall(S, fault(S), L), length(L, N).`;
  decides(t, program, { 'faults(2)': 'no', 'faults(1), level(6)': 'yes', 'faults(0), level(3)': 'no' });
});
