// Runs every notebook, and saves it with its new outputs.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const notebooks = readdirSync(join(root, 'notebooks'), { recursive: true })
  .filter((name) => name.endsWith('.ipynb') && !name.includes('.ipynb_checkpoints'))
  .map((name) => join('notebooks', name));

for (const notebook of notebooks.sort()) {
  const command = ['dist/kernel/cli/main.cjs', 'run', notebook, '--strict', '--out', notebook];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
  console.log(status === 0 ? notebook : `${notebook} failed:\n${stdout}${stderr}`);
  if (status !== 0) process.exitCode = 1;
}
