/** Sets of inequalities: keeping them small, eliminating unknowns (Fourier–Motzkin), and deciding them. */
import { type Constraint, type Linear, negations, type Relation, satisfies, type Unknown } from './expression.js';
import { meter } from './meter.js';
import { simplexFeasible } from './simplex.js';
import { Tableau } from './tableau.js';

/**
 * Inequalities whose first coefficient is 1 or -1, no two of them parallel and on the same side.
 * No row is constant, and no two contradict each other.
 */
export type Inequalities = Constraint[];

/** Work on fewer rows than this is too short to report. */
const MANY_ROWS = 16;

/** Adds an inequality in place. Returns false if it plainly contradicts the others. */
export function insert(rows: Inequalities, expression: Linear, relation: Relation): boolean {
  if (expression.isConstant) return satisfies(expression.constant.sign, relation);
  const lead = expression.coefficients[0];
  if (lead.d !== 1 || (lead.n !== 1 && lead.n !== -1)) expression = expression.scale(lead.abs().inverse());
  let position = rows.length;
  for (let i = 0; i < rows.length; i++) {
    const other = rows[i];
    const direction = other.expression.direction(expression);
    if (direction === 1) {
      const tighter = expression.constant.compare(other.expression.constant);
      if (tighter < 0 || (tighter === 0 && (relation === '=<' || other.relation === '<'))) return true;
      position = i;
    } else if (direction === -1) {
      const overlap = expression.constant.compare(other.expression.constant.neg());
      if (overlap > 0 || (overlap === 0 && (relation === '<' || other.relation === '<'))) return false;
    }
  }
  rows[position] = { expression, relation };
  return true;
}

/** Whether every row bounds a single unknown. Such rows are always satisfiable. */
export function onlyBounds(rows: readonly Constraint[]): boolean {
  for (const row of rows) if (row.expression.unknowns.length > 1) return false;
  return true;
}

/** The rows that hold exactly where some value of `unknown` satisfies `rows`; null if they are plainly false. */
export function eliminate(rows: Inequalities, unknown: Unknown): Inequalities | null {
  const kept: Inequalities = [];
  const above: Inequalities = [];
  const below: Inequalities = [];
  for (const row of rows) {
    const sign = row.expression.coefficientOf(unknown).sign;
    (sign === 0 ? kept : sign > 0 ? above : below).push(row);
  }
  for (const upper of above) {
    if (kept.length > MANY_ROWS) meter.charge(below.length);
    const weight = upper.expression.coefficientOf(unknown);
    for (const lower of below) {
      const sum = upper.expression.plus(lower.expression, weight.div(lower.expression.coefficientOf(unknown)).neg());
      if (!insert(kept, sum, upper.relation === '<' || lower.relation === '<' ? '<' : '=<')) return null;
    }
  }
  return kept;
}

/** Of the unknowns whose id is at least `from`, the one whose elimination adds the fewest rows. */
export function cheapest(rows: Inequalities, from: number): { unknown: Unknown; growth: number } | undefined {
  const unknowns: Unknown[] = [];
  const counts: number[] = [];
  for (const { expression } of rows) {
    for (let i = 0; i < expression.unknowns.length; i++) {
      const unknown = expression.unknowns[i];
      if (unknown.id < from) continue;
      let at = unknowns.indexOf(unknown);
      if (at < 0) {
        at = unknowns.push(unknown) - 1;
        counts.push(0, 0);
      }
      counts[2 * at + (expression.coefficients[i].n > 0 ? 0 : 1)]++;
    }
  }
  let best: { unknown: Unknown; growth: number } | undefined;
  for (let at = 0; at < unknowns.length; at++) {
    const growth = counts[2 * at] * counts[2 * at + 1] - counts[2 * at] - counts[2 * at + 1];
    if (best === undefined || growth < best.growth) best = { unknown: unknowns[at], growth };
  }
  return best;
}

export function feasible(rows: Inequalities): boolean {
  return onlyBounds(rows) || (Tableau.of(rows)?.feasible() ?? simplexFeasible(rows));
}

/** Whether the rows, which are feasible, are still so with one more inequality. */
export function admits(rows: readonly Constraint[], extra: Constraint): boolean {
  const all = rows.slice();
  return insert(all, extra.expression, extra.relation) && feasible(all);
}

/** Drops the rows that the others imply. */
export function irredundant(rows: Inequalities): Inequalities {
  if (rows.length < 3 || onlyBounds(rows)) return rows;
  const tableau = Tableau.of(rows);
  let kept = rows;
  rows.forEach((row, index) => {
    if (kept.length > MANY_ROWS) meter.charge(kept.length);
    const others = (): Inequalities => kept.filter((other) => other !== row);
    if (tableau?.dropIfImplied(index) ?? !admits(others(), negations(row)[0])) kept = others();
  });
  return kept;
}
