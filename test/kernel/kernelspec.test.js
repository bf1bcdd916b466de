import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { jupyterDataFolder } from '../../dist/kernel/cli/jupyter-paths.js';
import { eventcalc, main, readJson, scratchFolder } from './helpers/workspace.js';

const places = [
  ['linux', {}, '/home/u', '/home/u/.local/share/jupyter'],
  ['linux', { XDG_DATA_HOME: '/data' }, '/home/u', '/data/jupyter'],
  ['linux', { JUPYTER_DATA_DIR: '/j', XDG_DATA_HOME: '/data' }, '/home/u', '/j'],
  ['darwin', {}, '/Users/u', '/Users/u/Library/Jupyter'],
  ['darwin', { JUPYTER_PLATFORM_DIRS: '1' }, '/Users/u', '/Users/u/Library/Application Support/Jupyter'],
  ['win32', { APPDATA: 'C:\\u\\Roaming' }, 'C:\\u', 'C:\\u\\Roaming\\jupyter'],
  ['win32', { JUPYTER_PLATFORM_DIRS: 'yes', LOCALAPPDATA: 'C:\\u\\Local' }, 'C:\\u', 'C:\\u\\Local\\jupyter'],
  ['win32', {}, 'C:\\u', 'C:\\u\\.jupyter\\data'],
];

for (const [platform, env, home, expected] of places) {
  test(`on ${platform} with ${JSON.stringify(env)} Jupyter looks in ${expected}`, (t) => {
    t.is(jupyterDataFolder(platform, env, home), expected);
  });
}

test.serial(
  'install registers absolute paths, the logos and the extension, for the user or under a prefix',
  async (t) => {
    const folder = scratchFolder(t, 'é and space ');
    const env = { JUPYTER_DATA_DIR: join(folder, 'user') };
    const targets = { user: [], 'share/jupyter': ['--prefix', folder] };
    for (const [place, options] of Object.entries(targets)) {
      const { code, stdout } = await eventcalc(['install', ...options], { env }).done;
      const installed = join(folder, place, 'kernels', 'eventcalc');
      t.is(code, 0);
      t.true(stdout.includes(installed));
      t.deepEqual(readJson(join(installed, 'kernel.json')).argv, [
        process.execPath,
        main,
        'kernel',
        '{connection_file}',
      ]);
      t.true(readdirSync(installed).includes('logo-64x64.png'));
      const extension = join(folder, place, 'labextensions', 'eventcalc');
      t.true(existsSync(join(extension, readJson(join(extension, 'package.json')).jupyterlab._build.load)));
    }
  },
);

test.serial('install says so when it cannot write', async (t) => {
  const file = join(scratchFolder(t), 'file');
  writeFileSync(file, '');
  const { code, stderr } = await eventcalc(['install', '--prefix', file]).done;
  t.is(code, 1);
  t.regex(stderr, /^Cannot write .*--prefix\.\n$/);
});
