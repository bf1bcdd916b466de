import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { endless, eventcalc, scratchFolder, until } from '../kernel/helpers/workspace.js';

const posix = process.platform === 'win32' ? test.serial.skip : test.serial;
const runaway = '#limit depth 50. up(N) :- M #= N + 1, up(M).';

/** Starts `solve` in a new folder with the files. A lone text is `main.pl`. */
function begin(t, files, args, options) {
  const cwd = scratchFolder(t, 'modèle ');
  const named = typeof files === 'string' ? { 'main.pl': files } : files;
  for (const [name, text] of Object.entries(named)) writeFileSync(join(cwd, name), text);
  return eventcalc(['solve', ...(typeof files === 'string' ? ['main.pl'] : []), ...args], { cwd, ...options });
}

const solve = (t, files, ...args) => begin(t, files, args).done;
const json = async (...args) => JSON.parse((await solve(...args, '--json')).stdout);
const queries = async (...args) => (await json(...args)).map(({ query }) => query);

test.serial('it answers the last query that it read, in an included file too', async (t) => {
  const files = { 'a.pl': "p(1). ?- p(first). #include 'b.pl'.", 'b.pl': '?- p(X). #check p(2).' };
  t.like(await solve(t, files, 'a.pl'), { code: 0, stdout: '?- p(X).\nyes: 1 answer\n  X = 1\n' });
  t.deepEqual(await queries(t, files, 'a.pl', 'b.pl', 'a.pl', '--all-queries'), ['p(first)', 'p(X)']);
  t.deepEqual(await queries(t, files, 'a.pl', '--query', '?- p(1).'), ['p(1)']);
});

test.serial('--json prints one array and nothing else, with proofs and models', async (t) => {
  const { code, stdout, stderr } = await solve(t, 'p(T, 0.5) :- T #> 300. #check p(301, _). ?- p(T, X).', '--json');
  const [entry, ...rest] = JSON.parse(stdout);
  t.like(entry, { query: 'p(T,X)', status: 'yes', answers: [{ bindings: { X: '1/2' }, constraints: ['T #> 300'] }] });
  t.truthy(entry.answers[0].proof && entry.answers[0].model);
  t.deepEqual([code, rest, stderr], [0, [], 'OK  p(301,_)\n']);
});

const exits = [
  ['p(1). ?- p(2).', 1],
  ['p(1). #check p(1). #finding p(2). #why p(2).', 0],
  ['p(1). #check p(2). ?- p(1).', 1],
  ['p(1). #finding p(1).', 1],
  ['?- X * Y #= 2.', 2],
  [`${runaway} ?- up(0).`, 3],
  [`${runaway} #finding up(0).`, 3],
  [`${runaway} p(1). ?- up(0). ?- p(2). ?- p(1).`, 3],
  [`${runaway} #keep k :- up(0). ?- k.`, 3],
];

for (const [program, code] of exits) {
  test.serial(`it exits ${code} for ${program}`, async (t) =>
    t.like(await solve(t, program, '--all-queries'), { code }),
  );
}

const refusals = [
  ['p(1)).', ['--json'], /^main\.pl, line 1, column 5: .*\n {2}p\(1\)\)\.\n {6}\^/],
  ['p.', [], /nothing to answer/],
  ['p.', ['absent.pl'], /^cannot read absent\.pl: there is no such file\./],
  ['p.', ['--query', 'p('], /^--query, line 1/],
  ['p.', ['--query'], /--query needs a value/],
  ['p.', ['--query', 'p', '--scenario', 'a'], /no scenario a/],
  ['?- true.', ['-n', '-1'], /-n needs a whole number/],
  ['?- true.', ['--timeout=soon'], /--timeout needs a number of seconds/],
  ['?- true.', ['--jsno'], /no option --jsno/],
];

for (const [program, args, message] of refusals) {
  test.serial(`it refuses ${program} ${args.join(' ')}`, async (t) => {
    const { code, stdout, stderr } = await solve(t, program, ...args);
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, message);
  });
}

