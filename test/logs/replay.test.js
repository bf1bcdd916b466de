import test from 'ava';
import { Notebook } from '../session/notebook.js';
import { program } from './logged.js';

const PUMP = `#include <ec>.
initiates(occlusion(P), occluded(P), T).
terminates(clear(P), occluded(P), T).
happens(alarm(P), T) :- holdsFor(occluded(P), 5, T).
`;

const csv = (rows) => `time,event,x\n${rows.replaceAll(' ', '\n')}\n`;

function replayed(t, rows, { model = PUMP, options = 'within 0.05' } = {}) {
  const { outputs, text, error } = new Notebook(t, { 'log.csv': csv(rows) }).run(
    `${model} #replay 'log.csv' ${options}.`,
  );
  const { check } = outputs.find(({ kind }) => kind === 'check') ?? t.fail(error.message);
  const doubts = check.diagnostics.filter(({ doubt }) => doubt).map(({ code }) => code);
  return { ...check, text, doubts, timeline: outputs.find(({ kind }) => kind === 'timeline')?.timeline };
}

function difference(t, rows, options) {
  const { verdict, replay } = replayed(t, rows, options);
  const { kind, event, predicted = '-', observed = '-' } = replay.difference ?? {};
  return kind ? `${verdict} ${kind} ${event} ${predicted} ${observed}` : verdict;
}

test('a log that does as specified matches, up to the very tolerance', (t) => {
  const { verdict, replay, text } = replayed(t, '1,occlusion,a 2,occlusion,b 6.05,alarm,a 6.95,alarm,b 9,clear,a');
  t.is(verdict, 'ok');
  t.like(replay, { file: 'log.csv', rows: 5, observations: 2, matched: 2, unobserved: 0 });
  t.regex(replay.sha256, /^[\da-f]{64}$/);
  t.regex(text, /5 rows: 2 of 2 observations matched/);
});

test('the first difference is late, early, missing or unexpected', (t) => {
  t.is(difference(t, '1,occlusion,a 6.051,alarm,a 9,clear,a'), 'fail late alarm(a) 6 6051/1000');
  t.is(difference(t, '1,occlusion,a 5,alarm,a 9,clear,a'), 'fail early alarm(a) 6 5');
  t.is(difference(t, '1,occlusion,a 5,alarm,a'), 'fail early alarm(a) 6 5');
  t.is(difference(t, '1,occlusion,a 2,occlusion,b 7,alarm,b 9,clear,a'), 'fail missing alarm(a) 6 -');
  t.is(difference(t, '1,occlusion,a 3,clear,a 6,alarm,a'), 'fail unexpected alarm(a) - 6');
  t.is(difference(t, '1,occlusion,a 6,alarm,a 6,alarm,a 9,clear,a'), 'fail unexpected alarm(a) - 6');
  t.is(difference(t, '1,occlusion,a 6,alarm,a 7,alarm,z 9,clear,a'), 'fail unexpected alarm(z) - 7');
});

test('a failure names the rule and the row, with a proof and a timeline of both', (t) => {
  const { text, replay, counterexample, timeline } = replayed(
    t,
    '1,occlusion,a 2,occlusion,b 6.4,alarm,a 7,alarm,b 9,clear,a',
  );
  t.like(replay, { matched: 1, observations: 2, difference: { line: 4, rule: { line: 4 } } });
  t.regex(text, /`alarm\(a\)` is 0.4 late/);
  t.true(counterexample.proof.steps.some(({ goal }) => goal === 'holdsFor(occluded(a),5,6)'));
  const events = timeline.events.map(({ name, time }) => `${name} ${time}`);
  t.deepEqual(events, ['occlusion(a) 1', 'alarm(a) 6', 'alarm(a), logged 32/5', 'clear(a) 9']);
  t.regex(
    replayed(t, '1,occlusion,a 3,clear,a 6,alarm,a').text,
    /line 4: `holdsFor\(occluded\(a\),5,6\)` does not hold/,
  );
});

test('a prediction need not be observed once the log is about to end', (t) => {
  const start = '0,occlusion,b 1,occlusion,a 5,alarm,b';
  t.is(difference(t, `${start} 6.05,clear,b`), 'ok');
  t.is(difference(t, `${start} 6.06,clear,b`), 'fail missing alarm(a) 6 -');
});

