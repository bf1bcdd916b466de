import test from 'ava';
import { outputText, progressText } from '../../dist/kernel/display/text.js';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { eventcalc } from '../kernel/helpers/workspace.js';
import { Notebook } from './notebook.js';

const checksOf = ({ outputs }) => outputs.flatMap(({ check }) => check ?? []);
const CHOICE = '#abducible stuck. alarm :- stuck.';

test('#possible needs one case, and shows it', (t) => {
  const run = new Notebook(t).run(`${CHOICE} #parameter delay(D) :- D #>= 0, D #=< 9.
    #possible alarm. #possible delay(D), D #> 8. #possible alarm, not stuck. #possible delay(10).`);
  t.deepEqual(
    checksOf(run).map(({ verdict }) => verdict),
    ['ok', 'ok', 'fail', 'fail'],
  );
  t.regex(run.text, /OK {2}possible: alarm\n.*assuming stuck/);
  t.regex(run.text, /for 8 < D ≤ 9/);
});

test('a check that passes shows the values of its variables', (t) => {
  t.is(new Notebook(t).run('p(1). p(2). #check p(X).').text, 'OK  p(X)\n    for X = 1\n    for X = 2');
});

test('a doubtful check has its own count, and is not as declared under #strict', (t) => {
  const notebook = new Notebook(t);
  const lenient = notebook.run(`${CHOICE} #check alarm. #check true. #report.`, 'checks');
  t.like(checksOf(lenient), [{ verdict: 'doubtful', asDeclared: true }]);
  t.regex(lenient.text, /2 checks: 1 OK, 1 DOUBTFUL\nEvery check came out as declared; 1 is doubtful\./);
  const strict = notebook.run(`#strict. ${CHOICE} #check alarm. #report.`, 'checks');
  t.like(checksOf(strict), [{ verdict: 'doubtful', asDeclared: false }]);
  t.regex(strict.text, /1 check did not come out as declared/);
});

test('a strict run fails on a doubt, and if it met no check', async (t) => {
  const notebook = (source) =>
    JSON.stringify({
      nbformat: 4,
      nbformat_minor: 4,
      metadata: {},
      cells: [{ cell_type: 'code', source, metadata: {}, outputs: [], execution_count: null }],
    });
  const { folder } = new Notebook(t, {
    'doubt.ipynb': notebook(`${CHOICE} #check alarm.`),
    'empty.ipynb': notebook('#strict. p.'),
  });
  const run = (...args) => eventcalc(['run', ...args], { cwd: folder }).done;
  const [lenient, strict, empty] = [
    await run('doubt.ipynb'),
    await run('doubt.ipynb', '--strict'),
    await run('empty.ipynb'),
  ];
  t.deepEqual([lenient.code, strict.code, empty.code], [0, 1, 1]);
  t.regex(lenient.stdout, /1 DOUBTFUL/);
  t.regex(empty.stderr, /met no check/);
});

test('a script that was exported from a notebook warns where its scenario runs on', async (t) => {
  const cells = ['#dynamic p/0.', '#scenario a.\np.\n#check p.', '#check not p.'];
  const { folder } = new Notebook(t, {
    'exported.pl': cells.join('\n\n'),
    'written.pl': `${cells.join('\n\n')}\n#scenario base.`,
  });
  const stderr = async (file) => (await eventcalc(['solve', file], { cwd: folder }).done).stderr;
  t.regex(await stderr('exported.pl'), /line 7, column 1: warning: this is still in scenario `a`/);
  t.is(await stderr('written.pl'), '');
});

test('only the first answers of a long table are proved', (t) => {
  const { answers } = new Notebook(t).run('#limit answers 0. ?- between(1, 1000, X).').outputs[0].result;
  t.deepEqual([answers.length, answers.filter(({ proof }) => proof).length], [1000, 20]);
});

const STATISTICS = { milliseconds: 0, goals: 0, cacheHits: 0, cacheMisses: 0 };
const INPUTS = [{ event: 'board(700)', time: '15/2' }];
const query = (status, narratives, answers = []) => ({
  kind: 'answers',
  result: {
    query: 'bad',
    status,
    variables: [],
    answers,
    more: 'no',
    narratives,
    diagnostics: [],
    statistics: STATISTICS,
  },
});
const check = (verdict, narratives, more) => ({
  declared: 'check',
  goal: 'not bad',
  place: { source: 'cell 1', line: 1, column: 1 },
  verdict,
  asDeclared: verdict === 'ok',
  narratives,
  diagnostics: [],
  ...more,
});

test('a result over the inputs says which narratives it covers', async (t) => {
  const all = { complete: true, covered: 4, states: 12 };
  const cut = { complete: false, covered: 3, states: 1200, bound: 4 };
  const answer = { bindings: {}, constraints: [], values: {}, relations: [], assumptions: [], inputs: INPUTS };
  const counterexample = { facts: ['happens(board(700), 15/2).'], inputs: INPUTS };
  const table = [
    [query('no', all), /for every narrative(?! of)/],
    [
      query('no', { ...all, bound: 4, simultaneous: 1 }),
      /for every narrative of up to 4 inputs with at most 1 input at/,
    ],
    [query('stopped', cut), /nothing was found with up to 3 inputs, in 1,200 states/],
    [query('yes', cut, [answer]), /1 input, not proved shortest/],
    [query('yes', { ...cut, shortest: true }, [answer]), /1 input, the fewest possible/],
    [{ kind: 'check', check: check('ok', { ...all, bound: 4 }) }, /for every narrative of up to 4 inputs/],
    [{ kind: 'check', check: check('stopped', cut) }, /nothing was found with up to 3 inputs/],
    [{ kind: 'check', check: check('fail', cut, { counterexample }) }, /not proved shortest/],
    [{ kind: 'report', checks: [check('ok', { ...all, bound: 4 }, { scenario: 'a' })] }, /up to 4 inputs/],
  ];
  for (const [output, pattern] of table) {
    const { data } = await toBundle(output);
    for (const text of [outputText(output), data['text/html']]) t.regex(text, pattern);
  }
  t.regex(outputText(query('yes', cut, [answer])), /^ {2}happens\(board\(700\), 15\/2\)\.$/m);
  t.notRegex(outputText(query('stopped', cut)), /every narrative/);
});

test('the progress of a search over the inputs has its best witness', (t) => {
  t.is(
    progressText({
      query: 'bad',
      milliseconds: 2500,
      goals: 9,
      narratives: { covered: 2, states: 1500, best: INPUTS },
    }),
    'Solving bad: 2.5 s, 2 inputs covered, 1,500 states, best witness 1 input: board(700) at 15/2',
  );
});
