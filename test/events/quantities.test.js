import test from 'ava';
import { expect, Model } from './model.js';

const tank = (text, quantity = 'level') =>
  new Model(`#quantity ${quantity}. initiates(on(F), F, T). terminates(off(F), F, T). ${text}`);
const stopOf = (model, goal = 'holdsAt(level(X), 9)') => model.query(goal).stop;

test('a quantity starts at 0 unless told, and has a value at every time', (t) => {
  expect(t, tank(''), { 'holdsAt(level(X), T)': ['X = 0, 0 <= T'] });
  const model = tank(
    'initiallyP(level(4)). rate(level, 2, T) :- holdsAt(a, T). happens(on(a), 1). happens(off(a), 3).',
  );
  expect(t, model, {
    'holdsAt(level(X), 1), holdsAt(level(Y), 2), holdsAt(level(Z), 99)': ['X = 4, Y = 6, Z = 8'],
    'T #>= 0, not holdsAt(level(_), T)': [],
    'holdsAt(level(X), T), holdsAt(level(Y), T), X #< Y': [],
  });
});

test('a rule adds its rate once for each value of its named variables', (t) => {
  const levels = {
    'rate(level, 2, T) :- holdsAt(tap(Tap), T).': 4,
    'rate(level, 2, T) :- holdsAt(tap(_), T).': 2,
    'rate(level, 2, T) :- holdsAt(tap(a), T) ; holdsAt(tap(b), T).': 2,
    'rate(level, 2, T) :- holdsAt(tap(a), T). rate(level, 2, T) :- holdsAt(tap(b), T).': 4,
    '#rule "While tap(Tap), level shall rise at 2".': 4,
    '#rule "While tap(a) or tap(b) or level < 5, level shall rise at 2".': 2,
    '#rule "While tap(a), level shall rise at 2 and level shall fall at 3".': -1,
  };
  for (const [rules, level] of Object.entries(levels))
    t.deepEqual(
      tank(`initiallyP(tap(a)). initiallyP(tap(b)). ${rules}`).answers('holdsAt(level(X), 1)'),
      [`X = ${level}`],
      rules,
    );
});

test('a rate may stop at a threshold, and one that would pass it is diagnosed', (t) => {
  const model = (sign) => tank(`rate(level, 2, T) :- holdsAt(level(X), T), X ${sign} 10.`);
  expect(t, model('#<'), { 'holdsAt(level(10), T)': ['5 <= T'], 'holdsAt(level(X), T), X #> 10': [] });
  t.like(stopOf(model('#=<')), { code: 'self-defeating' });
});

test('a rate may start at a threshold of another quantity, or at a time', (t) => {
  const model = tank(
    'rate(level, 1, T). rate(spilt, 3, T) :- holdsAt(level(X), T), X #> 2. rate(spilt, 1, T) :- T #> 4, T #< 5.',
    'level, spilt',
  );
  expect(t, model, { 'holdsAt(spilt(X), 2), holdsAt(spilt(Y), 6)': ['X = 0, Y = 13'] });
});

const JUMPS = `rate(level, 1, T). initiates(set(X), level(X), T).
  initiates(add(D), level(New), T) :- holdsAt(level(Old), T), New #= Old + D.
  initiates(top_up(D), level(New), T) :- holdsAt(level(Old), T), New #= Old + D.`;

test('a jump takes effect just after its instant, and the rate goes on', (t) => {
  expect(t, tank(`${JUMPS} happens(set(10), 2). happens(add(5), 4).`), {
    'holdsAt(level(X), 2), holdsAt(level(Y), 4), holdsAt(level(Z), 5)': ['X = 2, Y = 12, Z = 18'],
  });
});

test('two jumps at one instant are a dead end, also if each adds the same', (t) => {
  for (const events of [
    ['set(1)', 'set(2)'],
    ['add(5)', 'top_up(5)'],
  ]) {
    const model = tank(`${JUMPS} ${events.map((event) => `happens(${event}, 3).`).join(' ')}`);
    t.like(stopOf(model), { code: 'two-jumps' });
    t.regex(stopOf(model).hint, /#bound simultaneous 1/);
    t.true(model.holds('holdsAt(level(3), 3)'));
  }
  t.is(stopOf(tank('initiallyP(level(1)). initiallyP(level(2)).')).code, 'two-jumps');
});

test('a value or a rate that is no known number is diagnosed', (t) => {
  for (const text of [
    'initiates(go, level(high), T). happens(go, 1).',
    'rate(level, fast, T).',
    'rate(level, R, T) :- holdsAt(level(X), T), R #= X + 1.',
  ])
    t.is(stopOf(tank(text))?.code, 'quantity', text);
});

test('each tank has a level, which is 0 until something moves it', (t) => {
  const model = tank(
    'initiallyP(level(a, 5)). rate(level(Tank), 1, T) :- holdsAt(filling(Tank), T). happens(on(filling(b)), 2).',
    'level(Tank)',
  );
  expect(t, model, {
    'holdsAt(level(Tank, X), 3)': ['Tank = a, X = 5', 'Tank = b, X = 1'],
    'holdsAt(level(b, X), 1)': ['X = 0'],
    'holdsAt(level(c, X), 3)': ['X = 0'],
    'holdsAt(level(Tank, 0), 3), member(Tank, [a, b, c])': ['Tank = c'],
  });
});

test('a first value, a jump and the time of an event may be parameters', (t) => {
  expect(t, tank('#parameter first(F) :- F #>= 0. initiallyP(level(X)) :- first(X). rate(level, 2, T).'), {
    'holdsAt(level(X), 3), X #=< 10, X #>= 10': ['X = 10, F = 4'],
  });
  expect(t, tank(`${JUMPS} #parameter size(S) :- S #>= 0. happens(add(S), 1) :- size(S).`), {
    'holdsAt(level(9), 3)': ['S = 6'],
  });
  const late = '#parameter moment(A) :- A #>= 0. happens(on(a), T) :- moment(T). rate(level, 2, T) :- holdsAt(a, T).';
  expect(t, tank(late), { 'holdsAt(level(0), 5)': ['5 <= A'], 'holdsAt(level(4), 5)': ['A = 3'] });
});

test('rate/3 drives only what #quantity declares', (t) => {
  expect(t, new Model('initiallyP(level(1)). rate(level, 2, 0). rate(euro, dollar, 3).'), {
    'holdsAt(level(X), 5)': ['X = 1'],
    'rate(euro, dollar, X)': ['X = 3'],
  });
});
