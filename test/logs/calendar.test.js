import test from 'ava';
import { Notebook } from '../session/notebook.js';
import { eventsOf, refusalOf } from './logged.js';

const LOG = 'time,event\n2026-03-29T01:59:00+01:00,start\n2026-03-29T03:01:00.25+02:00,stop\n';
const MODEL = "#include <ec>. #log 'log.csv'. initiates(start, on, T). terminates(stop, on, T).";

test('the origin and the unit place the rows', (t) => {
  const directives = (origin) => `#time minutes from '${origin}'. #log 'log.csv'.`;
  t.deepEqual(eventsOf(LOG, directives('2026-03-29T00:00:00Z')), ['start@59', 'stop@14641/240']);
  t.regex(refusalOf(LOG, directives('2026-03-29T01:00:00Z')), /log.csv:2: this row is before the origin/);
});

test('a quoted timestamp is a time in rules and queries', (t) => {
  const notebook = new Notebook(t, { 'log.csv': LOG });
  notebook.run(`${MODEL} happens(test, '2026-03-29T01:00:00Z').`);
  t.deepEqual(notebook.values('happens(test, X)'), ['60']);
  t.deepEqual(notebook.values("holdsAt(X, '2026-03-29T03:01:00+02:00')"), ['on']);
  t.deepEqual(notebook.values("holdsAt(X, '2026-03-29T03:02:00+02:00')"), []);
});

test("tables show times in the log's own form, and other numbers as they are", (t) => {
  const notebook = new Notebook(t, { 'log.csv': LOG });
  notebook.run(`${MODEL} ran(From, Length) :- happens(start, From), happens(stop, To), Length #= To - From.`);
  t.regex(
    notebook.run('?- holdsAt(on, T).').text,
    /01:59:00\+01:00 \(0\) < T ≤ 2026-03-29T03:01:00.25\+02:00 \(120.25\)/,
  );
  t.regex(notebook.run('?- ran(A, B).').text, /A = 2026-03-29T01:59:00\+01:00 \(0\) +B = 120.25$/);
});

test('#without hides rows as it hides facts', (t) => {
  const notebook = new Notebook(t, { 'log.csv': LOG });
  notebook.run(MODEL);
  notebook.run('#scenario stuck. #without happens(stop, _).');
  t.deepEqual(notebook.values('happens(X, _)', 'stuck'), ['start']);
  t.deepEqual(notebook.values('happens(X, _)'), ['start', 'stop']);
});

test('a timeline of a long log shows a part of it, and says so', (t) => {
  const rows = Array.from({ length: 3000 }, (_, i) => `${i},${i % 20 < 10 ? 'start' : 'stop'},d${i % 10}\n`);
  const notebook = new Notebook(t, { 'log.csv': `time,event,device\n${rows.join('')}` });
  notebook.run("#include <ec>. #log 'log.csv'. initiates(start(D), on(D), T). terminates(stop(D), on(D), T).");
  const drawn = (request) => {
    const { outputs, text } = notebook.run(`#timeline ${request}.`);
    return [outputs[0].timeline.events.length, /drawn only up to (\d+)/.exec(text)?.[1]];
  };
  t.deepEqual(drawn(''), [1000, '999']);
  t.deepEqual(drawn('from 1500'), [1000, '2499']);
  t.deepEqual(drawn('start(d1), on(d1)'), [150, undefined]);
});
