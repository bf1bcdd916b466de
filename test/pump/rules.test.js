// The rules that no use case or exception case reaches.
import test from 'ava';
import { inOrder, Pump } from './pump.js';

const timed = (byTime) => Object.entries(byTime).flatMap(([time, events]) => events.split(' ').map((e) => [time, e]));

/** After a start at 0, `inputs` give exactly the `events`. Both map a time to what happens then. */
function rule(title, { inputs, settings, events, then }) {
  test(title, (t) => {
    const pump = new Pump({ inputs: [[0, 'start_button_pressed'], ...timed(inputs)], settings });
    t.deepEqual(pump.events(), inOrder(timed({ 0: 'pump_started', ...events })));
    if (then) t.true(pump.holds(then), then);
  });
}

rule('a pump that is started when low runs at KVO', {
  settings: { reservoir: 1 },
  inputs: {},
  events: { 0: 'pump_started low_reservoir_warning', 30: 'empty_reservoir_alarm pump_stopped' },
  then: 'holdsIn(delivering(kvo), 0, 30)',
});

rule('a pump that is started when empty stays off', {
  settings: { reservoir: '1/2' },
  inputs: {},
  events: { 0: 'empty_reservoir_alarm' },
  then: 'holdsAfter(alarm_active, 0), not holdsAt(pump_running, _)',
});

rule('an alarm blocks the start button until the stop button clears it', {
  inputs: {
    10: 'hazard_detected(air_in_line)',
    20: 'start_button_pressed',
    30: 'stop_button_pressed',
    40: 'start_button_pressed',
  },
  events: { 10: 'hazard_alarm(air_in_line) pump_stopped', 40: 'pump_started' },
});

rule('an alarm that is raised as the stop button is pressed stays', {
  inputs: { 10: 'free_flow stop_button_pressed' },
  events: { 10: 'over_infusion_alarm(basal) pump_stopped' },
  then: 'holdsAfter(alarm_active, 10), not holdsAt(delivering(kvo), _)',
});

rule('KVO wins over a patient bolus', {
  inputs: { 10: 'free_flow patient_bolus_requested' },
  events: { 10: 'over_infusion_alarm(basal)' },
});

rule('a patient bolus wins over a clinician bolus', {
  inputs: { 10: 'clinician_bolus_requested(30) patient_bolus_requested' },
  events: { 10: 'patient_bolus_delivery_started', 11: 'patient_bolus_completed' },
});

rule('the gap runs from the end of the last bolus', {
  inputs: { 10: 'patient_bolus_requested', 40: 'patient_bolus_requested', 41: 'patient_bolus_requested' },
  events: {
    10: 'patient_bolus_delivery_started',
    11: 'patient_bolus_completed',
    40: 'patient_bolus_denied_too_soon',
    41: 'patient_bolus_delivery_started',
    42: 'patient_bolus_completed',
  },
});

rule('a request that is too soon is judged against the dose limit too', {
  settings: { dose_limit: '7, 60' },
  inputs: { 60: 'patient_bolus_requested', 70: 'patient_bolus_requested' },
  events: {
    60: 'patient_bolus_delivery_started',
    61: 'patient_bolus_completed',
    70: 'patient_bolus_denied_too_soon patient_bolus_denied_max_dose max_dose_warning',
  },
});

rule('a bolus that the maximum flow caps takes longer', {
  settings: { max_flow_rate: '3/5' },
  inputs: { 10: 'patient_bolus_requested' },
  events: { 10: 'patient_bolus_delivery_started', 12: 'patient_bolus_completed' },
  then: 'holdsAt(total_drug_delivered(11/5), 12)',
});

rule('a clinician bolus lasts from the gap to six hours, and the slower of two counts', {
  inputs: {
    10: 'clinician_bolus_requested(29) clinician_bolus_requested(361)',
    20: 'clinician_bolus_requested(30) clinician_bolus_requested(360)',
  },
  events: { 20: 'clinician_bolus_delivery_started', 380: 'clinician_bolus_completed' },
});

rule('a stop drops the rest of a suspended bolus', {
  inputs: {
    10: 'clinician_bolus_requested(30)',
    20: 'patient_bolus_requested',
    21: 'stop_button_pressed',
    30: 'start_button_pressed',
    60: 'patient_bolus_requested',
  },
  events: {
    10: 'clinician_bolus_delivery_started',
    20: 'patient_bolus_delivery_started clinician_bolus_suspended',
    21: 'patient_bolus_completed pump_stopped',
    30: 'pump_started',
    60: 'patient_bolus_delivery_started',
    61: 'patient_bolus_completed',
  },
});

rule('a clinician bolus does not start at the limit', {
  settings: { dose_limit: '6, 60' },
  inputs: { 60: 'clinician_bolus_requested(30)' },
  events: { 60: 'clinician_bolus_halted_max_dose max_dose_warning' },
});

rule('a clinician bolus does not resume at the limit', {
  settings: { dose_limit: '15/2, 60' },
  inputs: { 60: 'clinician_bolus_requested(30)', 75: 'patient_bolus_requested' },
  events: {
    60: 'clinician_bolus_delivery_started',
    75: 'patient_bolus_delivery_started clinician_bolus_suspended',
    76: 'patient_bolus_completed clinician_bolus_halted_max_dose max_dose_warning',
  },
});

rule('basal delivery follows a halt that only the fixed measure asks for', {
  settings: { dose_limit: '13/2, 60', dose_protection: 'fixed' },
  inputs: { 10: 'clinician_bolus_requested(30)' },
  events: { 10: 'clinician_bolus_delivery_started', 25: 'clinician_bolus_halted_max_dose' },
  then: 'holdsAfter(delivering(basal), 25)',
});

rule('a deviation is timed from its first report since the flow was within tolerance', {
  inputs: {
    10: 'flow_over_tolerance',
    14: 'flow_within_tolerance',
    20: 'flow_over_tolerance',
    22: 'flow_over_tolerance',
  },
  events: { 25: 'over_infusion_alarm(basal)' },
});

rule('a patient bolus tolerates a deviation for one minute', {
  settings: { patient_bolus_rate: '1/5' },
  inputs: { 10: 'patient_bolus_requested', 11: 'flow_under_tolerance', 13: 'flow_stopped' },
  events: {
    10: 'patient_bolus_delivery_started',
    12: 'under_infusion_warning(patient_bolus)',
    13: 'under_infusion_warning(patient_bolus)',
    15: 'patient_bolus_completed',
  },
});

rule('requests are ignored at KVO, and hazards when off', {
  inputs: {
    10: 'free_flow',
    20: 'patient_bolus_requested clinician_bolus_requested(30)',
    30: 'stop_button_pressed',
    40: 'hazard_detected(overheating)',
  },
  events: { 10: 'over_infusion_alarm(basal)', 30: 'pump_stopped' },
});
