import test from 'ava';
import { outputText } from '../../dist/kernel/display/text.js';
import { Notebook } from '../session/notebook.js';

/** The cursor is at the bar, or at the end. */
function open(t) {
  const notebook = new Notebook(t);
  notebook.run(`#include <ec>. #time seconds. #pred press :: 'the button is pressed'.
    initiates(press, open, T). initiates(obstruct, overload, T).`);
  const at = (code) => [code.replace('|', ''), code.includes('|') ? code.indexOf('|') : code.length];
  return {
    notebook,
    matches: (code) => notebook.session.complete(...at(code)).matches.map(({ text }) => text),
    reading: (code) => outputText(notebook.session.inspect(...at(code))),
  };
}

test('Tab offers what may come next in a sentence', (t) => {
  const { matches } = open(t);
  t.deepEqual(matches('#rule "Wh'), ['When', 'While']);
  t.deepEqual(matches('#rule "When press happens while o'), ['open', 'overload']);
  t.deepEqual(matches('#rule "When the bu'), ['button is pressed']);
  t.deepEqual(matches('#rule "When press happens, open shall '), ['happen', 'hold', 'cease']);
  t.deepEqual(matches('#check "When press happens,\n  open shall hold |".'), ['within', 'for', 'until', 'immediately']);
});

test('Tab knows the wordings of a cell that has not run', (t) => {
  t.deepEqual(open(t).matches(`#pred fire :: 'smoke is seen'.\n#check "When smo`), ['smoke is seen']);
});

test('Shift-Tab and #listing give the reading, with the ends of its interval', (t) => {
  const { reading, notebook } = open(t);
  const readings = {
    'obstruct shall happen within 500 ms': '`obstruct` happens at some time in [t, t + 1/2]',
    'obstruct shall not happen within 2': '`obstruct` happens at no time in [t, t + 2]',
    'open shall hold within 2': '`open` holds at some time in (t, t + 2]',
    'open shall hold for 1 min': '`open` holds throughout (t, t + 60]',
    'open shall hold until obstruct': '`open` holds throughout (t, u], where u is the first time after t',
  };
  for (const [response, expected] of Object.entries(readings)) {
    const code = `#check "When the but|ton is pressed, ${response}".`;
    t.true(reading(code).includes(expected), response);
    notebook.run(code.replace('|', ''), 'check');
    t.true(notebook.run('#listing.').text.includes(expected), response);
  }
  t.regex(reading('#rule "When open has |held for 5, obstruct shall happen".'), /\(t - 5, t\][^]*holdsFor\(open,5,T\)/);
});

test('Shift-Tab says why a sentence has no reading', (t) => {
  t.regex(open(t).reading('#check "When pre|ss happens, open shall hold".'), /expected `within`/);
});
