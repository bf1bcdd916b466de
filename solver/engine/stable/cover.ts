/** Blocking a derivation for all values of its own variables, region by region. */
import { instantiateAll, type Term, variablesOf } from '../../syntax/term.js';
import type { Literal } from '../search/fiber.js';
import type { Residual } from '../search/table.js';
import { type Cases, combined, complement, type Finding, settle } from '../store/cases.js';
import { tuple } from '../store/disequality.js';
import { freeze, type Frozen } from '../store/frozen.js';
import { itemsOf } from '../store/link.js';
import { type Held, type Inquiry, literalsOf, MAX_DEPTH, OPEN_COST, type PartialModel } from './inquiry.js';
import type { Justified } from './justification.js';

/** A derivation to block: a region over `outer` and then the arguments of each of its literals. */
interface Threat {
  readonly outer: readonly Term[];
  readonly literals: Residual['literals'];
  readonly target: Justified;
}

/** A way to block a threat in the part of a region that is `covered`. */
interface Way extends Pick<PartialModel, 'links' | 'derivations'> {
  readonly covered: Frozen;
  readonly added: Held[];
}

const MAX_WAYS = 32;

export class Coverer {
  constructor(
    private readonly inquiry: Inquiry,
    /** Adds a literal to the model, with all that it needs. */
    private readonly establish: (literal: Literal, parent: Justified, state: PartialModel) => Cases<PartialModel>,
  ) {}

  /** The values of the outer variables at which literals of the model make an instance of the threat's body true. */
  realised(region: Frozen, { outer, literals }: Threat, state: PartialModel): Finding[] {
    const { bindings } = this.inquiry;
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
    while (!matches.next().done) {
      this.inquiry.burn();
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
    region.apply(this.inquiry.bindings, outer, environment);
    return [...outer, ...instantiateAll(region.terms, environment).slice(outer.length)];
  }

  /** Makes the threat's body false at every point of the regions, or else leaves a region with no points. */
  *cover(regions: Frozen[], threat: Threat, state: PartialModel, count: number): Cases<PartialModel> {
    const { bindings } = this.inquiry;
    const { outer } = threat;
    const [region, ...others] = regions.filter((each) => bindings.trial(() => each.apply(bindings, outer)));
    if (!region) return yield state;
    this.inquiry.burn(regions.length * OPEN_COST);
    if (this.inquiry.givesUp(state.depth + count * OPEN_COST > MAX_DEPTH)) return;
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
  private waysToCover(region: Frozen, { outer, literals, target }: Threat, state: PartialModel): Way[] {
    const { bindings } = this.inquiry;
    const terms = this.enter(region, outer);
    const inner: PartialModel = { ...state, agenda: [], terms, depth: state.depth + OPEN_COST };
    const ways: Way[] = [];
    const mark = bindings.mark();
    for (const literal of this.inquiry.opposites(literals, terms, state)) {
      for (const { model, links, derivations } of this.establish(literal, target, inner)) {
        const cases = settle(bindings, outer);
        while (!cases.next().done) {
          const added = itemsOf(model, state.model).flatMap((held) => this.generalise(held, outer, terms) ?? []);
          this.inquiry.burn(added.length ** 2);
          if (!this.inquiry.givesUp(this.clash(added, outer)))
            ways.push({ covered: freeze(bindings, terms), added, links, derivations });
          if (this.inquiry.givesUp(ways.length >= MAX_WAYS)) return ways;
        }
      }
      bindings.undo(mark);
    }
    return ways;
  }

  /** The literal for every value of its variables but the outer ones. */
  private generalise(held: Held, outer: readonly Term[], terms: readonly Term[]): Held | undefined {
    const { bindings } = this.inquiry;
    const known = new Set(variablesOf(terms));
    const arbitrary = held.arbitrary || variablesOf(held.outer ?? held.args).some((variable) => !known.has(variable));
    this.inquiry.givesUp(arbitrary && !held.region);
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
    const { bindings } = this.inquiry;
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
