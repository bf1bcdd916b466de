/** What the engine must be told about a program's library and its own definitions. */
import { DISCRETE_TIMES } from '../discrete/clauses.js';
import type { Dialect } from '../engine/program/dialect.js';
import { TIMES } from '../events/vocabulary.js';
import type { Clause, LibraryName } from '../syntax/statement.js';
import { conjunction, type Struct, struct, type Term } from '../syntax/term.js';

interface Traits {
  readonly library: LibraryName | undefined;
  readonly hasParameters: boolean;
  /** Whether the program loads `library(scasp)`. */
  readonly scasp: boolean;
}

/** The `not_…` spellings and `-holdsAt`. One that is about a single time gives the name that it denies. */
const DENIALS = new Map(
  [...DISCRETE_TIMES.keys()].flatMap((indicator): [string, string | undefined][] =>
    /^(?:not_|-)/.test(indicator) ? [[indicator, /^(?:not_|-)(holdsAt|happens)\//.exec(indicator)?.[1]]] : [],
  ),
);

const eventsBetween = ([event, from, to]: readonly Term[], time: Term): Term =>
  conjunction([struct('#<', from, time), struct('#<', time, to), struct('happens', event, time)]);

/** A rule for happens/2 gets a number from its place among the others, which is no part of its meaning. */
const asWritten = (head: Struct): Struct => (head.name === '$trigger' ? head.with(head.args.slice(0, 2)) : head);

/** `clauses` are the user's own. */
export function dialectOf({ library, hasParameters, scasp }: Traits, clauses: readonly Clause[]): Dialect {
  const defines = (name: string, arity: number): boolean => clauses.some(({ head }) => head.is(name, arity));
  const [ownForall, ownAggregate] = [defines('forall', 2), defines('aggregate_all', 3)];
  const countsEvents = library !== undefined && !defines('happensIn', 3);
  return {
    key: [library, hasParameters, scasp, ownForall, ownAggregate, countsEvents].join(),
    localNegation: library !== undefined,
    splittingFindall: library !== undefined || hasParameters,
    countsDerivations: scasp,
    ownForall,
    ownAggregate,
    times: library === 'dec' ? DISCRETE_TIMES : library ? TIMES : new Map(),
    denials: DENIALS,
    occurrences: new Map(countsEvents ? [['happensIn/3', eventsBetween]] : []),
    open: ['$abducible', '$future'],
    asWritten,
  };
}
