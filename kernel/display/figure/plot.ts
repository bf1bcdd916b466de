/** A goal's answers over two variables as Vega-Lite: lines with their ends, and filled regions with their edges. */
import type { TopLevelSpec } from 'vega-lite';
import type { Plot, PlotSeries, Point } from '../../../solver/results.js';
import { inScenario } from '../wording.js';
import { CONFIG, coordinate, domainOf, type Layer, looseEnds, PALETTE, pointKey, SCHEMA, shorten } from './marks.js';
import { stopCaption, strokeOf, TICK_FORMAT, tipNumber, TOOLTIP, ZOOM_HINT } from './marks.js';
import { onPage, paper } from './page.js';

const NAME_LENGTH = 80;

interface Edge {
  from: Point;
  to: Point;
  open: boolean;
}

/** The figure to explore, and a still that is cheaper to draw. */
export function plotSpecs(plot: Plot, scenario?: string): { live: TopLevelSpec; still: TopLevelSpec } {
  const { goal, x, y, series, stop } = plot;
  const { layers, key } = layersOf(plot, false);
  const several = series.length > 1;
  const heading = `${y.name} against ${x.name}`;
  const empty = series.every(({ segments, regions }) => segments.length + regions.length === 0);
  const subtitle = [
    ...(stop ? stopCaption('Stopped early, so answers may be missing.', stop) : []),
    goal ? `Drawn where this holds: ${goal}` : '',
    empty && !stop ? 'There are no answers to draw.' : key,
  ].filter(Boolean);
  const text = shorten(heading + inScenario(scenario), NAME_LENGTH);
  const position = (field: 'x' | 'y'): object => ({
    field,
    type: 'quantitative',
    scale: { domain: domainOf(plot[field]), nice: false, zero: false },
    axis: { title: shorten(plot[field].label ?? plot[field].name, NAME_LENGTH), format: TICK_FORMAT, tickCount: 8 },
  });
  const still = {
    $schema: SCHEMA,
    title: { text, subtitle },
    width: 560,
    height: 320,
    params: [{ name: 'labels', value: series.map(({ label }) => shorten(label, NAME_LENGTH)) }],
    encoding: {
      x: position('x'),
      y: position('y'),
      color: {
        field: 'series',
        type: 'nominal',
        scale: { domain: series.map((_, index) => index), range: PALETTE },
        legend: several
          ? { orient: 'bottom', direction: 'vertical', labelExpr: 'labels[datum.value]', symbolOpacity: 1 }
          : null,
      },
    },
    layer: layers,
    config: CONFIG,
  } satisfies TopLevelSpec;
  const zoom = { name: 'zoom', select: 'interval', bind: 'scales' } as const;
  const live = {
    ...still,
    title: { text, subtitle: [...subtitle, ZOOM_HINT] },
    encoding: { ...still.encoding, ...TOOLTIP },
    layer: layersOf(plot, true).layers.map((layer, index) => (index === 0 ? { ...layer, params: [zoom] } : layer)),
  };
  const rows = series.reduce((sum, { segments, regions }) => sum + segments.length + 4 * regions.length, 0);
  return { live: onPage(live, rows), still };
}

/** The layers that have something to draw, and a sentence that explains their open ends and edges. */
function layersOf(plot: Plot, live: boolean): { layers: Layer[]; key: string } {
  const rows = <Row>(of: (one: PlotSeries) => Row[]): (Row & { series: number })[] =>
    plot.series.flatMap((one, series) => of(one).map((row) => ({ ...row, series })));
  const at = ({ x, y }: Point): string => `${plot.x.name} = ${tipNumber(x)}, ${plot.y.name} = ${tipNumber(y)}`;
  const located = ({ x, y }: Point): { x: number; y: number } => ({ x: coordinate(x), y: coordinate(y) });
  const stroke = ({ from, to, open }: Edge): { open: boolean } => {
    const tip = `from ${at(from)} to ${at(to)}${open ? ' (excluded)' : ''}`;
    return Object.assign(strokeOf(from, to), { open, tip });
  };

  const corners = rows(({ regions }) =>
    regions.flatMap((region, index) => {
      const tip = `corners: ${region.corners.map(at).join('; ')}`;
      return region.corners.map((corner, order) => ({ ...located(corner), region: index, order, tip }));
    }),
  );
  const strokes = rows(({ segments, regions }) => [
    ...outerEdges(regions, plot).map(stroke),
    ...segments.map(({ from, to }) => stroke({ from, to, open: false })),
  ]);
  const dots = rows(({ segments }) =>
    looseEnds(segments)
      .filter(({ point, open, alone }) => open || alone || !onFrame([point], plot))
      .map(({ point, open }) => ({ ...located(point), open, tip: at(point) + (open ? ' (excluded)' : '') })),
  );
  const holes = dots.filter((dot) => dot.open);

  const layers: Layer[] = [];
  if (corners.length > 0) {
    layers.push({
      data: { values: corners },
      mark: { type: 'line', interpolate: 'linear-closed', filled: true, fillOpacity: 0.3 },
      encoding: { detail: { field: 'region' }, order: { field: 'order', type: 'quantitative' } },
    });
  }
  layers.push({
    data: { values: strokes },
    mark: { type: 'rule', strokeWidth: 2 },
    encoding: {
      x2: { field: 'x2' },
      y2: { field: 'y2' },
      strokeDash: { condition: { test: 'datum.open', value: [6, 4] }, value: [1, 0] },
    },
  });
  if (dots.length > 0) layers.push({ data: { values: dots }, mark: { type: 'circle', size: 80, opacity: 1 } });
  if (holes.length > 0) {
    layers.push({
      data: { values: holes },
      mark: { type: 'circle', size: 30, opacity: 1 },
      encoding: { color: { value: paper(live) } },
    });
  }
  const excluded = [strokes.some((edge) => edge.open) && 'dashed edges', holes.length > 0 && 'hollow points'];
  const named = excluded.filter(Boolean).join(' and ');
  return { layers, key: named && `The ${named} are not part of the answers.` };
}

/** The regions' edges, but for seams where two regions join, and places where the frame cuts one. */
function outerEdges(regions: PlotSeries['regions'], plot: Plot): Edge[] {
  const alike = new Map<string, Edge[]>();
  for (const { corners, open } of regions) {
    corners.forEach((from, index) => {
      const edge = { from, to: corners[(index + 1) % corners.length], open: open[index] };
      const key = [pointKey(from), pointKey(edge.to)].sort().join(' ');
      alike.set(key, [...(alike.get(key) ?? []), edge]);
    });
  }
  return [...alike.values()].flatMap((edges) => {
    if (edges.every((edge) => edge.open)) return [edges[0]];
    const [{ from, to }] = edges;
    // Two regions that run along an edge in the same direction overlap there, rather than join.
    const seam = edges.some((edge) => pointKey(edge.from) !== pointKey(from));
    return seam || onFrame([from, to], plot) ? [] : [{ from, to, open: false }];
  });
}

/** Whether the points all lie on one side of the frame. */
function onFrame(points: Point[], plot: Plot): boolean {
  return (['x', 'y'] as const).some((axis) =>
    [plot[axis].from, plot[axis].to].some((side) => points.every((point) => point[axis] === side)),
  );
}
