// The report and the JUnit file of a real run.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { brokenLinks } from './helpers/page.js';
import { codeCell, eventcalc, removeFolder, scratchFolder, writeNotebook } from './helpers/workspace.js';

const FILES = {
  'doors.pl': "\uFEFF#include <ec>.\r\n#requirement 'R1'.\r\ninitiates(press, open, _).\r\n#include 'more.pl'.\r\n",
  'more.pl': 'max_time(100). % <em>the end</em>\n',
  'export.csv': 'id,text\nR1,Opens\nR2,"Closes <script>& ]]> locks"\n',
  'day.csv': 'time,event\n7.5,press\n',
};

const CELLS = [
  "#include 'doors.pl'. #requirements 'export.csv'. % a remark in a cell",
  codeCell('p(.', { metadata: { tags: ['raises-exception'] } }),
  `#scenario 'A & B'. happens(press, 0.5).
   #check holdsAt(open, 1) :: 'Opens <at once>'.
   #finding holdsAt(open, 0.25) :: 'Open before'.
   #check not holdsAt(open, 2) :: 'Shut "again"'.
   #why holdsAt(open, 1).`,
  "#scenario logged. #log 'day.csv'. #check holdsAt(open, 8).",
  '#scenario deep. #limit depth 50. n(X) :- n(s(X)). #check n(0). ?- n(1).',
  '#coverage.',
];

const folder = scratchFolder();
const path = (name) => join(folder, name);
const read = (name) => readFileSync(path(name), 'utf8');
const words = (html) => html.replace(/<[^>]*>/g, '');
const run = (options, env = { SOURCE_DATE_EPOCH: '1700000000' }) =>
  eventcalc(['run', 'lift.ipynb', ...options.split(' ')], { cwd: folder, env }).done;

test.before(async (t) => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(path(name), text);
  writeNotebook(path('lift.ipynb'), CELLS);
  t.context = { ...(await run('--html a.html --junit a.xml --quiet')), page: read('a.html') };
});

test.after.always(() => removeFolder(folder));

test('the report opens with the findings, and says over which narratives the rest was proved', (t) => {
  const header = words(/<header>.*<\/header>/s.exec(t.context.page)[0]);
  t.regex(header, /2 of 5 checks fail.*Shut &quot;again&quot;.*Open before.*n\(0\).*n\(1\).*unmodelledR2/);
  t.regex(
    header,
    /Opens &lt;at once&gt;A &amp; B\. One narrative: press at 0\.5; up to time 100\..*the rows of day\.csv/,
  );
  t.notRegex(header, /incomplete/);
  t.notRegex(t.context.page, /<script|<em>/);
});

test('the appendix has the hash of every input, and each citation leads to its line', (t) => {
  const { page } = t.context;
  for (const name of [...Object.keys(FILES), 'lift.ipynb'])
    t.true(
      page.includes(
        createHash('sha256')
          .update(readFileSync(path(name)))
          .digest('hex'),
      ),
      name,
    );
  t.deepEqual(brokenLinks(page), []);
  const [, id] = /R1 at <a href="#([^"]*)">doors\.pl, line 3</.exec(page);
  t.is(words(new RegExp(`<span id="${id}".*`).exec(page)[0]), 'initiates(press, open, _).');
  t.true(page.includes('2023-11-14 22:13:20 UTC'));
});

test.serial('the same inputs give the same bytes, and --hide-code leaves out only the cells’ source', async (t) => {
  await Promise.all([run('--html b.html'), run('--html c.html --hide-code')]);
  t.is(read('b.html'), t.context.page);
  t.true(t.context.page.includes('a remark in a cell'));
  t.false(read('c.html').includes('a remark in a cell'));
  t.regex(words(read('c.html')), /Scenario A &amp; B.*Opens &lt;at once&gt;.*the end/s);
  t.deepEqual(brokenLinks(read('c.html')), []);
});

test('JUnit has a case for each check', (t) => {
  const xml = read('a.xml');
  t.regex(xml, /<testsuites name="lift" tests="5" failures="1" errors="1"/);
  t.deepEqual(
    Array.from(xml.matchAll(/<testcase classname="([^"]*)" name="([^"]*)"><([\w-]+)/g), (match) => match.slice(1)),
    [
      ['A &amp; B', 'Opens &lt;at once&gt;', 'system-out'],
      ['A &amp; B', 'Open before', 'system-out'],
      ['A &amp; B', 'Shut &quot;again&quot;', 'failure'],
      ['logged', 'holdsAt(open,8)', 'system-out'],
      ['deep', 'n(0)', 'error'],
    ],
  );
});

test('a replay is proved over its log, and a label with control characters is still XML', async (t) => {
  writeFileSync(path('seen.csv'), 'time,event\n1,press\n1,chime\n');
  const rules = "#include <ec>. happens(chime, T) :- happens(press, T). #replay 'seen.csv' :: 'As \\x1b\\ specified'.";
  const notebook = writeNotebook(path('replay.ipynb'), [rules]);
  await eventcalc(['run', notebook, '--junit', path('replay.xml'), '--html', path('replay.html')]).done;
  t.regex(words(read('replay.html')), /One narrative: the rows of seen\.csv\./);
  t.regex(read('replay.xml'), /<testcase classname="replay" name="As .* specified"><system-out>/);
  t.false(read('replay.xml').includes('\x1b'));
});

