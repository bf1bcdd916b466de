/** What the sweep keeps of a solution of one of the user's rules. */
import { Step } from '../engine/search/fiber.js';
import type { Rule } from '../engine/program/predicate.js';
import type { Justified } from '../engine/stable/justification.js';
import type { Bindings } from '../engine/store/bindings.js';
import { freeze, type Frozen } from '../engine/store/frozen.js';
import type { Origin } from '../syntax/source.js';
import { type Environment, instantiate, isGround, type Term } from '../syntax/term.js';

export const NO_REASONS: readonly Justified[] = [];

/** The rule that a derivation starts with. */
export function firstRule(steps: Step | null): Rule | undefined {
  while (steps?.previous) steps = steps.previous;
  return steps?.outcome as Rule | undefined;
}

export const originOf = (steps: Step | null): Origin | undefined => firstRule(steps)?.site.at;

/** The derivation of a rule that has no body. */
export const byRule = (rule: Rule): Step => new Step(null, rule, 0, null);

/** It holds for all values of the unknowns, in the world that found it and in every part of that world. */
export class Fact {
  constructor(
    readonly name: string,
    /** Patterns. */
    readonly args: readonly Term[],
    readonly steps: Step | null,
    /** The world's unknowns at the time, then the arguments. Absent if the slots of `args` stand for anything. */
    readonly constraints?: Frozen,
    /** Why the literals that its steps delayed are true. */
    readonly because: readonly Justified[] = NO_REASONS,
    /** A look-up that it rests on and that the timeline cannot answer. If there is one, it is only a possibility. */
    readonly future?: Term,
  ) {}

  get unknownCount(): number {
    return this.constraints ? this.constraints.terms.length - this.args.length : 0;
  }

  /** The same with only its first rule for a derivation, so that it keeps no earlier fact alive. */
  get bare(): Fact {
    const { name, args, steps, constraints } = this;
    return steps?.previous ? new Fact(name, args, byRule(firstRule(steps)!), constraints) : this;
  }

  /** Unifies parts of the arguments with terms, and posts the constraints. `unknowns` are those of the bindings. */
  match(
    bindings: Bindings,
    unknowns: readonly Term[],
    patterns: readonly Term[],
    terms: readonly Term[],
    environment: Environment = [],
  ): boolean {
    if (!bindings.match(patterns, terms, environment)) return false;
    const { constraints, unknownCount } = this;
    if (!constraints || (patterns.length > 0 && patterns.every(isGround))) return true;
    return constraints.apply(
      bindings,
      unknowns.length > unknownCount ? unknowns.slice(0, unknownCount) : unknowns,
      environment,
    );
  }

  /** A part of the arguments, with its constraints added to the bindings. */
  copy(bindings: Bindings, unknowns: readonly Term[], pattern: Term): Term {
    if (isGround(pattern)) return pattern;
    const environment: Environment = [];
    this.match(bindings, unknowns, [], [], environment);
    return instantiate(pattern, environment);
  }

  /** The unknowns of `region`, then the chosen parts of the arguments. */
  within(region: Frozen, patterns: readonly Term[]): Frozen {
    const { bindings, terms } = region.thaw();
    const environment: Environment = [];
    this.match(bindings, terms, [], [], environment);
    return freeze(bindings, [...terms, ...patterns.map((pattern) => instantiate(pattern, environment))]);
  }
}
