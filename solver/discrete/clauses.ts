/** Adding `<dec>` to a program's clauses. */
import { clausesOf, withPlainTimes } from '../events/library.js';
import { TIMES } from '../events/vocabulary.js';
import { Rational, ZERO } from '../linear/rational.js';
import { type Clause, indicatorOf, toLiteral } from '../syntax/statement.js';
import { conjunction, Kind, Struct, struct, type Term, TRUE } from '../syntax/term.js';
import { valueFacts } from './values.js';

/** The positions of the times, by indicator. */
export const DISCRETE_TIMES = new Map([
  ...TIMES,
  ['releasedAt/2', [1]],
  ['-releasedAt/2', [1]],
  ['antiTrajectory/4', [1, 3]],
]);

/** Each time is a fact, so there must be a last one that fits in memory. */
export const LATEST = 10_000;

/** The predicates whose clauses say what is so at one time. */
export const STATEMENTS = ['happens/2', 'holdsAt/2', '-holdsAt/2', 'releasedAt/2', '-releasedAt/2'];

const INITIALLY = new Map([
  ['initiallyP/1', 'holdsAt'],
  ['initiallyN/1', '-holdsAt'],
  ['initiallyR/1', 'releasedAt'],
]);

/** The last time, if the clause is a `max_time/1` fact that `<dec>` can use. */
export function horizonOf({ head, body }: Clause): number | undefined {
  const [time] = head.args;
  if (!head.is('max_time', 1) || body !== TRUE || time.kind !== Kind.Number || !time.floor().equals(time))
    return undefined;
  return time.sign >= 0 && time.toNumber() <= LATEST ? time.toNumber() : undefined;
}

/** The clause with no expression for a time in its head, and with `initiallyP(F)` read as `holdsAt(F, 0)`. */
export function plainClause(written: Clause): Clause {
  const indicator = indicatorOf(written.head);
  const name = INITIALLY.get(indicator);
  if (name) return { ...written, head: struct(name, written.head.args[0], ZERO) };
  return withPlainTimes(written, DISCRETE_TIMES.get(indicator) ?? []);
}

export function withDiscreteLibrary(written: readonly Clause[]): Clause[] {
  const clauses = written.map(plainClause);
  return [
    ...written.filter(({ head }) => INITIALLY.has(indicatorOf(head))),
    ...clauses.flatMap(onTimeline),
    ...clausesOf('dec'),
    ...[...timeFacts(clauses), ...valueFacts(clauses)].map(libraryFact),
  ];
}

export const libraryFact = (head: Struct): Clause => ({ ...clausesOf('dec')[0], head, body: TRUE });

function timeFacts(clauses: readonly Clause[]): Struct[] {
  const last = clauses.map(horizonOf).find((time) => time !== undefined) ?? -1;
  const times = Array.from({ length: last + 1 }, (_, time) => Rational.of(time));
  return [
    ...times.map((time) => struct('$time', time)),
    ...times.slice(1).map((time, before) => struct('$step', times[before], time)),
  ];
}

/**
 * What the engine runs for a clause. An observation is a conflict in the models that differ from it. It is a reason for
 * a fluent to hold only where the axioms leave that open, so it never explains itself.
 */
function onTimeline(clause: Clause): Clause[] {
  const { head, body } = clause;
  if (!STATEMENTS.includes(indicatorOf(head))) return [clause];
  const [subject, time] = head.args;
  const guard = time.kind === Kind.Slot || body !== TRUE ? [struct('$time', time)] : [];
  const rule = (own: Struct, ...goals: Term[]): Clause => ({
    ...clause,
    head: own,
    body: conjunction([...guard, body, ...goals].filter((goal) => goal !== TRUE)),
  });
  if (head.name === 'happens') return [rule(head)];
  const isDenial = head.name.startsWith('-');
  const atom = new Struct(head.name.slice(isDenial ? 1 : 0), head.args);
  const said = struct('observed', toLiteral(head.name, head.args));
  const conflict = rule(struct('$conflict', said, time), isDenial ? atom : struct('not', atom));
  if (head.name === '-holdsAt') return [conflict, rule(struct('$denied', subject, time))];
  if (isDenial) return [conflict];
  const atStart = time.kind === Kind.Number && time.sign === 0;
  if (head.name === 'releasedAt') return atStart ? [rule(head)] : [conflict, rule(head, struct('#=', time, ZERO))];
  const observed = body === TRUE || atStart ? [rule(struct('$observed', subject, time))] : [];
  return [...observed, ...(atStart ? [rule(head)] : [conflict, rule(head, struct('$free', subject, time))])];
}
