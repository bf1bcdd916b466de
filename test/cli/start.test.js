import { execFileSync } from 'node:child_process';
import test from 'ava';

test('a new process takes the bytecode that the build saved', (t) => {
  const loader = new URL('../../dist/kernel/start/load.cjs', import.meta.url);
  const code = `import('${loader}').then(({ default: { loadSolver } }) => console.log(String(loadSolver().script.cachedDataRejected)))`;
  t.is(execFileSync(process.execPath, ['-e', code], { encoding: 'utf8' }).trim(), 'false');
});
