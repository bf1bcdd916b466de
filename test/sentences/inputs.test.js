// Every form of check over every narrative, with no bound: proved where it is true, and refuted where it is false.
import test from 'ava';
import { Model } from '../events/model.js';
import { Notebook } from '../session/notebook.js';

/** A press warms a lamp up for 2. It is then lit for 3, or until it is cancelled. */
const LAMP = `
  #rule "Initially, idle shall hold".
  #rule "When press happens while idle, idle shall cease and warming shall hold".
  #rule "When warming has held for 2, ready shall happen".
  #rule "When ready happens, warming shall cease and lit shall hold".
  #rule "When lit has held for 3, done shall happen".
  #rule "When cancel happens while lit, done shall happen".
  #rule "When done happens, lit shall cease and idle shall hold".`;
const BUTTONS = '#input happens(press, T). #input happens(cancel, T).';

/** It can be opened and shut any number of times in any stretch, and shuts itself after 2. */
const DOOR = `
  #input happens(open, T) :- not holdsAt(ajar, T).
  #input happens(shut, T) :- holdsAt(ajar, T).
  initiallyP(closed).
  #rule "When open happens, ajar shall hold and closed shall cease".
  #rule "When shut happens, ajar shall cease and closed shall hold".
  #rule "When ajar has held for 2, shut shall happen".`;

const check = (program, sentence) => new Model(`#limit states 1000. ${program}`).check(`"${sentence}"`);

function proved(t, program, sentence) {
  const { status, stop, narratives, ...rest } = check(program, sentence);
  t.is(status, 'yes', stop?.message);
  t.like(narratives, { complete: true, bound: undefined });
  return { doubts: rest.doubts.map(({ message }) => message), codes: rest.diagnostics.map(({ code }) => code) };
}

const CLEAN = { doubts: [], codes: [] };

// A true sentence, the change that makes it false, the fewest inputs that then break it, and how.
for (const [sentence, [from, to], inputs, reason] of [
  ['When cancel happens while lit, done shall happen', ['lit', 'warming'], 2, /`done` does not happen at/],
  ['When cancel happens while idle, done shall not happen', ['idle', 'lit'], 2, /`done` happens at/],
  ['When press happens, done shall happen within 5', ['5', '4.9'], 1, /does not happen in \[0, 49\/10\]/],
  ['When press happens while not lit, ready shall happen within 2', [' while not lit', ''], 2, /`ready` does not/],
  ['When cancel happens while idle, ready shall not happen within 1.9', ['1.9', '2'], 2, /`ready` happens at 2/],
  ['When press happens, idle shall hold within 5.1', ['5.1', '5'], 1, /`idle` holds at no time in \(0, 5\]/],
  ['When cancel happens while idle, not lit shall hold for 2', ['2', '3'], 2, /does not hold in \(2, 3\]/],
  ['When press happens while idle, warming shall hold until ready', ['ready', 'done'], 1, /in \(2, 5\]/],
  ['When ready happens, lit shall hold until idle becomes true', ['idle', 'warming'], 1, /after 5/],
  ['When press happens while idle, warming shall hold immediately', [' while idle', ''], 2, /just after that/],
  ['When lit becomes true, done shall happen within 3', ['3', '2'], 1, /does not happen in \[2, 4\]/],
  ['When lit becomes false while idle, not lit shall hold for 2', ['2', '3'], 2, /`not lit` does not hold/],
  ['When warming has held for 1, lit shall hold within 2', ['within 2', 'within 1'], 1, /no time in \(1, 2\]/],
  ['Initially, not lit shall hold for 2', ['2', '3'], 1, /does not hold in \(2, 3\]/],
  ['idle or warming or lit shall always hold', [' or lit', ''], 1, /does not hold in \(2, 5\]/],
  ['idle and lit shall never hold', ['idle', 'not idle'], 1, /holds in \(2, 5\]/],
  ['warming or lit shall never hold for 5.1', ['5.1', '5'], 1, /has held for 5` at 5/],
  ['While warming, idle shall never become true', ['warming', 'lit'], 1, /becomes true` at 5/],
  ['While idle, done shall never happen', ['idle', 'lit'], 1, /`done happens` at 5/],
  ['While lit, not idle shall hold', ['not idle', 'idle'], 1, /does not hold in \(2, 5\]/],
]) {
  test(`proved: ${sentence}`, (t) => t.deepEqual(proved(t, LAMP + BUTTONS, sentence), CLEAN));

  const wrong = sentence.replace(from, to);
  test(`refuted: ${wrong}`, (t) => {
    const { status, failure, counterexample, narratives } = check(LAMP + BUTTONS, wrong);
    t.is(status, 'no');
    t.regex(failure.instead.join('\n'), reason);
    t.deepEqual([counterexample.inputs.length, narratives.shortest], [inputs, true]);
    const facts = counterexample.inputs.map(({ event, time }) => `happens(${event}, ${time}).`);
    t.regex(check(LAMP + facts.join(' '), wrong).failure.instead.join('\n'), reason, 'the inputs alone break it');
  });
}

for (const sentence of [
  'When open happens, shut shall happen within 2',
  'When open happens, closed shall hold within 2.5',
  'When open happens, not ajar shall hold within 2.5',
  'When open happens, ajar or closed shall hold for 5',
  'not closed shall never hold for 2.5',
  'When not closed has held for 1, shut shall happen within 1',
])
  test(`an interval may hold any number of changes: ${sentence}`, (t) => t.deepEqual(proved(t, DOOR, sentence), CLEAN));

