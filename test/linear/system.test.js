import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Linear, negations } from '../../dist/solver/linear/expression.js';
import { irredundant } from '../../dist/solver/linear/inequalities.js';
import { project, Slot } from '../../dist/solver/linear/projection.js';
import { Rational } from '../../dist/solver/linear/rational.js';
import { simplexFeasible } from '../../dist/solver/linear/simplex.js';
import { System } from '../../dist/solver/linear/system.js';
import { Tableau } from '../../dist/solver/linear/tableau.js';
import { holds } from '../helpers/property.js';
import { constraint, constraints, grid, inside, satisfiable, unknowns } from './geometry.js';

const slots = [0, 1, 2].map((index) => Slot.at(index));

test('a system exists exactly when its constraints are satisfiable, and has the same points', (t) => {
  const points = grid(3, 1);
  holds(t, 2_000, [constraints(3, 8)], (rows) => {
    const system = System.of(rows);
    assert.equal(system !== null, satisfiable(rows));
    if (system) for (const point of points) assert.equal(inside(system.constraints, point), inside(rows, point));
  });
});

test('every implied equation becomes a definition', (t) => {
  holds(t, 3_000, [constraints(3, 8, ['=<'])], (rows) => {
    const system = System.of(rows);
    return system === null || satisfiable(system.rows.map(({ expression }) => ({ expression, relation: '<' })));
  });
});

test('simplex agrees with elimination', (t) => {
  holds(t, 3_000, [constraints(4, 9, ['<', '=<'])], (rows) => simplexFeasible(rows) === satisfiable(rows));
});

const scaled = (rows, factor) =>
  rows.map(({ expression, relation }, i) => ({
    expression: expression.plus(Linear.unknown(unknowns[i % 4]), Rational.parse(factor)),
    relation,
  }));
// The larger ones overflow a tableau before it starts, or part of the way through.
const factors = fc.constantFrom('0', '0', '1/3', '100003/7', '94906267', '1e20');
const inequalities = fc
  .tuple(constraints(4, 8, ['<', '=<']), factors)
  .map(([rows, factor]) => scaled(rows, factor).filter(({ expression }) => !expression.isConstant));

test('a tableau agrees with elimination, or says that it has overflowed', (t) => {
  let decided = 0;
  holds(t, 1_500, [inequalities], (rows) => {
    const result = Tableau.of(rows)?.feasible();
    if (result !== undefined) decided++;
    return result === undefined || result === satisfiable(rows);
  });
  t.true(decided > 700);
});

test('just the rows that the others imply are dropped', (t) => {
  holds(t, 600, [inequalities], (given) => {
    const rows = System.of(given)?.rows ?? [];
    const kept = irredundant(rows);
    for (const row of rows) {
      const others = kept.filter((other) => other !== row);
      assert.equal(satisfiable([...others, ...negations(row)]), kept.includes(row));
    }
  });
});

test('a system implies a constraint exactly when it excludes its negation', (t) => {
  holds(t, 3_000, [constraints(3, 5), constraints(3, 3)], (rows, claims) => {
    const system = System.of(rows);
    const excluded = (other) => !satisfiable([...rows, other]);
    return !system || claims.every((claim) => system.implies(claim) === negations(claim).every(excluded));
  });
});

test('a point is in a projection exactly when it extends to a solution', (t) => {
  const points = grid(2, 1);
  const target = fc.constantFrom(...unknowns, ...unknowns, undefined, Rational.of(1, 2));
  holds(t, 1_500, [constraints(4, 7), fc.tuple(target, target)], (rows, targets) => {
    const system = System.of(rows);
    fc.pre(system !== null);
    const shadow = project(system, targets).constraints;
    for (const point of points) {
      const fixed = new Map(targets.map((each, i) => [each, point[i]]).filter(([each]) => unknowns.includes(each)));
      const agrees = targets.every((each, i) => each === undefined || point[i].equals(fixed.get(each) ?? each));
      assert.equal(inside(shadow, point, slots), agrees && satisfiable(rows, fixed));
    }
  });
});

test('the projection of closed constraints has one form, whatever their order', (t) => {
  const targets = fc.shuffledSubarray(unknowns, { minLength: 1, maxLength: 3 });
  holds(t, 2_000, [constraints(4, 7, ['=<', '=<', '=<', '=']), targets], (rows, chosen) => {
    fc.pre(System.of(rows) !== null);
    const [a, b] = [rows, rows.toReversed()].map((each) => project(System.of(each), chosen));
    assert(a.equals(b));
    assert.equal(a.hash, b.hash);
  });
});

test('three bounds that meet in a point define both unknowns', (t) => {
  const rows = [
    [[-1, 0], 1, '=<'],
    [[0, -1], 2, '=<'],
    [[1, 1], -3, '=<'],
  ].map(constraint);
  const { definitions } = project(System.of(rows), unknowns.slice(0, 2));
  t.deepEqual(definitions.map(({ unknown, value }) => `${unknown.id} = ${value.constant}`).sort(), ['0 = 1', '1 = 2']);
});
