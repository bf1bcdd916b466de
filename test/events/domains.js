// Small random domains. A rule reads only fluents and events of a lower number, so every domain has one timeline.
import fc from 'fast-check';

const FLUENTS = 4;
const number = (min, max) => fc.integer({ min, max });
const few = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength });
const joined = (...lists) => fc.tuple(...lists).map((parts) => parts.flat(Infinity).join('\n'));

/** A test of the state at T, on what lies below level `n`. */
function condition(n) {
  if (n === 0) return fc.constant('true');
  const literal = fc
    .tuple(number(0, n - 1), number(1, 3))
    .chain(([m, d]) =>
      fc.constantFrom(
        `holdsAt(f${m}, T)`,
        `not holdsAt(f${m}, T)`,
        `holdsAt(f${m}, T - ${d})`,
        `holdsIn(f${m}, T - ${d}, T)`,
        `not happens(e${m}, T)`,
        `not happensIn(e${m}, T - ${d}, T)`,
        `holdsAt(either${m}, T)`,
      ),
    );
  return fc.oneof(fc.constant('true'), literal);
}

function trigger(n, delay) {
  return fc
    .tuple(number(0, n - 1), delay, condition(n))
    .chain(([m, d, test]) =>
      fc
        .constantFrom(
          `happens(e${m}, T)`,
          `happens(e${m}, T - ${d})`,
          `holdsFor(f${m}, ${d}, T)`,
          `holdsAt(x${m}(${d}), T)`,
          `holdsFor(either${m}, ${d}, T)`,
        )
        .map((cause) => `happens(e${n}, T) :- ${cause}, ${test}.`),
    );
}

function level(n, delay) {
  const effect = fc
    .tuple(
      fc.constantFrom('initiates', 'initiates', 'terminates', 'terminates', 'releases'),
      number(0, n),
      condition(n),
    )
    .map(([verb, m, test]) => `${verb}(e${m}, f${n}, T) :- ${test}.`);
  return joined(
    few(fc.constant(`initiallyP(f${n}).`), 0, 1),
    few(effect, 1, 3),
    n === 0 ? fc.constant([]) : few(trigger(n, delay), 0, 2),
    number(1, 3).map((rate) => `trajectory(f${n}, T1, x${n}(X), T2) :- X #= ${rate} * (T2 - T1).`),
    fc.constant(`holdsAt(either${n}, T) :- holdsAt(f${n}, T) ; holdsAt(f0, T).`),
  );
}

const levels = [...Array(FLUENTS).keys()];

/** Rules. A delay of `D` stands for the value of `delay/1`. */
export const domain = (delay = number(1, 4)) =>
  joined(...levels.map((n) => level(n, delay))).map((text) => text.replace(/:- (?=.*\bD\b)/g, ':- delay(D), '));

/** Few times, so that events often coincide, and often happen at 0. */
export const narrative = joined(
  few(
    fc.tuple(number(0, FLUENTS - 1), number(0, 8)).map(([n, time]) => `happens(e${n}, ${time}).`),
    1,
    6,
  ),
);

export const QUESTIONS = levels.flatMap((n) => [`happens(e${n}, T)`, `holdsAt(f${n}, T)`, `holdsAt(x${n}(2), T)`]);
