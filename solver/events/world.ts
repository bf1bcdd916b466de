/**
 * One case of the parameters and choices. Within a world every question that the sweep asks has one answer; a question
 * that has more splits the world.
 */
import type { Predicate, Rule } from '../engine/program/predicate.js';
import { Fiber, type Literal } from '../engine/search/fiber.js';
import type { Machine } from '../engine/search/machine.js';
import type { Scope } from '../engine/search/table.js';
import type { Definitions, Justified, Model } from '../engine/stable/justification.js';
import { ModelFinder } from '../engine/stable/models.js';
import type { Bindings } from '../engine/store/bindings.js';
import { complement, nonlinear, settle } from '../engine/store/cases.js';
import { freeze, type Frozen, linearIn } from '../engine/store/frozen.js';
import { itemsOf } from '../engine/store/link.js';
import { Linear, type Relation } from '../linear/expression.js';
import { project, Slot } from '../linear/projection.js';
import { MINUS_ONE } from '../linear/rational.js';
import { type End, pointRange, type Range } from '../linear/region.js';
import { compareLower, compareUpper } from '../linear/ranges.js';
import type { System } from '../linear/system.js';
import {
  allIdentical,
  instantiateAll,
  isGround,
  Kind,
  resolve,
  someVariable,
  Sort,
  struct,
  type Struct,
  type Term,
} from '../syntax/term.js';
import { ambiguous, noOutcome, openChoice } from './diagnoses.js';
import { Fact, type Time } from './timeline.js';

/** Thrown to replace a world by worlds that cover it. */
export class Split extends Error {
  constructor(readonly parts: World[]) {
    super('split');
  }
}

class FutureRead extends Error {
  constructor(readonly goal: Term) {
    super('future');
  }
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

export class World {
  readonly system: System;
  readonly parameterCount: number;

  constructor(
    readonly machine: Machine,
    /** The values of the parameters. */
    readonly region: Frozen,
    /** The choices that have been made. They are ground, and have no implicit arguments. */
    readonly assumed: readonly Literal[] = [],
  ) {
    this.system = positional(region);
    this.parameterCount = region.terms.length;
  }

  /** A fiber whose parameters range over this world. */
  fiber(scope: Scope): Fiber {
    const fiber = new Fiber(scope);
    if (this.parameterCount > 0) fiber.parameters = instantiateAll(this.region.terms, this.region.variables(fiber));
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

  private choiceOn(predicate: Predicate, args: readonly Term[]): Literal | undefined {
    return this.assumed.find((choice) => choice.predicate === predicate && allIdentical(choice.args, args));
  }

  /** The solutions of rules of the predicate, each of which holds for all values of the parameters. */
  solve(
    fiber: Fiber,
    predicate: Predicate,
    args: readonly Term[],
    rules: readonly Rule[] = predicate.candidates(args),
  ): Fact[] {
    const facts: Fact[] = [];
    const terms = [...fiber.parameters, ...args];
    const add = (frozen: Frozen, because: readonly Justified[] = [], future?: Term): void => {
      // A trajectory that is not linear in general may be so at each time that is asked about.
      if (frozen.waiting.length > 0 && !future && predicate.name !== 'trajectory') throw nonlinear(frozen.waiting[0]);
      facts.push(new Fact(predicate.name, frozen, this.parameterCount, fiber.steps, because, future));
    };
    const solutions = this.machine.solve(fiber, rules, args);
    while (!solutions.next().done) {
      try {
        if (fiber.delays === null) add(freeze(fiber, terms));
        else for (const { solution, roots } of this.decide(fiber, predicate, args)) add(solution, roots);
      } catch (error) {
        if (!(error instanceof FutureRead)) throw error;
        add(freeze(fiber, terms), [], error.goal);
      }
    }
    for (const { frozen } of facts) if (frozen.waiting.length === 0) this.requireEverywhere(frozen);
    return facts;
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
        throw new Split(
          [made, other].map((literal) => new World(this.machine, this.region, [...this.assumed, literal])),
        );
      }
      models.push(next.value);
    }
    const ground = args.map(resolve).every(isGround);
    if (models.length === 0 && ground && !possible({ predicate, args, negative: true }))
      throw noOutcome(fiber.steps, predicate.name, args);
    if (finder.incomplete) throw ambiguous(fiber.steps);
    return models;
  }

