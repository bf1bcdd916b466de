import test from 'ava';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { solve } from '../../dist/solver/index.js';
import { Notebook } from './notebook.js';

function coverageOf(notebook) {
  const { outputs, error } = notebook.run('#coverage.');
  if (error) throw new Error(error.message);
  return outputs[0].coverage;
}

const statesOf = (notebook) =>
  Object.fromEntries(coverageOf(notebook).requirements.map(({ id, state }) => [id, state]));

function states(t, ...cells) {
  const notebook = new Notebook(t);
  for (const cell of cells) t.is(notebook.run(cell).error, undefined);
  return statesOf(notebook);
}

const DOORS = `
  #include <ec>.
  #limit events 200.
  #requirement 'Opens' :: 'The button opens the doors.'.
  initiates(press, open, _).
  #requirement 'Chimes'.
  happens(chime, T) :- happens(press, T).
  #requirement 'Fire'.
  happens(alarm, T) :- happens(smoke, T).
  #requirement 'Later' :: 'Not modelled yet.'.
  #requirement 'Settles'.
  terminates(press, ticking, _).
  #requirement none.
  initiallyP(ticking).
  % Each wait is longer than the last, so the timeline never repeats.
  happens(tick, 1).
  happens(tick, T) :- happens(tick, Before), T #= 2 * Before, holdsAt(ticking, T).`;

const PRESSED = `
  #scenario pressed.
  happens(press, 5).
  #check holdsAt(open, 6) :: 'The doors open'.
  #requirement 'Safe'.
  #check not happens(alarm, T).`;

test('each requirement gets one of the five states, the gaps first', (t) => {
  const notebook = new Notebook(t);
  for (const cell of [DOORS, PRESSED]) notebook.run(cell);
  const headings = notebook.run('#coverage.').text.match(/^\w+ +[a-z]+$/gm);
  t.deepEqual(
    headings.map((line) => line.split(/ +/).join(' ')),
    ['Later unmodelled', 'Fire unused', 'Chimes unchecked', 'Settles undecided', 'Opens checked', 'Safe checked'],
  );
  t.like(coverageOf(notebook).requirements[4], {
    text: 'The button opens the doors.',
    evidence: [{ scenario: 'pressed', state: 'checked', checks: [{ label: 'The doors open' }] }],
  });
});

test('a scenario with no check is no evidence', (t) => {
  t.is(states(t, DOORS, PRESSED, '#scenario smoky. happens(smoke, 1). ?- happens(alarm, T).').Fire, 'unused');
});

test('a failing check that comes to hold turns too, and a doubt does not', (t) => {
  const rules = '#requirement a. p. #requirement b. q. #requirement none. r :- q. r :- s. s.';
  t.deepEqual(states(t, rules, '#finding not p. #check r.'), { a: 'checked', b: 'unchecked' });
});

test('a trigger whose time never comes is unused, and one after the last check applied', (t) => {
  const rules = `#include <ec>. initiates(on, lit, _). terminates(off, lit, _). happens(on, 1). happens(off, 3).
    #requirement overheats. happens(hot, T) :- holdsFor(lit, 5, T).
    #requirement clicks. happens(click, T) :- happens(off, T).
    #requirement glows. holdsAt(glowing, T) :- holdsAt(lit, T).
    #requirement hums. holdsAt(humming, T) :- holdsAt(lit, T), holdsAt(loose, T).`;
  t.deepEqual(states(t, rules, '#check holdsAt(lit, 2).'), {
    overheats: 'unused',
    hums: 'unused',
    clicks: 'unchecked',
    glows: 'unchecked',
  });
});

test('two requirements that say the same are each unchecked', (t) => {
  const rules = '#requirement a. p :- q. #requirement b. p :- r. #requirement none. q. r.';
  t.deepEqual(states(t, rules, '#check p.'), { a: 'unchecked', b: 'unchecked' });
});

test('a clause that only ever blocks another, a constraint and an abducible all count', (t) => {
  const rules = `go :- not blocked. #requirement blocks. blocked.
    #requirement may. #abducible wet. #abducible icy. #requirement never. :- icy.`;
  t.deepEqual(states(t, rules, '#check not go. #possible wet. #check not icy.'), {
    blocks: 'checked',
    may: 'checked',
    never: 'checked',
  });
});

