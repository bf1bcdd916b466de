/** Puts rules in place and carries out commands, for a notebook's cells and for `solve` alike. */
import { goalText } from '../../solver/answers/query.js';
import type { Limits } from '../../solver/limits.js';
import { Stop } from '../../solver/problem.js';
import type { Diagnostic, Statistics, Timeline } from '../../solver/results.js';
import type { Outcome, SearchProgress, Solver } from '../../solver/solver.js';
import { diagnose } from '../../solver/syntax/source.js';
import { type CheckCommand, type Command, isCheck } from '../../solver/syntax/statement.js';
import { adviceOn } from './advice.js';
import type { Cell } from './cell.js';
import { judge, report } from './checks.js';
import type { SessionHost } from './contract.js';
import { coverage } from './coverage.js';
import { Database } from './database.js';
import { help } from './help.js';
import { listing } from './listing.js';
import { MemoryWatch } from './memory.js';
import type { Output } from './outputs.js';
import { exportWarnings } from './requirements.js';
import { Solvers } from './solvers.js';
import { type FileTexts, isCommand, type Placed, placed, type Scenario } from './texts.js';

export interface InterpreterOptions extends Partial<Pick<SessionHost, 'poll' | 'journal'>> {
  /** Whether answers come with their proofs and models, or how many of each query's do. */
  proofs: boolean | number;
  /** As if every program had `#strict`. */
  strict?: boolean;
  cache?: boolean;
  /** These win over the program's own. */
  limits?: Partial<Limits>;
}

export interface Result {
  outputs: Output[];
  /** Why a search was cut short. The outputs say so too. */
  stop?: Diagnostic;
  /** Set when a `#keep` was stopped. Without its facts, a later command could wrongly say no. */
  isFatal?: boolean;
}

type Search = Exclude<Command, { kind: 'listing' | 'help' | 'report' | 'coverage' | 'stats' | 'reset' }>;

const INTERRUPTED: Diagnostic = { severity: 'error', code: 'interrupted', message: 'Interrupted.' };
const NO_WORK: Statistics = { milliseconds: 0, goals: 0, cacheHits: 0, cacheMisses: 0 };

export const remark = (diagnostic: Diagnostic): Output => ({ kind: 'diagnostic', diagnostic });

export class Interpreter {
  readonly database: Database;
  readonly solvers: Solvers;
  private work: { last?: Statistics; total: Statistics; queries: number } = { total: NO_WORK, queries: 0 };
  /** `describe` gives what the progress line calls the search. */
  private searching?: { describe(): string; started?: number; memory: MemoryWatch };

  constructor(private readonly options: InterpreterOptions) {
    const { cache, limits, journal } = options;
    this.database = new Database(journal);
    this.solvers = new Solvers(this.database, { cache, limits, poll: (progress) => this.poll(progress) });
  }

  /** Puts the cells' rules in place, and returns the warnings about them. An `InputError` leaves all as it was. */
  define(cells: readonly Cell[], files: FileTexts): Diagnostic[] {
    return this.database.put(cells, files, () => {
      const statements = placed(
        cells.map(({ text }) => text),
        files,
      );
      const rules = statements.filter(({ statement }) => !isCommand(statement) && statement.kind !== 'scenario');
      const names = new Set(rules.map(({ statement }) => statement.source.name));
      const warnings = [...new Set(rules.map(({ scenario }) => scenario))]
        .flatMap((scenario) => this.solvers.warnings(scenario))
        .filter(({ place }) => !place || names.has(place.source))
        .concat(adviceOn(statements, cells, this.database.layers))
        .concat(exportWarnings(rules, this.database.layers));
      for (const { statement, scenario } of cells.flatMap(({ commands }) => commands))
        if (isCheck(statement) && statement.quotation) this.solvers.for(scenario).solver.understand(statement);
      return [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()];
    });
  }

  reset(): void {
    this.database.clear();
    this.solvers.clear();
    this.work = { total: NO_WORK, queries: 0 };
  }

  /** `cell` gets the verdict of a check or the facts of a `#keep`. Throws an `InputError` if the program is unusable. */
  run({ statement, scenario }: Placed<Command>, cell?: Cell): Result {
    switch (statement.kind) {
      case 'help':
        return { outputs: help(statement) };
      case 'listing':
        return { outputs: listing(statement, this.solvers.for(scenario), this.checksIn(scenario)) };
      case 'report':
        return { outputs: [{ kind: 'report', checks: report(this.database, this.solvers) }] };
      case 'coverage':
        return this.cover(scenario);
      case 'stats': {
        const clauses = this.database.layers.program(scenario).filter(({ kind }) => kind === 'clause').length;
        return { outputs: [{ kind: 'stats', ...this.work, tables: this.solvers.tables, clauses }] };
      }
      case 'reset':
        // Texts are cut into stages at each one.
        return { outputs: [] };
      default:
        return this.watch(statement, scenario, cell);
    }
  }

  /** Those of the base and of the scenario. */
  private checksIn(scenario: Scenario): CheckCommand[] {
    return [...this.database.cells.values()]
      .flatMap(({ commands }) => commands)
      .flatMap((each) => (isCheck(each.statement) && (each.scenario ?? scenario) === scenario ? each.statement : []));
  }

