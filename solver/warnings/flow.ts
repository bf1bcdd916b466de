/**
 * Which terms each argument place can be given. Every body is taken to succeed, so this holds for every narrative.
 * A place is worked out when it is first asked for: facts that no rule looks into are only sorted by name.
 */
import { components } from '../engine/program/graph.js';
import type { Slot } from '../linear/projection.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import { MAX_DEPTH, mayMatch, type TermPath } from './terms.js';
import { type Binder, type NameRole, usageOf, type Written } from './usage.js';
import { distinctBy } from './group.js';
import type { Words } from './words.js';

/** How many places may wait for each other before the next is taken to be open. */
const MAX_WAITING = 100;

/** The terms of one name and arity that are written at a place, each with its clause. */
export interface Name {
  readonly terms: Struct[];
  readonly clauses: Written[];
  args?: ArgumentPlace[];
}

export class ArgumentPlace {
  readonly names = new Map<number, Name>();
  /** A variable that nothing binds stands here, so it may have any term. */
  open = false;
  /** A number is written here. */
  literal = false;
  /** A variable that is compared, or is a time, stands here. */
  computed = false;
  /** It gets terms from events, so another narrative may give it others. */
  narrated = false;
  /** Variables that stand here get their values from these. */
  readonly binders: Binder[] = [];
  /** The places whose terms it has too. */
  readonly links: ArgumentPlace[] = [];
  values?: Values;

  /** `asking` marks what clauses look for, as against what they give. */
  constructor(readonly asking = false) {}
}

/** All that reaches a place. */
export class Values {
  readonly open: boolean = false;
  readonly literal: boolean = false;
  readonly computed: boolean = false;
  readonly narrated: boolean = false;
  readonly children = new Map<number, ArgumentPlace[]>();
  private distinct?: Struct[];

  constructor(readonly places: readonly ArgumentPlace[]) {
    for (const place of places) {
      this.open ||= place.open;
      this.literal ||= place.literal;
      this.computed ||= place.computed;
      this.narrated ||= place.narrated;
    }
  }

  get hasNumbers(): boolean {
    return this.literal || this.computed;
  }

  get hasNames(): boolean {
    return this.places.some(({ names }) => names.size > 0);
  }

  /** One term of each name. */
  get terms(): Struct[] {
    const firsts = (): Struct[] => this.places.flatMap(({ names }) => [...names.values()].map(({ terms }) => terms[0]));
    return (this.distinct ??= this.places.length === 1 ? firsts() : distinctBy(firsts(), ({ functor }) => functor));
  }

  has({ functor }: Struct): boolean {
    return this.places.some(({ names }) => names.has(functor));
  }

  named({ functor }: Struct): Name[] {
    return this.places.flatMap(({ names }) => names.get(functor) ?? []);
  }

  /** How often the name is written. */
  count(name: Struct): number {
    return this.named(name).reduce((sum, { terms }) => sum + terms.length, 0);
  }
}

const isEmpty = ({ names, open, literal, computed, narrated }: ArgumentPlace): boolean =>
  names.size === 0 && !open && !literal && !computed && !narrated;

const ANYTHING = new Values([Object.assign(new ArgumentPlace(), { open: true })]);

export class DataFlow {
  readonly roots: Record<NameRole, ArgumentPlace> = {
    event: new ArgumentPlace(),
    fluent: new ArgumentPlace(),
    predicate: new ArgumentPlace(),
  };
  private readonly waiting = new Set<ArgumentPlace>();

  constructor(readonly words: Words) {}

  /** Whether the program has an Event Calculus. */
  get calculus(): boolean {
    return this.words.size > 0;
  }

  add(place: ArgumentPlace, term: Term, clause: Written): void {
    if (term.kind === Kind.Number) place.literal = true;
    else if (term.kind === Kind.Struct) {
      const name = place.names.get(term.functor);
      if (!name) place.names.set(term.functor, { terms: [term], clauses: [clause] });
      else name.clauses[name.terms.push(term) - 1] = clause;
    } else {
      const { numbers, equals, binders } = usageOf(clause, this.words);
      const slot = term as Slot;
      const binder = binders.get(slot);
      if (numbers.has(slot)) place.computed = true;
      else if (equals.has(slot)) this.add(place, equals.get(slot)!, clause);
      else if (binder && (place.asking ? binder.use.role === 'predicate' : !binder.local)) place.binders.push(binder);
      else place.open = true;
    }
  }

