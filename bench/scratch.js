// A folder for generated input, which goes when the benchmark ends.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const scratch = mkdtempSync(join(tmpdir(), 'eventcalc-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Writes the file, and gives its path. */
export function scratchFile(name, text) {
  const path = join(scratch, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}
