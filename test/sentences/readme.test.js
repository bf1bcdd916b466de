import { readFileSync } from 'node:fs';
import test from 'ava';
import { Notebook } from '../session/notebook.js';

const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
const [, model, output] = /```prolog\n([^]*?)```[^]*?```\n([^]*?)```/.exec(readme);

test('the model that opens the README fails as it shows', (t) => {
  const { text, codes } = new Notebook(t).run(model);
  t.deepEqual(codes, []);
  t.regex(output, /^FAIL/);
  t.true(text.includes(output), text);
});

test('its repair is proved', (t) => {
  const [, occasion] = /Begin the first rule with `(.*?)`/.exec(readme);
  const { text, codes } = new Notebook(t).run(model.replace(/When [^,]*/, occasion));
  t.deepEqual(codes, []);
  t.regex(text, /^OK .*\(for every narrative\)$/m);
});
