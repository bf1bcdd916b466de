import test from 'ava';
import { InputError, Program, solve } from '../../dist/solver/index.js';
import { decides, gives, stops } from './answers.js';

const RUNAWAYS = {
  'a growing number': ['p(X) :- Y #= X + 1, p(Y).', 'p(0)'],
  'a growing term': ['p(X) :- p(f(X)).', 'p(a)'],
  'a growing term with a variable': ['p(X) :- p(f(X)).', 'p(X)'],
  'a growing list': ['p(L) :- p([a|L]).', 'p([])'],
  'a moving bound': ['p(T) :- S #= T + 1, p(S).', 'T #> 0, T #< 1, p(T)'],
  'a recursion through not': ['p(X) :- Y #= X + 1, not p(Y).', 'p(0)'],
  'a recursion through findall': ['p(X) :- Y #= X + 1, findall(x, p(Y), _).', 'p(0)'],
  'a recursion under not': ['p(X) :- Y #= X + 1, p(Y).', 'not p(0)'],
};

for (const [kind, [program, goal]] of Object.entries(RUNAWAYS)) {
  test(`${kind} stops at the depth limit, which names the call`, (t) => {
    const { hint } = stops(t, `${program} #limit depth 2000.`, goal, 'depth', /2,?000 calls.*`p\(/);
    t.regex(hint, /#limit depth/);
  });
}

test('the default depth limit is met before any limit of JavaScript', (t) => {
  stops(t, 'p(X) :- Y #= X + 1, p(Y).', 'p(0)', 'depth', /`p\(\d+\)`/);
});

test('a term that doubles at each call stops', (t) => {
  for (const goal of ['p(a)', 'p(X)']) t.is(solve('p(X) :- p(f(X, X)). #limit depth 2000.', goal).status, 'stopped');
});

test('endlessly many answers stop a search that needs them all', (t) => {
  const program = 'count(0). count(N) :- count(M), N #= M + 1. #limit table 500.';
  for (const goal of ['count(N), N = -1', 'findall(N, count(N), L)', 'not count(N)'])
    stops(t, program, goal, 'table', /`count\(.*500 answers/);
});

test('a search that stops keeps the answers that it had found', (t) => {
  const { status, answers } = solve('p(a). p(X) :- up(0). up(N) :- M #= N + 1, up(M). #limit depth 100.', 'p(X)');
  t.deepEqual([status, answers.map(({ bindings }) => bindings.X)], ['stopped', ['a']]);
});

test('a number that grows too large stops the search', (t) => {
  stops(t, 'p(X) :- Y is X * X, p(Y).', 'p(2)', 'number-size', /digits/);
  stops(t, '', 'X is 10 ** (10 ** 10)', 'number-size', /digits/);
});

test('a term nested too deep is refused in the text, and stops a search that builds it', (t) => {
  t.throws(() => new Program(`p(${'f('.repeat(5000)}a${', b)'.repeat(5000)}).`), { instanceOf: InputError });
  const program = 'sum(0, 0). sum(N, S + 1) :- N #> 0, M #= N - 1, sum(M, S). total(X) :- sum(50000, S), X is S.';
  stops(t, program, 'total(X)', 'nesting', /nesting/);
});

test('the time limit stops a search', (t) => {
  stops(t, 'p(X) :- Y #= X + 1, p(Y). #limit seconds 0.01.', 'p(0)', 'timeout', /time limit/);
});

test('a program answers as before after a limit has stopped it', (t) => {
  const text = 'down(0). down(N) :- N #> 0, M #= N - 1, down(M).';
  const program = new Program(`${text} #limit depth 100.`);
  t.deepEqual(
    ['down(500)', 'down(500)', 'down(50)'].map((goal) => program.query(goal).status),
    ['stopped', 'stopped', 'yes'],
  );
  program.load(text);
  t.is(program.query('down(500)').status, 'yes');
});

const numbers = Array.from({ length: 100_000 }, (_, i) => i + 1);

test('lists of 100,000 items', (t) => {
  const program = `
    items([${numbers}]).
    length([], 0). length([_|Rest], N) :- length(Rest, M), N #= M + 1.
    append([], L, L). append([X|Rest], L, [X|Joined]) :- append(Rest, L, Joined).
    member(X, [X|_]). member(X, [_|Rest]) :- member(X, Rest).
    size(N) :- items(L), length(L, N).
    last(X) :- items(L), append(L, [end], M), member(X, M), atom(X).
    copied :- items(L), findall(X, member(X, L), L).`;
  gives(t, program, { 'size(N)': ['N = 100000'], 'last(X)': ['X = end'], copied: ['true'] });
});

test('100,000 facts', (t) => {
  const program = `${numbers.map((n) => `next(${n}, ${n + 1}).`).join('\n')}
    reaches(X, X). reaches(X, Z) :- next(X, Y), reaches(Y, Z).`;
  decides(t, program, { 'next(X, 70001), X = 70000, reaches(1, 100001), not next(0, 1)': 'yes' });
});
