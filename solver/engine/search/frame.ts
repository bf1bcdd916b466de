/** A fiber's place on the scheduler's stack, and in the loop that it is part of. */
import type { Fiber } from './fiber.js';
import type { Table } from './table.js';

export const enum Phase {
  /** On the stack: it is running, or waits for the frame above it. */
  Active,
  Paused,
  /** Done, but its table may still gain answers when its leader goes round again. */
  Incomplete,
  Dead,
}

/** A call that took every answer of an incomplete table, with the number that there were then. */
export interface Consumer {
  readonly table: Table;
  readonly count: number;
}

/** Only the scheduler changes a frame. */
export class Frame {
  phase = Phase.Paused;
  depth = 0;
  /** The depth so far, with large calls counting for more. */
  weight = 0;
  /** The depth of the nearest frame that works for a `findall`. */
  barrier = 0;
  /** The latest `reopened` of the tables on the stack up to here. */
  reopened = 0;
  /** The lowest other active frame whose answers this one ran out of. */
  leader: Frame | null = null;
  /** Those of this frame and its `members`. */
  consumers: Consumer[] | null = null;
  /** The tables of the finished frames that this one leads. */
  members: Table[] | null = null;

  constructor(readonly fiber: Fiber) {}
}

/** The frame that a finished one waits on in the end. */
export function leaderOf(frame: Frame | null): Frame | null {
  while (frame?.phase === Phase.Incomplete) frame = frame.leader;
  return frame;
}

/** The active frame that keeps the table from being complete, if there is one. */
export function blocker(table: Table): Frame | null {
  const leader = leaderOf(table.frame);
  return leader?.phase === Phase.Active ? leader : null;
}
