import test from 'ava';
import { Solver } from '../../dist/solver/solver.js';
import { Files } from '../../dist/solver/syntax/include.js';
import { readStatements } from '../../dist/solver/syntax/read.js';
import { Source } from '../../dist/solver/syntax/source.js';
import { isDeclaration } from '../../dist/solver/syntax/statement.js';
import { Theory } from '../../dist/solver/load/theory.js';
import { solve } from './solve.js';

const read = (text) => readStatements(new Source('main.pl', text));

/** The answers to the last query of a text, as the values of X, or else its status. */
function ask(text, others = {}) {
  const texts = { 'main.pl': text, ...others };
  const files = new Files((path) => {
    const name = [path, `${path}.pl`].find((each) => each in texts);
    if (!name) throw new Error('there is no such file.');
    return { path: name, name, text: texts[name] };
  });
  const statements = [];
  files.read('main.pl', statements, new Set());
  const solver = new Solver();
  solver.load(statements.filter(isDeclaration));
  const { status, answers } = solver.query(statements.findLast(({ kind }) => kind === 'query'));
  return (status === 'yes' && answers.flatMap(({ bindings }) => bindings.X ?? []).join(' ')) || status;
}

for (const name of ['wrong/pasted-neck', 'wrong/ligature']) {
  test(`the check of ${name} fails`, async (t) => {
    const { code, text } = await solve(name);
    t.is(code, 1);
    t.regex(text, /FAIL/);
  });
}

for (const [name, expected] of [
  ['imported-file', /^no/m],
  ['list-library', /^no/m],
  ['meta-predicate', /^yes/m],
  ['question-mark', /X = fern/],
  ['scasp-wrapper', /X = fern/],
]) {
  test(`scasp/${name} is answered with no warning`, async (t) => {
    const { text } = await solve(`scasp/${name}`);
    t.regex(text, expected);
    t.notRegex(text, /warning|error/i);
  });
}

const programs = [
  ['p(a) :− q. q. ?− p(X).', 'a'],
  [
    "p(overﬂow, 'ﬁll', \u00B5g, in\u00ADlet, 'a\u00A0b', ｘ１). ?- p('overflow', fill, \u03BCg, inlet, 'a b', x1).",
    'yes',
  ],
  ['p(x²). ?- p(x2).', 'no'],
  ...['?', '??', '?+-', '?--', '?++', '??-+', '?- ?', '?- ?-+'].map((mark) => [`p(a). ${mark} p(X).`, 'a']),
  ['-p(a). ? -p(X).', 'a'],
  ['p(a). p(b). ?- scasp(p(X), [model(M), tree(T)]), X \\= a.', 'b'],
  ['p(a). ?- scasp(p(X)).', 'a'],
  ['scasp(own(b)). own(a). ?- scasp(own(X)).', 'b'],
  [':- op(700, xfx, likes). :- op(200, fy, very). al likes very tea. ?- al likes X.', 'very(tea)'],
  [':- module(m, [p/1, op(700, xfx, is_a)]). a is_a b. ?- X is_a b.', 'a'],
  [':- dynamic q/1 as incremental. :- multifile user:r/1. :- meta_predicate s(?, +, :, 0). ?- not q(a).', 'yes'],
  [':- table p/1 as subsumptive. :- use_module(library(lists), [member/2]). p(a). ?- p(X).', 'a'],
  ['public(a). :- public(X), X = b. ?- public(X).', 'a'],
  ['consult(doctor). ?- consult(doctor).', 'yes'],
  ['goal(last([a, b])). ?- goal(G), call(G, X).', 'b'],
  ['select(a, b, c). ?- permutation([1,2], X).', '[1,2] [2,1]'],
  ['append(_, _, mine). ?- append([a], [b], X) ; append([[a], [b]], X).', 'mine [a,b]'],
  ['#dynamic last/2. ?- last([a], X).', 'no'],
  ...[
    ['memberchk(b, [a,b,b])', 'yes'],
    ['member(X, [a,b]), X ∉ [a]', 'b'],
    ['nth0(1, [a,b], X) ; nth1(X, [a,b,a], a)', 'b 1 3'],
    ['reverse(X, [1,2,3])', '[3,2,1]'],
    ['last([a,b], X)', 'b'],
    ['max_list([1,7/2,3], X) ; min_list([2,1,3], X)', '7/2 1'],
    ['msort([b,2,a,b,1], X) ; sort([b,2,a,b,1], X)', '[1,2,a,b,b] [1,2,a,b]'],
    ['keysort([2-a,1-z,2-b,1-c], X)', '[1 - z,1 - c,2 - a,2 - b]'],
    ['list_to_set([b,a,b], X)', '[b,a]'],
    ['subtract([a,b,c], [b], X) ; intersection([a,b], [b,c], X) ; union([a,b], [b,c], X)', '[a,c] [b] [a,b,c]'],
    ['flatten([a,[b,[],[c]]], X)', '[a,b,c]'],
    ['numlist(1, 3, X)', '[1,2,3]'],
    ['findall(N, between(-1, 6, N), X)', '[-1,0,1,2,3,4,5,6]'],
    ['between(1, 1000000000, 999999999), between(1, inf, 70)', 'yes'],
    ['between(1, 5, 5/2) ; between(1, 5, 6) ; between(2, 1, X)', 'no'],
    ['member(X, [0,1,3/2,3,4]), not between(1, 3, X)', '0 3/2 4'],
  ].map(([goal, expected]) => [`?- ${goal}.`, expected]),
];

