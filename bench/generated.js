// Timing `eventcalc solve` on generated programs.
import { complaint, eventcalc } from './measure.js';
import { scratchFile } from './scratch.js';

export const oneTo = (n) => Array.from({ length: n }, (_, i) => i + 1);

/** The goal must hold: it compares what it computes with the right value. `wrong` is set if it does not. */
export function prove({ files = [], text = '', goal, flags = [] }, options) {
  const run = eventcalc(['solve', ...flags, ...files, scratchFile('generated.pl', `${text}\n?- ${goal}.\n`)], options);
  return { ...run, wrong: run.status === 0 ? undefined : complaint(run) };
}
