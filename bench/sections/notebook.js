// The validation report, through a real kernel.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { complaint, eventcalc, inRepository } from '../measure.js';
import { time } from '../report.js';

const NOTEBOOK = inRepository('notebooks/pca-validation.ipynb');

function runWithoutCoverage(options) {
  const folder = mkdtempSync(join(tmpdir(), 'eventcalc-bench-'));
  try {
    const { cells, ...rest } = JSON.parse(readFileSync(NOTEBOOK, 'utf8'));
    const path = join(folder, 'validation.ipynb');
    writeFileSync(path, JSON.stringify({ ...rest, cells: cells.filter(({ id }) => id !== 'coverage') }));
    cpSync(inRepository('notebooks/pca'), join(folder, 'pca'), { recursive: true });
    return eventcalc(['run', path], options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function notebook(report, options) {
  report.heading('The validation notebook: whole process');
  const row = (name, run, seconds, target) => {
    const wrong = run.status === 0 ? undefined : complaint(run);
    report.row(name, time(seconds), { target: `${target} s`, met: seconds <= target, wrong });
  };
  const [part, whole] = [runWithoutCoverage(options), eventcalc(['run', NOTEBOOK], options)];
  row('eventcalc run, without its #coverage', part, part.seconds, 3);
  row('what #coverage adds', whole, whole.seconds - part.seconds, 20);
}