test('a replay with no observation is doubtful', (t) => {
  t.like(replayed(t, '1,occlusion,a 3,clear,a'), { verdict: 'doubtful', doubts: ['no-observation'] });
  t.is(replayed(t, '').verdict, 'doubtful');
});

test('an event that the device never logs is a doubt, unless it is ignored', (t) => {
  const model = `${PUMP} happens(beep(P), T) :- happens(clear(P), T).`;
  const rows = '1,occlusion,a 6,alarm,a 7,clear,a 9,occlusion,a';
  const { verdict, text } = replayed(t, rows, { model });
  t.is(verdict, 'doubtful');
  t.regex(text, /predicts `beep\/1`.*\n[^]*ignoring beep\(_\)/);
  for (const options of ['ignoring beep(_)', 'ignoring beep/1, other'])
    t.is(difference(t, rows, { model, options }), 'ok');
  t.is(difference(t, `${rows} 10,beep,a`, { model, options: 'ignoring beep(_)' }), 'fail unexpected beep(a) - 10');
});

test('a trigger whose event is a variable gives only what its conditions allow', (t) => {
  const rows = '1,press 3,beep 4,press';
  const rule = (condition) => `#include <ec>. sound(beep). happens(E, T + 2) :- happens(press, T), ${condition}.`;
  for (const condition of ['sound(E)', 'member(E, [beep])', 'E = beep'])
    t.is(difference(t, rows, { model: rule(condition) }), 'ok');
  t.like(replayed(t, rows, { model: rule('E \\= press') }), { verdict: 'stopped', stop: { code: 'replay' } });
});

test('a timetable is compared if the log has its event, and is narrative if not', (t) => {
  const model = `${PUMP} happens(tick, T) :- between(1, 3, N), T #= 4 * N.`;
  t.is(difference(t, '1,occlusion,a 6,alarm,a 9,clear,a', { model }), 'ok');
  t.is(difference(t, '4,tick 9,tick 10,clear,a', { model }), 'fail late tick 8 9');
});

test('no #log narrates what is to be predicted', (t) => {
  const files = { 'log.csv': csv('1,occlusion,a 3,clear,a 6,alarm,a'), 'out.csv': csv('6,alarm,a') };
  const notebook = new Notebook(t, { ...files, 'in.csv': csv('1,occlusion,a') });
  notebook.run(PUMP);
  notebook.run("#scenario a. #log 'log.csv'. #replay 'log.csv'. #replay 'out.csv'.");
  notebook.run("#scenario b. #log 'in.csv'. #replay 'out.csv'.");
  t.deepEqual(notebook.report(), ["replay('log.csv') fail", "replay('out.csv') fail", "replay('out.csv') ok"]);
});

test('a replay is a claim about every value of the parameters', (t) => {
  const model = (range) =>
    `#parameter delay(D) :- ${range}. ${PUMP.replace(':- holdsFor(occluded(P), 5', ':- delay(D), holdsFor(occluded(P), D')}`;
  const rows = '1,occlusion,a 6,alarm,a 9,clear,a';
  t.is(difference(t, rows, { model: model('4.95 #=< D, D #=< 5.05') }), 'ok');
  const { verdict, text } = replayed(t, rows, { model: model('5 #=< D, D #=< 7') });
  t.is(verdict, 'fail');
  t.regex(text, /is .* early[^]*it fails for 5.05 < D/);
});

test('a log that only some outcomes of the choices agree with is doubtful, and one that breaks a constraint fails', (t) => {
  const model = `#abducible works. ${PUMP.replace(':- ', ':- works, ')}`;
  const rows = '1,occlusion,a 6,alarm,a 9,clear,a';
  t.like(replayed(t, rows, { model }), { verdict: 'doubtful', doubts: ['some-outcome'] });
  t.is(replayed(t, rows, { model: `${model} :- not works.` }).verdict, 'ok');
  t.is(replayed(t, '1,occlusion,a 8,alarm,a', { model }).verdict, 'fail');
  t.is(replayed(t, rows, { model: `${PUMP} :- happens(clear(_), T), T #> 8.` }).verdict, 'fail');
});

