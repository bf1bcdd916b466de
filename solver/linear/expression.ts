/** Linear expressions, and constraints that compare one with zero. */
import { MINUS_ONE, ONE, type Rational, ZERO } from './rational.js';

/** A variable of the linear solver. Its id orders it among the others. */
export interface Unknown {
  readonly id: number;
}

const NONE: readonly never[] = [];
const UNIT = [ONE];

/** `constant + Σ coefficients[i] · unknowns[i]`. Unknowns are in order of id, and no coefficient is zero. */
export class Linear {
  constructor(
    readonly unknowns: readonly Unknown[],
    readonly coefficients: readonly Rational[],
    readonly constant: Rational,
  ) {}

  static constant(value: Rational): Linear {
    return new Linear(NONE, NONE, value);
  }

  static unknown(unknown: Unknown): Linear {
    return new Linear([unknown], UNIT, ZERO);
  }

  get isConstant(): boolean {
    return this.unknowns.length === 0;
  }

  coefficientOf(unknown: Unknown): Rational {
    const at = this.unknowns.indexOf(unknown);
    return at < 0 ? ZERO : this.coefficients[at];
  }

  shift(amount: Rational): Linear {
    return amount.n === 0 ? this : new Linear(this.unknowns, this.coefficients, this.constant.add(amount));
  }

  scale(factor: Rational): Linear {
    if (factor.isOne) return this;
    if (factor.n === 0) return Linear.constant(ZERO);
    const coefficients: Rational[] = new Array(this.coefficients.length);
    for (let i = 0; i < coefficients.length; i++) coefficients[i] = this.coefficients[i].mul(factor);
    return new Linear(this.unknowns, coefficients, this.constant.mul(factor));
  }

  /** `this + factor · other`, leaving out this expression's term at position `skip`. */
  plus(other: Linear, factor: Rational = ONE, skip = -1): Linear {
    if (skip < 0 && other.unknowns.length === 0) return this.shift(other.constant.mul(factor));
    const mine = this.unknowns;
    const theirs = other.unknowns;
    if (mine.length === (skip < 0 ? 0 : 1)) return other.scale(factor).shift(this.constant);
    // An array that grows makes room for seventeen, and most of these have one or two.
    const most = mine.length + theirs.length - (skip < 0 ? 0 : 1);
    const unknowns: Unknown[] = new Array(most);
    const coefficients: Rational[] = new Array(most);
    let count = 0;
    for (let i = 0, j = 0; i < mine.length || j < theirs.length;) {
      if (i === skip) {
        i++;
      } else if (j === theirs.length || (i < mine.length && mine[i].id < theirs[j].id)) {
        unknowns[count] = mine[i];
        coefficients[count++] = this.coefficients[i++];
      } else {
        let sum = other.coefficients[j].mul(factor);
        if (i < mine.length && mine[i] === theirs[j]) sum = sum.add(this.coefficients[i++]);
        if (sum.n !== 0) {
          unknowns[count] = theirs[j];
          coefficients[count++] = sum;
        }
        j++;
      }
    }
    if (count < most) unknowns.length = coefficients.length = count;
    return new Linear(unknowns, coefficients, this.constant.add(other.constant.mul(factor)));
  }

  minus(other: Linear): Linear {
    return this.plus(other, MINUS_ONE);
  }

  substitute(unknown: Unknown, value: Linear): Linear {
    const at = this.unknowns.indexOf(unknown);
    return at < 0 ? this : this.plus(value, this.coefficients[at], at);
  }

  /** What the unknown at position `at` equals, given that this expression is zero. */
  solveFor(at: number): Linear {
    const factor = this.coefficients[at].inverse().neg();
    const unknowns: Unknown[] = new Array(this.unknowns.length - 1);
    const coefficients: Rational[] = new Array(unknowns.length);
    for (let i = 0; i < unknowns.length; i++) {
      unknowns[i] = this.unknowns[i < at ? i : i + 1];
      coefficients[i] = this.coefficients[i < at ? i : i + 1].mul(factor);
    }
    return new Linear(unknowns, coefficients, this.constant.mul(factor));
  }

  /** Replaces every unknown at once. */
  map(valueOf: (unknown: Unknown) => Linear): Linear {
    let sum = Linear.constant(this.constant);
    for (let i = 0; i < this.unknowns.length; i++) sum = sum.plus(valueOf(this.unknowns[i]), this.coefficients[i]);
    return sum;
  }

  /** Renames the unknowns one to one. */
  rename(nameOf: (unknown: Unknown) => Unknown): Linear {
    const unknowns = this.unknowns.map(nameOf);
    for (let i = 1; i < unknowns.length; i++) {
      if (unknowns[i - 1].id > unknowns[i].id) return this.map((unknown) => Linear.unknown(nameOf(unknown)));
    }
    return new Linear(unknowns, this.coefficients, this.constant);
  }

  equals(other: Linear): boolean {
    return this.constant.equals(other.constant) && this.direction(other) === 1;
  }

  /** 1 if the two differ only in their constants, -1 if they do after negating one, and otherwise 0. */
  direction(other: Linear): number {
    const count = this.unknowns.length;
    if (count !== other.unknowns.length) return 0;
    if (count === 0) return 1;
    const same = this.coefficients[0].n > 0 === other.coefficients[0].n > 0;
    for (let i = 0; i < count; i++) {
      if (this.unknowns[i] !== other.unknowns[i]) return 0;
      const a = this.coefficients[i];
      const b = other.coefficients[i];
      if (a.d !== b.d || a.n !== (same ? b.n : -b.n)) return 0;
    }
    return same ? 1 : -1;
  }

  get hash(): number {
    let hash = this.constant.hash;
    for (let i = 0; i < this.unknowns.length; i++) {
      hash = (Math.imul(hash, 31) + this.coefficients[i].hash + this.unknowns[i].id) | 0;
    }
    return hash;
  }
}

export type Relation = '=' | '<' | '=<';

/** `expression relation 0`. */
export interface Constraint {
  readonly expression: Linear;
  readonly relation: Relation;
}

/** Whether a number with this sign stands in the relation to zero. */
export function satisfies(sign: number, relation: Relation): boolean {
  return relation === '=' ? sign === 0 : relation === '<' ? sign < 0 : sign <= 0;
}

/** Disjoint constraints that together cover everything but `constraint`. */
export function negations({ expression, relation }: Constraint): Constraint[] {
  const opposite = expression.scale(MINUS_ONE);
  if (relation !== '=') return [{ expression: opposite, relation: relation === '<' ? '=<' : '<' }];
  const sides = expression.coefficients.at(-1)?.sign === -1 ? [opposite, expression] : [expression, opposite];
  return sides.map((side) => ({ expression: side, relation: '<' }));
}
