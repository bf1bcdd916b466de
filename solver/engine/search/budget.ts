/** What one query may spend, and has spent. */
import type { Limits } from '../../limits.js';
import { Stop } from '../../problem.js';
import type { Diagnostic, NarrativeProgress, Statistics } from '../../results.js';
import type { Rule } from '../program/predicate.js';
import { stop } from '../store/fault.js';

export interface SearchProgress {
  milliseconds: number;
  goals: number;
  /** How far the timeline sweep has got, as a decimal. */
  sweptTo?: string;
  narratives?: NarrativeProgress;
}

/** Called every few milliseconds. A diagnostic stops the search. */
export type Poll = (progress: () => SearchProgress) => Diagnostic | undefined;

/** Ends a search that has done the work that it was allowed. Only the one that set that bound catches it. */
export class OutOfFuel extends Error {
  constructor(readonly owner: object) {
    super('out of fuel');
  }
}

const STEPS_BETWEEN_CLOCK_READS = 64;
const MILLISECONDS_BETWEEN_POLLS = 4;

/** Stops that come from outside the search, and so must never be taken for part of a result. */
export const isExternal = ({ code }: Diagnostic): boolean => ['interrupted', 'timeout', 'memory'].includes(code);

export const raiseHint = (name: keyof Limits, value: number): string =>
  `If that is expected, raise the limit: #limit ${name} ${value * 10}.`;

export class Budget {
  goals = 0;
  hits = 0;
  misses = 0;
  sweptTo?: number;
  /** Set while a search over the inputs runs. */
  narratives?: NarrativeProgress;
  /** If set, it gains every rule that takes part in a solution. */
  applied?: Set<Rule>;
  /** Units of work of any kind. */
  private steps = 0;
  private nextCheck = 0;
  private spent = false;
  private lastStep = Infinity;
  private readonly started = performance.now();
  private polled = this.started;

  constructor(
    readonly limits: Limits,
    private readonly poll?: Poll,
  ) {}

  get statistics(): Statistics {
    const { goals, hits, misses } = this;
    return { milliseconds: performance.now() - this.started, goals, cacheHits: hits, cacheMisses: misses };
  }

  tick(steps = 1): void {
    if ((this.steps += steps) >= this.nextCheck) this.check();
  }

  /** Runs `look`, or gives undefined if it takes more than `steps`. It counts work and not time, so results repeat. */
  briefly<Result>(steps: number, look: () => Result): Result | undefined {
    const before = this.lastStep;
    this.lastStep = Math.min(before, this.steps + steps);
    try {
      return look();
    } catch (error) {
      if (error instanceof OutOfFuel && error.owner === this && this.steps <= before) return undefined;
      throw error;
    } finally {
      this.lastStep = before;
    }
  }

  /** Runs extra work, unless the time is up or the search has been interrupted, before it or during it. */
  unlessSpent<Result>(work: () => Result): Result | undefined {
    try {
      return this.spent ? undefined : work();
    } catch (error) {
      if (this.spent) return undefined;
      throw error;
    }
  }

  private check(): void {
    this.nextCheck = this.steps + STEPS_BETWEEN_CLOCK_READS;
    if (this.steps > this.lastStep) throw new OutOfFuel(this);
    const now = performance.now();
    if (now - this.polled < MILLISECONDS_BETWEEN_POLLS) return;
    this.polled = now;
    const milliseconds = now - this.started;
    const { seconds } = this.limits;
    if (seconds > 0 && milliseconds > seconds * 1000) {
      this.spent = true;
      const hint = 'Allow more time with --timeout or #limit seconds, or narrow the query.';
      throw stop({ code: 'timeout', message: `the search passed its time limit of ${seconds} s.`, hint });
    }
    const { goals, sweptTo, narratives } = this;
    const reason = this.poll?.(() => ({ milliseconds, goals, sweptTo: sweptTo?.toString(), narratives }));
    if (!reason) return;
    this.spent = true;
    throw new Stop(reason);
  }
}
