// Fischer's protocol as a bounded search for Z3, in SMT-LIB. In each step time passes, and then one process moves.
import { oneTo } from './generated.js';
import { measure } from './measure.js';
import { scratchFile } from './scratch.js';

const PLACES = ['idle', 'writing', 'waiting', 'inside'];

const all = (parts) => `(and ${parts.join(' ')})`;
const any = (parts) => `(or ${parts.join(' ')})`;
const declare = (sort, names) => names.map((name) => `(declare-const ${name} ${sort})`).join('\n');

/** The names of process p's variables after step k. `since` is when it last moved; `owns` says that the lock is p. */
const stateOf = (p, k) => Object.fromEntries([...PLACES, 'owns', 'since'].map((name) => [name, `${name}_${p}_${k}`]));

const isAt = (state, place) => all(PLACES.map((each) => (each === place ? state[each] : `(not ${state[each]})`)));

function variables(processes, k) {
  const states = processes.map((p) => stateOf(p, k));
  const flags = states.flatMap((state) => [...PLACES, 'owns'].map((name) => state[name]));
  return [declare('Bool', flags), declare('Real', [`now_${k}`, ...states.map(({ since }) => since)])].join('\n');
}

function step(processes, k, { write, wait }) {
  const now = `now_${k}`;
  const [before, after] = [k - 1, k].map((at) => (p) => stateOf(p, at));
  const same = (p, names) => all(names.map((name) => `(= ${after(p)[name]} ${before(p)[name]})`));
  const lockIs = (state, owner) => all(processes.map((p) => (p === owner ? state(p).owns : `(not ${state(p).owns})`)));
  const lockStays = all(processes.map((p) => same(p, ['owns'])));
  const age = (p) => `(- ${now} ${before(p).since})`;
  const movesOf = (p) => {
    const move = (from, to, ...more) => all([before(p)[from], isAt(after(p), to), ...more]);
    const hasWaited = `(>= ${age(p)} ${wait})`;
    return all([
      `(= ${after(p).since} ${now})`,
      ...processes.filter((q) => q !== p).map((q) => same(q, [...PLACES, 'since'])),
      any([
        move('idle', 'writing', lockIs(before, 'free'), lockStays),
        move('writing', 'waiting', lockIs(after, p)),
        move('waiting', 'inside', hasWaited, before(p).owns, lockStays),
        move('waiting', 'idle', hasWaited, `(not ${before(p).owns})`, lockStays),
        move('inside', 'idle', lockIs(after, 'free')),
      ]),
    ]);
  };
  const deadlines = processes.map((p) => `(=> ${before(p).writing} (<= ${age(p)} ${write}))`);
  return all([`(>= ${now} now_${k - 1})`, ...deadlines, any(processes.map(movesOf))]);
}

/** Asks after each step whether two are inside, and keeps what was learnt. */
function script(n, steps, times) {
  const processes = oneTo(n);
  const start = processes.flatMap((p) => [isAt(stateOf(p, 0), 'idle'), `(not ${stateOf(p, 0).owns})`]);
  const pairs = processes.flatMap((p) => processes.filter((q) => p < q).map((q) => [p, q]));
  const rounds = oneTo(steps).flatMap((k) => [
    variables(processes, k),
    declare('Bool', [`both_${k}`]),
    `(assert ${step(processes, k, times)})`,
    `(assert (= both_${k} ${any(pairs.map((pair) => all(pair.map((p) => stateOf(p, k).inside))))}))`,
    `(check-sat-assuming (both_${k}))`,
  ]);
  return ['(set-logic QF_LRA)', variables(processes, 0), `(assert ${all(start)})`, ...rounds].join('\n');
}

/** Adds the number of steps up to which it is `safe`, whether it found that it `isUnsafe` next, and any `error`. */
export function runZ3(n, steps, times, { z3, cap, runs }) {
  const run = measure(z3, [scratchFile('fischer.smt2', script(n, steps, times))], { cap, runs });
  const lines = run.stdout.split('\n').filter(Boolean);
  const other = lines.findIndex((line) => line !== 'unsat');
  const error = lines.find((line) => !/^(un)?sat$/.test(line));
  return { ...run, safe: other < 0 ? lines.length : other, isUnsafe: lines[other] === 'sat', error };
}
