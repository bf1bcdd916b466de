// The pump model of the notebooks, run on a narrative.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Program } from '../../dist/solver/index.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
export const MODEL = read('../../notebooks/pca/pump.pl');
const DEFAULTS = read('../../notebooks/pca/settings.pl').split('\n');

/** The use cases and exception cases: inputs and settings, with the behaviour that the requirements give them. */
export const SCENARIOS = JSON.parse(read('scenarios.json'));

export const scenario = (name) => SCENARIOS.find((entry) => entry.name === name);

export function toNumber(exact) {
  const [numerator, denominator = 1] = exact.split('/');
  return numerator / denominator;
}

/** Whether the events are inputs rather than the pump's own. */
const INPUT = /_pressed$|_requested|^flow_|^free_flow$|^hazard_detected/;

export class Pump {
  /** `inputs` are `[time, event]`. `settings` replace the defaults of their name; one that is `null` removes it. */
  constructor({ inputs, settings = {}, model = MODEL }, clauses = '') {
    const text = [
      model,
      ...DEFAULTS.filter((line) => !(line.split('(')[0] in settings)),
      ...Object.entries(settings).flatMap(([name, value]) => (value === null ? [] : `${name}(${value}).`)),
      ...inputs.map(([time, event]) => `happens(${event}, ${time}).`),
      '#limit answers 0.',
      clauses,
    ];
    this.program = new Program(text.join('\n'));
    refuse(this.program.warnings);
  }

  /** All the answers. A search that stops, warns or leaves a note is a fault of the model. */
  answers(goal) {
    const { stop, diagnostics, answers } = this.program.query(goal);
    refuse(stop ? [stop] : diagnostics);
    return answers;
  }

  holds(goal) {
    return this.answers(goal).length > 0;
  }

  /** The pump's own events, as `[time, event]`. */
  events() {
    const all = this.answers('happens(E, T)').map(({ bindings: { E, T } }) => [T, E]);
    return inOrder(all.filter(([, event]) => !INPUT.test(event)));
  }

  /** As `[delivery, from, to]`, for the stretch `(from, to]`. */
  deliveries() {
    return this.answers('holdsAt(delivering(M), T)')
      .map(({ bindings: { M }, values: { T } }) => {
        if (!T.lower.strict || T.upper.strict) throw new Error(`${M} does not hold on a stretch (from, to].`);
        return [M, T.lower.value, T.upper.value];
      })
      .sort((a, b) => toNumber(a[1]) - toNumber(b[1]));
  }

  /** Throws unless the pump behaves as given, in the form of scenarios.json. */
  assertBehaves({ events, delivering, total_at_1000: total, worst_overdose: worst }) {
    assert.deepEqual(this.events(), inOrder(events));
    assert.deepEqual(this.deliveries(), delivering);
    const totals = this.answers('holdsAt(total_drug_delivered(X), 1000)').map(({ bindings }) => bindings.X);
    assert.deepEqual(totals, [total]);
    assert.equal(this.holds(`overdose(T, X), X #> ${worst}`), false, `an overdose of more than ${worst}`);
    assert.equal(this.holds(`overdose(T, ${worst})`), worst !== '0', `an overdose of ${worst}`);
  }
}

/** By time, and by name within an instant. */
export function inOrder(events) {
  return events.toSorted(([t1, a], [t2, b]) => toNumber(t1) - toNumber(t2) || a.localeCompare(b));
}

function refuse(diagnostics) {
  if (diagnostics.length > 0) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
}
