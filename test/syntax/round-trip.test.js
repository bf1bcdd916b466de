import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Slot } from '../../dist/solver/linear/projection.js';
import { Rational } from '../../dist/solver/linear/rational.js';
import { INFIX, PREFIX } from '../../dist/solver/syntax/operators.js';
import { namedBy, print, printClause } from '../../dist/solver/syntax/print.js';
import { readQuery, readStatements } from '../../dist/solver/syntax/read.js';
import { Source } from '../../dist/solver/syntax/source.js';
import { conjunction, flatten, identical, list, replace, struct, Struct } from '../../dist/solver/syntax/term.js';
import { holds } from '../helpers/property.js';

const NAMES = ['X', 'Débit', '_rest'];
const odd = ['[]', '[|]', '!', '{}', '|', '.', '', 'A', '_x', '__or_x', 'é', '泵', "it's", 'a b', '\\', '\n', '%', '−'];
const name = fc.oneof(
  fc.constantFrom('a', 'f', 'level'),
  fc.constantFrom(...odd, ...INFIX.keys(), ...PREFIX.keys()),
  fc.string({ unit: 'binary', maxLength: 3 }).map((text) => text.normalize()),
);
const number = fc
  .tuple(fc.oneof(fc.bigInt(-3n, 3n), fc.bigInt()), fc.bigInt(1n, 3n))
  .map(([n, d]) => Rational.big(n, d));
const variable = fc.nat(NAMES.length - 1).map((index) => Slot.at(index));

const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      number,
      variable,
      name.map((text) => new Struct(text)),
    ),
    fc.tuple(fc.constantFrom(...INFIX.keys(), ...'+-*/^'), tie('term'), tie('term')).map((parts) => struct(...parts)),
    fc.tuple(fc.constantFrom(...PREFIX.keys()), tie('term')).map((parts) => struct(...parts)),
    fc.tuple(name, fc.array(tie('term'), { maxLength: 3 })).map(([text, args]) => new Struct(text, args)),
    fc
      .tuple(fc.array(tie('term'), { maxLength: 3 }), fc.option(tie('term'), { nil: undefined }))
      .map((parts) => list(...parts)),
  ),
}));

/** A parsed term with its variables numbered as in `NAMES`. */
const renumbered = (parsed, names) => replace(parsed, ({ id }) => Slot.at(NAMES.indexOf(names[id])));

test('a printed term reads back as itself', (t) => {
  holds(t, 10_000, [term], (original) => {
    const text = print(original, namedBy(NAMES));
    assert.doesNotThrow(() => {
      const { goal, names } = readQuery(new Source('text', `(${text})`));
      assert(identical(renumbered(goal, names), original));
    }, text);
  });
});

test('a printed clause reads back as itself', (t) => {
  holds(t, 5_000, [term, term], (argument, last) => {
    const original = struct(':-', struct('p', argument), conjunction([new Struct('q'), ...flatten(last, ',')]));
    const text = printClause(...original.args, NAMES);
    assert.doesNotThrow(() => {
      const [{ head, body, names }] = readStatements(new Source('text', text));
      assert(identical(renumbered(struct(':-', head, body), names), original));
    }, text);
  });
});

test('a list of 100,000 items and a body of 100,000 goals need no stack', (t) => {
  const items = Array.from({ length: 100_000 }, (_, i) => `a${i}`);
  for (const text of [`[${items.join(',')}|T]`, items.join(', ')]) {
    const { goal, names } = readQuery(new Source('text', text));
    t.true(print(goal, namedBy(names)) === text);
  }
});
