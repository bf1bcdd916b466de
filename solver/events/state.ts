/** All that the future of one timeline can depend on. `step.ts` takes it over an instant. */
import type { Diagnostic } from '../results.js';
import type { Origin } from '../syntax/source.js';
import { Kind } from '../syntax/term.js';
import type { Agenda } from './agenda.js';
import type { Alarms } from './alarms.js';
import type { Description } from './description.js';
import { notGround } from './diagnoses.js';
import { type Entry, START, type Time } from './entries.js';
import { type Fact, originOf } from './fact.js';
import type { Narrated } from './narrative.js';
import type { SweptTimeline } from './timeline.js';
import type { History } from './view.js';
import type { World } from './world.js';

/** The next round in which anything may happen. Nothing is missed before it. */
export interface NextInstant {
  /** Undefined if nothing more ever happens. */
  readonly time: Time | undefined;
  readonly round: number;
  /** The triggers that applied at the last time, and go on applying until this one. */
  readonly held: readonly Fact[];
  /** The triggers whose stretches reach this time. Undefined if nothing is known about them. */
  readonly foreseen?: readonly Fact[];
  /** For a later round: the entries that the one before began or ended. */
  readonly changed?: readonly Entry[];
}

/** The search for the rates of the quantities after a round. */
export interface Settling {
  /** The round that follows if there is one. */
  readonly then: NextInstant | undefined;
  /** The guesses so far. */
  readonly tried: readonly string[];
}

const MAX_NOTICES = 20;

export class State implements History {
  /** How many of the world's inputs are on the timeline. */
  given = 0;
  /** The triggers that were true at the last time. */
  applied: readonly Fact[] = [];
  /** Set while the rates after the last round are not known. */
  settling: Settling | undefined = undefined;
  /** When a rate next changes, if nothing happens before. */
  ratesUntil: Time | undefined = undefined;
  /** Set once it is known. */
  next: NextInstant | undefined = undefined;
  /** Set once a trajectory reads ahead. Any fluent may then depend on the events of its own instant. */
  live = false;
  /** Whether entries keep their derivations, and through them the past. */
  proving = true;
  /** Whether rules are asked again only for what they read. That pays on a long timeline. */
  selective = false;
  /** A cache, which forks do not share. */
  alarms: { readonly triggers: Alarms; readonly rates: Alarms } | undefined = undefined;
  /** Warnings and notes, one for each rule. */
  notices = new Map<Origin | undefined, () => Diagnostic>();

  constructor(
    readonly description: Description,
    readonly agenda: Agenda,
    readonly world: World,
    public timeline: SweptTimeline,
    public horizon: Time | undefined,
    /** The first narrated event that is not yet on the timeline. */
    public told: Narrated | null,
  ) {}

  /** The time of the last instant, or the start. */
  get now(): Time {
    return this.timeline.instants[this.timeline.instants.length - 1]?.time ?? START;
  }

  /** A state that goes on by itself, in this world or a part of it. The two share their past. */
  fork(world = this.world, timeline = this.timeline.fork()): State {
    const fork = new State(this.description, this.agenda, world, timeline, this.horizon, this.told);
    fork.given = this.given;
    fork.applied = this.applied;
    fork.settling = this.settling;
    fork.ratesUntil = this.ratesUntil;
    fork.next = this.next;
    fork.live = this.live;
    fork.proving = this.proving;
    fork.selective = this.selective;
    fork.notices = this.notices;
    return fork;
  }

  notice(fact: Fact, diagnostic: () => Diagnostic): void {
    const rule = originOf(fact.steps);
    if (this.notices.size < MAX_NOTICES && !this.notices.has(rule))
      this.notices = new Map(this.notices).set(rule, diagnostic);
  }

  timeText(time: Time): string {
    return this.description.timeText(this.world.system.reduce(time));
  }

  requireSubject(fact: Fact, position: number, role: 'event' | 'fluent', time: Time): void {
    const subject = fact.args[position];
    if (subject.kind !== Kind.Struct || !this.world.isDefinite(fact, subject))
      throw notGround(fact, position, role, this.timeText(time));
  }
}
