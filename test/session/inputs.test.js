// What a person sees of a search over the inputs.
import test from 'ava';
import { spanText } from '../../dist/kernel/display/wording.js';
import { Program } from '../../dist/solver/index.js';
import { Notebook } from './notebook.js';

const DOOR = `#include <ec>. max_time(20).
  #input happens(unlock, T). #input happens(push, T).
  initiates(unlock, unlocked, T).
  initiates(push, open, T) :- holdsAt(unlocked, T).
  stuck(T) :- holdsAt(open, T), not holdsAt(unlocked, T).`;

function door(t, more = '') {
  const notebook = new Notebook(t);
  t.is(notebook.run(`${DOOR} ${more}`).error, undefined);
  return notebook;
}

const inputsOn = ({ events }) => events.filter(({ input }) => input).map(({ name, time }) => ({ event: name, time }));
const timelineOf = ({ outputs }) => outputs.find(({ kind }) => kind === 'timeline').timeline;

test('a failed check shows its inputs as facts, and on a timeline with the violation shaded', (t) => {
  const notebook = door(t);
  const failed = notebook.run('#check not holdsAt(open, _).');
  const { inputs, facts } = failed.outputs[0].check.counterexample;
  t.regex(failed.text, /^FAIL .*with 2 inputs, the fewest possible/);
  t.deepEqual(facts, [`happens(unlock, ${inputs[0].time}).`, `happens(push, ${inputs[1].time}).`]);
  t.deepEqual(inputsOn(timelineOf(failed)), inputs);
  t.is(timelineOf(failed).shades[0].spans[0].lower.value, inputs[1].time);
  const pasted = notebook.run(`#scenario pasted. #bound inputs 0. ${facts.join(' ')} #check not holdsAt(open, _).`);
  t.regex(pasted.text, /^FAIL .*with no inputs/m);
});

test('a check that holds says for which narratives', (t) => {
  const notebook = door(t);
  t.regex(notebook.run('#check not stuck(_).').text, /^OK .*\(for every narrative\)$/);
  t.regex(notebook.run('#bound inputs 1. #check not holdsAt(open, _).').text, /^OK .*narrative of up to 1 input\)$/m);
});

test('a query, #why, #possible and #timeline each draw a witness', (t) => {
  const notebook = door(t);
  for (const command of ['?- holdsAt(open, 9)', '#why holdsAt(open, 9)', '#possible holdsAt(open, 9)']) {
    const result = notebook.run(`${command}.`);
    t.regex(result.text, /2 inputs, the fewest possible/, command);
    t.like(inputsOn(timelineOf(result)), [{ event: 'unlock' }, { event: 'push' }], command);
    t.is(spanText(timelineOf(result).shades[0].spans[0]), 'at 9', command);
  }
  t.is(inputsOn(timelineOf(notebook.run('#timeline shade holdsAt(open, T).'))).length, 2);
  const safe = notebook.run('#timeline shade stuck(T).');
  t.deepEqual(timelineOf(safe).events, []);
  t.regex(safe.text, /no narrative .* has anything to shade/);
});

test('#timeline draws the inputs that the constraints need', (t) => {
  t.like(inputsOn(timelineOf(door(t, ':- not holdsAt(unlocked, 5).').run('#timeline.'))), [{ event: 'unlock' }]);
});

test('constraints that leave no narrative make a check doubtful', (t) => {
  const { text } = door(t, ':- not holdsAt(open, 5). #bound inputs 1.').run('#check not stuck(_).');
  t.regex(text, /^DOUBTFUL[^]*leave no narrative/);
});

test('a counterexample draws what its inputs need', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. process(1). process(2).
    #input happens(ask(P), T) :- process(P).
    #input happens(enter(P), T) :- holdsAt(waiting(P), T).
    step(ask(P), waiting(P)). step(enter(P), inside(P)).
    initiates(E, F, T) :- step(E, F).`);
  const { lanes, curves } = timelineOf(notebook.run('#check not holdsAt(inside(2), _).'));
  t.deepEqual([lanes.map(({ fluent }) => fluent).sort(), curves], [['inside(2)', 'waiting(2)'], []]);
});

test('a violation that lasts from the start is shaded', (t) => {
  const [span] = timelineOf(door(t).run('#check not holdsAt(unlocked, _).')).shades[0].spans;
  t.is(spanText(span), '(0, 20]');
});

test('a warning about one narrative gives its inputs', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. #input happens(open, T). #input happens(shut, T). #bound inputs 2. #bound simultaneous 1.
    initiallyP(level(0)). initiates(open, filling, T). terminates(shut, filling, T). releases(open, level(_), T).
    trajectory(filling, T1, level(X), T2) :- holdsAt(level(X1), T1), X #= X1 + T2 - T1.`);
  const { text } = notebook.run('#check not (holdsAt(level(X), _), X #< 0).');
  t.regex(text, /^DOUBTFUL[^]*has no value.* in the narrative: happens\(open, \d+\)\. happens\(shut, \d+\)\./);
});

const ENDLESS = `#include <ec>. #input happens(step, T). initiallyP(n(0)).
  initiates(step, n(Y), T) :- holdsAt(n(X), T), Y #= 3 * X + 1.
  terminates(step, n(X), T) :- holdsAt(n(X), T).`;

test('a search that passes its limit says how far it got, and is no proof', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`${ENDLESS} #limit states 20.`);
  for (const command of ['#check not holdsAt(n(5), _)', '?- holdsAt(n(5), _)', '#why holdsAt(n(5), _)'])
    t.regex(notebook.run(`${command}.`).text, /^stopped.*nothing was found with up to \d+ inputs, in 21 states/im);
  t.deepEqual(notebook.run('#timeline shade holdsAt(n(5), T).').codes, ['timeline', 'states']);
});

test('a search reports its progress, and an interrupt keeps what it has covered', (t) => {
  let last;
  const poll = (progress) => {
    last = progress().narratives;
    return last?.covered >= 3 ? { severity: 'error', code: 'interrupted', message: 'interrupted.' } : undefined;
  };
  const { status, stop, narratives } = new Program(ENDLESS, { poll }).check('not holdsAt(n(5), _)');
  t.deepEqual([status, stop.code, narratives.complete], ['stopped', 'interrupted', false]);
  t.true(narratives.covered >= last.covered && last.covered >= 3);
});

test('#keep refuses answers that rest on the inputs', (t) => {
  t.regex(door(t).run('#keep opened :- holdsAt(open, 9).').error.message, /rest on the inputs/);
});

test('#input needs <ec>', (t) => {
  for (const library of ['', '#include <bec>.', '#include <dec>. max_time(3).']) {
    const notebook = new Notebook(t);
    notebook.run(`${library} #input happens(push, T).`);
    t.like(notebook.result('happens(push, 1)'), { status: 'stopped', stop: { message: '#input needs <ec>.' } });
  }
});

test('a #without that names a part of an input says that it hides the whole', (t) => {
  const notebook = new Notebook(t);
  notebook.run('#include <ec>. #input happens(press(F), T) :- member(F, [1, 2]). initiates(press(F), lit(F), T).');
  const codes = (pattern) => notebook.run(`#scenario less. #without ${pattern}.`, 'less').codes;
  t.deepEqual(codes('happens(press(1), _)'), ['wide-without']);
  t.deepEqual(codes('happens(press(_), 5)'), ['wide-without']);
  t.deepEqual(codes('happens(press(_), _)'), []);
});
