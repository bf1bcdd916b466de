/**
 * One case of the unknowns and choices. Within a world every question that the sweep asks has one answer; a question
 * that has more splits the world.
 */
import { Fiber, type Literal } from '../engine/search/fiber.js';
import type { Machine } from '../engine/search/machine.js';
import type { Scope } from '../engine/search/table.js';
import type { Definitions } from '../engine/stable/justification.js';
import { evaluate, NONLINEAR, toLinear } from '../engine/store/arithmetic.js';
import type { Bindings } from '../engine/store/bindings.js';
import { complement, settle } from '../engine/store/cases.js';
import { freeze, Frozen, linearIn } from '../engine/store/frozen.js';
import { type Constraint, Linear, negations, type Relation } from '../linear/expression.js';
import { project, Slot } from '../linear/projection.js';
import { MINUS_ONE } from '../linear/rational.js';
import { type End, pointRange, type Range } from '../linear/region.js';
import { compareLower, compareUpper } from '../linear/ranges.js';
import { System } from '../linear/system.js';
import {
  identical,
  instantiateAll,
  isGround,
  Kind,
  someVariable,
  Sort,
  type Term,
  variablesOf,
} from '../syntax/term.js';
import type { Time } from './entries.js';
import { Fact } from './fact.js';
import { argumentsOf, type Call, definitions, solutions, solve, Split } from './solving.js';

export { argumentsOf, type Call, Split };

/** What is said about some terms, as a system in which slot i is term i. */
export function positional(frozen: Frozen, terms: readonly Term[] = frozen.terms): System {
  const numeric = (term: Term): term is Slot => term.kind === Kind.Slot && frozen.sorts[term.id] === Sort.Number;
  return project(
    frozen.system,
    terms.map((term) => (term.kind === Kind.Number || numeric(term) ? term : undefined)),
  );
}

/** An input, and the time at which it happens. */
export interface Given {
  readonly fact: Fact;
  readonly time: Time;
}

export class World {
  /** Whether each unknown is a number, or has its value. */
  readonly isNumeric: boolean;
  private positions: System | undefined;

  constructor(
    readonly machine: Machine,
    /** The values of the unknowns: the parameters, then any that a search of the narratives has added. */
    readonly region: Frozen,
    /** The choices that have been made. They are ground, and have no implicit arguments. */
    readonly assumed: readonly Literal[] = [],
    /** The world that this one was split from. */
    readonly whole?: World,
    system?: System,
    /** Events that are added to the narrative: the witness of a search, in order of time. */
    readonly inputs: readonly Given[] = whole?.inputs ?? [],
  ) {
    this.positions = system;
    this.isNumeric =
      region.unequal.length + region.waiting.length === 0 &&
      region.terms.every(
        (term) => isGround(term) || (term.kind === Kind.Slot && region.sorts[term.id] === Sort.Number),
      );
  }

  /** What it says about its numbers: slot i is unknown i. */
  get system(): System {
    return (this.positions ??= positional(this.region));
  }

  get size(): number {
    return this.region.terms.length;
  }

  /** Whether every unknown has its value. */
  get isConcrete(): boolean {
    return this.region.visible === 0;
  }

  /** The part of this world that is within the region. */
  part(region: Frozen, assumed = this.assumed): World {
    return new World(this.machine, region, assumed, this);
  }

  /** A numeric world with `size` unknowns in the system, and this one's choices and parameters that are not numbers. */
  over(system: System, size = this.size, whole?: World): World {
    const constants = system.definitions.filter(({ value }) => value.isConstant);
    let count = 0;
    const terms = Array.from({ length: size }, (_, i): Term => {
      const old: Term | undefined = this.region.terms[i];
      if (old?.kind === Kind.Struct) return old;
      return constants.find(({ unknown }) => unknown.id === i)?.value.constant ?? Slot.at(count++);
    });
    const open = new System(
      system.definitions.filter(({ value }) => !value.isConstant),
      system.rows,
    );
    const renamed = open.isEmpty ? System.EMPTY : count === size ? open : open.rename(({ id }) => terms[id] as Slot);
    const region = new Frozen(terms, new Array(count).fill(Sort.Number), count, renamed);
    return new World(this.machine, region, this.assumed, whole, system);
  }

