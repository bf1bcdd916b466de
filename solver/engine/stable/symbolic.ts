/**
 * Stable models where literals have variables. It works from the goal down, as s(CASP) does: a true atom needs a
 * derivation with no loop, and a false one needs every derivation blocked, for all values of that derivation's own
 * variables. Those values are covered region by region.
 *
 * What it finds is always right. It notes when it may have missed something, so that its failure is never taken as "no".
 */
import {
  allIdentical,
  instantiateAll,
  isGround,
  resolve,
  type Struct,
  type Term,
  variablesOf,
} from '../../syntax/term.js';
import type { Literal, Step } from '../search/fiber.js';
import type { Residual, Table } from '../search/table.js';
import type { Bindings } from '../store/bindings.js';
import { type Cases, combined, complement, type Finding, settle } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { freeze, Frozen } from '../store/frozen.js';
import { itemsOf, type Link } from '../store/link.js';
import { choicesOf, type Definitions, Justified, type Model } from './justification.js';

/** A literal of the model. */
interface Held extends Literal {
  readonly node: Justified;
  /** If set, it holds for every instance of this, over `outer` and then the arguments as a tuple. */
  readonly region?: Frozen;
  readonly outer?: readonly Term[];
  /** Whether another model might do with a part of the region. */
  readonly arbitrary?: boolean;
}

interface State {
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

/** A derivation to block: a region over `outer` and then the arguments of each of its literals. */
interface Threat {
  readonly outer: readonly Term[];
  readonly literals: Residual['literals'];
  readonly target: Justified;
}

/** A way to block a threat in the part of a region that is `covered`. */
interface Way extends Pick<State, 'links' | 'derivations'> {
  readonly covered: Frozen;
  readonly added: Held[];
}

const MAX_DEPTH = 400;
/** What each region, and each literal with variables, adds to the depth. */
const OPEN_COST = 16;
const MAX_WAYS = 32;
/** The most literals to try for one model. One counts for more when there are many constraints. */
const MAX_WORK = 50_000;

const EMPTY = new Frozen([]);

export class SymbolicSearch {
  /** Whether some model may have been missed. */
  incomplete = false;
  private bindings!: Bindings;
  private work = 0;

  constructor(private readonly definitions: Definitions) {}

  /** `goal` has the terms of the solution, then the arguments of each literal as a tuple. */
  *models(goal: Frozen, signs: Residual['literals']): Generator<Model, void, void> {
    const { bindings, terms: all } = goal.thaw();
    this.bindings = bindings;
    const terms = all.slice(0, all.length - signs.length);
    const top = new Justified(signs[0].predicate, false, EMPTY);
    const start: State = { model: null, agenda: [], links: null, derivations: null, terms: all, depth: 0 };
    for (const assumed of this.assumeAll(literalsOf(signs, all), 0, top, null, start)) {
      for (const state of this.drain(assumed)) {
        const cases = settle(bindings, []);
        while (!cases.next().done) yield this.extract(state, top, terms);
      }
    }
  }

