import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { byValue, gaps, intersect, unite } from '../../dist/solver/linear/ranges.js';
import { Rational } from '../../dist/solver/linear/rational.js';
import { contains, convexUnion, rangeOf, sample, subtract } from '../../dist/solver/linear/region.js';
import { System } from '../../dist/solver/linear/system.js';
import { holds } from '../helpers/property.js';
import { constraints, grid, inside, satisfiable, unknowns } from './geometry.js';

const plane = grid(2, 3);
const line = grid(1, 5).flat();
const region = (dimensions, size) =>
  constraints(dimensions, size)
    .map((rows) => System.of(rows))
    .filter((system) => system !== null);
const has = (system, point) => inside(system.constraints, point);

const within = ({ lower, upper }, value) =>
  (!lower || value.compare(lower.value) >= Number(lower.strict)) &&
  (!upper || upper.value.compare(value) >= Number(upper.strict));
const end = fc.option(
  fc.record({ value: fc.integer({ min: -4, max: 4 }).map((n) => Rational.of(n)), strict: fc.boolean() }),
  {
    nil: undefined,
  },
);
const range = fc.record({ lower: end, upper: end }).filter((each) => line.some((value) => within(each, value)));

test('a difference is made of disjoint pieces with just the right points', (t) => {
  holds(t, 1_000, [region(2, 4), region(2, 4)], (whole, hole) => {
    const pieces = subtract(whole, hole);
    assert.equal(contains(hole, whole), pieces.length === 0);
    for (const point of plane) {
      assert.equal(pieces.filter((piece) => has(piece, point)).length, Number(has(whole, point) && !has(hole, point)));
    }
  });
});

test('a convex union has the points of its parts and no others', (t) => {
  holds(t, 1_500, [fc.array(region(2, 3), { minLength: 1, maxLength: 3 })], (parts) => {
    const union = convexUnion(parts);
    return !union || plane.every((point) => has(union, point) === parts.some((part) => has(part, point)));
  });
});

test('the pieces of a closed region that was cut up join again', (t) => {
  holds(t, 1_000, [constraints(2, 4, ['=<']), region(2, 3)], (rows, knife) => {
    const whole = System.of(rows);
    fc.pre(whole !== null && whole.definitions.length === 0);
    const union = convexUnion([...subtract(whole, knife), whole.withAll(knife.constraints) ?? []].flat());
    return union !== null && contains(union, whole) && contains(whole, union);
  });
});

test('a sample lies in its region, and a range holds just the possible values', (t) => {
  holds(t, 1_000, [region(3, 6)], (system) => {
    assert(has(system, sample(system, unknowns)));
    const extent = rangeOf(system, unknowns[1]);
    for (const value of line) {
      assert.equal(within(extent, value), satisfiable(system.constraints, new Map([[unknowns[1], value]])));
    }
  });
});

test('unions, intersections and gaps of ranges agree with sampled points', (t) => {
  holds(t, 3_000, [range, fc.array(range, { maxLength: 5 })], (whole, ranges) => {
    const count = (list, value) => list.filter((each) => within(each, value)).length;
    const [runs, holes] = [unite(ranges, byValue), gaps(whole, ranges)];
    const common = ranges.flatMap((each) => intersect(whole, each, byValue) ?? []);
    for (const value of line) {
      assert.equal(count(runs, value), Math.min(1, count(ranges, value)));
      assert.equal(count(holes, value), Number(within(whole, value) && count(ranges, value) === 0));
      assert.equal(count(common, value), within(whole, value) ? count(ranges, value) : 0);
    }
    const starts = line.filter((value, i) => count(runs, value) > 0 && (i === 0 || count(runs, line[i - 1]) === 0));
    assert.equal(runs.length, starts.length);
  });
});
