/** What one run of a cell owns. For `solve`, each file that it is given is a cell. */
import { InputError } from '../../solver/problem.js';
import { readStatements } from '../../solver/syntax/read.js';
import { diagnose, type Origin, Source } from '../../solver/syntax/source.js';
import { type Clause, type Command, isCheck } from '../../solver/syntax/statement.js';
import type { Check } from './outputs.js';
import { isCommand, type Placed, placed, type Text } from './texts.js';

export interface CheckRecord {
  check: Check;
  /** Of the rules that the check could reach when it ran. */
  fingerprint: string;
  /** A revision of its scenario that is known to have that fingerprint. */
  revision?: string;
}

export class Cell {
  /** Its own, not those of the files that it includes. */
  readonly commands: readonly Placed<Command>[];
  /** What each `#keep` stored, by the offset of the directive. */
  readonly kept = new Map<number, { facts: string[]; clauses: Clause[] }>();
  /** The checks that have run, by offset. */
  readonly checks = new Map<number, CheckRecord>();
  /** Once set, a check with no record will never run. */
  isFinished = false;
  private readonly declares: boolean;

  constructor(
    readonly key: string,
    readonly text: Text,
    /** The front end gave it no id, so an edit of it would come as a new cell. */
    readonly isAnonymous = false,
  ) {
    this.commands = placed([text]).filter((each): each is Placed<Command> => isCommand(each.statement));
    this.declares = text.statements.some((statement) => !isCommand(statement) && statement.kind !== 'scenario');
  }

  /** Whether the rules would be different without it. */
  get contributes(): boolean {
    return this.declares || this.kept.size > 0;
  }

  /** Whether it does more than ask questions. */
  get leavesTrace(): boolean {
    return this.declares || this.commands.some(({ statement }) => statement.kind === 'keep' || isCheck(statement));
  }

  /** Messages and proofs place the facts at their `#keep`. */
  keep({ source, offset }: Origin, facts: string[]): void {
    try {
      const statements = readStatements(new Source(source.name, facts.join('\n'))) as Clause[];
      this.kept.set(offset, { facts, clauses: statements.map((clause) => ({ ...clause, source, offset })) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `an answer cannot be kept: ${error.message}`;
      throw new InputError(diagnose('error', { ...error.diagnostic, code: 'keep', message, at: { source, offset } }));
    }
  }
}