test('a timeline that gives out, or ends before the log does, is never OK', (t) => {
  const rows = '1,occlusion,a 6,alarm,a 9,clear,a 20,occlusion,a 40,clear,a';
  const broken = `${PUMP} happens(oops, T) :- holdsAt(occluded(a), T), T #> 7.`;
  t.like(replayed(t, rows, { model: broken }), { verdict: 'stopped', stop: { code: 'no-first-instant' } });
  t.like(replayed(t, rows, { model: `${PUMP} max_time(10).` }), { verdict: 'doubtful', doubts: ['log-horizon'] });
});

test('the tolerance may have a unit, and times are told as the log has them', (t) => {
  const rows = '2026-03-01T08:00:00+01:00,occlusion,a 2026-03-01T08:05:01.5+01:00,alarm,a';
  const model = `#time minutes. ${PUMP}`;
  t.is(difference(t, rows, { model, options: 'within 1500 ms' }), 'ok');
  t.regex(replayed(t, rows, { model, options: 'within 1 s' }).text, /predicts it at 2026-03-01T08:05:00\+01:00/);
});

test('a log that changed is read again, and a changed rule makes the replay stale', (t) => {
  const notebook = new Notebook(t, { 'log.csv': csv('1,occlusion,a 7,alarm,a') });
  notebook.run(PUMP, 'model');
  notebook.run("#replay 'log.csv'.", 'replay');
  t.deepEqual(notebook.report(), ["replay('log.csv') fail"]);
  notebook.write({ 'log.csv': csv('1,occlusion,a 6,alarm,a') });
  notebook.run("#replay 'log.csv'.", 'replay');
  t.deepEqual(notebook.report(), ["replay('log.csv') ok"]);
  notebook.run(PUMP.replace('5', '4'), 'model');
  t.deepEqual(notebook.report(), ["replay('log.csv') ok stale"]);
});

test('a finding declares that a replay fails', (t) => {
  const notebook = new Notebook(t, { 'late.csv': csv('1,occlusion,a 7,alarm,a'), 'idle.csv': csv('1,clear,a') });
  const { outputs } = notebook.run(`${PUMP} #finding replay 'late.csv' within 0.5. #finding replay 'idle.csv'.`);
  const declared = outputs.flatMap(({ check }) => check?.asDeclared ?? []);
  t.deepEqual(declared, [true, false]);
});

test('an observation that matches no prediction is narrated if an input allows it', (t) => {
  const model = `#include <ec>.
    initiates(open, opened, T). terminates(close, opened, T).
    happens(close, T) :- holdsFor(opened, 5, T).
    happens(lock, T + 1) :- happens(close, T).
    #input happens(close, T) :- holdsAt(opened, T).`;
  const outcome = (rows) => difference(t, `0,open ${rows} 20,open`, { model });
  t.is(outcome('3,close 4,lock'), 'ok');
  t.is(outcome('4.96,close 6.04,lock'), 'ok');
  t.is(outcome('4.94,close 6.04,lock'), 'fail late lock 297/50 151/25');
  t.is(outcome('3,close 3.5,close 4,lock'), 'fail unexpected close - 7/2');
  t.is(outcome('5.5,close 6,lock'), 'fail late close 5 11/2');
  t.like(replayed(t, '0,open 3,close 4,lock 20,open', { model }).replay, { rows: 4, observations: 1, matched: 1 });
});

test('equal rows are one event, which is a doubt if the model reads them', (t) => {
  const model = '#quantity total. initiates(dose(X), total(N), T) :- holdsAt(total(M), T), N #= M + X.';
  const doubts = (rows) =>
    program(`${model} #log 'log.csv'.`, `time,event,ml\n${rows.join('\n')}`)
      .check('"total <= 12 shall always hold"')
      .doubts.map(({ code, message }) => `${code}: ${message}`);
  t.deepEqual(doubts(['1,dose,5', '3,dose,5', '1,beep,', '1.0,dose,5.0']), [
    'repeated-row: equal rows are one event, which leaves out 1 row of log.csv, at line 5.',
  ]);
  t.deepEqual(doubts(['1,dose,5', '1,beep,', '1,beep,', '3,dose,5']), []);
});
