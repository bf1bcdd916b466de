// Loaded into a measured process, to have it say how much memory it took. `process.stderr` would add to its time.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { writeSync } = require('node:fs');

process.on('exit', () => writeSync(2, `\npeak memory: ${process.resourceUsage().maxRSS}\n`));
