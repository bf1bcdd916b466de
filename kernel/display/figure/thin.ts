/** Cuts a timeline's data down to what a still picture can show, so that the size of its SVG is bounded by its area. */
import type { Bar, TimelineData } from './timeline-data.js';

/** Marks of one kind that are closer than this many pixels hide each other. */
const MARK_PITCH = 5;
/** Strokes hide each other when their ends share cells of this width in pixels, `LEVELS` of them to a panel's height. */
const STROKE_PITCH = 2;
const LEVELS = 45;

export function thin(data: TimelineData, [from, to]: [number, number], width: number): TimelineData {
  const pixel = (to - from) / width;
  const inView = ({ x, x2 = x }: { x: number; x2?: number }): boolean => x2 >= from && x <= to;
  const slot = (x: number): number => Math.floor((x - from) / pixel / MARK_PITCH);
  return {
    ...data,
    events: oneForEach(data.events.filter(inView), ({ row, kind, x }) => `${row} ${kind} ${slot(x)}`),
    lanes: joinBars(data.lanes.filter(inView), pixel),
    shades: joinBars(data.shades.filter(inView), pixel),
    marks: data.marks.filter(inView),
    curves: data.curves.map(({ name, strokes, dots }) => {
      const shown = strokes.filter(inView);
      const low = shown.reduce((least, { y, y2 }) => Math.min(least, y, y2), Infinity);
      const high = shown.reduce((most, { y, y2 }) => Math.max(most, y, y2), -Infinity);
      const cell = (x: number, y: number): string =>
        `${Math.floor((x - from) / pixel / STROKE_PITCH)} ${Math.floor(((y - low) / (high - low)) * LEVELS)}`;
      // Strokes are dropped and never merged, so that no jump is drawn as a line.
      return {
        name,
        strokes: oneForEach(shown, ({ x, y, x2, y2 }) => `${cell(x, y)} ${cell(x2, y2)}`),
        dots: oneForEach(dots.filter(inView), ({ x, y, open }) => `${cell(x, y)} ${open}`),
      };
    }),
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
