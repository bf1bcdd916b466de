import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { MAX_DIGITS, NumberTooLarge, Rational } from '../../dist/solver/linear/rational.js';
import { holds } from '../helpers/property.js';

/** Small, or so near 2^26, 2^53 or 2^64 that sums and products cross over between doubles and BigInt. */
const integer = fc
  .tuple(
    fc.constantFrom(0n, 0n, 2n ** 26n, 2n ** 27n, 2n ** 52n, 2n ** 53n, 2n ** 64n),
    fc.bigInt(-9n, 9n),
    fc.boolean(),
  )
  .map(([base, offset, negative]) => (negative ? -base : base) + offset);
const fraction = fc.tuple(
  fc.oneof(integer, fc.bigInt()),
  fc.oneof(fc.constant(1n), integer).filter((d) => d !== 0n),
);

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));

function lowest([n, d]) {
  const divisor = d < 0n ? -gcd(n, d) : gcd(n, d);
  return [n / divisor, d / divisor];
}

/** Equal values must have equal fields, since tables compare and hash them by those. */
function same(actual, expected) {
  const [n, d] = lowest(expected);
  assert.equal(actual.toString(), d === 1n ? `${n}` : `${n}/${d}`);
  assert.deepEqual(actual, Rational.big(n, d));
  assert.equal(actual.hash, Rational.big(n, d).hash);
}

test('arithmetic agrees with BigInt fractions, on both sides of 2^53', (t) => {
  holds(t, 20_000, [fraction, fraction], ([a, b], [c, d]) => {
    const [x, y] = [Rational.big(a, b), Rational.big(c, d)];
    same(x.add(y), [a * d + c * b, b * d]);
    same(x.sub(y), [a * d - c * b, b * d]);
    same(x.mul(y), [a * c, b * d]);
    same(x.neg(), [-a, b]);
    if (c !== 0n) same(x.div(y), [a * d, b * c]);
    const [difference] = lowest([a * d - c * b, b * d]);
    assert.equal(x.compare(y), Math.sign(Number(difference)));
    assert.equal(x.equals(y), difference === 0n);
  });
});

test('the floor is the integer at or just below, and text reads back', (t) => {
  holds(t, 5_000, [fraction], ([n, d]) => {
    const value = Rational.big(n, d);
    const floor = value.floor();
    assert(floor.isInteger && floor.compare(value) <= 0 && floor.add(Rational.of(1)).compare(value) > 0);
    same(Rational.parse(value.toString()), [n, d]);
    assert(Math.abs(value.toNumber() - Number(n) / Number(d)) <= 1e-12 * Math.abs(value.toNumber()));
  });
});

test('decimals are exact', (t) => {
  const texts = ['119.5', '0.1', '-1.5e-3', '1e3', '9007199254740993', '0.30', '-0', '007', '1.5/0.5'];
  t.deepEqual(
    texts.map((text) => Rational.parse(text).toString()),
    ['239/2', '1/10', '-3/2000', '1000', '9007199254740993', '3/10', '0', '7', '3'],
  );
});

test('a number past the limit is refused before it is built', (t) => {
  for (const text of ['1e999999999', '1e-999999999'])
    t.throws(() => Rational.parse(text), { instanceOf: NumberTooLarge });
  const large = Rational.parse(`1e${MAX_DIGITS.numerator - 10}`);
  t.throws(() => large.mul(large), { instanceOf: NumberTooLarge });
});
