import test from 'ava';
import { endless } from '../kernel/helpers/workspace.js';
import { Notebook } from './notebook.js';

test('a cell that is run again replaces its clauses in place, and a deleted one loses them', (t) => {
  const notebook = new Notebook(t);
  notebook.run('p(a).', 'first');
  notebook.run('p(b).', 'second');
  notebook.run('p(c).', 'first');
  t.deepEqual(notebook.listed('#listing p/1.'), ['p(c).', 'p(b).']);
  notebook.run('% p(c).', 'first');
  t.deepEqual(notebook.values('p(X)'), ['b']);
  notebook.run('p(', 'third', ['second', 'unknown']);
  t.deepEqual(notebook.values('p(X)'), []);
});

test('with no id, a repeated clause is not added twice', (t) => {
  const notebook = new Notebook(t);
  for (const code of ['p(1). q(X) :- p(X).', 'p(1). q(X) :- p(X).', 'q(Y) :- p(Y). p(1.0). p(2).']) notebook.run(code);
  t.deepEqual(notebook.listed('#listing.'), ['p(1).', 'q(X) :- p(X).', 'p(2).']);
});

test('with no id, the setting that was typed last counts', (t) => {
  const notebook = new Notebook(t);
  for (const size of [1, 2, 1]) notebook.run(`#without size(_). size(${size}).`);
  t.deepEqual(notebook.values('size(X)'), ['1']);
  notebook.restart();
  t.deepEqual(notebook.values('size(X)'), ['1']);
});

for (const [broken, code] of [
  ['p(2). p(3', 'syntax'],
  ["p(2). #include 'absent.pl'.", 'file'],
  ['#reset. p(', 'syntax'],
  ['p(2). #include <ec>. #include <bec>.', undefined],
]) {
  test(`a cell changes nothing if it is ${broken}`, (t) => {
    const notebook = new Notebook(t);
    notebook.run('p(1).', 'cell');
    const journal = structuredClone(notebook.journal);
    const { error, outputs } = notebook.run(broken, 'cell');
    t.like(error, { severity: 'error', ...(code && { code }) });
    t.deepEqual([outputs, notebook.journal], [[], journal]);
    t.deepEqual(notebook.values('p(X)'), ['1']);
  });
}

test('a cell’s clauses are in place before its queries run, and answers come with proofs', (t) => {
  const [{ result }, ...rest] = new Notebook(t).run('?- p(X).\np(1).').outputs;
  t.like(result, { query: 'p(X)', status: 'yes', answers: [{ bindings: { X: '1' } }] });
  t.like(result.answers[0].proof.steps[0].place, { source: 'cell 1', line: 2 });
  t.deepEqual(rest, []);
});

test('a cell that only adds rules says what it defined', (t) => {
  const notebook = new Notebook(t, { 'lib/q.pl': 'q.' });
  t.is(notebook.run("#include 'lib/q.pl'. p(1). p(2). -r.").text, 'Included lib/q.pl. Defined: p/1 (2 clauses), -r/0.');
  t.deepEqual(notebook.run('% Only a comment.').outputs, []);
});

test('an unchanged cell answers from the cache, under its new number', (t) => {
  const notebook = new Notebook(t);
  const code = 'p(X) :- q(X). q(X) :- X #> 1. ?- p(X).';
  notebook.run(code, 'cell');
  const [{ result }] = notebook.run(code, 'cell').outputs;
  t.is(result.statistics.cacheMisses, 0);
  t.is(result.answers[0].proof.steps.find(({ place }) => place).place.source, 'cell 2');
});

test('a mistake ends the cell with an error, and a limit does not', (t) => {
  const notebook = new Notebook(t);
  const mistake = notebook.run('?- X * Y #= 2. ?- true.');
  t.is(mistake.error.code, 'nonlinear');
  t.notRegex(mistake.text, /\?- true/);
  const limited = notebook.run('#limit depth 50. up(N) :- M #= N + 1, up(M). ?- up(0). ?- true.');
  t.is(limited.error, undefined);
  t.deepEqual(
    limited.outputs.map(({ result }) => result.status),
    ['stopped', 'yes'],
  );
});

