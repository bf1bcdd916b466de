// Models as people first write them, with their exact event times and values.
import test from 'ava';
import { expect, LIBRARIES, Model, THERMOSTAT } from './model.js';

test('a trajectory is ended by its own value', (t) => {
  const model = new Model(`
    happens(dim, 2).
    initiates(dim, fading, T).
    trajectory(fading, T1, brightness(X), T2) :- X #= 10 - 3 * (T2 - T1).
    happens(out, T) :- holdsAt(brightness(0), T).
    terminates(out, fading, T).`);
  t.is(model.events(), 'dim@2 out@16/3');
  expect(t, model, { 'holdsAt(brightness(X), T)': ['X = 16 - 3*T, 2 < T <= 16/3'] });
});

test('a thermostat has two modes that toggle each other', (t) => {
  const model = new Model(THERMOSTAT);
  t.is(model.events(), 'on@0 off@3 on@11 off@15 on@23 off@27');
  expect(t, model, { 'holdsAt(temp(X), 30)': ['X = 41/2'], 'holdsAt(temp(X), T), X #> 22': [] });
  t.deepEqual(model.codes('holdsAt(temp(X), T), X #> 22'), []);
});

test('traffic lights cycle for ever, and are swept only as far as is asked', (t) => {
  const model = new Model(`
    initiallyP(light(red)).
    next(red, green, 30). next(green, amber, 25). next(amber, red, 5).
    happens(change(New), T) :- next(Old, New, D), holdsFor(light(Old), D, T).
    initiates(change(New), light(New), T).
    terminates(change(_), light(Old), T) :- holdsAt(light(Old), T).`);
  t.is(model.events('T #< 100'), 'change(green)@30 change(amber)@55 change(red)@60 change(green)@90');
  expect(t, model, { 'holdsAt(light(X), 6000)': ['X = amber'], 'holdsAt(light(X), 6000.5)': ['X = red'] });
});

test('a sliding window reads a total at two times', (t) => {
  const model = new Model(`
    initiallyP(total(0)). happens(set(1), 0). happens(set(3), 300).
    initiates(set(R), rate(R), T). terminates(set(_), rate(_), T). releases(set(_), total(_), T).
    trajectory(rate(R), T1, total(X), T2) :- holdsAt(total(X1), T1), X #= X1 + R * (T2 - T1).
    happens(alarm, T) :- holdsAt(total(X), T), holdsAt(total(Before), T - 240), X - Before #= 400.`);
  t.is(model.events(), 'set(1)@0 set(3)@300 alarm@380');
});

test('a lift serves the calls that come while it is idle', (t) => {
  const model = new Model(`
    initiallyP(at(0)). initiallyP(idle).
    happens(call(3), 2). happens(call(1), 20). happens(call(5), 21).
    happens(go(F), T) :- happens(call(F), T), holdsAt(idle, T).
    initiates(go(F), moving(F), T). terminates(go(_), idle, T). releases(go(_), at(_), T).
    trajectory(moving(F), T1, at(X), T2) :- holdsAt(at(X1), T1), F #> X1, X #= X1 + (T2 - T1) / 2.
    trajectory(moving(F), T1, at(X), T2) :- holdsAt(at(X1), T1), F #< X1, X #= X1 - (T2 - T1) / 2.
    happens(arrive(F), T) :- holdsAt(moving(F), T), holdsAt(at(F), T).
    terminates(arrive(F), moving(F), T). initiates(arrive(_), idle, T). initiates(arrive(F), at(F), T).
    ignored(F) :- happens(call(F), T), not (happens(arrive(F), Later), Later #> T).`);
  t.is(model.events(), 'call(3)@2 go(3)@2 arrive(3)@8 call(1)@20 go(1)@20 call(5)@21 arrive(1)@24');
  expect(t, model, { 'holdsAt(at(X), 23)': ['X = 3/2'], 'ignored(F)': ['F = 5'] });
});

