/** `#plot`: the answers of a goal over two variables. */
import { stop } from '../engine/store/fault.js';
import { positional } from '../events/world.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import { type Range, rangeOf } from '../linear/region.js';
import type { System } from '../linear/system.js';
import { Stop } from '../problem.js';
import type { Diagnostic, Plot, PlotSeries } from '../results.js';
import type { PlotRequest } from '../syntax/statement.js';
import { Kind, Sort } from '../syntax/term.js';
import type { Knowledge } from '../load/knowledge.js';
import { merge } from '../cases/merge.js';
import { columnsOf, namedSlots } from '../answers/columns.js';
import { find } from '../answers/find.js';
import { Search } from '../cases/search.js';
import { AXES, clip, polygonOf, segmentOf } from './shapes.js';

const MAX_ANSWERS = 50_000;
const MARGIN = Rational.of(1, 20);
const ONWARD = Rational.of(1, 4);

export function drawPlot(
  knowledge: Knowledge,
  request: PlotRequest,
): { plot?: Plot; stop?: Diagnostic; diagnostics: Diagnostic[] } {
  const search = new Search(knowledge, { goal: request.goal, at: request, shown: namedSlots(request, knowledge) });
  const columns = columnsOf(search);
  const refuse = (message: string, hint: string): Stop => stop({ code: 'unsupported', message, hint, at: request });
  const positionOf = (name: string): number => {
    const column = columns.find(([, own]) => own === name);
    if (column) return column[0];
    throw refuse(
      `${name} is not a variable of the goal, nor a parameter.`,
      `Choose from ${columns.map(([, own]) => own).join(', ') || 'the variables of the goal'}.`,
    );
  };
  const [x, ...ys] = [request.x, ...request.ys].map(positionOf);
  const found = find(search, MAX_ANSWERS);
  const { merged, diagnostics } = found;
  if (found.stop && merged.length === 0) return { stop: found.stop, diagnostics };

  const regions = ys.map((y, i) => {
    const flat = merged.map(({ frozen, parts }) => ({
      ...parts[0],
      assumptions: [],
      frozen: frozen.select((terms) => [terms[x], terms[y]]),
    }));
    for (const { frozen } of flat) {
      const at = frozen.terms.findIndex(
        (term) => term.kind !== Kind.Number && (term.kind !== Kind.Slot || frozen.sorts[term.id] !== Sort.Number),
      );
      if (at >= 0)
        throw refuse(
          `${at === 0 ? request.x : request.ys[i]} is not a number in some answer.`,
          'Plot two numeric variables; #timeline draws other values.',
        );
    }
    return merge(flat, () => undefined).map(({ frozen }) => positional(frozen));
  });
  const [across, up] = AXES.map((axis) => extent(regions.flat().map((region) => rangeOf(region, axis))));
  const series = regions.map((systems, i): PlotSeries => {
    const shapes = systems
      .map((system) => clip(clip(system, AXES[0], ...across)!, AXES[1], ...up))
      .filter((shape): shape is System => shape !== null);
    const isLine = ({ definitions }: System): boolean => definitions.length > 0;
    return {
      label: request.ys[i],
      segments: shapes.filter(isLine).map(segmentOf),
      regions: shapes.filter((shape) => !isLine(shape)).map(polygonOf),
    };
  });
  const axis = (name: string, [from, to]: Rational[]): Plot['x'] => ({
    name,
    from: from.toString(),
    to: to.toString(),
  });
  const cut =
    found.stop ??
    (found.more === 'no' ? undefined : refuse('the goal has more answers than were drawn.', 'Bound its variables.'));
  return {
    plot: {
      x: axis(request.x, across),
      y: axis(request.ys.join(', '), up),
      series,
      ...(cut && { stop: cut instanceof Stop ? { ...cut.diagnostic, code: 'answers' } : cut }),
    },
    diagnostics,
  };
}

/** A range that shows every end, with a margin. The margin is wider on a side on which something goes on. */
function extent(ranges: readonly Range[]): [Rational, Rational] {
  const ends = ranges
    .flatMap(({ lower, upper }) => [lower?.value ?? [], upper?.value ?? []].flat())
    .sort((a, b) => a.compare(b));
  const [least, most] = [ends[0] ?? ZERO, ends.at(-1) ?? ZERO];
  const width = least.equals(most) ? least.abs().add(ONE).mul(Rational.of(4)) : most.sub(least);
  const margin = (side: keyof Range): Rational => width.mul(ranges.every((range) => range[side]) ? MARGIN : ONWARD);
  return [least.sub(margin('lower')), most.add(margin('upper'))];
}
