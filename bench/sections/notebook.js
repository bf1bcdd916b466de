// The validation report, through a real kernel.
import { complaint, eventcalc, inRepository } from '../measure.js';
import { time } from '../report.js';

export function notebook(report, options) {
  report.heading('The validation notebook: whole process');
  const run = eventcalc(['run', inRepository('notebooks/pca-validation.ipynb')], options);
  const wrong = run.status === 0 ? undefined : complaint(run);
  report.row('eventcalc run', time(run.seconds), { target: '3 s', met: run.seconds <= 3, wrong });
}
