/** Verdicts of `#check`, `#finding` and `#possible`, and the `#report` that gathers them. */
import { goalText } from '../../solver/answers/query.js';
import { InputError } from '../../solver/problem.js';
import type { Diagnostic } from '../../solver/results.js';
import type { Solver } from '../../solver/solver.js';
import { placeOf } from '../../solver/syntax/source.js';
import { type CheckCommand, isCheck } from '../../solver/syntax/statement.js';
import type { CheckRecord } from './cell.js';
import type { Database } from './database.js';
import type { Check } from './outputs.js';
import type { Solvers } from './solvers.js';
import type { Scenario } from './texts.js';

type Decision = Omit<ReturnType<Solver['check']>, 'statistics'>;

const VERDICTS = { yes: 'ok', no: 'fail', stopped: 'stopped' } as const;

const NOT_RUN: Diagnostic = {
  severity: 'error',
  code: 'not-run',
  message: 'its cell ended before this was decided.',
  hint: 'Run the cell again.',
};

export function judge(command: CheckCommand, scenario: Scenario, decision: Decision, strict = false): Check {
  const { kind: declared, label } = command;
  const { status, failure, narratives, replay, stop, diagnostics, doubts } = decision;
  // A timeline is an output of its own.
  const witness = decision.witness && { ...decision.witness, timeline: undefined };
  const counterexample = decision.counterexample && { ...decision.counterexample, timeline: undefined };
  const verdict = doubts.length > 0 ? 'doubtful' : VERDICTS[status];
  const asDeclared = verdict === 'doubtful' ? !strict : verdict === (declared === 'finding' ? 'fail' : 'ok');
  const about = { declared, label, goal: goalText(command), scenario, place: placeOf(command), replay };
  return { ...about, verdict, asDeclared, witness, failure, counterexample, narratives, stop, diagnostics };
}

/** Every check so far. One that its cell never reached counts as stopped, so that a report cannot pass by omission. */
export function report(database: Database, solvers: Solvers): Check[] {
  function isStale(record: CheckRecord, command: CheckCommand, scenario: Scenario): boolean {
    const revision = database.layers.revision(scenario);
    try {
      if (record.revision !== revision && solvers.for(scenario).solver.fingerprint(command) !== record.fingerprint)
        return true;
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
    record.revision = revision;
    return false;
  }

  const checks = new Map<unknown, Check>();
  for (const cell of database.cells.values()) {
    for (const { statement, scenario } of cell.commands) {
      if (!isCheck(statement)) continue;
      const record = cell.checks.get(statement.offset);
      if (!record && !cell.isFinished) continue;
      let check =
        record?.check ?? judge(statement, scenario, { status: 'stopped', stop: NOT_RUN, diagnostics: [], doubts: [] });
      if (record && isStale(record, statement, scenario)) check = { ...check, stale: true };
      if (check.counterexample) check = { ...check, counterexample: { ...check.counterexample, proof: undefined } };
      // With no cell ids, a check that is typed again is the same check.
      const key = cell.isAnonymous ? JSON.stringify([scenario, check.declared, check.label, check.goal]) : statement;
      if (!checks.has(key) || !check.stale) checks.set(key, check);
    }
  }
  return [...checks.values()];
}
