import test from 'ava';
import { Model } from '../events/model.js';
import { solve } from './solve.js';

const verdicts = (text) => text.match(/^(?:OK|DOUBTFUL|FAIL \(known\)|FAIL|UNEXPECTED|STOPPED)(?= {2})/gm);

test('a negation fails if one outcome violates it, and says which', async (t) => {
  const { code, stdout } = await solve('wrong/violated-in-one-outcome');
  t.is(code, 1);
  t.regex(stdout, /^FAIL {2}never on/);
  t.regex(stdout, /it fails assuming happens\(press,1\)/);
  t.regex(stdout, /^ +happens\(press,1\)\.$/m);
});

test('#show hides no choice from a check or from #keep', async (t) => {
  const { code, stdout, stderr } = await solve('wrong/show-hides-choices');
  t.deepEqual([code, verdicts(stdout)], [2, ['FAIL']]);
  t.regex(stdout, /assuming stuck/);
  t.regex(stderr, /rest on choices, so they cannot be kept/);
});

for (const name of ['wrong/outcome-not-decided', 'wrong/limit-hides-outcome']) {
  test(`the check of ${name} is not OK, since an outcome was not decided`, async (t) => {
    const { code, stdout } = await solve(name);
    t.regex(`${code} ${verdicts(stdout)}`, name.includes('limit') ? /^(?:3 STOPPED|1 FAIL)$/ : /^3 STOPPED$/);
  });
}

test('#keep keeps "for all" and "is a number"', async (t) => {
  const { json } = await solve('wrong/keep-changes-meaning', '--json');
  t.deepEqual(
    json.map(({ status }) => status),
    ['no', 'no', 'no'],
  );
});

test('the assumptions of a plan keep their order', async (t) => {
  const { json } = await solve('wrong/plan-loses-order', '--json');
  for (const { assumptions } of json.flatMap(({ answers }) => answers)) {
    const text = assumptions.join(', ');
    const [bought, gone] = [/buy\(drill\),(\w+)/, /happens\(go\(diy\),(\w+)/].map((pattern) => pattern.exec(text)[1]);
    t.not(bought, gone, text);
    t.regex(text, new RegExp(`${gone} < ${bought}|${bought} > ${gone}`));
  }
});

test('a goal that holds in only some outcomes is doubtful, and fails a strict run', async (t) => {
  const [lenient, strict] = await Promise.all([
    solve('doubtful/some-outcomes'),
    solve('doubtful/some-outcomes', '--strict'),
  ]);
  t.deepEqual(verdicts(lenient.stdout), ['DOUBTFUL', 'FAIL (known)']);
  t.regex(lenient.stdout, /only some outcomes.*assuming not stuck/);
  t.deepEqual([lenient.code, strict.code], [0, 1]);
});

test('a check is doubtful if a constraint removed values of a parameter', async (t) => {
  const { stdout } = await solve('doubtful/narrowed-parameter');
  t.deepEqual(verdicts(stdout), ['DOUBTFUL']);
  t.regex(stdout, /no model for 5 < D ≤ 10/);
});

test('an abduced time is answered, with no advice to ask for more answers', async (t) => {
  const { code, stdout } = await solve('stops/abduced-time');
  t.is(code, 0);
  t.regex(stdout, /not shut\(_A\) for every _A with 0 < _A < 5/);
  t.notRegex(stdout, /-n \d/);
});

test('the advice for an event at an abduced time points to #input', (t) => {
  const { stop } = new Model('#abducible happens(press, T). initiates(press, on, T).').query('holdsAt(on, 5)');
  t.regex(stop.hint, /#input/);
});
