// Recursion of every shape over random graphs, against a bottom-up fixpoint.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';
import { answerText, textsOf } from './answers.js';

const NODES = 12;
const NAMES = ['p', 'q', 'r'];
const node = fc.nat(NODES - 1);
const relation = fc.constantFrom('e', 'e', ...NAMES);

/** A rule joins a chain of relations, each read forward or backward. */
const rule = fc.tuple(
  fc.constantFrom(...NAMES),
  fc.array(
    fc.tuple(
      relation,
      fc.nat(4).map((roll) => roll === 4),
    ),
    { minLength: 1, maxLength: 3 },
  ),
);
const ring = Array.from({ length: NODES }, (_, i) => [i, (i + 1) % NODES]);
const edges = fc.tuple(fc.constantFrom(0, NODES - 1, NODES), fc.array(fc.tuple(node, node), { maxLength: 5 }));
const query = fc.tuple(
  fc.constantFrom(...NAMES),
  fc.option(node, { freq: 2 }),
  fc.option(node, { freq: 2 }),
  fc.nat(2),
);

function ruleText([head, links]) {
  const goals = links.map(([name, backward], i) =>
    backward ? `${name}(V${i + 1}, V${i})` : `${name}(V${i}, V${i + 1})`,
  );
  return `${head}(V0, V${links.length}) :- ${goals.join(', ')}.`;
}

function fixpoint(rules, pairs) {
  const facts = Object.fromEntries(NAMES.map((name) => [name, new Map()]));
  facts.e = new Map(pairs.map((pair) => [String(pair), pair]));
  const step = (reached, [name, backward]) => {
    const links = [...facts[name].values()].map((pair) => (backward ? pair.toReversed() : pair));
    return new Set(links.filter(([from]) => reached.has(from)).map(([, to]) => to));
  };
  for (let grown = true; grown;) {
    grown = false;
    for (const [head, links] of rules) {
      for (const [from] of ring) {
        for (const to of links.reduce(step, new Set([from]))) {
          grown ||= !facts[head].has(`${from},${to}`);
          facts[head].set(`${from},${to}`, [from, to]);
        }
      }
    }
  }
  return facts;
}

function check(rules, [length, extra], queries, cache) {
  const pairs = [...ring.slice(0, length), ...extra];
  const text = ['p(X, Y) :- e(X, Y).', ...rules.map(ruleText), ...pairs.map((pair) => `e(${pair}).`)].join('\n');
  const facts = fixpoint([['p', [['e', false]]], ...rules], pairs);
  const program = new Program('', { cache });
  // Some queries leave their tables half filled for those that follow.
  for (const [name, from, to, wanted] of queries) {
    program.load(`${text}\n#limit answers ${wanted}.`);
    const result = program.query(`${name}(${from ?? 'X'}, ${to ?? 'Y'})`);
    const expected = [...facts[name].values()]
      .filter(([x, y]) => x === (from ?? x) && y === (to ?? y))
      .map(([x, y]) => [from === null && `X = ${x}`, to === null && `Y = ${y}`].filter(Boolean).join(', ') || 'true');
    const context = `\n${text}\n?- ${result.query}.`;
    if (wanted === 0) assert.deepEqual(textsOf(result), expected.sort(), context);
    else
      assert.equal(
        result.answers.map(answerText).filter((own) => expected.includes(own)).length,
        Math.min(wanted, expected.length),
        context,
      );
  }
}

const cases = [fc.array(rule, { minLength: 1, maxLength: 5 }), edges, fc.array(query, { minLength: 3, maxLength: 6 })];

test('left, right, double and mutual recursion find every answer once', (t) => {
  holds(t, 150, cases, (rules, graph, queries) => check(rules, graph, queries, true));
});

test('and the same answers with the cache off', (t) => {
  holds(t, 40, cases, (rules, graph, queries) => check(rules, graph, queries, false));
});
