/** Gathers the checks that a notebook's outputs record in their metadata. */
import type { Diagnostic } from '../../solver/results.js';
import type { Check } from '../session/outputs.js';
import { fieldsOf, listOf, textOf } from './fields.js';

/** In order of first appearance. A later check with the same scenario, directive, label and goal replaces an earlier. */
export function recordedChecks(outputs: unknown[]): Check[] {
  const latest = new Map<string, Check>();
  for (const output of outputs) {
    const { check, checks } = fieldsOf(fieldsOf(fieldsOf(output).metadata).eventcalc);
    for (const found of [check, ...listOf(checks)].map(readCheck)) {
      if (found) latest.set(JSON.stringify([found.scenario, found.declared, found.label, found.goal]), found);
    }
  }
  return [...latest.values()];
}

/** Rebuilds as much of a check as the summary shows, trusting no field's type. */
function readCheck(value: unknown): Check | undefined {
  const { declared, verdict, asDeclared, goal, label, scenario, place, failure, stop, diagnostics, stale } =
    fieldsOf(value);
  if (declared !== 'check' && declared !== 'finding' && declared !== 'possible') return undefined;
  if (verdict !== 'ok' && verdict !== 'doubtful' && verdict !== 'fail' && verdict !== 'stopped') return undefined;
  const { source, line } = fieldsOf(place);
  const cause = fieldsOf(failure);
  return {
    declared,
    verdict,
    asDeclared: verdict === 'doubtful' ? asDeclared === true : verdict === (declared === 'finding' ? 'fail' : 'ok'),
    goal: textOf(goal),
    label: textOf(label) || undefined,
    scenario: textOf(scenario) || undefined,
    place: { source: textOf(source), line: typeof line === 'number' ? line : 1, column: 1 },
    failure: failure
      ? { goal: textOf(cause.goal), instead: listOf(cause.instead).map(textOf), held: [], causes: [] }
      : undefined,
    stop: stop ? readDiagnostic(stop) : undefined,
    diagnostics: listOf(diagnostics).map(readDiagnostic),
    stale: stale === true,
  };
}

function readDiagnostic(value: unknown): Diagnostic {
  const { severity, code, message } = fieldsOf(value);
  return { severity: severity === 'note' ? 'note' : 'warning', code: textOf(code), message: textOf(message) };
}
