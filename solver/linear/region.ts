/** Systems seen as convex sets of points: their extent, a point inside, their differences and unions. */
import { type Constraint, Linear, negations, type Unknown } from './expression.js';
import { irredundant, onlyBounds } from './inequalities.js';
import { project } from './projection.js';
import { HALF, MINUS_ONE, ONE, type Rational, ZERO } from './rational.js';
import { System } from './system.js';

export interface End<Value = Rational> {
  readonly value: Value;
  readonly strict: boolean;
}

/** A missing end is unbounded. */
export interface Range<Value = Rational> {
  lower?: End<Value>;
  upper?: End<Value>;
}

export function rangeOf(system: System, unknown: Unknown): Range {
  const plain = onlyBounds(system.rows) && !system.definitionOf(unknown);
  const { definitions, rows } = plain ? system : project(system, [unknown]);
  if (!plain && definitions.length > 0) return pointRange(definitions[0].value.constant);
  const range: Range = {};
  for (const { expression, relation } of rows) {
    if (plain && expression.unknowns[0] !== unknown) continue;
    const strict = relation === '<';
    if (expression.coefficients[0].sign > 0) range.upper = { value: expression.constant.neg(), strict };
    else range.lower = { value: expression.constant, strict };
  }
  return range;
}

export function pointRange<Value>(value: Value): Required<Range<Value>> {
  const end = { value, strict: false };
  return { lower: end, upper: end };
}

/** A plain number well inside the range: an integer if there is one. */
export function inside({ lower, upper }: Range): Rational {
  if (!lower) return upper ? upper.value.floor().sub(ONE) : ZERO;
  if (!upper) return lower.value.floor().add(ONE);
  const middle = lower.value.add(upper.value).mul(HALF);
  const within = (value: Rational): boolean => value.compare(lower.value) > 0 && value.compare(upper.value) < 0;
  return [middle.floor(), middle.floor().add(ONE)].find(within) ?? middle;
}

/** One point of the region. */
export function sample(system: System, unknowns: readonly Unknown[]): Rational[] {
  return unknowns.map((unknown) => {
    const value = inside(rangeOf(system, unknown));
    system = system.with(Linear.unknown(unknown).shift(value.neg()), '=')!;
    return value;
  });
}

/** Disjoint regions that make up `region` without `hole`. */
export function subtract(region: System, hole: System): System[] {
  const constraints = hole.constraints;
  if (region.withAll(constraints) === null) return [region];
  const pieces: System[] = [];
  for (const constraint of constraints) {
    for (const { expression, relation } of negations(constraint)) {
      const piece = region.with(expression, relation);
      if (piece) pieces.push(piece);
    }
    region = region.with(constraint.expression, constraint.relation)!;
  }
  return pieces;
}

export function contains(outer: System, inner: System): boolean {
  return outer.constraints.every((constraint) => inner.implies(constraint));
}

/** The union of the regions if it is one convex region, and null if that could not be shown. */
export function convexUnion(regions: readonly System[]): System | null {
  // A convex union is bounded by those faces of its parts that no part crosses.
  let hull = System.EMPTY;
  const everywhere = (face: Constraint): boolean => regions.every((region) => region.implies(face));
  for (const { expression, relation } of regions.flatMap((region) => region.constraints)) {
    for (const side of relation === '=' ? [expression, expression.scale(MINUS_ONE)] : [expression]) {
      const open: Constraint = { expression: side, relation: '<' };
      if (hull.implies(open) || !everywhere({ expression: side, relation: '=<' })) continue;
      hull = hull.with(side, everywhere(open) ? '<' : '=<')!;
    }
  }
  hull = new System(hull.definitions, irredundant(hull.rows.slice()));
  let uncovered = [hull];
  for (const region of regions) uncovered = uncovered.flatMap((piece) => subtract(piece, region));
  return uncovered.length === 0 ? hull : null;
}
