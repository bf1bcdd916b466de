// The pump's report, as `npm start` makes it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { packagePath } from '../../dist/kernel/package.js';
import { brokenLinks } from '../kernel/helpers/page.js';
import { main, scratchFolder, start } from '../kernel/helpers/workspace.js';

test('the overdose and the gaps of the cases come first, and no link is broken', async (t) => {
  const path = join(scratchFolder(t), 'pump.html');
  const command = [main, 'run', packagePath('notebooks/pca-validation.ipynb'), '--quiet', '--html', path];
  const { code, stdout } = await start(process.execPath, command).done;
  t.is(code, 0);
  t.true(stdout.split('\n').length < 30);
  t.regex(stdout, /^Running.*\nRequirement Safety is violated\./);
  t.deepEqual(
    stdout.match(/R6\S+ +un\w+/g).map((gap) => gap.replace(/ +/, ' ')),
    ['R6.4.0(5) unused', 'R6.5.0(13) unchecked', 'R6.4.0(7) unchecked'],
  );

  const page = readFileSync(path, 'utf8');
  t.deepEqual(brokenLinks(page), []);
  t.notRegex(page.replace(/<a .*?<\/a>/gs, ''), /pump\.pl, line \d/);
  const words = page.replace(/<[^>]*>/g, '');
  t.regex(words, /In the rule of R5\.2\.0\(5\) at .*Dose \(15\.1\) is not more than Limit \(26\.5\)/s);
  t.regex(words, /\(for 284 &lt; T &lt; 379\.5\)/);
});
