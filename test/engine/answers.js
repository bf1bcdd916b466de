// Results as text that a test can state exactly.
import { solve } from '../../dist/solver/index.js';

export const ALL = { limits: { answers: 0 } };

/** `X = 1, T #> 3 if p, not q`. An answer that says nothing about its variables is `true`. */
export function answerText({ bindings, constraints, assumptions }) {
  const parts = [...Object.entries(bindings).map(([name, value]) => `${name} = ${value}`), ...constraints.toSorted()];
  return (parts.join(', ') || 'true') + (assumptions.length > 0 ? ` if ${assumptions.toSorted().join(', ')}` : '');
}

/** Throws unless the search ran to its end. */
export function finished(result) {
  if (result.status === 'stopped') throw new Error(`${result.query} stopped: ${result.stop.message}`);
  if (result.more !== 'no') throw new Error(`${result.query} may have more answers.`);
  return result;
}

export const textsOf = (result) => finished(result).answers.map(answerText).sort();

/** Asserts all the answers of each goal, in any order. */
export function gives(t, program, expected) {
  for (const [goal, answers] of Object.entries(expected)) {
    t.deepEqual(textsOf(solve(program, goal, ALL)), answers.toSorted(), `?- ${goal}.`);
  }
}

/** Asserts the status of each goal. */
export function decides(t, program, expected) {
  for (const [goal, status] of Object.entries(expected)) t.is(solve(program, goal).status, status, `?- ${goal}.`);
}

/** Asserts that the goal stops, with this code and a matching message. */
export function stops(t, program, goal, code, message) {
  const { status, stop } = solve(program, goal);
  t.like({ status, code: stop?.code }, { status: 'stopped', code }, `?- ${goal}.`);
  t.regex(stop.message, message);
  return stop;
}
