/**
 * Stable models where literals have variables. It works from the goal down, as s(CASP) does: a true atom needs a
 * derivation with no loop, and a false one needs every derivation blocked, for all values of that derivation's own
 * variables. Those values are covered region by region.
 *
 * What it finds is always right. It notes when it may have missed something, so that its failure is never taken as "no".
 */
import { instantiateAll, isGround, resolve, type Term, variablesOf } from '../../syntax/term.js';
import type { Predicate } from '../program/predicate.js';
import { OutOfFuel } from '../search/budget.js';
import type { Literal } from '../search/fiber.js';
import type { TableAnswer, Residual } from '../search/table.js';
import { type Cases, complement, settle } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { freeze, type Frozen } from '../store/frozen.js';
import { itemsOf, type Link } from '../store/link.js';
import { Coverer } from './cover.js';
import { EMPTY, type Held, Inquiry, literalsOf, MAX_DEPTH, OPEN_COST, type PartialModel } from './inquiry.js';
import { type Definitions, Justified, type Model } from './justification.js';

const FIRST_BATCH = 64;

export class SymbolicSearch {
  readonly inquiry: Inquiry;
  private readonly coverer: Coverer;
  private readonly terms: Term[];

  /** `goal` has the terms of the solution, then the arguments of each literal as a tuple. */
  constructor(definitions: Definitions, goal: Frozen) {
    const { bindings, terms } = goal.thaw();
    this.terms = terms;
    this.inquiry = new Inquiry(bindings, definitions);
    this.coverer = new Coverer(this.inquiry, (literal, parent, state) => this.establish([literal], parent, state));
  }

  *models(signs: Residual['literals']): Generator<Model, void, void> {
    const { inquiry, terms } = this;
    const top = new Justified(signs[0].predicate, false, EMPTY);
    const start: PartialModel = { model: null, agenda: [], links: null, derivations: null, terms, depth: 0 };
    try {
      for (const state of this.establish(literalsOf(signs, terms), top, start)) {
        const cases = settle(inquiry.bindings, []);
        while (!cases.next().done) yield inquiry.extract(state, top, terms.slice(0, -signs.length));
      }
    } catch (error) {
      if (!(error instanceof OutOfFuel && error.owner === inquiry)) throw error;
    }
  }

  private *establish(literals: Literal[], parent: Justified, state: PartialModel): Cases<PartialModel> {
    for (const assumed of this.assumeAll(literals, 0, parent, null, state)) yield* this.drain(assumed);
  }

  private *assumeAll(
    literals: Literal[],
    index: number,
    parent: Justified,
    path: Link<Held>,
    state: PartialModel,
  ): Cases<PartialModel> {
    if (index === literals.length) return yield state;
    for (const next of this.assume(literals[index], parent, path, state)) {
      yield* this.assumeAll(literals, index + 1, parent, path, next);
    }
  }