  /** The part in which the constraint on its numbers holds, if there is one. */
  where({ expression, relation }: Constraint): World | undefined {
    const system = this.system.with(expression, relation);
    if (!system) return undefined;
    if (this.isNumeric) return system === this.system ? this : this.over(system, this.size, this);
    const { bindings, terms } = this.region.thaw();
    bindings.post(linearIn(expression, bindings, terms), relation);
    return this.part(freeze(bindings, terms));
  }

  /** A fiber whose parameters range over this world. */
  fiber(scope: Scope): Fiber {
    const fiber = new Fiber(scope);
    if (this.size > 0) fiber.parameters = instantiateAll(this.region.terms, this.region.variables(fiber));
    return fiber;
  }

  /** The choices, as literals that a model must have. Those that depend on the timeline are `given` instead. */
  premises(fiber: Fiber): Literal[] {
    const timeless = this.assumed.filter(({ predicate }) => !predicate.timed);
    return timeless.map((literal) => ({ ...literal, args: fiber.fullArguments(literal.predicate, literal.args) }));
  }

  definitions(scope: Scope, shows?: Definitions['shows']): Definitions {
    return definitions(this, scope, shows);
  }

  /** The solutions of a call, each of which holds for all values of the unknowns. */
  solve(fiber: Fiber, call: Call): Fact[] {
    return solve(this, fiber, call);
  }

  /** The solutions of a call under this world's choices. One may hold for only some values of the unknowns. */
  solutions(fiber: Fiber, call: Call): Generator<Fact, void, void> {
    return solutions(this, fiber, call);
  }

  /** Splits unless the finding, whose first terms are the unknowns, restricts them no more than this world does. */
  requireEverywhere(finding: Frozen): void {
    if (this.isConcrete) return;
    const parts = this.isNumeric && finding.unequal.length === 0 ? this.cutBy(finding) : this.cutByTerms(finding);
    if (parts.length > 1) throw new Split(parts);
  }

  /** Whether part of one fact's arguments can equal part of another's. */
  overlap(a: Fact, x: Term, b: Fact, y: Term): boolean {
    if (isGround(x) && isGround(y)) return identical(x, y);
    if (x.kind === Kind.Struct && y.kind === Kind.Struct && !x.sameFunctor(y)) return false;
    const { bindings, terms } = this.region.thaw();
    if (!b.match(bindings, terms, [y], [a.copy(bindings, terms, x)])) return false;
    if (!this.isConcrete && (a.constraints || b.constraints)) this.requireEverywhere(freeze(bindings, terms));
    return true;
  }

  /** Whether part of a fact's arguments has one value for each value of the unknowns. */
  isDefinite({ constraints, unknownCount }: Fact, pattern: Term): boolean {
    if (isGround(pattern) || !constraints) return isGround(pattern);
    const given = new Set<unknown>(variablesOf(constraints.terms.slice(0, unknownCount)));
    const fixed = (slot: unknown): boolean =>
      constraints.system.definitions.some(
        ({ unknown, value }) => unknown === slot && value.unknowns.every((own) => given.has(own)),
      );
    return !someVariable(pattern, (slot) => !given.has(slot) && !fixed(slot));
  }

  readonly compare = (a: Time, b: Time): number => {
    if (a === b) return 0;
    if (a.isConstant && b.isConstant) return a.constant.compare(b.constant);
    const difference = this.system.reduce(a.minus(b));
    if (difference.isConstant) return difference.constant.sign;
    const parts = [
      this.where({ expression: difference, relation: '<' }),
      this.where({ expression: difference.scale(MINUS_ONE), relation: '<' }),
    ];
    const equal = this.where({ expression: difference, relation: '=' });
    if (!equal) return parts[0] ? -1 : 1;
    throw new Split([parts[0], equal, parts[1]].filter((part) => part !== undefined));
  };

  /** Whether `a =< b`. It splits in two where `compare` would split in three. */
  atMost(a: Time, b: Time): boolean {
    if (a.isConstant && b.isConstant) return a.constant.compare(b.constant) <= 0;
    const holds: Constraint = { expression: a.minus(b), relation: '=<' };
    const [inside, outside] = [holds, ...negations(holds)].map((side) => this.where(side));
    if (inside && outside) throw new Split([inside, outside]);
    return inside !== undefined;
  }

