/** What the heads of a `<dec>` program say about fluents that have values, as facts for the rule file. */
import { literalsIn } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { COMPARISONS } from '../syntax/operators.js';
import type { Clause } from '../syntax/statement.js';
import { Kind, slots, type Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';

/** A value that no program names. */
const ANY = struct('$any');

const anyInstance = (fluent: Struct): Struct => fluent.with(slots(fluent.args.length));

export function valueFacts(clauses: readonly Clause[]): Struct[] {
  const facts: Struct[] = [];
  const releases = clauses.flatMap(releaseIn);
  const blanks = new Map<number, number>();
  for (const { fluent, blanks: own } of releases)
    if (fluent.kind === Kind.Struct && own.length > 0) blanks.set(fluent.functor, own.at(-1)!);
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
    if (listed.has(functor)) continue;
    facts.push(struct('$endless', fluent));
    const own = releases.filter((release) => release.fluent.kind !== Kind.Struct || release.fluent.sameFunctor(fluent));
    if (own.every(({ blanks }) => [...values].every((at) => blanks.includes(at))))
      facts.push(struct('$sample', fluent, fluent.with(fluent.args.map((arg, at) => (values.has(at) ? ANY : arg)))));
  }
  return facts;
}

/** The fluent that a clause releases, and the positions at which it does so for every value, as in `level(_)`. */
function releaseIn({ head, body }: Clause): { fluent: Term; blanks: number[] }[] {
  if (!head.is('releases', 3) && !head.is('releasedAt', 2)) return [];
  const position = head.args.length - 2;
  const fluent = head.args[position];
  const bound: Term[] = variablesOf<Slot>([body, ...head.args.toSpliced(position, 1)]);
  const args = fluent.kind === Kind.Struct ? fluent.args : [];
  return [{ fluent, blanks: args.flatMap((arg, at) => (arg.kind === Kind.Slot && !bound.includes(arg) ? [at] : [])) }];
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
