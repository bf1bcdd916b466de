// What the sweep's state is for: long narratives, splits, many timers and periods.
import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { oneTo, prove } from '../generated.js';
import { inRepository } from '../measure.js';
import { cost, count, time, times } from '../report.js';
import { hourlyBoluses } from './pump.js';

function unknownRequests(requests) {
  const names = oneTo(requests).map((i) => `T${i}`);
  const settings = readFileSync(inRepository('notebooks/pca/settings.pl'), 'utf8');
  const text = `
    ${settings.replace('dose_protection(original)', 'dose_protection(fixed)')}
    happens(start_button_pressed, 60).
    #parameter requests(${names}) :- ${names.map((name, i) => `${names[i - 1] ?? 60} #< ${name}`)}.
    ${names.map((name) => `happens(patient_bolus_requested, ${name}) :- requests(${names}).`).join('\n')}`;
  return { files: [inRepository('notebooks/pca/pump.pl')], text, goal: 'overdose(_, _)', holds: false };
}

/** All the devices are on at once. The odd ones are stopped in time, and the even ones run over. */
function devices(n) {
  const text = `
    #include <ec>.
    #limit events ${4 * n}.
    initiates(start(Device), on(Device), _).
    terminates(stop(Device), on(Device), _).
    happens(overrun(Device), T) :- holdsFor(on(Device), ${n}, T).
    ${oneTo(n)
      .map((i) => `happens(start(d${i}), ${i}). happens(stop(d${i}), ${i + n + (i % 2 ? -0.25 : 0.25)}).`)
      .join('\n')}`;
  return { text, goal: `happens(overrun(d${n}), ${2 * n}), not happens(overrun(d${n - 1}), _)` };
}

const THERMOSTAT = `
  #include <ec>.
  initiallyP(temp(20)).
  happens(on, 0).
  initiates(on, heating, _). terminates(on, cooling, _). releases(on, temp(_), _).
  initiates(off, cooling, _). terminates(off, heating, _).
  trajectory(heating, T1, temp(X), T2) :- holdsAt(temp(X1), T1), X #= X1 + 2 * (T2 - T1).
  trajectory(cooling, T1, temp(X), T2) :- holdsAt(temp(X1), T1), X #= X1 - (T2 - T1).
  happens(off, T) :- holdsAt(heating, T), holdsAt(temp(22), T).
  happens(on, T) :- holdsAt(cooling, T), holdsAt(temp(18), T).`;

const PERIODIC = {
  'a thermostat at time 1,000,000': { text: THERMOSTAT, goal: 'holdsAt(temp(X), 1000000), X = 19' },
  'a constraint over its endless timeline': {
    text: `${THERMOSTAT} :- holdsAt(temp(X), T), holdsAt(temp(Y), T), X \\= Y.`,
    goal: 'holdsAt(temp(X), 5), X = 18',
  },
};

/** Both checkouts run the earlier one's pump, which both can read, so that only the solver differs. */
const withFilesOf = (checkout, work) => ({
  ...work,
  files: work.files.map((file) => resolve(checkout, relative(inRepository('.'), file))),
});

/** The most seconds for which a size of the devices is followed by the next. */
const PATIENCE = 4;

export function sweep(report, options) {
  report.heading('The sweep: whole process');
  const wanted = (name) => options.pattern.test(name);
  for (const [name, ownWork, factor] of [
    [`the pump, ${count(5000)} boluses`, hourlyBoluses(5000), 4],
    ['the repaired pump, 4 unknown requests', unknownRequests(4), 5],
  ].filter(([name]) => wanted(name))) {
    const work = options.base ? withFilesOf(options.base, ownWork) : ownWork;
    const ours = prove(work, options);
    report.row(name, cost(ours), { wrong: ours.wrong });
    if (!options.base) continue;
    const earlier = prove(work, { ...options, checkout: options.base });
    report.row('  the earlier checkout', `${time(earlier.seconds)}, ${times(earlier.seconds / ours.seconds)} ours`, {
      target: `${factor}× ours`,
      met: earlier.seconds >= factor * ours.seconds,
      wrong: earlier.capped ? undefined : earlier.wrong,
      note: earlier.capped ? '(not done by then)' : '',
    });
  }
  let smaller;
  for (const n of wanted('devices') ? [1000, 10_000, 100_000] : []) {
    const name = `${count(n)} devices with a timer`;
    const run = smaller?.seconds > PATIENCE ? undefined : prove(devices(n), options);
    if (!run || run.capped) {
      report.row(name, run ? `over ${time(run.seconds)}` : 'not tried', { target: 'linear', met: false });
      break;
    }
    report.row(name, cost(run), { wrong: run.wrong });
    if (smaller) report.growth(smaller, run);
    smaller = run;
  }
  for (const [name, work] of Object.entries(PERIODIC).filter(([name]) => wanted(name))) {
    const run = prove({ ...work, flags: ['--timeout', '10'] }, options);
    report.row(name, run.stopped ? 'stopped' : cost(run), {
      target: '1 s',
      met: !run.stopped && run.seconds <= 1,
      wrong: run.stopped ? undefined : run.wrong,
    });
  }
}
