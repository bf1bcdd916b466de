import { readFileSync } from 'node:fs';
import test from 'ava';
import { SCENARIOS } from './pump.js';

const cellsOf = (name) => JSON.parse(readFileSync(new URL(`../../notebooks/${name}.ipynb`, import.meta.url))).cells;
const checksIn = (cells) =>
  cells.flatMap((cell) => cell.outputs ?? []).flatMap(({ metadata }) => metadata?.eventcalc?.check ?? []);
const textOf = (cells, id) =>
  cells
    .find((cell) => cell.id === id)
    .outputs.flatMap(({ data }) => data['text/plain'])
    .join('');

const [report, proofs] = ['pca-validation', 'pca-proofs'].map(cellsOf);
const checks = checksIn(report);

test('the report gives each of the 36 cases its published verdict', (t) => {
  const cases = SCENARIOS.filter(({ verdict }) => verdict !== null);
  t.is(cases.length, 36);
  for (const { name, verdict } of cases) {
    const steps = checks.filter(({ scenario }) => scenario === name);
    t.not(steps.length, 0, name);
    t.is(steps.every((step) => step.verdict === 'ok') ? 'OK' : 'FAIL', verdict, name);
  }
});

test('every check in both notebooks came out as declared, with no warning or note', (t) => {
  t.deepEqual(
    [...checks, ...checksIn(proofs)].filter(
      ({ asDeclared, diagnostics = [] }) => !asDeclared || diagnostics.length > 0,
    ),
    [],
  );
});

test('the searches show what the text says of them', (t) => {
  t.regex(textOf(report, 'unaided'), /4 inputs, the fewest possible/);
  t.regex(textOf(report, 'unaided-repaired'), /proved .* for every narrative of up to 4 inputs/);
  t.regex(
    textOf(proofs, 'specified'),
    /^FAIL.*with 4 inputs, the fewest possible.*happens\(clinician_bolus_requested/s,
  );
  t.regex(textOf(proofs, 'requests'), /^OK.*\(for every narrative\)/);
  t.regex(textOf(proofs, 'all-inputs'), /^OK.*\(for every narrative of up to 3 inputs\)/);
});
