/** How clauses are read. All that the engine knows of a library's words comes from here. */
import type { Struct, Term } from '../../syntax/term.js';

export interface Dialect {
  /** Two dialects with the same key compile a clause in the same way. */
  readonly key: string;
  /** Whether a variable that occurs only under `not` is local to it. In s(CASP) it belongs to the clause. */
  readonly localNegation: boolean;
  /** Whether `findall` splits into cases on the variables that it shares with its clause. */
  readonly splittingFindall: boolean;
  /** Whether `findall` has an item for each derivation, as in s(CASP), and not for each different answer. */
  readonly countsDerivations: boolean;
  /** Whether the program defines a `forall/2`, or an `aggregate_all/3`, of its own. */
  readonly ownForall: boolean;
  readonly ownAggregate: boolean;
  /** The library's words, by indicator, with the positions at which an arithmetic expression stands for its value. */
  readonly times: ReadonlyMap<string, readonly number[]>;
  /** The words whose variables are local as they are under `not`, each with the name that it denies at a single time. */
  readonly denials: ReadonlyMap<string, string | undefined>;
  /** The words that `findall` counts once for each time, as goals in which that time shows. */
  readonly occurrences: ReadonlyMap<string, (args: readonly Term[], time: Term) => Term>;
  /** The names of the predicates whose truth is never derived, only assumed. */
  readonly open: readonly string[];
  /** A head without the arguments that the library added to it. */
  readonly asWritten: (head: Struct) => Struct;
}
