/**
 * The simplex method of `simplex.ts` on a dense tableau of whole numbers, for as long as doubles hold them exactly.
 * It allocates nothing as it pivots, and one tableau serves to test every row of a system.
 */
import type { Constraint, Unknown } from './expression.js';
import { meter } from './meter.js';
import { gcd } from './rational.js';

const SAFE = Number.MAX_SAFE_INTEGER;

/** A row is `scale · basic = constant + epsilon · ε + Σ coefficient · nonbasic`, with a positive scale. */
const enum Column {
  Scale,
  Constant,
  Epsilon,
  First,
}

/** Stands for any of the system's own unknowns, which have no bound. */
const FREE = -1;

/** Past this many entries, the sparse method does less work. */
const MAX_ENTRIES = 10_000;

/** Inequality i has a slack, also numbered i, which must not be negative. A strict one leaves ε less. */
export class Tableau {
  /** Cleared by an overflow, after which nothing that it says counts. */
  private exact = true;

  private constructor(
    private readonly rows: number[][],
    /** The slack of each row. */
    private readonly basic: number[],
    /** The slack of each column, from `Column.First` on. */
    private readonly nonbasic: number[],
  ) {}

  /** Undefined if the inequalities or their numbers are too large. */
  static of(inequalities: readonly Constraint[]): Tableau | undefined {
    const unknowns: Unknown[] = [];
    for (const { expression } of inequalities)
      for (const unknown of expression.unknowns) if (!unknowns.includes(unknown)) unknowns.push(unknown);
    if (unknowns.length * inequalities.length > MAX_ENTRIES) return undefined;
    const rows: number[][] = [];
    for (const inequality of inequalities) {
      const row = rowOf(inequality, unknowns);
      if (!row) return undefined;
      rows.push(row);
    }
    const basic = rows.map((_, i) => i);
    const tableau = new Tableau(rows, basic, new Array(Column.First + unknowns.length).fill(FREE));
    for (let column = Column.First; column < Column.First + unknowns.length; column++) tableau.discard(column);
    return tableau;
  }

  /** Whether the inequalities have a solution. Undefined after an overflow. */
  feasible(): boolean | undefined {
    const { rows, basic, nonbasic } = this;
    while (this.exact) {
      let leaving = -1;
      for (let i = 0; i < rows.length; i++) {
        if ((rows[i][Column.Constant] || rows[i][Column.Epsilon]) < 0 && (leaving < 0 || basic[i] < basic[leaving]))
          leaving = i;
      }
      if (leaving < 0) return true;
      const row = rows[leaving];
      let entering = -1;
      for (let j = Column.First; j < row.length; j++) {
        if (row[j] > 0 && (entering < 0 || nonbasic[j] < nonbasic[entering])) entering = j;
      }
      if (entering < 0) return false;
      meter.charge(1 + (rows.length >> 4));
      this.pivot(leaving, entering);
    }
    return undefined;
  }

  /** Drops an inequality if the others imply it, and says whether it did. Undefined after an overflow. */
  dropIfImplied(slack: number): boolean | undefined {
    if (!this.exact) return undefined;
    this.negate(slack);
    const needed = this.feasible();
    if (needed) this.negate(slack);
    else if (this.basic.includes(slack)) this.remove(this.basic.indexOf(slack));
    else this.discard(this.nonbasic.indexOf(slack));
    return needed === undefined ? undefined : !needed;
  }

  /** Puts the negation of an inequality in its place. The slack of that is `-slack - ε`. */
  private negate(slack: number): void {
    const at = this.basic.indexOf(slack);
    if (at >= 0) {
      const row = this.rows[at];
      for (let j = Column.Constant; j < row.length; j++) row[j] = -row[j];
      row[Column.Epsilon] = this.sum(row[Column.Epsilon], -row[Column.Scale]);
      return;
    }
    const column = this.nonbasic.indexOf(slack);
    for (const row of this.rows) {
      row[column] = -row[column];
      row[Column.Epsilon] = this.sum(row[Column.Epsilon], row[column]);
    }
  }

  /** An unknown with no bound can meet any row that has it, so that row and it leave the tableau together. */
  private discard(column: number): void {
    const at = this.rows.findIndex((row) => row[column] !== 0);
    this.nonbasic[column] = FREE;
    if (at < 0) return;
    this.pivot(at, column);
    this.remove(at);
  }

  private remove(at: number): void {
    const { rows, basic } = this;
    rows[at] = rows[rows.length - 1];
    basic[at] = basic[rows.length - 1];
    rows.pop();
    basic.pop();
  }

  /** Solves a row for the unknown of a column, and puts that into the other rows. */
  private pivot(at: number, column: number): void {
    const { rows, basic, nonbasic } = this;
    const solved = rows[at];
    const sign = solved[column] > 0 ? 1 : -1;
    const scale = solved[column] * sign;
    for (let j = Column.Constant; j < solved.length; j++) solved[j] *= -sign;
    solved[column] = solved[Column.Scale] * sign;
    solved[Column.Scale] = scale;
    for (const row of rows) {
      const factor = row[column];
      if (factor === 0 || row === solved) continue;
      row[column] = 0;
      let divisor = (row[Column.Scale] = this.sum(row[Column.Scale] * scale, 0));
      for (let j = Column.Constant; j < row.length; j++) {
        row[j] = this.sum(row[j] * scale, solved[j] * factor);
        if (divisor > 1) divisor = gcd(divisor, row[j]);
      }
      if (divisor > 1) for (let j = 0; j < row.length; j++) row[j] /= divisor;
    }
    const leaving = basic[at];
    basic[at] = nonbasic[column];
    nonbasic[column] = leaving;
  }

  private sum(a: number, b: number): number {
    if (Math.abs(a) + Math.abs(b) <= SAFE) return a + b;
    this.exact = false;
    return 1;
  }
}

/** The row of an inequality's slack, with its denominators multiplied out. */
function rowOf({ expression, relation }: Constraint, unknowns: readonly Unknown[]): number[] | undefined {
  const { coefficients, constant } = expression;
  let common = 1;
  for (let i = -1; i < coefficients.length; i++) {
    const { d } = i < 0 ? constant : coefficients[i];
    if (typeof d !== 'number' || (common *= d / gcd(common, d)) > SAFE) return undefined;
  }
  const row: number[] = new Array(Column.First + unknowns.length).fill(0);
  row[Column.Scale] = 1;
  row[Column.Epsilon] = relation === '<' ? -1 : 0;
  for (let i = -1; i < coefficients.length; i++) {
    const { n, d } = i < 0 ? constant : coefficients[i];
    const value = -(n as number) * (common / (d as number));
    if (Math.abs(value) > SAFE) return undefined;
    row[i < 0 ? Column.Constant : Column.First + unknowns.indexOf(expression.unknowns[i])] = value;
  }
  return row;
}
