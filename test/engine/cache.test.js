import test from 'ava';
import { Program } from '../../dist/solver/index.js';
import { textsOf } from './answers.js';

const FIBONACCI = `
  fib(0, 0). fib(1, 1).
  fib(N, F) :- N #> 1, A #= N - 1, B #= N - 2, fib(A, X), fib(B, Y), F #= X + Y.`;

const misses = (program, goal) => program.query(goal).statistics.cacheMisses;

test('each call is solved once, and kept for later queries', (t) => {
  const program = new Program(FIBONACCI);
  t.is(misses(program, 'fib(90, F)'), 91);
  t.deepEqual(textsOf(program.query('fib(90, F)')), ['F = 2880067194370816120']);
  t.is(misses(program, 'fib(91, F)'), 1);
});

test('failures are kept, and so are calls under constraints, however these are written', (t) => {
  const program = new Program('late(T) :- T #> 100.');
  t.is(misses(program, 'late(5)'), 1);
  t.is(misses(program, 'late(5)'), 0);
  t.is(misses(program, 'T #> 60, T #< 120, late(T)'), 1);
  t.is(misses(program, '2 * U #< 240, V #> 60, U #> V, late(U)'), 0);
  t.deepEqual(textsOf(program.query('T #> 60, late(T)')), ['T #> 100']);
});

test('with the cache off, every call is solved anew', (t) => {
  const program = new Program(FIBONACCI, { cache: false });
  t.deepEqual([misses(program, 'fib(10, F)'), misses(program, 'fib(10, F)')], [177, 177]);
  t.deepEqual(textsOf(program.query('fib(10, F)')), ['F = 55']);
});

test('an edit drops only what depends on it', (t) => {
  const rules = `${FIBONACCI} safe(X) :- item(X), not broken(X). item(a). item(b).`;
  const program = new Program(rules);
  program.query('fib(20, F)');
  t.deepEqual(textsOf(program.query('safe(X)')), ['X = a', 'X = b']);
  program.load(`${rules} broken(a).`);
  t.deepEqual(textsOf(program.query('safe(X)')), ['X = b']);
  t.is(misses(program, 'fib(20, F)'), 0);
});

test('an edit reaches calls under findall and call, and global constraints', (t) => {
  const rules = 'all(L) :- findall(X, p(X), L). run(G) :- G. p(1).';
  const program = new Program(rules);
  const results = () => ['all(L)', 'run(p(2))'].map((goal) => textsOf(program.query(goal)));
  t.deepEqual(results(), [['L = [1]'], []]);
  program.load(`${rules} p(2).`);
  t.deepEqual(results(), [['L = [1,2]'], ['true']]);
  program.load(`${rules} p(2). -p(2).`);
  t.deepEqual(results(), [[], []]);
  program.load(rules);
  t.deepEqual(results(), [['L = [1]'], []]);
});

test('what one query assumed does not bind the next', (t) => {
  const program = new Program('a :- not b. b :- not a. wet :- a.');
  t.deepEqual(
    ['wet', 'b', 'wet, b', 'not wet'].map((goal) => program.query(goal).status),
    ['yes', 'yes', 'no', 'yes'],
  );
});

test('what a findall loop cut short is not reused outside that loop', (t) => {
  const text = 'p :- findall(x, q, []). q :- p.';
  const program = new Program(text);
  for (const goal of ['p', 'q', 'p']) t.is(program.query(goal).status, new Program(text).query(goal).status);
});

test('a search that was interrupted leaves nothing false behind', (t) => {
  let interrupting = true;
  const poll = () => (interrupting ? { severity: 'error', code: 'interrupted', message: 'interrupted.' } : undefined);
  const program = new Program('up(20000). up(N) :- N #< 20000, M #= N + 1, up(M).', { poll });
  t.is(program.query('not up(0)').status, 'stopped');
  interrupting = false;
  t.deepEqual([program.query('not up(0)').status, program.query('up(0)').status], ['no', 'yes']);
});

test('the cache is emptied when it passes its limit', (t) => {
  const program = new Program(`${FIBONACCI} #limit cache 10.`);
  t.deepEqual([misses(program, 'fib(20, F)'), misses(program, 'fib(20, F)')], [21, 21]);
});