test('each value of a variable is owed its own response', (t) => {
  const desk = (delay) => `
    #input happens(ask(X), T) :- delay(X, _), not holdsAt(asked(X), T).
    delay(a, 1). delay(b, 2). limit(a, 1). limit(b, ${delay}).
    #rule "When ask(X) happens, asked(X) shall hold".
    #rule "When asked(X) has held for delay(X), grant(X) shall happen and asked(X) shall cease".`;
  const sentence = 'When ask(X) happens, grant(X) shall happen within limit(X)';
  t.deepEqual(proved(t, desk(2), sentence), CLEAN);
  t.deepEqual(check(desk(1), sentence).counterexample.inputs, [{ event: 'ask(b)', time: '0' }]);
});

test('a duration may be a parameter, and may be 0', (t) => {
  const sentence = 'When open happens, shut shall happen within limit';
  const limit = (range) => `${DOOR} #parameter limit(L) :- ${range}.`;
  t.deepEqual(proved(t, limit('L #>= 2, L #=< 9'), sentence), CLEAN);
  t.regex(check(limit('L #>= 1, L #=< 9'), sentence).failure.instead[0], /it fails for 1 ≤ L < 2;/);
  t.is(check(`${DOOR} limit(0).`, sentence).status, 'no');
  t.is(check(`${DOOR} limit(0).`, 'When open happens, ajar shall hold within limit').status, 'no');
});

test('a condition that is true only between two rounds of an instant meets nothing', (t) => {
  const flicker = `
    #input happens(press, T).
    #rule "When press happens, armed shall hold".
    #rule "When armed has held for 1, lit shall hold and armed shall cease".
    #rule "When lit becomes true, lit shall cease".`;
  t.is(check(flicker, 'When press happens, lit shall hold within 2').status, 'no');
  t.is(check(flicker, 'When armed has held for 1, lit shall hold immediately').status, 'no');
});

test('a rule about every fluent does not end what is owed', (t) => {
  const program = '#input happens(ask, T). happens(reset, T) :- holdsFor(busy, 1, T). initiates(ask, busy, T).';
  t.is(check(`${program} terminates(reset, _, T).`, 'When ask happens, grant shall happen within 2').status, 'no');
});

const RESPONSES = [
  'done shall happen within 5',
  'ready shall not happen within 1',
  'idle shall hold within 6',
  'not lit shall hold for 2',
  'warming shall hold until ready',
];

for (const response of [...RESPONSES, 'warming shall hold immediately']) {
  test(`an occasion that no narrative has is a doubt: ${response}`, (t) => {
    const { doubts } = proved(t, LAMP + BUTTONS, `When press happens while idle and lit, ${response}`);
    t.deepEqual(doubts, ['the occasion never arises: `lit` never holds when `press` happens while `idle`.']);
  });

  test(`an occasion too near the horizon is left out: ${response}`, (t) => {
    const result = proved(t, `${LAMP + BUTTONS} max_time(7).`, `When press happens while idle, ${response}`);
    t.deepEqual(result, { doubts: [], codes: ['horizon'] });
  });
}

for (const response of RESPONSES) {
  test(`it is a doubt if all are: ${response}`, (t) => {
    const { doubts } = proved(t, `${LAMP + BUTTONS} max_time(0.5).`, `When press happens while idle, ${response}`);
    t.deepEqual(doubts, ['the interval of every occasion passes the horizon undecided, so each is left out.']);
  });
}

test('none is left out if each is met at once', (t) => {
  const sentence = 'When cancel happens while lit, done shall happen within 2';
  t.deepEqual(proved(t, `${LAMP + BUTTONS} max_time(7).`, sentence), CLEAN);
});

test('a witness that a sentence is possible has an occasion', (t) => {
  const { status, witness } = new Model(LAMP + BUTTONS).possible('"When ready happens, done shall happen within 1"');
  t.is(status, 'yes');
  t.deepEqual(
    witness.answers[0].inputs.map(({ event }) => event),
    ['press', 'cancel'],
  );
});

test('a rule may wait on a condition that inputs change freely', (t) => {
  const program = `${DOOR} #rule "When not ajar has held for 3, lock shall happen".`;
  t.deepEqual(proved(t, program, 'When shut happens, lock shall not happen'), CLEAN);
  t.deepEqual(proved(t, program, 'While ajar, lock shall never happen'), CLEAN);
  t.is(check(program, 'When shut happens, lock shall not happen within 3').status, 'no');
});

test('a lapse between two rounds of an instant is no break, with inputs or without', (t) => {
  const program = `
    #rule "When go happens, busy shall hold".
    #rule "When busy becomes true, busy shall cease".
    #rule "When not busy has held for 3, sleep shall happen".
    happens(go, 1).`;
  for (const inputs of ['', '#input happens(go, T).'])
    t.deepEqual(new Model(program + inputs).answers('happens(sleep, T)'), ['T = 3']);
});

test('a listing shows the clock of a condition in words, and a fact as a fact', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. ${DOOR} #rule "When not ajar has held for 3, lock shall happen".`);
  const listed = notebook.listed('#listing.');
  t.true(listed.includes('initiates(open,ajar,T).'));
  t.regex(listed.join('\n'), /holds just before T/);
  t.notRegex(listed.join('\n'), /\$/);
});
