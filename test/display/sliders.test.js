// A figure with sliders is run in Vega, and held to the timeline that the same values give as facts.
import { createRequire } from 'node:module';
import test from 'ava';
import { toNumber } from '../../dist/kernel/display/exact.js';
import { timelineSpecs } from '../../dist/kernel/display/figure/timeline.js';
import { Notebook } from '../session/notebook.js';
import { crossing } from './samples.js';

const require = createRequire(import.meta.url);
const vega = require('vega');
const vegaLite = require('vega-lite');

function timelineOf(t, code) {
  const { outputs, error } = new Notebook(t).run(code);
  t.is(error, undefined);
  const notes = outputs.flatMap(({ diagnostic }) => diagnostic?.message ?? []);
  return { ...outputs.find(({ kind }) => kind === 'timeline').timeline, notes };
}

/** Gives a function that moves the sliders, and returns the data of the marks that are then drawn. */
function open(timeline) {
  const { live } = timelineSpecs(timeline);
  const view = new vega.View(vega.parse(vegaLite.compile(live).spec), { renderer: 'none' });
  const itemsIn = (mark) =>
    mark.items.flatMap((item) => (item.items ? item.items.flatMap(itemsIn) : mark.role === 'mark' ? item : []));
  return async (...values) => {
    values.forEach((value, index) => view.signal(`slider${index}`, value));
    const items = itemsIn((await view.runAsync()).scenegraph().root);
    return {
      rows: items.map(({ datum }) => datum).filter(({ tip }) => tip),
      texts: items.flatMap(({ text }) => text ?? []),
    };
  };
}

const round = (number) => Number(number.toFixed(6)) + 0;
const distinct = (list) => [...new Set(list)].sort();

