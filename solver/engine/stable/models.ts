/** The second stage of a query: finding stable models in which the literals that the search put off are true. */
import { isGround, resolve, type Term } from '../../syntax/term.js';
import type { Literal } from '../search/fiber.js';
import type { Bindings } from '../store/bindings.js';
import { tuple } from '../store/disequality.js';
import { freeze } from '../store/frozen.js';
import { GroundProgram } from './ground.js';
import type { Definitions, Model } from './justification.js';
import { SymbolicSearch } from './symbolic.js';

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
    if (literals.every(({ args }) => args.every(isGround))) {
      const fresh = !this.ground?.usable || this.ground.size > this.groundLimit;
      if (fresh) this.ground = new GroundProgram(this.definitions);
      const models = this.ground!.models(solution, literals);
      if (fresh) this.groundLimit = 2 * this.ground!.size + 500;
      if (models) return models;
    }
    const search = new SymbolicSearch(
      this.definitions,
      freeze(bindings, [...terms, ...literals.map(({ args }) => tuple(args))]),
    );
    this.searches.add(search);
    return search.models(literals);
  }
}
