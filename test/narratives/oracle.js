// The shortest narrative that reaches a random model's goal, by trying each one on a grid.
//
// Where a model compares times only with each other and with 0, up to whole numbers, two narratives behave alike if their
// times have the same whole parts, and their fractions are 0 and ordered alike: these are the regions of a timed
// automaton. The multiples of 1/(n + 1) meet every region of n inputs, so there the search is complete.
import { matches, Run } from './run.js';

const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));

function isWitness(model, inputs, unit) {
  const isCrowded = ({ tick }) => inputs.filter((other) => other.tick === tick).length > model.simultaneous;
  if (inputs.some(isCrowded)) return false;
  const run = new Run(model, inputs, unit);
  const isAllowed = ({ event, tick }) =>
    tick in run.ticks &&
    model.inputs.some((input) => matches(input.event, event) && input.takes(event) && input.guard.holds(run, tick));
  if (!inputs.every(isAllowed) || model.constraints.some((body) => run.ever(body))) return false;
  return model.at === undefined ? run.ever(model.bad) : model.bad.holds(run, model.at * unit);
}

/** Whether the model allows the narrative, a list of `{ event, time }` at any exact times, and the goal holds in it. */
export function reaches(model, narrative) {
  const times = narrative.map(({ time }) => [...time.split('/').map(Number), 1]);
  const unit = 2 * times.reduce((steps, [, denominator]) => (steps * denominator) / gcd(steps, denominator), 1);
  const inputs = narrative.map(({ event }, i) => ({ event, tick: (times[i][0] * unit) / times[i][1] }));
  return isWitness(model, inputs, unit);
}

/** The sublists of so many items. */
function* choices(items, size, from = 0) {
  if (size === 0) return yield [];
  for (let i = from; i < items.length; i++)
    for (const rest of choices(items, size - 1, i + 1)) yield [items[i], ...rest];
}

/** One narrative for each region: that whose fractions are the first few steps. */
function isFirstOfRegion(inputs, unit) {
  const fractions = new Set([0, ...inputs.map(({ tick }) => (tick % unit) / 2)]);
  return Math.max(...fractions) < fractions.size;
}

/**
 * Of up to `model.most` inputs and up to `model.horizon`; undefined if there is none. With `steps`, it tries every
 * narrative of the grid with so many steps in a unit of time, and not one of each region.
 */
export function shortest(model, steps) {
  const events = model.inputs.flatMap(({ instances }) => instances);
  for (let size = 0; size <= model.most; size++) {
    const unit = 2 * (steps ?? size + 1);
    const slots = Array.from({ length: (model.horizon * unit) / 2 + 1 }, (_, step) =>
      events.map((event) => ({ event, tick: 2 * step })),
    ).flat();
    for (const inputs of choices(slots, size))
      if ((steps || isFirstOfRegion(inputs, unit)) && isWitness(model, inputs, unit))
        return inputs.map(({ event, tick }) => ({ event, time: `${tick}/${unit}` }));
  }
  return undefined;
}
