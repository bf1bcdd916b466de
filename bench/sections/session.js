// Whether memory stays flat while cells are edited and asked about, again and again.
import { complaint, inRepository, measure } from '../measure.js';
import { count, time } from '../report.js';

const EDITS = 10_000;
const MEGABYTES = 20;

export function session(report) {
  report.heading('One long session');
  const name = `${count(EDITS)} edits and queries`;
  const run = measure(process.execPath, ['--expose-gc', inRepository('bench/long-session.js'), String(EDITS)]);
  if (run.status !== 0) return report.row(name, '', { wrong: complaint(run) });
  const heaps = JSON.parse(run.stdout);
  const [early, late] = [heaps.slice(0, heaps.length / 2), heaps.slice(heaps.length / 2)].map((half) =>
    Math.max(...half),
  );
  report.row(name, time(run.seconds));
  report.row('  most heap in the first half, and second', `${early.toFixed(0)} MB, ${late.toFixed(0)} MB`, {
    target: `within ${MEGABYTES} MB`,
    met: late - early <= MEGABYTES,
  });
}
