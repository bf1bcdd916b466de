/** What the worker may ask of a session, and what a session needs from its surroundings. */
import type { Diagnostic, NarrativeProgress } from '../../solver/results.js';
import type { Output } from './outputs.js';

export interface CellRequest {
  code: string;
  /** The front end's `cellId`, if it sent one. */
  id?: string;
  /** Cells that the front end has deleted since the last request. */
  deleted?: string[];
  /** The code is a goal, as in a user expression, and so cannot change the rules. */
  isGoal?: boolean;
  /** The execution count. Messages call the cell `cell 4`. */
  count: number;
}

export interface CellOutcome {
  /** Set for bad input and for an interrupt, which end the cell. It is not among the outputs. */
  error?: Diagnostic;
}

export interface Progress {
  query: string;
  milliseconds: number;
  /** Absent for a command that is many searches. */
  goals?: number;
  /** How far the timeline sweep has got, as a decimal. */
  sweptTo?: string;
  narratives?: NarrativeProgress;
}

/**
 * One change to what a session must remember. Whoever keeps the latest `data` for each key, in the order in which
 * keys first appeared, can rebuild the session after a crash.
 */
export type JournalChange =
  { kind: 'set'; key: string; data: unknown } | { kind: 'delete'; key: string } | { kind: 'clear' };

export interface SessionHost {
  /** The folder that a cell's `#include` is relative to. */
  directory: string;
  /** Called every few milliseconds during a search. Returning true interrupts it. */
  poll(progress: () => Progress): boolean;
  /** Called as soon as a change is made: a cell's clauses are journalled before its queries run. */
  journal(change: JournalChange): void;
}

/** Offsets count UTF-16 code units. */
export interface Completion {
  start: number;
  end: number;
  matches: {
    text: string;
    type: 'predicate' | 'event' | 'fluent' | 'directive' | 'scenario' | 'atom';
    /** The arguments, if it takes any: `(Fluent, T)`. */
    signature?: string;
  }[];
}

/** Every method is synchronous. */
export interface CellSession {
  execute(request: CellRequest, emit: (output: Output) => void): CellOutcome;
  complete(code: string, cursor: number): Completion;
  inspect(code: string, cursor: number): Output | undefined;
  /** Rebuilds the state that the journal describes, without running any query. */
  restore(entries: [key: string, data: unknown][]): void;
}
