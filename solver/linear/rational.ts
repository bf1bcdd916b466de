/** Exact rationals. Small ones are pairs of doubles; they overflow into `BigInt`. */
import { Kind } from '../kind.js';

/** The most decimal digits that a numerator and a denominator may have. */
export const MAX_DIGITS = { numerator: 100_000, denominator: 10_000 };

export class NumberTooLarge extends Error {}

const SAFE = Number.MAX_SAFE_INTEGER;
const BIG_SAFE = BigInt(SAFE);
const ceiling = (digits: number): bigint => 1n << BigInt(Math.ceil(digits * Math.log2(10)));
const MAX_NUMERATOR = ceiling(MAX_DIGITS.numerator);
const MAX_DENOMINATOR = ceiling(MAX_DIGITS.denominator);

/** Integers up to this size are shared. Most coefficients are 1 or -1. */
const SMALL = 16;

const safe = (value: number): boolean => value <= SAFE && value >= -SAFE;

export function gcd(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0 ? -a : a;
}

function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0n ? -a : a;
}

/** In lowest terms with `d > 0`. Both parts are numbers whenever both fit, so equal values have equal fields. */
export class Rational {
  readonly kind: Kind.Number = Kind.Number;

  private static readonly small = Array.from({ length: 2 * SMALL + 1 }, (_, i) => new Rational(i - SMALL, 1));

  private constructor(
    readonly n: number | bigint,
    readonly d: number | bigint,
  ) {}

  /** From safe integers, with `d` not zero. */
  static of(n: number, d = 1): Rational {
    if (d === 1 || n === 0) return n >= -SMALL && n <= SMALL ? Rational.small[n + SMALL] : new Rational(n, 1);
    const divisor = d < 0 ? -gcd(n, d) : gcd(n, d);
    return new Rational(n / divisor, d / divisor);
  }

  static big(n: bigint, d = 1n): Rational {
    if (d === 1n) return Rational.lowest(n, d);
    const divisor = d < 0n ? -bigGcd(n, d) : bigGcd(n, d);
    return Rational.lowest(n / divisor, d / divisor);
  }

  private static lowest(n: bigint, d: bigint): Rational {
    const size = n < 0n ? -n : n;
    if (size <= BIG_SAFE && d <= BIG_SAFE) return new Rational(Number(n), Number(d));
    if (size > MAX_NUMERATOR || d > MAX_DENOMINATOR) throw new NumberTooLarge();
    return new Rational(n, d);
  }

  /** Reads `12`, `-119.5`, `1.5e-3` or `239/2`. */
  static parse(text: string): Rational {
    const [top, bottom] = text.split('/');
    if (bottom !== undefined) return Rational.parse(top).div(Rational.parse(bottom));
    if (top.length < 16 && !/[.eE]/.test(top)) return Rational.of(Number(top));
    const [mantissa, exponent = '0'] = top.split(/[eE]/);
    const [whole, fraction = ''] = mantissa.split('.');
    const shift = Number(exponent) - fraction.length;
    if (mantissa.length + shift > MAX_DIGITS.numerator || -shift > MAX_DIGITS.denominator) throw new NumberTooLarge();
    const digits = BigInt(whole + fraction);
    return shift >= 0 ? Rational.big(digits * 10n ** BigInt(shift)) : Rational.big(digits, 10n ** BigInt(-shift));
  }

  get sign(): number {
    return this.n > 0 ? 1 : this.n === 0 ? 0 : -1;
  }

  get isInteger(): boolean {
    return this.d === 1 || this.d === 1n;
  }

  get isOne(): boolean {
    return this.n === 1 && this.d === 1;
  }

  get hash(): number {
    const { n, d } = this;
    if (typeof n === 'number') return (Math.imul(n | 0, 0x2c1b3c6d) + Math.imul((d as number) | 0, 0x297a2d39)) | 0;
    return Number((n + 7n * (d as bigint)) % 2147483647n) | 0;
  }

