/** Noticing events that come ever closer together. */
import { ONE, Rational, ZERO } from '../linear/rational.js';
import type { Instant } from './entries.js';

/** How much shorter each third of the instants must be than the one before. */
const SHRINKING = Rational.of(9, 10);

/** The time that the last `count` instants seem to approach, if none is narrated and they draw together. */
export function accumulation(instants: readonly Instant[], count: number): Rational | undefined {
  const third = Math.max(1, Math.floor(count / 3));
  const last = instants.length - 1;
  if (last < 3 * third) return undefined;
  const at = (thirds: number): Rational => instants[last - thirds * third].earliest ?? ZERO;
  const [first, second, latest] = [2, 1, 0].map((thirds) => at(thirds).sub(at(thirds + 1)));
  if (second.compare(first.mul(SHRINKING)) >= 0 || latest.compare(second.mul(SHRINKING)) >= 0) return undefined;
  if (instants.slice(last - 3 * third + 1).filter(({ narrated }) => narrated).length > third / 4) return undefined;
  const ratio = latest.div(second);
  return at(0).add(latest.mul(ratio).div(ONE.sub(ratio)));
}
