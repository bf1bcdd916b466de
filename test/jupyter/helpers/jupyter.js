// Real Jupyter from .venv, kept apart from the user's own kernels and settings.
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { programIn } from '../../../dist/kernel/cli/python.js';
import { packagePath } from '../../../dist/kernel/package.js';
import { eventcalc, readJson, start, until } from '../../kernel/helpers/workspace.js';

const environment = packagePath('.venv');

/** A filling tank: rules, a query whose answer is 12.5, and a timeline. */
export const tank = [
  `#include <ec>.
initiates(open_tap, filling, T).
terminates(overflow, filling, T).
trajectory(filling, T1, level(X), T2) :- X #= 2 * (T2 - T1).
happens(overflow, T) :- holdsAt(level(15), T).
happens(open_tap, 5).`,
  '?- happens(overflow, T).',
  '#timeline.',
];

/** The variables that make Jupyter keep all its state in `folder`. */
export function isolatedIn(folder) {
  return {
    PATH: `${dirname(programIn(environment, 'python'))}${delimiter}${process.env.PATH}`,
    JUPYTER_DATA_DIR: join(folder, 'data'),
    JUPYTER_CONFIG_DIR: join(folder, 'config'),
    JUPYTER_RUNTIME_DIR: join(folder, 'runtime'),
    JUPYTER_PREFER_ENV_PATH: '0',
    IPYTHONDIR: join(folder, 'ipython'),
    PYTHONDONTWRITEBYTECODE: '1',
  };
}

/** Runs one of the environment's programs in `folder`. */
export function runTool(folder, name, ...args) {
  return start(programIn(environment, name), args, { cwd: folder, env: isolatedIn(folder) }).done;
}

/** Starts `eventcalc lab` on a free loopback port. It serves `folder`, or with `examples` what it does by default. */
export async function startLab(folder, { examples = false } = {}) {
  const env = isolatedIn(folder);
  const options = [
    '--no-browser',
    '--ip=127.0.0.1',
    '--port=0',
    // Each of these would reach for the network.
    '--LabApp.news_url=None',
    '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
    '--LabApp.extension_manager=readonly',
    ...(examples ? [] : [`--ServerApp.root_dir=${folder}`]),
    ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
  ];
  const lab = eventcalc(['lab', ...options], { env });
  const { url, token } = await until(() => {
    if (lab.child.exitCode !== null) throw new Error(`JupyterLab did not start: ${lab.stderr}`);
    return serverInfo(env.JUPYTER_RUNTIME_DIR);
  });
  return { url, token, stop: () => (lab.child.kill(), lab.done) };
}

/** Undefined until the server has written the whole file that says where it listens. */
function serverInfo(runtime) {
  try {
    const name = readdirSync(runtime).find((each) => /^jpserver-\d+\.json$/.test(each));
    return readJson(join(runtime, name));
  } catch {
    return undefined;
  }
}

/** The browser that CHROMIUM names, or the first on the PATH. */
export function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('These tests need Chromium. Install it, or set CHROMIUM to a browser’s path.');
  return found;
}
