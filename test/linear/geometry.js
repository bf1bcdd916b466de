// Random constraints, and an oracle for them that shares no algorithm with the solver.
import fc from 'fast-check';
import { Linear } from '../../dist/solver/linear/expression.js';
import { Rational, ZERO } from '../../dist/solver/linear/rational.js';

/** Ids are not positions, so that a mix-up of unknowns and slots shows. */
export const unknowns = [7, 11, 12, 20].map((id) => ({ id }));

/** Small coefficients make the awkward cases common: parallel faces, implied equations, regions that just touch. */
export function constraints(dimensions, maxLength, relations = ['<', '<', '=<', '=<', '=<', '=<', '=']) {
  const coefficients = fc.array(fc.constantFrom(0, 0, 0, 1, 1, -1, -1, 2, -2, 3), {
    minLength: dimensions,
    maxLength: dimensions,
  });
  const one = fc.tuple(coefficients, fc.constantFrom(0, 0, -1, -1, -2, -3, 1, 2), fc.constantFrom(...relations));
  return fc.array(one, { maxLength, size: 'max' }).map((rows) => rows.map(constraint));
}

export function constraint([coefficients, constant, relation]) {
  const add = (sum, factor, i) => sum.plus(Linear.unknown(unknowns[i]), Rational.of(factor));
  return { expression: coefficients.reduce(add, Linear.constant(Rational.of(constant))), relation };
}

/** Every point whose coordinates are multiples of a half, within `reach` of zero. */
export function grid(dimensions, reach) {
  if (dimensions === 0) return [[]];
  const axis = Array.from({ length: 4 * reach + 1 }, (_, i) => Rational.of(i - 2 * reach, 2));
  return grid(dimensions - 1, reach).flatMap((point) => axis.map((value) => [...point, value]));
}

const accepts = (value, relation) => ({ '=': value.sign === 0, '<': value.sign < 0, '=<': value.sign <= 0 })[relation];

export function inside(rows, point, axes = unknowns) {
  return rows.every(({ expression, relation }) => {
    const add = (sum, unknown, i) => sum.add(expression.coefficients[i].mul(point[axes.indexOf(unknown)]));
    return accepts(expression.unknowns.reduce(add, expression.constant), relation);
  });
}

/** Textbook Fourier–Motzkin on dense rows, with no shortcuts. `fixed` maps some unknowns to values. */
export function satisfiable(rows, fixed = new Map()) {
  const free = unknowns.filter((unknown) => !fixed.has(unknown));
  let dense = rows.flatMap(({ expression, relation }) => {
    const known = [...fixed].reduce(
      (sum, [unknown, value]) => sum.add(expression.coefficientOf(unknown).mul(value)),
      ZERO,
    );
    const terms = [...free.map((unknown) => expression.coefficientOf(unknown)), expression.constant.add(known)];
    const sides = relation === '=' ? [terms, terms.map((term) => term.neg())] : [terms];
    return sides.map((side) => ({ terms: side, strict: relation === '<' }));
  });
  for (let column = 0; column < free.length; column++) {
    const signed = (sign) => dense.filter(({ terms }) => terms[column].sign === sign);
    const combine = (a, b) => ({
      terms: a.terms.map((term, i) => term.div(a.terms[column]).sub(b.terms[i].div(b.terms[column]))),
      strict: a.strict || b.strict,
    });
    const below = signed(-1);
    dense = [...signed(0), ...signed(1).flatMap((upper) => below.map((lower) => combine(upper, lower)))];
  }
  return dense.every(({ terms, strict }) => accepts(terms.at(-1), strict ? '<' : '=<'));
}
