/** A timeline as Vega-Lite: one panel with a row for each event and fluent, then a panel for each numeric fluent. */
import type { TopLevelSpec } from 'vega-lite';
import type { Timeline } from '../../../solver/results.js';
import { ONE_SAMPLE } from '../plain/figures.js';
import { inScenario } from '../wording.js';
import { type Clock, clockOf, onClock } from './clock.js';
import { CONFIG, coordinate, domainOf, type Layer, type Panel, PALETTE, SCHEMA, shorten } from './marks.js';
import { stopCaption, TICK_FORMAT, tipNumber, TOOLTIP, ZOOM_HINT } from './marks.js';
import { onPage, paper } from './page.js';
import { plainSource, slidingData, type Source } from './sliders.js';
import { thin } from './thin.js';
import { type Curve, timelineData, type TimelineData } from './timeline-data.js';

const WIDTH = 600;
/** Pixels on either side of the focus, so that a mark on its edge is drawn whole. */
const MARGIN = 8;
const ROW_HEIGHT = 18;
/** A figure with more rows than this has the time axis above it too. */
const TALL = 20;

const KINDS = [
  { kind: 'narrated', colour: PALETTE[1], shape: 'triangle-down' },
  { kind: 'triggered', colour: PALETTE[4], shape: 'diamond' },
  { kind: 'input', colour: PALETTE[7], shape: 'circle' },
];

const X2 = { field: 'x2' };
const COLOUR = { field: 'colour', type: 'nominal', scale: null } as const;
const IN_VIEW = [{ filter: "inrange(datum.x, domain('x'))" }];

/** Cuts strokes at the edges of the view, so that the value axis fits what is in view at any zoom. */
const CUT_TO_VIEW = [
  { calculate: "max(datum.t, domain('x')[0])", as: 'x' },
  { calculate: "min(datum.t2, domain('x')[1])", as: 'x2' },
  { filter: 'datum.x <= datum.x2' },
  { calculate: 'datum.t2 > datum.t ? (datum.v2 - datum.v) / (datum.t2 - datum.t) : 0', as: 'slope' },
  { calculate: 'datum.v + datum.slope * (datum.x - datum.t)', as: 'y' },
  { calculate: 'datum.v2 - datum.slope * (datum.t2 - datum.x2)', as: 'y2' },
];

/** An empty picture would look as if nothing went wrong. */
const RULED_OUT: Layer = {
  data: { values: [{}] },
  transform: [{ filter: '!allowed' }],
  mark: { type: 'text', align: 'left', color: PALETTE[3], fontSize: 13, fontWeight: 'bold' },
  encoding: { x: { value: 12 }, y: { value: 10 }, text: { value: 'The constraints rule these values out.' } },
};

/** What one form of the figure is made from. */
interface Drawing {
  timeline: Pick<Timeline, 'title' | 'range' | 'focus' | 'marks' | 'stop' | 'sliding'>;
  data: TimelineData;
  clock: Clock;
  live: boolean;
  source: Source;
  /** Those of the sliders, if it has any. */
  params?: object[];
}

/** The figure to explore, and a still of its first view that is cheaper to draw. */
export function timelineSpecs(timeline: Timeline, scenario?: string): { live: TopLevelSpec; still: TopLevelSpec } {
  const clock = clockOf(timeline, firstView(timeline));
  const data = onClock(timelineData(timeline), clock);
  const [from, to] = firstView(timeline).map(clock.place);
  const margin = ((to - from) * MARGIN) / (WIDTH - 2 * MARGIN);
  const still = { timeline, clock, source: plainSource, data: thin(data, [from - margin, to + margin], WIDTH) };
  const { sliding, unit } = timeline;
  const live = sliding
    ? { timeline: sliding, clock: clockOf({ unit }, []), ...slidingData(sliding) }
    : { ...still, data };
  const { events, lanes, shades, curves } = live.data;
  const rows = [events, lanes, shades, ...curves.map(({ strokes }) => strokes)].reduce(
    (n, { length }) => n + length,
    0,
  );
  return {
    live: onPage(specOf({ ...live, live: true }, scenario), rows),
    still: specOf({ ...still, live: false }, scenario),
  };
}

