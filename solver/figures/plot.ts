/** `#plot`: the answers of a goal over two variables. */
import { stop } from '../engine/store/fault.js';
import { positional } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import { type Range, rangeOf } from '../linear/region.js';
import type { System } from '../linear/system.js';
import { Stop } from '../problem.js';
import type { Diagnostic, Plot, PlotSeries } from '../results.js';
import { diagnose } from '../syntax/source.js';
import { namedBy, print } from '../syntax/print.js';
import type { PlotRequest } from '../syntax/statement.js';
import { Kind, Sort } from '../syntax/term.js';
import type { Knowledge } from '../load/knowledge.js';
import { merge } from '../cases/merge.js';
import { columnsOf, namedSlots, standsFor } from '../answers/columns.js';
import { find } from '../answers/find.js';
import { Search } from '../cases/search.js';
import { Axes } from './axes.js';
import { AXES, clip, polygonOf, segmentOf } from './shapes.js';

const MAX_ANSWERS = 50_000;
const MARGIN = Rational.of(1, 20);
const ONWARD = Rational.of(1, 4);
const OVER_INPUTS =
  'each point is an answer in some narrative that the inputs and their bounds allow. Two points may need two narratives.';

export function drawPlot(
  knowledge: Knowledge,
  request: PlotRequest,
): { plot?: Plot; stop?: Diagnostic; diagnostics: Diagnostic[] } {
  const { unknowns } = knowledge.theory;
  const shown = namedSlots(request, knowledge);
  const search = new Search(knowledge, { goal: request.goal, at: request, shown });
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
  if (search.usesInputs) diagnostics.push(diagnose('note', { code: 'plot', message: OVER_INPUTS, at: request }));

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
  /** The parameter that a column stands for, or -1. */
  const parameterAt = (position: number): number =>
    position < unknowns.length
      ? position
      : unknowns.findIndex((each) => standsFor(shown[position - unknowns.length], each, request.goal));
  const [across, up] = [[x], ys].map((positions, i) => {
    const parameters = positions.map(parameterAt).filter((position) => position >= 0);
    const whole = parameters.flatMap((at) => knowledge.worlds.map(({ system }) => rangeOf(system, Slot.at(at))));
    return extent(
      regions.flat().map((region) => rangeOf(region, AXES[i])),
      whole,
    );
  });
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
  const axes = new Axes(knowledge.theory);
  const axis = (name: string, positions: number[], [from, to]: Rational[]): Plot['x'] => {
    const parameter = positions.length === 1 ? parameterAt(positions[0]) : -1;
    const variables = positions.map((position) => shown[position - unknowns.length]);
    const label = parameter < 0 ? axes.ofVariables(name, variables, request.goal) : axes.ofParameter(parameter, name);
    return { name, ...(label !== name && { label }), from: from.toString(), to: to.toString() };
  };
  const cut =
    found.stop ??
    (found.more === 'no' ? undefined : refuse('the goal has more answers than were drawn.', 'Bound its variables.'));
  return {
    plot: {
      goal: print(request.goal, namedBy(request.names), 90),
      x: axis(request.x, [x], across),
      y: axis(request.ys.join(', '), ys, up),
      series,
      ...(cut && { stop: cut instanceof Stop ? { ...cut.diagnostic, code: 'answers' } : cut }),
    },
    diagnostics,
  };
}

/**
 * A range that shows every end of the answers, and the whole ranges of the axis's parameters. It has a margin, which is
 * wider on a side on which something goes on. Beyond a parameter's end it has none, as that would look like a safe zone.
 */
function extent(answers: readonly Range[], parameters: readonly Range[]): [Rational, Rational] {
  const ranges = [...answers, ...parameters];
  const ends = ranges
    .flatMap(({ lower, upper }) => [lower?.value ?? [], upper?.value ?? []].flat())
    .sort((a, b) => a.compare(b));
  const [least, most] = [ends[0] ?? ZERO, ends.at(-1) ?? ZERO];
  const width = least.equals(most) ? least.abs().add(ONE).mul(Rational.of(4)) : most.sub(least);
  const margin = (side: keyof Range): Rational => {
    if (!ranges.every((range) => range[side])) return width.mul(ONWARD);
    const isBound = parameters.some((range) => range[side]!.value.equals(side === 'lower' ? least : most));
    return isBound && !least.equals(most) ? ZERO : width.mul(MARGIN);
  };
  return [least.sub(margin('lower')), most.add(margin('upper'))];
}
