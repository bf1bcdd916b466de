import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { InputError } from '../../dist/solver/problem.js';
import { DIRECTIVES } from '../../dist/solver/syntax/directives.js';
import { INFIX } from '../../dist/solver/syntax/operators.js';
import { readQuery, readStatements } from '../../dist/solver/syntax/read.js';
import { Source } from '../../dist/solver/syntax/source.js';
import { holds } from '../helpers/property.js';

const program = `#include <ec>.
#include 'pump.pl'.
:- use_module(library(scasp)).
#show p/1, not -q/2.
#pred p(X) :: '@(X:dose) is safe'.
#scenario early. #without p(_), -q(1, _).
#parameter limit(V) :- V #> 1/2, V .=<. 3.5e1.
-p([a, "b" | T]) :- not q(T, -1), findall(X, r(X), _). /* why */
:- p(X), X \\= 1.
#abducible q(1, X). #limit answers 3. #compute 2 { p(X) }.
?- p(X). % ask
#check p(1) :: 'R1'. #keep r(X) :- p(X). #listing p/1, q.
#timeline level(_) from 0 to 6 shade high(T). #plot X, Y against T :: p(T, X, Y).`;

const token = fc.constantFrom(
  ...INFIX.keys(),
  ...[...DIRECTIVES.keys()].map((name) => `#${name} `),
  ...'( ) [ ] { } | . . . , ?- :- # \' " \\ % /* */ not a p( X _ _f( 0 1 1r0 1/0 2.5 1e9999999 < > ‘ ’ ≤ – \0 💉'.split(
    ' ',
  ),
  ' ',
  '\n',
);

function readsOrIsLocated(text) {
  const source = new Source('fuzz', text);
  for (const read of [readStatements, readQuery]) {
    try {
      read(source);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { code, place, caret, excerpt, message } = error.diagnostic;
      assert.equal(code, 'syntax');
      assert(place.column >= 1 && place.column <= source.text.split('\n')[place.line - 1].length + 1);
      assert(caret >= 0 && caret <= excerpt.length);
      assert.doesNotMatch(message, /undefined|\[object/);
    }
  }
}

test('the program that is damaged below is itself well formed', (t) => {
  t.is(readStatements(new Source('fuzz', program)).length, 19);
});

test('random characters and random tokens give statements or a located syntax error', (t) => {
  const tokens = fc
    .tuple(fc.array(token, { maxLength: 10 }), fc.constantFrom('', ' '))
    .map(([all, gap]) => all.join(gap));
  holds(t, 15_000, [fc.oneof(fc.string({ unit: 'binary' }), fc.string(), tokens, tokens, tokens)], readsOrIsLocated);
});

test('so does a damaged program', (t) => {
  holds(t, 10_000, [fc.nat(program.length), fc.nat(12), fc.array(token, { maxLength: 2 })], (at, cut, extra) =>
    readsOrIsLocated(program.slice(0, at) + extra.join(' ') + program.slice(at + cut)),
  );
});

test('nesting past the limit is a syntax error, however it is written', (t) => {
  for (const opening of ['(', '[', 'f(', '- ', 'not ', '1 + a + ', 'a ^ ', 'a -> ', '[a|']) {
    const error = t.throws(() => readStatements(new Source('deep', `p(${opening.repeat(100_000)}`)), {
      instanceOf: InputError,
    });
    t.regex(error.message, opening === 'a -> ' ? /expected/ : /nested more than/);
  }
});
