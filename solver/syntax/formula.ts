/** Linear expressions as source text. */
import type { Linear, Unknown } from '../linear/expression.js';

/** For example `T/10 - 59/2`. A positive term goes first if there is one. */
export function printLinear(
  { unknowns, coefficients, constant }: Linear,
  nameOf: (unknown: Unknown) => string,
): string {
  const parts = unknowns.map((unknown, i) => {
    const { n, d } = coefficients[i].abs();
    const text = `${n === 1 ? '' : `${n}*`}${nameOf(unknown)}${d === 1 ? '' : `/${d}`}`;
    return { negative: coefficients[i].sign < 0, text };
  });
  if (constant.sign !== 0 || parts.length === 0)
    parts.push({ negative: constant.sign < 0, text: constant.abs().toString() });
  const first = parts.findIndex(({ negative }) => !negative);
  if (first > 0) parts.unshift(...parts.splice(first, 1));
  return parts
    .map(({ negative, text }, i) => (i === 0 ? (negative ? '-' : '') : negative ? ' - ' : ' + ') + text)
    .join('');
}
