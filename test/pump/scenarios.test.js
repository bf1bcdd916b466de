import test from 'ava';
import { inOrder, Pump, SCENARIOS } from './pump.js';

for (const entry of SCENARIOS) {
  test(`${entry.name} behaves as the simulator does`, (t) => {
    const pump = new Pump(entry);
    t.deepEqual(pump.events(), inOrder(entry.events));
    t.deepEqual(pump.deliveries(), entry.delivering);
    t.deepEqual(
      pump.answers('holdsAt(total_drug_delivered(X), 1000)').map(({ bindings }) => bindings.X),
      [entry.total_at_1000],
    );
    t.false(pump.holds(`overdose(T, X), X #> ${entry.worst_overdose}`));
    t.is(pump.holds(`overdose(T, ${entry.worst_overdose})`), entry.worst_overdose !== '0');
  });
}
