// Timing `eventcalc solve` on generated programs.
import { complaint, eventcalc } from './measure.js';
import { scratchFile } from './scratch.js';

export const oneTo = (n) => Array.from({ length: n }, (_, i) => i + 1);

/** The goal compares what it computes with the right value. `wrong` is set unless it comes out as `holds` says. */
export function prove({ files = [], text = '', goal, flags = [], holds = true }, options) {
  const run = eventcalc(['solve', ...flags, ...files, scratchFile('generated.pl', `${text}\n?- ${goal}.\n`)], options);
  return { ...run, stopped: run.status === 3, wrong: run.status === (holds ? 0 : 1) ? undefined : complaint(run) };
}
