// The queries of Vašíček et al. (2024), on the authors' unchanged files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { complaint, eventcalc, inRepository, resultOf } from '../measure.js';
import { convertedCopy, peerRow, runPeer } from '../peer.js';
import { cost, time, times } from '../report.js';

const MEGABYTES = 250;
/** Two times that differ by less than this factor are a tie. */
const NOISE = 1.1;
const secondsFor = (name) => (name.startsWith('overdose-ec13a') ? 0.4 : 2);
const factorFor = (name) => (name.startsWith('overdose-ec13a') ? 1000 : /^ec13/.test(name) ? 100 : 1);

function readCases() {
  const [, ...lines] = readFileSync(inRepository('bench/fixtures/published.tsv'), 'utf8').trim().split(/\r?\n/);
  return lines.map((line) => {
    const [name, model, narrative, status, answers, seconds] = line.split('\t');
    const parts = status === 'no' ? [] : answers.split(' ; ').map((answer) => answer.split(', ').filter(Boolean));
    return { name, files: [model, narrative], status, answers: parts, seconds };
  });
}

const inOrder = (answers) =>
  answers
    .map((parts) => parts.toSorted().join(', '))
    .sort()
    .join(' ; ');

/** The published answers have values and bounds, and no relations between variables. */
function valuesAndBounds({ bindings, constraints }) {
  const values = Object.entries(bindings).map(([name, value]) => `${name} = ${value}`);
  return [...values, ...constraints.filter((text) => /^\w+ #[<>=]+ [-\d/]+$/.test(text))];
}

function mistake(expected, run, { status, answers }) {
  if (run.status !== (expected.status === 'yes' ? 0 : 1)) return complaint(run);
  const found = inOrder(answers.map(valuesAndBounds));
  return status === expected.status && found === inOrder(expected.answers) ? undefined : `${status} ${found}`;
}

export function published(report, options) {
  report.heading('The published pump model: whole process');
  const converted = options.peer && convertedCopy(options.published);
  for (const expected of readCases().filter(({ name }) => options.pattern.test(name))) {
    const { name, files } = expected;
    const under = (folder) => files.map((file) => join(folder, file));
    const ours = eventcalc(['solve', ...under(options.published)], options);
    report.row(name, cost(ours), {
      target: `${secondsFor(name)} s, ${MEGABYTES} MB`,
      met: ours.seconds <= secondsFor(name) && ours.megabytes <= MEGABYTES,
      wrong: mistake(expected, ours, resultOf(under(options.published))),
      note: `(published: ${expected.seconds} s)`,
    });
    if (options.base) {
      const earlier = eventcalc(['solve', ...under(options.published)], { ...options, checkout: options.base });
      report.row('  the earlier checkout', `${time(earlier.seconds)}, ${times(earlier.seconds / ours.seconds)} ours`, {
        target: 'no faster than ours',
        met: earlier.seconds * NOISE >= ours.seconds,
      });
    }
    if (!converted) continue;
    const theirs = runPeer(['--dcc', '--forall=prev', '-s0', ...under(converted)], options);
    const agrees = theirs.capped || theirs.status === expected.status;
    peerRow(report, ours, theirs, factorFor(name), { note: agrees ? '' : `(its result: ${theirs.status})` });
  }
}