test('a check that is always stopped is evidence for nothing', (t) => {
  const rules = '#limit depth 50. #requirement a. n(X) :- m(X), n(s(X)). m(_). #requirement b. #check n(0).';
  t.deepEqual(states(t, rules), { a: 'undecided', b: 'undecided' });
});

test('a stopped check leaves a requirement that it cannot reach unused', (t) => {
  const rules = '#limit depth 50. n(X) :- n(s(X)). #requirement a. q. #requirement none. #check n(0).';
  t.deepEqual(states(t, rules), { a: 'unused' });
});

test('effects, trajectories, sentences and logs apply only where the timeline has them', (t) => {
  const notebook = new Notebook(t, { 'day.csv': 'time,event\n2,idle' });
  notebook.run(`#include <ec>. max_time(10). happens(on, 1). initiates(on, lit, _).
    #requirement late. happens(idle, 7). #requirement logged. #log 'day.csv'.
    #requirement beyond. happens(off, 11). #requirement dims. terminates(off, lit, _).
    #requirement notes. initiates(idle, noted, _).
    #requirement warms. trajectory(lit, T1, heat(X), T2) :- X #= T2 - T1.
    #requirement cools. trajectory(dark, T1, chill(X), T2) :- X #= T2 - T1.
    #requirement says. #rule "When on happens, click shall happen".
    #requirement waits. #rule "When lit has held for 20, fade shall happen".
    #requirement none. #check holdsAt(lit, 1.5).`);
  const having = (wanted) => Object.entries(statesOf(notebook)).flatMap(([id, state]) => (state === wanted ? id : []));
  t.deepEqual(having('unused'), ['beyond', 'dims', 'cools', 'waits']);
  t.deepEqual(having('unchecked'), ['late', 'logged', 'notes', 'warms', 'says']);
});

test('coverage is of the rules as they are now, leaves them so, and can be interrupted', (t) => {
  const notebook = new Notebook(t);
  notebook.run('#requirement a. p(1).', 'rules');
  notebook.run('#check p(1).');
  notebook.run('#requirement a. p(1). #requirement none. p(_).', 'rules');
  t.deepEqual(statesOf(notebook), { a: 'unchecked' });
  t.is(notebook.result('p(1)').status, 'yes');
  notebook.interrupts = true;
  t.like(notebook.run('#coverage.'), { outputs: [], error: { code: 'interrupted' } });
});

test('a requirement lasts to the next, to none, or to the end of its cell or file', (t) => {
  const notebook = new Notebook(t, { 'm.pl': "a.\n#requirement 'R 1'. b.\n#requirement SYS-2.1. c." });
  notebook.run("#requirement R3.\n#include 'm.pl'.\nd.\n#requirement none.\ne.\n#requirement R4. f.");
  notebook.run('g.');
  notebook.restart();
  const { steps } = notebook.run('#why a, b, c, d, e, f, g.').outputs[0].proof;
  t.deepEqual(
    steps.map(({ place }) => place.requirement),
    [undefined, 'R 1', 'SYS-2.1', 'R3', undefined, 'R4', undefined],
  );
});

test('proofs, reasons for failure, warnings and checks name the requirement first', (t) => {
  const notebook = new Notebook(t);
  const { text } = notebook.run(
    '#include <ec>.\n#requirement R2.\nshut(T) :- holdsAt(opne, T).\nopen_at(1). initiallyP(open).',
  );
  t.regex(text, /^R2 at cell 1, line 3, column \d+: warning/m);
  t.regex(notebook.run('#why open_at(1).').text, /R2 at cell 1, line 4/);
  t.regex(notebook.run('#why shut(1).').text, /In the rule of R2 at cell 1, line 3/);
  t.regex(notebook.run("#requirement R9. #check open_at(2) :: 'Opens'.").text, /^FAIL {2}R9: Opens/);
});

test('a conflict names both requirements', (t) => {
  const { diagnostics } = solve(`#include <ec>. happens(a, 1). happens(b, 1).
    #requirement R1. initiates(a, f, _).
    #requirement R2. terminates(b, f, _).
    ?- holdsAt(f, 2).`);
  const conflict = diagnostics.find(({ code }) => code === 'conflict');
  t.is(conflict.place.requirement, 'R1');
  t.regex(conflict.message, /conflicts with R2 at program, line 3/);
});

