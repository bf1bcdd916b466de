/** The solver for programs and goals that are given as text. */
import type { Verdict } from './answers/check.js';
import type { Explanation } from './answers/explain.js';
import { InputError } from './problem.js';
import type { Diagnostic, QueryResult } from './results.js';
import { type Outcome, Solver, type SolverOptions } from './solver.js';
import { Files, type Loader } from './syntax/include.js';
import { readQuery, readStatements } from './syntax/read.js';
import { diagnose, Source } from './syntax/source.js';
import { isDeclaration, type Query, type Statement } from './syntax/statement.js';

export interface ProgramOptions extends SolverOptions {
  /** Finds the files of `#include`. Without one, only `<ec>`, `<bec>` and `<dec>` can be included. */
  loader?: Loader;
  /** Whether answers carry their proof and model. */
  proofs?: boolean;
}

const noFiles: Loader = () => {
  throw new Error('no loader was given.');
};

/** Text that cannot be read throws an `InputError`. A search that is cut short has the status `stopped`. */
export class Program {
  /** Warnings about the text. */
  warnings: Diagnostic[] = [];
  private readonly solver: Solver;
  private readonly files: Files;
  private last?: Query;

  constructor(
    text: string,
    private readonly options: ProgramOptions = {},
  ) {
    this.solver = new Solver(options);
    this.files = new Files(options.loader ?? noFiles);
    this.load(text);
  }

  /** Replaces the text. Answers that do not depend on what has changed stay cached. */
  load(text: string): void {
    const statements: Statement[] = [];
    this.files.expand(readStatements(new Source('program', text)), statements, new Set());
    const at = statements.find(({ kind }) => ['scenario', 'without', 'keep'].includes(kind));
    if (at) {
      const hint = 'Use it in a notebook, or in a file for `eventcalc solve`.';
      throw new InputError(
        diagnose('error', { code: 'unsupported', message: `the library does not run #${at.kind}.`, hint, at }),
      );
    }
    this.warnings = this.solver.load(statements.filter(isDeclaration));
    this.last = statements.findLast((statement) => statement.kind === 'query');
  }

  /** With no goal, runs the last query of the text. */
  query(goal?: string): QueryResult {
    const query = goal === undefined && this.last ? this.last : readQuery(new Source('query', goal ?? ''));
    return this.solver.query(query, { proofs: this.options.proofs });
  }

  /** Whether the goal holds in every case, as `#check` asks. A `yes` with `doubts` is DOUBTFUL. */
  check(goal: string): Outcome & Verdict {
    return this.solver.check(this.claimed(goal));
  }

  /** Whether the goal holds in some case, as `#possible` asks. */
  possible(goal: string): Outcome & Verdict {
    return this.solver.check(this.claimed(goal), 'possible');
  }

  /** Whether the goal holds, with its proof or the reason why it fails. */
  why(goal: string): Outcome & Explanation {
    return this.solver.explain(this.claimed(goal));
  }

  /** A goal, or a sentence in quotes. */
  private claimed(text: string): Query {
    const goal = readQuery(new Source('query', text));
    this.solver.understand(goal);
    return goal;
  }
}

export function solve(text: string, goal?: string, options?: ProgramOptions): QueryResult {
  return new Program(text, options).query(goal);
}