test('an interrupt ends the cell, whose rules stay', (t) => {
  const notebook = new Notebook(t);
  notebook.interrupts = true;
  for (const code of [endless, '?- true.']) t.is(notebook.run(code).error.code, 'interrupted');
  notebook.interrupts = false;
  t.deepEqual(notebook.values('d(X), X > 8'), ['9']);
});

test('#keep stores facts that are the cell’s, and does not see those of its last run', (t) => {
  const notebook = new Notebook(t);
  notebook.run('n(1).', 'rules');
  const code = '#keep n(Y) :- n(X), Y #= X + 1.';
  for (let run = 0; run < 2; run++) t.like(notebook.run(code, 'keep').outputs, [{ kind: 'kept', facts: ['n(2).'] }]);
  notebook.run('n(5).', 'rules');
  notebook.restart();
  t.deepEqual(notebook.values('n(X)'), ['2', '5']);
  notebook.run('', 'other', ['keep']);
  t.deepEqual(notebook.values('n(X)'), ['5']);
});

test('a #keep that is cut short stores nothing, and no question is asked without its facts', (t) => {
  const notebook = new Notebook(t);
  const { error, text } = notebook.run(
    '#limit depth 50. up(0). up(N) :- M #= N - 1, M #< 0, up(M). #keep k :- up(-1). ?- k.',
  );
  t.regex(error.hint, /Nothing was kept/);
  t.notRegex(text, /\?- k/);
});

test('an answer that is too deep to be source text is an error at its #keep', (t) => {
  const rules = 'n(0, z). n(N, s(X, a)) :- N #> 0, M #= N - 1, n(M, X).';
  t.like(new Notebook(t).run(`${rules}\n#keep k(X) :- n(1200, X).`).error, { code: 'keep', place: { line: 2 } });
});

test('#reset forgets what came before it, also after a crash', (t) => {
  const notebook = new Notebook(t);
  notebook.run('p(1). #check p(1).', 'old');
  for (let run = 0; run < 2; run++)
    t.regex(notebook.run('p(2). ?- p(2). #reset. p(3).', 'new').text, /^\?- p\(2\)\.\nyes/);
  t.deepEqual([notebook.values('p(X)'), notebook.report()], [['3'], []]);
  notebook.restart();
  t.deepEqual(notebook.values('p(X)'), ['3']);
});

test('#stats counts the queries and the clauses', (t) => {
  const { outputs } = new Notebook(t).run('p(1). p(2). ?- p(X). #check p(1). #stats.');
  t.like(outputs.at(-1), { kind: 'stats', queries: 2, clauses: 2 });
});

test('a goal typed without ?- gets a hint', (t) => {
  const notebook = new Notebook(t);
  notebook.run('dose(1).');
  t.regex(notebook.run('dose(X)').error.hint, /write `\?- dose\(X\)\.`/);
  t.regex(notebook.run('?- dose(X)').error.hint, /End every clause, query and directive with a full stop/);
  t.regex(notebook.run('dose(X), X > 0.').error.hint, /start it with \?-/);
  for (const code of ['dose(X).', 'holdsAt(running, 5).']) t.true(notebook.run(code).codes.includes('fact-for-query'));
  for (const code of ['dose(2).', 'dose(_).', 'new(X).', 'initiates(a, f, T).', 'initiates(b, f, T).']) {
    t.false(notebook.run(code).codes.includes('fact-for-query'));
  }
});

test('the journal stays the same size however often cells are edited and questions asked', (t) => {
  const notebook = new Notebook(t, { 'a.pl': 'a.' });
  notebook.run("#include 'a.pl'.", 'rules');
  for (let i = 0; i < 200; i++) {
    notebook.run(`p(${i}).`, 'rules');
    notebook.run(`?- p(${i}).`, i % 2 ? `query ${i}` : undefined);
  }
  t.is(notebook.journal.size, 1);
});