  /** Splits unless the finding, whose first terms are the parameters, restricts them no more than this world does. */
  requireEverywhere(finding: Frozen): void {
    if (this.region.visible === 0) return;
    const inside = finding.select((terms) => terms.slice(0, this.parameterCount));
    if (inside.equals(this.region)) return;
    const { bindings, terms } = this.region.thaw();
    const outside: Frozen[] = [];
    const pieces = complement(bindings, [{ frozen: inside }], terms);
    while (!pieces.next().done) {
      const cases = settle(bindings, []);
      while (!cases.next().done) outside.push(freeze(bindings, terms));
    }
    if (outside.length > 0)
      throw new Split([inside, ...outside].map((region) => new World(this.machine, region, this.assumed)));
  }

  /** Whether an argument of one fact can equal an argument of another. */
  overlap(a: Fact, i: number, b: Fact, j: number): boolean {
    if (isGround(a.arg(i)) && isGround(b.arg(j))) return allIdentical([a.arg(i)], [b.arg(j)]);
    const { bindings, terms } = this.region.thaw();
    if (!b.match(bindings, terms, j, a.copy(bindings, terms, i))) return false;
    this.requireEverywhere(freeze(bindings, terms));
    return true;
  }

  /** Whether the argument has one value for each value of the parameters. */
  isDefinite({ frozen }: Fact, pattern: Term): boolean {
    if (isGround(pattern)) return true;
    const given = (slot: unknown): boolean =>
      frozen.terms.slice(0, this.parameterCount).some((term) => someVariable(term, (own) => own === slot));
    const { definitions } = frozen.system;
    const fixed = (slot: unknown): boolean =>
      definitions.some(({ unknown, value }) => unknown === slot && value.unknowns.every(given));
    return !someVariable(pattern, (slot) => !given(slot) && !fixed(slot));
  }

  readonly compare = (a: Time, b: Time): number => {
    if (a.isConstant && b.isConstant) return a.constant.compare(b.constant);
    const difference = a.minus(b);
    const cases: [number, Linear, Relation][] = [
      [-1, difference, '<'],
      [0, difference, '='],
      [1, difference.scale(MINUS_ONE), '<'],
    ];
    const possible = cases.filter(([, expression, relation]) => this.system.with(expression, relation) !== null);
    if (possible.length === 1) return possible[0][0];
    throw new Split(
      possible.map(([, expression, relation]) => {
        const { bindings, terms } = this.region.thaw();
        bindings.post(linearIn(expression, bindings, terms), relation);
        return new World(this.machine, freeze(bindings, terms), this.assumed);
      }),
    );
  };

  /** The values that a numeric argument of the fact may have. */
  rangeOf(fact: Fact, position: number): Range<Time> {
    const term = fact.arg(position);
    if (term.kind === Kind.Number) return pointRange(Linear.constant(term));
    const slot = Slot.at(this.parameterCount);
    const { definitions, rows } = positional(fact.frozen, [...fact.frozen.terms.slice(0, this.parameterCount), term]);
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
}

/** Posts `term relation time`, or with `reversed`, `time relation term`. */
export function relate(
  bindings: Bindings,
  parameters: readonly Term[],
  term: Term,
  relation: Relation,
  time: Time,
  reversed = false,
): boolean {
  const value = time.isConstant ? time.constant : expressionFor(time, parameters);
  return reversed ? bindings.compare(value, term, relation) : bindings.compare(term, value, relation);
}

function expressionFor({ unknowns, coefficients, constant }: Time, parameters: readonly Term[]): Term {
  return unknowns.reduce(
    (sum: Term, { id }, i) => struct('+', sum, struct('*', coefficients[i], parameters[id])),
    constant,
  );
}
