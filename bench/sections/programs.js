// The peer's own test programs, timed on both solvers, with their answers compared.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { eventcalc, inRepository, resultOf } from '../measure.js';
import { peerRow, runPeer } from '../peer.js';
import { cost } from '../report.js';

const ANSWERS = 20;

/** The programs on which the two differ for a reason that the manual gives. */
function knownDifferences() {
  const manual = readFileSync(inRepository('docs/scasp.md'), 'utf8');
  const section = manual.split(/^## /m).find((text) => text.startsWith('Where the answers differ'));
  return [...section.matchAll(/`([\w/-]+\.pl)`/g)].map(([, name]) => name);
}

const squeezed = (text) => text.replace(/\s/g, '');
const hasVariable = (values) => values.some((text) => /\b[A-Z_]/.test(text.replace(/'[^']*'/g, '')));
const asSet = (answers) =>
  [...new Set(answers.map((values) => values.map(squeezed).sort().join(' ')))].sort().join(' ; ');

/** Answers are compared where both lists are whole and have only values. Otherwise only yes or no is. */
function compare(ours, theirs) {
  if (!['yes', 'no'].includes(theirs.status)) return { same: `the peer's result: ${theirs.status}` };
  if (ours.status !== theirs.status) return { different: `${ours.status}, and the peer says ${theirs.status}` };
  const own = ours.answers.map(({ bindings }) => ours.variables.map((name) => bindings[name] ?? name));
  const other = theirs.answers.map((text) => text.split(/,?\s*^\w+ = /m).slice(1));
  if (ours.more !== 'no' || other.length >= ANSWERS || [...own, ...other].some(hasVariable))
    return { same: 'both say yes' };
  if (asSet(own) === asSet(other)) return { same: 'same answers' };
  return { different: `${asSet(own)}, and the peer has ${asSet(other)}` };
}

export function programs(report, options) {
  report.heading(`The peer's test programs: whole process, up to ${ANSWERS} answers`);
  const known = knownDifferences();
  const names = readdirSync(options.programs, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  for (const name of names.filter((own) => own.endsWith('.pl') && options.pattern.test(own)).sort()) {
    const args = [`-s${ANSWERS}`, ...(name.startsWith('dcc/') ? ['--dcc'] : []), join(options.programs, name)];
    const ours = eventcalc(['solve', '--timeout', '10', ...args], options);
    const result = resultOf(['--timeout', '10', ...args]);
    report.row(name, cost(ours), { note: `(${result.stop?.code ?? result.status}, ${result.answers.length})` });
    if (!options.peer) continue;
    const theirs = runPeer(args, options);
    const { same, different } = compare(result, theirs);
    peerRow(report, ours, theirs, name === 'queens.pl' ? 10 : 1, {
      wrong: known.includes(basename(name)) ? undefined : different,
      note: same ? `(${same})` : known.includes(basename(name)) ? '(differs: see docs/scasp.md)' : '',
    });
  }
}
