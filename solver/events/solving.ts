/** Solving a rule in a world: under its choices, and for all values of its unknowns. */
import type { Predicate, Rule } from '../engine/program/predicate.js';
import { Fiber, type Literal } from '../engine/search/fiber.js';
import type { Scope } from '../engine/search/table.js';
import type { Definitions, Justified, Model } from '../engine/stable/justification.js';
import { ModelFinder, type Paradox } from '../engine/stable/models.js';
import type { Store } from '../engine/store/bindings.js';
import { nonlinear } from '../engine/store/cases.js';
import { freeze, Frozen } from '../engine/store/frozen.js';
import { itemsOf } from '../engine/store/link.js';
import { Slot } from '../linear/projection.js';
import { allIdentical, deref, isGround, resolve, type Struct, struct, type Term } from '../syntax/term.js';
import { ambiguous, noOutcome, openChoice } from './diagnoses.js';
import { Fact, NO_REASONS } from './fact.js';
import { publicLiteral } from './library.js';

import type { World } from './world.js';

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

const ANY_TIME = Slot.at(0);

export function definitions(world: World, scope: Scope, shows: Definitions['shows'] = () => true): Definitions {
  const { machine } = world;
  return {
    shows,
    tick: (steps) => machine.scheduler.budget.tick(steps),
    table: (predicate, call, enough) => machine.exhaust(scope, predicate, call, enough),
    given: (predicate, args) => {
      if (predicate.name === '$future') throw new FutureRead(resolve(args[0]));
      const choice = predicate.timed
        ? choiceOn(world, predicate, args.slice(0, predicate.arity).map(resolve))
        : undefined;
      return choice && !choice.negative;
    },
  };
}

export function solve(world: World, fiber: Fiber, call: Call): Fact[] {
  const { store } = fiber;
  const frame = world.machine.start(fiber, call.rules ?? call.predicate.candidates(call.args), call.args);
  let facts: Fact[] = [];
  while (world.machine.next(frame)) {
    const found = factsOf(world, fiber, call, store);
    if (facts.length === 0) facts = found;
    else for (const fact of found) facts.push(fact);
  }
  for (let i = 0; i < facts.length; i++) {
    const { constraints } = facts[i];
    if (!constraints || constraints.waiting.length > 0 || world.isConcrete) continue;
    world.requireEverywhere(constraints);
    facts[i] = simplified(world, facts[i], call.known);
  }
  return facts;
}

export function* solutions(world: World, fiber: Fiber, call: Call): Generator<Fact, void, void> {
  const { store } = fiber;
  const frame = world.machine.start(fiber, call.rules ?? call.predicate.candidates(call.args), call.args);
  while (world.machine.next(frame)) yield* factsOf(world, fiber, call, store);
}

/** What the fiber's solution comes to. `store` is what it started with. */
function factsOf(world: World, fiber: Fiber, { predicate, args, known, isNarrowed }: Call, store: Store): Fact[] {
  const { name } = predicate;
  const { parameters } = fiber;
  const isEverywhere =
    fiber.delays === null &&
    world.isNumeric &&
    (world.isConcrete ? !fiber.store.waiting : !isNarrowed && fiber.store === store && parameters.every(isUnbound));
  const plain = isEverywhere ? plainArguments(args, known) : undefined;
  if (plain) return [new Fact(name, plain, fiber.steps)];
  const terms = parameters.length === 0 ? args : [...parameters, ...args];
  if (fiber.delays === null) return [factOf(name, fiber, freeze(fiber, terms))];
  try {
    const models = decide(world, fiber, predicate, args);
    const facts = models.map(({ solution, roots }) => factOf(name, fiber, solution, roots));
    // A trigger that is neither true nor false stops the sweep only once its time has come.
    for (const { region, example } of paradoxes(world, fiber, terms)) {
      const literal = publicLiteral(example.predicate.name, example.args.slice(0, example.predicate.arity));
      facts.push(factOf(name, fiber, region, NO_REASONS, struct('$paradox', literal)));
    }
    return facts;
  } catch (error) {
    if (!(error instanceof FutureRead)) throw error;
    return [factOf(name, fiber, freeze(fiber, terms), NO_REASONS, error.goal)];
  }
}

function simplified(world: World, fact: Fact, known: number | undefined): Fact {
  const { name, args, steps, because, future } = fact;
  const plain = plainArguments(args, known);
  if (plain) return new Fact(name, plain, steps, undefined, because, future);
  return new Fact(name, args, steps, world.beyond(fact.constraints!), because, future);
}

function* paradoxes(world: World, fiber: Fiber, terms: readonly Term[]): Generator<Paradox, void, void> {
  if (!world.machine.scheduler.loopsThroughNot) return;
  const finder = new ModelFinder(definitions(world, fiber.scope));
  yield* finder.paradoxes(fiber, terms, itemsOf(fiber.delays), world.premises(fiber));
  if (finder.incomplete) throw ambiguous(fiber.steps);
}

function choiceOn(world: World, predicate: Predicate, args: readonly Term[]): Literal | undefined {
  return world.assumed.find((choice) => choice.predicate === predicate && allIdentical(choice.args, args));
}

/** The models of the fiber's solution, once this world has made every choice that they rest on. */
function decide(world: World, fiber: Fiber, predicate: Predicate, args: readonly Term[]): Model[] {
  const finder = new ModelFinder(definitions(world, fiber.scope));
  const terms = [...fiber.parameters, ...args];
  const search = (...literals: Literal[]): Iterator<Model> =>
    finder.models(fiber, terms, [...literals, ...world.premises(fiber)]);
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
      if (choiceOn(world, made.predicate, made.args) || !possible(other)) continue;
      throw new Split([made, other].map((literal) => world.part(world.region, [...world.assumed, literal])));
    }
    models.push(next.value);
  }
  const isDoubtful = models.length === 0 && predicate.rules.length > 0 && args.map(resolve).every(isGround);
  if (isDoubtful && [true, false].every((negative) => !possible({ predicate, args, negative })))
    throw noOutcome(fiber.steps, predicate.name, args);
  if (finder.incomplete) throw ambiguous(fiber.steps);
  return models;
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
