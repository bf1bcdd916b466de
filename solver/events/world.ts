/**
 * One case of the unknowns and choices. Within a world every question that the sweep asks has one answer; a question
 * that has more splits the world.
 */
import type { Predicate, Rule } from '../engine/program/predicate.js';
import { Fiber, type Literal } from '../engine/search/fiber.js';
import type { Machine } from '../engine/search/machine.js';
import type { Scope } from '../engine/search/table.js';
import type { Definitions, Justified, Model } from '../engine/stable/justification.js';
import { ModelFinder, type Paradox } from '../engine/stable/models.js';
import { evaluate, NONLINEAR, toLinear } from '../engine/store/arithmetic.js';
import type { Bindings, Store } from '../engine/store/bindings.js';
import { complement, nonlinear, settle } from '../engine/store/cases.js';
import { freeze, Frozen, linearIn } from '../engine/store/frozen.js';
import { itemsOf } from '../engine/store/link.js';
import { type Constraint, Linear, negations, type Relation } from '../linear/expression.js';
import { project, Slot } from '../linear/projection.js';
import { MINUS_ONE } from '../linear/rational.js';
import { type End, pointRange, type Range } from '../linear/region.js';
import { compareLower, compareUpper } from '../linear/ranges.js';
import { System } from '../linear/system.js';
import {
  allIdentical,
  deref,
  identical,
  instantiateAll,
  isGround,
  Kind,
  resolve,
  someVariable,
  Sort,
  type Struct,
  struct,
  type Term,
  variablesOf,
} from '../syntax/term.js';
import { ambiguous, noOutcome, openChoice } from './diagnoses.js';
import type { Time } from './entries.js';
import { Fact, NO_REASONS } from './fact.js';
import { publicLiteral } from './library.js';

/** Thrown to replace a world by worlds that cover it. It is no error, and so takes no trace of the stack. */
export class Split {
  constructor(readonly parts: World[]) {}
}

class FutureRead {
  constructor(readonly goal: Term) {}
}

/** The explicit arguments of a literal of a model. */
export function argumentsOf({ atom, predicate }: Justified): readonly Term[] {
  return (atom.terms[atom.terms.length - 1] as Struct).args.slice(0, predicate.arity);
}

/** What is said about some terms, as a system in which slot i is term i. */
export function positional(frozen: Frozen, terms: readonly Term[] = frozen.terms): System {
  const numeric = (term: Term): term is Slot => term.kind === Kind.Slot && frozen.sorts[term.id] === Sort.Number;
  return project(
    frozen.system,
    terms.map((term) => (term.kind === Kind.Number || numeric(term) ? term : undefined)),
  );
}

/** A call that the sweep makes. */
export interface Call {
  readonly predicate: Predicate;
  readonly args: readonly Term[];
  readonly rules?: readonly Rule[];
  /** The position of the time, if the caller knows it already. A fact then need not say what it is. */
  readonly known?: number;
  /** Set if the caller may have narrowed the unknowns, so that even a ground solution must say where it holds. */
  readonly isNarrowed?: boolean;
}

/** An input, and the time at which it happens. */
export interface Given {
  readonly fact: Fact;
  readonly time: Time;
}

