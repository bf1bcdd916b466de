/**
 * `#coverage`: whether some check would miss each requirement. The checks are run again without its clauses, first in
 * the scenarios where those applied. A requirement is called a gap only once all the others have been tried too.
 */
import { goalText } from '../../solver/answers/query.js';
import { InputError, Stop } from '../../solver/problem.js';
import type { Diagnostic, QueryResult } from '../../solver/results.js';
import { Solver, type SolverOptions } from '../../solver/solver.js';
import { givesClauses } from '../../solver/syntax/requirements.js';
import { placeOf, requirementOf } from '../../solver/syntax/source.js';
import { type CheckCommand, type Declaration, isCheck } from '../../solver/syntax/statement.js';
import type { Database } from './database.js';
import type { Coverage, CoverageState, CoveredRequirement, Evidence } from './outputs.js';
import { type Requirement, requirementsIn } from './requirements.js';
import type { Scenario } from './texts.js';

type Status = QueryResult['status'];

const GAPS_FIRST: CoverageState[] = ['unmodelled', 'unused', 'unchecked', 'undecided', 'checked'];

/** Told what is about to run. A diagnostic that it gives ends the whole work. */
export type Announce = (step: string) => Diagnostic | undefined;

/** Throws a `Stop` if it is interrupted. */
export function coverage(database: Database, options: SolverOptions, announce: Announce): Coverage {
  const { declarations } = database.layers;
  const modelled = new Set(declarations.filter(givesClauses).map(requirementOf));
  const declared = requirementsIn(declarations);
  const trials = [...checksByScenario(database)].map(
    ([scenario, checks]) => new Trial(scenario, database.layers.program(scenario), checks, options),
  );
  const proceed = (step: string): void => {
    const stop = announce(step);
    if (stop) throw new Stop(stop);
  };

  for (const [index, trial] of declared.length > 0 ? trials.entries() : []) {
    const step = `scenario ${index + 1} of ${trials.length}`;
    proceed(step);
    for (const id of trial.begin()) {
      proceed(`${step}, without ${id}`);
      trial.runWithout(id);
    }
    trial.release();
  }
  const gaps = declared.filter(({ id }) => modelled.has(id) && stateIn(evidenceFor(id, trials)) !== 'checked');
  const unused = new Set(gaps.filter(({ id }) => evidenceFor(id, trials).length === 0).map(({ id }) => id));
  for (const [index, trial] of trials.entries()) {
    for (const { id } of gaps) {
      proceed(`confirming ${id} in scenario ${index + 1} of ${trials.length}`);
      trial.confirm(id, unused.has(id));
    }
    trial.release();
  }

  const requirements = declared.map((each) => assess(each, modelled.has(each.id), trials));
  return {
    scenarios: trials.map(({ scenario }) => ({ scenario })),
    requirements: GAPS_FIRST.flatMap((state) => requirements.filter((each) => each.state === state)),
  };
}

function checksByScenario({ cells }: Database): Map<Scenario, CheckCommand[]> {
  const checks = new Map<Scenario, CheckCommand[]>();
  for (const { statement, scenario } of [...cells.values()].flatMap(({ commands }) => commands)) {
    if (!isCheck(statement)) continue;
    if (!checks.has(scenario)) checks.set(scenario, []);
    checks.get(scenario)!.push(statement);
  }
  return checks;
}

function evidenceFor(id: string, trials: readonly Trial[]): Evidence[] {
  return trials.flatMap(({ evidence }) => evidence.get(id) ?? []);
}

function stateIn(evidence: readonly Evidence[]): CoverageState | undefined {
  return GAPS_FIRST.findLast((state) => evidence.some((each) => each.state === state));
}

function assess(requirement: Requirement, hasClauses: boolean, trials: readonly Trial[]): CoveredRequirement {
  const { id } = requirement;
  const evidence = hasClauses ? evidenceFor(id, trials) : trials.flatMap((trial) => trial.ownChecks(id) ?? []);
  const state = stateIn(evidence) ?? (hasClauses ? 'unused' : 'unmodelled');
  return { ...requirement, state, isProperty: !hasClauses && evidence.length > 0, evidence };
}