/** The focus, widened to take in the marks. */
function firstView({ focus, marks = [] }: Drawing['timeline']): [number, number] {
  const ends = marks.flatMap(({ span }) => [coordinate(span.lower.value), coordinate(span.upper.value)]);
  const [from, to] = domainOf(focus);
  return [Math.min(from, ...ends), Math.max(to, ...ends)];
}

function specOf(drawing: Drawing, scenario: string | undefined): TopLevelSpec {
  const { timeline, data, clock, live, params = [] } = drawing;
  const { title, focus, range, stop } = timeline;
  const backdrop = backdropLayers(drawing);
  const panels = [
    ...(data.labels.length > 0 || data.curves.length === 0 ? [rowsPanel(drawing)] : []),
    ...data.curves.map((curve) => curvePanel(curve, data.curves.length > 4 ? 50 : 90, drawing)),
  ];
  if (drawing.params) panels[0].layer.push(RULED_OUT);
  const ends = firstView(timeline).map(clock.place);
  // Vega-Lite would turn a list into dates for `x` but not for `x2`, and warn that they differ.
  const domain = clock.type === 'temporal' ? { expr: `[${ends.join(', ')}]` } : ends;
  const scale = { ...clock.scale, domain, padding: MARGIN, nice: false, ...(!live && { clamp: true }) };
  const partial = focus.from !== range.from || focus.to !== range.to;
  const extent = partial ? `The whole timeline runs from ${tipNumber(range.from)} to ${tipNumber(range.to)}.` : '';
  const subtitle = [
    ...(stop ? stopCaption(`Stopped at ${tipNumber(range.to)}; nothing later is known.`, stop) : []),
    ...data.remarks,
    timeline.sliding && !live ? ONE_SAMPLE : '',
    data.labels.length + data.curves.length === 0 ? 'No event happens and no fluent holds.' : '',
    `${extent} ${live ? ZOOM_HINT : ''}`.trim(),
  ].filter(Boolean);
  return {
    $schema: SCHEMA,
    title: { text: shorten(`Timeline${inScenario(scenario)}${title ? `: ${title}` : ''}`, 90), subtitle },
    params: [{ name: 'labels', value: data.labels }, ...(params as [])],
    datasets: { shades: (drawing.source(data.shades).data as { values: object[] }).values },
    vconcat: panels.map((panel, index) => {
      const axis = timeAxis(clock, index === panels.length - 1, index === 0 && data.labels.length > TALL);
      const [first, ...rest] = panel.layer;
      const zoom = { name: 'zoom', select: { type: 'interval', encodings: ['x'] }, bind: 'scales' } as const;
      const lead = { ...first, ...(live && { params: [zoom] }) } as Layer;
      const x = { field: 'x', type: clock.type, scale, axis } as const;
      return { ...panel, width: WIDTH, encoding: { x }, layer: [...backdrop, lead, ...rest] };
    }),
    spacing: 8,
    padding: { left: 5, top: 5, right: 20, bottom: 5 },
    resolve: { scale: { x: 'shared' } },
    config: CONFIG,
  };
}

function timeAxis({ format, title }: Clock, last: boolean, above: boolean): object {
  const common = { format, tickCount: 10, labelFlush: false };
  if (last) return { ...common, title };
  return above ? { ...common, title: null, orient: 'top' } : { ...common, title: null, labels: false, ticks: false };
}

