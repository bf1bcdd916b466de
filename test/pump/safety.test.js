import test from 'ava';
import { Pump, scenario } from './pump.js';

/** The two goals have the same answers over the variables that they share, and the parameters. */
function equivalent(t, pump, goal, expected) {
  t.true(pump.holds(goal));
  t.false(pump.holds(`${goal}, not (${expected})`), 'no answer outside the expected ones');
  t.false(pump.holds(`(${expected}), not (${goal})`), 'every expected answer');
}

const constraints = (pump, goal) => pump.answers(goal).map((answer) => answer.constraints);

test('in ExC13a the overdose rises to 1/2 at 300, stays until 340 and is gone at 681/2', (t) => {
  const pump = new Pump(scenario('ExC13a'));
  t.deepEqual(constraints(pump, 'overdose(T, _)'), [['T #> 295', 'T #< 681/2']]);
  equivalent(t, pump, 'overdose(T, X)', 'X #= min(min((T - 295)/10, 1/2), 681/2 - T), X #> 0');
});

for (const name of ['ExC13b', 'ExC13c', 'ExC13a-fixed', 'ExC13b-fixed', 'ExC13c-fixed']) {
  test(`${name} has no overdose`, (t) => {
    t.false(new Pump(scenario(name)).holds('overdose(T, X)'));
  });
}

test('with no protection, ExC13b and ExC13c have an overdose', (t) => {
  t.deepEqual(constraints(new Pump(scenario('ExC13b-none')), 'overdose(T, _)'), [['T #> 761/2', 'T #< 1081/2']]);
  t.deepEqual(constraints(new Pump(scenario('ExC13c-none')), 'overdose(T, _)'), [['T #> 395', 'T #< 555']]);
});

function anyLimit(protection) {
  const inputs = [...scenario('UC2').inputs, [6000, 'stop_button_pressed']];
  const settings = { dose_limit: null, dose_protection: protection };
  return new Pump({ inputs, settings }, '#parameter dose_limit(V, P) :- P #> 1, V #>= P/10.');
}

test('the dose limits under which one bolus is an overdose', (t) => {
  const pump = anyLimit('original');
  const region = 'dose_limit(V, P), 61 #< P, P #< 5950, max(71/10, P/10) #=< V, V #< min(P, 5940)/10 + 1';
  equivalent(t, pump, 'dose_limit(V, P), overdose(_, _)', region);
  equivalent(t, pump, 'dose_limit(V, 91), overdose(_, _)', 'dose_limit(V, 91), 91/10 #=< V, V #< 101/10');
});

test('the fixed pump has no overdose under any dose limit', (t) => {
  t.false(anyLimit('fixed').holds('overdose(T, X)'));
});

function anyThirdRequest(protection) {
  return new Pump(
    { inputs: scenario('ExC13a').inputs.slice(0, 3), settings: { dose_protection: protection } },
    '#parameter third(T3) :- T3 #> 141. happens(patient_bolus_requested, T) :- third(T).',
  );
}

test('the times at which a third request is an overdose', (t) => {
  t.deepEqual(constraints(anyThirdRequest('original'), 'overdose(_, _)'), [['T3 #>= 171', 'T3 #=< 294']]);
});

test('the fixed pump has no overdose whenever the third request comes', (t) => {
  t.false(anyThirdRequest('fixed').holds('overdose(T, X)'));
});

test('a small reservoir is low at 125 and empty at 155, with 8 ml delivered', (t) => {
  const answers = new Pump(scenario('UC2-small-reservoir')).answers(
    'happens(low_reservoir_warning, Low), happens(empty_reservoir_alarm, Empty), holdsAt(total_drug_delivered(X), 7200)',
  );
  t.deepEqual(
    answers.map(({ bindings }) => bindings),
    [{ Low: '125', Empty: '155', X: '8' }],
  );
});
