import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';

test('no two exported types of the solver have one name', (t) => {
  const folder = new URL('../solver/', import.meta.url);
  const names = readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [
      ...readFileSync(new URL(path, folder), 'utf8').matchAll(/^export (?:const enum|class|interface|type) (\w+)/gm),
    ])
    .map(([, name]) => name);
  t.true(names.includes('Fiber'));
  t.deepEqual(
    names.filter((name, i) => names.indexOf(name) < i),
    [],
  );
});
