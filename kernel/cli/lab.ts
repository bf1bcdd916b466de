/** `eventcalc lab`: opens JupyterLab on the example notebooks. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { resolve } from 'node:path';
import { packagePath } from '../package.js';
import { install } from './install.js';
import { jupyterDataFolder } from './jupyter-paths.js';
import { ensureEnvironment, programIn, succeeds } from './python.js';

export async function lab(jupyterOptions: string[]): Promise<number> {
  const program = findJupyterLab();
  await install();
  const folder = await exampleFolder();
  console.log(`Opening JupyterLab on ${folder}. Press Ctrl-C twice to stop it.`);
  const server = spawn(program, jupyterOptions, { cwd: folder, stdio: 'inherit' });
  // The terminal sends Ctrl-C to the server too, which asks before it stops.
  process.on('SIGINT', () => {});
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => server.kill());
  const [code] = await once(server, 'exit');
  return code ?? 1;
}

function findJupyterLab(): string {
  if (succeeds('jupyter-lab', ['--version'])) return 'jupyter-lab';
  const environment = resolve(jupyterDataFolder(), 'eventcalc-python');
  console.log(`JupyterLab is not on the PATH, so eventcalc uses its own, in ${environment}`);
  ensureEnvironment(environment, ['jupyterlab>=4.2,<5']);
  return programIn(environment, 'jupyter-lab');
}

/** A checkout's notebooks open in place. An installed package's are copied out, since an update would undo edits. */
async function exampleFolder(): Promise<string> {
  const examples = packagePath('notebooks');
  if (existsSync(packagePath('tsconfig.json'))) return examples;
  const copy = resolve('eventcalc-notebooks');
  await cp(examples, copy, { recursive: true, force: false });
  return copy;
}
