import { readFileSync } from 'node:fs';
import test from 'ava';
import { Notebook } from '../session/notebook.js';

test('the model that opens the README fails as it says', (t) => {
  const [, model] = /```prolog\n([^]*?)```/.exec(readFileSync(new URL('../../README.md', import.meta.url), 'utf8'));
  const { text, codes } = new Notebook(t).run(model);
  t.deepEqual(codes, []);
  t.regex(text, /FAIL[^]*`level <= 10` does not hold at any time after/);
});
