/** A timeline's time axis: plain numbers with their unit, or the calendar. */
import type { Timeline } from '../../../solver/results.js';
import { TICK_FORMAT } from './marks.js';
import type { TimelineData } from './timeline-data.js';

export interface Clock {
  /** Where a time is on the axis. */
  place(time: number): number;
  type: 'quantitative' | 'temporal';
  scale: object;
  format: string | object;
  title: string;
}

export function clockOf({ unit, calendar }: Pick<Timeline, 'unit' | 'calendar'>, [start, end]: number[]): Clock {
  // A date in JavaScript holds whole milliseconds, and no more than 8.64e15 of them.
  if (!calendar || (end - start) * calendar.step < 50 || !(end * calendar.step < 1e14)) {
    const title = unit ? `time (${unit})` : 'time';
    return { place: (time) => time, type: 'quantitative', scale: { zero: false }, format: TICK_FORMAT, title };
  }
  const { origin, step, isDated, zone } = calendar;
  const place = (time: number): number => origin + time * step;
  const day = isDated ? '%b %d' : '%H:%M';
  const [month, year] = isDated ? ['%b %Y', '%Y'] : [day, day];
  const format = { milliseconds: '%M:%S.%L', seconds: '%H:%M:%S', minutes: '%H:%M', hours: '%H:%M' };
  const date = isDated && new Date(place(start)).toISOString().split('T')[0];
  return {
    place,
    type: 'temporal',
    // The origin is as the log's own clocks show it, so the reader's zone must not shift it.
    scale: { type: 'utc' },
    format: { ...format, date: day, week: day, month, quarter: month, year },
    title: `time${date ? `, from ${date}` : ''}${zone ? ` (${zone})` : ''}`,
  };
}

/** The same data, with each time at its place on the axis. */
export function onClock(data: TimelineData, { place }: Clock): TimelineData {
  const moved = <Row extends { x: number; x2?: number }>(rows: Row[]): Row[] =>
    rows.map((row) => ({ ...row, x: place(row.x), ...(row.x2 !== undefined && { x2: place(row.x2) }) }));
  return {
    ...data,
    events: moved(data.events),
    lanes: moved(data.lanes),
    shades: moved(data.shades),
    marks: moved(data.marks),
    curves: data.curves.map(({ name, strokes, dots }) => ({ name, strokes: moved(strokes), dots: moved(dots) })),
  };
}
