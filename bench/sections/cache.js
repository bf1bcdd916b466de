// What the cache is worth.
import { join } from 'node:path';
import { complaint, eventcalc, inRepository } from '../measure.js';
import { time, times } from '../report.js';
import { scratchFile } from '../scratch.js';

const SECONDS = 20;
const STOPPED = 3;

const FIBONACCI = `
  fib(0, 0). fib(1, 1).
  fib(N, F) :- N #> 1, A #= N - 1, B #= N - 2, fib(A, X), fib(B, Y), F #= X + Y.
  ?- fib(25, 75025).`;

export function cache(report, options) {
  report.heading('The cache, on against off: whole process');
  const works = {
    'Fibonacci of 25': [scratchFile('fibonacci.pl', FIBONACCI)],
    'two tanks, 1,000 switches': [
      inRepository('bench/fixtures/tanks.pl'),
      '--query',
      'holdsAt(level(left, 13), 10003)',
    ],
  };
  for (const name of options.published ? ['uc2', 'ec13c', 'overdose-ec13a'] : []) {
    works[name] = ['model-original.pl', `narratives_and_queries/${name}.pl`].map((file) =>
      join(options.published, file),
    );
  }
  for (const [name, args] of Object.entries(works)) {
    const on = eventcalc(['solve', ...args], options);
    const off = eventcalc(['solve', '--no-cache', '--timeout', String(SECONDS), ...args], options);
    const over = off.status === STOPPED ? 'over ' : '';
    const failed = on.status !== 0 ? on : off.status !== 0 && !over ? off : undefined;
    report.row(name, `${time(on.seconds)} on, ${over}${time(off.seconds)} off`, {
      wrong: failed && complaint(failed),
      note: `(${over}${times(off.seconds / on.seconds)})`,
    });
  }
}