  private watch(command: Search, scenario: Scenario, cell?: Cell): Result {
    const { solver } = this.solvers.for(scenario);
    const describe = (): string => ('goal' in command ? goalText(command) : `#${command.kind}`);
    this.searching = { describe, memory: new MemoryWatch(solver.limits.memory, () => this.solvers.clear(solver)) };
    // A short search never polls, and a cell may have thousands of them.
    const stop = this.poll(() => NO_WORK);
    const result = stop ? { outputs: [], stop } : this.search(solver, { statement: command, scenario }, cell);
    this.searching = undefined;
    if (result.stop?.code === 'memory') this.solvers.clear();
    return result;
  }

  private cover(scenario: Scenario): Result {
    let step = '';
    const memory = new MemoryWatch(this.solvers.for(scenario).solver.limits.memory, () => this.solvers.clear());
    this.searching = { describe: () => `#coverage, ${step}`, started: performance.now(), memory };
    try {
      const announce = (next: string): Diagnostic | undefined => ((step = next), this.poll(() => NO_WORK));
      return { outputs: [{ kind: 'coverage', coverage: coverage(this.database, this.solvers.options, announce) }] };
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      return { outputs: [remark(error.diagnostic)], stop: error.diagnostic };
    } finally {
      this.searching = undefined;
    }
  }

  private search(solver: Solver, { statement: command, scenario }: Placed<Search>, cell?: Cell): Result {
    if (isCheck(command)) {
      const decision = this.count(solver.check(command, command.kind));
      const check = judge(command, scenario, decision, this.options.strict || solver.isStrict);
      const revision = this.database.layers.revision(scenario);
      cell?.checks.set(command.offset, { check, fingerprint: solver.fingerprint(command), revision });
      const { timeline } = decision.counterexample ?? decision.witness ?? {};
      return { outputs: [{ kind: 'check', check }, ...drawn(timeline, scenario)], stop: check.stop };
    }
    switch (command.kind) {
      case 'query': {
        const result = this.count(solver.query(command, { proofs: this.options.proofs }));
        return {
          outputs: [{ kind: 'answers', scenario, result }, ...drawn(result.timeline, scenario)],
          stop: result.stop,
        };
      }
      case 'why': {
        const { timeline, diagnostics, ...explanation } = this.count(solver.explain(command));
        const { status, proof, failure, inputs, narratives, stop } = explanation;
        const why: Output = { kind: 'why', goal: goalText(command), status, proof, failure, inputs, narratives, stop };
        return { outputs: [why, ...drawn(timeline, scenario), ...diagnostics.map(remark)], stop };
      }
      case 'timeline': {
        const outcome = this.count(solver.timeline(command));
        const figures = outcome.timelines.flatMap((timeline) => drawn(timeline, scenario));
        const stop = outcome.stop ?? outcome.timelines.findLast((timeline) => timeline.stop)?.stop;
        return { outputs: [...figures, ...remarks(outcome)], stop };
      }
      case 'plot': {
        const { plot, ...outcome } = this.count(solver.plot(command));
        if (!plot) return { outputs: remarks(outcome), stop: outcome.stop };
        const stop = plot.stop ?? outcome.stop;
        return {
          outputs: [{ kind: 'plot', scenario, plot: { ...plot, stop } }, ...outcome.diagnostics.map(remark)],
          stop,
        };
      }
      case 'keep': {
        const { facts, stop, diagnostics } = this.count(solver.keep(command));
        if (stop) return unkept(command, stop, diagnostics);
        if (cell) this.database.keep(cell, command, facts);
        return { outputs: [{ kind: 'kept', facts }, ...diagnostics.map(remark)] };
      }
    }
  }

  private count<Counted extends Outcome>(outcome: Counted): Counted {
    const total = { ...this.work.total };
    for (const name of Object.keys(total) as (keyof Statistics)[]) total[name] += outcome.statistics[name];
    this.work = { last: outcome.statistics, total, queries: this.work.queries + 1 };
    return outcome;
  }

  private poll(progress: () => SearchProgress): Diagnostic | undefined {
    if (!this.searching) return undefined;
    const { describe, started, memory } = this.searching;
    const overall = (): object =>
      started === undefined ? {} : { milliseconds: performance.now() - started, goals: undefined };
    return this.options.poll?.(() => ({ ...progress(), ...overall(), query: describe() }))
      ? INTERRUPTED
      : memory.poll();
  }
}

function drawn(timeline: Timeline | undefined, scenario: Scenario): Output[] {
  return timeline ? [{ kind: 'timeline', scenario, timeline }] : [];
}

function remarks({ diagnostics, stop }: Outcome): Output[] {
  return (stop ? [...diagnostics, stop] : diagnostics).map(remark);
}

function unkept(command: Search, cause: Diagnostic, diagnostics: Diagnostic[]): Result {
  const hint = `${cause.hint ?? ''} Nothing was kept, so the commands after this #keep did not run.`.trim();
  const stop = cause.place ? { ...cause, hint } : diagnose('error', { ...cause, hint, at: command });
  return { outputs: [...diagnostics, stop].map(remark), stop, isFatal: true };
}

/** The output with no mention of `stop`, for a caller that reports that as an error. Undefined if nothing is left. */
export function apartFrom(stop: Diagnostic, output: Output): Output | undefined {
  if (output.kind === 'answers') return { ...output, result: { ...output.result, stop: undefined } };
  if (output.kind === 'check') return { ...output, check: { ...output.check, stop: undefined } };
  if (output.kind === 'why') return { ...output, stop: undefined };
  return output.kind === 'diagnostic' && output.diagnostic === stop ? undefined : output;
}
