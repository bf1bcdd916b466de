/**
 * Difference constraints, `x - y < c` and `x < c`, as a closed difference-bound matrix (Dill, 1989). Most constraints
 * on times are of this form, and the matrix answers at a glance what elimination must work out.
 */
import { type Constraint, Linear, type Relation, type Unknown } from './expression.js';
import { gcd, MINUS_ONE, ONE, Rational, ZERO } from './rational.js';

/** Twice the constant, in units of 1 / `scale`, less one if it is strict. A tighter bound is a smaller number. */
type Bound = number;

const sum = (a: Bound, b: Bound): Bound => a + b + (a & b & 1);

/** Within these, no sum of bounds leaves the integers that a double holds exactly. */
const MAX_UNKNOWNS = 64;
const MAX_BOUND = 2 ** 46;

/** Whether the expression is `±x + c` or `x - y + c`. */
function isDifference({ coefficients, constant }: Linear): boolean {
  const { n, d } = coefficients[0];
  if (d !== 1 || (n !== 1 && n !== -1) || typeof constant.n !== 'number') return false;
  return (
    coefficients.length === 1 || (coefficients.length === 2 && coefficients[1].n === -n && coefficients[1].d === 1)
  );
}

/** The unknown of a difference that has this sign. Undefined stands for zero. */
function side({ unknowns, coefficients }: Linear, sign: 1 | -1): Unknown | undefined {
  return coefficients[0].n === sign ? unknowns[0] : unknowns.length > 1 ? unknowns[1] : undefined;
}

/** NaN if the matrix cannot hold it. */
function boundOf({ constant }: Linear, relation: Relation, scale: number): Bound {
  const n = constant.n as number;
  const d = constant.d as number;
  const bound = -2 * n * (scale / d) - (relation === '<' ? 1 : 0);
  return scale % d === 0 && Math.abs(bound) < MAX_BOUND ? bound : NaN;
}

/** Adds a bound on node `from` less node `to`, which leaves the matrix satisfiable, and closes it again. */
function tighten(bounds: Bound[], size: number, from: number, to: number, bound: Bound): void {
  for (let i = 0; i < size; i++) {
    if (bounds[i * size + from] === Infinity) continue;
    const through = sum(bounds[i * size + from], bound);
    if (through >= bounds[i * size + to]) continue;
    for (let j = 0; j < size; j++) {
      const rest = bounds[to * size + j];
      if (rest !== Infinity && sum(through, rest) < bounds[i * size + j]) bounds[i * size + j] = sum(through, rest);
    }
  }
}

/** By size. A copy is quicker to make than a new one. */
const UNBOUNDED: Bound[][] = [];

function unbounded(size: number): Bound[] {
  if (!UNBOUNDED[size]) {
    const bounds: Bound[] = (UNBOUNDED[size] = []);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) bounds.push(i === j ? 0 : Infinity);
  }
  return UNBOUNDED[size].slice();
}

/** A new name for a node: it is `unknown - offset`. */
export interface Alias {
  readonly unknown: Unknown;
  readonly offset: Rational;
}

const SIGNS = { upper: [ONE], lower: [MINUS_ONE], falling: [ONE, MINUS_ONE], rising: [MINUS_ONE, ONE] };

/** Node 0 is zero, and node i + 1 is `unknowns[i]`. A zone has points, and never changes. */
export class Zone {
  private constructor(
    readonly unknowns: readonly Unknown[],
    /** At `i * size + j`, the tightest bound on node i less node j. */
    private readonly bounds: readonly Bound[],
    private readonly scale: number,
  ) {}

  /** Null if the inequalities contradict each other, and undefined if a zone cannot hold them. */
  static of(rows: readonly Constraint[]): Zone | null | undefined {
    const unknowns: Unknown[] = [];
    let scale = 1;
    for (const { expression } of rows) {
      if (!isDifference(expression)) return undefined;
      for (const unknown of expression.unknowns) if (!unknowns.includes(unknown)) unknowns.push(unknown);
      const d = expression.constant.d as number;
      if (d !== 1) scale *= d / gcd(scale, d);
      if (unknowns.length > MAX_UNKNOWNS || scale > MAX_BOUND) return undefined;
    }
    const size = unknowns.length + 1;
    const bounds = unbounded(size);
    const zone = new Zone(unknowns, bounds, scale);
    for (const { expression, relation } of rows) {
      const from = zone.node(side(expression, 1));
      const to = zone.node(side(expression, -1));
      const bound = boundOf(expression, relation, scale);
      if (Number.isNaN(bound)) return undefined;
      if (sum(bound, bounds[to * size + from]) < 0) return null;
      if (bound < bounds[from * size + to]) tighten(bounds, size, from, to, bound);
    }
    return zone;
  }