  /** Adds a literal to the model. `path` has the positive literals whose derivations are under way. */
  private *assume(literal: Literal, parent: Justified, path: Link<Held>, state: PartialModel): Cases<PartialModel> {
    const { definitions } = this.inquiry;
    const { predicate, negative } = literal;
    const args = literal.args.map(resolve);
    const ground = args.every(isGround);
    this.inquiry.burn(tuple(args).size / 4);
    const related = itemsOf(state.model).filter((held) => held.predicate === predicate);
    definitions.tick(related.length >> 3);
    const same = related.find((held) => held.negative === negative && this.inquiry.includes(held, args));
    if (same) {
      if (!itemsOf(path).includes(same)) yield { ...state, links: { item: [parent, same.node], next: state.links } };
      return;
    }
    const given = ground || predicate.open ? definitions.given(predicate, args) : undefined;
    if (given === negative || this.inquiry.givesUp(state.depth > MAX_DEPTH)) return;
    // A negation waits on the agenda, so one that is already false would be carried through every later choice.
    if (
      negative &&
      given === undefined &&
      this.inquiry.entails(itemsOf(state.model), { predicate, args, negative: false })
    )
      return;
    const cases = this.inquiry.apart(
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

  private callOf({ args }: Held): { call: Frozen; variables: Term[] } {
    const variables: never[] = [];
    const call = freeze(this.inquiry.bindings, args, variables, true);
    return { call, variables: variables.slice(0, call.visible) };
  }

  /** The derivations of a call, fetched in batches since there may be no last one. Unconditional ones come first in each. */
  private *derivations(predicate: Predicate, call: Frozen): Generator<Residual, void, void> {
    const seen = new Set<TableAnswer | Residual>();
    for (let enough = FIRST_BATCH; ; enough *= 2) {
      // With the cache off each batch comes from a new table, and repeats the earlier ones.
      const { answers, residue, complete } = this.inquiry.definitions.table(predicate, call, enough);
      const batch = [...answers.filter(({ unconditional }) => unconditional), ...(residue ?? [])].filter(
        (each) => !seen.has(each),
      );
      for (const each of batch) {
        seen.add(each);
        yield 'literals' in each ? each : { frozen: each.frozen, steps: each.steps, literals: [] };
      }
      if (complete) return;
      this.inquiry.burn(enough);
    }
  }

  private *derive(held: Held, path: Link<Held>, state: PartialModel, cost: number): Cases<PartialModel> {
    const { bindings } = this.inquiry;
    const { call, variables } = this.callOf(held);
    const mark = bindings.mark();
    for (const { frozen, steps, literals } of this.derivations(held.predicate, call)) {
      const environment: Term[] = [];
      if (frozen.apply(bindings, variables, environment)) {
        const body = literalsOf(literals, instantiateAll(frozen.terms, environment));
        const derivations: PartialModel['derivations'] = { item: [held.node, steps], next: state.derivations };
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
  private *drain(state: PartialModel): Cases<PartialModel> {
    const [held, ...agenda] = state.agenda;
    if (!held) return yield state;
    const { call, variables } = this.callOf(held);
    const table = this.inquiry.definitions.table(held.predicate, call);
    // Derivations with no variables of their own leave the most room for the others.
    const residue = (table.residue ?? []).toSorted((a, b) => a.frozen.visible - b.frozen.visible);
    const cases = complement(
      this.inquiry.bindings,
      table.answers.filter(({ unconditional }) => unconditional),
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
    state: PartialModel,
  ): Cases<PartialModel> {
    while (
      index < residue.length &&
      !this.inquiry.bindings.trial(() => residue[index].frozen.apply(this.inquiry.bindings, variables))
    )
      index++;
    if (index === residue.length) return yield state;
    for (const next of this.block(residue[index], variables, target, state)) {
      yield* this.blockAll(residue, index + 1, variables, target, next);
    }
  }

  private *block(
    { frozen, literals }: Residual,
    variables: Term[],
    target: Justified,
    state: PartialModel,
  ): Cases<PartialModel> {
    const { bindings } = this.inquiry;
    const environment: Term[] = [];
    const mark = bindings.mark();
    const match = frozen.select((terms) => terms.slice(0, variables.length));
    if (match.visible < frozen.visible) {
      const outer = variablesOf([...state.terms, ...itemsOf(state.model).flatMap((held) => held.outer ?? held.args)]);
      frozen.apply(bindings, variables, environment);
      const region = freeze(bindings, [...outer, ...instantiateAll(frozen.terms, environment).slice(variables.length)]);
      bindings.undo(mark);
      // Where the model already makes the whole body true, nothing can block it.
      const lost = bindings.trial(() => this.coverer.realised(region, { outer, literals, target }, state));
      const cases = complement(bindings, lost, outer);
      while (!cases.next().done) yield* this.coverer.cover([region], { outer, literals, target }, state, 0);
      return;
    }
    const cases = complement(bindings, [{ frozen: match }], variables);
    while (!cases.next().done) yield state;
    bindings.undo(mark);
    frozen.apply(bindings, variables, environment);
    const inside = bindings.mark();
    for (const literal of this.inquiry.opposites(literals, instantiateAll(frozen.terms, environment), state)) {
      yield* this.assume(literal, target, null, state);
      bindings.undo(inside);
    }
  }
}
