import test from 'ava';
import { solve } from '../../dist/solver/index.js';
import { decides, gives } from './answers.js';

test('the negation of a computed number is everything below and above it', (t) => {
  gives(t, 'rate(6). per_minute(M) :- rate(H), M #= H/60.', {
    'not per_minute(X)': ['X #< 1/10', 'X #> 1/10'],
    'not per_minute(1/10)': [],
    'not per_minute(X), X = fast': ['X = fast'],
  });
});

test('the negation of facts is a disequality', (t) => {
  gives(t, 'p(a). p(b). pair(X, X).', {
    'not p(X)': ['X \\= a, X \\= b'],
    'not p(X), X = a': [],
    'not p(X), X = c': ['X = c'],
    'not pair(X, Y), X = f(Z), Y = f(Z)': [],
  });
});

test('a variable of the body alone is negated for all its values', (t) => {
  const program = `
    likes(al, tea). likes(cy, jam). eq(al, al). eq(cy, cy).
    has_other(P) :- likes(P, _), likes(Q, _), not eq(P, Q).`;
  gives(t, program, { 'has_other(al)': ['true'], 'not has_other(al)': [], 'not has_other(P)': ['P \\= al, P \\= cy'] });
});

test('a disequality waits for its values', (t) => {
  decides(t, '', {
    'X \\= Y, X = a, Y = b': 'yes',
    'X \\= Y, X = a, Y = a': 'no',
    'f(X, Y) \\= f(1, 2), X = 1, Y = 3': 'yes',
    'f(X, Y) \\= f(1, 2), X = 1, Y = 2': 'no',
    'X \\= 3, X #>= 3, X #=< 3': 'no',
  });
  gives(t, 'other(X) :- T #> 0, T \\= X.', { 'X \\= 3, X #>= 3': ['X #> 3'], 'not other(X)': [] });
});

test('negation over lists and over Peano numbers', (t) => {
  const program = `
    member(X, [X|_]). member(X, [_|Rest]) :- member(X, Rest).
    even(0). even(s(X)) :- not even(X).`;
  gives(t, program, {
    'not member(X, [1,2,3])': ['X \\= 1, X \\= 2, X \\= 3'],
    'not member(a, [X,Y])': ['X \\= a, Y \\= a'],
    'even(s(s(0)))': ['true'],
    'even(s(s(s(0))))': [],
  });
  for (const goal of ['not member(a, L)', 'even(X)'])
    t.like(solve(program, goal, { limits: { answers: 3 } }), { status: 'yes', more: 'yes' });
});

test('a variable under a plain not belongs to the clause, and one under a negated conjunction does not', (t) => {
  const program = 'p(a). some :- not p(X). none :- not (p(X), true).';
  decides(t, program, { some: 'yes', none: 'no' });
  t.deepEqual(
    solve(program, 'not p(_)').diagnostics.map(({ code }) => code),
    ['anonymous-under-not'],
  );
});

test('forall/2 takes a variable, or a condition', (t) => {
  const program = 'big(X) :- X #> 5. small(X) :- X #=< 5. tiny(X) :- X #< 5. n(6). n(7).';
  decides(t, program, {
    'forall(X, (big(X) ; small(X)))': 'yes',
    'forall(X, (big(X) ; tiny(X)))': 'no',
    'forall(n(X), big(X))': 'yes',
    'forall(X, not n(X))': 'no',
  });
  gives(t, `${program} above_all(Limit) :- forall(n(X), X #< Limit).`, { 'above_all(Limit)': ['Limit #> 7'] });
});

test('a goal that holds only of things other than numbers is not refuted', (t) => {
  const program = 'big(X) :- X #> 5. small(X) :- X #=< 5. neither(X) :- not big(X), not small(X).';
  decides(t, program, { 'neither(a)': 'yes', 'not neither(X), X = a': 'no', 'not big(X), X = 3 + 4': 'no' });
  const { status, diagnostics } = solve(program, 'neither(X)');
  t.true(status !== 'no' || diagnostics.length > 0);
});

test('a negated findall makes no silent claim about every value', (t) => {
  const { status, diagnostics } = solve('leaf(X) :- findall(Y, edge(X, Y), []). edge(a, b).', 'not leaf(X), X = c');
  t.true(status !== 'yes' || diagnostics.length > 0);
});
