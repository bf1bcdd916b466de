// A quantity against the trajectories that it replaces.
import test from 'ava';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { holds } from '../helpers/property.js';
import { Model } from './model.js';

const number = (min, max) => fc.integer({ min, max });
const valves = fc.constantFrom('a', 'b', 'c');

/** Few times, so that events often coincide, and often happen at 0. Two valves may have the same rate. */
const tanks = fc.record({
  start: fc.option(number(-3, 3)),
  rates: fc.record({ a: number(1, 3), b: fc.constantFrom(1, -1, '1/2'), c: number(-3, 0) }),
  open: fc.subarray(['a', 'b', 'c']),
  turns: fc.array(fc.tuple(fc.constantFrom('on', 'on', 'off'), valves, number(0, 6)), { maxLength: 6 }),
  jumps: fc.uniqueArray(fc.tuple(fc.constantFrom('set', 'add'), number(-2, 5), number(0, 6)), {
    maxLength: 2,
    selector: ([, , time]) => time,
  }),
  horizon: fc.constantFrom('', 'max_time(7).'),
});

/** `level/1` is the value that a jump adds to, and that shuts a valve. */
const plant = ({ rates, open, turns, jumps, horizon }) => `${horizon}
  ${Object.entries(rates)
    .map(([valve, rate]) => `flow(${valve}, ${rate}).`)
    .join(' ')}
  ${open.map((valve) => `initiallyP(open(${valve})).`).join(' ')}
  ${[...turns, ...jumps].map(([name, argument, time]) => `happens(${name}(${argument}), ${time}).`).join(' ')}
  initiates(on(V), open(V), T). terminates(off(V), open(V), T).
  jump(set(X), X, T).
  jump(add(D), X, T) :- holdsAt(level(Old), T), X #= Old + D.`;

const asQuantity = ({ start }) => `#quantity level.
  ${start === null ? '' : `initiallyP(level(${start})).`}
  rate(level, R, T) :- holdsAt(open(V), T), flow(V, R).
  initiates(E, level(X), T) :- jump(E, X, T).`;

/** Each event ends the straight piece that is under way, and starts the next. */
const asTrajectories = ({ start }, name) => `
  initiallyP(${name}(${start ?? 0})). happens(boot, 0). releases(boot, ${name}(_), T).
  terminates(E, piece(_, _), T).
  initiates(E, piece(X, R), T) :- from(X, T), part(a, A, T), part(b, B, T), part(c, C, T), R #= A + B + C.
  trajectory(piece(X1, R), T1, ${name}(X), T2) :- X #= X1 + R * (T2 - T1).
  from(X, T) :- happens(E, T), jump(E, X, T).
  from(X, T) :- holdsAt(${name}(X), T), not (happens(E, T), jump(E, _, T)).
  part(V, R, T) :- will_run(V, T), flow(V, R).
  part(V, 0, T) :- not will_run(V, T).
  will_run(V, T) :- happens(on(V), T).
  will_run(V, T) :- holdsAt(open(V), T), not happens(off(V), T).`;

test('a quantity and its trajectories give the same values, and trigger the same events', (t) => {
  holds(t, 40, [tanks, number(1, 9)], (tank, brim) => {
    const rules = `${plant(tank)} happens(off(a), T) :- holdsAt(open(a), T), holdsAt(level(${brim}), T).`;
    const [ours, theirs] = [asQuantity(tank), asTrajectories(tank, 'level')].map((text) => {
      const model = new Model(`${rules} ${text}`);
      // A level that rests at the brim gives the trigger no first instant.
      const { stop } = model.query('holdsAt(level(X), 12) ; happens(off(a), T)');
      if (stop) return stop.code;
      const values = [...Array(20).keys()].map((n) => model.answers(`holdsAt(level(X), ${n / 2})`));
      return { values, events: model.events('E = off(_)') };
    });
    assert.deepEqual(ours, theirs);
  });
});

test('they agree at every time, whenever a valve is turned', (t) => {
  holds(t, 15, [tanks, fc.constantFrom('on', 'off'), valves], (tank, turn, valve) => {
    const model = new Model(`${plant(tank)} ${asQuantity(tank)} ${asTrajectories(tank, 'twin')}
      #parameter moment(A) :- A #>= 0, A #=< 7. happens(${turn}(${valve}), T) :- moment(T).`);
    assert.ok(model.holds('holdsAt(level(X), 7), holdsAt(twin(X), 7)'));
    assert.deepEqual(model.answers('holdsAt(level(X), T), not holdsAt(twin(X), T)'), []);
    assert.deepEqual(model.answers('holdsAt(twin(X), T), not holdsAt(level(X), T)'), []);
  });
});