  /** What the program gives at a part of an event, a fluent or a literal. */
  given(role: NameRole, path: TermPath = []): Values {
    return this.below(this.valuesOf(this.roots[role]), path);
  }

  below(values: Values, path: TermPath): Values {
    for (let i = 0; i < path.length; i++) values = this.valuesOf(this.argument(values, path[i][0], path[i][1]));
    return values;
  }

  valuesOf(root: ArgumentPlace): Values {
    if (root.values) return root.values;
    if (this.waiting.has(root) || this.waiting.size > MAX_WAITING) return ANYTHING;
    const { links, binders } = root;
    if (links.length + binders.length === 0) return (root.values = new Values(isEmpty(root) ? [] : [root]));
    if (links.length === 1 && binders.length === 0 && isEmpty(root) && links[0].values)
      return (root.values = links[0].values);
    this.waiting.add(root);
    const edges = new Map<ArgumentPlace, ArgumentPlace[]>();
    const sources = (place: ArgumentPlace): ArgumentPlace[] => {
      if (place.values) return [];
      edges.set(place, [...place.links, ...place.binders.map((binder) => this.source(place, binder))]);
      return edges.get(place)!;
    };
    for (const members of components([root], sources)) {
      if (members.every(({ values }) => values)) continue;
      const others = new Set(members.flatMap((place) => edges.get(place) ?? []).flatMap(({ values }) => values ?? []));
      const own = members.filter((place) => !isEmpty(place));
      const values =
        own.length === 0 && others.size === 1
          ? [...others][0]
          : new Values([...new Set([...own, ...[...others].flatMap(({ places }) => places)])]);
      for (const place of members) place.values = values;
    }
    this.waiting.delete(root);
    return root.values!;
  }

  /** The place from which a binder fills another. */
  private source(target: ArgumentPlace, { use, path }: Binder): ArgumentPlace {
    if (use.role === 'event') target.narrated = true;
    if (path.length === 0) return this.roots[use.role];
    // Nothing is known of a built-in, or of a name that another cell or scenario is to give.
    if (use.role !== 'event' && !this.given(use.role).has(path[0][0])) return ANYTHING.places[0];
    return this.argument(this.given(use.role, path.slice(0, -1)), ...path.at(-1)!);
  }

  private argument(outer: Values, name: Struct, at: number): ArgumentPlace {
    if (outer === ANYTHING) return ANYTHING.places[0];
    let places = outer.children.get(name.functor);
    if (!places) outer.children.set(name.functor, (places = []));
    if (places[at]) return places[at];
    const place = (places[at] = new ArgumentPlace());
    place.open = outer.open;
    place.narrated = outer.narrated;
    for (const { names, asking } of outer.places) {
      const found = names.get(name.functor);
      if (found && at < found.terms[0].args.length) place.links.push((found.args ??= this.split(found, asking))[at]);
    }
    return place;
  }

  private split({ terms, clauses }: Name, asking: boolean): ArgumentPlace[] {
    const places = terms[0].args.map(() => new ArgumentPlace(asking));
    terms.forEach(({ args }, i) => places.forEach((place, at) => args[at] && this.add(place, args[at], clauses[i])));
    return places;
  }

  /** The terms that a binder can give its variable, with their clauses. Unlike `given`, it heeds the other arguments. */
  origins(binder: Binder): [Struct, Written][] {
    const found: [Struct, Written][] = [];
    const seen = new Set<Binder>([binder]);
    const pending = [binder];
    const descend = (term: Term, path: TermPath, clause: Written): void => {
      if (term.kind === Kind.Struct) {
        if (path.length === 0) found.push([term, clause]);
        else if (term.sameFunctor(path[0][0])) descend(term.args[path[0][1]], path.slice(1), clause);
      } else if (term.kind === Kind.Slot) {
        const { numbers, equals, binders } = usageOf(clause, this.words);
        const next = binders.get(term);
        if (numbers.has(term)) return;
        if (equals.has(term)) return descend(equals.get(term)!, path, clause);
        if (!next || next.local || seen.has(next) || next.path.length + path.length > MAX_DEPTH) return;
        seen.add(next);
        pending.push({ ...next, path: [...next.path, ...path] });
      }
    };
    for (const { use, path } of pending) {
      if (path.length === 0) continue;
      for (const { terms, clauses } of this.given(use.role).named(path[0][0]))
        terms.forEach((term, i) => mayMatch(term, use.term) && descend(term, path, clauses[i]));
    }
    return found;
  }
}
