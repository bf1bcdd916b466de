// Difference constraints take a path of their own. It must agree with the oracle, and with the general path.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Linear, negations } from '../../dist/solver/linear/expression.js';
import { project, Slot } from '../../dist/solver/linear/projection.js';
import { Rational } from '../../dist/solver/linear/rational.js';
import { System } from '../../dist/solver/linear/system.js';
import { holds } from '../helpers/property.js';
import { grid, inside, satisfiable, unknowns } from './geometry.js';

const slots = [0, 1, 2].map((index) => Slot.at(index));
const node = fc.constantFrom(Linear.constant(Rational.of(0)), ...unknowns.map(Linear.unknown));
const small = ['0', '0', '0', '-1', '-1', '1', '-2', '1/2', '-1/2', '-1/3'];
const large = [
  '0',
  '1',
  '-1',
  '1/3',
  '35184372088831',
  '-35184372088831',
  '-9007199254740991',
  '1/9007199254740881',
  '1e20',
];

const differences = (constants, maxLength) =>
  fc.array(
    fc
      .tuple(node, node, fc.constantFrom(...constants), fc.constantFrom('<', '<', '=<', '=<', '=<', '=<', '=<', '='))
      .filter(([x, y]) => x !== y)
      .map(([x, y, constant, relation]) => ({ expression: x.minus(y).shift(Rational.parse(constant)), relation })),
    { maxLength, size: 'max' },
  );

for (const [size, constants] of Object.entries({ small, large })) {
  test(`differences with ${size} constants are decided, and their implications too`, (t) => {
    holds(t, 1_500, [differences(constants, 9), differences(constants, 3)], (rows, claims) => {
      const system = System.of(rows);
      assert.equal(system !== null, satisfiable(rows));
      if (!system) return;
      assert(satisfiable(system.rows.map(({ expression }) => ({ expression, relation: '<' }))));
      const excluded = (other) => !satisfiable([...rows, other]);
      for (const claim of claims) assert.equal(system.implies(claim), negations(claim).every(excluded));
    });
  });
}

const targets = fc.array(fc.constantFrom(...unknowns, ...unknowns, undefined, Rational.of(1, 2)), { maxLength: 3 });

test('a point is in a projection of differences exactly when it extends to a solution', (t) => {
  holds(t, 400, [differences(small, 7), targets], (rows, chosen) => {
    fc.pre(System.of(rows) !== null);
    const shadow = project(System.of(rows), chosen).constraints;
    for (const point of grid(chosen.length, 1)) {
      const fixed = new Map(chosen.map((each, i) => [each, point[i]]).filter(([each]) => unknowns.includes(each)));
      const agrees = chosen.every((each, i) => each === undefined || point[i].equals(fixed.get(each) ?? each));
      assert.equal(inside(shadow, point, slots), agrees && satisfiable(rows, fixed));
    }
  });
});

test('a zone projects to the form that elimination gives', (t) => {
  // A row about two other unknowns changes no projection, but no zone can hold it.
  const other = { expression: Linear.unknown({ id: 30 }).plus(Linear.unknown({ id: 31 })), relation: '<' };
  holds(t, 2_000, [differences(small, 8), targets], (rows, chosen) => {
    fc.pre(System.of(rows) !== null);
    const [a, b] = [rows, [other, ...rows]].map((each) => project(System.of(each), chosen));
    assert(a.equals(b));
    assert.equal(a.hash, b.hash);
  });
});
