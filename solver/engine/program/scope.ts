/** Which goals of a body are control, and which variables belong to them. */
import type { Slot } from '../../linear/projection.js';
import { COMPARISONS } from '../../syntax/operators.js';
import { indicatorOf, toAtom } from '../../syntax/statement.js';
import { flatten, Kind, Struct, struct, type Term, variablesOf } from '../../syntax/term.js';
import type { Dialect } from './dialect.js';

const CONTROL = new Set([',/2', ';/2', 'not/1', '\\+/1', '=/2', '\\=/2', 'true/0', 'findall/3']);

export const isNegation = (term: Struct): boolean => term.is('not', 1) || term.is('\\+', 1);

export const isAggregate = (term: Struct, { ownAggregate }: Dialect): boolean =>
  !ownAggregate && term.is('aggregate_all', 3);

/** A word of the library whose variables are local as they are under `not`. */
export function denial(term: Term, { times, denials }: Dialect): { times: Term[]; positive?: Struct } | undefined {
  const atom = times.size > 0 ? toAtom(term) : undefined;
  const indicator = atom ? indicatorOf(atom) : '';
  const positions = denials.has(indicator) ? times.get(indicator) : undefined;
  if (!atom || !positions) return undefined;
  const name = denials.get(indicator);
  return { times: positions.map((at) => atom.args[at]), positive: name ? new Struct(name, atom.args) : undefined };
}

/** For a goal that says that there is no exception, such as `not G` or a `forall`: what an exception is. */
export function exceptionTo(goal: Term, dialect: Dialect): Term | undefined {
  if (goal.kind !== Kind.Struct) return undefined;
  const [first, second] = goal.args;
  if (isNegation(goal)) return first;
  if (dialect.ownForall || !goal.is('forall', 2)) return undefined;
  const inner = exceptionTo(second, dialect);
  if (first.kind !== Kind.Slot) return struct(',', first, inner ?? struct('not', second));
  // The equation makes the variable belong to the exception, and not to the negation inside.
  return inner ?? struct(',', struct('=', first, first), struct('not', second));
}

/** Whether the goal is a plain call of a predicate. */
export function isCall(term: Term, dialect: Dialect): boolean {
  if (term.kind !== Kind.Struct || CONTROL.has(`${term.name}/${term.args.length}`)) return false;
  if (term.name === 'call' || isAggregate(term, dialect) || (term.is('forall', 2) && !dialect.ownForall)) return false;
  return toAtom(term) !== undefined && !(term.args.length === 2 && COMPARISONS.has(term.name));
}

/** The slots that belong to a clause as a whole. Any other is local to the `not`, `forall` or `findall` that it is in. */
export function outerSlots(head: readonly Term[], body: Term, dialect: Dialect): Set<Slot> {
  const terms = [...head];
  const instants: Term[] = [];
  const visit = (goal: Term): void => {
    const denied = denial(goal, dialect);
    if (denied) (denied.positive && !instants.includes(denied.times[0]) ? instants : terms).push(...denied.times);
    else if (goal.kind !== Kind.Struct) terms.push(goal);
    else if (goal.is(',', 2) || goal.is(';', 2)) flatten(goal, goal.name).forEach(visit);
    else if (goal.is('call', 1)) visit(goal.args[0]);
    else if (goal.is('findall', 3) || isAggregate(goal, dialect)) terms.push(goal.args[2]);
    else if (isNegation(goal) && goal.args[0].kind === Kind.Struct) {
      if (!dialect.localNegation && !['not', ',', ';'].includes(goal.args[0].name)) terms.push(goal);
    } else if (goal.is('forall', 2) && !dialect.ownForall) {
      let inner: Term = goal;
      const bound: Term[] = [];
      for (
        ;
        inner.kind === Kind.Struct && inner.is('forall', 2) && inner.args[0].kind === Kind.Slot;
        inner = inner.args[1]
      ) {
        bound.push(inner.args[0]);
      }
      if (bound.length > 0) terms.push(...[...outerSlots([], inner, dialect)].filter((slot) => !bound.includes(slot)));
    } else terms.push(goal);
  };
  visit(body);
  return new Set(variablesOf<Slot>(terms));
}
