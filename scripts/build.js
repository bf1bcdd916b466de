// Compiles the TypeScript into dist/, with the solver's rule files as a module, since the solver reads no files.
// Then bundles the solver.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const folder = 'solver/events/rules';
const texts = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));
mkdirSync('dist/solver/events', { recursive: true });
writeFileSync('dist/solver/events/rule-files.js', `export const RULE_FILES = ${JSON.stringify(texts)};\n`);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
for (const script of [tsc, 'scripts/bundle.js']) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], { encoding: 'utf8' });
  if (status === 0) continue;
  console.error(script === tsc ? stdout : stderr);
  process.exit(status ?? 1);
}
chmodSync('dist/kernel/cli/main.cjs', 0o755);
