/** Timelines and plots as text, with the exact values that the pictures are drawn from. */
import type { Plot, PlotSeries, Point, Segment, Span, Timeline } from '../../../solver/results.js';
import { exactText } from '../exact.js';
import { firstOf, grouped, inScenario, spanText } from '../wording.js';
import { diagnosticLines } from './diagnostic.js';
import { aligned, indent } from './lines.js';

/** What a timeline with sliders says where they cannot be shown. */
export const ONE_SAMPLE = 'Drawn for one value of each parameter. In JupyterLab, sliders move them.';

/** `limit` caps each list. */
export function timelineLines(timeline: Timeline, scenario: string | undefined, limit: number): string[] {
  const { title, range, events, lanes, curves, shades, marks = [], stop } = timeline;
  const timeText = (time: string): string => timeline.timestamps?.[time] ?? exactText(time);
  const stretches = (spans: Span[]): string =>
    firstOf(spans, limit, (span) => spanText(span, timeText)).join(', ') || 'never';
  const eventRows = events.slice(0, limit).map((event) => [timeText(event.time), kindOf(event), event.name]);
  const rest = events.length > limit ? [`… and ${grouped(events.length - limit)} more`] : [];
  const extent = `from ${timeText(range.from)} to ${timeText(range.to)}`;
  return [
    `Timeline${inScenario(scenario)} ${extent}${title ? `: ${title}` : ''}`,
    ...(timeline.sliding ? [ONE_SAMPLE] : []),
    ...section('Events', [...aligned(eventRows), ...rest]),
    ...section('Fluents', aligned(lanes.map(({ fluent, spans }) => [fluent, stretches(spans)]))),
    ...curves.flatMap(({ fluent, segments }) => section(fluent, firstOf(segments, limit, pieceText))),
    ...section('Shaded', aligned(shades.map(({ label, spans }) => [label, stretches(spans)]))),
    ...section('Marked', aligned(marks.map(({ label, span }) => [label, spanText(span, timeText)]))),
    ...(stop ? [`stopped: the timeline is not known after ${timeText(range.to)}`, ...diagnosticLines(stop)] : []),
  ];
}

export function plotLines({ x, y, series, stop }: Plot, scenario: string | undefined, limit: number): string[] {
  const window = [x, y].map(({ name, from, to }) => `${name} from ${exactText(from)} to ${exactText(to)}`);
  const shapes = ({ segments, regions }: PlotSeries): string[] => [
    ...firstOf(segments, limit, segmentText),
    ...firstOf(regions, limit, regionText),
    ...(segments.length + regions.length === 0 ? [stop ? 'none found before the stop' : 'no answers here'] : []),
  ];
  return [
    `Plot of ${y.name} against ${x.name}${inScenario(scenario)}, for ${window.join(' and ')}`,
    ...series.flatMap((one) => section(one.label, shapes(one))),
    ...(stop ? ['stopped: the search was cut short, so answers may be missing', ...diagnosticLines(stop)] : []),
  ];
}

export function kindOf(event: { narrated: boolean; input?: boolean }): 'narrated' | 'triggered' | 'input' {
  if (event.input) return 'input';
  return event.narrated ? 'narrated' : 'triggered';
}

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [`${title}:`, ...indent(lines)];
}

function pieceText({ from, to, fromOpen, toOpen }: Segment): string {
  const during = spanText({ lower: { value: from.x, strict: fromOpen }, upper: { value: to.x, strict: toOpen } });
  return `${during}: ${exactText(from.y)}${from.y === to.y ? '' : ` → ${exactText(to.y)}`}`;
}

function pointText({ x, y }: Point): string {
  return `(${x}, ${y})`;
}

function segmentText({ from, to, fromOpen, toOpen }: Segment): string {
  if (from.x === to.x && from.y === to.y) return `point ${pointText(from)}`;
  const end = (point: Point, open: boolean): string => pointText(point) + (open ? ' excluded' : '');
  return `line from ${end(from, fromOpen)} to ${end(to, toOpen)}`;
}

function regionText({ corners, open }: PlotSeries['regions'][number]): string {
  const points = corners.map(pointText);
  const edges = points.flatMap((point, at) => (open[at] ? [`${point} to ${points[(at + 1) % points.length]}`] : []));
  return `region with corners ${points.join(', ')}${edges.length > 0 ? `; edges excluded: ${edges.join(', ')}` : ''}`;
}
