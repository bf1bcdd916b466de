/** The worker's side: answers the main thread's calls from a session. */
import { parentPort, workerData } from 'node:worker_threads';
import type { CellSession, SessionHost } from '../session/contract.js';
import type { Call, Results, WorkerEvent, WorkerSetup } from './calls.js';

const firstProgressMilliseconds = 1000;
const nextProgressMilliseconds = 250;

/** An exception is left to end the worker: the session may be half changed, and the journal is not. */
export function serve(createSession: (host: SessionHost) => CellSession): void {
  const port = parentPort;
  if (!port) throw new Error('A session is served from a worker thread.');
  const { directory, interrupt, journal } = workerData as WorkerSetup;
  const post = (event: WorkerEvent): void => port.postMessage(event);
  let ready = false;
  let progressDue = Infinity;

  const session = createSession({
    directory,
    poll(progress) {
      const now = performance.now();
      if (now >= progressDue) {
        progressDue = now + nextProgressMilliseconds;
        post({ kind: 'progress', progress: progress() });
      }
      return ready && Atomics.load(interrupt, 0) !== 0;
    },
    journal(change) {
      if (ready) post({ kind: 'journal', change });
    },
  });

  function answer(call: Call): Results[Call['method']] {
    if (call.method !== 'execute') return session[call.method](call.code, call.cursor);
    progressDue = performance.now() + firstProgressMilliseconds;
    const outcome = session.execute(call.request, (output) => {
      post({ kind: 'output', output });
      progressDue = performance.now() + firstProgressMilliseconds;
    });
    progressDue = Infinity;
    return outcome;
  }

  if (journal.length > 0) session.restore(journal);
  ready = true;
  post({ kind: 'ready' });
  port.on('message', (call: Call) => post({ kind: 'result', value: answer(call) }));
}
