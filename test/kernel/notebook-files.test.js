import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { save } from '../../dist/kernel/runner/files.js';
import { readNotebook } from '../../dist/kernel/runner/read-notebook.js';
import { notebookText } from '../../dist/kernel/runner/write-notebook.js';
import { codeCell, notebookOf, scratchFolder } from './helpers/workspace.js';

const text = JSON.stringify(notebookOf(['café(1).\n?- café(X).']), null, 1);

function read(t, content) {
  const path = join(scratchFolder(t), 'a.ipynb');
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return readNotebook(path);
}

const spellings = {
  'a byte-order mark': `\uFEFF${text}`,
  'CRLF line ends': text.replaceAll('\n', '\r\n'),
  'UTF-16LE': Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 and no mark': Buffer.from(text, 'utf16le'),
  'source as lines': notebookOf([codeCell(['café(1).\n', '?- café(X).'])]),
  'nbformat 4.0': { ...JSON.parse(text), nbformat_minor: 0 },
  'outputs and timings of an earlier run': notebookOf([
    codeCell('café(1).\n?- café(X).', { execution_count: 9, outputs: [{}], metadata: { execution: { at: 'noon' } } }),
  ]),
};

for (const [name, content] of Object.entries(spellings)) {
  test(`a notebook with ${name} reads as the clean one does`, async (t) => {
    t.deepEqual(await read(t, content), await read(t, text));
  });
}

const damage = {
  'no content': ['', /a\.ipynb: the file is empty/],
  'rules for content': ['p(1).', /not a notebook.*eventcalc solve/],
  'its end cut off': [text.slice(0, 60), /not valid JSON/],
  'a missing comma': [text.replace('4,', '4'), /not valid JSON \(.* at line 3\)/],
  'a merge conflict': [text.replace('\n', '\n<<<<<<< HEAD\n'), /line 2 starts a merge conflict/],
  'Windows-1252': [Buffer.from(text, 'latin1'), /line \d+ is not valid UTF-8/],
  'other JSON': [{ name: 'package' }, /not a notebook/],
  'nbformat 3': [{ nbformat: 3, worksheets: [] }, /nbformat 3.*nbconvert/],
  'no cells': [{ nbformat: 4 }, /no "cells" list/],
  'a cell that is null': [notebookOf(['p.', null]), /cell 2 from the top is not a JSON object/],
  'a cell with no source': [notebookOf([{ cell_type: 'code' }]), /cell 1 from the top has no "source"/],
  'a cell of no known type': [notebookOf([{ cell_type: 'heading', source: '' }]), /the type "heading"/],
};

for (const [name, [content, message]] of Object.entries(damage)) {
  test(`a notebook with ${name} gets a message`, (t) => t.throwsAsync(read(t, content), { message }));
}

test('good cell ids are kept, and missing, bad and repeated ones are made from the position', async (t) => {
  const ids = [undefined, 'mine', 'mine', 'not valid!', 'cell-1'];
  const { cells } = await read(t, notebookOf(ids.map((id) => codeCell('', { id }))));
  t.deepEqual(
    cells.map(({ id }) => id),
    ['cell-1-2', 'mine', 'cell-3', 'cell-4', 'cell-1'],
  );
});

test('text is written as lines, and JSON data as it is', (t) => {
  const data = { 'text/plain': 'a\nb', 'application/vnd.vegalite.v5+json': { title: 'a\nb' } };
  const notebook = notebookOf([codeCell('p.\nq.\n', { outputs: [{ output_type: 'display_data', data }] })]);
  const [cell] = JSON.parse(notebookText(notebook)).cells;
  t.deepEqual(cell.source, ['p.\n', 'q.\n']);
  t.deepEqual(cell.outputs[0].data, { ...data, 'text/plain': ['a\n', 'b'] });
});

test('saving makes folders, replaces the file, and leaves nothing beside it', async (t) => {
  const folder = join(scratchFolder(t), 'new');
  const path = join(folder, 'a.html');
  for (const content of ['first', 'second']) await save(path, content);
  t.is(readFileSync(path, 'utf8'), 'second');
  t.deepEqual(readdirSync(folder), ['a.html']);
  await t.throwsAsync(save(folder, ''), { message: `Cannot write ${folder}: it is a folder.` });
});

test('numbers in metadata are written as they were read', async (t) => {
  const numerals = ['1.0', '12345678901234567890', '1e-07', '-0.0', '1e400', '2', '0.5', '"1.0 \\" 2.0"'];
  const metadata = `{"values": [${numerals}]}`;
  const cell = `{"cell_type": "raw", "source": "1.0", "metadata": ${metadata}}`;
  const written = notebookText(await read(t, `{"nbformat": 4, "cells": [${cell}], "metadata": ${metadata}}`));
  const lists = Array.from(written.matchAll(/"values": \[\s*([^\]]*?)\s*\]/g), ([, list]) => list.split(/,\s*/));
  t.deepEqual(lists, [numerals, numerals]);
});
