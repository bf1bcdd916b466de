// Small random models with inputs. None has a dead end: each trigger has a first instant, and within an instant it
// reads only the inputs and the triggers before it.
import fc from 'fast-check';
import * as is from './conditions.js';
import { datumOf } from './run.js';

/** A smaller seed gives no smaller a model, so they are not shrunk. */
export const seeds = fc.noBias(fc.noShrink(fc.nat()));

/** A generator of numbers in [0, 1) that depends only on the seed. */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((again ^ (again >>> 15)) >>> 0) / 2 ** 32;
  };
}

const FLUENTS = ['f0', 'f1', 'f2'];
const PLAIN = ['a', 'b'];
const TRIGGERED = ['g0', 'g1'];

/**
 * - The goal is `bad`, at the time `at` if that is set.
 * - Each of `inputs` has the `instances` of its event that the model can tell apart.
 * - `most` and `horizon` say how far the oracle looks. A model that `isBounded` has them as `#bound` and `max_time/1`.
 * - A `level` grows while `running` holds. One that `isTotal` keeps its value meanwhile, and so adds up times.
 * - `isComplete` says that the oracle's grid meets every way in which the model can behave.
 */
export function randomModel(seed) {
  const random = randomFrom(seed);
  const chance = (p) => random() < p;
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const oneOf = (...makers) => pick(...makers.filter(Boolean))();
  const maybe = (p, make) => (chance(p) ? [make()] : []);

  const isBounded = chance(0.8);
  const most = pick(2, 3, 3);
  const horizon = most === 3 ? 3 : pick(3, 4);
  const hasData = most === 2 && chance(0.5);
  const external = [...PLAIN, ...(hasData ? ['set(_)'] : [])];
  const events = [...external, ...TRIGGERED];
  const level = chance(0.6)
    ? { isTotal: chance(0.35), rate: pick(1, 1, 2), start: pick(...PLAIN), stop: pick(...events) }
    : undefined;

  let variables = 0;
  const variable = () => `X${++variables}`;
  const fluent = () => pick(...FLUENTS);
  const event = () => pick(...events);
  const delay = () => pick(1, 1, 2);
  const sign = () => pick(...is.SIGNS);
  const maybeNot = (goal) => (chance(0.35) ? is.not(goal) : goal);
  const condition = () =>
    oneOf(
      () => maybeNot(is.holdsNow(fluent())),
      () => maybeNot(is.holdsNow(fluent())),
      () => maybeNot(pick(is.heldAgo, is.heldAgo, is.heldThroughout)(fluent(), delay())),
      () => maybeNot(is.happenedWithin(event(), delay())),
      () => maybeNot(is.happenedWithin(pick(...external), 1)),
      () => (chance(0.7) ? is.happenedSince(variable(), event(), delay()) : maybeNot(is.everHappened(event()))),
      () => is.ageIs(variable(), fluent(), sign(), delay()),
      isBounded && (() => is.timeIs(sign(), pick(1, 2, 3))),
      level && (() => is.levelIs(variable(), pick(0, 0, 1), sign(), level.rate * delay())),
      level?.isTotal && (() => is.levelRose(variable(), variable(), 2, sign(), level.rate)),
      hasData && (() => is.storedIs(variable(), sign(), pick(0, 1))),
    );
  const effect = (kind, event, fluent, p) => ({ kind, event, fluent, body: is.all(maybe(p, condition)) });

  const effects = FLUENTS.flatMap((fluent, i) => {
    // With no horizon the events must cease, so a timer only starts fluents after those that it can time.
    const starters = [...PLAIN, ...TRIGGERED.slice(0, isBounded ? undefined : i)];
    return [
      effect('initiates', i === 0 ? 'a' : pick(...starters), fluent, i * 0.3),
      ...maybe(0.4, () => effect('initiates', pick(...starters), fluent, 0.5)),
      ...maybe(0.75, () => effect('terminates', event(), fluent, 0.25)),
    ];
  });
  if (level) {
    const running = is.holdsNow('running');
    effects.push({ kind: 'initiates', event: level.start, fluent: 'running', body: is.not(running) });
    effects.push({ kind: 'terminates', event: level.stop, fluent: 'running', body: running });
  }

  // An input that is also triggered: at the latest after so long.
  const triggers = maybe(isBounded ? 0.2 : 0, () => ({ event: 'b', body: is.heldFor(fluent(), delay()) }));
  TRIGGERED.forEach((event, i) => {
    const earlier = () => pick(...external, ...TRIGGERED.slice(0, i));
    const timed = pick(...FLUENTS.slice(0, i + 1));
    const instant = oneOf(
      () => is.heldFor(timed, delay()),
      () => is.timesOut(timed),
      () => is.happenedAgo(earlier(), delay()),
      () => is.all([is.happensNow(earlier()), condition()]),
      () => is.all([is.happensNow(earlier()), maybeNot(is.happensNow(earlier()))]),
      level && (() => is.levelReaches(level.rate * delay())),
    );
    const stretch = is.ageIs(variable(), timed, '#>=', delay());
    triggers.push({ event, body: chance(0.12) ? stretch : is.all([instant, ...maybe(0.2, condition)]) });
  });

  const constraints = maybe(0.35, () =>
    oneOf(
      () => is.all([is.happensNow(event()), condition()]),
      () => is.all([is.happensNow('a'), is.not(is.follows(pick('b', ...TRIGGERED), delay()))]),
      () => is.not(is.happensBefore(event(), horizon)),
      () => maybeNot(is.holdsAt(fluent(), horizon)),
    ),
  );
  const occasion = oneOf(
    () => is.happensNow(pick(...TRIGGERED)),
    () => is.holdsNow(pick(...FLUENTS.slice(1))),
    () => is.all([is.holdsNow(fluent()), is.happensNow(event())]),
  );

  const inputs = PLAIN.map((event) => ({
    event,
    guard: is.all(maybe(0.3, condition)),
    instances: [event],
    takes: () => true,
  }));
  if (hasData) {
    const [above, below] = [pick('#>', '#>='), pick('#<', '#=<')];
    inputs.push({
      event: 'set(V)',
      range: `V ${above} 0, V ${below} 1`,
      guard: is.all(maybe(0.2, condition)),
      instances: ['set(0)', 'set(1/2)', 'set(1)'],
      takes: (event) => is.compares(datumOf(event), above, 0) && is.compares(datumOf(event), below, 1),
    });
  }
  return {
    initially: FLUENTS.filter(() => chance(0.15)),
    narrated: maybe(0.2, () => ({ event: pick(...PLAIN), time: pick(0, 1, 2) })),
    bad: is.all([occasion, condition(), ...maybe(0.4, condition)]),
    at: chance(0.2) ? pick(2, 3) : undefined,
    timeout: delay(),
    simultaneous: chance(0.2) ? 1 : Infinity,
    isComplete: isBounded && !level?.isTotal,
    ...{ effects, triggers, constraints, level, inputs, hasData, most, horizon, isBounded },
  };
}

