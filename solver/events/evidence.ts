/** An entry of the timeline, as the outcome of a look-up. */
import type { Evidence } from '../engine/search/fiber.js';
import type { Bindings } from '../engine/store/bindings.js';
import { Frozen } from '../engine/store/frozen.js';
import type { Constraint } from '../linear/expression.js';
import type { Rational } from '../linear/rational.js';
import { System } from '../linear/system.js';
import { Kind, someVariable, struct, type Term, Var, variablesOf } from '../syntax/term.js';
import { BEGINNING, type Entry } from './entries.js';
import { Fact } from './fact.js';
import { relate } from './world.js';

/** Which look-up it is. */
export const enum LookupKind {
  /** `happens(E, T)`. */
  Event,
  /** `holdsAt(F, T)`. */
  Fluent,
  /** `'$carried'(F, T, Control)`: by a trajectory of Control. */
  Carried,
  /** `'$flowing'(F, T)`: by a trajectory, or as a quantity. */
  Flowing,
  /** `'$since'(F, Start, T)`: by inertia. */
  Since,
}

export const timePosition = (kind: LookupKind): number => (kind === LookupKind.Since ? 2 : 1);

/** How far past the entry a look-up lies, on a timeline that repeats. */
export interface Repetition {
  readonly period: Rational;
  readonly shift: Rational;
}

/** Set if the time is already known to be within the entry. A later round reads the limit from after it. */
type Covered = boolean | 'just after';

export class EntryEvidence implements Evidence {
  constructor(
    readonly entry: Entry,
    readonly kind = LookupKind.Fluent,
    private readonly covered: Covered = false,
    readonly repetition?: Repetition,
  ) {}

  replay(bindings: Bindings, args: readonly Term[], unknowns: readonly Term[]): boolean {
    const { kind, entry, repetition } = this;
    let time = args[timePosition(kind)];
    if (repetition && !bindings.compare(struct('-', time, repetition.shift), (time = new Var()), '=')) return false;
    if (!matchEntry(entry, bindings, unknowns, args[0], time, this.covered)) return false;
    if (kind === LookupKind.Since) {
      const start = repetition ? entry.start.time.shift(repetition.shift) : entry.start.time;
      return relate(bindings, unknowns, args[1], '=', start);
    }
    const control = entry.cause!;
    return kind !== LookupKind.Carried || control.fact.match(bindings, unknowns, [control.subject], [args[2]]);
  }
}

/** Unifies the subject with the entry's, at a time within it. */
export function matchEntry(
  entry: Entry,
  bindings: Bindings,
  unknowns: readonly Term[],
  subject: Term,
  time: Term,
  covered: Covered = false,
): boolean {
  const { kind, fact, at, start, end } = entry;
  const own = fact.args[at];
  if (kind === 'event' || kind === 'fluent') {
    if (!(entry.subject.ground ? bindings.unify(own, subject) : fact.match(bindings, unknowns, [own], [subject])))
      return false;
    if (kind === 'event') return !!covered || relate(bindings, unknowns, time, '=', start.time);
  }
  if (!covered) {
    if (!relate(bindings, unknowns, time, start === BEGINNING ? '=<' : '<', start.time, true)) return false;
    if (end && !relate(bindings, unknowns, time, '=<', end.time)) return false;
  }
  if (kind !== 'piece') return true;
  const limit = covered === 'just after' ? limitOf(fact, at + 1, 1, false) : fact.constraints;
  if (limit === null) return false;
  const rule = limit === fact.constraints ? fact : new Fact(fact.name, fact.args, null, limit);
  return rule.match(bindings, unknowns, [fact.args[at + 1], own], [time, subject]);
}

/** Before a time, at it, or after it. */
export type Side = -1 | 0 | 1;

/**
 * The constraints on a time T for a fact to hold at all times close to T on one side, or null if it never does. `at` is
 * the position of its time. Unless it must be `steady`, a value that moves is taken at its limit.
 */
export function limitOf(
  { args, constraints }: Fact,
  at: number,
  side: Side,
  steady: boolean,
): Frozen | undefined | null {
  const time = args[at];
  if (time.kind !== Kind.Slot) return null;
  if (!constraints) return undefined;
  const { terms, sorts, visible, system, unequal, waiting } = constraints;
  const isTime = (slot: unknown): boolean => slot === time;
  const isTied = system.definitions.some(({ unknown, value }) => isTime(unknown) || value.unknowns.includes(time));
  if (steady && (isTied || terms.filter((term) => someVariable(term, isTime)).length > 1)) return null;
  // The time may be defined by a value that comes before it, and the rows are then about that value.
  const definition = system.definitions.find(({ unknown }) => isTime(unknown))?.value;
  const given = new Set<unknown>(variablesOf(terms.slice(0, terms.length - args.length)));
  const driver = definition ? definition.unknowns.findLast((unknown) => !given.has(unknown)) : time;
  if (!driver || given.has(time)) return null;
  const direction = side * (definition?.coefficientOf(driver).sign ?? 1);
  const rows = system.rows.map(({ expression, relation }): Constraint => {
    const slope = expression.coefficientOf(driver).sign * direction;
    return { expression, relation: slope === 0 ? relation : slope > 0 ? '<' : '=<' };
  });
  const lasting = unequal.filter(({ left, right }) => ![...left, ...right].some((term) => someVariable(term, isTime)));
  return new Frozen(terms, sorts, visible, new System(system.definitions, rows), lasting, waiting);
}