const ANY_TIME = Slot.at(0);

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

  definitions(scope: Scope, shows: Definitions['shows'] = () => true): Definitions {
    const { machine } = this;
    return {
      shows,
      tick: (steps) => machine.scheduler.budget.tick(steps),
      table: (predicate, call, enough) => machine.exhaust(scope, predicate, call, enough),
      given: (predicate, args) => {
        if (predicate.name === '$future') throw new FutureRead(resolve(args[0]));
        const choice = predicate.timed
          ? this.choiceOn(predicate, args.slice(0, predicate.arity).map(resolve))
          : undefined;
        return choice && !choice.negative;
      },
    };
  }

  /** The solutions of a call, each of which holds for all values of the unknowns. */
  solve(fiber: Fiber, call: Call): Fact[] {
    const { store } = fiber;
    const frame = this.machine.start(fiber, call.rules ?? call.predicate.candidates(call.args), call.args);
    let facts: Fact[] = [];
    while (this.machine.next(frame)) {
      const found = this.factsOf(fiber, call, store);
      if (facts.length === 0) facts = found;
      else for (const fact of found) facts.push(fact);
    }
    for (let i = 0; i < facts.length; i++) {
      const { constraints } = facts[i];
      if (!constraints || constraints.waiting.length > 0 || this.isConcrete) continue;
      this.requireEverywhere(constraints);
      facts[i] = this.simplified(facts[i], call.known);
    }
    return facts;
  }

  /** The solutions of a call under this world's choices. One may hold for only some values of the unknowns. */
  *solutions(fiber: Fiber, call: Call): Generator<Fact, void, void> {
    const { store } = fiber;
    const frame = this.machine.start(fiber, call.rules ?? call.predicate.candidates(call.args), call.args);
    while (this.machine.next(frame)) yield* this.factsOf(fiber, call, store);
  }

  /** What the fiber's solution comes to. `store` is what it started with. */
  private factsOf(fiber: Fiber, { predicate, args, known, isNarrowed }: Call, store: Store): Fact[] {
    const { name } = predicate;
    const { parameters } = fiber;
    const isEverywhere =
      fiber.delays === null &&
      this.isNumeric &&
      (this.isConcrete ? !fiber.store.waiting : !isNarrowed && fiber.store === store && parameters.every(isUnbound));
    const plain = isEverywhere ? plainArguments(args, known) : undefined;
    if (plain) return [new Fact(name, plain, fiber.steps)];
    const terms = parameters.length === 0 ? args : [...parameters, ...args];
    if (fiber.delays === null) return [factOf(name, fiber, freeze(fiber, terms))];
    try {
      const models = this.decide(fiber, predicate, args);
      const facts = models.map(({ solution, roots }) => factOf(name, fiber, solution, roots));
      // A trigger that is neither true nor false stops the sweep only once its time has come.
      for (const { region, example } of this.paradoxes(fiber, terms)) {
        const literal = publicLiteral(example.predicate.name, example.args.slice(0, example.predicate.arity));
        facts.push(factOf(name, fiber, region, NO_REASONS, struct('$paradox', literal)));
      }
      return facts;
    } catch (error) {
      if (!(error instanceof FutureRead)) throw error;
      return [factOf(name, fiber, freeze(fiber, terms), NO_REASONS, error.goal)];
    }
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

  private simplified(fact: Fact, known: number | undefined): Fact {
    const { name, args, steps, because, future } = fact;
    const plain = plainArguments(args, known);
    if (plain) return new Fact(name, plain, steps, undefined, because, future);
    return new Fact(name, args, steps, this.beyond(fact.constraints!), because, future);
  }

  private *paradoxes(fiber: Fiber, terms: readonly Term[]): Generator<Paradox, void, void> {
    if (!this.machine.scheduler.loopsThroughNot) return;
    const finder = new ModelFinder(this.definitions(fiber.scope));
    yield* finder.paradoxes(fiber, terms, itemsOf(fiber.delays), this.premises(fiber));
    if (finder.incomplete) throw ambiguous(fiber.steps);
  }

  private choiceOn(predicate: Predicate, args: readonly Term[]): Literal | undefined {
    return this.assumed.find((choice) => choice.predicate === predicate && allIdentical(choice.args, args));
  }

  /** The models of the fiber's solution, once this world has made every choice that they rest on. */
  private decide(fiber: Fiber, predicate: Predicate, args: readonly Term[]): Model[] {
    const finder = new ModelFinder(this.definitions(fiber.scope));
    const terms = [...fiber.parameters, ...args];
    const search = (...literals: Literal[]): Iterator<Model> =>
      finder.models(fiber, terms, [...literals, ...this.premises(fiber)]);
    const possible = (literal: Literal): boolean =>
      !search({ ...literal, args: fiber.fullArguments(literal.predicate, literal.args) }).next().done;
    const models: Model[] = [];
    const found = search(...itemsOf(fiber.delays));
    for (let next = found.next(); !next.done; next = found.next()) {
      for (const choice of next.value.assumptions.toSorted(
        (a, b) => Number(a.predicate.timed) - Number(b.predicate.timed),
      )) {
        const made = { predicate: choice.predicate, args: argumentsOf(choice), negative: choice.negative };
        if (!made.args.every(isGround)) throw openChoice(fiber.steps, made);
        const other = { ...made, negative: !made.negative };
        if (this.choiceOn(made.predicate, made.args) || !possible(other)) continue;
        throw new Split([made, other].map((literal) => this.part(this.region, [...this.assumed, literal])));
      }
      models.push(next.value);
    }
    const isDoubtful = models.length === 0 && predicate.rules.length > 0 && args.map(resolve).every(isGround);
    if (isDoubtful && [true, false].every((negative) => !possible({ predicate, args, negative })))
      throw noOutcome(fiber.steps, predicate.name, args);
    if (finder.incomplete) throw ambiguous(fiber.steps);
    return models;
  }
}

function factOf(name: string, { parameters, steps }: Fiber, frozen: Frozen, because = NO_REASONS, future?: Term): Fact {
  // A trajectory that is not linear in general may be so at each time that is asked about.
  if (frozen.waiting.length > 0 && !future && name !== 'trajectory') throw nonlinear(frozen.waiting[0]);
  const args = parameters.length === 0 ? frozen.terms : frozen.terms.slice(parameters.length);
  return new Fact(name, args, steps, frozen, because, future);
}

const isUnbound = (term: Term): boolean => deref(term) === term;

/** The arguments, if they are ground but for a time that is known. */
function plainArguments(args: readonly Term[], known: number | undefined): Term[] | undefined {
  const plain: Term[] = new Array(args.length);
  for (let i = 0; i < args.length; i++) {
    plain[i] = isGround(args[i]) ? args[i] : resolve(args[i]);
    if (isGround(plain[i])) continue;
    if (i !== known) return undefined;
    plain[i] = ANY_TIME;
  }
  return plain;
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
