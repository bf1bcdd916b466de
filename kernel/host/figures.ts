/** Draws figures in a thread of their own. A large one takes seconds, in which the kernel must go on answering. */
import { Worker } from 'node:worker_threads';
import type { Bundle } from '../display/bundle.js';
import type { Output } from '../session/outputs.js';
import { RequestError } from './errors.js';

export class Figures {
  private worker?: Worker;
  /** In the order in which they were asked for, which is the order in which they are drawn. */
  private readonly pending: { resolve(bundle: Bundle): void; reject(error: Error): void }[] = [];

  draw(output: Output): Promise<Bundle> {
    return new Promise((resolve, reject) => {
      (this.worker ??= this.start()).postMessage(output);
      this.pending.push({ resolve, reject });
    });
  }

  /** Gives up the figures that are not drawn yet, if there are any. */
  interrupt(): void {
    if (this.pending.length > 0) this.abandon(new RequestError('interrupted', 'Interrupted while drawing a figure.'));
  }

  private start(): Worker {
    const worker = new Worker(new URL('figure-worker.js', import.meta.url));
    // A worker that has been abandoned may still deliver what it had sent.
    worker.on('message', (bundle: Bundle) => worker === this.worker && this.pending.shift()?.resolve(bundle));
    worker.on('error', (error: Error) => worker === this.worker && this.abandon(error));
    return worker;
  }

  private abandon(error: Error): void {
    void this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.splice(0)) reject(error);
  }
}
