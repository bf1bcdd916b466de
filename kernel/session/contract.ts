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

export interface InputFile {
  /** What messages call it. */
  name: string;
  path: string;
  sha256: string;
  isTable: boolean;
}

/** What a scenario gives its checks to range over. The lists are source text, and a long one is cut short. */
export interface Setting {
  scenario?: string;
  /** Whether the program has the Event Calculus. */
  isTimed: boolean;
  /** The first narrated events, as `press at 5`. */
  events: string[];
  eventCount: number;
  logs: string[];
  /** The scenario's own facts, apart from its events. */
  facts: string[];
  parameters: string[];
  horizon?: string;
}

/** What a cell's results rest on, for a report. It goes in the reply, and is not saved in the notebook. */
export interface Grounds {
  files: InputFile[];
  settings: Setting[];
}

export interface CellOutcome {
  /** Set if the cell read a file or has a check. */
  grounds?: Grounds;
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
