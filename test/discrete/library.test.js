// What <dec> adds to the axioms: values, pictures, reasons and refusals.
import test from 'ava';
import { Program } from '../../dist/solver/index.js';
import { Notebook } from '../session/notebook.js';

const DEC = '#include <dec>. max_time(4).\n';
const LAMP = `${DEC}initiates(on, lit, T). terminates(off, lit, T). happens(on, 0). happens(off, 2).\n`;
const TANK = `${DEC}initiates(on, filling, T). terminates(off, filling, T). releases(on, level(_), T).
  trajectory(filling, T, level(X), Elapsed) :- holdsAt(level(X0), T), X #= X0 + Elapsed.
  holdsAt(level(0), 0). happens(on, 0). happens(off, 2).\n`;

const statuses = (text, ...goals) => goals.map((goal) => new Program(text).query(goal).status);

test('a quantity has one value on its trajectory, and is open after it', (t) => {
  const goals = ['holdsAt(level(2), 2)', 'holdsAt(level(7), 2)', 'holdsAt(level(7), 3)', '-holdsAt(level(2), 3)'];
  t.deepEqual(statuses(TANK, ...goals), ['yes', 'no', 'yes', 'yes']);
});

test('an effect that hands a value back to inertia leaves no other', (t) => {
  const kept = `${TANK}initiates(off, level(X), T) :- holdsAt(level(X), T).`;
  t.deepEqual(statuses(kept, 'holdsAt(level(7), 4)', '-holdsAt(level(2), 4)'), ['no', 'no']);
});

test('a value stays open when all the others are terminated', (t) => {
  const text = `${TANK}terminates(off, level(X), T) :- X \\= 3.`;
  t.deepEqual(statuses(text, 'holdsAt(level(3), 3)', 'holdsAt(level(4), 3)'), ['yes', 'no']);
});

test('an observation at a later time settles the start', (t) => {
  const text = `${DEC}fluent(loaded). holdsAt(alive, 0). happens(shoot, 1).
    terminates(shoot, alive, T) :- holdsAt(loaded, T).`;
  t.deepEqual(statuses(text, '-holdsAt(loaded, 0)'), ['yes']);
  t.deepEqual(statuses(`${text} -holdsAt(alive, 3).`, '-holdsAt(loaded, 0)', 'holdsAt(loaded, 0)'), ['no', 'yes']);
});

test('#timeline draws each model once', (t) => {
  const { text } = new Notebook(t).run(`${LAMP}fluent(lit). #timeline.`);
  t.deepEqual(text.match(/^ {2}lit .*/gm).sort(), ['  lit  [0, 2]', '  lit  [1, 2]']);
});

test('#why names the event behind a fluent that holds, and behind one that does not', (t) => {
  const why = (goal) => new Notebook(t).run(`${LAMP}#why ${goal}.`).text;
  t.regex(why('holdsAt(lit, 2)'), /^yes[^]*happens\(on,0\)[^]*initiates\(on,lit,0\)/);
  t.regex(why('-holdsAt(lit, 4)'), /^yes[^]*`lit` was last terminated at 2 by `off`/);
  t.regex(why('holdsAt(lit, 4)'), /^no[^]*`lit` was last terminated at 2 by `off`/);
});

for (const [rules, reason] of [
  ['holdsAt(lit, 4). -holdsAt(lit, 1).', /`-holdsAt\(lit,1\)` contradicts .* up to 1/],
  ['happens(on, 2).', /at 2, `on` initiates `lit` and `off` terminates it/],
  ['trajectory(lit, T, age(N), N).', /a trajectory gives `age\(1\)` at 1, but that fluent is not released/],
]) {
  test(`the earliest contradiction is named: ${rules}`, (t) => {
    const notebook = new Notebook(t);
    notebook.run(LAMP + rules);
    t.regex(notebook.run('?- holdsAt(lit, 1).').text, reason);
    t.regex(notebook.run('#timeline.').error.message, reason);
    t.notRegex(notebook.run('#check not holdsAt(lit, 0).').text, /^OK/);
  });
}

for (const [text, goal, message] of [
  ['#include <dec>.', 'holdsAt(lit, 0)', /there is no max_time\/1/],
  ['#include <dec>. max_time(2.5).', 'holdsAt(lit, 0)', /a whole number from 0 to 10000/],
  [`${LAMP}max_time(9).`, 'holdsAt(lit, 0)', /two last times: 4 and 9/],
  [`${LAMP}happens(on, 1.5).`, 'holdsAt(lit, 0)', /`3\/2` is not a whole number/],
  [`${LAMP}happens(off, T + 0.5) :- happens(on, T).`, 'holdsAt(lit, 0)', /`1\/2` is not a whole number/],
  [`${LAMP}#parameter at(A) :- A #> 2, A #< 4. happens(on, T) :- at(T).`, 'holdsAt(lit, 4)', /follows a #parameter/],
  [LAMP, 'not holdsAt(lit, 5)', /5 is outside the timeline/],
  [LAMP, 'holdsFor(lit, 1, T)', /<dec> does not have holdsFor\/3/],
]) {
  test(`it stops, and never says no: ${message.source}`, (t) => {
    const { status, stop } = new Program(text).query(goal);
    t.is(status, 'stopped');
    t.regex(stop.message, message);
  });
}

for (const directive of ['#input happens(on, T).', '#bound inputs 2.', '#quantity level.']) {
  test(`a directive of <ec> is refused, and not ignored: ${directive}`, (t) => {
    const { status, stop } = new Program(LAMP + directive).query('holdsAt(lit, 4)');
    t.is(status, 'stopped');
    t.is(stop.message, `${directive.split(' ')[0]} needs <ec>.`);
    t.is(stop.hint, 'Include <ec> in place of <dec>.');
  });
}

test('a time may be a parameter with whole values, or any time from a parameter on', (t) => {
  const listed = `${LAMP}#parameter at(A) :- member(A, [1, 3]). happens(on, T) :- at(T).`;
  t.deepEqual(statuses(listed, 'at(1), holdsAt(lit, 4)', 'at(3), holdsAt(lit, 4)'), ['no', 'yes']);
  const from = `${LAMP}#parameter at(A) :- A #> 2, A #< 4. happens(on, T) :- at(A), T #>= A.`;
  t.deepEqual(statuses(from, 'at(3.5), holdsAt(lit, 4)', 'at(2.5), holdsAt(lit, 4)'), ['no', 'yes']);
});
