// Every notebook passes a strict run, and its committed outputs are those that it gives now.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { packagePath } from '../../dist/kernel/package.js';
import { main, readJson, scratchFolder, start } from '../kernel/helpers/workspace.js';

/** Too long for the suite. `npm run notebooks` runs it, and test/pump/report.test.js reads its stored verdicts. */
const LONG = 'pca-proofs.ipynb';

const folder = packagePath('notebooks');
const names = readdirSync(folder, { recursive: true }).filter(
  (name) => name.endsWith('.ipynb') && !name.includes('.ipynb_checkpoints') && name !== LONG,
);

for (const name of names) {
  test.serial(`${name} is up to date`, async (t) => {
    const [path, out] = [join(folder, name), join(scratchFolder(t), 'fresh.ipynb')];
    const { code, stdout, stderr } = await start(process.execPath, [main, 'run', path, '--strict', '--out', out]).done;
    t.is(code, 0, stdout + stderr);
    const [committed, fresh] = [path, out].map((file) => readJson(file).cells);
    // Ids, because a difference between two pictures runs to pages.
    const stale = committed.filter((cell, i) => JSON.stringify(cell.outputs) !== JSON.stringify(fresh[i].outputs));
    t.deepEqual(
      stale.map(({ id }) => id),
      [],
      'These cells have stale outputs. Refresh them with `npm run notebooks`, and read the difference.',
    );
  });
}
