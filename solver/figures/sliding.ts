/** A timeline for all values of the parameters at once, as plain data. Its times are linear in them, piece by piece. */
import type { Exact } from '../results.js';

/** A constant, and then a coefficient for each slider. */
export type Formula = Exact[];

/** The values of the sliders at which every sum stands in its relation to zero. */
export type Region = { sum: Formula; relation: '=' | '<' | '=<' }[];

/** A stretch of time, which is there while the sliders are in `region`. An instant has equal ends. */
export interface Piece {
  region: Region;
  from: Formula;
  to: Formula;
  fromOpen: boolean;
  toOpen: boolean;
  /** On a curve, the values at the two ends. */
  values?: [Formula, Formula];
}

/** An event, a fluent or a shaded goal. */
export interface Track {
  name: string;
  pieces: Piece[];
}

export interface Slider {
  /** The parameter, with its unit if it has one. */
  label: string;
  from: Exact;
  to: Exact;
  step: Exact;
  value: Exact;
}

export interface Sliding {
  /** The parameters' constraints. */
  title: string;
  sliders: Slider[];
  /** Outside these, the parameters' own constraints or the global ones leave no timeline. */
  allowed: Region[];
  range: { from: Exact; to: Exact };
  focus: { from: Exact; to: Exact };
  events: (Track & { narrated: boolean })[];
  lanes: Track[];
  curves: Track[];
  shades: Track[];
}
