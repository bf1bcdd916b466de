// A long narrative about many people, beside RTEC on the toy model that comes with it.
import { join } from 'node:path';
import { oneTo } from '../generated.js';
import { complaint, eventcalc, measure } from '../measure.js';
import { cost, count, times } from '../report.js';
import { scratchFile } from '../scratch.js';

const EVENTS = 100_000;
const PEOPLE = oneTo(100).map((i) => `p${i}`);
const PLACES = ['home', 'pub', 'work'];
const MEGABYTES = 150;

const MODEL = `
  #include <ec>.
  initiates(win_lottery(Who), rich(Who), _).
  terminates(lose_wallet(Who), rich(Who), _).
  initiates(go_to(Who, Here), location(Who, Here), _).
  terminates(go_to(Who, Here), location(Who, There), T) :- holdsAt(location(Who, There), T), There \\= Here.
  holdsAt(happy(Who), T) :- holdsAt(rich(Who), T).
  holdsAt(happy(Who), T) :- holdsAt(location(Who, pub), T).
  #limit answers 0.
  #limit events ${2 * EVENTS}.`;

/** One event at each whole time from 1, as `[time, name, ...arguments]`. */
function narrative() {
  let state = 2018;
  const pick = (items) => items[(state = (state * 48_271) % 2_147_483_647) % items.length];
  return oneTo(EVENTS).map((time) => {
    const name = pick(['win_lottery', 'lose_wallet', 'go_to']);
    return [time, name, pick(PEOPLE), ...(name === 'go_to' ? [pick(PLACES)] : [])];
  });
}

const asFacts = (name, events) =>
  events.map(([time, event, ...args]) => `${name}(${event}(${args}), ${time}).`).join('\n');

/** Who is rich on which `(from, to]`, worked out directly. */
function intervalsOf(events) {
  const since = new Map();
  const closed = [];
  for (const [time, name, who] of events) {
    if (name === 'win_lottery' && !since.has(who)) since.set(who, time);
    if (name === 'lose_wallet' && since.has(who)) closed.push([who, since.get(who), time]);
    if (name === 'lose_wallet') since.delete(who);
  }
  return [...closed, ...[...since].map(([who, from]) => [who, from, Infinity])];
}

function mistake(run, found, expected) {
  if (run.status !== 0) return complaint(run);
  const [own, right] = [found, expected].map((intervals) => intervals.map(String).sort().join(' '));
  return own === right ? undefined : `its ${count(found.length)} intervals are not the right ${count(expected.length)}`;
}

function runOurs(events, options) {
  const file = scratchFile('toy.pl', `${MODEL}\n${asFacts('happens', events)}\n?- holdsAt(rich(Who), T).\n`);
  const run = eventcalc(['solve', file], options);
  const rows = [...run.stdout.matchAll(/(p\d+) +(?:(\d+) < T ≤ (\d+)|T > (\d+))/g)];
  return [run, rows.map(([, who, from, to = Infinity, since]) => [who, from ?? since, to])];
}

/** One window takes in the whole narrative. RTEC's `[a, b)` in whole times is our `(a - 1, b - 1]`. */
function runRtec(events, { rtec, runs }) {
  const files = ['src/RTEC.prolog', 'examples/toy/resources/patterns/compiled_rules.prolog'];
  const facts = [...PEOPLE.map((who) => `person(${who}).`), ...PLACES.map((place) => `place(${place}).`)];
  const driver = `
    :- consult(${JSON.stringify(files.map((file) => join(rtec, file)))}).
    ${facts.join('\n')}
    narrate(In) :- read(In, Fact), (Fact == end_of_file -> true ; assertz(Fact), narrate(In)).
    main :-
      open(${JSON.stringify(scratchFile('toy-events.prolog', asFacts('happensAtIE', events)))}, read, In), narrate(In),
      initialiseRecognition(ordered, nodynamicgrounding, nopreprocessing, 1),
      eventRecognition(${EVENTS + 1}, ${EVENTS + 1}),
      forall((holdsFor(rich(Who) = true, All), member((From, To), All)), format('~w ~w ~w~n', [Who, From, To])),
      ignore(catch((read_file_to_string('/proc/self/status', Status, []), write(user_error, Status)), _, fail)).`;
  const run = measure('swipl', ['-g', 'main', '-t', 'halt', scratchFile('toy-driver.prolog', driver)], { runs });
  const rows = [...run.stdout.matchAll(/^(p\d+) (\d+) (\w+)$/gm)];
  const megabytes = Number(/^VmHWM:\s*(\d+)/m.exec(run.stderr)?.[1]) / 1024;
  return [{ ...run, megabytes }, rows.map(([, who, from, to]) => [who, from - 1, to === 'inf' ? Infinity : to - 1])];
}

export function toy(report, options) {
  report.heading(`RTEC's toy model, ${count(EVENTS)} events, every interval of rich: whole process`);
  const events = narrative();
  const expected = intervalsOf(events);
  const [ours, found] = runOurs(events, options);
  report.row(`${count(expected.length)} intervals`, cost(ours), {
    target: `${MEGABYTES} MB`,
    met: ours.megabytes <= MEGABYTES,
    wrong: mistake(ours, found, expected),
  });
  if (!options.rtec) return;
  const [theirs, theirIntervals] = runRtec(events, options);
  report.row('  RTEC', `${cost(theirs)}, ${times(theirs.seconds / ours.seconds)} ours`, {
    target: 'no faster than ours',
    met: theirs.seconds >= ours.seconds,
    wrong: mistake(theirs, theirIntervals, expected),
  });
}
