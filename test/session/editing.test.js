import test from 'ava';
import { completeness } from '../../dist/kernel/session/completeness.js';
import { BUILT_INS, DIRECTIVES, EVENT_CALCULUS } from '../../dist/kernel/session/help-topics.js';
import { DIRECTIVES as READERS } from '../../dist/solver/syntax/directives.js';
import { DECLARATIONS } from '../../dist/solver/syntax/prolog.js';
import { Notebook } from './notebook.js';

const model = `#include <ec>.
%%%%%%%%%%
% Millilitres
% at the start.
reservoir(7).
reservoir('100%'). % Or full.
/* Only when
   it is wet. */
initiates(restart, resting, T).
#scenario refill. refills(2).`;

function open(t) {
  const notebook = new Notebook(t, { 'model.pl': model });
  notebook.run("#include 'model.pl'.");
  /** The cursor is at the bar, or at the end. */
  const at = (code) => [code.replace('|', ''), code.includes('|') ? code.indexOf('|') : code.length];
  return {
    notebook,
    complete: (code) => notebook.session.complete(...at(code)),
    inspect: (code) => notebook.session.inspect(...at(code)),
  };
}

test('Tab completes predicates, events, fluents, directives, scenarios and limits', (t) => {
  const { complete } = open(t);
  const matches = (code) => complete(code).matches.map(({ text, type }) => `${text} ${type}`);
  t.deepEqual(matches('?- res'), ['reservoir predicate', 'restart event', 'resting fluent']);
  t.deepEqual(matches('?- holdsF|, p.'), ['holdsFor predicate']);
  t.deepEqual(matches('#scenario re'), ['refill scenario']);
  t.deepEqual(matches('#limit de'), ['depth atom']);
  t.deepEqual(matches('?- Res'), []);
  t.deepEqual(complete('p. #timel'), { start: 3, end: 9, matches: [{ text: '#timeline', type: 'directive' }] });
});

test('Tab completes a name in quotes, and leaves one pair of them', (t) => {
  const { notebook, complete } = open(t);
  notebook.run("'hello world'(1). 'it''s'(2).");
  const completed = (code) => {
    const { start, end, matches } = complete(code);
    const plain = code.replace('|', '');
    return matches.map(({ text }) => plain.slice(0, start) + text + plain.slice(end));
  };
  for (const code of ["?- 'hello", '?- hello', "?- 'hello wo", "?- 'hel|'"]) {
    t.deepEqual(completed(code), ["?- 'hello world'"], code);
  }
  t.deepEqual(completed("?- 'reser"), ["?- 'reservoir'"]);
  t.deepEqual(completed("?- 'it''s'(X), reser"), ["?- 'it''s'(X), reservoir"]);
  t.deepEqual(completed("% it's\n?- reser"), ["% it's\n?- reservoir"]);
  t.deepEqual(completed(`#pred p :: "the tank's rest`), [
    `#pred p :: "the tank's restart`,
    `#pred p :: "the tank's resting`,
  ]);
});

test('a completion has its arguments, by the names that the help or the rules give them', (t) => {
  const { notebook, complete } = open(t);
  notebook.run('dose(7, _). dose(Ml, mg) :- Ml #> 0. initiates(pour(Litres), wet, T) :- Litres #> 0.');
  t.deepEqual(
    ['dos', 'pou', 'holdsAt', 'reser', 'wet'].map((code) => complete(code).matches[0].signature),
    ['(Ml, mg)', '(Litres)', '(Fluent, T) or (Fluent, T, Control)', '(7)', undefined],
  );
});

test('Shift-Tab shows none of a library’s internals', (t) => {
  for (const library of ['ec', 'bec']) {
    const notebook = new Notebook(t);
    notebook.run(`#include <${library}>. holdsAt(safe, T) :- not holdsAt(wet, T).`);
    const inspect = (name) => notebook.session.inspect(name, 1);
    for (const { name } of EVENT_CALCULUS) t.notRegex(JSON.stringify(inspect(name)), /'\$|\bcan_/, name);
    t.is(inspect('holdsAt').clauses.length, 1);
  }
});

test('Shift-Tab shows clauses with their comments, from inside the brackets too', (t) => {
  const { inspect } = open(t);
  for (const code of ['?- reser|voir(X).', '?- reservoir(f(1), X|).']) {
    t.like(inspect(code).clauses, [
      { text: 'reservoir(7).', comment: 'Millilitres\nat the start.', place: { source: 'model.pl', line: 5 } },
      { text: "reservoir('100%').", comment: 'Or full.' },
    ]);
  }
  t.like(inspect('?- holdsAt(resting|, T).').clauses, [{ comment: 'Only when\nit is wet.' }]);
  t.like(inspect('#scenario refill.\n?- refills').clauses, [{ text: 'refills(2).' }]);
  t.is(inspect('?- refills'), undefined);
});

test('Shift-Tab explains directives, built-ins and the Event Calculus', (t) => {
  const { inspect } = open(t);
  const names = (code) => inspect(code).topics.map(({ name }) => name);
  t.deepEqual(['|#timeline.', 'findall(', 'holdsAt'].map(names), [
    ['#timeline'],
    ['findall/3'],
    ['holdsAt/2', 'holdsAt/3'],
  ]);
});

test('#listing is capped, and it and #help suggest a near name', (t) => {
  const { notebook } = open(t);
  notebook.run(Array.from({ length: 250 }, (_, i) => `n(${i}).`).join('\n'));
  t.like(notebook.run('#listing n.').outputs, [{ omitted: 50 }]);
  t.regex(notebook.run('#listing resevoir/1.').text, /Did you mean `reservoir\/1`/);
  t.regex(notebook.run('#help timelime.').text, /Did you mean `#help timeline\.`/);
});

test('every directive that does something has help, and the help’s examples parse', (t) => {
  const notebook = new Notebook(t);
  const active = [...READERS.keys()]
    .filter((name) => name === 'dynamic' || !DECLARATIONS.has(name))
    .map((name) => `#${name}`);
  t.deepEqual(DIRECTIVES.map(({ name }) => name).sort(), active.sort());
  for (const { usage } of DIRECTIVES) t.is(completeness(usage), 'complete');
  for (const { name } of [...DIRECTIVES, ...BUILT_INS, ...EVENT_CALCULUS]) {
    t.like(notebook.run(`#help ${name}.`).outputs, [{ kind: 'help' }], name);
  }
});

test('a console waits for the rest of an unfinished clause, until two blank lines', (t) => {
  const samples = {
    complete: ['', 'p(1). % done', '?- p(X).'],
    incomplete: ['p(X) :-', 'p(1,\n  ', '?- p(X)', '/* open'],
    invalid: ['p(1)).', "p('a", 'p(1)\n  \n  \n  '],
  };
  for (const [status, codes] of Object.entries(samples))
    for (const code of codes) t.is(completeness(code), status, code);
});
