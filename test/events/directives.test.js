// What #timeline, #plot and #keep make of a timeline.
import test from 'ava';
import { Notebook } from '../session/notebook.js';
import { LIBRARIES } from './model.js';

const TANK = `
  initiallyP(level(0)). happens(open, 2).
  initiates(open, filling, T). releases(open, level(_), T).
  trajectory(filling, T1, level(X), T2) :- X #= 2 * (T2 - T1).
  happens(full, T) :- holdsAt(level(10), T, filling).
  terminates(full, filling, T). initiates(full, level(10), T).`;

const bracket = (from, to, fromOpen, toOpen) => `${fromOpen ? '(' : '['}${from} ${to}${toOpen ? ')' : ']'}`;
const spanText = ({ lower, upper }) => bracket(lower.value, upper.value, lower.strict, upper.strict);
const pointText = ({ x, y }) => `${x},${y}`;
const segmentText = ({ from, to, fromOpen, toOpen }) => bracket(pointText(from), pointText(to), fromOpen, toOpen);

function drawn(t, kind, code) {
  const { outputs } = new Notebook(t).run(code);
  return outputs.flatMap((output) => output[kind] ?? []);
}

for (const library of LIBRARIES) {
  test(`<${library}> an event can be narrated once and triggered later`, (t) => {
    const rules = 'happens(ring, 1). happens(call, 3). happens(ring, T) :- happens(call, T).';
    const [{ events }] = drawn(t, 'timeline', `#include <${library}>. ${rules} #timeline ring to 5.`);
    t.deepEqual(
      events.map(({ narrated }) => narrated),
      [true, false],
    );
  });

  test(`<${library}> a timeline has events, lanes, curves and shades`, (t) => {
    const code = `#include <${library}>. ${TANK} #timeline to 10 shade holdsAt(level(X), T), X #> 8.`;
    const [{ events, lanes, curves, shades, range }] = drawn(t, 'timeline', code);
    t.deepEqual(range, { from: '0', to: '10' });
    t.deepEqual(events, [
      { name: 'open', time: '2', narrated: true },
      { name: 'full', time: '7', narrated: false },
    ]);
    t.deepEqual(
      lanes.map(({ fluent, spans }) => [fluent, ...spans.map(spanText)]),
      [['filling', '(2 7]']],
    );
    t.deepEqual(
      curves.map(({ fluent, segments }) => [fluent, ...segments.map(segmentText)]),
      [['level(_)', '[0,0 2,0]', '(2,0 7,10]', '(7,10 10,10]']],
    );
    t.deepEqual(shades[0].spans.map(spanText), ['(6 10]']);
  });
}

test('an ill-defined model is drawn as far as it goes', (t) => {
  const code = `#include <ec>. ${TANK} happens(spill, T) :- holdsAt(level(X), T), X #> 6. #timeline.`;
  t.like(drawn(t, 'timeline', code), [{ range: { to: '5' }, stop: { code: 'no-first-instant' } }]);
});

test('a choice draws a timeline for each outcome', (t) => {
  const code = `#include <ec>. ${TANK} #abducible happens(full, 3). #timeline full.`;
  const times = drawn(t, 'timeline', code).map(({ events }) => events.map(({ time }) => time).join());
  t.deepEqual(times.sort(), ['3', '7']);
});

test('a plot draws a value as a line, with its open ends', (t) => {
  const [{ series }] = drawn(t, 'plot', `#include <ec>. ${TANK} #plot X against T :: holdsAt(level(X), T, filling).`);
  t.deepEqual(series[0].segments.map(segmentText), ['(2,0 7,10]']);
});

test('a plot draws two parameters as a region, with its open edge', (t) => {
  const code = '#parameter p(X, Y) :- X #>= 0, Y #>= 0. #plot Y against X :: p(X, Y), X + 2 * Y #< 4.';
  const [{ corners, open }] = drawn(t, 'plot', code)[0].series[0].regions;
  t.deepEqual(corners.map(pointText).sort(), ['0,0', '0,2', '4,0']);
  const edges = corners.map((corner, i) => [corner, corners[(i + 1) % 3]].map(pointText).sort().join(' '));
  t.deepEqual(
    edges.filter((_, i) => open[i]),
    ['0,2 4,0'],
  );
});

test('kept events join the timeline, and kept stretches keep their ends', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. ${TANK}`);
  notebook.run('#keep happens(bell, T) :- happens(full, T - 1). #keep busy(T) :- holdsAt(filling, T).');
  notebook.run('#without happens(open, _).');
  t.deepEqual(notebook.values('happens(_, X)'), ['8']);
  t.deepEqual(notebook.result('busy(T)').answers[0].constraints, ['T #> 2', 'T #=< 7']);
});

test('kept facts hold for the same values of a parameter as their rule did', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. ${TANK} #parameter at(A) :- A #>= 0. #keep caught :- at(T), holdsAt(filling, T).`);
  t.deepEqual(notebook.result('caught').answers[0].constraints, ['A #> 2', 'A #=< 7']);
});

test('the start of an endless timeline is drawn the same however far other queries have swept', (t) => {
  const clock = '#include <ec>. happens(tick, 0). happens(tick, T) :- happens(tick, T - 1).';
  const [first, second] = drawn(t, 'timeline', `${clock} #timeline. ?- happens(tick, 500). #timeline.`);
  t.deepEqual(first.range, { from: '0', to: '208' });
  t.deepEqual(second, first);
});

test('a fluent with two changing arguments has a curve for each', (t) => {
  const motion = 'initiallyP(moving). trajectory(moving, T1, at(X, Y), T2) :- X #= T2 - T1, Y #= 10 - 2 * X.';
  const [{ curves }] = drawn(t, 'timeline', `#include <ec>. ${motion} #timeline to 4.`);
  t.deepEqual(
    curves.map(({ fluent, segments }) => [fluent, ...segments.map(segmentText)]),
    [
      ['at(_,_), argument 1', '[0,0 4,4]'],
      ['at(_,_), argument 2', '[0,10 4,2]'],
    ],
  );
});
