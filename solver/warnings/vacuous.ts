/** Stretches of time in which a fluent that was asked for its value has none. */
import { describeWorld, type Search, solveAll } from '../cases/search.js';
import { isExternal } from '../cases/stops.js';
import { stretchText } from '../cases/wording.js';
import { Bindings } from '../engine/store/bindings.js';
import { confine } from '../engine/store/cases.js';
import { freeze } from '../engine/store/frozen.js';
import type { Asked } from '../events/remarks.js';
import type { World } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import type { Range } from '../linear/region.js';
import { Problem } from '../problem.js';
import type { Diagnostic } from '../results.js';
import { print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { conjunction, type Struct, struct, Var } from '../syntax/term.js';
import { groupBy } from './group.js';

const STEPS_FOR_GAPS = 2_000_000;
/** Each stretch is a search of its own, so the work allowed grows with their number. */
const STEPS_FOR_STRETCH = 5_000;

export function vacuous(search: Search, world: World, asked: readonly Asked[]): Diagnostic[] {
  const { at } = search.question;

  return [...groupBy(asked, ({ fluent }) => print(fluent))].flatMap(([name, lookups]) => {
    const ranges = unite(
      lookups.map(({ range }) => range),
      byValue,
    );
    const { gaps, isWhole } = findGaps(search, world, lookups[0].fluent, ranges);
    if (gaps.length === 0 && isWhole) return [];
    const where = describeWorld(world, search.names);
    const inCase = where && ` (in the case ${where})`;
    if (gaps.length === 0) {
      const message = `could not tell whether \`${name}\` has a value at every time that was asked about${inCase}: the search for that was cut short.`;
      const hint = 'Bound the times that the goal asks about, or the timeline with max_time/1.';
      return diagnose('warning', { code: 'cut-short', message, hint, at, doubt: true });
    }
    const stretches = unite(gaps, byValue).map((gap) => stretchText(gap, 'T'));
    const message = `\`${name}\` has no value for ${stretches.slice(0, 3).join(' and for ')}${stretches.length > 3 ? ' and more' : ''}${inCase}, so this result is vacuous there.`;
    const hint = 'Give the fluent a value at all times: an initial one, and a trajectory for every mode.';
    return diagnose('warning', { code: 'vacuous', message, hint, at, doubt: true });
  });
}

function findGaps(
  { knowledge, question }: Search,
  world: World,
  fluent: Struct,
  ranges: Range[],
): { gaps: Range[]; isWhole: boolean } {
  const time = Slot.at(0);
  const goal = conjunction([struct('$in_time', time), struct('not', struct('holdsAt', fluent, time))]);
  const gaps: Range[] = [];
  const look = (): true => {
    for (const range of ranges) {
      const bindings = new Bindings();
      const terms = Array.from({ length: world.size + 1 }, () => new Var());
      confine(bindings, terms[world.size], range);
      const given = freeze(bindings, terms);
      for (const { frozen } of solveAll(knowledge, {
        goal,
        at: question.at,
        shown: [time],
        given,
        worlds: [world],
        unconstrained: true,
      }))
        gaps.push(frozen.rangeOf(frozen.terms[world.size]));
    }
    return true;
  };
  try {
    return {
      gaps,
      isWhole: knowledge.budget.briefly(STEPS_FOR_GAPS + STEPS_FOR_STRETCH * ranges.length, look) ?? false,
    };
  } catch (error) {
    if (!(error instanceof Problem) || isExternal(error.diagnostic)) throw error;
    return { gaps, isWhole: false };
  }
}
