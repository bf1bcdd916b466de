/** Cuts a timeline's data down to what a still picture can show, so that the size of its SVG is bounded by its area. */
import type { Stroke } from './marks.js';
import type { Bar, TimelineData } from './timeline-data.js';

/** Marks of one kind that are closer than this many pixels hide each other. */
const MARK_PITCH = 5;

export function thin(data: TimelineData, [from, to]: [number, number], width: number): TimelineData {
  const pixel = (to - from) / width;
  const inView = ({ x, x2 = x }: { x: number; x2?: number }): boolean => x2 >= from && x <= to;
  const slot = (x: number): number => Math.floor((x - from) / pixel / MARK_PITCH);
  return {
    ...data,
    events: oneForEach(data.events.filter(inView), ({ row, kind, x }) => `${row} ${kind} ${slot(x)}`),
    lanes: joinBars(data.lanes.filter(inView), pixel),
    shades: joinBars(data.shades.filter(inView), pixel),
    curves: data.curves.map(({ name, strokes, dots }) => ({
      name,
      strokes: joinStrokes(strokes.filter(inView), pixel),
      dots: oneForEach(dots.filter(inView), ({ x, y }) => `${slot(x)} ${y.toPrecision(2)}`),
    })),
  };
}

function oneForEach<Mark>(marks: Mark[], key: (mark: Mark) => string): Mark[] {
  return [...new Map(marks.map((mark) => [key(mark), mark])).values()];
}

/** A gap of less than a pixel is hidden by the outlines of the bars on either side. */
function joinBars(bars: Bar[], pixel: number): Bar[] {
  const joined: Bar[] = [];
  for (const bar of bars) {
    const last = joined.at(-1);
    if (last?.row === bar.row && bar.x >= last.x && bar.x - last.x2 < pixel) last.x2 = Math.max(last.x2, bar.x2);
    else joined.push({ ...bar });
  }
  return joined;
}

/** Strokes that fall within one pixel of time become one, from their lowest value to their highest. */
function joinStrokes<Piece extends Stroke>(strokes: Piece[], pixel: number): Piece[] {
  const joined: Piece[] = [];
  for (const stroke of strokes) {
    const last = joined.at(-1);
    if (last && stroke.x >= last.x && stroke.x2 - last.x < pixel) {
      const values = [last.y, last.y2, stroke.y, stroke.y2];
      Object.assign(last, { x2: stroke.x2, y: Math.min(...values), y2: Math.max(...values) });
    } else joined.push({ ...stroke });
  }
  return joined;
}