/** What runs through every panel: the shades, and lines at the marks and where a sweep stopped. */
function backdropLayers({ timeline: { range, stop }, data: { shades, marks }, clock, source }: Drawing): Layer[] {
  const layers: Layer[] = [];
  if (shades.length > 0) {
    layers.push({
      ...source(shades),
      data: { name: 'shades' },
      mark: { type: 'rect', opacity: 0.16 },
      encoding: { x2: X2, fill: COLOUR },
    });
  }
  if (marks.length > 0) {
    layers.push({
      data: { values: marks.flatMap(({ x, x2, colour }) => [...new Set([x, x2])].map((end) => ({ x: end, colour }))) },
      transform: IN_VIEW,
      mark: { type: 'rule', strokeWidth: 1, strokeDash: [3, 3] },
      encoding: { stroke: COLOUR },
    });
  }
  if (stop) {
    layers.push({
      data: { values: [{ x: clock.place(coordinate(range.to)) }] },
      transform: IN_VIEW,
      mark: { type: 'rule', color: PALETTE[3], strokeWidth: 2, strokeDash: [5, 3] },
    });
  }
  return layers;
}

function rowsPanel({ data: { labels, events, lanes, shades, marks }, live, source }: Drawing): Panel {
  const y = {
    field: 'row',
    type: 'ordinal',
    scale: { type: 'point', padding: 0.6, domain: labels.map((_, row) => row) },
    axis: { title: null, labelExpr: 'labels[datum.value]', grid: true, ticks: false, labelPadding: 6 },
  } as const;
  const layer: Layer[] = [
    {
      ...source([...lanes, ...shades]),
      // The outline keeps a stretch visible however short it is.
      mark: { type: 'bar', height: 10, strokeWidth: 1 },
      encoding: { x2: X2, y, fill: COLOUR, stroke: COLOUR, ...(live && TOOLTIP) },
    },
  ];
  if (marks.length > 0) {
    layer.push({
      data: { values: marks },
      mark: { type: 'bar', height: 6, strokeWidth: 5, strokeJoin: 'round' },
      encoding: { x2: X2, y, fill: COLOUR, stroke: COLOUR, ...(live && TOOLTIP) },
    });
  }
  if (events.length > 0) {
    const kind = { field: 'kind', type: 'nominal', legend: { orient: 'bottom', offset: 8 } } as const;
    const kinds = KINDS.filter((one) => events.some((event) => event.kind === one.kind));
    const domain = kinds.map((one) => one.kind);
    layer.push({
      ...source(events),
      mark: { type: 'point', filled: true, size: 90, opacity: 1 },
      encoding: {
        y,
        color: { ...kind, scale: { domain, range: kinds.map((one) => one.colour) } },
        shape: { ...kind, scale: { domain, range: kinds.map((one) => one.shape) } },
        ...(live && TOOLTIP),
      },
    });
  }
  return { height: ROW_HEIGHT * Math.max(1, labels.length), layer };
}

function curvePanel({ name, strokes, dots }: Curve, height: number, { live, source }: Drawing): Panel {
  const colour = PALETTE[2];
  const y = {
    field: 'y',
    type: 'quantitative',
    scale: { zero: false, padding: 6, nice: false },
    axis: { title: null, format: TICK_FORMAT, tickCount: 3, minExtent: 30 },
  } as const;
  const layer: Layer[] = [
    {
      // Panels zoom together only if the same field is on their time axis, so `x` is kept for the cut stroke.
      ...source(
        strokes.map(({ x, y, x2, y2, ...rest }) => ({ t: x, v: y, t2: x2, v2: y2, ...rest })),
        CUT_TO_VIEW,
      ),
      mark: { type: 'rule', color: colour, strokeWidth: 2.5, strokeCap: 'round' },
      encoding: {
        x2: X2,
        y,
        y2: { field: 'y2' },
        ...(live && TOOLTIP),
      },
    },
  ];
  if (dots.length > 0) {
    layer.push({
      data: { values: dots },
      transform: IN_VIEW,
      mark: { type: 'point', stroke: colour, strokeWidth: 1.5, size: 36, opacity: 1 },
      encoding: {
        y,
        fill: { condition: { test: 'datum.open', value: paper(live) }, value: colour },
        ...(live && TOOLTIP),
      },
    });
  }
  return { title: { text: name, fontSize: 11, fontWeight: 'normal', offset: 2 }, height, layer };
}
