/** The three ways in which rules see a timeline. */
import type { EventNames } from './agenda.js';
import { type Scope, Tables } from '../engine/search/table.js';
import type { Sweep } from './sweep.js';
import type { Entry, Fact, Time } from './timeline.js';

/** The instant that is being swept. It is not yet on the timeline. */
export interface Present {
  readonly time: Time;
  /** The events that are known to happen. */
  readonly events: readonly Entry[];
  /** Set while rules may still add to the events. */
  readonly open?: {
    readonly possible: EventNames;
    /** The triggers that have applied without a break since they last fired. */
    readonly held: readonly Fact[];
  };
}

export class View implements Scope {
  readonly tables = new Tables();

  constructor(
    readonly sweep: Sweep,
    /** A query extends the timeline as far as it needs. The sweep's own rules see it as if nothing more happened. */
    readonly extending: boolean,
    readonly present?: Present,
  ) {}
}
