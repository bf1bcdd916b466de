/** Regions of the plane as points, segments and polygons. Slot 0 is x and slot 1 is y. */
import { type Constraint, Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import { type Range, rangeOf } from '../linear/region.js';
import type { System } from '../linear/system.js';
import type { PlotSeries, Point, Segment } from '../results.js';

type Corner = readonly [x: Rational, y: Rational];

export const AXES = [Slot.at(0), Slot.at(1)] as const;

const pointOf = ([x, y]: Corner): Point => ({ x: x.toString(), y: y.toString() });

function valueAt({ unknowns, coefficients, constant }: Linear, corner: Corner): Rational {
  return unknowns.reduce((sum, { id }, i) => sum.add(coefficients[i].mul(corner[id])), constant);
}

/** The part of the region between two values of an axis; null if there is none. */
export function clip(system: System, axis: Slot, from: Rational, to: Rational): System | null {
  const value = Linear.unknown(axis);
  return system.with(Linear.constant(from).minus(value), '=<')?.with(value.shift(to.neg()), '=<') ?? null;
}

/** For a bounded region with an equation. */
export function segmentOf(system: System): Segment {
  const free = AXES.find((axis) => !system.definitions.some(({ unknown }) => unknown === axis)) ?? AXES[0];
  const { lower, upper } = rangeOf(system, free) as Required<Range>;
  const end = (value: Rational): Point => {
    const [x, y] = AXES.map((axis) => valueAt(system.reduce(Linear.unknown(axis)), [value, value]));
    return pointOf([x, y]);
  };
  return { from: end(lower.value), to: end(upper.value), fromOpen: lower.strict, toOpen: upper.strict };
}

/** For a bounded region with no equation: its box, cut down by each face in turn. */
export function polygonOf(system: System): PlotSeries['regions'][0] {
  const [x, y] = AXES.map((axis) => rangeOf(system, axis) as Required<Range>);
  let corners: Corner[] = [
    [x.lower.value, y.lower.value],
    [x.upper.value, y.lower.value],
    [x.upper.value, y.upper.value],
    [x.lower.value, y.upper.value],
  ];
  for (const { expression } of system.rows) {
    corners = corners.flatMap((corner, i, all): Corner[] => {
      const next = all[(i + 1) % all.length];
      const [here, there] = [corner, next].map((each) => valueAt(expression, each));
      const kept = here.sign <= 0 ? [corner] : [];
      if (here.sign * there.sign >= 0) return kept;
      const [a, b] = [0, 1].map((axis) =>
        corner[axis].add(next[axis].sub(corner[axis]).mul(here.div(here.sub(there)))),
      );
      return [...kept, [a, b]];
    });
  }
  const on = ({ expression }: Constraint, corner: Corner): boolean => valueAt(expression, corner).sign === 0;
  const open = corners.map((corner, i) =>
    system.rows.some((row) => row.relation === '<' && on(row, corner) && on(row, corners[(i + 1) % corners.length])),
  );
  return { corners: corners.map(pointOf), open };
}
