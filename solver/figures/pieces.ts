/** Regions over sliders, a time and a value, as pieces of a timeline. With n sliders, slot n is the time. */
import { type Constraint, Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import type { End } from '../linear/region.js';
import { System } from '../linear/system.js';
import type { Formula, Piece, Region } from './sliding.js';

/** A piece, before it is written out. */
export interface Stretch {
  region: System;
  lower: End<Linear>;
  upper: End<Linear>;
}

/** The stretches of a bounded time within `box`: one for each pair of bounds that is the tightest somewhere. */
export function stretchesOf({ definitions, rows }: System, time: Slot, box: System): Stretch[] {
  const others = new System(
    definitions.filter(({ unknown }) => unknown.id < time.id),
    rows.filter(({ expression }) => expression.unknowns.every(({ id }) => id < time.id)),
  );
  const instant = definitions.find(({ unknown }) => unknown === time);
  const [lowers, uppers] = [-1, 1].map((sign): End<Linear>[] =>
    instant
      ? [{ value: instant.value, strict: false }]
      : rows
          .filter(({ expression }) => expression.coefficientOf(time).sign === sign)
          .map(({ expression, relation }) => ({
            value: expression.solveFor(expression.unknowns.indexOf(time)),
            strict: relation === '<',
          })),
  );
  return lowers.flatMap((lower) =>
    uppers.flatMap((upper) => {
      const region = box.withAll([
        ...others.constraints,
        ...tightest(lower, lowers, (own, other) => other.minus(own)),
        ...tightest(upper, uppers, (own, other) => own.minus(other)),
        { expression: lower.value.minus(upper.value), relation: lower.strict || upper.strict ? '<' : '=<' },
      ]);
      return region ? [{ region, lower, upper }] : [];
    }),
  );
}

/** Where `own` is the bound that counts. Of two that are level, that is a strict one, or else the first. */
function tightest(own: End<Linear>, all: End<Linear>[], slack: (own: Linear, other: Linear) => Linear): Constraint[] {
  return all.flatMap((other, i): Constraint[] => {
    const yields = other.strict === own.strict ? i < all.indexOf(own) : other.strict;
    return other === own ? [] : [{ expression: slack(own.value, other.value), relation: yields ? '<' : '=<' }];
  });
}

/** `value` is that of a curve, in terms of the sliders and the time. */
export function pieceOf({ region, lower, upper }: Stretch, time: Slot, box: System, value?: Linear): Piece {
  const at = (end: End<Linear>): Formula => formulaOf(value!.substitute(time, end.value), time.id);
  return {
    region: regionOf(region, time.id, box),
    from: formulaOf(lower.value, time.id),
    to: formulaOf(upper.value, time.id),
    fromOpen: lower.strict,
    toOpen: upper.strict,
    ...(value && { values: [at(lower), at(upper)] }),
  };
}

/** The sliders cannot leave `box`, so what it implies is left out. */
export function regionOf({ constraints }: System, sliders: number, box: System): Region {
  return constraints
    .filter((constraint) => !box.implies(constraint))
    .map(({ expression, relation }) => ({ sum: formulaOf(expression, sliders), relation }));
}

function formulaOf(expression: Linear, sliders: number): Formula {
  const coefficients = Array.from({ length: sliders }, (_, i) => expression.coefficientOf(Slot.at(i)));
  return [expression.constant, ...coefficients].map(String);
}
