import test from 'ava';
import { expect, Model } from '../events/model.js';
import { Notebook } from '../session/notebook.js';

const rules = (...sentences) => sentences.map((sentence) => `#rule "${sentence}".`).join('\n');

test('a rule makes events happen, at once or after a delay, and fluents hold and cease', (t) => {
  const model = new Model(
    `${rules(
      'When press happens while not open, chime shall happen and open shall hold',
      'When open has held for 5 while not overload, start_close shall happen',
      'When start_close happens, open shall cease and shut shall happen after 2',
      'When board happens, overload shall hold',
    )} happens(press, 1). happens(press, 3). happens(press, 10). happens(board, 12).`,
  );
  t.is(model.events(), 'chime@1 press@1 press@3 start_close@6 shut@8 chime@10 press@10 board@12');
  expect(t, model, { 'holdsAt(open, T)': ['1 < T <= 6', '10 < T'] });
});

test('an occasion that is no event may have effects and delays', (t) => {
  const model = new Model(
    `${rules(
      'Initially, a shall hold and hello shall happen after 1',
      'When up happens, b shall hold',
      'When a and b has held for 2, a shall cease and bell shall happen after 3',
      'While b and not a, c shall hold',
    )} happens(up, 4).`,
  );
  expect(t, model, {
    'holdsAt(a, T)': ['0 <= T <= 6'],
    'holdsAt(c, T)': ['6 < T'],
    'happens(hello, T)': ['T = 1'],
    'happens(bell, T)': ['T = 9'],
  });
});

test('variables carry over from the occasion, and a setting gives a duration', (t) => {
  const model = new Model(
    `${rules(
      'When call(Floor) happens while Floor > 0, arrive(Floor) shall happen after Floor * pace',
      'When arrive(Floor) happens, at(_) shall cease and at(Floor) shall hold',
    )} pace(3). happens(call(2), 0). happens(call(0), 1). happens(call(1), 5).`,
  );
  expect(t, model, { 'holdsAt(at(F), T)': ['F = 2, 6 < T <= 8', 'F = 1, 8 < T'] });
});

test('a duration may be a parameter', (t) => {
  const model = new Model(`#parameter delay(D) :- D #>= 1, D #=< 9. happens(press, 1).
    ${rules('When press happens, bell shall happen after delay')}`);
  expect(t, model, { 'happens(bell, T), T #< 4': ['T = D + 1, 1 <= D < 3'] });
});

test('durations are converted to the unit of the timeline, exactly', (t) => {
  const times = { '500 ms': '1/2', '2 min': '120', '0.1s': '1/10', '1 Hour': '3600', 3: '3' };
  for (const [duration, time] of Object.entries(times)) {
    const text = `#time seconds. ${rules(`Initially, bell shall happen after ${duration}`)}`;
    t.is(new Model(text).events(), `bell@${time}`);
  }
});

test('letter case, a full stop, line breaks and pasted quotes do not matter', (t) => {
  const program = `#pred ask :: 'the patient''s button is pressed'. #pred mode(M) :: 'the delivery is @(M)'.
    initiallyP(mode(basal)). happens(ask, 2).`;
  for (const sentence of [
    `"When ask happens while mode(basal), beep shall happen"`,
    `"WHEN The Patient's Button is pressed WHILE the delivery is basal, beep SHALL Happen."`,
    `“When the patient’s button is pressed\r\n   while the delivery is basal,\u00a0beep shall happen.”`,
    `'While the delivery is basal, when the patient''s button is pressed, beep shall happen'`,
  ])
    t.is(new Model(`${program} #rule ${sentence}.`).events(), 'ask@2 beep@2', sentence);
});

test('proofs cite the sentence, and nothing shows a generated name', (t) => {
  const sentence = 'When a or b has held for 2, c shall hold';
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. initiallyP(a). fluent(a). fluent(b). fluent(c). ${rules(sentence)}`);
  const { text, codes } = notebook.run('#why holdsAt(c, 3). #why holdsAt(c, 1). #timeline. #listing.');
  t.deepEqual(codes, []);
  t.true(text.split('\n\n')[0].includes(`"${sentence}"`));
  t.notRegex(text, /\$/);
});

test('a wording from another cell serves, and #without hides what a rule became', (t) => {
  const notebook = new Notebook(t);
  notebook.run("#include <ec>. #pred press :: 'the button is pressed'. happens(press, 1).");
  notebook.run(rules('When the button is pressed, bell shall happen after 2 and lit shall hold'));
  t.deepEqual(notebook.run('#scenario mute. #without happens(bell, _).').codes, []);
  t.deepEqual(notebook.values('happens(bell, X)'), ['3']);
  t.deepEqual(notebook.values('happens(bell, X)', 'mute'), []);
  t.is(notebook.result('holdsAt(lit, 2)', 'mute').status, 'yes');
});

test('rates add up, in any unit, and a quantity jumps on an occasion', (t) => {
  const model = new Model(
    `#time seconds. #quantity level. leak(30). ${rules(
      'While filling, level shall rise at 3',
      'While cracked, level shall fall at leak per minute',
      'When drain happens, level(1) shall hold',
      'Initially, filling shall hold',
      'When crack happens, cracked shall hold',
    )} happens(crack, 2). happens(drain, 4).`,
  );
  expect(t, model, { 'holdsAt(level(X), 4)': ['X = 11'], 'holdsAt(level(X), 6)': ['X = 6'] });
});

test('an edge is made by a jump or by a slope, and its guard reads the state that made it', (t) => {
  const model = new Model(
    `#quantity load. ${rules(
      'When board(W) happens, load(W) shall hold',
      'When load > 630 becomes true, alarm shall hold and unloading shall hold',
      'When load > 630 becomes false, alarm shall cease and unloading shall cease',
      'While unloading, load shall fall at 10',
      'When alarm becomes true while load = 700, buzz shall happen',
    )} happens(board(700), 1). happens(board(650), 10). happens(board(100), 11).`,
  );
  expect(t, model, {
    'holdsAt(alarm, T)': ['1 < T <= 8', '10 < T <= 11'],
    'happens(buzz, T)': ['T = 1'],
    'holdsAt(load(X), 9)': ['X = 630'],
  });
  t.like(model.check('"When alarm becomes true while load = 700, buzz shall happen"'), { status: 'yes', doubts: [] });
  t.is(model.check('"When alarm becomes true while load = 650, buzz shall happen"').status, 'no');
});

test('each tank has a quantity of its own, and a check is about every one', (t) => {
  const model = new Model(
    `#quantity level(Tank). max_time(10). ${rules(
      'When open(Tank) happens, filling(Tank) shall hold',
      'While filling(Tank), level(Tank) shall rise at 2',
      'When level(Tank) >= 6 becomes true, filling(Tank) shall cease',
    )} happens(open(a), 1). happens(open(b), 8).`,
  );
  expect(t, model, { 'holdsAt(level(a, A), 10), holdsAt(level(b, B), 10)': ['A = 6, B = 4'] });
  t.like(model.check('"level(Tank) <= 6 shall always hold"'), { status: 'yes', doubts: [] });
  t.is(model.check('"level(Tank) < 6 shall always hold"').status, 'no');
});
