// Random timelines, and sentences evaluated on them directly, with no solver.
//
// Events fall on whole times, a level moves at 1 between whole values, and durations are halves. So all that changes
// does so at a half, and the quarters between stand for the open stretches around it.
import fc from 'fast-check';

const STEP = 1 / 4;
const FOR_EVER = 20;
const LAST_EVENT = 6;

const times = (maxLength, minLength = 0) => fc.uniqueArray(fc.nat(LAST_EVENT), { minLength, maxLength });

export const timelines = fc.record({
  initially: fc.subarray(['a', 'b']),
  switches: fc.record({ a: times(4), b: times(3) }),
  events: fc.record({ go: times(3, 1), reply: times(3), halt: times(2) }),
  turn: fc.integer({ min: 1, max: 4 }),
  horizon: fc.option(fc.integer({ min: LAST_EVENT, max: 8 }), { nil: undefined, freq: 2 }),
  // An input that never comes leaves the timeline as it is, but has sentences tried as they are over every narrative.
  hasInput: fc.boolean(),
});

/** The level rises from 0 until the turn, falls back, and stays at 0. */
export function programOf({ initially, switches, events, turn, horizon, hasInput }) {
  const all = { ...events, 'flip(a)': switches.a, 'flip(b)': switches.b };
  return `
    event(go). event(reply). event(halt). event(flip(_)). fluent(a). fluent(b). fluent(level(_)).
    initiates(flip(F), F, T) :- not holdsAt(F, T).
    terminates(flip(F), F, T) :- holdsAt(F, T).
    holdsAt(level(X), T) :- T #>= 0, T #=< ${turn}, X #= T.
    holdsAt(level(X), T) :- T #> ${turn}, T #=< ${2 * turn}, X #= ${2 * turn} - T.
    holdsAt(level(0), T) :- T #> ${2 * turn}.
    ${initially.map((fluent) => `initiallyP(${fluent}).`).join(' ')}
    ${Object.entries(all)
      .flatMap(([event, list]) => list.map((time) => `happens(${event}, ${time}).`))
      .join(' ')}
    ${hasInput ? '#input happens(halt, T). #bound inputs 0.' : ''}
    ${horizon === undefined ? '' : `max_time(${horizon}).`}`;
}

const fluent = (name) => ({
  text: name,
  at: (line, t) => line.initially.includes(name) !== (line.switches[name].filter((s) => s < t).length % 2 === 1),
});

const RELATIONS = {
  '<': (x, y) => x < y,
  '<=': (x, y) => x <= y,
  '=': (x, y) => x === y,
  '!=': (x, y) => x !== y,
  '>=': (x, y) => x >= y,
  '>': (x, y) => x > y,
};

const comparison = ([sign, bound]) => ({
  text: `level ${sign} ${bound}`,
  at: ({ turn }, t) => RELATIONS[sign](Math.max(0, turn - Math.abs(t - turn)), bound),
});

const atoms = fc.oneof(
  fc.constantFrom('a', 'b').map(fluent),
  fc.tuple(fc.constantFrom(...Object.keys(RELATIONS)), fc.nat(3)).map(comparison),
);
const literals = fc.oneof(
  { arbitrary: atoms, weight: 3 },
  { arbitrary: atoms.map(({ text, at }) => ({ text: `not ${text}`, at: (line, t) => !at(line, t) })), weight: 1 },
);
const pairs = fc.tuple(literals, fc.constantFrom('and', 'or'), literals).map(([left, word, right]) => ({
  text: `${left.text} ${word} ${right.text}`,
  at: (line, t) => [left, right][word === 'and' ? 'every' : 'some'](({ at }) => at(line, t)),
}));

export const conditions = fc.oneof(literals, pairs);

export const endOf = (line) => line.horizon ?? FOR_EVER;

/** The points that stand for (from, to], as far as the timeline goes. */
export function after(line, from, to = endOf(line)) {
  const count = (Math.min(to, line.horizon ?? Infinity) - from) / STEP;
  return Array.from({ length: Math.max(0, count) }, (_, i) => from + (i + 1) * STEP);
}

export const everyTime = (line) => [0, ...after(line, 0)];
const instants = (line) => everyTime(line).filter((t) => Number.isInteger(2 * t));

const event = { text: 'go happens', times: (line) => line.events.go };

const held = fc.tuple(conditions, fc.constantFrom(0.5, 1, 2)).map(([{ text, at }, length]) => ({
  text: `${text} has held for ${length}`,
  times: (line) =>
    instants(line).filter((t) => {
      const start = t - length;
      const wasLonger = start > 0 && at(line, start) && at(line, start - STEP);
      return start >= 0 && !wasLonger && after(line, start, t).every((u) => at(line, u));
    }),
}));

/** The state at 0 stands for what was before it. */
export const edges = fc.tuple(conditions, fc.boolean()).map(([{ text, at }, to]) => ({
  text: `${text} becomes ${to}`,
  times: (line) => edgeTimes(line, at, to),
}));

export const edgeTimes = (line, at, to) =>
  instants(line).filter(
    (t) => at(line, Math.max(0, t - STEP)) !== to && [t, ...after(line, t, t + STEP)].some((u) => at(line, u) === to),
  );

const guarded = (triggers) =>
  fc.tuple(triggers, fc.option(conditions, { freq: 2 })).map(([trigger, guard]) => ({
    text: `When ${trigger.text}${guard ? ` while ${guard.text}` : ''}`,
    times: (line) => trigger.times(line).filter((t) => !guard || guard.at(line, t)),
  }));

export const occasions = fc.oneof(
  { arbitrary: guarded(fc.constant(event)), weight: 5 },
  { arbitrary: guarded(held), weight: 3 },
  { arbitrary: edges.map(({ text, times }) => ({ text: `When ${text}`, times })), weight: 4 },
  { arbitrary: fc.constant({ text: 'Initially', times: () => [0] }), weight: 1 },
);
