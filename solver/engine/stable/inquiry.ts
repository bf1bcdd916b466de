/** The partial model of a search over literals with variables, and the questions that the search asks of it. */
import {
  type Environment,
  instantiateAll,
  resolve,
  type Struct,
  type Term,
  type Var,
  variablesOf,
} from '../../syntax/term.js';
import { OutOfFuel } from '../search/budget.js';
import type { Literal, Step } from '../search/fiber.js';
import type { Residual } from '../search/table.js';
import type { Bindings } from '../store/bindings.js';
import { type Cases, complement, settle } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { freeze, Frozen } from '../store/frozen.js';
import { itemsOf, type Link } from '../store/link.js';
import { choicesOf, type Definitions, Justified, type Model } from './justification.js';

/** A literal of the model. */
export interface Held extends Literal {
  readonly node: Justified;
  /** If set, it holds for every instance of this, over `outer` and then the arguments as a tuple. */
  readonly region?: Frozen;
  readonly outer?: readonly Term[];
  /** Whether another model might do with a part of the region. */
  readonly arbitrary?: boolean;
}

export interface PartialModel {
  readonly model: Link<Held>;
  /** Negative literals whose derivations are still to be blocked, oldest first. */
  readonly agenda: readonly Held[];
  /** Which literal is true because of which. */
  readonly links: Link<[Justified, Justified]>;
  readonly derivations: Link<[Justified, Step | null]>;
  /** The terms that all of this is about. */
  readonly terms: readonly Term[];
  /** How many derivations and regions enclose the current one. */
  readonly depth: number;
}

export const MAX_DEPTH = 400;
/** What each region, and each literal with variables, adds to the depth. */
export const OPEN_COST = 16;
/** The most steps to take for one model. One counts for more when there are many constraints. */
const FUEL = 50_000;

/** How many rules deep, and how many derivations wide, the model is consulted before a negation is assumed. */
const LOOKAHEAD = { depth: 4, derivations: 8 };

export const EMPTY = new Frozen([]);

export class Inquiry {
  /** Whether some model may have been missed. */
  incomplete = false;
  private work = 0;

  constructor(
    readonly bindings: Bindings,
    readonly definitions: Definitions,
  ) {
    bindings.onSplit = () => this.burn();
  }

  givesUp(condition: boolean): boolean {
    this.incomplete ||= condition;
    return condition;
  }

  /** Counts a step, and ends the search if there have been too many. */
  burn(extra = 0): void {
    const { system, unequal } = this.bindings.store;
    const cost = 1 + system.rows.length ** 2 / 4 + itemsOf(unequal).length + extra;
    this.definitions.tick(cost);
    if (this.givesUp((this.work += cost) > FUEL)) throw new OutOfFuel(this);
  }

  /** Whether the arguments must be among those that the model's literal stands for. */
  includes({ args: own, region, outer }: Held, args: readonly Term[]): boolean {
    const { bindings } = this;
    const { size, store } = bindings.mark();
    return bindings.trial(() => {
      if (!region)
        return bindings.unify(tuple(own), tuple(args)) && bindings.trail.length === size && bindings.store === store;
      this.burn(1);
      const cases = complement(bindings, [{ frozen: region }], [...outer!, tuple(args)]);
      while (!cases.next().done)
        if (bindings.trial(() => !settle(bindings, this.everything()).next().done)) return false;
      return true;
    });
  }

  /** Whether a few steps show that the model already makes the literal true, for all values of its variables. */
  entails(model: readonly Held[], { predicate, args, negative }: Literal, depth = LOOKAHEAD.depth): boolean {
    const { bindings } = this;
    if (model.some((held) => held.predicate === predicate && held.negative === negative && this.includes(held, args)))
      return true;
    if (negative || predicate.open || predicate.timed || depth === 0) return false;
    const slots: Var[] = [];
    const call = freeze(bindings, args, slots, true);
    const { residue } = this.definitions.table(predicate, call, LOOKAHEAD.derivations);
    const { size, store } = bindings.mark();
    return (residue ?? []).slice(0, LOOKAHEAD.derivations).some(({ frozen, literals }) =>
      bindings.trial(() => {
        const environment: Environment = [];
        if (!frozen.apply(bindings, slots.slice(0, call.visible), environment)) return false;
        if (bindings.trail.length !== size || bindings.store !== store) return false;
        return literalsOf(literals, instantiateAll(frozen.terms, environment)).every((own) =>
          this.entails(model, own, depth - 1),
        );
      }),
    );
  }

