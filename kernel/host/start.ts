/** A kernel's life, from its connection file to its shutdown. */
import { readConnection } from '../wire/connection.js';
import { KernelSockets } from '../wire/sockets.js';
import { frontEndDeath } from './front-end.js';
import { Kernel } from './kernel.js';
import { Supervisor } from './supervisor.js';

const defaultHeapMegabytes = 4096;
const leastHeapMegabytes = 32;

/** Resolves with the sockets closed. The worker may still be in a query, so the caller exits the process. */
export async function runKernel(connectionFile: string, script = new URL('worker.js', import.meta.url)): Promise<void> {
  const connection = readConnection(connectionFile);
  const supervisor = new Supervisor({ script, directory: process.cwd(), heapMegabytes: heapLimit() });
  // The log is often a pipe to the front end. Losing it must not end the kernel.
  process.stderr.on('error', () => {});
  const sockets = new KernelSockets(connection);
  const kernel = new Kernel(sockets, supervisor);
  process.on('SIGINT', () => kernel.interrupt());
  try {
    await Promise.race([sockets.open().then(() => kernel.serve()), frontEndDeath()]);
  } finally {
    await sockets.close();
  }
}

function heapLimit(): number {
  const setting = process.env.EVENTCALC_MEMORY_MB;
  const megabytes = setting ? Number(setting) : defaultHeapMegabytes;
  if (Number.isInteger(megabytes) && megabytes >= leastHeapMegabytes) return megabytes;
  throw new Error(`EVENTCALC_MEMORY_MB is "${setting}". Set it to a whole number of ${leastHeapMegabytes} or more.`);
}