test.serial('it gives 20 answers unless told otherwise, and takes s(CASP)’s options', async (t) => {
  const facts = Array.from({ length: 30 }, (_, i) => `n(a${i}).`).join(' ');
  const count = async (query, ...args) => (await json(t, `${facts} ${query}`, ...args))[0].answers.length;
  t.is(await count('?- n(X).'), 20);
  t.is(await count('?- n(X).', '-s0', '-r=5', '-r', '--dcc', '--forall=prev'), 30);
  t.is(await count('#compute 2 { n(X) }.'), 2);
  t.is(await count('#compute 2 { n(X) }.', '-n', '3', '--no-cache'), 3);
  t.regex((await solve(t, `${facts} ?- n(X).`, '-s1')).stdout, /There are more answers/);
});

test.serial('--tree and --human show the proof', async (t) => {
  const program = "#pred wet(X) :: '@(X) is wet'. wet(X) :- rained(X). rained(lawn). ?- wet(lawn).";
  t.regex((await solve(t, program, '--tree')).stdout, /wet\(lawn\) :-.*rained\(lawn\).*Model/s);
  t.regex((await solve(t, program, '--human')).stdout, /lawn is wet, because/);
});

test.serial('scenarios, #without, #keep and #report work in files', async (t) => {
  const files = {
    'model.pl': 'size(1). #scenario big. #without size(_). size(9). #keep seen(S) :- size(S). #check seen(9).',
    'later.pl': '#without size(_). size(2). #check size(2), not size(1). #report.',
  };
  const { code, stdout } = await solve(t, files, 'model.pl', 'later.pl', '--query', 'size(X)', '--scenario', 'big');
  t.regex(stdout, /Kept 1 fact.*2 checks: 2 OK.*in scenario big\nyes: 1 answer\n {2}X = 9\n$/s);
  t.is(code, 0);
});

test.serial('a time-out is a stop, never a no', async (t) => {
  const { code, stdout } = await solve(t, endless, '--timeout', '0.2', '--json');
  t.deepEqual([code, JSON.parse(stdout)[0].status], [3, 'stopped']);
});

test.serial('so is running out of memory, and the next query has room again', async (t) => {
  const program = `#limit memory 60. #limit depth 1000000000. up(N) :- M #= N + 1, up(M).
    down(0). down(N) :- N #> 0, M #= N - 1, down(M). ?- up(0). ?- down(2000).`;
  t.like(await json(t, program, '--all-queries'), [{ status: 'stopped', stop: { code: 'memory' } }, { status: 'yes' }]);
});

test.serial('a small heap stops a search before V8 would end the process', async (t) => {
  const env = { NODE_OPTIONS: '--max-old-space-size=100' };
  const { code, stdout } = await begin(t, 'up(N) :- M #= N + 1, up(M). ?- up(0).', [], { env }).done;
  t.regex(stdout, /limit on memory.*larger heap/s);
  t.is(code, 3);
});

test.serial('it reads standard input, and has a usage text', async (t) => {
  const run = begin(t, {}, ['-'], { stdio: 'pipe' });
  run.child.stdin.end('p(1). ?- p(X).');
  t.regex((await run.done).stdout, /X = 1/);
  t.regex((await solve(t, {}, '--help')).stdout, /^Usage: eventcalc solve/);
});

test.serial('a reader that leaves early is not an error', async (t) => {
  const run = begin(t, `p. ${'?- p. '.repeat(100)}`, ['--all-queries']);
  run.child.stdout.destroy();
  t.like(await run.done, { code: 0, stderr: '' });
});

posix('Ctrl-C ends it quietly', async (t) => {
  const run = begin(t, `#check true. ${endless}`, []);
  await until(() => run.stdout);
  run.child.kill('SIGINT');
  t.like(await run.done, { stdout: 'OK  true\n', stderr: '' });
  t.is(run.child.signalCode, 'SIGINT');
});
