// Checks that would pass because something that they rest on is missing, and sound models that look like them.
import test from 'ava';
import { Model } from '../events/model.js';

/** `OK` or the status, then the codes of the doubts and of the notes. */
function verdict(model, goal) {
  const { status, doubts, diagnostics } = model.check(goal);
  const notes = diagnostics.filter(({ severity }) => severity === 'note').map(({ code }) => `(${code})`);
  return [status === 'yes' ? 'OK' : status, ...new Set(doubts.map(({ code }) => code)), ...notes].join(' ');
}

function expect(t, model, table) {
  for (const [goal, expected] of Object.entries(table)) t.is(verdict(model, goal), expected, goal);
}

const CELLS = `#quantity charge(Cell). cell(a). cell(b). max_time(50).
  rate(charge(C), -1, T) :- cell(C), holdsAt(load(C), T). initiates(use(C), load(C), T).
  flat :- holdsAt(charge(_, X), _), X < 10.`;

test('a check on the instances of a quantity is a doubt where there is none', (t) => {
  expect(t, new Model(CELLS), {
    '"charge(C) > 10 shall always hold"': 'OK vacuous',
    '"charge(C) < 10 shall never hold"': 'OK vacuous',
    '"charge(C) < 10 shall never hold for 2"': 'OK vacuous',
    'not (holdsAt(charge(C, X), T), X < 10)': 'OK vacuous',
    'not flat': 'OK vacuous',
    'not (cell(C), holdsAt(charge(C, X), T), X > 10)': 'OK',
    '"While cell(C), charge(C) = 0 shall hold"': 'OK',
  });
});

test('so is one that an instance with no value and no rate would break', (t) => {
  const model = new Model(`${CELLS} initiallyP(charge(a, 100)). happens(use(a), 0).`);
  expect(t, model, {
    '"charge(C) > 10 shall always hold"': 'OK vacuous',
    'not (holdsAt(charge(C, X), 3), X < 10)': 'OK vacuous',
    '"charge(C) <= 100 shall always hold"': 'OK',
  });
  t.regex(model.check('"charge(C) > 10 shall always hold"').doubts[0].message, /leaves out `charge\(b\)`/);
  const whole = new Model(`${CELLS} initiallyP(charge(C, 100)) :- cell(C). happens(use(a), 0).`);
  t.is(verdict(whole, '"charge(C) > 10 shall always hold"'), 'OK');
});

const LAMP = `max_time(5). initiates(on, lit, T). initiates(on, warm, T). terminates(off, lit, T).
  happens(on, 0). happens(off, 1). happens(off, 4). litLater(T) :- holdsAt(lit, T + 3).`;

test('under <dec>, a denied look-up that passes the horizon is not passed over', (t) => {
  expect(t, new Model(LAMP, 'dec'), {
    'not (happens(off, T), holdsAt(lit, T + 3))': 'OK horizon',
    'not (happens(off, T), U #= T + 3, holdsAt(lit, U))': 'OK horizon',
    'not (happens(off, T), litLater(T))': 'OK horizon',
    'happens(off, T), T > 2, not holdsAt(warm, T + 2)': 'OK horizon',
    'not (holdsAt(lit, T), holdsAt(lit, T + 5))': 'OK horizon',
    'not (holdsAt(warm, T), holdsAt(lit, T + 1))': 'OK (horizon)',
    'not (happens(off, T), holdsAt(lit, T + 1))': 'OK',
    'not (happens(off, T), holdsAt(lit, T + 3), T < 3)': 'OK',
    'not (happens(off, T), U > T, holdsAt(lit, U))': 'OK',
    'happens(off, T), holdsAt(warm, T + 3)': 'OK',
  });
});

