// Asks small programs, and writes their answers so that a test can state them in a line.
import { Program } from '../../dist/solver/index.js';

export const LIBRARIES = ['ec', 'bec'];

function valueText(name, value) {
  if (value.kind === 'number') return `${name} = ${value.value}`;
  if (value.kind === 'term') return `${name} = ${value.text}`;
  if (value.formula) return `${name} = ${value.formula}`;
  const { lower, upper, excluded } = value;
  const sign = ({ strict }) => (strict ? '<' : '<=');
  const bounded = [lower && `${lower.value} ${sign(lower)}`, name, upper && `${sign(upper)} ${upper.value}`];
  return [...(lower || upper ? [bounded.filter(Boolean).join(' ')] : []), ...excluded.map((x) => `${name} != ${x}`)];
}

function answerText({ values, relations, assumptions }, variables) {
  const parts = [...variables.flatMap((name) => valueText(name, values[name])), ...relations];
  return [...parts, ...assumptions.toSorted().map((choice) => `if ${choice}`)].join(', ') || 'yes';
}

export class Model extends Program {
  /** The time limit only turns a search that would not end into a failed test. */
  constructor(text, library = 'ec', options = {}) {
    super(library ? `#include <${library}>. ${text}` : text, { limits: { answers: 0, seconds: 60 }, ...options });
  }

  /** The answers, as in `X = 1, 2 < T <= 5`. Throws if the search stopped, so an empty list is a proved `no`. */
  answers(goal) {
    const { stop, answers, variables } = this.query(goal);
    if (stop) throw new Error(`${goal} stopped: ${stop.message}`);
    return answers.map((answer) => answerText(answer, variables));
  }

  holds(goal) {
    return this.answers(goal).length > 0;
  }

  /** The events in order of time, as in `open@3`. */
  events(condition = 'true') {
    const { stop, answers } = this.query(`${condition}, happens(E, T)`);
    if (stop) throw new Error(`the events stopped: ${stop.message}`);
    return answers
      .map(({ bindings }) => bindings)
      .sort((a, b) => numberOf(a.T) - numberOf(b.T) || (a.E < b.E ? -1 : 1))
      .map(({ E, T }) => `${E}@${T}`)
      .join(' ');
  }

  /** The warnings and notes of a query. */
  remarks(goal) {
    return this.query(goal).diagnostics;
  }

  codes(goal) {
    return this.remarks(goal).map(({ code }) => code);
  }
}

export function numberOf(exact) {
  const [numerator, denominator = 1] = exact.split('/').map(Number);
  return numerator / denominator;
}

/** Asserts the answers of each goal, in any order. */
export function expect(t, model, table) {
  for (const [goal, expected] of Object.entries(table))
    t.deepEqual(model.answers(goal).sort(), expected.toSorted(), goal);
}

/** Two modes that toggle each other, each starting from the last value. */
export const THERMOSTAT = `
  initiallyP(temp(19)). happens(on, 0). max_time(30).
  initiates(on, heating, T). terminates(on, cooling, T). releases(on, temp(_), T).
  initiates(off, cooling, T). terminates(off, heating, T).
  trajectory(heating, T1, temp(X), T2) :- holdsAt(temp(X1), T1), X #= X1 + (T2 - T1).
  trajectory(cooling, T1, temp(X), T2) :- holdsAt(temp(X1), T1), X #= X1 - (T2 - T1) / 2.
  happens(off, T) :- holdsAt(heating, T), holdsAt(temp(X), T), X #>= 22.
  happens(on, T) :- holdsAt(cooling, T), holdsAt(temp(X), T), X #=< 18.`;
