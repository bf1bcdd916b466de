import test from 'ava';
import { Notebook } from './notebook.js';

test('scenarios see the base and not each other, and several cells may add to one', (t) => {
  const notebook = new Notebook(t);
  notebook.run('p(base).');
  t.is(notebook.run('p(above). #scenario a. p(below).').text, 'Defined in scenario a: p/1 (2 clauses).');
  notebook.run('#scenario b. p(b). #scenario base. p(later). #scenario a. p(more).');
  t.deepEqual(notebook.values('p(X)'), ['base', 'later']);
  t.deepEqual(notebook.values('p(X)', 'a'), ['above', 'base', 'below', 'later', 'more']);
  t.deepEqual(notebook.values('p(X)', 'b'), ['b', 'base', 'later']);
});

test('in a file, a scenario holds from its directive to the end of that file', (t) => {
  const notebook = new Notebook(t, { 'a.pl': 'p(above). #scenario a. p(below).' });
  notebook.run("#include 'a.pl'. p(cell).");
  t.deepEqual(notebook.values('p(X)'), ['above', 'cell']);
  t.deepEqual(notebook.values('p(X)', 'a'), ['above', 'below', 'cell']);
});

test('two scenarios may include one file, and it counts once if the base does too', (t) => {
  const notebook = new Notebook(t, { 'story.pl': 'p(story).' });
  for (const name of ['a', 'b']) notebook.run(`#scenario ${name}. #include 'story.pl'.`);
  t.deepEqual([notebook.values('p(X)'), notebook.values('p(X)', 'b')], [[], ['story']]);
  notebook.run("#include 'story.pl'.");
  t.deepEqual(notebook.listed('#scenario a. #listing.'), ['p(story).']);
});

test('#without hides the base’s clauses and parameters whose head unifies', (t) => {
  const notebook = new Notebook(t);
  notebook.run('p(a, 1). p(b, 1/2). p(X, 3) :- X = c. p(X, f(X)). #parameter size(S) :- S #> 0.');
  notebook.run('#scenario a. #without p(_, 0.5), p(z, 3), size(_). p(d, 1/2). #without p(Y, Y).');
  t.deepEqual(notebook.listed('#scenario a. #listing.'), ['p(a,1).', 'p(X,f(X)).', 'p(d,1/2).']);
  t.is(notebook.listed('#listing.').length, 5);
});

test('outside a scenario, #without hides the clauses of other cells and of included files', (t) => {
  const notebook = new Notebook(t, { 'model.pl': 'size(1).' });
  notebook.run('size(2).');
  notebook.run("#without size(_). size(3). #include 'model.pl'.", 'override');
  t.deepEqual(notebook.run('size(4).').codes, ['hidden']);
  notebook.run('#scenario a. size(5).');
  t.deepEqual([notebook.values('size(X)'), notebook.values('size(X)', 'a')], [['3'], ['3', '5']]);
  notebook.run('', 'other', ['override']);
  t.deepEqual(notebook.values('size(X)'), ['2', '4']);
});

test('a misspelt #without or scenario gets a warning', (t) => {
  const notebook = new Notebook(t);
  notebook.run('reservoir(7).');
  t.regex(notebook.run('#scenario early. #without resevoir(_).').text, /hides nothing.*Did you mean `reservoir\/1`/s);
  t.regex(notebook.run('#scenario erly. ?- reservoir(X).').text, /no rules of its own.*Did you mean `early`/s);
});

test('switching between scenarios keeps their caches, and a change to the base reaches them all', (t) => {
  const notebook = new Notebook(t);
  notebook.run('double(X) :- size(S), X #= 2 * S.', 'model');
  for (const size of [1, 2]) notebook.run(`#scenario s${size}. size(${size}). ?- double(X).`);
  t.is(notebook.result('double(X)', 's1').statistics.cacheMisses, 0);
  notebook.run('double(X) :- size(S), X #= 3 * S.', 'model');
  t.deepEqual([notebook.values('double(X)', 's1'), notebook.values('double(X)', 's2')], [['3'], ['6']]);
});

test('with many scenarios the cache stops growing, and the oldest still answer', (t) => {
  const notebook = new Notebook(t);
  notebook.run('double(X) :- size(S), X #= 2 * S.');
  const tables = Array.from({ length: 100 }, (_, size) => {
    return notebook.run(`#scenario s${size}. size(${size}). ?- double(X). #stats.`).outputs.at(-1).tables;
  });
  t.is(tables[99], tables[50]);
  t.deepEqual(notebook.values('double(X)', 's1'), ['2']);
});
