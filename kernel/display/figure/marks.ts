/**
 * What timelines and plots have in common. Users' text appears in a spec only as data, as a parameter's value or as a
 * title: never in an expression or as a field name.
 */
import type { TopLevelSpec } from 'vega-lite';
import type { Diagnostic, Exact, Point, Segment } from '../../../solver/results.js';
import { decimalText, exactText, toNumber } from '../exact.js';
import { printable } from '../plain/lines.js';
import { headline } from '../wording.js';

/** A layered view, and one of its layers. */
export type Panel = Extract<Extract<TopLevelSpec, { vconcat: unknown }>['vconcat'][number], { layer: unknown }>;
export type Layer = Extract<Panel['layer'][number], { mark: unknown }>;

export const SCHEMA = 'https://vega.github.io/schema/vega-lite/v5.json';
export const PALETTE = ['#3b82c4', '#e07b1a', '#2f9e62', '#d6455d', '#9467d0', '#1aa3ad', '#b08a1e', '#d162ae'];

export const CONFIG: NonNullable<TopLevelSpec['config']> = {
  // Descriptions of marks are expressions that Vega-Lite builds from titles.
  aria: false,
  axis: { gridColor: '#888', gridOpacity: 0.2, labelFontSize: 11, labelLimit: 0 },
  legend: { labelFontSize: 11, labelLimit: 0, title: null },
  title: { anchor: 'start', frame: 'group', fontSize: 13, subtitleFontSize: 11 },
};

/** Plain digits for ordinary numbers, and an exponent for the rest. */
export const TICK_FORMAT = '.12~g';
export const TOOLTIP = { tooltip: { field: 'tip' } };
export const ZOOM_HINT = 'Scroll to zoom, drag to pan, double-click to reset.';

/** Differences of coordinates must stay finite. */
const FARTHEST = 1e300;
const LONGEST_EXACT = 80;
const CAPTION_WIDTH = 100;

export function coordinate(value: Exact): number {
  return Math.max(-FARTHEST, Math.min(FARTHEST, toNumber(value)));
}

/** A scale needs some extent, so an instant is widened. */
export function domainOf({ from, to }: { from: Exact; to: Exact }): [number, number] {
  const [low, high] = [coordinate(from), coordinate(to)];
  const margin = low < high ? 0 : Math.max(1, Math.abs(low) / 1000);
  return [low - margin, high + margin];
}

/** Cuts out the middle, since long names tend to differ in their last argument. */
export function shorten(text: string, length: number): string {
  const letters = [...printable(text).replace(/\s+/g, ' ')];
  if (letters.length <= length) return letters.join('');
  const tail = Math.floor(length / 3);
  return `${letters.slice(0, length - tail - 1).join('')}…${letters.slice(-tail).join('')}`;
}

/** The exact value, unless it is too long for a tooltip to hold. */
export function tipNumber(value: Exact): string {
  return value.length <= LONGEST_EXACT ? exactText(value) : `${shorten(value, 30)} (${decimalText(value)})`;
}

/** The lines under a figure's title that say why it is incomplete. */
export function stopCaption(lead: string, stop: Diagnostic): string[] {
  const text = shorten(`⚠ ${lead} ${headline(stop)} ${stop.hint ?? ''}`.trim(), 5 * CAPTION_WIDTH);
  const lines = text.match(new RegExp(`\\S.{0,${CAPTION_WIDTH}}(?=\\s|$)|\\S{1,${CAPTION_WIDTH}}`, 'gu'));
  return lines ?? [];
}

export interface Stroke {
  x: number;
  y: number;
  x2: number;
  y2: number;
}

export function strokeOf(from: Point, to: Point): Stroke {
  return { x: coordinate(from.x), y: coordinate(from.y), x2: coordinate(to.x), y2: coordinate(to.y) };
}

export interface End {
  point: Point;
  open: boolean;
  /** The end is a whole segment, which nothing but its dot would show. */
  alone: boolean;
}

/** The ends that deserve a dot: all but those where one segment takes over from another. */
export function looseEnds(segments: Segment[]): End[] {
  const meetings = new Map<string, End[]>();
  const meet = (end: End): void => {
    const key = pointKey(end.point);
    if (!meetings.get(key)?.push(end)) meetings.set(key, [end]);
  };
  for (const { from, to, fromOpen, toOpen } of segments) {
    const alone = pointKey(from) === pointKey(to);
    meet({ point: from, open: fromOpen, alone });
    if (!alone) meet({ point: to, open: toOpen, alone });
  }
  return [...meetings.values()].flatMap((ends) => {
    const closed = ends.find((end) => !end.open);
    if (!closed) return [ends[0]];
    return ends.filter((end) => !end.alone).length < 2 ? [closed] : [];
  });
}

export function pointKey({ x, y }: Point): string {
  return `${x},${y}`;
}
