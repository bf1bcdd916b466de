// What holds must not depend on when a variable gets its value, or on what was asked before.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';

const conjunction = (goal) => fc.array(goal, { minLength: 1, maxLength: 3 }).map((goals) => goals.join(', '));

function termOver(leaves) {
  const leaf = fc.constantFrom(...leaves);
  return fc.oneof(
    leaf,
    leaf,
    leaf,
    leaf.map((x) => `f(${x})`),
    fc.tuple(leaf, leaf).map((pair) => `g(${pair})`),
  );
}

function layer(name, callees) {
  const term = termOver(['X', 'X', 'Y', 'Y', 'Z', 'a', 'b']);
  const atom = (own) => fc.tuple(term, term).map((args) => `${own}(${args})`);
  const calls = callees.flatMap((callee) => [atom(callee), atom(callee).map((goal) => `not ${goal}`)]);
  const comparison = fc.tuple(term, fc.constantFrom('=', '\\=', '\\='), term).map((parts) => parts.join(' '));
  const rule = fc.tuple(atom(name), conjunction(fc.oneof(fc.constant('true'), comparison, ...calls)));
  return fc.array(
    rule.map(([head, body]) => `${head} :- ${body}.`),
    { minLength: 1, maxLength: 3 },
  );
}

test('over compound terms, exactly one of G and not G holds, whether the values come first or last', (t) => {
  const layers = fc.tuple(layer('p', []), layer('q', ['p']), layer('r', ['p', 'q']));
  const value = termOver(['a', 'b', 'c', 'f(a)']);
  holds(t, 100, [layers, fc.array(fc.tuple(value, value), { minLength: 4, maxLength: 4 })], (rules, points) => {
    const text = rules.flat().join('\n');
    const program = new Program(text);
    for (const [x, y] of points) {
      for (const goal of ['q(X, Y)', 'r(X, Y)']) {
        const at = `X = ${x}, Y = ${y}`;
        const found = [goal, `not ${goal}`]
          .flatMap((own) => [`${at}, ${own}`, `${own}, ${at}`])
          .map((own) => program.query(own).status);
        assert.match(found.join(), /^(yes,yes,no,no|no,no,yes,yes)$/, `\n${text}\n?- ${at}, ${goal}. % ${found}`);
      }
    }
  });
});

test('loops through findall/3 give the same answers from a used cache, a new one, and none', (t) => {
  const atom = fc.constantFrom('p', 'q', 'r', 's');
  const collected = fc
    .tuple(atom, fc.constantFrom('[]', '[]', '[x]'))
    .map(([own, list]) => `findall(x, ${own}, ${list})`);
  const rule = fc.tuple(atom, conjunction(fc.oneof(fc.constant('true'), atom, collected)));
  holds(
    t,
    500,
    [fc.array(rule, { minLength: 2, maxLength: 7 }), fc.array(conjunction(atom), { minLength: 3, maxLength: 3 })],
    (rules, goals) => {
      const text = rules.map(([head, body]) => `${head} :- ${body}.`).join('\n');
      const used = new Program(text);
      for (const goal of goals) {
        const found = [used, new Program(text), new Program(text, { cache: false })].map(
          (own) => own.query(goal).status,
        );
        assert.equal(new Set(found).size, 1, `\n${text}\n?- ${goal}. % ${found}`);
      }
    },
  );
});