/** The events, and at each of the times the fluents and shaded goals that hold and the values of the curves. */
function readFigure(rows, times) {
  const covers = ({ tip }, from, to, time) =>
    (round(from) < time || (round(from) === time && !/on \([^(]*$/.test(tip))) &&
    (time < round(to) || (round(to) === time && !tip.endsWith(')')));
  return distinct(
    rows.flatMap((row) => {
      if (row.kind) return `${row.tip.split(' at ')[0]} ${row.kind} ${round(row.x)}`;
      if (row.t === undefined)
        return times
          .filter((time) => covers(row, row.x, row.x2, time))
          .map((time) => `${row.tip.split(' holds ')[0]} ${time}`);
      return times
        .filter((time) => covers(row, row.t, row.t2, time))
        .map((time) => `${time}: ${round(row.v + row.slope * (time - row.t))}`);
    }),
  );
}

function readTimeline({ events, lanes, shades, curves }, times) {
  const within = (from, fromOpen, to, toOpen) =>
    times.filter((time) => (fromOpen ? from < time : from <= time) && (toOpen ? time < to : time <= to));
  return distinct([
    ...events.map(
      ({ name, narrated, time }) => `${name} ${narrated ? 'narrated' : 'triggered'} ${round(toNumber(time))}`,
    ),
    ...[...lanes, ...shades].flatMap(({ fluent, label, spans }) =>
      spans
        .flatMap(({ lower, upper }) => within(toNumber(lower.value), lower.strict, toNumber(upper.value), upper.strict))
        .map((time) => `${fluent ?? label} ${time}`),
    ),
    ...curves.flatMap(({ segments }) =>
      segments.flatMap(({ from, to, fromOpen, toOpen }) => {
        const [x, y, x2, y2] = [from.x, from.y, to.x, to.y].map(toNumber);
        const slope = x2 > x ? (y2 - y) / (x2 - x) : 0;
        return within(x, fromOpen, x2, toOpen).map((time) => `${time}: ${round(y + slope * (time - x))}`);
      }),
    ),
  ]);
}

const tank = `#include <ec>.
  initiallyP(level(0)). happens(open, 5). happens(close, T) :- closing(T).
  initiates(open, filling, T). releases(open, level(_), T).
  trajectory(filling, T1, level(X), T2) :- holdsAt(level(X0), T1), X #= X0 + 3 * (T2 - T1).
  happens(full, T) :- holdsAt(filling, T), capacity(C), holdsAt(level(C), T).
  ends(close). ends(full).
  terminates(E, filling, T) :- ends(E).
  initiates(E, level(X), T) :- ends(E), holdsAt(filling, T), holdsAt(level(X), T).
  high(T) :- holdsAt(level(X), T), capacity(C), X #> C - 6, X #>= 9.`;

const models = {
  'a crossing': {
    rules: crossing,
    ranges: { delay: [0, 30], travel: [16, 45] },
    request: '#timeline to 60 shade danger(T).',
    // With the cases' boundaries, some of them at decimals that floating point does not hold.
    points: [
      [0, 16],
      [6, 16],
      [6.1, 16.1],
      [6.2, 16.1],
      [20.3, 20.3],
      [28.7, 20.7],
      [30, 45],
      [30, 16],
      [14.3, 16.3],
    ],
  },
  'a quantity, beside an input that does not come': {
    rules: `#include <ec>. #quantity level. #input happens(drain, T). initiates(drain, level(0), T).
      happens(open, 5). happens(close, T) :- closing(T). rate(level, 3, T) :- holdsAt(filling, T).
      happens(full, T) :- holdsAt(filling, T), capacity(C), holdsAt(level(C), T).
      initiates(open, filling, T). terminates(close, filling, T). terminates(full, filling, T).`,
    ranges: { closing: [6, 20], capacity: [3, 30] },
    request: '#timeline to 60.',
    points: [
      [6, 3],
      [8, 9],
      [8.2, 9.3],
      [8, 15],
      [20, 30],
    ],
  },
  'a tank': {
    rules: tank,
    ranges: { closing: [1, 20], capacity: [3, 30] },
    request: '#timeline to 60 shade high(T).',
    points: [
      [1, 3],
      [4.9, 30],
      [8, 9],
      [8.1, 9.3],
      [8.2, 9.3],
      [8, 15],
      [10, 15],
      [20, 30],
      [6, 30],
      [12.3, 8.7],
    ],
  },
};

for (const [name, { rules, ranges, request, points }] of Object.entries(models)) {
  test(`${name}: the sliders show the timeline that their values give as facts`, async (t) => {
    const names = Object.keys(ranges);
    const parameters = names.map(
      (each, i) => `#parameter ${each}(P${i}) :- P${i} #>= ${ranges[each][0]}, P${i} #=< ${ranges[each][1]}.`,
    );
    const slide = open(timelineOf(t, `${rules} ${parameters.join(' ')} ${request}`));
    const times = Array.from({ length: 601 }, (_, tenths) => tenths / 10);
    for (const point of points) {
      const facts = names.map((each, i) => `${each}(${point[i]}).`).join(' ');
      const expected = readTimeline(timelineOf(t, `${rules} ${facts} ${request}`), times);
      t.deepEqual(readFigure((await slide(...point)).rows, times), expected, facts);
    }
  });
}

const press = '#include <ec>. initiates(press, lit, T). happens(press, T) :- moment(T).';

test('a slider has its parameter’s name, unit and range, without an excluded end', (t) => {
  const { sliding } = timelineOf(
    t,
    `${press} #time seconds. #parameter moment(M) :- M #> 0, M #=< 20. #parameter load(L) :- L #>= 0, L #< 800. #timeline.`,
  );
  t.like(sliding.sliders, [
    { label: 'moment M (s)', from: '1/10', to: '20', step: '1/10' },
    { label: 'load L', from: '0', to: '790', step: '10' },
  ]);
  t.true(toNumber(sliding.focus.to) > 20);
});

test('a parameter with no upper bound slides past the last change of case', (t) => {
  const { sliding } = timelineOf(
    t,
    `${press} happens(late, T) :- happens(press, T), T #> 500. #parameter moment(M) :- M #>= 0. #timeline.`,
  );
  t.true(toNumber(sliding.sliders[0].to) > 500);
});

test('a slider starts at the values of the still picture, which says that it is a sample', (t) => {
  const timeline = timelineOf(
    t,
    `${press} #parameter moment(M) :- M #> 181, M #=< 8000. :- moment(M), M #> 183. #timeline.`,
  );
  t.is(timeline.title, `M = ${timeline.sliding.sliders[0].value}`);
  t.deepEqual(timeline.notes, []);
  t.regex(timelineSpecs(timeline).still.title.subtitle.join(), /one value of each parameter/);
});

test('under <dec>, a timeline names the value that it is drawn for', (t) => {
  const code = `${press.replace('<ec>', '<dec>')} max_time(9). #parameter moment(M) :- member(M, [4]). #timeline.`;
  t.like(timelineOf(t, code), { title: 'M = 4', sliding: undefined, events: [{ time: '4' }] });
});

test('a parameter that follows from another has no slider, and names an event’s argument', (t) => {
  const { sliding } = timelineOf(
    t,
    `#include <ec>. #parameter dose(V, P) :- V #> 1, V #< 9, P #= 2 * V. happens(give(V), P) :- dose(V, P). #timeline.`,
  );
  t.deepEqual([sliding.sliders.length, sliding.events[0].name], [1, 'give(V)']);
});

test('values that a constraint rules out draw nothing, and say so', async (t) => {
  const timeline = timelineOf(t, `${press} #parameter moment(M) :- M #>= 0, M #=< 20. :- holdsAt(lit, 15). #timeline.`);
  const slide = open(timeline);
  t.deepEqual(await slide(3), { rows: [], texts: ['The constraints rule these values out.'] });
  const { rows, texts } = await slide(17);
  t.deepEqual([rows.find(({ kind }) => kind).tip, texts], ['press at 17', []]);
});

const unfit = {
  'some values lead to a dead end': [
    `initiallyP(level(0)). releases(press, level(_), T). trajectory(lit, T1, level(X), T2) :- X #= T2 - T1.
     happens(alarm, T) :- moment(M), M #> 19, holdsAt(level(X), T), X #> 1.`,
    /no sliders.*first instant/,
  ],
  'it has choices': ['#abducible faulty. happens(fail, 3) :- faulty.', /no sliders.*choices/],
  'some values make it endless': [
    'happens(tick, T) :- moment(M), M #> 19, happens(press, T). happens(tick, T) :- happens(tick, T - 1).',
    /no sliders.*too many or too long/,
  ],
};

for (const [name, [rules, reason]] of Object.entries(unfit)) {
  test(`a timeline has no sliders, and says why, if ${name}`, (t) => {
    const { sliding, notes, events } = timelineOf(
      t,
      `${press} ${rules} #parameter moment(M) :- M #>= 0, M #=< 20. #timeline.`,
    );
    t.is(sliding, undefined);
    t.true(events.length > 0);
    t.regex(notes.join(), reason);
  });
}

test('a narrative that was searched for has no sliders, and a note says why', (t) => {
  const { sliding, notes } = timelineOf(
    t,
    `#include <ec>. #parameter last(S) :- S #>= 1, S #=< 10. #input happens(on, T).
    initiates(on, lit, T). terminates(off, lit, T). happens(off, T) :- last(T). #timeline to 20 shade holdsAt(lit, T).`,
  );
  t.is(sliding, undefined);
  t.regex(notes.at(-1), /It has no sliders: its inputs were found for these values/);
});
