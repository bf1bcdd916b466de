// The list library is compiled as it is called. No way of calling it may find it missing.
import test from 'ava';
import { Program, solve } from '../../dist/solver/index.js';
import { ALL, gives, textsOf } from './answers.js';

test('a query, a rule and a goal built at run time all find the library', (t) => {
  gives(t, 'last_of(L, X) :- last(L, X). apply(G, X) :- call(G, [1, 2], X). name(sum_list).', {
    'length([a, b], N)': ['N = 2'],
    'last_of([a, b], X)': ['X = b'],
    'name(G), apply(G, X)': ['G = sum_list, X = 3'],
  });
});

test('a definition that comes and goes replaces the library’s, for the program alone', (t) => {
  const program = new Program('', ALL);
  const ask = () => ['member(X, [a])', 'subtract([a, b], [a], L)'].map((goal) => textsOf(program.query(goal)));
  for (const [text, answer] of [
    ['p.', 'X = a'],
    ['member(own, _).', 'X = own'],
    ['q.', 'X = a'],
  ]) {
    program.load(text);
    t.deepEqual(ask(), [[answer], ['L = [b]']]);
  }
});

test('a misspelt call is pointed to the library', (t) => {
  t.regex(solve('p.', 'lenght([], N)').diagnostics[0].hint, /length\/2/);
});
