import test from 'ava';
import { Files } from '../../dist/solver/syntax/include.js';
import { namedBy, print, printClause } from '../../dist/solver/syntax/print.js';
import { readQuery, readStatements } from '../../dist/solver/syntax/read.js';
import { Source } from '../../dist/solver/syntax/source.js';

const read = (text) => readStatements(new Source('rules.pl', text));
const clauses = (text) => read(text).map(({ head, body, names }) => printClause(head, body, names));

const goals = [
  ['X = 119.5, Y = 239/2, Z = 239r2', 'X = 239/2, Y = 239/2, Z = 239/2'],
  ['X is 1/0', 'X is 1/0'],
  ['X#=-1', 'X #= -1'],
  ['X.=<.Y', 'X .=<. Y'],
  ['X #= 1-2-(3-Y)', 'X #= 1 - 2 - (3 - Y)'],
  ['X #= Y/2/3', 'X #= Y/2/3'],
  ['X #= Y * 1/2', 'X #= Y*1/2'],
  ['X #= 2 - 1/2', 'X #= 2 - 1/2'],
  ['X #= -Y * 2', 'X #= -Y*2'],
  ['not -p(X), q', 'not -p(X), q'],
  ['not (a, b)', 'not (a, b)'],
  ['__or_x(\'abc\', "d e", débit)', "__or_x(abc,'d e',débit)"],
  ['X\u00a0≤\u00a03 − 1, Y ≥ 2 × X, X ≠ ‘a’', 'X #=< 3 - 1, Y #>= 2*X, X \\= a'],
  ["p('one \\c\n    line')", "p('one line')"],
  ['p(/* here */ a) % and here', 'p(a)'],
];

for (const [text, expected] of goals) {
  test(`reads ${JSON.stringify(text)}`, (t) => {
    const { goal, names } = readQuery(new Source('query', text));
    t.is(print(goal, namedBy(names)), expected);
  });
}

test('a byte-order mark, any line ends and no-break spaces make no difference', (t) => {
  const clean = '% dose\np(1).\nq(X) :-\n  p(X).\n';
  for (const rough of [`\uFEFF${clean}`, ...['\r\n', '\r'].map((end) => clean.replaceAll('\n', end))]) {
    t.deepEqual(clauses(rough.replaceAll(' ', '\u00a0')), ['p(1).', 'q(X) :- p(X).']);
  }
});

test('directives are read in both spellings, and a constraint is not taken for one', (t) => {
  const kinds = (text) => read(text).map(({ kind }) => kind);
  t.deepEqual(kinds('#table_once p/1. :- use_module(library(scasp)). :- dynamic p/1. :- show(p/1).'), [
    'scasp',
    'dynamic',
    'show',
  ]);
  t.deepEqual(kinds(':- table(X), not chair(X). :- show. false :- p. :- include(X).'), Array(4).fill('constraint'));
  t.like(read("#check p :: 'R1'. #compute 3 {p}. #show -p/1, not q/0."), [
    { label: 'R1' },
    { kind: 'query', answers: 3 },
    { indicators: ['-p/1', 'not q/0'] },
  ]);
});

const mistakes = [
  ['p(1)\nq(2).', '1:5', /expected a full stop after this/, /Add a full stop/],
  ['p(1)', '1:5', /the text ends here/, /End every clause/],
  ['p (1).', '1:3', /found `\(`/, /no space/],
  ['p(X) :- X <= 1.', '1:11', /found `<=`/, /Write =< for <=/],
  ['p(X) :- X #> 1 – 2.', '1:16', /– \(U\+2013\)/, /Write - instead/],
  ["p('a).", '1:3', /not closed/, /same line/],
  ['p. /* q.', '1:4', /never ends/, /\*\//],
  ['p(X), q(X).', '1:1', /cannot be a fact/, /start it with \?-/],
  ['disk(1..8).', '1:7', /found `\.\.`/, /no ranges/],
  ['Pump.', '1:1', /cannot be a fact/, /capital letter/],
  ['#timelime.', '1:1', /no directive #timelime/, /Did you mean #timeline/],
  ['#include <sec>.', '1:11', /no library <sec>/, /<ec>, <bec> and <dec>/],
  ['#limit speed 3.', '1:8', /no limit called speed/, /answers, depth/],
  ['p(1e999999).', '1:3', /too long/, /100000 digits/],
  ['p :- 1 < X < 3.', '1:12', /found `<`/, /do not chain/],
  ['p :- X = Y = 3.', '1:12', /found `=`/, /brackets/],
];

for (const [text, position, message, hint] of mistakes) {
  test(`locates and explains the mistake in ${JSON.stringify(text)}`, (t) => {
    const { diagnostic } = t.throws(() => read(text));
    t.is(`${diagnostic.place.line}:${diagnostic.place.column}`, position);
    t.regex(diagnostic.message, message);
    t.regex(diagnostic.hint, hint);
  });
}

test('a file is included once, even in a cycle, and is parsed again only when it changes', (t) => {
  const texts = { a: "p. #include 'b'. #include 'b'. r.", b: "#include 'a'. q." };
  const files = new Files((path) => ({ path, name: path, text: texts[path] }));
  const load = (statements = []) => (files.read('a', statements, new Set()), statements);
  const before = load();
  texts.b = 's.';
  const after = load();
  t.deepEqual(
    [before, after].map((statements) => statements.map(({ head }) => head.name).join('')),
    ['pqr', 'psr'],
  );
  t.is(after[0], before[0]);
});
