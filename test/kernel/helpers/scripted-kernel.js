// The real kernel around the scripted session.
import { runKernel } from '../../../dist/kernel/host/start.js';

await runKernel(process.argv[2], new URL('scripted-worker.js', import.meta.url));
process.exit(0);