for (const [text, expected] of programs) test(text, (t) => t.is(ask(text), expected));

const doors = { 'doors.pl': ':- module(doors, [barred/1]). barred(X) :- listed(X). listed(eve).' };

for (const directive of [
  ...['use_module', 'ensure_loaded', 'consult', 'include', 'reexport'].map((name) => `:- ${name}(doors).`),
  ":- use_module('doors.pl', [barred/1]).",
  ':- use_module(library(lists)), consult([doors]).',
  ':- [doors].',
  '?- [doors].',
  "?- consult('doors.pl').",
]) {
  test(`${directive} loads the file`, (t) => t.is(ask(`${directive} ?- barred(X).`, doors), 'eve'));
}

const mistakes = [
  ['p : - q.', 1, /space inside :-/],
  ['p :\u200B- q, r.', 1, /head :- body/],
  ['? - p.', 1, /space inside \?-/],
  ['ﬁll(X) :- X != 1.', 13, /#<> for numbers/],
  ['p(X) :- X <> 1.', 11, /#<> for numbers/],
  ['p(X) :- X #> .5.', 14, /0\.5/],
  ['p(X) :- X #> 1,5.', 15, /1\.5 for 1,5/],
  ['p(5min).', 4, /no unit/],
  ['p(X) :- 1 < X < 5.', 15, /1 < X, X < 5/],
  ['p. // why', 4, /comment starts with %/],
  ['p(a，b).', 4, /full-width.*Write ,/],
  ['p。', 2, /full-width.*Write \./],
  ["#include 'models\\new.pl'.", 1, /Write \/ between folders/],
  [':- use_module(gone).', 1, /cannot read gone/],
  [':- use_module(library(clpfd)).', 1, /library\(clpfd\) is not available/],
  [':- use_module(File).', 1, /names its files/],
  [':- use_module(doors). listed(al).', 23, /private predicate of doors\.pl/],
  [':- table path(_, min).', 1, /cannot have a mode/],
  ['#input press.', 1, /happens\/2/],
  ['#bound inputs 3/2.', 16, /expected/],
  ['#bound events 3.', 8, /inputs or simultaneous/],
  ['#quantity X.', 1, /name of a quantity/],
];

for (const [text, column, advice] of mistakes) {
  test(`refuses ${JSON.stringify(text)}`, (t) => {
    const { diagnostic } = t.throws(() => ask(text, doors));
    t.regex(`${diagnostic.message} ${diagnostic.hint}`, advice);
    t.is(diagnostic.place.column, column);
  });
}

test('a label and a path keep their spelling', (t) => {
  t.like(read("#check p :: '5 \u00B5g'. #include 'ﬁle.pl'."), [{ label: '5 \u00B5g' }, { path: 'ﬁle.pl' }]);
});

test('inputs, quantities and bounds are read, and the last bound wins', (t) => {
  t.like(read('#input happens(e(K), T) :- k(K). #quantity level(Tank), speed.'), [
    { kind: 'input', head: { name: 'happens' }, body: { name: 'k' } },
    { kind: 'quantity', term: { name: 'level' } },
    { kind: 'quantity', term: { name: 'speed' } },
  ]);
  const theory = new Theory(read('#bound inputs 4. #bound simultaneous 1. #bound inputs 2. #strict.'));
  t.like(theory, { bounds: { inputs: 2, simultaneous: 1 }, strict: true, scasp: false });
  t.throws(() => theory.requireEventCalculus(), { message: /#bound needs <ec>/ });
});
