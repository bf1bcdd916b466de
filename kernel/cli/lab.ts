/** `eventcalc lab`: opens JupyterLab on the example notebooks. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { packagePath } from '../package.js';
import { install } from './install.js';
import { jupyterDataFolder } from './jupyter-paths.js';
import { ensureEnvironment, programIn, succeeds } from './python.js';

export async function lab(jupyterOptions: string[]): Promise<number> {
  const programNamed = findJupyter();
  await install();
  const folder = await exampleFolder();
  trustExamples(programNamed('jupyter-trust'), folder);
  console.log(`Opening JupyterLab on ${folder}. Press Ctrl-C twice to stop it.`);
  const server = spawn(programNamed('jupyter-lab'), jupyterOptions, { cwd: folder, stdio: 'inherit' });
  // The terminal sends Ctrl-C to the server too, which asks before it stops.
  process.on('SIGINT', () => {});
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => server.kill());
  const [code] = await once(server, 'exit');
  return code ?? 1;
}

/** Gives the command for each of the programs of a Jupyter that has JupyterLab. */
function findJupyter(): (name: string) => string {
  if (succeeds('jupyter-lab', ['--version'])) return (name) => name;
  const environment = resolve(jupyterDataFolder(), 'eventcalc-python');
  console.log(`JupyterLab is not on the PATH, so eventcalc uses its own, in ${environment}`);
  ensureEnvironment(environment, ['jupyterlab>=4.2,<5']);
  return (name) => programIn(environment, name);
}

/** A checkout's notebooks open in place. An installed package's are copied out, since an update would undo edits. */
async function exampleFolder(): Promise<string> {
  const examples = packagePath('notebooks');
  if (existsSync(packagePath('tsconfig.json'))) return examples;
  const copy = resolve('eventcalc-notebooks');
  await cp(examples, copy, { recursive: true, force: false });
  return copy;
}

/** JupyterLab hides the stored figures of a notebook that it does not trust. Only those as shipped are vouched for. */
function trustExamples(jupyterTrust: string, folder: string): void {
  const examples = packagePath('notebooks');
  const notebooks = readdirSync(examples, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ipynb') && !name.includes('.ipynb_checkpoints'))
    .filter((name) => readFileSync(join(folder, name)).equals(readFileSync(join(examples, name))))
    .map((name) => join(folder, name));
  if (notebooks.length > 0 && !succeeds(jupyterTrust, notebooks)) {
    console.log('`jupyter trust` failed on the examples. Run their cells to see the figures.');
  }
}
