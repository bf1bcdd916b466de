import { readFileSync } from 'node:fs';
import test from 'ava';
import { Model } from '../events/model.js';

function classic(name, settings = '') {
  const text = readFileSync(new URL(`../../notebooks/classics/${name}.pl`, import.meta.url), 'utf8');
  return new Model(text + settings, null);
}

const fischer = (settings) => classic('fischer', settings);

function witness(model, goal) {
  const { answers, narratives } = model.query(goal);
  return { events: answers[0].inputs.map(({ event }) => event), shortest: narratives.shortest };
}

test("Fischer's protocol is safe if a process waits longer than a write takes", (t) => {
  t.false(fischer('write_time(2). wait_time(3).').holds('both_inside(_)'));
  t.false(fischer('write_time(2). wait_time(3). process(3).').holds('both_inside(_)'));
});

test('if it waits only as long, four inputs break it', (t) => {
  const { events, shortest } = witness(fischer('write_time(2). wait_time(2).'), 'both_inside(_)');
  t.is(events.length, 4);
  t.true(shortest);
});

test('its unsafe settings are exactly those', (t) => {
  const model = fischer('#parameter write_time(A) :- A #> 0. #parameter wait_time(B) :- B #> 0.');
  t.false(model.holds('write_time(A), wait_time(B), B #> A, both_inside(_)'));
  const region = (goal) => model.query(goal).answers.map(({ constraints }) => constraints);
  const plain = new Model('#parameter write_time(A) :- A #> 0. #parameter wait_time(B) :- B #> 0.');
  const [expected] = plain.query('write_time(A), wait_time(B), B #=< A').answers;
  t.deepEqual(region('write_time(A), wait_time(B), both_inside(_)'), [expected.constraints]);
});

test('the water level takes every value from 1 to 12, and no other', (t) => {
  t.false(classic('water-level').holds('out_of_range(_)'));
  t.deepEqual(classic('water-level').answers('holdsAt(level(X), _)'), ['1 <= X <= 12']);
});

test('the gate is too late exactly when the controller may take over 49/5', (t) => {
  const model = classic('railroad-gate', '#parameter reaction_time(Alpha) :- Alpha #> 0.');
  t.deepEqual(model.answers('unguarded(_)'), ['49/5 < Alpha']);
});

test('the shopping takes five actions', (t) => {
  const { events, shortest } = witness(classic('shopping'), 'has_everything(_)');
  t.deepEqual(events.toSorted(), ['buy(banana)', 'buy(drill)', 'buy(milk)', 'go(hardware_shop)', 'go(supermarket)']);
  t.true(shortest);
});
