// The parts of a random rule's body. Each is the `text` of a goal over T, with its meaning: whether it `holds` at a tick
// of a `Run`. None reads the events of T itself, unless its name says so.

const ORDERS = { '#<': (x, y) => x < y, '#=<': (x, y) => x <= y, '#>': (x, y) => x > y, '#>=': (x, y) => x >= y };

export const SIGNS = Object.keys(ORDERS);

/** Whether x, which may be undefined, stands in that order to y. */
export const compares = (x, sign, y) => x !== undefined && ORDERS[sign](x, y);

const goal = (text, holds) => ({ text, holds });

export const not = ({ text, holds }) => goal(`not ${text}`, (run, t) => !holds(run, t));

export const all = (goals) =>
  goal(goals.map(({ text }) => text).join(', '), (run, t) => goals.every(({ holds }) => holds(run, t)));

export const holdsNow = (fluent) => goal(`holdsAt(${fluent}, T)`, (run, t) => run.holds(fluent, t));

export const holdsAt = (fluent, time) =>
  goal(`holdsAt(${fluent}, ${time})`, (run) => run.holds(fluent, time * run.unit));

export const heldAgo = (fluent, d) =>
  goal(`holdsAt(${fluent}, T - ${d})`, (run, t) => run.holds(fluent, t - d * run.unit));

export const heldThroughout = (fluent, d) =>
  goal(`holdsIn(${fluent}, T - ${d}, T)`, (run, t) => run.holdsIn(fluent, t - d * run.unit, t));

export const heldFor = (fluent, d) =>
  goal(`holdsFor(${fluent}, ${d}, T)`, (run, t) => run.age(fluent, t) === d * run.unit);

export const timesOut = (fluent) =>
  goal(`timeout(D), holdsFor(${fluent}, D, T)`, (run, t) => run.age(fluent, t) === run.model.timeout * run.unit);

export const ageIs = (x, fluent, sign, d) =>
  goal(`holdsFor(${fluent}, ${x}, T), ${x} ${sign} ${d}`, (run, t) => compares(run.age(fluent, t), sign, d * run.unit));

export const timeIs = (sign, time) => goal(`T ${sign} ${time}`, (run, t) => compares(t, sign, time * run.unit));

export const happensNow = (event) => goal(`happens(${event}, T)`, (run, t) => run.happens(event, t));

export const happenedAgo = (event, d) =>
  goal(`happens(${event}, Then), T #= Then + ${d}`, (run, t) => run.happens(event, t - d * run.unit));

export const happenedWithin = (event, d) =>
  goal(`happensIn(${event}, T - ${d}, T)`, (run, t) => run.happensIn(event, t - d * run.unit, t));

/** Unlike `happenedWithin`, the window has its first instant. */
export const happenedSince = (x, event, d) =>
  goal(`T - ${d} #=< ${x}, ${x} #< T, happens(${event}, ${x})`, (run, t) => {
    const from = t - d * run.unit;
    return run.happens(event, from) || run.happensIn(event, from, t);
  });

export const everHappened = (event) => goal(`happensIn(${event}, -1, T)`, (run, t) => run.happensIn(event, -1, t));

export const happensBefore = (event, time) =>
  goal(`happensIn(${event}, 0, ${time})`, (run) => run.happensIn(event, 0, time * run.unit));

export const follows = (event, d) =>
  goal(`happensIn(${event}, T, T + ${d})`, (run, t) => run.happensIn(event, t, t + d * run.unit));

export const levelReaches = (value) =>
  goal(
    `holdsAt(running, T), holdsAt(level(${value}), T)`,
    (run, t) => run.holds('running', t) && run.level(t) === value * run.unit,
  );

export const levelIs = (x, ago, sign, value) =>
  goal(`holdsAt(level(${x}), T${ago ? ` - ${ago}` : ''}), ${x} ${sign} ${value}`, (run, t) =>
    compares(run.level(t - ago * run.unit), sign, value * run.unit),
  );

export const levelRose = (x, y, d, sign, value) =>
  goal(`holdsAt(level(${x}), T), holdsAt(level(${y}), T - ${d}), ${x} - ${y} ${sign} ${value}`, (run, t) =>
    compares(run.level(t) - run.level(t - d * run.unit), sign, value * run.unit),
  );

export const storedIs = (x, sign, value) =>
  goal(`holdsAt(stored(${x}), T), ${x} ${sign} ${value}`, (run, t) =>
    run.stored(t).some((stored) => compares(stored, sign, value)),
  );