  /** For `settle`, when no case is to be dropped. */
  private everything(): Term[] {
    return itemsOf(this.bindings.store.notNumbers);
  }

  /** The cases in which the arguments are not those of any opposite literal. */
  *apart(opposites: Held[], args: readonly Term[]): Cases {
    const { bindings } = this;
    if (opposites.length === 0) return yield;
    const universal = opposites.findIndex(({ region }) => region);
    const plain = universal < 0 ? opposites : opposites.slice(0, universal);
    const near = plain.filter((held) => bindings.trial(() => bindings.unify(tuple(held.args), tuple(args))));
    if (!near.every((held) => bindings.differ(held.args, args))) return;
    if (universal < 0) return yield;
    const { region, outer, arbitrary } = opposites[universal];
    const terms = [...outer!, tuple(args)];
    this.givesUp(arbitrary === true && bindings.trial(() => region!.apply(bindings, terms)));
    const cases = complement(bindings, [{ frozen: region! }], terms);
    while (!cases.next().done) yield* this.apart(opposites.slice(universal + 1), args);
  }

  /** The ways to make a body false. If the model already does, that way alone. */
  opposites(signs: Residual['literals'], terms: Term[], state: PartialModel): Literal[] {
    const literals = literalsOf(signs, terms).map((literal) => ({ ...literal, negative: !literal.negative }));
    const model = itemsOf(state.model);
    const held = literals.find(({ predicate, negative, args }) =>
      model.some(
        (other) =>
          other.predicate === predicate && other.negative === negative && this.includes(other, args.map(resolve)),
      ),
    );
    return held ? [held] : literals;
  }

  extract({ model, links, derivations }: PartialModel, top: Justified, terms: readonly Term[]): Model {
    const { bindings } = this;
    this.work = 0;
    const copies = new Map([[top, new Justified(top.predicate, false, EMPTY)]]);
    const atomOf = ({ args, region, outer }: Held, before: readonly Term[]): Frozen | undefined =>
      bindings.trial(() => {
        const environment: Term[] = [];
        if (region && !region.apply(bindings, outer!, environment)) return undefined;
        return freeze(bindings, [...before, region ? instantiateAll(region.terms, environment).at(-1)! : tuple(args)]);
      });
    const literals = itemsOf(model);
    for (const held of literals) {
      const { node, region } = held;
      const atom = atomOf(held, terms);
      if (atom)
        copies.set(
          node,
          Object.assign(new Justified(node.predicate, node.negative, atom), {
            given: node.given,
            universal: region !== undefined,
          }),
        );
    }
    for (const [from, to] of itemsOf(links)) if (copies.has(to)) copies.get(from)?.because.push(copies.get(to)!);
    for (const [node, steps] of itemsOf(derivations)) if (copies.has(node)) copies.get(node)!.steps = steps;
    const roots = copies.get(top)!.because;
    const assumptions = choicesOf(roots);
    const unknowns = tuple(variablesOf(literals.flatMap(({ args, outer }) => outer ?? args).map(resolve)));
    for (const held of unknowns.ground ? [] : literals) {
      const choice = copies.get(held.node);
      if (choice && assumptions.includes(choice)) choice.atom = atomOf(held, [...terms, unknowns])!;
    }
    return { solution: freeze(bindings, terms), roots, assumptions };
  }
}

/** The literals whose arguments are the last of the terms. */
export function literalsOf(signs: Residual['literals'], terms: readonly Term[]): Literal[] {
  const tuples = terms.slice(terms.length - signs.length) as Struct[];
  return signs.map((sign, i) => ({ ...sign, args: tuples[i].args }));
}