test('under <dec>, a parameter gives no time that is not whole, in a look-up either', (t) => {
  const rules = (values) => `${LAMP} #parameter at(A) :- ${values}.`;
  for (const [more, goal] of [
    ['happens(ring, T) :- at(T), holdsAt(warm, T).', 'not happens(ring, 5)'],
    ['happens(ring, T) :- holdsAt(warm, T), at(T).', 'not happens(ring, 5)'],
    ['happens(ring, T + D) :- happens(on, T), at(D).', 'not happens(ring, 5)'],
    ['', 'not (at(A), holdsAt(lit, A))'],
    ['', 'not (holdsAt(lit, A), at(A))'],
    ['', 'not (happens(on, T), at(D), holdsAt(lit, T + D))'],
  ]) {
    t.regex(new Model(`${rules('A #>= 2, A #=< 4')} ${more}`, 'dec').check(goal).stop?.message ?? goal, /follows a #p/);
    t.is(verdict(new Model(`${rules('member(A, [2, 3, 4])')} ${more}`, 'dec'), goal), 'OK', goal);
  }
  t.is(verdict(new Model(rules('A #>= 2, A #=< 4'), 'dec'), 'not (at(A), holdsAt(lit, T), T >= A)'), 'OK');
});

test('a name with two values is a doubt where only a #rule reads it', (t) => {
  const rules = `initiallyP(speed(0)). initiates(set(V), speed(V), T). happens(set(120), 3). happens(tick, 5).
    #rule "When tick happens while speed < 10, opened shall hold".
    #rule "When tick happens, ring shall happen after wait". wait(1). wait(2).
    #rule "When tick happens, ticked shall hold".`;
  const sentence = '"When tick happens, opened shall hold within 1"';
  expect(t, new Model(rules), {
    [sentence]: 'OK ambiguous-value',
    'holdsAt(opened, 6)': 'OK ambiguous-value',
    'happens(ring, 6)': 'OK ambiguous-value',
    'holdsAt(ticked, 6)': 'OK',
  });
  expect(t, new Model(`${rules} terminates(set(_), speed(_), T).`), {
    [sentence]: 'no',
    'not holdsAt(opened, 6)': 'OK',
  });
});

test('a setting with no value is a doubt, in a rate, a duration or a comparison', (t) => {
  const base = '#quantity v. #dynamic k/1. initiates(go, run, T). happens(go, 0). max_time(9).';
  for (const [rule, goal] of [
    ['#rule "While run, v shall rise at k".', '"v < 50 shall always hold"'],
    ['#rule "While run, v shall fall at 2 * k".', 'not (holdsAt(v(X), T), X > 0)'],
    ['rate(v, K, T) :- holdsAt(run, T), k(K).', '"v < 50 shall always hold"'],
    ['rate(v, R, T) :- k(K), holdsAt(run, T), R #= 2 * K.', '"v < 50 shall always hold"'],
    ['#rule "When go happens, halt shall happen after k".', 'not happens(halt, 5)'],
    ['#rule "When run has held for k, halt shall happen".', 'not happens(halt, 5)'],
    ['#rule "When go happens while v > k, halt shall happen".', 'not happens(halt, T)'],
    ['', '"v > k shall never hold"'],
  ]) {
    t.is(verdict(new Model(`${base} ${rule}`), goal), 'OK no-value', rule);
    t.is(verdict(new Model(`${base} ${rule} k(1).`), goal), 'OK', rule);
  }
});

test('a rate needs its setting for each instance that moves, in any narrative', (t) => {
  const rules = `#quantity x(Car). initiallyP(x(a, 0)). initiallyP(x(b, 0)). pace(a, 1). max_time(9).
    #rule "While moving(Car), x(Car) shall rise at pace(Car)". initiates(go(Car), moving(Car), T).`;
  for (const [more, expected] of [
    ['happens(go(a), 0).', 'OK'],
    ['happens(go(b), 0).', 'OK no-value'],
    ['#input happens(go(a), T).', 'OK'],
    ['#input happens(go(b), T).', 'OK no-value'],
  ])
    t.is(verdict(new Model(`${rules} ${more}`), '"x(Car) < 50 shall always hold"'), expected, more);
});

test('a stretch that the horizon cuts short is a note, and a doubt if none ends', (t) => {
  const rules = 'max_time(10). initiates(jam, stuck, T). terminates(free, stuck, T). initiallyP(on). happens(jam, 4).';
  for (const sentence of ['"stuck shall never hold for 8"', '"While on, stuck shall never hold for 8"']) {
    t.is(verdict(new Model(rules), sentence), 'OK horizon');
    t.is(verdict(new Model(`${rules} happens(free, 5). happens(jam, 6).`), sentence), 'OK (horizon)');
    t.is(verdict(new Model(`${rules} happens(free, 5).`), sentence), 'OK');
  }
});

test('a comparison needs its setting for each instance that it is made of', (t) => {
  const rules = `#quantity level(Tank). initiallyP(level(a, 1)). initiallyP(level(b, 99)). top(a, 50). small(a).
    #rule "When test(Tank) happens while level(Tank) > top(Tank), tripped shall hold".`;
  expect(t, new Model(`${rules} happens(test(b), 1).`), {
    '"level(Tank) > top(Tank) shall never hold"': 'OK no-value',
    '"While small(Tank), level(Tank) > top(Tank) shall never hold"': 'OK',
    '"tripped shall never hold"': 'OK no-value',
  });
  t.is(verdict(new Model(`${rules} happens(test(a), 1).`), '"tripped shall never hold"'), 'OK');
});
