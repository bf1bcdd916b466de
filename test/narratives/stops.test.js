// A search that cannot be done, or is cut short, says where and why, and never says no.
import test from 'ava';
import { Model } from '../events/model.js';

/** The lines are numbered from 1. */
function stopOf(t, lines, goal) {
  const { status, stop } = new Model(lines.join('\n')).query(goal);
  t.is(status, 'stopped');
  return { ...stop, line: stop.place.line };
}

const LIT = 'initiates(push, lit, T).';

test('input data must be linear, in the guard and in the rules that use it', (t) => {
  const guard = stopOf(t, [LIT, '#input happens(set(X, Y), T) :- X #>= 1, Y #>= 1, X * Y #= 6.'], 'happens(_, _)');
  t.like(guard, { code: 'nonlinear', line: 2 });
  t.regex(guard.message, /`X\*Y #= 6` is not linear/);

  const effect = 'initiates(fill(D), speed(R), T) :- R #= 10 / D.';
  const used = stopOf(t, ['#input happens(fill(D), T) :- 1 #=< D, D #=< 5.', effect], 'holdsAt(speed(5), _)');
  t.like(used, { code: 'nonlinear', line: 2 });
  const listed = new Model(`#input happens(fill(D), T) :- between(1, 5, D). #bound inputs 1. ${effect}`);
  t.like(listed.query('holdsAt(speed(5), _)').answers[0].inputs, [{ event: 'fill(2)' }]);
});

test('a guard may not read the future', (t) => {
  for (const guard of ['holdsAt(lit, T + 1)', 'not happens(ring, T + 1)', 'happens(ring, Later), Later #> T']) {
    const stop = stopOf(t, [`${LIT} happens(ring, 5).`, `#input happens(push, T) :- ${guard}.`], 'holdsAt(lit, _)');
    t.like(stop, { code: 'future', line: 2 }, guard);
    t.regex(stop.message, /`happens\(push,0\)` reads the future/);
  }
});

test('a guard must limit each variable of its event', (t) => {
  for (const input of ['happens(call(F), T)', 'happens(call(F), T) :- F \\= 2', 'happens(E, T)']) {
    const stop = stopOf(t, ['initiates(call(F), wanted(F), T).', `#input ${input}.`], 'holdsAt(wanted(3), _)');
    t.like(stop, { code: 'not-ground', line: 2 }, input);
  }
});

test('a dead end is reported with inputs that lead to it', (t) => {
  const rules = [
    'initiates(arm, armed, T). initiates(open, opened, T). initiates(smash, broken, T).',
    'happens(ring, T) :- holdsAt(opened, T).',
  ];
  const inputs = '#input happens(arm, T). #input happens(open, T) :- holdsAt(armed, T).';
  const stop = stopOf(t, [...rules, inputs], 'holdsAt(broken, _)');
  t.like(stop, { code: 'no-first-instant', line: 2 });
  const [, facts] = stop.message.split('That is in the narrative: ');
  t.regex(facts, /^happens\(arm, \S+\)\. happens\(open, \S+\)\.$/);
  t.like(stopOf(t, [...rules, facts], 'holdsAt(opened, 1000)'), { code: 'no-first-instant', line: 2 });
});

const counter = (settings) =>
  new Model(`#input happens(step, T). initiallyP(n(0)). ${settings}
    initiates(step, n(Y), T) :- holdsAt(n(X), T), Y #= X + 1. terminates(step, n(X), T) :- holdsAt(n(X), T).`);

test('#limit states stops a search, which claims only the inputs that it has covered', (t) => {
  const { status, stop, narratives } = counter('#limit states 10.').query('holdsAt(n(15), _)');
  t.deepEqual([status, stop.code, narratives.complete], ['stopped', 'states', false]);
  t.true(narratives.covered > 0 && narratives.covered < 15);
  t.regex(stop.hint, /#limit states 100\./);
  t.is(counter('#limit states 100.').query('holdsAt(n(15), _)').answers[0].inputs.length, 15);
});

test('the same search is a proof within a bound, unless the limit comes first', (t) => {
  t.is(counter('#bound inputs 14.').check('not holdsAt(n(15), _)').status, 'yes');
  t.is(counter('#bound inputs 14. #limit states 10.').check('not holdsAt(n(15), _)').status, 'stopped');
});
