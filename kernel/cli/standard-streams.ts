/** Writing to standard output and error. Node's streams take longer to set up than a small query takes to answer. */
import { writeSync } from 'node:fs';

export type StreamName = 'stdout' | 'stderr';

/** Those that go through Node's stream: once a pipe has been full, and on Windows, whose console needs it for UTF-8. */
const streamed = new Set<StreamName>(process.platform === 'win32' ? ['stdout', 'stderr'] : []);

export function writeTo(name: StreamName, text: string): void {
  const lost = name === 'stdout' ? outputLost : (): void => {};
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0 && !streamed.has(name)) rest = rest.subarray(writeSync(name === 'stdout' ? 1 : 2, rest));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return lost(error as Error);
    streamed.add(name);
  }
  if (rest.length === 0) return;
  const stream = process[name];
  if (stream.listenerCount('error') === 0) stream.on('error', lost);
  stream.write(rest);
}

/** A reader may leave early, as `head` does. Any other failure must not pass for a result. */
function outputLost({ code, message }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE') return;
  console.error(`cannot write the results: ${message}`);
  process.exit(2);
}
