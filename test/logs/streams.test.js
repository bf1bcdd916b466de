// With a low limit on events, a log of a few hundred rows is long: it streams, and is forgotten many times over.
import test from 'ava';
import fc from 'fast-check';
import { Solver } from '../../dist/solver/solver.js';
import { Files } from '../../dist/solver/syntax/include.js';
import { readStatements } from '../../dist/solver/syntax/read.js';
import { Source } from '../../dist/solver/syntax/source.js';
import { isDeclaration } from '../../dist/solver/syntax/statement.js';
import { holds } from '../helpers/property.js';

const STREAMED = { events: 72 };

const BASE = `#include <ec>. device(a). device(b).
  initiates(start(D), on(D), T). terminates(stop(D), on(D), T).
  initiates(poke(D), poked(D), T). terminates(start(D), poked(D), T).`;

/** Rules for `out/1`. */
const MODELS = [
  'happens(out(D), T) :- holdsFor(on(D), 3, T).',
  'happens(out(D), T) :- happens(poke(D), T0), T #= T0 + 9, not happensIn(stop(D), T0, T).',
  'happens(out(D), T) :- happens(stop(D), T), T0 #= T - 11, holdsAt(on(D), T0).',
  'holdsAt(busy(D), T) :- holdsAt(on(D), T), holdsAt(poked(D), T). happens(out(D), T) :- becomes(busy(D), T).',
  'happens(out(D), T) :- happens(poke(D), T), T0 #= T - 10, findall(S, (happens(start(D), S), T0 #< S, S #< T), L), length(L, N), N #> 1.',
  'trajectory(on(D), T0, run(D, X), T) :- X #= 2 * (T - T0). happens(out(D), T) :- holdsAt(run(D, 7), T).',
  `#quantity heat(D). initiallyP(heat(D, 0)) :- device(D). rate(heat(D), 1, T) :- holdsAt(on(D), T).
   initiates(out(D), heat(D, 0), T). terminates(out(D), on(D), T). happens(out(D), T) :- holdsAt(heat(D, 6), T).`,
  `initiallyP(count(0)). terminates(poke(a), count(_), T). initiates(poke(a), count(M), T) :- holdsAt(count(N), T), M #= N + 1.
   happens(out(a), T) :- happens(stop(a), T), holdsAt(count(N), T), N #> 9.`,
];

const CHECKS = [
  (n) => `#check not (happens(out(D), T), happens(poke(D), S), T #< S, S #< T + 1, T #> ${10 * n}).`,
  (n) => `#check not (holdsFor(on(_), ${n}, _)).`,
  (n) => `idle :- happens(out(D), T), S #= T + ${n}, not happensIn(start(D), T, S). #check not idle.`,
  (n) => `quiet(D) :- happens(out(D), T), S #= T - ${n}, S #> 0, not_holdsIn(poked(D), S, T). #check not quiet(_).`,
  (n) => `#check not (T #> ${10 * n}, becomes(on(a), T), ceases(on(b), T)).`,
  (n) => `trajectory(poked(D), S, age(D, X), T) :- X #= T - S. #check not (holdsAt(age(a, X), _), X #> ${2 * n}).`,
  (n) => `#check holdsAt(on(a), ${9 * n}).`,
  (n) => `#check not holdsAt(on(a), ${9 * n}).`,
  (n) => `#possible happens(out(b), T), T #> ${10 * n}, holdsAt(on(a), T).`,
  (n) => `#check "When out(D) happens, stop(D) shall happen within ${n}".`,
  (n) => `#check "When poke(D) happens while on(D), poked(D) shall hold for ${n / 16}".`,
  () => '#check "When out(D) happens while on(D), on(D) shall hold until stop(D)".',
  (n) => `:- happens(out(_), T), T #< 0. #check not (holdsFor(poked(b), ${n}, _)).`,
  (n) => `max_time(${10 * n}). #check "When out(D) happens, out(D) shall not happen within 0.5".`,
];

function load(text, csv, limits) {
  const loader = (path) => ({ path, name: path, text: csv });
  const statements = [];
  new Files(loader).expand(readStatements(new Source('program', text)), statements, new Set());
  const solver = new Solver({ limits: { answers: 0, ...limits } });
  solver.load(statements.filter(isDeclaration));
  return { solver, command: statements.at(-1) };
}

function checked(text, csv, limits) {
  const { solver, command } = load(text, csv, limits);
  return solver.check(command, command.kind);
}

const csvOf = (rows) => `time,event\n${rows.map(([time, event]) => `${time},${event}\n`).join('')}`;

const events = ['start', 'stop', 'poke'].flatMap((name) => [`${name}(a)`, `${name}(b)`]);
const logs = fc
  .array(fc.tuple(fc.noBias(fc.nat(3)), fc.noBias(fc.constantFrom(...events))), { minLength: 110, maxLength: 120 })
  .map((steps) => {
    let time = 0;
    return steps.map(([gap, event]) => [(time += gap), event]);
  });
const models = fc.noBias(fc.constantFrom(...MODELS));