const EXPORTS = {
  'plain commas': 'id,text\nR1,"Opens, <b>at once</b>"\nR2,Größe\n',
  'Excel in Europe':
    '\uFEFFsep=;\r\nStatus;ID;Requirement Text\r\nok;R1;Opens, <b>at once</b>\r\n;;A heading\r\nok; R2 ;Größe\r\n;;\r\n',
  'in a Markdown fence': '```csv\nid,text\nR1,"Opens, <b>at once</b>"\nR2,Größe\n```\n',
  'in a fence that a spreadsheet padded': '~~~,\nid,text\nR1,"Opens, <b>at once</b>"\nR2,Größe\n~~~,',
  'Windows-1252': Buffer.from('Identifier,Description\rR1,"Opens, <b>at once</b>"\rR2,Größe', 'latin1'),
  'UTF-16 with tabs': Buffer.from(
    '\uFEFFLift 3\r\nReq ID\tRequirement\r\nR1\t"Opens, <b>at once</b>"\r\nR2\tGröße\r\n',
    'utf16le',
  ),
};

for (const [name, content] of Object.entries(EXPORTS)) {
  test(`an export is read: ${name}`, async (t) => {
    const notebook = new Notebook(t, { 'export.csv': content });
    notebook.run("#requirements 'export.csv'. #requirement 'R1'. p. #check p.");
    notebook.restart();
    const coverage = coverageOf(notebook);
    t.deepEqual(
      coverage.requirements.map(({ id, text, state }) => [id, text, state]),
      [
        ['R2', 'Größe', 'unmodelled'],
        ['R1', 'Opens, <b>at once</b>', 'checked'],
      ],
    );
    t.false((await toBundle({ kind: 'coverage', coverage })).data['text/html'].includes('<b>at once'));
  });
}

test('an id or a text that is not the export’s gets a warning', (t) => {
  const notebook = new Notebook(t, { 'export.csv': 'id,text\nREQ-10,"Opens\nat once"' });
  t.deepEqual(notebook.run("#requirements 'export.csv'. #requirement 'REQ-10' :: 'Opens at once'.").codes, []);
  t.deepEqual(notebook.run("#requirement 'REQ-1O'. p.").codes, ['unknown-requirement']);
  t.deepEqual(notebook.run("#requirement 'REQ-10' :: 'Opens soon'. q.").codes, ['changed-requirement']);
});

test('a bad export or directive is refused where it goes wrong, and nothing is lost', (t) => {
  const notebook = new Notebook(t, { 'twice.csv': 'id,text\nR1,a\nR1,b', 'other.csv': 'a,b\n1,2' });
  notebook.run('#requirement R1. p.', 'rules');
  const refusal = (code) => notebook.run(code, 'rules').error;
  t.like(refusal("#requirements 'twice.csv'."), { place: { source: 'twice.csv', line: 3 } });
  t.regex(refusal("#requirements 'other.csv'.").message, /^there is no column called id\b.* a, b/);
  t.regex(refusal("#requirements 'absent.csv'.").message, /no such file/);
  for (const code of ['#requirement.', "#requirement ''.", '#requirement R1 opens.', '#requirement R1 :: opens.'])
    t.regex(refusal(code).hint, /^Write #requirement/, code);
  t.deepEqual(statesOf(notebook), { R1: 'unused' });
});

test('with inputs, a clause has applied if it does in some narrative, whatever the checks search', (t) => {
  const rules = `#include <ec>. #input happens(press, T). #input happens(dial, T). initiallyN(loose). #quantity bill.
    initiates(dial, one, T). initiates(dial, two, T) :- holdsAt(one, T).
    #requirement opens. #rule "When press happens while not open, open shall hold".
    #requirement closes. #rule "When open has held for 5, open shall cease".
    #requirement nags. #rule "When open has held for 9, nag shall happen".
    #requirement glows. holdsAt(glow, T) :- holdsAt(open, T).
    #requirement hums. holdsAt(hum, T) :- holdsAt(open, T), holdsAt(loose, T).
    #requirement rings. happens(ring, T) :- happens(dial, T), holdsAt(two, T).
    #requirement counts. initiates(dial, three, T) :- holdsAt(two, T).
    #requirement charges. rate(bill, 1, T) :- holdsAt(two, T).
    #requirement none. #possible holdsAt(open, T).`;
  const found = Object.entries(states(t, rules));
  const having = (wanted) => found.flatMap(([id, state]) => (state === wanted ? id : []));
  t.deepEqual(having('unused'), ['nags', 'hums']);
  t.deepEqual(having('unchecked'), ['closes', 'glows', 'rings', 'counts', 'charges']);
});
