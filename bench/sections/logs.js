// Long logs of a ward of pumps: a replay, checks that stream, and the same CSV through RTEC.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { complaint, eventcalc, inRepository, measure } from '../measure.js';
import { cost, count, times } from '../report.js';
import { scratchFile } from '../scratch.js';
import { ALARM_AFTER, csvOf, wardRows } from '../ward.js';

const SIZES = [100_000, 1_000_000];
const TARGET = { seconds: 20, megabytes: 300 };
/** RTEC's window, in milliseconds. It holds about 15,000 rows. */
const WINDOW = 600_000;

const ALARM = `happens(alarm(Pump), T) :- holdsFor(occluded(Pump), ${ALARM_AFTER}, T).`;
const JOBS = {
  replay: (log) => `${ALARM} #replay '${log}' within 20.`,
  check: (log) => `#log '${log}'. #check not forced(_, _).`,
  sentence: (log) => `#log '${log}'. #check "When occlusion(Pump) happens, alarm(Pump) shall not happen within 50 ms".`,
};

function solve(text, options) {
  const files = [inRepository('bench/fixtures/ward.pl'), scratchFile('job.pl', text)];
  const run = eventcalc(['solve', '--strict', '-n', '0', ...files], options);
  return { ...run, wrong: run.status === 0 ? undefined : complaint(run) };
}

function runRtec(log, { rtec, runs }) {
  const consult = (...files) => `consult(${JSON.stringify(files)})`;
  const rules = scratchFile('rtec/rules.prolog', readFileSync(inRepository('bench/fixtures/ward-rtec.pl')));
  const compile = `${consult(join(rtec, 'src/compiler.prolog'))}, compileED('${rules}', withoutOptimisation)`;
  measure('swipl', ['-g', compile, '-t', 'halt']);
  const files = [join(rtec, 'src/RTEC.prolog'), join(dirname(rules), 'compiled_rules.prolog')];
  const goal = `${consult(...files, inRepository('bench/fixtures/run-rtec.pl'))}, run('${log}', ${WINDOW}), peak_memory`;
  const run = measure('swipl', ['-g', goal, '-t', 'halt'], { runs });
  const wrong = run.status !== 0 ? complaint(run) : /^forced/m.test(run.stdout) ? 'it finds a forced bolus' : undefined;
  return { ...run, wrong, megabytes: Number(/^VmHWM:\s*(\d+)/m.exec(run.stderr)?.[1]) / 1024 };
}

/** The intervals of blocked/1 that end, by a plain simulation. A pump is blocked only while it is running. */
function blockedIn(rows) {
  const since = new Map();
  return rows.flatMap(([time, event, pump]) => {
    if (event === 'occlusion') since.set(pump, time);
    return event === 'clear' ? `${pump} ${since.get(pump)} ${time}` : [];
  });
}

function mistake(found, expected) {
  const distinct = new Set(found);
  const lacking = expected.find((interval) => !distinct.has(interval));
  if (lacking) return `it lacks ${lacking}`;
  return distinct.size === expected.length ? undefined : `${distinct.size - expected.length} intervals too many`;
}

/** RTEC's `[a, b)` in whole times is our `(a - 1, b - 1]`. */
function rtecRow(report, rows, log, ours, options) {
  const run = runRtec(log, options);
  const found = [...run.stdout.matchAll(/^blocked (\w+) (\d+) (\d+)$/gm)].map(
    ([, p, a, b]) => `${p} ${a - 1} ${b - 1}`,
  );
  report.row('  RTEC', `${cost(run)}, ${times(run.seconds / ours.seconds)} ours`, {
    wrong: run.wrong ?? mistake(found, blockedIn(rows)),
  });
}

export function logs(report, options) {
  report.heading('A log of 100 pumps: whole process');
  const files = SIZES.map((size) => {
    const rows = wardRows(size);
    return { rows, log: scratchFile(`ward-${size}.csv`, csvOf(rows)).replaceAll('\\', '/') };
  });
  for (const [name, job] of Object.entries(JOBS).filter(([name]) => options.pattern.test(name))) {
    const runs = files.map(({ rows, log }) => {
      const run = solve(job(log), options);
      const target = rows.length === SIZES.at(-1) && {
        target: `${TARGET.seconds} s, ${TARGET.megabytes} MB`,
        met: run.seconds <= TARGET.seconds && run.megabytes < TARGET.megabytes,
      };
      report.row(`a ${name}, ${count(rows.length)} rows`, cost(run), { ...target, wrong: run.wrong });
      if (name === 'check' && options.rtec) rtecRow(report, rows, log, run, options);
      return run;
    });
    report.growth(...runs);
  }
  if (!options.pattern.test('intervals')) return;
  const [{ rows, log }] = files;
  const run = solve(`#log '${log}'. #limit events ${2 * rows.length}. ?- holdsAt(blocked(Pump), T).`, options);
  const found = [...run.stdout.matchAll(/(p\d+) +(\d+) < T ≤ (\d+)/g)].map((parts) => parts.slice(1).join(' '));
  report.row(`all intervals, ${count(rows.length)} rows`, cost(run), {
    wrong: run.wrong ?? mistake(found, blockedIn(rows)),
  });
  if (options.rtec) rtecRow(report, rows, log, run, options);
}