/** One scenario's checks, with and without each requirement. */
class Trial {
  readonly evidence = new Map<string, Evidence>();
  /** Of each check, with the whole program. */
  private statuses: Status[] = [];
  /** Of the rules that each stopped check can reach. It might have come to use any of them. */
  private fingerprints: (string | undefined)[] = [];
  /** What the requirements that were left out in turn do not touch stays in its cache. */
  private solver?: Solver;

  constructor(
    readonly scenario: Scenario,
    private readonly program: readonly Declaration[],
    private readonly checks: readonly CheckCommand[],
    private readonly options: SolverOptions,
  ) {}

  /** Runs the checks with the whole program, and gives the requirements whose clauses applied. */
  begin(): Set<string> {
    const { statuses, applied } = this.trace(this.program);
    this.statuses = statuses;
    this.fingerprints = this.checks.map((check, i) =>
      statuses[i] === 'stopped' ? this.fingerprint(check) : undefined,
    );
    return applied;
  }

  runWithout(id: string, applied = true): void {
    const rest = this.program.filter((each) => !this.owns(id, each));
    // A check that is stopped with the whole program cannot turn, and would only be slow.
    const statuses = this.run((this.solver ??= new Solver(this.options)), rest, (i) => this.statuses[i] !== 'stopped');
    const turned = this.checks.filter((_, i) => statuses[i] !== 'stopped' && statuses[i] !== this.statuses[i]);
    const stopped = this.checks.filter(
      (check, i) =>
        statuses[i] === 'stopped' &&
        (applied || this.statuses[i] !== 'stopped' || this.fingerprint(check) !== this.fingerprints[i]),
    );
    if (turned.length > 0) this.evidence.set(id, this.found('checked', turned));
    else if (stopped.length > 0) this.evidence.set(id, this.found('undecided', stopped));
    else if (applied) this.evidence.set(id, this.found('unchecked', []));
  }

  /** A search ends at the first clause that serves, so one that did not apply may only have come second. */
  confirm(id: string, isUnused: boolean): void {
    const own = this.program.filter((each) => this.owns(id, each));
    if (this.evidence.has(id) || own.length === 0) return;
    const ownFirst = [...new Set([...own, ...this.program])];
    this.runWithout(id, isUnused && this.trace(ownFirst, (i) => this.statuses[i] !== 'stopped').applied.has(id));
  }

  ownChecks(id: string): Evidence | undefined {
    const own = this.checks.filter((check) => requirementOf(check) === id);
    const decided = own.filter((check) => this.statuses[this.checks.indexOf(check)] !== 'stopped');
    if (own.length === 0) return undefined;
    return decided.length > 0 ? this.found('checked', decided) : this.found('undecided', own);
  }

  release(): void {
    this.solver = undefined;
  }

  private fingerprint(check: CheckCommand): string | undefined {
    try {
      return this.solver!.fingerprint(check);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private owns(id: string, declaration: Declaration): boolean {
    return givesClauses(declaration) && requirementOf(declaration) === id;
  }

  private trace(
    program: readonly Declaration[],
    wanted?: (index: number) => boolean,
  ): { statuses: Status[]; applied: Set<string> } {
    const solver = (this.solver = new Solver({ ...this.options, trace: true }));
    const statuses = this.run(solver, program, wanted);
    const { requirements, stop } = solver.applied(this.checks[0]);
    if (stop?.code === 'interrupted') throw new Stop(stop);
    // A log's rows are all narrated. A search that was stopped cannot say that anything did not apply.
    const others = program.filter((each) => givesClauses(each) && (each.kind === 'log' || !requirements));
    return {
      statuses,
      applied: new Set([...(requirements ?? []), ...others.flatMap((each) => requirementOf(each) ?? [])]),
    };
  }

  private run(solver: Solver, program: readonly Declaration[], wanted?: (index: number) => boolean): Status[] {
    try {
      solver.load(program);
    } catch (error) {
      if (error instanceof InputError) return this.checks.map(() => 'stopped');
      throw error;
    }
    return this.checks.map((check, index) => {
      if (wanted?.(index) === false) return 'stopped';
      const { status, stop } = solver.decide(check, check.kind);
      if (stop?.code === 'interrupted') throw new Stop(stop);
      return status;
    });
  }

  private found(state: Evidence['state'], checks: readonly CheckCommand[]): Evidence {
    const named = checks.map((check) => ({ label: check.label, goal: goalText(check), place: placeOf(check) }));
    return { scenario: this.scenario, state, checks: named };
  }
}
