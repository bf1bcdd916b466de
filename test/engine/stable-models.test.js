import test from 'ava';
import { solve } from '../../dist/solver/index.js';
import { decides, gives, stops } from './answers.js';

const codesOf = (program, goal) => solve(program, goal).diagnostics.map(({ code }) => code);

test('an even loop is a choice', (t) => {
  gives(t, 'p :- not q. q :- not p.', {
    p: ['true if p'],
    'p ; q': ['true if p', 'true if q'],
    'p, q': [],
    'p, not p': [],
  });
});

test('a positive loop supports nothing', (t) => {
  decides(t, 'p :- q. q :- p.', { p: 'no', 'not p': 'yes' });
  decides(t, 'p :- q. q :- p. q :- a. a :- not b. b :- not a.', { p: 'yes', 'p, b': 'no' });
});

test('an odd loop rules out models, even those of a query that never meets it', (t) => {
  decides(t, 'a :- not b. b :- not a. p :- a, not p.', { a: 'no', b: 'yes' });
  const game = 'wins(X) :- move(X, Y), not wins(Y). move(a, b). move(b, c). unrelated.';
  gives(t, game, { 'wins(X)': ['X = b'], unrelated: ['true'] });
  decides(t, `${game} move(c, a).`, { unrelated: 'no' });
});

test('a no that only says that the program has no model comes with a warning', (t) => {
  for (const fault of [':- q.', '-q.', 'p :- not p.']) t.deepEqual(codesOf(`q. ${fault}`, 'q'), ['no-model'], fault);
  t.deepEqual(codesOf('a :- not b. b :- not a. :- a.', 'a'), []);
});

test('recursion through negation that moves one way is no loop', (t) => {
  gives(t, 'on(T) :- T #> 0, S #= T - 1, not on(S).', { 'on(T), T #< 3': ['T #=< 1, T #> 0', 'T #< 3, T #> 2'] });
});

test('a loop through negation over endlessly many values is undecided, and never no', (t) => {
  stops(t, 'p(X) :- Y #= 1 - X, not p(Y). q.', 'q', 'undecided', /cannot decide/);
});

test('classical negation excludes its opposite, and differs from not', (t) => {
  const program = `
    bird(tweety). bird(sam). penguin(sam).
    flies(X) :- bird(X), not -flies(X).
    -flies(X) :- penguin(X).`;
  gives(t, program, {
    'flies(X)': ['X = tweety'],
    '-flies(X)': ['X = sam'],
    '-flies(rex)': [],
    'not flies(rex)': ['true'],
  });
  decides(t, 'p(X) :- X #< 5. -p(X) :- X #> 3.', { 'p(0)': 'no' });
});

test('an abducible may be assumed either way, and so may its classical negation', (t) => {
  gives(t, '#abducible p. q :- p.', { q: ['true if p'], 'not q': ['true if not p'], 'q, not p': [] });
  decides(t, '#abducible p(X). #abducible -p(X).', { '-p(1)': 'yes', 'p(1), -p(2)': 'yes', 'p(1), -p(1)': 'no' });
});

test('an abducible takes a new value at each use, unless a constraint forbids it', (t) => {
  const program = '#abducible dose(X). :- dose(X), X #> 3.';
  decides(t, program, { 'dose(1), dose(2)': 'yes', 'dose(4)': 'no', 'dose(X), X #> 3': 'no' });
  decides(t, `${program} :- dose(X), dose(Y), X #< Y.`, { 'dose(1), dose(2)': 'no', 'dose(1), dose(1)': 'yes' });
});

test('a choice over all terms is made for each of them', (t) => {
  const program = 'p(X) :- not q(X). q(X) :- not p(X).';
  decides(t, program, {
    'p(X), q(Y)': 'yes',
    'p(X), q(X)': 'no',
    'forall(X, p(X))': 'yes',
    'forall(X, p(X)), q(a)': 'no',
  });
});

test('findall/3 has a list for each model', (t) => {
  gives(t, 'a :- not b. b :- not a. s(1) :- a. s(2) :- b. s(3).', {
    'findall(X, s(X), L)': ['L = [1,3] if a', 'L = [2,3] if b'],
  });
});

test('#compute is a query with a number of answers', (t) => {
  const { answers, more } = solve('p(1). p(2). p(3). #compute 2 { p(X) }.');
  t.deepEqual([answers.length, more], [2, 'yes']);
});

test("SWI-Prolog's spellings of the directives are read", (t) => {
  const program = `:- use_module(library(scasp)). :- abducible p. :- show q/0. :- pred q :: 'all is well'. q :- p. ?- q.`;
  const [{ model, proof }] = solve(program, undefined, { proofs: true }).answers;
  t.deepEqual([model, proof.steps[proof.roots[0]].english], [['q'], 'all is well']);
  decides(t, 'a :- not b. b :- not a. false :- a.', { a: 'no', b: 'yes' });
});

test('a negation with a variable is decided under global constraints, where its goal has few answers', (t) => {
  const colouring = `
    node(1). node(2). node(3). node(4). node(5). hue(r). hue(g). hue(b).
    edge(1,2). edge(2,3). edge(3,4). edge(4,5). edge(5,1). edge(1,3).
    colour(N, C) :- node(N), hue(C), not other(N, C).
    other(N, C) :- hue(D), D \\= C, colour(N, D).
    :- edge(A, B), colour(A, C), colour(B, C).
    #show node/1.`;
  const { status, answers } = solve(colouring, 'colour(1, r), not colour(1, X)');
  t.is(status, 'yes');
  t.deepEqual(answers.map(({ bindings, constraints }) => bindings.X ?? constraints.toSorted().join()).sort(), [
    'X \\= b,X \\= g,X \\= r',
    'b',
    'g',
  ]);
});

test('a goal with endlessly many derivations that rest on choices still gives its first', (t) => {
  const assumed = (program, goal) => solve(program, goal, { limits: { answers: 1 } }).answers[0].assumptions;
  const plans = `#abducible works(A). step(s, a, t). step(t, b, s). step(t, c, goal).
    plan(goal, []). plan(S, [A | Rest]) :- step(S, A, Next), works(A), plan(Next, Rest).
    solvable :- plan(s, _).`;
  t.deepEqual(assumed(plans, 'solvable'), ['works(a)', 'works(c)']);
  const counting = 'nat(0). nat(s(X)) :- nat(X). a :- not b. b :- not a. q :- a, nat(_).';
  t.deepEqual(assumed(counting, 'not q'), ['b']);
});

test('a goal with many derivations, of which only the last can hold, is found', (t) => {
  const program = `#abducible ok(X). n(0). n(X) :- n(Y), Y < 700, X is Y + 1.
    q :- n(X), ok(X). :- n(X), X < 700, ok(X). #show q/0.`;
  decides(t, program, { q: 'yes', 'q, not ok(700)': 'no' });
});

test('a recursion that only tightens its constraints ends', (t) => {
  const rule = 'p(X) :- Y #> X + 1, p(Y).';
  gives(t, rule, { 'X #> 0, p(X)': [] });
  gives(t, `${rule} p(1000).`, { 'X #> 0, p(X)': ['X #< 999, X #> 0', 'X = 1000'] });
});
