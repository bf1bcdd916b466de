// Programs that users of s(CASP) and of answer set solvers write.
import test from 'ava';
import { solve } from '../../dist/solver/index.js';
import { ALL, decides, finished, gives } from './answers.js';

const oneTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
const facts = (name, items) => items.map((item) => `${name}(${item}).`).join(' ');
const ring = (n) => oneTo(n).map((i) => [i, (i % n) + 1]);
const PETERSEN = oneTo(5).flatMap((i) => [
  [i, (i % 5) + 1],
  [i, i + 5],
  [i + 5, ((i + 1) % 5) + 6],
]);
const bothWays = (edges) => edges.flatMap(([a, b]) => [`${a},${b}`, `${b},${a}`]);

const colouring = (nodes, edges, colours) => `
  ${facts('node', oneTo(nodes))} ${facts('edge', edges)} ${facts('colour', colours)}
  other(N, C) :- colour(C), colour(D), C \\= D, paint(N, D).
  paint(N, C) :- node(N), colour(C), not other(N, C).
  :- edge(A, B), paint(A, C), paint(B, C).
  #show paint/2.`;

test('a ring of five has 30 colourings with three colours, and none with two', (t) => {
  t.is(finished(solve(colouring(5, ring(5), ['r', 'g', 'b']), 'true', ALL)).answers.length, 30);
  decides(t, colouring(5, ring(5), ['r', 'g']), { 'paint(1, C)': 'no' });
  decides(t, colouring(10, PETERSEN, ['r', 'g', 'b']), { 'paint(1, r)': 'yes', 'paint(1, C), paint(2, C)': 'no' });
});

const hamilton = (nodes, edges) => `
  ${facts('node', oneTo(nodes))} ${facts('edge', edges)}
  chosen(U, V) :- edge(U, V), not skipped(U, V).
  skipped(U, V) :- edge(U, V), not chosen(U, V).
  reached(V) :- chosen(1, V).
  reached(V) :- reached(U), chosen(U, V).
  :- node(V), not reached(V).
  :- chosen(U, V), chosen(U, W), V \\= W.
  :- chosen(U, W), chosen(V, W), U \\= V.
  #show chosen/2.`;

test('the Petersen graph has no Hamiltonian cycle', (t) => {
  decides(t, hamilton(10, bothWays(PETERSEN)), { 'chosen(1, X)': 'no' });
});

test('the dodecahedron has 30 Hamiltonian cycles, and so 20 that start along one edge', (t) => {
  const edges = oneTo(10).flatMap((i) => [
    [i, (i % 10) + 1],
    [i, i + 10],
    [i + 10, ((i + 1) % 10) + 11],
  ]);
  t.is(finished(solve(hamilton(20, bothWays(edges)), 'chosen(1, 2)', ALL)).answers.length, 20);
});

test('eight queens, by recursion over lists', (t) => {
  const program = `
    select(X, [X|Rest], Rest).
    select(X, [Y|Rest], [Y|Left]) :- select(X, Rest, Left).
    attacks(Q, D, [Other|_]) :- D =:= abs(Q - Other).
    attacks(Q, D, [_|Rest]) :- E is D + 1, attacks(Q, E, Rest).
    place([], Placed, Placed).
    place(Free, Placed, All) :- select(Q, Free, Left), not attacks(Q, 1, Placed), place(Left, [Q|Placed], All).`;
  const { answers } = finished(solve(program, 'place([1,2,3,4,5,6,7,8], [], Qs)', ALL));
  t.is(answers.length, 92);
  t.is(answers[0].bindings.Qs, '[4,2,7,3,6,8,5,1]');
});

test('eight queens, by choices and constraints', (t) => {
  const program = `
    ${facts('line', oneTo(8))}
    queen(R, C) :- line(R), line(C), not empty(R, C).
    empty(R, C) :- line(R), line(C), not queen(R, C).
    filled(R) :- queen(R, _).
    :- line(R), not filled(R).
    :- queen(R, C), queen(R, D), C < D.
    :- queen(R, C), queen(S, C), R < S.
    :- queen(R, C), queen(S, D), R < S, S - R =:= abs(C - D).
    #show queen/2.`;
  t.is(finished(solve(program, 'true', ALL)).answers.length, 92);
  decides(t, program, { 'queen(1, 1), queen(2, 5)': 'yes', 'queen(1, 1), queen(2, 3)': 'no' });
});

test('the Yale shooting problem has one shortest plan', (t) => {
  const program = `
    step(0). step(1).
    action(load). action(shoot). action(wait).
    does(A, T) :- step(T), action(A), not other(A, T).
    other(A, T) :- action(A), action(B), A \\= B, does(B, T).
    holds(alive, 0).
    holds(loaded, U) :- does(load, T), U #= T + 1.
    ended(loaded, T) :- does(shoot, T).
    ended(alive, T) :- does(shoot, T), holds(loaded, T).
    holds(F, U) :- step(T), U #= T + 1, holds(F, T), not ended(F, T).
    #show does/2.`;
  gives(t, program, { 'not holds(alive, 2)': ['true if does(load,0), does(shoot,1)'], 'not holds(alive, 1)': [] });
});

test('a diagnosis names the faults that explain what was seen', (t) => {
  const program = `
    #abducible broken(bulb). #abducible broken(fuse).
    dark :- broken(bulb).
    dark :- broken(fuse).
    radio :- not broken(fuse).`;
  gives(t, program, {
    dark: ['true if broken(bulb)', 'true if broken(fuse)'],
    'dark, radio': ['true if broken(bulb), not broken(fuse)'],
  });
});

test('a legal rule with an exception to its exception, over unknown incomes', (t) => {
  const program = `
    eligible(Age, Income) :- Age #>= 18, not excluded(Age, Income).
    excluded(Age, Income) :- Income #> 30000, not pensioner(Age).
    pensioner(Age) :- Age #>= 65.`;
  gives(t, program, {
    'eligible(40, Income)': ['Income #=< 30000'],
    'eligible(Age, 50000)': ['Age #>= 65'],
    'not eligible(Age, 50000)': ['Age #< 65'],
  });
});

test('the towers of Hanoi take 2^n - 1 moves', (t) => {
  const program = `
    moves(1, _, _, _, 1).
    moves(N, A, B, C, M) :- N > 1, K is N - 1, moves(K, A, C, B, X), moves(K, C, B, A, Y), M is X + Y + 1.`;
  gives(t, program, { 'moves(64, a, b, c, M)': ['M = 18446744073709551615'] });
});
