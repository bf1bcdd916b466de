// Compiles the TypeScript into dist/, and puts the solver's rule files beside the code that loads them.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';

cpSync('solver', 'dist/solver', {
  recursive: true,
  filter: (path) => path.endsWith('.pl') || statSync(path).isDirectory(),
});

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc], { stdio: 'inherit' });
if (status === 0) chmodSync('dist/kernel/cli/main.js', 0o755);
process.exitCode = status ?? 1;