test('a run that an error ends does not pass in JUnit', async (t) => {
  const notebook = writeNotebook(path('broken.ipynb'), ['p. #check p.', 'q(.', '#check q.']);
  await eventcalc(['run', notebook, '--junit', path('broken.xml')]).done;
  t.regex(read('broken.xml'), /tests="3" failures="0" errors="1" skipped="1".*name="cell 2"><error/s);
});

test('a quiet run prints the findings and the paths, and no cell', (t) => {
  const { code, stdout } = t.context;
  t.is(code, 1);
  t.regex(
    stdout,
    /^Running 6 cells…\n2 of 5 checks fail.*FAIL +Shut "again" \(A & B\).*R2 +unmodelled.*Report: .*a\.html\n$/s,
  );
  t.notRegex(stdout, /──/);
});

test('options that cannot be meant are refused before anything runs', async (t) => {
  t.regex((await run('--junit lift.ipynb')).stderr, /^--junit lift.ipynb is the notebook itself/);
  t.regex((await run('--junit d --html d')).stderr, /^--html and --junit are both d/);
  t.regex((await run('--html d', { SOURCE_DATE_EPOCH: 'today' })).stderr, /^SOURCE_DATE_EPOCH is "today"/);
  t.false(existsSync(path('d')));
});

test('a check whose rules a later cell changes is stale, with no #report', async (t) => {
  const notebook = writeNotebook(path('stale.ipynb'), [
    "#dynamic fault/0. p. #check not fault :: 'Sound'. #check p :: 'Other'.",
    'fault.',
  ]);
  const { code, stdout } = await eventcalc([
    'run',
    notebook,
    '--junit',
    path('stale.xml'),
    '--html',
    path('stale.html'),
  ]).done;
  t.is(code, 0);
  t.regex(read('stale.xml'), /tests="2" failures="0" errors="0"/);
  t.regex(stdout, /^Stale, .*: Sound$/m);
  t.regex(words(read('stale.html')), /1 check is stale\..*1 of 2 checks holds/s);
  t.regex(read('stale.xml'), /Sound: not fault +\(stale\)/);
});

test('the checks of an included file are not left out in silence', async (t) => {
  writeFileSync(path('claims.pl'), 'p. #check not p. #check p.');
  writeFileSync(path('main.pl'), "#include 'claims.pl'. #check p.");
  const notebook = writeNotebook(path('claims.ipynb'), [read('main.pl')]);
  const warnings = async (...args) => {
    const { stdout, stderr } = await eventcalc(args, { cwd: folder }).done;
    return (stdout + stderr).match(/claims\.pl, line 1, column 4: warning: .* not run/g)?.length ?? 0;
  };
  t.is(await warnings('run', notebook), 1);
  t.is(await warnings('solve', 'main.pl'), 1);
  t.is(await warnings('solve', 'main.pl', 'claims.pl'), 0);
});

for (const [name, cells, ...options] of [
  ['flag', ['fault.'], '--strict'],
  ['directive', ['#strict. fault.', '#report.']],
  ['reset', ['fault.', '#reset.'], '--strict'],
]) {
  test.serial(`a stale check does not pass a strict run: ${name}`, async (t) => {
    const first = "#dynamic fault/0. p. #check not fault :: 'Sound'. #finding fault. #check p.";
    const notebook = writeNotebook(path(`${name}.ipynb`), [first, ...cells]);
    const { code, stdout } = await eventcalc(['run', notebook, '--junit', path(`${name}.xml`), ...options]).done;
    t.is(code, 1);
    t.regex(stdout, /^1 of 3 checks came out as declared\.\n.*Sound is stale\./m);
    t.regex(read(`${name}.xml`), /tests="3" failures="0" errors="2".*name="Sound"><error type="STALE"/s);
  });
}

test.serial('under solve, a later #keep makes a check stale', async (t) => {
  writeFileSync(path('kept.pl'), '#dynamic seen/1. p(1). #check not seen(1). #keep seen(X) :- p(X).');
  const solve = (...options) => eventcalc(['solve', path('kept.pl'), ...options]).done;
  const [{ code, stdout, stderr }, strict] = await Promise.all([solve(), solve('--strict')]);
  t.deepEqual([code, strict.code], [0, 1]);
  t.regex(stdout + stderr, /column 24: warning: this check is stale/);
});

test.serial('a check that did not run is skipped in JUnit, and named in the report', async (t) => {
  const tagged = (tag, text) => codeCell(text, { metadata: { tags: [tag] } });
  const notebook = writeNotebook(path('unrun.ipynb'), [
    'p. #check p.',
    tagged('skip-execution', "#check p. #scenario late. #requirement R1. #finding p :: 'A <b>'. % #check no."),
    tagged('raises-exception', "#include 'absent.pl'. #possible q."),
    tagged('raises-exception', 'q(.\n#check q(1).\n% #check no.'),
    tagged('raises-exception', '#limit depth 50. n(X) :- n(s(X)). #check true. #keep k :- n(0). #check not r.'),
  ]);
  const { code } = await eventcalc(['run', notebook, '--junit', path('unrun.xml'), '--html', path('unrun.html')]).done;
  const xml = read('unrun.xml');
  t.is(code, 0);
  t.regex(xml, /<testsuites name="unrun" tests="7" failures="0" errors="0" skipped="5"/);
  t.deepEqual(
    Array.from(xml.matchAll(/classname="([^"]*)" name="([^"]*)"><skipped/g), (match) => match.slice(1).join('/')),
    ['unrun/q', 'unrun/#check q(1).', 'unrun/not r', 'late/p', 'late/R1: A &lt;b&gt;'],
  );
  t.regex(words(read('unrun.html')), /5 checks did not run: p · A &lt;b&gt; · q/);
});