test('a check that streams has the verdict and the doubts of the whole timeline', (t) => {
  const seen = new Set();
  const checks = fc.noBias(fc.constantFrom(...CHECKS));
  holds(t, 60, [models, checks, fc.noBias(fc.integer({ min: 1, max: 20 })), logs], (model, check, n, rows) => {
    const [streamed, whole] = [STREAMED, {}].map((limits) => {
      const { status, doubts, stop } = checked(`${BASE} ${model} #log 'log.csv'. ${check(n)}`, csvOf(rows), limits);
      return JSON.stringify([status, [...new Set(doubts.map(({ code }) => code))], stop?.message]);
    });
    seen.add(JSON.parse(whole)[0]);
    if (streamed !== whole) throw new Error(`${check(n)} streamed: ${streamed}, whole: ${whole}`);
  });
  t.deepEqual([...seen].sort(), ['no', 'yes']);
});

test('a replay that streams finds what the whole timeline predicts, and the row that was moved', (t) => {
  holds(t, 25, [models, logs, fc.noBias(fc.nat(30))], (model, rows, moved) => {
    const end = rows.at(-1)[0];
    const { solver, command } = load(
      `${BASE} ${model} #log 'log.csv'. ?- happens(out(D), T), T #< ${end - 1}.`,
      csvOf(rows),
    );
    const outs = solver
      .query(command)
      .answers.map(({ bindings: { D, T } }) => [T.split('/').reduce((a, b) => a / b) * 1, `out(${D})`]);
    if (outs[moved]) outs[moved][0] += 0.25;
    const [streamed, whole] = [STREAMED, {}].map((limits) =>
      checked(
        `${BASE} ${model} #replay 'log.csv' within 0.125.`,
        csvOf([...rows.filter(([time]) => time < end - 1), ...outs]),
        limits,
      ),
    );
    if (JSON.stringify(streamed.replay) !== JSON.stringify(whole.replay))
      throw new Error(streamed.stop?.message ?? 'they differ');
    const { difference, matched } = streamed.replay;
    return outs[moved]
      ? streamed.status === 'no' && difference.event === outs[moved][1]
      : streamed.status === 'yes' && matched === outs.length;
  });
});

/** Device a runs for 4 in every 10. */
const cycles = (count) =>
  Array.from({ length: count }, (_, i) => [
    [10 * i, 'start(a)'],
    [10 * i + 4, 'stop(a)'],
  ]).flat();

test('a failure far past the limit on events has its proof and its timeline', (t) => {
  const limits = { events: 600 };
  const rows = cycles(1000).filter(([time]) => time !== 7004);
  for (const check of [
    '#check not holdsFor(on(_), 5, _).',
    '#check "When start(D) happens, stop(D) shall happen within 5".',
  ]) {
    const { status, counterexample } = checked(`${BASE} #log 'log.csv'. ${check}`, csvOf(rows), limits);
    t.is(status, 'no');
    t.regex(JSON.stringify(counterexample.proof), /happens\(start\(a\),7000\)/);
    t.true(counterexample.timeline.events.some(({ time }) => time === '7000'));
    t.is(counterexample.timeline.stop, undefined);
  }
  const outs = cycles(1000).flatMap(([time, event]) =>
    event === 'start(a)' ? [[time + (time === 7000 ? 3.5 : 3), 'out(a)']] : [],
  );
  const { replay, counterexample } = checked(
    `${BASE} ${MODELS[0]} #replay 'log.csv'.`,
    csvOf([...cycles(1000), ...outs]),
    limits,
  );
  t.like(replay, { matched: 999, difference: { kind: 'late', predicted: '7003' } });
  t.regex(JSON.stringify(counterexample.proof), /happens\(start\(a\),7000\)/);
  t.true(counterexample.timeline.events.some(({ time }) => time === '14007/2'));
});

test('a timeline may start far past the limit on events', (t) => {
  const { solver, command } = load(`${BASE} #log 'log.csv'. #timeline from 9002 to 9012.`, csvOf(cycles(1000)), {
    events: 600,
  });
  const [{ events: drawn, lanes, stop }] = solver.timeline(command).timelines;
  t.deepEqual([drawn.map(({ time }) => time), lanes[0].spans.length, stop], [['9004', '9010'], 2, undefined]);
});

test('what needs all the history is named, and a few old events may be kept for ever', (t) => {
  const since = (event) =>
    `${BASE}\nhappens(out(a), T) :- happens(stop(a), T), not (happens(${event}, S), S #< T).\n#log 'log.csv'.`;
  const csv = csvOf([[0, 'poke(a)'], ...cycles(200)]);
  const { status, stop } = checked(`${since('start(a)')} #check not happens(out(_), _).`, csv, STREAMED);
  t.like({ status, stop }, { status: 'stopped', stop: { code: 'events', place: { line: 4 } } });
  t.regex(stop.message, /needs all the history of `start\/1`/);
  t.is(checked(`${since('poke(a)')} #check not happens(out(_), _).`, csv, STREAMED).status, 'yes');
  const eventually = `${BASE} #log 'log.csv'. #check not (happens(start(D), T), not (happens(stop(D), S), S #> T)).`;
  t.regex(checked(eventually, csv, STREAMED).stop.message, /needs the whole log at once/);
});

test('a solution whose anchor is no time is not missed', (t) => {
  const text = `${BASE} #log 'log.csv'. bad(T) :- holdsFor(on(a), 5, T). bad(setup) :- device(b). #check not bad(_).`;
  t.is(checked(text, csvOf(cycles(30)), STREAMED).status, 'no');
});
