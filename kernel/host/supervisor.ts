/** Keeps a session running in a worker thread, and rebuilds it from its journal when the worker is lost. */
import { Worker } from 'node:worker_threads';
import type { JournalChange, Progress } from '../session/contract.js';
import type { Output } from '../session/outputs.js';
import type { Call, Results, WorkerEvent, WorkerSetup } from './calls.js';
import { reportHint, RequestError } from './errors.js';

/** How long an interrupted worker may take to stop by itself, which keeps its cache. */
const graceMilliseconds = 700;
const stackMegabytes = 64;
const kept = 'The rules are kept; cached answers are not.';

export interface WorkerOptions {
  /** A module that calls `serve`. */
  script: URL;
  directory: string;
  heapMegabytes: number;
}

export interface CellListener {
  output(output: Output): void;
  progress(progress: Progress): void;
}

interface PendingCall {
  resolve(value: unknown): void;
  reject(error: RequestError): void;
  listener?: CellListener;
  /** Set once the call is interrupted: ends the worker when the grace runs out. */
  deadline?: NodeJS.Timeout;
}

export class Supervisor {
  private readonly journal = new Map<string, unknown>();
  private readonly interruptFlag = new Int32Array(new SharedArrayBuffer(4));
  private worker?: Worker;
  /** `ending` from the moment that it is told to terminate: a result that still arrives no longer counts. */
  private state: 'starting' | 'ready' | 'ending' = 'starting';
  private pending?: PendingCall;
  /** A loss between calls that cost the user the rules. The next call reports it. */
  private unreported?: RequestError;

  constructor(private readonly options: WorkerOptions) {
    this.start();
  }

  /** Rejects with a `RequestError` if the worker is lost. The caller waits for one call before it makes the next. */
  call<C extends Call>(call: C, listener?: CellListener): Promise<Results[C['method']]> {
    return new Promise((resolve, reject) => {
      if (this.unreported && call.method === 'execute') {
        reject(this.unreported);
        this.unreported = undefined;
        return;
      }
      Atomics.store(this.interruptFlag, 0, 0);
      this.pending = { resolve, reject, listener };
      (this.worker ?? this.start()).postMessage(call);
    });
  }

  /** Stops the call that is under way, if any. */
  interrupt(): void {
    if (!this.pending) return;
    Atomics.store(this.interruptFlag, 0, 1);
    this.pending.deadline ??= setTimeout(() => {
      this.state = 'ending';
      void this.worker?.terminate();
    }, graceMilliseconds);
  }

  private start(): Worker {
    const { script, directory, heapMegabytes } = this.options;
    const workerData: WorkerSetup = { directory, interrupt: this.interruptFlag, journal: [...this.journal] };
    const resourceLimits = { maxOldGenerationSizeMb: heapMegabytes, stackSizeMb: stackMegabytes };
    const worker = new Worker(script, { workerData, resourceLimits });
    let failure: NodeJS.ErrnoException | undefined;
    worker.on('message', (event: WorkerEvent) => this.receive(event));
    worker.on('error', (error: Error) => (failure = error));
    // Every message that the worker posted is delivered before `exit`, so the journal is complete by then.
    worker.on('exit', () => this.recover(failure));
    this.state = 'starting';
    return (this.worker = worker);
  }

  private receive(event: WorkerEvent): void {
    switch (event.kind) {
      case 'ready':
        if (this.state === 'starting') this.state = 'ready';
        return;
      case 'journal':
        return this.record(event.change);
      case 'output':
        return this.pending?.listener?.output(event.output);
      case 'progress':
        return this.pending?.listener?.progress(event.progress);
      case 'result':
        if (this.state !== 'ending') this.takePending()?.resolve(event.value);
    }
  }

  private record(change: JournalChange): void {
    if (change.kind === 'set') this.journal.set(change.key, change.data);
    else if (change.kind === 'delete') this.journal.delete(change.key);
    else this.journal.clear();
  }

  private takePending(): PendingCall | undefined {
    const { pending } = this;
    clearTimeout(pending?.deadline);
    this.pending = undefined;
    return pending;
  }

  private recover(failure?: NodeJS.ErrnoException): void {
    const pending = this.takePending();
    this.worker = undefined;
    if (failure) console.error(failure);
    if (this.state !== 'starting') {
      pending?.reject(this.explain(failure));
      this.start();
      return;
    }
    // The same start would fail again. Drop the journal, and leave the next attempt to the next call.
    const restoring = this.journal.size > 0;
    this.journal.clear();
    const error = restoring
      ? new RequestError('restore', `The rules could not be restored: ${reason(failure)}`, 'Run their cells again.')
      : new RequestError('internal', `The solver could not start: ${reason(failure)}`, reportHint);
    if (pending) pending.reject(error);
    else if (restoring) this.unreported = error;
  }

  private explain(failure?: NodeJS.ErrnoException): RequestError {
    if (this.state === 'ending') return new RequestError('interrupted', 'Interrupted.', kept);
    if (failure?.code === 'ERR_WORKER_OUT_OF_MEMORY') {
      return new RequestError(
        'memory',
        `The solver ran past its memory limit of ${this.options.heapMegabytes} MB.`,
        `${kept} Narrow the query, or set EVENTCALC_MEMORY_MB higher before the kernel starts.`,
      );
    }
    return new RequestError('internal', `The solver crashed: ${reason(failure)}`, `${kept} ${reportHint}`);
  }
}

function reason(failure?: Error): string {
  return failure?.message ?? 'its thread ended.';
}
