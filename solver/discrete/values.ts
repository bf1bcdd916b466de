/** What the heads of a `<dec>` program say about fluents that have values, as facts for the rule file. */
import { literalsIn } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { COMPARISONS } from '../syntax/operators.js';
import type { Clause } from '../syntax/statement.js';
import { Kind, slots, type Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';

const anyInstance = (fluent: Struct): Struct => fluent.with(slots(fluent.args.length));

export function valueFacts(clauses: readonly Clause[]): Struct[] {
  const facts: Struct[] = [];
  const blanks = blanksOfReleases(clauses);
  const listed = new Map<number, Struct>();
  for (const { head, body } of clauses) {
    const [fluent] = head.args;
    if (head.is('fluent', 1) && fluent.kind === Kind.Struct && (fluent.ground || body !== TRUE))
      listed.set(fluent.functor, fluent);
  }
  for (const [functor, fluent] of listed) if (blanks.has(functor)) facts.push(struct('$finite', anyInstance(fluent)));

  const quantities = new Map<number, { fluent: Struct; values: Set<number> }>();
  for (const clause of clauses) {
    const { head } = clause;
    if (!head.is('trajectory', 4) && !head.is('antiTrajectory', 4)) continue;
    const [control, , fluent] = head.args;
    facts.push(struct('$follows', control, fluent));
    if (fluent.kind !== Kind.Struct) continue;
    const values = [...(quantities.get(fluent.functor)?.values ?? []), ...valuesOf(clause, blanks.get(fluent.functor))];
    if (values.length > 0) quantities.set(fluent.functor, { fluent: anyInstance(fluent), values: new Set(values) });
  }
  for (const [functor, { fluent, values }] of quantities) {
    const other = fluent.with(fluent.args.map((arg, at) => (values.has(at) ? Slot.at(fluent.args.length + at) : arg)));
    facts.push(struct('$same', fluent, other));
    if (!listed.has(functor)) facts.push(struct('$endless', fluent));
  }
  return facts;
}

/** For each fluent that is released for every value of some argument, as in `level(_)`, the last such position. */
function blanksOfReleases(clauses: readonly Clause[]): Map<number, number> {
  const blanks = new Map<number, number>();
  for (const { head, body } of clauses) {
    const at = head.is('releases', 3) ? 1 : head.is('releasedAt', 2) ? 0 : -1;
    const fluent = head.args[at];
    if (fluent?.kind !== Kind.Struct) continue;
    const bound: Term[] = variablesOf<Slot>([body, ...head.args.toSpliced(at, 1)]);
    const blank = fluent.args.findLastIndex((arg) => arg.kind === Kind.Slot && !bound.includes(arg));
    if (blank >= 0) blanks.set(fluent.functor, blank);
  }
  return blanks;
}

/** The positions of the arguments that a trajectory computes; if there are none, the one that is released as a blank. */
function valuesOf({ head, body }: Clause, blank: number | undefined): number[] {
  const [control, , fluent, elapsed] = head.args;
  const keys: Term[] = variablesOf<Slot>([control]);
  const computed = literalsIn(body).flatMap(({ name, args }) => (COMPARISONS.get(name) === '#=' ? args : []));
  const { args } = fluent as Struct;
  const values = args.flatMap((arg, at) =>
    arg.kind === Kind.Slot && !keys.includes(arg) && (arg === elapsed || computed.includes(arg)) ? [at] : [],
  );
  return values.length > 0 || blank === undefined || keys.includes(args[blank]) ? values : [blank];
}
