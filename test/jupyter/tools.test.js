import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import {
  codeCell,
  eventcalc,
  readJson,
  removeFolder,
  scratchFolder,
  writeNotebook,
} from '../kernel/helpers/workspace.js';
import { isolatedIn, runTool, tank } from './helpers/jupyter.js';

/** Fails on what `nbformat.validate` would quietly repair, and if Jupyter would save the file differently. */
const validate = `
import json, sys, nbformat
text = open(sys.argv[1], encoding="utf-8").read()
for error in nbformat.validator.iter_validate(json.loads(text)):
    raise error
assert nbformat.writes(nbformat.reads(text, 4)) + "\\n" == text, "Jupyter would write it differently"
`;

test.beforeEach(async (t) => {
  const folder = (t.context.folder = scratchFolder(undefined, 'réservoir '));
  await eventcalc(['install'], { env: isolatedIn(folder) }).done;
  writeNotebook(join(folder, 'tank.ipynb'), tank);
  t.context.tool = async (name, ...args) => {
    const { code, stderr } = await runTool(folder, name, ...args);
    if (code !== 0) throw new Error(`${name} exited with ${code}: ${stderr}`);
  };
});

test.afterEach.always((t) => removeFolder(t.context.folder));

test('the kernel passes jupyter_kernel_test, and restarts over IPC and with encryption', async (t) => {
  await t.notThrowsAsync(t.context.tool('python', fileURLToPath(new URL('conformance.py', import.meta.url))));
});

test('nbclient and eventcalc run give the same outputs', async (t) => {
  const { folder, tool } = t.context;
  await tool('jupyter-execute', 'tank.ipynb', '--output=theirs.ipynb');
  await eventcalc(['run', 'tank.ipynb', '--out', 'ours.ipynb'], { cwd: folder }).done;
  const [theirs, ours] = ['theirs', 'ours'].map((name) =>
    readJson(join(folder, `${name}.ipynb`)).cells.map(({ outputs }) => outputs),
  );
  t.regex(theirs[1][0].data['text/plain'].join(''), /12\.5/);
  t.deepEqual(ours, theirs);
});

test('nbconvert shows the table and the plot', async (t) => {
  const { folder, tool } = t.context;
  await tool('jupyter-nbconvert', '--execute', '--to', 'html', 'tank.ipynb');
  const body = readFileSync(join(folder, 'tank.html'), 'utf8').split('<body')[1];
  t.regex(body, /<table.*12\.5/s);
  t.regex(body, /<svg|src="data:image\/svg\+xml/);
});

test('what run writes is valid nbformat 4.5, from an old notebook with an error in it too', async (t) => {
  const { folder, tool } = t.context;
  const prose = { cell_type: 'markdown', metadata: {}, source: '# Réservoir\n\nIt fills.' };
  const raw = { cell_type: 'raw', source: '' };
  const stray = codeCell('#check happens(open_tap, 5).', { id: 'not valid', collapsed: true });
  writeNotebook(join(folder, 'old.ipynb'), [prose, raw, ...tank, stray, '#report.', 'p(.', 'q.'], {
    nbformat_minor: 0,
  });
  t.is((await eventcalc(['run', 'old.ipynb', '--out', 'new.ipynb'], { cwd: folder }).done).code, 1);
  await tool('python', '-c', validate, 'new.ipynb');
});
