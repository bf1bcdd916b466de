// Loaded into a measured process, to have it say how much memory it took.
process.on('exit', () => process.stderr.write(`\npeak memory: ${process.resourceUsage().maxRSS}\n`));
