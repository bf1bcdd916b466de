// The pump's repair, broken in small ways. The limit has room for just under two boluses, so two inputs show a fault.
import test from 'ava';
import { MODEL, Pump } from '../pump/pump.js';

const settings = { dose_protection: 'fixed', dose_limit: '159/20, 60' };
const START = [0, 'start_button_pressed'];
const SEARCH = `#input happens(patient_bolus_requested, T). #input happens(clinician_bolus_requested(30), T).
  #bound inputs 2.`;
const OVERDOSE = 'overdose(_, _)';

const search = (model) => new Pump({ inputs: [START], settings, model }, SEARCH).program.query(OVERDOSE);

/** Each is a piece of the model, and what takes its place. */
const FAULTS = {
  'the bolus that is asked for is not counted': ['Bolus + Extra * Ahead + Basal', 'Bolus + Basal'],
  'the basal flow during that bolus is not counted': ['Basal * (Past + Ahead)', 'Basal * Past'],
  'the window is a minute short': ['bolus_volume_in_last(Past, T, Bolus)', 'bolus_volume_in_last(Past - 1, T, Bolus)'],
  'the limit has a tolerance': ['Dose #> Limit.', 'Dose #> Limit + 1/10.'],
  'a clinician bolus is halted by the original measure': [
    'holdsAt(delivering(clinician_bolus), T), dose_protection(Measure), limit_reached(Measure, T)',
    'holdsAt(delivering(clinician_bolus), T), limit_reached(original, T)',
  ],
  'a request during a clinician bolus is not judged': [
    'open_to_patient(T),\n    dose_protection(Measure)',
    'holdsAt(delivering(basal), T),\n    dose_protection(Measure)',
  ],
};

test('the repair as it stands is proved', (t) => {
  t.like(search(MODEL), { status: 'no', narratives: { complete: true } });
});

for (const [fault, [piece, broken]] of Object.entries(FAULTS)) {
  test(`the search finds an overdose if ${fault}`, (t) => {
    t.is(MODEL.split(piece).length, 2, 'The model must have the piece once.');
    const model = MODEL.replace(piece, broken);
    const { status, answers, narratives } = search(model);
    t.deepEqual([status, answers[0]?.inputs.length, narratives.shortest], ['yes', 2, true]);

    const inputs = [START, ...answers[0].inputs.map(({ time, event }) => [time, event])];
    t.true(new Pump({ inputs, settings, model }).holds(OVERDOSE));
    t.false(new Pump({ inputs, settings }).holds(OVERDOSE));
  });
}
