import test from 'ava';
import { Notebook } from './notebook.js';

test('a check is OK, FAIL with its reason, or stopped, and a finding is declared to fail', (t) => {
  const { outputs, error } = new Notebook(t).run(`#limit depth 50. p(1). up(N) :- M #= N + 1, up(M).
    #check p(1) :: 'R1'. #check p(1), p(2). #finding p(2). #finding p(1). #check up(0). #finding up(0).`);
  t.is(error, undefined);
  t.like(
    outputs.map(({ check }) => check),
    [
      { verdict: 'ok', asDeclared: true, label: 'R1', goal: 'p(1)', place: { source: 'cell 1', line: 2 } },
      { verdict: 'fail', asDeclared: false, failure: { goal: 'p(2)' } },
      { verdict: 'fail', asDeclared: true },
      { verdict: 'ok', asDeclared: false },
      { verdict: 'stopped', asDeclared: false },
      { verdict: 'stopped', asDeclared: false },
    ],
  );
});

test('a rerun replaces a cell’s checks, and a deleted cell’s go', (t) => {
  const notebook = new Notebook(t);
  notebook.run('p(1).');
  notebook.run('#check p(1). #check p(2).', 'first');
  notebook.run('#check p(3).', 'second');
  notebook.run('#check p(4).', 'first');
  t.deepEqual(notebook.report(), ['p(4) fail', 'p(3) fail']);
  notebook.run('', 'other', ['second']);
  t.deepEqual(notebook.report(), ['p(4) fail']);
});

test('a check is stale just while the rules that it can reach are not those that it ran on', (t) => {
  const notebook = new Notebook(t);
  notebook.run('p :- q. q.', 'p');
  notebook.run('r.', 'r');
  notebook.run('#check p. #check r.', 'checks');
  notebook.run('#scenario a. #without q. #finding p.', 'scenario');
  t.deepEqual(notebook.report(), ['p ok', 'r ok', 'p fail']);
  notebook.run('q.', 'more');
  t.deepEqual(notebook.report(), ['p ok stale', 'r ok', 'p fail']);
  notebook.restart();
  t.deepEqual(notebook.report(), ['p ok stale', 'r ok', 'p fail']);
  notebook.run('#check p. #check r.', 'checks');
  t.deepEqual(notebook.report(), ['p ok', 'r ok', 'p fail']);
});

test('staleness is judged rightly in scenarios whose solvers have made way for others', (t) => {
  const notebook = new Notebook(t);
  notebook.run('ok :- size(_).', 'model');
  for (let size = 0; size < 40; size++) notebook.run(`#scenario s${size}. size(${size}). #check ok.`);
  notebook.run('unrelated.');
  t.deepEqual(new Set(notebook.report()), new Set(['ok ok']));
  notebook.run('ok :- size(-1).', 'model');
  t.deepEqual(new Set(notebook.report()), new Set(['ok ok stale']));
});

test('a check that its cell never reached is reported as stopped, and one yet to come is not reported', (t) => {
  const notebook = new Notebook(t);
  const { outputs } = notebook.run('p. #check p. #report. ?- X * Y #= 2. #check not p.');
  t.is(outputs[1].checks.length, 1);
  t.deepEqual(notebook.report(), ['p ok', 'not p stopped']);
});

test('with no id, a check that is typed again counts once', (t) => {
  const notebook = new Notebook(t);
  notebook.run('#check p.');
  notebook.run('p. #check p.');
  t.deepEqual(notebook.report(), ['p ok']);
});

test('#why gives a proof or a failure', (t) => {
  const { outputs } = new Notebook(t).run('p(X) :- q(X). q(1). #why p(1). #why p(2).');
  t.like(outputs, [
    { kind: 'why', goal: 'p(1)', status: 'yes' },
    { kind: 'why', goal: 'p(2)', status: 'no', failure: { goal: 'p(2)' } },
  ]);
  t.true(outputs[0].proof.steps.some(({ goal }) => goal === 'q(1)'));
});
