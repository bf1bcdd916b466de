import test from 'ava';
import { CsvTable } from '../../dist/solver/logs/csv.js';
import { Source } from '../../dist/solver/syntax/source.js';

const open = (text) => new CsvTable(new Source('t.csv', text), [['id', 'key'], ['text']], 'Name the columns.');
const read = (text) => {
  const table = open(text);
  return Array.from(table.rows(), ({ cells, line }) => [line, ...table.columns.map((at) => cells[at])]);
};
const refusal = (t, text) => {
  const { place, message } = t.throws(() => read(text)).diagnostic;
  return `${place.line}: ${message}`;
};

test('the header settles the separator, below any title', (t) => {
  for (const mark of [',', ';', '\t', '|']) {
    const text = ['Export "of, today; 5', '', 'Text@ KEY ', 'a b@1', '@', '  ', '"c@d" @ 2@', 'Text@ KEY', 'e', ''];
    t.deepEqual(read(text.join('\r\n').replaceAll('@', mark)), [
      [4, '1', 'a b'],
      [7, '2', `c${mark}d`],
      [9, '', 'e'],
    ]);
  }
});

test('rows keep their lines past blocks, and past cells with line breaks', (t) => {
  const long = 'x\n'.repeat(30_000);
  const plain = '1,a\n\n'.repeat(10_000);
  const rows = read(`id,text\n${plain}2,"${long}y"\n${plain}3,"say ""5"""\n\n4,a 5" pipe`);
  t.is(rows.length, 20_003);
  t.deepEqual(rows[10_000], [20_002, '2', `${long}y`]);
  t.deepEqual(rows.slice(-2), [
    [70_003, '3', 'say "5"'],
    [70_005, '4', 'a 5" pipe'],
  ]);
});

test('what could lose a row or a cell is refused at its line', (t) => {
  t.regex(refusal(t, 'id,text\n1,a\n2,"b\n3,c\n'), /^3: a quoted cell/);
  t.regex(refusal(t, 'id,text\n1,a\n2,"b\n3,"c"\n'), /^3: a quoted cell/);
  t.is(refusal(t, 'id,text\n1,5,a\n'), '2: this row has 3 cells, and the header has 2.');
  t.is(refusal(t, 'Title\nid;words\n'), '2: there is no column called text. This line has: id, words.');
  t.is(refusal(t, 'id,text,ID\n'), '1: two columns are called id.');
  t.regex(refusal(t, ''), /The file is empty/);
});