  /** Whether `expression relation 0` holds at every point. Undefined if a zone cannot hold that inequality. */
  implies(expression: Linear, relation: Relation): boolean | undefined {
    const bound = isDifference(expression) ? boundOf(expression, relation, this.scale) : NaN;
    return Number.isNaN(bound) ? undefined : this.between(side(expression, 1), side(expression, -1)) <= bound;
  }

  /**
   * Positive if an inequality that it can hold leaves room on its inner side, zero if it can be met only as an
   * equation, and negative if it cannot be met.
   */
  slack(expression: Linear, relation: Relation): number {
    return sum(boundOf(expression, relation, this.scale), this.between(side(expression, -1), side(expression, 1)));
  }

  /** With one more inequality, which has slack. Undefined if that makes it too large. */
  with(expression: Linear, relation: Relation): Zone | undefined {
    let { unknowns } = this;
    const old = unknowns.length + 1;
    for (const unknown of expression.unknowns) if (!unknowns.includes(unknown)) unknowns = [...unknowns, unknown];
    if (unknowns.length > MAX_UNKNOWNS) return undefined;
    const size = unknowns.length + 1;
    const bounds = size === old ? this.bounds.slice() : unbounded(size);
    if (size > old)
      for (let i = 0; i < old; i++) for (let j = 0; j < old; j++) bounds[i * size + j] = this.bounds[i * old + j];
    const zone = new Zone(unknowns, bounds, this.scale);
    const bound = boundOf(expression, relation, this.scale);
    tighten(bounds, size, zone.node(side(expression, 1)), zone.node(side(expression, -1)), bound);
    return zone;
  }

  rename(nameOf: (unknown: Unknown) => Unknown): Zone {
    return new Zone(this.unknowns.map(nameOf), this.bounds, this.scale);
  }

  /**
   * The fewest rows that say what the zone says about the unknowns that have an alias, by their position in `unknowns`.
   * Those that come from its own `rows` keep their order. The zone must have an interior.
   */
  project(rows: readonly Constraint[], aliases: readonly (Alias | undefined)[]): Constraint[] {
    const { bounds } = this;
    const size = this.unknowns.length + 1;
    const kept = [0];
    for (let i = 1; i < size; i++) if (aliases[i - 1]) kept.push(i);
    const faces: number[] = [];
    const result: Constraint[] = [];
    const add = (from: number, to: number): void => {
      const at = from * size + to;
      if (bounds[at] === Infinity || faces.includes(at) || this.follows(from, to, kept)) return;
      faces.push(at);
      result.push(this.row(bounds[at], from > 0 ? aliases[from - 1] : undefined, to > 0 ? aliases[to - 1] : undefined));
    };
    for (const { expression } of rows) {
      const from = this.node(side(expression, 1));
      const to = this.node(side(expression, -1));
      if (kept.includes(from) && kept.includes(to)) add(from, to);
    }
    if (kept.length < size) for (const from of kept) for (const to of kept) if (from !== to) add(from, to);
    return result;
  }

  /** Whether the bound between two nodes is that of a path through another. */
  private follows(from: number, to: number, others: readonly number[]): boolean {
    const { bounds } = this;
    const size = this.unknowns.length + 1;
    for (const via of others) {
      if (via === from || via === to || bounds[from * size + via] === Infinity) continue;
      if (sum(bounds[from * size + via], bounds[via * size + to]) <= bounds[from * size + to]) return true;
    }
    return false;
  }

  private row(bound: Bound, from: Alias | undefined, to: Alias | undefined): Constraint {
    const strict = bound & 1;
    let constant = Rational.of(-(bound + strict) / 2, this.scale);
    if (from && from.offset !== ZERO) constant = constant.sub(from.offset);
    if (to) constant = constant.add(to.offset);
    let expression: Linear;
    if (!from || !to) expression = new Linear([(from ?? to)!.unknown], from ? SIGNS.upper : SIGNS.lower, constant);
    else if (from.unknown.id < to.unknown.id)
      expression = new Linear([from.unknown, to.unknown], SIGNS.falling, constant);
    else expression = new Linear([to.unknown, from.unknown], SIGNS.rising, constant);
    return { expression, relation: strict ? '<' : '=<' };
  }

  /** -1 for an unknown that it does not have. */
  private node(unknown: Unknown | undefined): number {
    return unknown === undefined ? 0 : this.unknowns.indexOf(unknown) + 1 || -1;
  }

  private between(from: Unknown | undefined, to: Unknown | undefined): Bound {
    const i = this.node(from);
    const j = this.node(to);
    return i < 0 || j < 0 ? Infinity : this.bounds[i * (this.unknowns.length + 1) + j];
  }
}
