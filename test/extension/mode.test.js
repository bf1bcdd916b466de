import { StreamLanguage } from '@codemirror/language';
import test from 'ava';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { packagePath } from '../../dist/kernel/package.js';

const options = { entryPoints: [packagePath('extension/mode.ts')], format: 'esm', write: false };
const { mode } = await import(`data:text/javascript,${encodeURIComponent(buildSync(options).outputFiles[0].text)}`);
const { parser } = StreamLanguage.define(mode);

/** The pieces of the text that have a style. */
function styled(text, style) {
  const found = [];
  parser
    .parse(text)
    .iterate({ enter: ({ name, from, to }) => void (name === style && found.push(text.slice(from, to))) });
  return found;
}

test('variables stand out from names, and no name is a keyword of another language', (t) => {
  const text = 'initiates(lock, end(t, _), T) :- Été #> 1.5e3, not état(_X, 1r3).';
  t.deepEqual(styled(text, 'propertyName'), ['_', 'T', 'Été', '_X']);
  t.deepEqual(styled(text, 'keyword'), ['not']);
  t.deepEqual(styled(text, 'operator'), [':-', '#>']);
  t.deepEqual(styled(text, 'number'), ['1.5e3', '1r3']);
});

test('a directive starts a statement, and its own words are keywords only within it', (t) => {
  const text = '#include <ec>. #timeline a\n  from 0 to 9.\ngo(from, to) :- X #= 1.\n?- go(_, _).';
  t.deepEqual(styled(text, 'keyword'), ['#include', '#timeline', 'from', 'to', '?-']);
  t.deepEqual(styled(text, 'string'), ['<ec>']);
});

test('a sentence has its own keywords, and a label or another text has none', (t) => {
  const text = `#check "When board(W) happens, open shall hold within 2" :: 'When it shall'.\nsay("When it shall").`;
  t.deepEqual(styled(text, 'keyword'), ['#check', 'When', 'happens', 'shall', 'hold', 'within']);
  t.deepEqual(styled(text, 'propertyName'), ['W']);
  t.deepEqual(styled(text, 'number'), ['2']);
});

test('comments and quotations hide what is in them, and an open quotation ends with its line', (t) => {
  const text = `a('%', 'it''s \\' A'). % B '\n/* C.\n#show */ b('D\nE). #rule "When\nwhile(F).`;
  t.deepEqual(styled(text, 'propertyName'), ['E', 'F']);
  t.deepEqual(styled(text, 'comment'), ["% B '", '/* C.', '#show */']);
  t.deepEqual(styled(text, 'keyword'), ['#rule', 'When']);
});

test('any text is read to its end', (t) => {
  const bits = fc.constantFrom(...'\'"“”\\\n %.#aB1😀\u2028', '/*', '*/', '#rule ', '#include ', '<', '=..');
  const texts = fc.array(bits, { maxLength: 30 }).map((all) => all.join(''));
  t.notThrows(() =>
    fc.assert(
      fc.property(texts, (text) => parser.parse(text).length === text.length),
      { seed: 1, numRuns: 2000 },
    ),
  );
});
