import test from 'ava';
import { solve } from '../../dist/solver/index.js';
import { gives, stops } from './answers.js';

test('a call that no clause defines fails, with one warning that suggests the nearest name', (t) => {
  const { status, diagnostics } = solve(
    'parent(al, bo).\nelder(X) :- parnet(X, _).\nelder(X) :- parnet(_, X).',
    'elder(X)',
  );
  t.deepEqual([status, diagnostics.length], ['no', 1]);
  t.like(diagnostics[0], { code: 'undefined-predicate', hint: 'Did you mean `parent/2`?', place: { line: 2 } });
});

test('or the nearest number of arguments', (t) => {
  t.is(solve('parent(al, bo).', 'parent(al)').diagnostics[0].hint, 'Did you mean `parent/2`?');
});

test('#dynamic says that a predicate is meant to be empty', (t) => {
  const { status, diagnostics } = solve('#dynamic fault/1.', 'not fault(pump)');
  t.deepEqual([status, diagnostics], ['yes', []]);
});

test('a name in arithmetic gets a warning', (t) => {
  const { status, diagnostics } = solve('safe(Rate) :- Rate #< limit.', 'safe(3)');
  t.is(status, 'no');
  t.regex(diagnostics[0].message, /limit/);
});

test('Prolog habits stop the query, and say what to write', (t) => {
  for (const habit of ['!', 'assert(q)', 'retract(q)', '(q -> q ; q)', 'write(q)', 'var(_)', 'setof(X, q, _)']) {
    t.truthy(stops(t, `p :- ${habit}. q.`, 'not p', 'unsupported', /is Prolog/).hint);
  }
});

test('a program may define a built-in for itself', (t) => {
  gives(t, 'number(one). write(letter).', { 'number(X), write(Y)': ['X = one, Y = letter'] });
});

test('a test that needs values stops without them', (t) => {
  gives(t, '', { 'a @< b, 1 @< a, f(a) == f(a), integer(2), not integer(1/2), atom(a)': ['true'] });
  stops(t, '', 'X == a', 'instantiation', /needs a value/);
});