  /** The earliest of some times. It splits by which that is, and not by the order of the others. */
  least(times: readonly Time[]): Time | undefined {
    if (times.length < 2 || times.every(({ isConstant }) => isConstant))
      return times.reduce<Time | undefined>((a, b) => (a && a.constant.compare(b.constant) <= 0 ? a : b), undefined);
    const parts: [World, Time][] = [];
    for (const [i, time] of times.entries()) {
      const first = (part: World | undefined, other: Time, j: number): World | undefined =>
        i === j ? part : part?.where({ expression: time.minus(other), relation: j < i ? '<' : '=<' });
      const part = times.reduce(first, this);
      if (part) parts.push([part, time]);
    }
    if (parts.length > 1) throw new Split(parts.map(([part]) => part));
    return parts[0][1];
  }

  /** The values that a numeric part of a fact's arguments may have. */
  rangeOf({ constraints, unknownCount }: Fact, term: Term): Range<Time> {
    if (term.kind === Kind.Number) return pointRange(Linear.constant(term));
    if (!constraints) return {};
    const slot = Slot.at(unknownCount);
    const { definitions, rows } = positional(constraints, [...constraints.terms.slice(0, unknownCount), term]);
    const definition = definitions.find(({ unknown }) => unknown === slot);
    if (definition) return pointRange(definition.value);
    const range: Range<Time> = {};
    for (const { expression, relation } of rows) {
      const at = expression.unknowns.indexOf(slot);
      if (at < 0) continue;
      const end: End<Time> = { value: expression.solveFor(at), strict: relation === '<' };
      if (expression.coefficients[at].sign > 0)
        range.upper = compareUpper(end, range.upper, this.compare) < 0 ? end : range.upper;
      else if (compareLower(end, range.lower, this.compare) > 0) range.lower = end;
    }
    return range;
  }

  /** Constraints that hold everywhere, without what they repeat of this world. Their first terms are its unknowns. */
  beyond({ terms, sorts, visible, system, unequal, waiting }: Frozen): Frozen {
    const given = variablesOf(terms.slice(0, this.size)).length;
    const own = new System(
      system.definitions.filter(({ unknown }) => unknown.id >= given),
      system.rows.filter(({ expression }) => expression.unknowns.at(-1)!.id >= given),
    );
    return new Frozen(terms, sorts, visible, own, unequal, waiting);
  }

  /** The part of a numeric world in which a finding holds, and then the parts in which it does not. */
  private cutBy(finding: Frozen): World[] {
    const outside: World[] = [];
    let inside = this.system;
    for (const constraint of positional(finding, finding.terms.slice(0, this.size)).constraints) {
      if (inside.implies(constraint)) continue;
      for (const { expression, relation } of negations(constraint)) {
        const piece = inside.with(expression, relation);
        if (piece) outside.push(this.over(piece, this.size, this));
      }
      inside = inside.with(constraint.expression, constraint.relation)!;
    }
    return outside.length === 0 ? [this] : [this.over(inside, this.size, this), ...outside];
  }

  private cutByTerms(finding: Frozen): World[] {
    const inside = finding.select((terms) => terms.slice(0, this.size));
    if (inside.equals(this.region)) return [this];
    const { bindings, terms } = this.region.thaw();
    const regions = [inside];
    const pieces = complement(bindings, [{ frozen: inside }], terms);
    while (!pieces.next().done) {
      const cases = settle(bindings, []);
      while (!cases.next().done) regions.push(freeze(bindings, terms));
    }
    return regions.map((region) => this.part(region));
  }
}

/** Posts `term relation time`, or with `reversed`, `time relation term`. */
export function relate(
  bindings: Bindings,
  unknowns: readonly Term[],
  term: Term,
  relation: Relation,
  time: Time,
  reversed = false,
): boolean {
  if (time.isConstant)
    return reversed ? bindings.compare(time.constant, term, relation) : bindings.compare(term, time.constant, relation);
  const own = evaluate(term, bindings);
  if (own === null || own === NONLINEAR) return false;
  const difference = toLinear(own).minus(linearIn(time, bindings, unknowns as Term[]));
  return bindings.post(reversed ? difference.scale(MINUS_ONE) : difference, relation);
}
