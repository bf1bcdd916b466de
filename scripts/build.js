// Compiles the TypeScript into dist/, with the solver's rule files as a module, since the solver reads no files.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const folder = 'solver/events/rules';
const texts = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));
mkdirSync('dist/solver/events', { recursive: true });
writeFileSync('dist/solver/events/rule-files.js', `export const RULE_FILES = ${JSON.stringify(texts)};\n`);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc], { stdio: 'inherit' });
if (status === 0) chmodSync('dist/kernel/cli/main.js', 0o755);
process.exitCode = status ?? 1;
