/** A timeline as the rows of data that its figure draws. */
import type { Segment, Span, Timeline } from '../../../solver/results.js';
import { kindOf } from '../plain/figures.js';
import { grouped, spanText } from '../wording.js';
import { coordinate, looseEnds, PALETTE, shorten, type Stroke, strokeOf, tipNumber } from './marks.js';

export interface EventMark {
  row: number;
  x: number;
  kind: ReturnType<typeof kindOf>;
  tip: string;
}

export interface Bar {
  row: number;
  x: number;
  x2: number;
  colour: string;
  tip: string;
}

export interface Curve {
  name: string;
  strokes: (Stroke & { tip: string })[];
  dots: { x: number; y: number; open: boolean; tip: string }[];
}

export interface TimelineData {
  /** The name of each row: events, fluents, shaded goals, then marks. */
  labels: string[];
  events: EventMark[];
  lanes: Bar[];
  shades: Bar[];
  marks: Bar[];
  curves: Curve[];
  /** Says what there was no room for. */
  remarks: string[];
}

const MOST = { eventRows: 30, lanes: 80, curves: 30, dots: 120 };
export const LABEL_LENGTH = 40;
export const SHADE_COLOURS = [PALETTE[3], PALETTE[6], PALETTE[5], PALETTE[7]];

export function timelineData(timeline: Timeline): TimelineData {
  const { names, rowOf } = eventRows(timeline.events.map((event) => event.name));
  const lanes = timeline.lanes.slice(0, MOST.lanes);
  const curves = timeline.curves.slice(0, MOST.curves);
  const hidden = timeline.lanes.length + timeline.curves.length - lanes.length - curves.length;
  const { marks = [] } = timeline;
  const marked = [...new Set(marks.map((mark) => mark.label))];
  const unmarked = [...names, ...lanes.map((lane) => lane.fluent), ...timeline.shades.map((shade) => shade.label)];
  return {
    labels: [...unmarked, ...marked].map((label) => shorten(label, LABEL_LENGTH)),
    events: timeline.events.map((event) => ({
      row: rowOf(event.name),
      x: coordinate(event.time),
      kind: kindOf(event),
      tip: `${event.name} at ${tipNumber(event.time)}`,
    })),
    lanes: lanes.flatMap(({ fluent, spans }, index) => bars(fluent, spans, names.length + index, PALETTE[0])),
    shades: timeline.shades.flatMap(({ label, spans }, index) =>
      bars(label, spans, names.length + lanes.length + index, SHADE_COLOURS[index % SHADE_COLOURS.length]),
    ),
    marks: marks.map(({ label, span, fault }) => ({
      row: unmarked.length + marked.indexOf(label),
      x: coordinate(span.lower.value),
      x2: coordinate(span.upper.value),
      colour: fault ? PALETTE[3] : PALETTE[5],
      tip: `${label} ${when(span)}`,
    })),
    curves: curves.map(({ fluent, segments }) => curveOf(fluent, segments, timeline.range.to)),
    remarks: hidden === 0 ? [] : [`Fluents not drawn: ${grouped(hidden)}. Name those that you want after #timeline.`],
  };
}

/** A row for each event. When they are too many, the largest families share a row, and then the latest events do. */
function eventRows(events: string[]): { names: string[]; rowOf(name: string): number } {
  const distinct = [...new Set(events)];
  const familyOf = (name: string): string => name.replace(/\(.*\)$/s, '(…)');
  const sizes = new Map<string, number>();
  for (const family of distinct.map(familyOf)) sizes.set(family, (sizes.get(family) ?? 0) + 1);
  const merged = new Set<string>();
  let count = distinct.length;
  for (const [family, size] of [...sizes].sort((a, b) => b[1] - a[1])) {
    if (count <= MOST.eventRows || size === 1) break;
    merged.add(family);
    count -= size - 1;
  }
  const labelOf = (name: string): string => (merged.has(familyOf(name)) ? familyOf(name) : name);
  const labels = [...new Set(distinct.map(labelOf))];
  const own = labels.length > MOST.eventRows ? labels.slice(0, MOST.eventRows - 1) : labels;
  const rows = new Map(own.map((label, row) => [label, row]));
  return {
    names: own === labels ? own : [...own, `${grouped(labels.length - own.length)} other events`],
    rowOf: (name) => rows.get(labelOf(name)) ?? own.length,
  };
}

function bars(name: string, spans: Span[], row: number, colour: string): Bar[] {
  return spans.map((span) => ({
    row,
    x: coordinate(span.lower.value),
    x2: coordinate(span.upper.value),
    colour,
    tip: `${name} holds ${when(span)}`,
  }));
}

function when(span: Span): string {
  return `${span.lower.value === span.upper.value ? '' : 'on '}${spanText(span, tipNumber)}`;
}

/** A curve that runs on to `end` has no dot there. One with very many jumps has dots only for its lone points. */
function curveOf(fluent: string, segments: Segment[], end: string): Curve {
  const ends = looseEnds(segments).filter(({ point, alone }) => alone || point.x !== end);
  return {
    name: shorten(fluent, 2 * LABEL_LENGTH),
    strokes: segments.map(({ from, to, fromOpen, toOpen }) => {
      const span = { lower: { value: from.x, strict: fromOpen }, upper: { value: to.x, strict: toOpen } };
      const value = from.y === to.y ? tipNumber(from.y) : `${tipNumber(from.y)} → ${tipNumber(to.y)}`;
      return { ...strokeOf(from, to), tip: `${value} ${when(span)}` };
    }),
    dots: ends
      .filter(({ alone }) => alone || ends.length <= MOST.dots)
      .map(({ point, open }) => ({
        x: coordinate(point.x),
        y: coordinate(point.y),
        open,
        tip: `${tipNumber(point.y)} ${open ? 'next to, but not at,' : 'at'} ${tipNumber(point.x)}`,
      })),
  };
}
