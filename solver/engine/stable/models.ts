/** The second stage of a query: finding stable models in which the literals that the search delayed are true. */
import { sample } from '../../linear/region.js';
import { isGround, resolve, Sort, type Term, type Var, variablesOf } from '../../syntax/term.js';
import type { Literal } from '../search/fiber.js';
import type { Residual } from '../search/table.js';
import type { Bindings } from '../store/bindings.js';
import { complement, settle, without } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { freeze, type Frozen } from '../store/frozen.js';
import { GroundProgram } from './ground.js';
import { literalsOf } from './inquiry.js';
import { type Definitions, Justified, type Model } from './justification.js';
import { SymbolicSearch } from './symbolic.js';

/** An atom with this many derivations is first tried one derivation at a time. */
const PATIENCE = 500;

/** A literal is followed through at most this many regions of its variables. */
const MAX_REGIONS = 1_000;

export interface Paradox {
  /** The values of the terms for which there is no model. */
  readonly region: Frozen;
  /** The literal, at one point of that region. */
  readonly example: Literal;
}

export class ModelFinder {
  private ground?: GroundProgram;
  /** The size past which the ground program has gathered too much that earlier solutions needed. */
  private groundLimit = Infinity;
  private readonly searches = new Set<SymbolicSearch>();

  constructor(private readonly definitions: Definitions) {}

  /** Whether some model may have been missed. */
  get incomplete(): boolean {
    return [...this.searches].some(({ inquiry }) => inquiry.incomplete);
  }

  /** The models, which may restrict the terms. They do not depend on what the bindings do later. */
  models(bindings: Bindings, terms: readonly Term[], pending: readonly Literal[]): Iterator<Model, void, void> {
    const solution = freeze(bindings, terms);
    if (pending.length === 0) return [{ solution, roots: [], assumptions: [] }].values();
    const literals = pending.map((literal) => ({ ...literal, args: literal.args.map(resolve) }));
    const goal = (): Frozen => freeze(bindings, [...terms, ...literals.map(({ args }) => tuple(args))]);
    if (literals.every(({ args }) => args.every(isGround))) {
      const fresh = !this.ground?.usable || this.ground.size > this.groundLimit;
      if (fresh) this.ground = new GroundProgram(this.definitions, PATIENCE);
      const models = this.ground!.models(solution, literals);
      if (fresh) this.groundLimit = 2 * this.ground!.size + 500;
      if (models) return models;
      if (this.ground!.overflowed)
        return this.symbolically(goal(), literals, () =>
          new GroundProgram(this.definitions).models(solution, literals),
        );
    }
    const frozen = goal();
    return this.symbolically(frozen, literals, (found) => (found ? undefined : this.byInstances(frozen, literals)));
  }

  /**
   * Where one of the literals is neither true nor false in any model that has the `premises`. If that cannot be told
   * for some values of its variables, this finder is `incomplete`.
   */
  *paradoxes(
    bindings: Bindings,
    terms: readonly Term[],
    literals: readonly Literal[],
    premises: readonly Literal[] = [],
  ): Generator<Paradox, void, void> {
    for (const literal of literals) {
      if (literal.predicate.open) continue;
      const signs = [literal, ...premises];
      const pending = [freeze(bindings, [...terms, ...signs.map(({ args }) => tuple(args))])];
      for (const region of pending) {
        const finder = new ModelFinder(this.definitions);
        const { bindings: own, terms: all } = region.thaw();
        const [subject, ...given] = literalsOf(signs, all);
        const first = (negative: boolean): Model | void =>
          finder.models(own, all, [{ ...subject, negative }, ...given]).next().value;
        const model = first(literal.negative) ?? first(!literal.negative);
        if (model && pending.length < MAX_REGIONS)
          pending.push(...without(own, [{ frozen: model.solution }], all, all).map(({ frozen }) => frozen));
        if (model) continue;
        if (finder.incomplete) {
          if (variablesOf(subject.args).length > 0) for (const search of finder.searches) this.searches.add(search);
          continue;
        }
        const frozen = freeze(own, all.slice(0, terms.length));
        const unknowns = variablesOf(subject.args).filter(({ sort }) => sort === Sort.Number);
        sample(own.store.system, unknowns).forEach((value, i) => own.unify(unknowns[i], value));
        yield { region: frozen, example: { ...subject, args: subject.args.map(resolve) } };
      }
    }
  }

  /**
   * `goal` has the terms of the solution, then the arguments of each literal as a tuple. If the search may have missed
   * a model, `otherwise` can offer a complete one. It is told whether any was found.
   */
  private *symbolically(
    goal: Frozen,
    signs: Residual['literals'],
    otherwise: (found: boolean) => Iterable<Model> | undefined,
  ): Generator<Model, void, void> {
    const search = new SymbolicSearch(this.definitions, goal);
    this.searches.add(search);
    let found = false;
    for (const model of search.models(signs)) {
      found = true;
      yield model;
    }
    const others = search.inquiry.incomplete ? otherwise(found) : undefined;
    if (!others) return;
    this.searches.delete(search);
    yield* others;
  }

  /**
   * A negation with variables, of a goal that has only ground answers, is either about one of those or plainly true.
   * That gives more answers than the symbolic search does, but each is a ground problem. Undefined if there is none.
   */
  private byInstances(goal: Frozen, signs: Residual['literals']): Generator<Model, void, void> | undefined {
    const { bindings, terms: all } = goal.thaw();
    const [terms, literals] = [all.slice(0, -signs.length), literalsOf(signs, all)];
    const at = literals.findIndex(({ args }) => !args.every(isGround));
    if (at < 0 || !literals[at].negative || literals[at].predicate.open) return undefined;
    const { predicate, args } = literals[at];
    const slots: Var[] = [];
    const call = freeze(bindings, args, slots, true);
    const variables = slots.slice(0, call.visible);
    const { answers } = this.definitions.table(predicate, call);
    if (predicate.timed || !answers.every(({ frozen }) => frozen.terms.every(isGround))) return undefined;
    const modelsOf = (pending: Literal[]): Iterable<Model> => ({
      [Symbol.iterator]: () => this.models(bindings, terms, pending),
    });
    return (function* () {
      const mark = bindings.mark();
      for (const { frozen } of answers) {
        if (frozen.apply(bindings, variables)) yield* modelsOf(literals);
        bindings.undo(mark);
      }
      const others = complement(bindings, answers, variables);
      while (!others.next().done) {
        const cases = settle(bindings, []);
        while (!cases.next().done) {
          const root = new Justified(predicate, true, freeze(bindings, [...terms, tuple(args)]));
          for (const model of modelsOf(literals.toSpliced(at, 1)))
            yield { ...model, roots: model.roots.toSpliced(at, 0, root) };
        }
      }
    })();
  }
}
