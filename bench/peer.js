// Running SWI-Prolog's s(CASP), and reading what it prints.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure } from './measure.js';
import { time, times } from './report.js';
import { scratch, scratchFile } from './scratch.js';

const SPELLINGS = { '.=.': '#=', '.<>.': '#<>', '.<.': '#<', '.>.': '#>', '.=<.': '#=<', '.>=.': '#>=' };

/** A temporary copy of the published model that the peer can read. Gives its folder. */
export function convertedCopy(folder) {
  for (const name of readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.pl'))) {
    const text = readFileSync(join(folder, name), 'utf8')
      .replace(/\.[=<>]{1,2}\./g, (operator) => ` ${SPELLINGS[operator]} `)
      .replace(/\b_+(?=[a-z]\w*\()/g, 'aux_')
      .replace(/^#table_once.*/gm, '');
    scratchFile(join('converted', name), text);
  }
  return join(scratch, 'converted');
}

/** Adds a `status`, and the `answers` as the text of their bindings. */
export function runPeer(args, { peer, cap, runs }) {
  const run = measure(peer, args, { cap, runs });
  const answers = [...run.stdout.matchAll(/^% (?:No bindings|Bindings)\n((?:.+\n)*)/gm)].map(([, text]) => text.trim());
  const refuted = /No models/.test(run.stdout + run.stderr);
  return { ...run, answers, status: run.capped ? 'stopped' : answers.length > 0 ? 'yes' : refuted ? 'no' : 'error' };
}

/** A row for the peer's run, against the target that ours be `factor` times as fast. */
export function peerRow(report, ours, theirs, factor, more = {}) {
  const ratio = theirs.seconds / ours.seconds;
  const over = theirs.capped ? 'over ' : '';
  const untold = theirs.status === 'error' || (theirs.capped && ratio < factor);
  report.row('  the peer', `${over}${time(theirs.seconds)}, ${over}${times(ratio)} ours`, {
    target: factor === 1 ? 'slower than ours' : `${factor}× ours`,
    met: untold ? undefined : ratio >= factor,
    ...more,
  });
}