  add(other: Rational): Rational {
    const { n, d } = this;
    if (n === 0) return other;
    if (other.n === 0) return this;
    if (typeof n === 'number' && typeof other.n === 'number') {
      if (d === other.d) {
        if (safe(n + other.n)) return Rational.of(n + other.n, d as number);
      } else {
        const left = n * (other.d as number);
        const right = other.n * (d as number);
        const bottom = (d as number) * (other.d as number);
        if (safe(left) && safe(right) && safe(left + right) && safe(bottom)) return Rational.of(left + right, bottom);
      }
    }
    // Reducing by the denominators' common part first keeps the operands of the costly gcd small.
    const [b, e] = [BigInt(d), BigInt(other.d)];
    const common = bigGcd(b, e);
    const top = BigInt(n) * (e / common) + BigInt(other.n) * (b / common);
    if (top === 0n) return ZERO;
    const divisor = bigGcd(top, common);
    return Rational.lowest(top / divisor, (b / common) * (e / divisor));
  }

  sub(other: Rational): Rational {
    const { n, d } = this;
    if (d === other.d && typeof n === 'number' && typeof other.n === 'number' && safe(n - other.n))
      return Rational.of(n - other.n, d as number);
    return this.add(other.neg());
  }

  mul(other: Rational): Rational {
    if (this.isOne || other.n === 0) return other;
    if (other.isOne || this.n === 0) return this;
    if (typeof this.n === 'number' && typeof other.n === 'number') {
      const top = this.n * other.n;
      const bottom = (this.d as number) * (other.d as number);
      if (safe(top) && safe(bottom)) return Rational.of(top, bottom);
    }
    const [a, b, c, e] = [BigInt(this.n), BigInt(this.d), BigInt(other.n), BigInt(other.d)];
    const [first, second] = [bigGcd(a, e), bigGcd(c, b)];
    return Rational.lowest((a / first) * (c / second), (b / second) * (e / first));
  }

  /** The caller makes sure that `other` is not zero. */
  div(other: Rational): Rational {
    return this.mul(other.inverse());
  }

  inverse(): Rational {
    if (this.n === 0) throw new RangeError('Division by zero');
    if (this.d === 1 && (this.n === 1 || this.n === -1)) return this;
    return this.n < 0 ? new Rational(-this.d, -this.n) : new Rational(this.d, this.n);
  }

  neg(): Rational {
    return this.d === 1 ? Rational.of(-(this.n as number)) : new Rational(-this.n, this.d);
  }

  abs(): Rational {
    return this.n < 0 ? this.neg() : this;
  }

  floor(): Rational {
    if (this.isInteger) return this;
    const quotient = BigInt(this.n) / BigInt(this.d);
    return Rational.big(this.n < 0 ? quotient - 1n : quotient);
  }

  /** Negative, zero or positive as this is less than, equal to or greater than `other`. */
  compare(other: Rational): number {
    if (this.d === other.d) return this.n < other.n ? -1 : this.n > other.n ? 1 : 0;
    if (typeof this.n === 'number' && typeof other.n === 'number') {
      const left = this.n * (other.d as number);
      const right = other.n * (this.d as number);
      if (safe(left) && safe(right)) return left < right ? -1 : left > right ? 1 : 0;
    }
    const difference = BigInt(this.n) * BigInt(other.d) - BigInt(other.n) * BigInt(this.d);
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  equals(other: Rational): boolean {
    return this.n === other.n && this.d === other.d;
  }

  /** The nearest double, more or less. For display and estimates, never for a decision. */
  toNumber(): number {
    if (typeof this.n === 'number') return this.n / (this.d as number);
    const bits = (value: bigint): number => value.toString(16).length * 4;
    const shift = 64 - bits(this.n) + bits(this.d as bigint);
    return Number((this.n << BigInt(shift)) / (this.d as bigint)) * 2 ** -shift;
  }

  toString(): string {
    return this.isInteger ? String(this.n) : `${this.n}/${this.d}`;
  }
}

export const ZERO = Rational.of(0);
export const ONE = Rational.of(1);
export const MINUS_ONE = Rational.of(-1);
export const HALF = Rational.of(1, 2);
