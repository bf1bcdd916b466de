import test from 'ava';
import fc from 'fast-check';
import { holds } from '../helpers/property.js';
import { Pump } from './pump.js';
import { simulate } from './simulator.js';

const input = fc.oneof(
  { weight: 6, arbitrary: fc.constant('patient_bolus_requested') },
  { weight: 4, arbitrary: fc.constantFrom(30, 31, 60, 10).map((d) => `clinician_bolus_requested(${d})`) },
  { weight: 3, arbitrary: fc.constantFrom('start_button_pressed', 'stop_button_pressed') },
  { weight: 2, arbitrary: fc.constantFrom('flow_over_tolerance', 'flow_under_tolerance', 'flow_within_tolerance') },
  { weight: 1, arbitrary: fc.constantFrom('free_flow', 'flow_stopped', 'hazard_detected(air_in_line)') },
);

/** The pauses are the model's own delays, so that inputs often coincide with each other and with the pump's events. */
const inputs = fc
  .array(fc.tuple(fc.constantFrom(0, 0.5, 1, 5, 10, 30, 31, 60), input), { minLength: 4, maxLength: 12 })
  .map((steps) => {
    let time = 0;
    return [[0, 'start_button_pressed'], ...steps.map(([pause, event]) => [(time += pause), event])];
  });

/** Each limit allows the basal flow, and few boluses. */
const settings = (...protections) =>
  fc.record({
    dose_protection: fc.constantFrom(...protections),
    dose_limit: fc.constantFrom('53/2, 240', '15/2, 60', '13, 120', '6, 60', '1, 1/2'),
    reservoir: fc.constantFrom(1000, 1000, 12, 4, 1),
  });

const VIOLATIONS = {
  'two deliveries': 'holdsAt(delivering(A), T), holdsAt(delivering(B), T), A \\= B',
  'running with no delivery': 'holdsAt(pump_running, T), not holdsAt(delivering(_), T)',
  'a delivery while off': 'holdsAt(delivering(_), T), not holdsAt(pump_running, T)',
  'two totals': 'holdsAt(total_drug_delivered(A), T), holdsAt(total_drug_delivered(B), T), A #< B',
  'no total': '0 #=< T, T #=< 7200, not holdsAt(total_drug_delivered(_), T)',
  'a reservoir below the empty mark': 'X #< 1/2, holdsAt(drug_reservoir_contents(X), T)',
};

test('there is one delivery while the pump runs, and always one total', (t) => {
  holds(t, 30, [inputs, settings('original', 'fixed', 'none')], (inputs, settings) => {
    const pump = new Pump({ inputs, settings });
    for (const [violation, goal] of Object.entries(VIOLATIONS)) if (pump.holds(goal)) throw new Error(violation);
  });
});

test('the model behaves as the simulator does', (t) => {
  holds(t, 40, [inputs, settings('original', 'fixed', 'none')], (inputs, settings) =>
    new Pump({ inputs, settings }).assertBehaves(simulate({ inputs, settings })),
  );
});

test('the fixed pump never gives an overdose', (t) => {
  holds(
    t,
    30,
    [inputs, settings('fixed')],
    (inputs, settings) => !new Pump({ inputs, settings }).holds('overdose(T, X)'),
  );
});
