import test from 'ava';
import { Model } from '../events/model.js';
import { Notebook } from '../session/notebook.js';

const DOOR = `
  #rule "When press happens, open shall hold".
  #rule "When open has held for 5, start_close shall happen".
  #rule "When start_close happens, open shall cease and closing shall hold".
  initiates(board, overload, T). happens(board, 30). happens(press, 1). happens(obstruct, 7).`;

const reasons = ({ doubts }) => doubts.map(({ message }) => message);

test('a failure names the occasion and the deadline, and marks both', (t) => {
  const { failure, counterexample } = new Model(DOOR).check(
    '"When obstruct happens while closing, open shall hold within 2"',
  );
  t.deepEqual(failure.instead.slice(0, 2), [
    'the occasion is at 7, when `obstruct happens while closing`, so the deadline is 9',
    '`open` holds at no time in (7, 9]',
  ]);
  t.deepEqual(
    counterexample.timeline.marks.map(({ label, span }) => `${label} ${span.lower.value}`),
    ['occasion 7', 'deadline 9'],
  );
});

test('a vacuous check says which part of the occasion never held', (t) => {
  const model = new Model(`${DOOR} event(fire). event(E) :- member(E, [press, start_close, board, obstruct]).`);
  const lacks = {
    'When fire happens': '`fire` never happens',
    'When open has held for 6': '`open` never holds for 6 without a break',
    'When open and closing has held for 1': '`open and closing` never holds',
    'When obstruct happens while closing and overload':
      '`overload` never holds when `obstruct` happens while `closing`',
  };
  for (const [occasion, lack] of Object.entries(lacks))
    t.is(reasons(model.check(`"${occasion}, press shall happen"`))[0], `the occasion never arises: ${lack}.`);
});

test('an occasion whose duration has no value is a doubt, and no silent pass', (t) => {
  const sentence = '"When fault(K) happens, alarm shall happen within limit(K)"';
  const model = (limits) => new Model(`${limits} happens(fault(a), 1). happens(alarm, 2). happens(fault(b), 5).`);
  for (const limits of ['limit(a, 1).', 'limit(a, 1). limit(b, -1).'])
    t.regex(reasons(model(limits).check(sentence))[0], /missing or negative/);
  t.is(model('limit(a, 1). limit(b, 1).').check(sentence).status, 'no');
});

test('a variable of the occasion is for every value, and one of the response for some', (t) => {
  const model = new Model('happens(ask(a), 1). happens(ask(b), 2). happens(grant(a), 3).');
  t.is(model.check('"When ask(X) happens, grant(_) shall happen within 2"').status, 'yes');
  const { failure } = model.check('"When ask(X) happens, grant(X) shall happen within 2"');
  t.is(failure.instead[1], '`grant(b)` does not happen in [2, 4]');
});

test('a chain of comparisons is their conjunction', (t) => {
  const model = new Model('holdsAt(level(X), T) :- X #= T. max_time(5).');
  const statuses = ['0 <= level <= 5', '0 < level <= 5', '0 <= level < 5'].map(
    (condition) => model.check(`"${condition} shall always hold"`).status,
  );
  t.deepEqual(statuses, ['yes', 'no', 'no']);
});

test('a sentence is about every value of a parameter, and #possible about some', (t) => {
  const model = (most) =>
    new Model(`#parameter delay(D) :- D #>= 1, D #=< ${most}. happens(press, 1).
      #rule "When press happens, bell shall happen after delay".`);
  const sentence = '"When press happens, bell shall happen within 3"';
  t.like(model(3).check(sentence), { status: 'yes', doubts: [] });
  t.is(model('3.01').check(sentence).status, 'no');
  t.like(model(9).possible(sentence), { status: 'yes', doubts: [] });
});

test('#possible is doubtful if the sentence holds only where its occasion does not arise', (t) => {
  const model = new Model('#abducible happens(press, 1). happens(bell, 9).');
  t.regex(reasons(model.possible('"When press happens, bell shall happen within 3"'))[0], /only in cases/);
});

test('a check goes stale when its wording comes to mean something else', (t) => {
  const notebook = new Notebook(t);
  notebook.run('#include <ec>. happens(bell, 1). happens(horn, T) :- happens(bell, T), T #> 5.');
  notebook.run("#pred horn :: 'the noise'.", 'words');
  notebook.run('#check "the noise shall never happen".');
  t.deepEqual(notebook.report(), ['"the noise shall never happen" ok']);
  notebook.run("#pred bell :: 'the noise'.", 'words');
  t.regex(notebook.report()[0], /stale/);
  notebook.run('', 'words');
  t.regex(notebook.report()[0], /stale/);
});

test('a comparison that a second value may keep true is a doubt', (t) => {
  const SPEED = 'initiallyP(speed(0)). initiates(set(V), speed(V), T). happens(set(120), 3). event(set(_)).';
  const codes = (model, sentence) => model.check(`"${sentence}"`).doubts.map(({ code }) => code);
  const [forgetful, sound] = [new Model(SPEED), new Model(`${SPEED} terminates(set(_), speed(_), T).`)];
  for (const sentence of [
    'speed <= 100 shall always hold',
    'When set(_) happens, speed < 10 shall hold within 1',
    'When set(_) happens, speed < 10 shall hold for 1',
    'When set(_) happens, speed < 10 shall hold immediately',
    'When set(_) happens, speed < 10 shall hold until set(0)',
    'speed < 10 shall never become false',
  ]) {
    t.deepEqual(codes(forgetful, sentence), ['ambiguous-value'], sentence);
    t.is(sound.check(`"${sentence}"`).status, 'no', sentence);
  }
  t.deepEqual(codes(sound, 'speed <= 120 shall always hold'), []);
  t.deepEqual(codes(forgetful, 'speed > 120 shall never hold'), [], 'this one is asked of every value');
  const settings = new Model('#quantity v. initiallyP(v(70)). top(a, 50). top(a, 500). top(b, 80).');
  t.deepEqual(codes(settings, 'v < top(a) shall always hold'), ['ambiguous-value']);
  t.deepEqual(codes(settings, 'v < top(b) shall always hold'), []);
});

test('a check reads its guard as a rule does, at an event that an edge triggers', (t) => {
  const model = new Model(`
    #rule "When go happens, hot shall hold".
    #rule "When hot becomes true, alarm shall happen".
    #rule "When alarm happens while hot, beep shall happen".
    happens(go, 1).`);
  t.like(model.check('"When alarm happens while hot, beep shall happen"'), { status: 'yes', doubts: [] });
  for (const response of ['buzz shall happen within 1', 'not hot shall hold until go']) {
    t.regex(model.check(`"When alarm happens while hot, ${response}"`).failure.instead[0], /^the occasion is at 1,/);
    t.regex(reasons(model.check(`"When alarm happens while not hot, ${response}"`))[0], /the occasion never arises/);
  }
});

test('an edge that its own instant undoes is named as the occasion of until', (t) => {
  const model = new Model(`
    #rule "When go happens, hot shall hold".
    #rule "When hot becomes true, hot shall cease".
    happens(go, 1).`);
  t.regex(model.check('"When hot becomes true, hot shall hold until go"').failure.instead[0], /^the occasion is at 1,/);
});
