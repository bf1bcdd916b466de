import { rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Notebook } from './notebook.js';

test('a file counts once across cells, and stays while one of them includes it', (t) => {
  const notebook = new Notebook(t, { 'lib/a.pl': "p(1). #include 'b.pl'.", 'lib/b.pl': "#include 'a.pl'. p(2)." });
  notebook.run("#include 'lib/a.pl'.", 'first');
  notebook.run("#include './lib/../lib/a'.", 'second');
  t.deepEqual(notebook.listed('#listing.'), ['p(1).', 'p(2).']);
  notebook.run('', 'other', ['first']);
  t.deepEqual(notebook.values('p(X)'), ['1', '2']);
  notebook.run('', 'other', ['second']);
  t.is(notebook.journal.size, 0);
});

test('an edited file is read again when a cell that includes it is run, and not before', (t) => {
  const notebook = new Notebook(t, { 'a.pl': "#include 'b.pl'.", 'b.pl': 'p(old).' });
  for (const id of ['first', 'second']) notebook.run("#include 'a.pl'.", id);
  notebook.write({ 'b.pl': 'p(new).' });
  t.deepEqual(notebook.values('p(X)'), ['old']);
  notebook.run("#include 'a.pl'.", 'second');
  t.deepEqual(notebook.values('p(X)'), ['new']);
  rmSync(join(notebook.folder, 'b.pl'));
  notebook.restart();
  t.deepEqual(notebook.values('p(X)'), ['new']);
});

test('the commands of an included file are not run, which for a check or #keep is worth a warning', (t) => {
  const notebook = new Notebook(t, { 'a.pl': 'p. ?- p. #check p. #reset. #keep q :- p.' });
  const { outputs, codes } = notebook.run("#include 'a.pl'.");
  t.deepEqual(
    [outputs.map(({ kind }) => kind), codes],
    [
      ['defined', 'diagnostic', 'diagnostic'],
      ['skipped-check', 'skipped-keep'],
    ],
  );
});

const text = '% Débit – “max”\r\np(‘cœur à 5 €’).\r\n';
const utf16 = (content) => Buffer.from(content, 'utf16le');
const encodings = {
  'UTF-8': text,
  'UTF-8 with a mark': `\uFEFF${text}`,
  'UTF-16 LE': utf16(text),
  'UTF-16 LE with a mark': utf16(`\uFEFF${text}`),
  'UTF-16 BE': utf16(text).swap16(),
  'UTF-16 BE with a mark': utf16(`\uFEFF${text}`).swap16(),
  'Windows-1252': Buffer.from('% D\xe9bit \x96 \x93max\x94\r\np(\x91c\x9cur \xe0 5 \x80\x92).\r\n\x1a', 'latin1'),
};

for (const [name, content] of Object.entries(encodings)) {
  test(`a file may be in ${name}`, (t) => {
    const notebook = new Notebook(t, { 'a.pl': content });
    notebook.run("#include 'a.pl'.");
    t.deepEqual(notebook.values('p(X)'), ["'cœur à 5 €'"]);
  });
}

test('a file that cannot be used gets a message that says why', (t) => {
  const notebook = new Notebook(t, {
    'lib/broken.pl': 'p.\np(.',
    'image.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0', 'latin1'),
    'mixed.pl': Buffer.concat([Buffer.from('p(é).\n'), Buffer.from('q(é).', 'latin1')]),
    'huge.pl': '',
    'book.ipynb': '{}',
  });
  truncateSync(join(notebook.folder, 'huge.pl'), 2 ** 27);
  const errorFor = (path) => notebook.run(`#include '${path}'.`).error;
  t.like(errorFor('absent.pl'), {
    message: 'cannot read absent.pl: there is no such file.',
    place: { source: 'cell 1' },
  });
  t.like(errorFor('lib/broken.pl').place, { source: 'lib/broken.pl', line: 2 });
  t.regex(errorFor('lib').message, /it is a folder/);
  t.regex(errorFor('image.png').message, /not a text file/);
  t.regex(errorFor('mixed.pl').message, /line 2 is not UTF-8/);
  t.regex(errorFor('huge.pl').message, /limit on input size, 64 MB/);
  t.regex(errorFor('book.ipynb').message, /it is a notebook/);
});
