// A long timeline of triggered events.
import { readFileSync } from 'node:fs';
import { Program } from '../../dist/solver/index.js';
import { oneTo, prove } from '../generated.js';
import { inRepository, median } from '../measure.js';
import { cost, count, time } from '../report.js';

const text = readFileSync(inRepository('bench/fixtures/tanks.pl'), 'utf8');

/** Three minutes after an even number of switches, the left tank has risen from 10 to 13. */
const levelAfter = (switches) => `holdsAt(level(left, L), ${10 * switches + 3}), L = 13`;

export function tanks(report, options) {
  report.heading('Two tanks');
  const runs = [1000, 10_000].map((switches) => {
    const run = prove({ text, goal: levelAfter(switches) }, options);
    report.row(`${count(switches)} switches, whole process`, cost(run), { wrong: run.wrong });
    return run;
  });
  report.growth(...runs);
  if (runs[1].wrong) return;

  const program = new Program(text);
  program.query(levelAfter(10_000));
  let wrong;
  const seconds = oneTo(200).map((i) => {
    const start = performance.now();
    const { status, query } = program.query(levelAfter(48 * i));
    if (status !== 'yes') wrong = `${query}: ${status}`;
    return (performance.now() - start) / 1000;
  });
  report.row('a new point query afterwards', time(median(seconds)), {
    target: '1 ms',
    met: median(seconds) <= 0.001,
    wrong,
  });
}