function clause(head, ...goals) {
  const body = goals.filter(Boolean).join(', ');
  return `${head}${body && ` :- ${body}`}.`.trim();
}

function levelRules({ isTotal, rate, start, stop }) {
  if (!isTotal) return [`trajectory(running, T1, level(X), T2) :- X #= ${rate} * (T2 - T1).`];
  return [
    'initiallyP(level(0)).',
    `trajectory(running, T1, level(X), T2) :- holdsAt(level(From), T1), X #= From + ${rate} * (T2 - T1).`,
    `releases(${start}, level(_), T) :- not holdsAt(running, T).`,
    `initiates(${stop}, level(X), T) :- holdsAt(running, T), holdsAt(level(X), T).`,
  ];
}

/** Everything but the inputs and the bounds. A `timeout` of undefined is a parameter, from 1 to 2. */
function rulesOf(model) {
  return [
    '#include <ec>.',
    model.timeout ? `timeout(${model.timeout}).` : '#parameter timeout(D) :- 1 #=< D, D #=< 2.',
    ...(model.isBounded ? [`max_time(${model.horizon}).`] : []),
    ...model.initially.map((fluent) => `initiallyP(${fluent}).`),
    ...model.effects.map(({ kind, event, fluent, body }) => clause(`${kind}(${event}, ${fluent}, T)`, body.text)),
    ...(model.level ? levelRules(model.level) : []),
    ...(model.hasData ? ['initiates(set(V), stored(V), T).', 'terminates(set(_), stored(_), T).'] : []),
    ...model.triggers.map(({ event, body }) => clause(`happens(${event}, T)`, body.text)),
    ...model.narrated.map(({ event, time }) => `happens(${event}, ${time}).`),
    ...model.constraints.map(({ text }) => clause('', text)),
    clause('bad(T)', model.bad.text),
  ];
}

const goalOf = ({ at }) => `bad(${at ?? '_'})`;

/** The model as its user would write it, with its goal as the last query. */
export function textOf(model) {
  return [
    ...rulesOf(model),
    ...model.inputs.map(({ event, range, guard }) => clause(`#input happens(${event}, T)`, range, guard.text)),
    ...(model.isBounded ? [`#bound inputs ${model.most}.`] : []),
    ...(model.simultaneous < Infinity ? [`#bound simultaneous ${model.simultaneous}.`] : []),
    `?- ${goalOf(model)}.`,
  ].join('\n');
}

/** The model with one narrative as facts. Its query asks that the guards allow them, and that the goal holds. */
export function narratedTextOf(model, narrative) {
  return [
    ...rulesOf(model),
    ...model.inputs.map(({ event, range, guard }) => clause(`allowed(${event}, T)`, range, guard.text)),
    ...narrative.map(({ event, time }) => `happens(${event}, ${time}).`),
    `?- ${[...narrative.map(({ event, time }) => `allowed(${event}, ${time})`), goalOf(model)].join(', ')}.`,
  ].join('\n');
}
