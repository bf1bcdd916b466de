import test from 'ava';
import { diagnosticText, outputText, progressText } from '../../dist/kernel/display/text.js';
import { answer, answers, outputs, overdose, zeno } from './samples.js';

const linesOf = (output, options) => outputText(output, options).split('\n');

test('answers are a line each, with ranges, formulas and decimals', (t) => {
  t.deepEqual(linesOf(overdose), [
    '?- overdose(T,X).',
    'yes: 3 answers',
    '  1.  295 < T ≤ 300    X = T/10 - 29.5, 0 < X ≤ 0.5',
    '  2.  300 < T ≤ 340    X = 0.5',
    '  3.  340 < T < 340.5  X = 340.5 - T',
  ]);
});

test('relations, witnesses and assumptions follow the variables', (t) => {
  t.regex(
    outputText(outputs.region),
    /P > 61 +V ≥ 7\.1 +M ≠ kvo +where V < P\/10 \+ 1, V ≥ P\/10 +for example P = 91, .* assuming not faulty/,
  );
});

test('assumptions tell apart the answers of a query without variables', (t) => {
  const both = answers('wet', [answer({}, { assumptions: ['rain'] }), answer({}, { assumptions: ['hose'] })]);
  t.deepEqual(linesOf(both).slice(2), ['  1.  assuming rain', '  2.  assuming hose']);
});

test('a stopped search never reads as no', (t) => {
  t.regex(linesOf(outputs.no)[1], /^no\b/);
  t.regex(linesOf(outputs.stopped)[1], /^stopped\b/);
  t.notRegex(outputText(outputs.stopped), /\bno\b/);
});

test('a capped result says how to get more than it shows', (t) => {
  t.regex(outputText(outputs.region), /There are more answers.*#limit answers 100\..*-n 100`/);
  const many = Array.from({ length: 100 }, (_, n) => answer({ N: { kind: 'number', value: String(n) } }));
  t.regex(outputText(answers('nat(N)', many, { more: 'maybe' })), /There may be more answers.*-n 1000`/);
});

test('tree adds the justification and the model, and human words it in English', (t) => {
  t.notRegex(outputText(overdose), /Justification/);
  t.regex(
    outputText(overdose, { tree: true }),
    /overdose\(300,0\.5\) :- {2}% pca\/pump\.pl, line 80[^]*Model: \{ over/,
  );
  t.regex(outputText(overdose, { human: true }), /at 300 the dose is 0\.5 ml over the limit, because/);
});

test('a message says where, what, and what to do', (t) => {
  t.deepEqual(diagnosticText(zeno).split('\n'), [
    'cell 4, line 2, column 9: bounce happens ever more often as time nears 4.',
    '  happens(bounce, T) :- holdsAt(height(0), T).',
    '          ^',
    'Let the ball come to rest below some speed.',
  ]);
});

test('the caret allows for tabs and wide letters', (t) => {
  const lines = diagnosticText({ ...zeno, excerpt: '\t泵(x y).', caret: 5 }).split('\n');
  t.deepEqual(lines.slice(1, 3), ['   泵(x y).', '        ^']);
});

test('an atom cannot send commands to the terminal', (t) => {
  t.false(outputText(answers('p(X)', [answer({ X: { kind: 'term', text: "'\x1b[2J'" } })])).includes('\x1b'));
});

test('progress is one line', (t) => {
  const progress = { query: 'p(X),\n  q(X)', milliseconds: 2340, goals: 1234567, sweptTo: '340.5' };
  t.is(progressText(progress), 'Solving p(X), q(X): 2.3 s, 1,234,567 goals, timeline at 340.5');
});

test('a timeline lists its events, stretches and pieces exactly', (t) => {
  const text = outputText(outputs.timeline);
  t.regex(text, /119\.5 +narrated +patient_bolus_requested/);
  t.regex(text, /pump_running +\(60, 7200\]/);
  t.true(text.includes('(100, 200]: 9 → 2'));
});

test('a plot lists its shapes and what they exclude', (t) => {
  const text = outputText(outputs.plot);
  t.true(text.includes('line from (295, 0) excluded to (300, 1/2)'));
  t.true(text.includes('edges excluded: (360, 9/10) to (320, 9/10)'));
});

test('a report gives each scenario its gravest verdict, and counts them', (t) => {
  const lines = linesOf(outputs.report);
  t.deepEqual(
    lines.filter((line) => /^[A-Z].* checks?$/.test(line)).map((line) => line.split(/ {2,}/).slice(0, 2).join(' ')),
    ['OK uc1', 'FAIL (known) exc20a', 'FAIL uc2', 'UNEXPECTED exc7a', 'STOPPED ball'],
  );
  t.true(lines.includes('8 checks: 4 OK, 1 FAIL (known), 1 STOPPED, 1 UNEXPECTED, 1 FAIL'));
  t.true(lines.includes('3 checks did not come out as declared; 1 is stale.'));
});

test('a report whose findings fail as declared does not pass them over', (t) => {
  const report = { kind: 'report', checks: outputs.report.checks.slice(0, 4) };
  t.is(linesOf(report).at(-1), '1 known failure, and no other.');
});
