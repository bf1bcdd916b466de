/** What the kernel's main thread and its worker say to each other. One call is under way at a time. */
import type { CellOutcome, CellRequest, Completion, JournalChange, Progress } from '../session/contract.js';
import type { Output } from '../session/outputs.js';

export interface WorkerSetup {
  directory: string;
  /** One shared word, non-zero when the running cell should stop. A busy worker cannot read messages. */
  interrupt: Int32Array;
  /** The state to start from. */
  journal: [key: string, data: unknown][];
}

export type Call =
  | { method: 'execute'; request: CellRequest }
  | { method: 'complete'; code: string; cursor: number }
  | { method: 'inspect'; code: string; cursor: number };

export interface Results {
  execute: CellOutcome;
  complete: Completion;
  inspect: Output | undefined;
}

export type WorkerEvent =
  /** The session is built, and the journal restored. */
  | { kind: 'ready' }
  | { kind: 'journal'; change: JournalChange }
  | { kind: 'output'; output: Output }
  | { kind: 'progress'; progress: Progress }
  | { kind: 'result'; value: Results[Call['method']] };
