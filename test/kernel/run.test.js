import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { codeCell, endless, eventcalc, readJson, scratchFolder, until, writeNotebook } from './helpers/workspace.js';

const posix = process.platform === 'win32' ? test.serial.skip : test.serial;
const markdown = { cell_type: 'markdown', metadata: {}, source: '# Doses' };

function setUp(t, cells) {
  const folder = scratchFolder(t, 'pompe à débit ');
  const [input, out, html] = ['in put.ipynb', 'out.ipynb', 'report.html'].map((name) => join(folder, name));
  return { folder, input: writeNotebook(input, cells), out, html };
}

test.serial('run prints the results, and writes the same notebook every time, and a report', async (t) => {
  const cells = [markdown, "#include 'règles.pl'.", ' \n', '?- dose(X).', "#check dose(1/2) :: 'R1'."];
  const { folder, input, out, html } = setUp(t, cells);
  writeFileSync(join(folder, 'règles.pl'), 'dose(0.5).');
  const original = readFileSync(input, 'utf8');

  const { code, stdout, stderr } = await eventcalc(['run', input, '--out', out, '--html', html]).done;
  t.deepEqual([code, stderr], [0, '']);
  t.regex(stdout, /cell 2 of 3.*0\.5.*3 cells ran\.\n1 check: 1 OK\n1 of 1 check came out as declared\./s);
  t.true(stdout.includes(html));
  t.regex(readFileSync(html, 'utf8'), /Doses.*<table/s);
  t.is(readFileSync(input, 'utf8'), original);

  const notebook = readJson(out);
  t.like(notebook, { nbformat: 4, nbformat_minor: 5, metadata: { kernelspec: { name: 'eventcalc' } } });
  t.deepEqual(
    notebook.cells.map((cell) => cell.execution_count),
    [undefined, 1, null, 2, 3],
  );
  await eventcalc(['run', input, '--out', input]).done;
  t.is(readFileSync(input, 'utf8'), readFileSync(out, 'utf8'));
});

test.serial('run leaves out a cell that is tagged skip-execution', async (t) => {
  const skipped = codeCell('p(2).', { metadata: { tags: ['skip-execution'] } });
  const { input, out } = setUp(t, ['p(1).', skipped, '#check not p(2).']);
  t.is((await eventcalc(['run', input, '--out', out]).done).code, 0);
  t.like(readJson(out).cells, [{ execution_count: 1 }, { execution_count: null, outputs: [] }, { execution_count: 2 }]);
});

const verdicts = [
  ['#finding p(2).', 0, /1 of 1 check came out as declared/],
  ['#check p(1).\n#report.', 0, /1 of 1 check came out as declared/],
  ["#check p(2) :: 'R2'.", 1, /cell 2, line 1: R2 fails\./],
  ['#finding p(1).', 1, /p\(1\) holds, but is declared a finding\./],
  ['?- p(2).', 0, /2 cells ran/],
];

for (const [source, exitCode, message] of verdicts) {
  test.serial(`run exits ${exitCode} for ${JSON.stringify(source)}`, async (t) => {
    const { code, stdout } = await eventcalc(['run', setUp(t, ['p(1).', source]).input]).done;
    t.regex(stdout, message);
    t.is(code, exitCode);
  });
}

test.serial('a failing cell ends the run, is reported by number, and never overwrites the input', async (t) => {
  const { input, out } = setUp(t, [markdown, 'p(1).', 'p(2)).', '?- p(X).']);
  const original = readFileSync(input, 'utf8');
  const { code, stderr } = await eventcalc(['run', input, '--out', out]).done;
  t.is(code, 1);
  t.regex(stderr, /cell 2, line 1.*Cell 2 of 3 failed; 1 later cell did not run\./s);
  t.like(readJson(out).cells.slice(2), [{ outputs: [{ output_type: 'error' }] }, { execution_count: null }]);
  t.regex((await eventcalc(['run', input, '--out', input]).done).stderr, /is left as it was/);
  t.is(readFileSync(input, 'utf8'), original);
});

test.serial('a cell tagged raises-exception may fail', async (t) => {
  const { input } = setUp(t, [codeCell('p(2)).', { metadata: { tags: ['raises-exception'] } }), 'p(1).']);
  t.is((await eventcalc(['run', input]).done).code, 0);
});

posix('the report may not replace the notebook, under any name', async (t) => {
  const { input, html } = setUp(t, ['p(1).']);
  symlinkSync(input, html);
  for (const name of [input, html]) {
    t.like(await eventcalc(['run', input, '--html', name]).done, {
      code: 1,
      stderr: `--html ${name} is the notebook itself. Name another file.\n`,
    });
  }
});

test.serial('a missing notebook gets a message', async (t) => {
  t.like(await eventcalc(['run', 'absent.ipynb']).done, {
    code: 1,
    stderr: 'Cannot read absent.ipynb: no such file or directory.\n',
  });
});

/** Starts a run that never ends, with a temporary folder of its own, and waits for its progress line. */
async function startEndlessRun(t) {
  const { folder, input, out } = setUp(t, [endless]);
  const temporary = join(folder, 'tmp');
  mkdirSync(temporary);
  const run = eventcalc(['run', input, '--out', out], { env: { TMPDIR: temporary } });
  t.teardown(() => run.child.kill());
  await until(() => run.stderr.startsWith('cell 1 of 1: '));
  const kernel = Number(spawnSync('pgrep', ['-P', String(run.child.pid)]).stdout);
  t.true(kernel > 0);
  return { run, kernel, leftovers: () => [...readdirSync(temporary), ...(existsSync(out) ? [out] : [])] };
}

for (const [signal, exitCode] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
  posix(`after ${signal}, no process and no file is left`, async (t) => {
    const { run, kernel, leftovers } = await startEndlessRun(t);
    run.child.kill(signal);
    t.is((await run.done).code, exitCode);
    t.throws(() => process.kill(kernel, 0), { code: 'ESRCH' });
    t.deepEqual(leftovers(), []);
  });
}

posix('a run that is killed outright takes its kernel with it', async (t) => {
  const { run, leftovers } = await startEndlessRun(t);
  run.child.kill('SIGKILL');
  // The kernel shares the run's standard error, which closes only when both have ended.
  await run.done;
  t.deepEqual(leftovers(), []);
});

posix('a kernel that dies is reported with the cell that it was running', async (t) => {
  const { run, kernel } = await startEndlessRun(t);
  process.kill(kernel, 'SIGKILL');
  const { code, stderr } = await run.done;
  t.is(code, 1);
  t.regex(stderr, /cell 1: The kernel ended unexpectedly \(SIGKILL\)\./);
});
