import test from 'ava';
import fc from 'fast-check';
import { exactText, toNumber } from '../../dist/kernel/display/exact.js';

test('a fraction has its decimal beside it, marked when it is rounded', (t) => {
  t.is(exactText('300'), '300');
  t.is(exactText('681/2'), '340.5');
  t.is(exactText('-59/2'), '-29.5');
  t.is(exactText('1/1024'), '1/1024 (0.0009765625)');
  t.is(exactText('2/3'), '2/3 (≈0.666667)');
  t.is(exactText('100000000/3'), '100000000/3 (≈33333333.33)');
  t.is(exactText('29999999/30000000'), '29999999/30000000 (≈1)');
});

test('parts beyond the range of a double still give the right decimal', (t) => {
  const huge = 10n ** 400n;
  t.true(exactText(`${huge + 1n}/${3n * huge}`).endsWith(' (≈0.333333)'));
  t.true(exactText(`${huge}/7`).endsWith(' (≈1.42857e+399)'));
  t.true(exactText(`-1/${huge}`).endsWith(' (-1e-400)'));
  t.is(toNumber(`${huge + 1n}/${4n * huge}`), 0.25);
});

test('scaling both parts of a fraction does not change its double', (t) => {
  const scaled = fc.property(fc.integer(), fc.integer({ min: 1 }), fc.bigInt(1n, 10n ** 500n), (top, bottom, by) => {
    const found = toNumber(`${BigInt(top) * by}/${BigInt(bottom) * by}`);
    return Math.abs(found - top / bottom) <= Math.abs(top / bottom) * 1e-15;
  });
  t.notThrows(() => fc.assert(scaled, { seed: 1, numRuns: 500 }));
});
