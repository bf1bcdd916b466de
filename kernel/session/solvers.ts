/** A solver for each scenario, so that each keeps its cache. Those that were used longest ago make way. */
import type { Diagnostic } from '../../solver/results.js';
import { Solver, type SolverOptions } from '../../solver/solver.js';
import type { Declaration } from '../../solver/syntax/statement.js';
import type { Database } from './database.js';
import type { Scenario } from './texts.js';

const MOST_SOLVERS = 32;
/** The solvers that are not in use may together hold this many times `#limit cache`, in tables and clauses. */
const IDLE_CACHES = 4;

interface Loaded {
  readonly solver: Solver;
  revision?: string;
  program: readonly Declaration[];
  warnings: Diagnostic[];
}

export class Solvers {
  /** The one that was used last comes last. */
  private readonly loaded = new Map<Scenario, Loaded>();

  constructor(
    private readonly database: Database,
    readonly options: SolverOptions,
  ) {}

  get tables(): number {
    return [...this.loaded.values()].reduce((sum, { solver }) => sum + solver.tables, 0);
  }

  /** The scenario's solver, with its program as it is now. Throws an `InputError` if that is unusable. */
  for(scenario: Scenario): Readonly<Loaded> {
    const entry = this.loaded.get(scenario) ?? { solver: new Solver(this.options), program: [], warnings: [] };
    const { layers } = this.database;
    if (entry.revision !== layers.revision(scenario)) {
      const program = layers.program(scenario);
      Object.assign(entry, { warnings: entry.solver.load(program), program, revision: layers.revision(scenario) });
    }
    this.loaded.delete(scenario);
    this.trim(IDLE_CACHES * entry.solver.limits.cache);
    this.loaded.set(scenario, entry);
    return entry;
  }

  /** What the solver has to say about the scenario's program. */
  warnings(scenario: Scenario): Diagnostic[] {
    const entry = this.loaded.get(scenario);
    // Those of an earlier load call cells by the numbers that they had then.
    if (entry && entry.warnings.length > 0) entry.revision = undefined;
    return this.for(scenario).warnings;
  }

  /** Drops every solver but the one given. */
  clear(spared?: Solver): void {
    for (const [scenario, { solver }] of this.loaded) if (solver !== spared) this.loaded.delete(scenario);
  }

  private trim(room: number): void {
    [...this.loaded].reverse().forEach(([scenario, { solver, program }], age) => {
      room -= solver.tables + program.length;
      if (age > 0 && (room < 0 || age + 1 >= MOST_SOLVERS)) this.loaded.delete(scenario);
    });
  }
}
