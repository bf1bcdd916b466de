// A sentence is understood in one way, or refused at the word where it goes wrong. `^` marks that word.
import test from 'ava';
import { Model } from '../events/model.js';
import { Notebook } from '../session/notebook.js';

const PROGRAM = `#include <ec>. #pred mode(M) :: 'the delivery is @(M)'. initiallyP(mode(basal)). happens(go, 1).`;

function refuses(t, directive, table, program = PROGRAM) {
  for (const [marked, expected] of Object.entries(table)) {
    const notebook = new Notebook(t);
    notebook.run(program);
    const code = `#${directive} "${marked}".`;
    const { error } = notebook.run(code.replace('^', ''));
    t.regex(`${error?.message} ${error?.hint}`, expected, marked);
    t.is(error?.place.column, code.indexOf('^') + 1, marked);
  }
}

test('a refusal lists the forms that would fit', (t) => {
  refuses(t, 'check', {
    'When go happens ^stop shall happen': /expected `while` or a comma, but found `stop`/,
    'When go ^hapens, stop shall happen': /Did you mean `happens`\?/,
    'When go happens, open shall hold^': /`within`, `for`, `until` or `immediately`, but the sentence ends here/,
    'When go happens, stop shall happen within 1^,5': /the end of the sentence, but found `,`/,
    'When the ^door opens, stop shall happen': /#pred door_open/,
  });
});

test('the words of other notations get their counterparts', (t) => {
  refuses(t, 'check', {
    '^If go happens, then stop shall happen': /Start with `When`/,
    'When go happens, stop ^must happen': /Write `shall`/,
    'When go happens, stop shall ^eventually happen': /Give it a deadline/,
    'When go happens, open shall not ^hold for 2': /`not open shall hold for 5`/,
    'When go happens, stop shall happen ^after 2': /deadline with `within`/,
    'When go happens ^or stop happens, bell shall happen': /a sentence for each/,
  });
  refuses(t, 'rule', { 'When go happens, stop shall happen ^within 2': /belongs in a #check/ });
});

test('nothing is guessed', (t) => {
  refuses(t, 'check', {
    'a and b ^or c shall never hold': /can be read in two ways. Add brackets/,
    'When go happens, stop shall happen within 2 ^min': /Add #time minutes/,
    'When go happens, open shall hold for ^0': /more than 0/,
    'When go happens, stop shall happen within ^D': /nothing gives `D` a value/,
    'the delivery is ^Basal shall never hold': /is a variable. Write basal/,
  });
  refuses(
    t,
    'rule',
    { 'When ^it rings, stop shall happen': /two ways: with `bell`, or with `phone`/ },
    `${PROGRAM} #pred bell :: 'it rings'. #pred phone :: 'it rings'.`,
  );
});

test('a quantity is compared, and only a quantity rises', (t) => {
  const table = {
    'While open, ^lvl shall rise at 2': /`lvl` is not a quantity/,
    'While ^level, full shall hold': /Compare it/,
    'When go happens, ^level(_) shall cease': /always has one value/,
    'When go happens, level(^X) shall hold': /nothing gives `X` a value/,
  };
  refuses(t, 'rule', table, `${PROGRAM} #quantity level.`);
});

test('a sentence needs <ec>', (t) => {
  refuses(t, 'check', { '^open shall never hold': /Include <ec> in place of <bec>/ }, '#include <bec>.');
});

test('a quoted text that names a predicate is that goal', (t) => {
  t.is(new Model("'pump shall stop'.").check("'pump shall stop'").status, 'yes');
  t.is(new Model("'all is well' :- fail.").check("'all is well'").status, 'no');
});

test('a sentence that is very long or very deep is refused', (t) => {
  const check = (condition) => () => new Model('').check(`"${condition} shall never hold"`);
  t.throws(check(`${'('.repeat(500)}a${')'.repeat(500)}`), { message: /nested too deeply/ });
  t.throws(check(Array(1000).fill('a').join(' and ')), { message: /at most 2000 characters/ });
});
