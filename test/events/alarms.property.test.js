// On a long timeline a trigger is solved again only when something that it has looked up changes.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { ALL, finished } from '../engine/answers.js';
import { holds } from '../helpers/property.js';

const name = fc.constantFrom('a', 'b', 'c', 'd');
const condition = fc
  .tuple(name, fc.constantFrom('1', '2', 'X'), fc.nat(4))
  .map(
    ([f, x, form]) =>
      [
        `holdsAt(${f}(${x}), T)`,
        `not holdsAt(${f}(${x}), T)`,
        `holdsAt(both(${x}), T)`,
        `calm(${f}(${x}), T)`,
        `happens(set(${f}(${x})), T - 3)`,
      ][form],
  );
// The timer comes last, so that a rule may go a long time without getting as far as looking it up.
const rule = fc.tuple(fc.array(condition, { maxLength: 2 }), name, fc.constantFrom('1/2', '5/2'));
const events = fc.array(fc.tuple(fc.constantFrom('set', 'clear'), name, fc.constantFrom(1, 2)), {
  minLength: 15,
  maxLength: 25,
});

test('alarms give the events that asking every rule at every instant gives', (t) => {
  let fired = 0;
  holds(t, 40, [fc.array(rule, { minLength: 1, maxLength: 4 }), events], (rules, events) => {
    const text = `#include <ec>. unit(1). unit(2).
      initiates(set(a(X)), a(X), _). initiates(set(b(X)), b(X), _). initiates(set(c(X)), c(X), _).
      initiates(set(d(X)), d(X), _). terminates(clear(F), F, _).
      holdsAt(both(X), T) :- holdsAt(a(X), T), holdsAt(b(X), T).
      calm(F, T) :- not holdsAt(F, T).
      happens(tick, T) :- between(1, 40, T).
      ${events.map(([verb, f, x], i) => `happens(${verb}(${f}(${x})), ${41 + i}).`).join(' ')}
      ${rules.map(([before, f, delay], i) => `happens(ring(${i}, X), T) :- ${['unit(X)', ...before, `holdsFor(${f}(X), ${delay}, T)`]}.`).join('\n')}`;
    // A world with an unknown keeps no alarms.
    const [watched, plain] = [text, `${text} #parameter unused(U) :- U #> 0.`].map((program) =>
      finished(new Program(program, ALL).query('happens(ring(R, X), T)'))
        .answers.map(({ bindings: { R, X, T } }) => `${R} ${X} ${T}`)
        .sort(),
    );
    assert.deepEqual(watched, plain, text);
    fired += watched.length;
  });
  t.true(fired > 40);
});
