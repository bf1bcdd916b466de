/** The entry point of the thread that draws figures. An exception is left to end it. */
import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { toBundle } from '../display/bundle.js';

const port = parentPort!;
for await (const [output] of on(port, 'message')) port.postMessage(await toBundle(output));
