import { readFileSync } from 'node:fs';
import test from 'ava';
import { SCENARIOS } from './pump.js';

const { cells } = JSON.parse(readFileSync(new URL('../../notebooks/pca-validation.ipynb', import.meta.url), 'utf8'));
const checks = cells.flatMap((cell) => cell.outputs ?? []).flatMap(({ metadata }) => metadata?.eventcalc?.check ?? []);

test('the report gives each of the 36 cases its published verdict', (t) => {
  const cases = SCENARIOS.filter(({ verdict }) => verdict !== null);
  t.is(cases.length, 36);
  for (const { name, verdict } of cases) {
    const steps = checks.filter(({ scenario }) => scenario === name);
    t.not(steps.length, 0, name);
    t.is(steps.every((step) => step.verdict === 'ok') ? 'OK' : 'FAIL', verdict, name);
  }
});

test('every check in the report came out as declared, with no warning or note', (t) => {
  t.deepEqual(
    checks.filter(({ asDeclared, diagnostics = [] }) => !asDeclared || diagnostics.length > 0),
    [],
  );
});