test('a clock ticks from its own last tick, and a counter counts', (t) => {
  const model = new Model(`
    initiallyP(on). initiallyP(count(0)). happens(tick, 0). happens(off, 3).
    happens(tick, T) :- holdsAt(on, T), happens(tick, T - 1).
    terminates(off, on, T).
    initiates(tick, count(M), T) :- holdsAt(count(N), T), M is N + 1.
    terminates(tick, count(N), T) :- holdsAt(count(N), T).`);
  t.is(model.events(), 'tick@0 tick@1 tick@2 off@3 tick@3');
  expect(t, model, { 'holdsAt(count(N), 100)': ['N = 4'] });
});

test('a trigger may collect earlier events', (t) => {
  const model = new Model(`
    happens(miss, 1). happens(miss, 5). happens(miss, 7). happens(miss, 8).
    happens(lock, T) :- happens(miss, T), findall(S, (happens(miss, S), S #>= T - 3, S #=< T), [_, _, _ | _]).`);
  expect(t, model, { 'happens(lock, T)': ['T = 8'] });
});

test('a trajectory from the start needs no event', (t) => {
  const model = new Model(`
    initiallyP(draining).
    trajectory(draining, T1, charge(X), T2) :- X #= 100 - 8 * (T2 - T1).
    happens(low, T) :- holdsAt(charge(20), T).`);
  expect(t, model, { 'holdsAt(charge(X), 0)': ['X = 100'], 'happens(E, T)': ['E = low, T = 10'] });
});

for (const library of LIBRARIES) {
  test(`<${library}> one event toggles a switch`, (t) => {
    const text = `
      happens(press, 1). happens(press, 2). happens(press, 4).
      initiates(press, on, T) :- not holdsAt(on, T).
      terminates(press, on, T) :- holdsAt(on, T).`;
    expect(t, new Model(text, library), { 'holdsAt(on, T)': ['1 < T <= 2', '4 < T'] });
  });

  test(`<${library}> each account's balance is updated from its last value`, (t) => {
    const text = `
      initiallyP(balance(ann, 100)). initiallyP(balance(bo, 0)).
      happens(pay(ann, 50), 1). happens(pay(bo, 0.1), 1). happens(pay(ann, -120), 3). happens(pay(ann, 0), 4).
      initiates(pay(Who, Sum), balance(Who, New), T) :- holdsAt(balance(Who, Old), T), New #= Old + Sum.
      terminates(pay(Who, _), balance(Who, Old), T) :- holdsAt(balance(Who, Old), T).`;
    expect(t, new Model(text, library), {
      'holdsAt(balance(ann, B), T)': ['B = 100, 0 <= T <= 1', 'B = 150, 1 < T <= 3', 'B = 30, 3 < T'],
      'holdsAt(balance(bo, B), 9)': ['B = 1/10'],
    });
  });

  test(`<${library}> a deadline, however it is written`, (t) => {
    const text = `
      happens(fault, 10). happens(reset, 12). happens(fault, 20). happens(fault, 30). happens(reset, 35).
      happens(a, T) :- happens(fault, T0), T #= T0 + 5, not happensIn(reset, T0, T).
      happens(b, T) :- happens(fault, T - 5), not_happensIn(reset, T - 5, T).
      happens(c, T + 5) :- happens(fault, T), not (happens(reset, R), R #> T, R #=< T + 5).
      initiates(fault, faulty, T). terminates(reset, faulty, T).
      happens(d, T) :- holdsFor(faulty, 5, T).`;
    expect(t, new Model(text, library), {
      'happens(a, T)': ['T = 25', 'T = 35'],
      'happens(b, T)': ['T = 25', 'T = 35'],
      'happens(c, T)': ['T = 25'],
      'happens(d, T)': ['T = 25'],
    });
  });

  test(`<${library}> each kick restarts a watchdog`, (t) => {
    const text = `
      happens(kick, 1). happens(kick, 3). happens(kick, 10).
      initiates(kick, armed, T). terminates(kick, armed, T).
      happens(bark, T) :- holdsFor(armed, 5, T).`;
    expect(t, new Model(text, library), { 'happens(bark, T)': ['T = 8', 'T = 15'] });
  });
}
