// becomes/2 and ceases/2, and the rounds in which an instant is settled.
import test from 'ava';
import { expect, Model } from './model.js';

const SWITCH = 'initiates(on(F), F, T). terminates(off(F), F, T).';

test('an edge is at the event, and the start and the horizon make none', (t) => {
  const model = new Model(`${SWITCH} max_time(9). initiallyP(a). happens(on(b), 0).
    happens(off(a), 2). happens(on(a), 5). happens(on(a), 6). happens(off(b), 9).`);
  expect(t, model, {
    'becomes(a, T)': ['T = 5'],
    'ceases(a, T)': ['T = 2'],
    'becomes(b, T)': ['T = 0'],
    'ceases(b, T)': [],
    'becomes(F, T)': ['F = b, T = 0', 'F = a, T = 5'],
    'not becomes(a, 6)': ['yes'],
  });
});

test('a fluent that is ended and initiated at one instant has no edge', (t) => {
  const model = new Model(`${SWITCH} initiallyP(a). initiates(kick, a, T). terminates(kick, a, T). happens(kick, 2).
    happens(seen, T) :- becomes(a, T) ; ceases(a, T).`);
  expect(t, model, { 'becomes(a, T) ; ceases(a, T)': [], 'happens(seen, T)': [] });
});

test('a threshold has its edge at the crossing, whichever side has the instant', (t) => {
  const model = new Model(`#quantity x. ${SWITCH} happens(on(down), 5).
    rate(x, 1, T). rate(x, -2, T) :- holdsAt(down, T).
    holdsAt(above, T) :- holdsAt(x(X), T), X #> 3.
    holdsAt(reached, T) :- holdsAt(x(X), T), X #>= 3.
    holdsAt(peak, T) :- holdsAt(x(X), T), X #>= 5.
    happens(up(F), T) :- member(F, [above, reached, peak]), becomes(F, T).
    happens(gone(F), T) :- member(F, [above, reached, peak]), ceases(F, T).`);
  const [ups, downs] = [
    ['F = above, T = 3', 'F = reached, T = 3', 'F = peak, T = 5'],
    ['F = above, T = 7', 'F = reached, T = 7'],
  ];
  expect(t, model, {
    'member(F, [above, reached, peak]), becomes(F, T)': ups,
    'member(F, [above, reached, peak]), ceases(F, T)': downs,
    'happens(up(F), T)': ups,
    'happens(gone(F), T)': downs,
  });
});

test('the advice for a fee with no first instant gives a fee that is taken from the new balance', (t) => {
  const bank = `initiallyP(balance(a, 1000)). happens(pay(a, 200), 0). happens(pay(a, 400), 1).
    cost(pay(A, M), A, M). cost(fee(A), A, 5).
    initiates(E, balance(A, New), T) :- cost(E, A, M), holdsAt(balance(A, Old), T), New #= Old - M.
    terminates(E, balance(A, Old), T) :- cost(E, A, _), holdsAt(balance(A, Old), T).
    initiates(fee(A), charged(A), T).`;
  const trigger = 'happens(fee(A), T) :- holdsAt(balance(A, X), T), X #< 500, not holdsAt(charged(A), T).';
  const { stop } = new Model(`${bank} ${trigger}`).query('holdsAt(balance(a, X), 3)');
  t.is(stop.code, 'no-first-instant');
  const advised = [...stop.hint.matchAll(/`([^`]*)`/g)].map(([, rule]) => rule).join(' ');
  expect(t, new Model(`${bank} ${advised}`), {
    'holdsAt(balance(a, X), T)': ['X = 1000, T = 0', 'X = 800, 0 < T <= 1', 'X = 395, 1 < T'],
    'happens(fee(a), T)': ['T = 1'],
  });
});

const HEATER = `#quantity temp. ${SWITCH} initiallyP(temp(19)). initiallyP(heating).
  rate(temp, 1, T) :- holdsAt(heating, T).
  rate(temp, -1/2, T) :- not holdsAt(heating, T).
  holdsAt(hot, T) :- holdsAt(temp(X), T), limit(Limit), X #> Limit.
  holdsAt(cold, T) :- holdsAt(temp(X), T), X #< 18.
  happens(off(heating), T) :- becomes(hot, T).
  happens(on(heating), T) :- becomes(cold, T).`;

test('a heater switches off at the edge that its heat made', (t) => {
  const model = new Model(`${HEATER} limit(22). max_time(20).`);
  t.is(model.events(), 'off(heating)@3 on(heating)@11 off(heating)@15');
  expect(t, model, { 'holdsAt(temp(X), T), X #> 22': [], 'holdsAt(temp(22), T)': ['T = 3', 'T = 15'] });
});

test('an edge may depend on a parameter', (t) => {
  const model = new Model(`${HEATER} max_time(6). #parameter limit(L) :- L #>= 21, L #=< 30.`);
  expect(t, model, { 'happens(off(heating), 3)': ['L = 22'], 'holdsAt(heating, 5)': ['24 <= L <= 30'] });
});

test('each round reads the state that the round before left', (t) => {
  const model = new Model(`${SWITCH} happens(on(a), 1).
    happens(on(b), T) :- becomes(a, T).
    happens(on(c), T) :- becomes(b, T), holdsAt(a, T).
    happens(early, T) :- becomes(a, T), holdsAt(b, T).
    happens(off(a), T) :- becomes(c, T).
    happens(done, T) :- ceases(a, T).`);
  t.is(model.events(), 'done@1 off(a)@1 on(a)@1 on(b)@1 on(c)@1');
  expect(t, model, { 'holdsAt(F, 1)': [], 'holdsAt(F, 2)': ['F = b', 'F = c'] });
});

test('a trigger may deny an edge of its instant', (t) => {
  const model = new Model(`${SWITCH} happens(on(a), 1). happens(on(a), 2).
    happens(again, T) :- happens(on(a), T), not becomes(a, T).`);
  expect(t, model, { 'happens(again, T)': ['T = 2'] });
});

test('a trigger may look back on an edge, but not ahead to one', (t) => {
  const text = (time) => `${SWITCH} happens(on(a), 5). happens(bell, T) :- becomes(a, ${time}).`;
  expect(t, new Model(text('T - 2')), { 'happens(bell, T)': ['T = 7'] });
  t.is(new Model(text('T + 2')).query('happens(bell, T)').stop.code, 'future');
});

test('rounds that never end stop the query, and what came before can still be asked', (t) => {
  const model = new Model(`${SWITCH} initiallyP(b). happens(on(a), 3).
    happens(undo, T) :- becomes(a, T). terminates(undo, a, T).
    happens(redo, T) :- ceases(a, T). initiates(redo, a, T).`);
  t.like(model.query('holdsAt(a, 4)'), { status: 'stopped', stop: { code: 'self-defeating' } });
  t.true(model.holds('holdsAt(b, 2)'));
});

test("a program's own becomes/2 wins", (t) => {
  const model = new Model(`${SWITCH} happens(on(a), 1). becomes(frog, prince).`);
  expect(t, model, { 'becomes(X, Y)': ['X = frog, Y = prince'] });
});