  private extract({ model, links, derivations }: State, top: Justified, terms: readonly Term[]): Model {
    const { bindings } = this;
    this.work = 0;
    const copies = new Map([[top, new Justified(top.predicate, false, EMPTY)]]);
    for (const { node, args, region, outer } of itemsOf(model)) {
      const atom = bindings.trial(() => {
        const environment: Term[] = [];
        if (region && !region.apply(bindings, outer!, environment)) return undefined;
        return freeze(bindings, [...terms, region ? instantiateAll(region.terms, environment).at(-1)! : tuple(args)]);
      });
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
    return { solution: freeze(bindings, terms), roots, assumptions: choicesOf(roots) };
  }

  private *assumeAll(
    literals: Literal[],
    index: number,
    parent: Justified,
    path: Link<Held>,
    state: State,
  ): Cases<State> {
    if (index === literals.length) return yield state;
    for (const next of this.assume(literals[index], parent, path, state)) {
      yield* this.assumeAll(literals, index + 1, parent, path, next);
    }
  }

  /** Adds a literal to the model. `path` has the positive literals whose derivations are under way. */
  private *assume(literal: Literal, parent: Justified, path: Link<Held>, state: State): Cases<State> {
    const { definitions } = this;
    const { predicate, negative } = literal;
    const args = literal.args.map(resolve);
    const ground = args.every(isGround);
    if (this.tires(tuple(args).size / 4)) return;
    const related = itemsOf(state.model).filter((held) => held.predicate === predicate);
    const same = related.find((held) => held.negative === negative && this.includes(held, args));
    if (same) {
      if (!itemsOf(path).includes(same)) yield { ...state, links: { item: [parent, same.node], next: state.links } };
      return;
    }
    const given = ground || predicate.open ? definitions.given(predicate, args) : undefined;
    if (given === negative || this.givesUp(state.depth > MAX_DEPTH)) return;
    const cases = this.apart(
      related.filter((held) => held.negative !== negative),
      args,
    );
    while (!cases.next().done) {
      const node = new Justified(predicate, negative, EMPTY);
      const held: Held = { predicate, args, negative, node };
      const next = {
        ...state,
        model: { item: held, next: state.model },
        links: { item: [parent, node] as [Justified, Justified], next: state.links },
      };
      node.given = given !== undefined;
      if (predicate.open || node.given) yield next;
      else if (negative) yield { ...next, agenda: [...state.agenda, held] };
      else yield* this.derive(held, { item: held, next: path }, next, ground ? 1 : OPEN_COST);
    }
  }

  private givesUp(condition: boolean): boolean {
    this.incomplete ||= condition;
    return condition;
  }

  /** Whether the arguments must be among those that the model's literal stands for. */
  private includes({ args: own, region, outer }: Held, args: readonly Term[]): boolean {
    const { bindings } = this;
    if (!region && allIdentical(own.map(resolve), args)) return true;
    return bindings.trial(() => {
      if (region) this.tires(1);
      const cases = region ? complement(bindings, [{ frozen: region }], [...outer!, tuple(args)]) : undefined;
      if (!cases) return !bindings.differ(own, args) || settle(bindings, this.everything()).next().done === true;
      while (!cases.next().done)
        if (bindings.trial(() => !settle(bindings, this.everything()).next().done)) return false;
      return true;
    });
  }

  /** For `settle`, when no case is to be dropped. */
  private everything(): Term[] {
    return itemsOf(this.bindings.store.notNumbers);
  }

  /** The cases in which the arguments are not those of any opposite literal. */
  private *apart(opposites: Held[], args: readonly Term[]): Cases {
    const { bindings } = this;
    if (opposites.length === 0) return yield;
    const universal = opposites.findIndex(({ region }) => region);
    const plain = universal < 0 ? opposites : opposites.slice(0, universal);
    if (!plain.every((held) => bindings.differ(held.args, args))) return;
    if (universal < 0) return yield;
    const { region, outer, arbitrary } = opposites[universal];
    const terms = [...outer!, tuple(args)];
    this.givesUp(arbitrary === true && bindings.trial(() => region!.apply(bindings, terms)));
    const cases = complement(bindings, [{ frozen: region! }], terms);
    while (!cases.next().done) yield* this.apart(opposites.slice(universal + 1), args);
  }

  private lookUp({ predicate, args }: Held): { table: Table; variables: Term[] } {
    const variables: never[] = [];
    const call = freeze(this.bindings, args, variables, true);
    return { table: this.definitions.table(predicate, call), variables: variables.slice(0, call.visible) };
  }

  private *derive(held: Held, path: Link<Held>, state: State, cost: number): Cases<State> {
    const { bindings } = this;
    const { table, variables } = this.lookUp(held);
    const mark = bindings.mark();
    const sure = table.answers
      .filter((answer) => answer.sure)
      .map(({ frozen, steps }) => ({ frozen, steps, literals: [] }));
    for (const { frozen, steps, literals } of [...sure, ...(table.residue ?? [])]) {
      const environment: Term[] = [];
      if (frozen.apply(bindings, variables, environment)) {
        const body = literalsOf(literals, instantiateAll(frozen.terms, environment));
        const derivations: State['derivations'] = { item: [held.node, steps], next: state.derivations };
        for (const next of this.assumeAll(body, 0, held.node, path, {
          ...state,
          derivations,
          depth: state.depth + cost,
        })) {
          yield { ...next, depth: state.depth };
        }
      }
      bindings.undo(mark);
    }
  }

  /** Blocks every derivation of every literal on the agenda. */
  private *drain(state: State): Cases<State> {
    const [held, ...agenda] = state.agenda;
    if (!held) return yield state;
    const { table, variables } = this.lookUp(held);
    // Derivations with no variables of their own leave the most room for the others.
    const residue = (table.residue ?? []).toSorted((a, b) => a.frozen.visible - b.frozen.visible);
    const cases = complement(
      this.bindings,
      table.answers.filter(({ sure }) => sure),
      variables,
    );
    const depth = state.depth + (variables.length > 0 ? 2 : 0);
    while (!cases.next().done) {
      for (const next of this.blockAll(residue, 0, variables, held.node, { ...state, agenda, depth }))
        yield* this.drain(next);
    }
  }

  private *blockAll(
    residue: Residual[],
    index: number,
    variables: Term[],
    target: Justified,
    state: State,
  ): Cases<State> {
    while (index < residue.length && !this.bindings.trial(() => residue[index].frozen.apply(this.bindings, variables)))
      index++;
    if (index === residue.length) return yield state;
    for (const next of this.block(residue[index], variables, target, state)) {
      yield* this.blockAll(residue, index + 1, variables, target, next);
    }
  }

  private *block({ frozen, literals }: Residual, variables: Term[], target: Justified, state: State): Cases<State> {
    const { bindings } = this;
    const environment: Term[] = [];
    const mark = bindings.mark();
    const match = frozen.select((terms) => terms.slice(0, variables.length));
    if (match.visible < frozen.visible) {
      const outer = variablesOf([...state.terms, ...itemsOf(state.model).flatMap((held) => held.outer ?? held.args)]);
      frozen.apply(bindings, variables, environment);
      const region = freeze(bindings, [...outer, ...instantiateAll(frozen.terms, environment).slice(variables.length)]);
      bindings.undo(mark);
      // Where the model already makes the whole body true, nothing can block it.
      const lost = bindings.trial(() => this.realised(region, { outer, literals, target }, state));
      const cases = complement(bindings, lost, outer);
      while (!cases.next().done) yield* this.cover([region], { outer, literals, target }, state, 0);
      return;
    }
    const cases = complement(bindings, [{ frozen: match }], variables);
    while (!cases.next().done) yield state;
    bindings.undo(mark);
    frozen.apply(bindings, variables, environment);
    const inside = bindings.mark();
    for (const literal of this.opposites(literals, instantiateAll(frozen.terms, environment), state)) {
      yield* this.assume(literal, target, null, state);
      bindings.undo(inside);
    }
  }

  /** The values of the outer variables at which literals of the model make an instance of the threat's body true. */
  private realised(region: Frozen, { outer, literals }: Threat, state: State): Finding[] {
    const { bindings } = this;
    const body = literalsOf(literals, this.enter(region, outer));
    const model = itemsOf(state.model).filter((held) => !held.region);
    const found: Finding[] = [];
    const matches = combined(body.length, function* (index) {
      const { predicate, negative, args } = body[index];
      const mark = bindings.mark();
      for (const held of model) {
        if (held.predicate === predicate && held.negative === negative && bindings.unify(tuple(held.args), tuple(args)))
          yield;
        bindings.undo(mark);
      }
    });
    while (!matches.next().done && !this.tires()) {
      const cases = settle(bindings, outer);
      const mark = bindings.mark();
      while (!cases.next().done) found.push({ frozen: freeze(bindings, outer) });
      bindings.undo(mark);
    }
    return found;
  }

  /** Confines the bindings to a region, and gives its terms. */
  private enter(region: Frozen, outer: readonly Term[]): Term[] {
    const environment: Term[] = [];
    region.apply(this.bindings, outer, environment);
    return [...outer, ...instantiateAll(region.terms, environment).slice(outer.length)];
  }

  /** Counts a step, and says whether there have been too many. */
  private tires(extra = 0): boolean {
    const cost = 1 + this.bindings.store.system.rows.length ** 2 / 4 + extra;
    this.definitions.tick(cost);
    return this.givesUp((this.work += cost) > MAX_WORK);
  }

  /** The ways to make a body false. If the model already does, that way alone. */
  private opposites(signs: Residual['literals'], terms: Term[], state: State): Literal[] {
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

  /** Makes the threat's body false at every point of the regions, or else leaves a region with no points. */
  private *cover(regions: Frozen[], threat: Threat, state: State, count: number): Cases<State> {
    const { bindings } = this;
    const { outer } = threat;
    const [region, ...others] = regions.filter((each) => bindings.trial(() => each.apply(bindings, outer)));
    if (!region) return yield state;
    if (this.givesUp(state.depth + count * OPEN_COST > MAX_DEPTH) || this.tires(regions.length * OPEN_COST)) return;
    const mark = bindings.mark();
    const ways = bindings.trial(() => this.waysToCover(region, threat, state));
    for (const { covered, added, links, derivations } of ways) {
      const rest = bindings.trial(() => this.subtract(region, covered, outer));
      const arbitrary = ways.length > 1;
      const model = added.reduce(
        (next, held) => ({ item: { ...held, arbitrary: held.arbitrary || arbitrary }, next }),
        state.model,
      );
      yield* this.cover([...rest, ...others], threat, { ...state, model, links, derivations }, count + 1);
      bindings.undo(mark);
    }
    const cases = complement(bindings, [{ frozen: region.select((terms) => terms.slice(0, outer.length)) }], outer);
    while (!cases.next().done) yield* this.cover(others, threat, state, count + 1);
  }

  /** Each way to block the threat in a part of the region, with the literals that it takes, for all of that part. */
  private waysToCover(region: Frozen, { outer, literals, target }: Threat, state: State): Way[] {
    const { bindings } = this;
    const terms = this.enter(region, outer);
    const inner: State = { ...state, agenda: [], terms, depth: state.depth + OPEN_COST };
    const ways: Way[] = [];
    const mark = bindings.mark();
    for (const literal of this.opposites(literals, terms, state)) {
      for (const assumed of this.assume(literal, target, null, inner)) {
        for (const { model, links, derivations } of this.drain(assumed)) {
          const cases = settle(bindings, outer);
          while (!cases.next().done) {
            const added = itemsOf(model, state.model).flatMap((held) => this.generalise(held, outer, terms) ?? []);
            if (this.tires(added.length ** 2)) return ways;
            if (!this.givesUp(this.clash(added, outer)))
              ways.push({ covered: freeze(bindings, terms), added, links, derivations });
            if (this.givesUp(ways.length >= MAX_WAYS)) return ways;
          }
        }
      }
      bindings.undo(mark);
    }
    return ways;
  }

  /** The literal for every value of its variables but the outer ones. */
  private generalise(held: Held, outer: readonly Term[], terms: readonly Term[]): Held | undefined {
    const { bindings } = this;
    const known = new Set(variablesOf(terms));
    const arbitrary = held.arbitrary || variablesOf(held.outer ?? held.args).some((variable) => !known.has(variable));
    this.givesUp(arbitrary && !held.region);
    return bindings.trial(() => {
      const environment: Term[] = [];
      if (held.region && !held.region.apply(bindings, held.outer!, environment)) return undefined;
      const args = held.region ? instantiateAll(held.region.terms, environment).at(-1)! : tuple(held.args);
      return { ...held, outer, arbitrary, region: freeze(bindings, [...outer, args]) };
    });
  }

  /** Whether one instance of the new literals contradicts another. */
  private clash(added: Held[], outer: readonly Term[]): boolean {
    const opposed = (a: Held, b: Held): boolean => {
      const { bindings, terms } = a.region!.thaw();
      return b.region!.apply(bindings, terms.slice(0, outer.length + 1)) && !settle(bindings, terms).next().done;
    };
    return added.some(
      (a) => a.negative && added.some((b) => !b.negative && a.predicate === b.predicate && opposed(a, b)),
    );
  }

  private subtract(region: Frozen, covered: Frozen, outer: readonly Term[]): Frozen[] {
    const { bindings } = this;
    const terms = this.enter(region, outer);
    const rest: Frozen[] = [];
    const pieces = complement(bindings, [{ frozen: covered }], terms);
    while (!pieces.next().done) {
      const cases = settle(bindings, outer);
      while (!cases.next().done) rest.push(freeze(bindings, terms));
    }
    return rest;
  }
}

/** The literals whose arguments are the last of the terms. */
function literalsOf(signs: Residual['literals'], terms: readonly Term[]): Literal[] {
  const tuples = terms.slice(terms.length - signs.length) as Struct[];
  return signs.map((sign, i) => ({ ...sign, args: tuples[i].args }));
}
