// Our pump model under a long narrative: one patient bolus an hour.
import { oneTo, prove } from '../generated.js';
import { inRepository } from '../measure.js';
import { cost, count } from '../report.js';

export function hourlyBoluses(boluses) {
  const end = 60 * (boluses + 1);
  const text = `
    basal_rate(1/10). vtbi(1). patient_bolus_rate(1). max_flow_rate(5/3). min_bolus_gap(30).
    dose_limit(30, 240). dose_protection(original). reservoir(1000000). max_time(${end}).
    happens(start_button_pressed, 0).
    ${oneTo(boluses)
      .map((hour) => `happens(patient_bolus_requested, ${60 * hour}).`)
      .join('\n')}`;
  const goal = `holdsAt(total_drug_delivered(X), ${end}), X = ${end / 10 + boluses}`;
  return { files: [inRepository('notebooks/pca/pump.pl')], text, goal };
}

export function pump(report, options) {
  report.heading('Our pump model: whole process');
  const small = prove(hourlyBoluses(1000), options);
  report.row(`${count(1000)} patient boluses`, cost(small), {
    target: '2 s',
    met: small.seconds <= 2,
    wrong: small.wrong,
  });
  const large = prove(hourlyBoluses(10_000), options);
  report.row(`${count(10_000)} patient boluses`, cost(large), {
    target: '1 GB',
    met: large.megabytes <= 1024,
    wrong: large.wrong,
  });
  report.growth(small, large);
}
