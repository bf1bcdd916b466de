/** Private Python environments, for those who have no Jupyter. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const interpreters = ['python3', 'python', 'py'];
const isRecentEnough = 'import sys; sys.exit(sys.version_info < (3, 9))';

/** The path of one of an environment's programs. */
export function programIn(environment: string, name: string): string {
  return process.platform === 'win32' ? join(environment, 'Scripts', `${name}.exe`) : join(environment, 'bin', name);
}

export function succeeds(program: string, args: string[], stdio: 'ignore' | 'inherit' = 'ignore'): boolean {
  return spawnSync(program, args, { stdio }).status === 0;
}

/** Makes a virtual environment with the given packages, unless it is there already. */
export function ensureEnvironment(folder: string, requirements: string[]): void {
  // Written last, so an installation that was cut short is taken up again.
  const receipt = join(folder, 'eventcalc-requirements.txt');
  const wanted = requirements.join('\n');
  const python = programIn(folder, 'python');
  if (existsSync(python) && existsSync(receipt) && readFileSync(receipt, 'utf8') === wanted) return;

  const base = interpreters.find((name) => succeeds(name, ['-c', isRecentEnough]));
  if (!base) {
    throw new Error('Jupyter needs Python 3.9 or later, and none is on the PATH. `eventcalc run` works without it.');
  }
  console.log(`Making a private Python environment in ${folder} with ${requirements.join(', ')}. This happens once.`);
  if (!succeeds(base, ['-m', 'venv', folder], 'inherit')) {
    throw new Error(`${base} could not make ${folder}. On Debian and Ubuntu, install the package python3-venv.`);
  }
  if (
    !succeeds(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...requirements], 'inherit')
  ) {
    throw new Error(`pip could not install ${requirements.join(', ')}. Check the network, and try again.`);
  }
  writeFileSync(receipt, wanted);
}
