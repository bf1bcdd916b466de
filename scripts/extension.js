// Bundles the JupyterLab extension into the folder that `eventcalc install` copies. See extension/container.ts.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const folder = 'dist/labextension';

export function bundleExtension() {
  const options = { entryPoints: ['extension/container.ts'], bundle: true, write: false, target: 'es2022' };
  const [{ text }] = buildSync(options).outputFiles;
  // Browsers cache the script by its name.
  const load = `static/extension.${createHash('sha256').update(text).digest('hex').slice(0, 16)}.js`;
  const { name, version, description, license } = JSON.parse(readFileSync('package.json', 'utf8'));
  const jupyterlab = { extension: true, _build: { load, extension: './extension' } };
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/static`, { recursive: true });
  writeFileSync(`${folder}/${load}`, text);
  writeFileSync(`${folder}/package.json`, JSON.stringify({ name, version, description, license, jupyterlab }, null, 2));
}
