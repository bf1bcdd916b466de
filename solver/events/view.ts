/** The ways in which rules see a timeline. */
import type { Rule } from '../engine/program/predicate.js';
import type { Fiber } from '../engine/search/fiber.js';
import { type Scope, Tables } from '../engine/search/table.js';
import { Store } from '../engine/store/bindings.js';
import type { Rational } from '../linear/rational.js';
import { System } from '../linear/system.js';
import { Sort, type Term, Var } from '../syntax/term.js';
import type { EventNames } from './agenda.js';
import type { Description } from './description.js';
import type { DeadEnd } from './diagnoses.js';
import type { Entry, Instant, Time } from './entries.js';
import type { Fact } from './fact.js';
import type { SweptTimeline } from './timeline.js';
import { relate, type Split, type World } from './world.js';

/** What look-ups need of a state. */
export interface History {
  readonly description: Description;
  readonly world: World;
  readonly timeline: SweptTimeline;
  readonly horizon: Time | undefined;
}

/** The round that is being swept. It is not yet on the timeline. */
export interface Present {
  readonly instant: Instant;
  /** From 1. A later round reads the fluents that the one before it left. */
  readonly round: number;
  /** The events that are known to happen in it. */
  readonly events: readonly Entry[];
  /** What an edge at this time is: not there, not yet known, or what the last round made. */
  readonly edges: 'none' | 'future' | 'seen';
  /** Set while rules may still add to the events. */
  readonly open?: {
    readonly possible: EventNames;
    /** The solutions that are no news, and so do not fire. Absent if there can be none. */
    readonly held?: (event: Term) => readonly Fact[];
    /** The rules that do not fire in this round. */
    readonly waiting: readonly Rule[];
  };
}

/** The timeline after `end` repeats the period that ends there, and so did that the one before it. */
export interface Period {
  readonly end: Rational;
  readonly length: Rational;
}

/** How a query gets more of the timeline. */
export interface Extension {
  /** Whether the narrative has been read. */
  readonly begun: boolean;
  /** Whether nothing more ever happens. */
  readonly finished: boolean;
  readonly narrativeIsOver: boolean;
  /** Fluents are known up to this time. So are events, but at the time itself only if `settled`. */
  readonly frontier: Time | undefined;
  readonly settled: boolean;
  /** Set once two periods are on the timeline. Look-ups then need no more of it. */
  readonly period: Period | undefined;
  readonly runsOn: boolean;
  /** Whether a look-up may go through any number of periods, or on a timeline that runs on. */
  readonly mayRepeat: boolean;
  /** Takes one step on the way to the time `needed`, or else gives the reason why it cannot. */
  advance(needed: Rational | undefined): DeadEnd | Split | undefined;
}

export class View implements Scope {
  readonly tables = new Tables();
  private aside?: View;

  constructor(
    readonly history: History,
    readonly present?: Present,
    /** Without one, the timeline is seen as if nothing more happened. */
    readonly extension?: Extension,
    /** If set, the timeline is seen as it was after the instant with this index. */
    readonly asOf?: number,
    /** Set if it looks around a time, into a margin that may have been forgotten and of which only the limit counts. */
    readonly hasMargin = false,
  ) {}

  get world(): World {
    return this.history.world;
  }

  get description(): Description {
    return this.history.description;
  }

  /** For a search that a look-up makes, which must not meet the tables that are waiting for that look-up. */
  get inner(): View {
    return (this.aside ??= new View(this.history, undefined, this.extension, this.asOf, true));
  }

  /** A fiber whose clock is the time. */
  fiberAt(time: Time): Fiber {
    const fiber = this.world.fiber(this);
    fiber.clock = time.isConstant ? time.constant : new Var();
    if (!time.isConstant) relate(fiber, fiber.parameters, fiber.clock, '=', time);
    return fiber;
  }

  /** A fiber whose clock is after `now`, and up to `bound`. */
  fiberAfter(now: Time, bound: Time | undefined): Fiber {
    const fiber = this.world.fiber(this);
    const clock = (fiber.clock = new Var(Sort.Number));
    const isPlain = now.isConstant && (!bound || (bound.isConstant && now.constant.compare(bound.constant) < 0));
    if (isPlain && fiber.store === Store.EMPTY) {
      fiber.store = new Store(System.between(clock, now.constant, bound?.constant), null, null, null);
      return fiber;
    }
    relate(fiber, fiber.parameters, fiber.clock, '<', now, true);
    if (bound) relate(fiber, fiber.parameters, fiber.clock, '=<', bound);
    return fiber;
  }
}
