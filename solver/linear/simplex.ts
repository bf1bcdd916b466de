/**
 * Feasibility by the simplex method with bounds and Bland's rule, after Dutertre and de Moura, "A Fast
 * Linear-Arithmetic Solver for DPLL(T)", 2006.
 */
import { type Constraint, Linear, type Unknown } from './expression.js';
import { meter } from './meter.js';
import { MINUS_ONE, type Rational, ZERO } from './rational.js';

/** `real + epsilon · ε` for an infinitesimal ε, which makes strict bounds non-strict. */
type Amount = readonly [real: Rational, epsilon: Rational];

const NOTHING: Amount = [ZERO, ZERO];
const compare = (a: Amount, b: Amount): number => a[0].compare(b[0]) || a[1].compare(b[1]);

export function simplexFeasible(rows: readonly Constraint[]): boolean {
  // Each row gets a slack unknown that equals its expression, and so has the upper bound 0 or -ε.
  const limits = new Map<Unknown, Amount>();
  const basis = new Map<Unknown, Linear>();
  rows.forEach((row, index) => {
    const slack = { id: -1 - index };
    limits.set(slack, row.relation === '<' ? [ZERO, MINUS_ONE] : NOTHING);
    basis.set(slack, row.expression);
  });
  // An unknown outside the basis is a slack at its bound, or an original one at zero.
  const valueOf = ({ unknowns, coefficients, constant }: Linear): Amount => [
    constant,
    unknowns.reduce((sum, unknown, i) => sum.add((limits.get(unknown) ?? NOTHING)[1].mul(coefficients[i])), ZERO),
  ];
  for (;;) {
    meter.charge(1 + (basis.size >> 2));
    let leaving: Unknown | undefined;
    for (const [slack, expression] of basis) {
      if ((!leaving || slack.id < leaving.id) && compare(valueOf(expression), limits.get(slack)!) > 0) leaving = slack;
    }
    if (!leaving) return true;
    const row = basis.get(leaving)!;
    const entering = row.unknowns.find((unknown, i) => !limits.has(unknown) || row.coefficients[i].sign > 0);
    if (!entering) return false;
    const equation = row.minus(Linear.unknown(leaving));
    const solved = equation.solveFor(equation.unknowns.indexOf(entering));
    basis.delete(leaving);
    for (const [slack, expression] of basis) basis.set(slack, expression.substitute(entering, solved));
    if (limits.has(entering)) basis.set(entering, solved);
  }
}
