// Installs the npm packages unless they are already there, so that every script works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { dependencies, devDependencies } = read('package.json');
const { packages } = read('package-lock.json');

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  return existsSync(`${folder}/package.json`) && read(`${folder}/package.json`).version === packages[folder]?.version;
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.log('Installing the npm packages…');
  // Under `npm install --global` or with NODE_ENV=production, npm would otherwise leave out the compiler.
  const flags = '--global=false --prefix . --include=dev --no-audit --no-fund';
  const command = existsSync('node_modules') ? 'install' : 'ci';
  process.exitCode = spawnSync(`npm ${command} ${flags}`, { shell: true, stdio: 'inherit' }).status ?? 1;
}
