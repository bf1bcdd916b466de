import test from 'ava';
import { solve } from '../../dist/solver/index.js';
import { answerText, decides, gives, stops } from './answers.js';

const LISTS = `
  member(X, [X|_]).
  member(X, [_|Rest]) :- member(X, Rest).
  append([], L, L).
  append([X|Rest], L, [X|Joined]) :- append(Rest, L, Joined).`;

test('rules run in both directions, and repeated answers are dropped', (t) => {
  gives(t, LISTS, {
    'append(X, Y, [1,2])': ['X = [], Y = [1,2]', 'X = [1], Y = [2]', 'X = [1,2], Y = []'],
    'member(X, [a,b,a])': ['X = a', 'X = b'],
    'member(c, [a,b])': [],
  });
});

test('unification checks for cycles', (t) => {
  decides(t, 'same(X, X).', { 'X = f(X)': 'no', 'same(X, f(X))': 'no', 'X \\= f(X)': 'yes' });
});

test('left recursion is complete', (t) => {
  const program = `
    up(X, Y) :- up(X, Z), step(Z, Y).
    up(X, Y) :- step(X, Y).
    step(1, 2). step(2, 3). step(3, 4).`;
  gives(t, program, {
    'up(1, 4)': ['true'],
    'up(1, Y)': ['Y = 2', 'Y = 3', 'Y = 4'],
    'not up(1, 4)': [],
    'up(4, Y)': [],
  });
});

test('a recursion over constraints ends when it finds nothing new', (t) => {
  gives(t, 'low(X) :- X #< 5. low(X) :- low(Y), X #< Y.', { 'low(X)': ['X #< 5'], 'low(5)': [] });
});

test('a predicate with endlessly many answers gives its first', (t) => {
  for (const program of ['nat(0). nat(s(X)) :- nat(X).', 'nat(s(X)) :- nat(X). nat(0).']) {
    const { status, answers, more } = solve(program, 'nat(X)', { limits: { answers: 3 } });
    t.deepEqual([status, more, answers.map(answerText)], ['yes', 'yes', ['X = 0', 'X = s(0)', 'X = s(s(0))']]);
  }
});

test('disjunction works in bodies and in queries', (t) => {
  gives(t, 'p(X) :- (X = a ; X = b, q ; X = c, fail), true. q.', { 'p(X) ; X = d': ['X = a', 'X = b', 'X = d'] });
});

test('call/N runs a goal that is built at run time', (t) => {
  gives(t, 'p(1, a). -q(2). run(G) :- G.', {
    'G = p(1), call(G, X)': ['G = p(1), X = a'],
    'run((p(X, _), -q(Y)))': ['X = 1, Y = 2'],
    'run(not p(2, a))': ['true'],
  });
  stops(t, '', 'call(G)', 'instantiation', /no value yet/);
});

test('numbers are exact, and a decimal is the same term as its fraction', (t) => {
  gives(t, 'at(119.5). at(239/2).', {
    'at(T)': ['T = 239/2'],
    '0.1 + 0.2 =:= 0.3': ['true'],
    'X is 2 ** 64 + 1/3': ['X = 55340232221128654849/3'],
    'A is -7 mod 2, B is -7 rem 2, C is -7 // 2, D is round(5/2)': ['A = 1, B = -1, C = -3, D = 3'],
    'X is 10 - 3 + 2': ['X = 9'],
  });
});

test('all spellings of a comparison are constraints', (t) => {
  for (const goal of ['X #> 1, X #=< 2', 'X .>. 1, X .=<. 2', 'X > 1, X =< 2'])
    gives(t, '', { [goal]: ['X #=< 2, X #> 1'] });
  gives(t, '', { '5 is X + 2': ['X = 3'], 'X #<> 1': ['X #< 1', 'X #> 1'], 'X #< Y, Y #=< X': [] });
});

test('answers are projected onto the query, and keep their relations', (t) => {
  const program = `
    before(X) :- X #< Y, Y #< 3.
    excess(T, X) :- T #> 295, T #=< 300, X #= (T - 295) / 10.`;
  gives(t, program, {
    'before(X)': ['X #< 3'],
    'excess(T, X)': ['T #=< 300, T #> 295, X #= T/10 - 59/2, X #=< 1/2, X #> 0'],
    'X + Y #= 3, X - Y #= 1': ['X = 2, Y = 1'],
  });
});

test('answers whose union is convex are merged, and others are not', (t) => {
  gives(t, 'p(X) :- X #> 0, X #< 1. p(1). p(X) :- X #> 1, X #< 2. p(X) :- X #> 2.', {
    'p(X)': ['X #< 2, X #> 0', 'X #> 2'],
  });
});

test('inf/2 and sup/2 give the bounds so far, and fail where there is none', (t) => {
  gives(t, 'bounds(I, S) :- X #> 1, X #=< Y, Y #= 3, inf(X, I), sup(2 * X, S).', {
    'bounds(I, S)': ['I = 1, S = 6'],
    'X #> 1, sup(X, S)': [],
  });
});

test('min, max and abs of unknowns split into cases', (t) => {
  gives(t, '', { 'abs(X) #= 2': ['X = -2', 'X = 2'], 'max(X, 3) #< 5': ['X #< 5'], 'min(X, 3) #> 3': [] });
});

test('a product of unknowns waits until it is linear, and stops the query if it never is', (t) => {
  const program = 'area(W, H) :- W * H #= 6. imaginary :- X * X #= -4.';
  gives(t, program, { 'area(W, H), H = 3': ['W = 2, H = 3'] });
  for (const goal of ['area(W, H)', 'imaginary', 'not imaginary', 'findall(1, imaginary, L)'])
    stops(t, program, goal, 'nonlinear', /not linear/);
});

test('arithmetic with no exact result stops the query', (t) => {
  stops(t, '', 'X is 1 / (2 - 2)', 'arithmetic', /divides by zero/);
  stops(t, '', 'X is sqrt(2)', 'arithmetic', /sqrt/);
});

test('findall/3 has one item for each different answer of its goal', (t) => {
  gives(t, `${LISTS} weight(a, 1). weight(b, 1). weight(a, 1).`, {
    'findall(X, member(X, [b,a,b]), L)': ['L = [b,a]'],
    'findall(W, weight(_, W), L)': ['L = [1,1]'],
    'findall(X, member(X, []), L)': ['L = []'],
    'findall(X, (member(X, [1,2,3]), not weight(a, X)), L)': ['L = [2,3]'],
  });
});

test('a call that meets itself through findall/3 fails there, with a note', (t) => {
  const { status, diagnostics } = solve('p :- findall(x, p, []).', 'p');
  t.deepEqual([status, diagnostics.map(({ code }) => code)], ['yes', ['findall-loop']]);
});
