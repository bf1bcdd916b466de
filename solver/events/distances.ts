/** How far a look-up lies from its rule's time, by the comparisons on one path through the rule. */
import { Bindings } from '../engine/store/bindings.js';
import { freeze } from '../engine/store/frozen.js';
import { itemsOf, type Link } from '../engine/store/link.js';
import { type Constraint, Linear } from '../linear/expression.js';
import { project, Slot } from '../linear/projection.js';
import { MINUS_ONE, type Rational, ZERO } from '../linear/rational.js';
import { System } from '../linear/system.js';
import { deref, identical, Kind, someVariable, Sort, struct, type Term, Var, variablesOf } from '../syntax/term.js';
import { START } from './entries.js';

/** `start` is a test that a time is not before 0. */
export type Role = 'event' | 'fluent' | 'edge' | 'start';

/** Bounds are expressions in the parameters, and absent where there is none. */
export interface Read {
  readonly role: Role;
  /** Two patterns that share their slots: what is read, and the rule's first argument when it is. */
  readonly subject: Term;
  readonly head: Term;
  /** The most that the look-up lies before the rule's time, and after it. */
  readonly back?: Linear;
  readonly ahead?: Linear;
  /** Past all of these, it makes no difference how long ago the fluent of `holdsFor/3` started, or the event was. */
  readonly ages?: readonly Linear[] | 'exact';
  /** Whether it is under a negation or a `findall`. */
  readonly negated?: boolean;
  /** Whether it asks only if there was one lately, which the latest one settles. */
  readonly onlyLatest?: boolean;
  /** Whether it is under a `findall`, which can tell how many there are. */
  readonly counted?: boolean;
}

export interface TracedLookup {
  readonly role: Role;
  readonly subject: Term;
  readonly time: Term;
  readonly start?: Term;
}

/** What else the path says about a look-up. */
export interface LookupContext {
  /** Terms that goals which were not followed may depend on. */
  readonly observed: Link<Term>;
  /** The times of the look-ups that have succeeded, also outside a negation. */
  readonly times?: Link<Term>;
  readonly counted?: boolean;
  readonly negated?: boolean;
}

export class Distances {
  constructor(
    private readonly bindings: Bindings,
    private readonly parameters: readonly Term[],
    private readonly clock: Term,
    /** The rule's first argument. */
    private readonly subject: Term,
  ) {}

  /** A bound on the rule's time. */
  get latest(): Linear | undefined {
    return this.boundsIn(this.projected([this.clock]), 1)[0];
  }

  /** It adds to the bindings. Undefined if the look-up's time is no number. */
  readOf({ role, subject, time, start }: TracedLookup, trace: LookupContext): Read | undefined {
    const distance = new Var();
    if (!this.bindings.compare(distance, struct('-', this.clock, time), '=')) return undefined;
    const system = this.projected([distance]);
    const [back] = this.boundsIn(system, 1);
    // A look-up succeeds only from time 0, which bounds one at a fixed time.
    const fromZero = (): Linear | undefined =>
      itemsOf(trace.times ?? null).every((each) => this.bindings.compare(ZERO, each, '=<'))
        ? this.boundsIn(this.projected([distance]), -1)[0]
        : START;
    const ahead = this.boundsIn(system, -1)[0] ?? this.bindings.trial(fromZero);
    const [own, head] = freeze(new Bindings(), [subject, this.subject]).terms;
    const ages = start && this.agesOf(start, time, itemsOf(trace.observed));
    let since: Read['ages'] = ages && (ages === 'exact' || !back ? 'exact' : ages.map((age) => age.plus(back)));
    // If nothing else is asked of its time, it is enough to know that it was long enough ago, or how lately it was.
    const others = start ? undefined : this.besides(time, trace);
    const least = others && this.leastOf(distance, this.clock, others);
    if (role === 'event' && !back) since = least ?? 'exact';
    const onlyLatest =
      least?.length === 1 && least[0].isConstant && least[0].constant.sign === 0 && !back?.equals(least[0]);
    return {
      role,
      subject: own,
      head,
      back,
      ahead,
      ages: since,
      onlyLatest,
      counted: trace.counted,
      negated: role === 'edge' && trace.negated,
    };
  }

  /** What else is observed, if nothing but its own look-up asks about a time. */
  private besides(time: Term, { observed, counted }: LookupContext): Term[] | undefined {
    const own = deref(time);
    const others = itemsOf(observed).filter((term) => !someVariable(term, (variable) => variable === own));
    return counted || own.kind !== Kind.Var || others.length + 1 < itemsOf(observed).length ? undefined : others;
  }

  private agesOf(start: Term, time: Term, observed: readonly Term[]): Linear[] | 'exact' {
    const age = new Var();
    if (!this.bindings.compare(age, struct('-', time, start), '=')) return [];
    const [most] = this.boundsIn(this.projected([age]), 1);
    return most ? [most] : (this.leastOf(age, time, observed) ?? 'exact');
  }

  /** The lower bounds on how long before a time something was. Undefined if anything that is observed depends on that. */
  private leastOf(age: Term, time: Term, observed: readonly Term[]): Linear[] | undefined {
    const others = variablesOf(observed).filter((other) => other.sort === Sort.Number && other !== deref(time));
    const system = this.projected([age, time, ...others]);
    const slot = Slot.at(this.parameters.length);
    // Nothing starts before 0, so a rule may say that too.
    const obvious = System.EMPTY.with(Linear.unknown(slot).minus(Linear.unknown(Slot.at(slot.id + 1))), '=<')!;
    const isShared = (constraint: Constraint): boolean => {
      const { unknowns } = constraint.expression;
      return unknowns.includes(slot) && unknowns.at(-1) !== slot && !obvious.implies(constraint);
    };
    if (this.bindings.store.waiting || system.constraints.some(isShared)) return undefined;
    return this.boundsIn(system, -1).map((least) => least.scale(MINUS_ONE));
  }

  /** What the path says about the parameters, and then the terms. */
  private projected(terms: readonly Term[]): System {
    const targets = [...this.parameters, ...terms].map(deref);
    const isNumeric = (term: Term): term is Var | Rational =>
      term.kind === Kind.Number || (term.kind === Kind.Var && term.sort === Sort.Number);
    return project(
      this.bindings.store.system,
      targets.map((term) => (isNumeric(term) ? term : undefined)),
    );
  }

  /** The upper bounds on `sign` times the first term of a projection. */
  private boundsIn({ constraints }: System, sign: number): Linear[] {
    const slot = Slot.at(this.parameters.length);
    return constraints.flatMap(({ expression, relation }) => {
      const at = expression.unknowns.length - 1;
      if (expression.unknowns[at] !== slot || (relation !== '=' && expression.coefficients[at].sign !== sign))
        return [];
      return [sign > 0 ? expression.solveFor(at) : expression.solveFor(at).scale(MINUS_ONE)];
    });
  }
}

export function sameRead(a: Read, b: Read): boolean {
  const same = (x?: Linear, y?: Linear): boolean => (x && y ? x.equals(y) : x === y);
  const [older, newer] = [a.ages, b.ages];
  const sameAges =
    typeof older === 'object' && typeof newer === 'object'
      ? older.length === newer.length && older.every((age, i) => age.equals(newer[i]))
      : older === newer;
  return (
    a.role === b.role &&
    !a.negated === !b.negated &&
    !a.counted === !b.counted &&
    !a.onlyLatest === !b.onlyLatest &&
    identical(a.subject, b.subject) &&
    identical(a.head, b.head) &&
    same(a.back, b.back) &&
    same(a.ahead, b.ahead) &&
    sameAges
  );
}
