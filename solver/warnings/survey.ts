/** A whole program's clauses, sorted into what they give and what they look for. */
import { reachable } from '../engine/program/graph.js';
import type { Database } from '../engine/program/program.js';
import type { Theory } from '../load/theory.js';
import { indicatorOf } from '../syntax/statement.js';
import { Kind, Struct, TRUE } from '../syntax/term.js';
import { DataFlow, ArgumentPlace, type Values } from './flow.js';
import { groupBy } from './group.js';
import { asRule } from './quantities.js';
import { mayMatch, pathsIn } from './terms.js';
import { type NameRole, type Usage, usageOf, type Use, type Written } from './usage.js';
import { wordsOf } from './words.js';

export class Survey {
  readonly flow: DataFlow;
  /** The clauses, but for plain facts: those that have no variable and only give one thing. */
  readonly rules: Usage[] = [];
  /** Those of the rules that stand for a `#quantity`. */
  readonly quantities: Usage[];
  /** The rules that the timeline or a global constraint is made from, with all that they call. */
  readonly responders: Set<Usage>;
  private readonly asking: Record<NameRole, ArgumentPlace> = {
    event: new ArgumentPlace(true),
    fluent: new ArgumentPlace(true),
    predicate: new ArgumentPlace(true),
  };
  private readonly wordNames: Set<string>;
  private objects?: Set<number>;
  private byHead?: Map<number, Usage[]>;

  constructor(
    readonly theory: Theory,
    readonly program: Database,
  ) {
    const flow = (this.flow = new DataFlow(wordsOf(theory)));
    this.wordNames = new Set([...flow.words.keys()].map((indicator) => indicator.split('/')[0]));
    this.quantities = theory.quantities.map((quantity) => this.usageOf(asRule(quantity)));
    this.rules.push(...this.quantities);
    for (const clauses of [theory.users, theory.inputs]) {
      for (const clause of clauses) {
        const fact = this.plainFact(clause);
        if (fact) flow.add(flow.roots[fact.role], fact.term, clause);
        else this.rules.push(this.usageOf(clause));
      }
    }
    for (const fact of theory.logs.flatMap(({ samples }) => samples))
      flow.add(flow.roots.event, fact.head.args[0], fact);
    for (const { gives, written } of this.rules)
      for (const { role, term } of gives) flow.add(flow.roots[role], term, written);
    const roots = this.rules.filter((rule) => rule.isOnTimeline || isGlobal(rule));
    this.responders = flow.calculus ? this.withCallees(roots) : new Set();
    for (const rule of this.rules) {
      for (const { role, term } of [...rule.reads, ...rule.ends])
        if (role !== 'event' || this.responders.has(rule)) flow.add(this.asking[role], term, rule.written);
    }
  }

  usageOf(written: Written): Usage {
    return usageOf(written, this.flow.words);
  }

  /** What a plain fact gives. */
  plainFact({ head, body }: Written): Use | undefined {
    if (body !== TRUE || !head?.ground) return undefined;
    if (!this.wordNames.has(head.name)) return { role: 'predicate', term: head };
    if (head.is('happens', 2) && head.args[1].kind === Kind.Number) return { role: 'event', term: head.args[0] };
    return head.is('initiallyP', 1) ? { role: 'fluent', term: head.args[0] } : undefined;
  }

  /** The events that rules respond to, the fluents that they read or end, or the predicates that they call. */
  asked(role: NameRole): Values {
    return this.flow.valuesOf(this.asking[role]);
  }

  /** The rules, and those of the predicates that they call, however indirectly. */
  withCallees(rules: readonly Usage[]): Set<Usage> {
    const called = new Set<number>();
    return reachable(rules, ({ reads }) =>
      reads.flatMap(({ role, term }) => {
        if (role !== 'predicate' || term.kind !== Kind.Struct || called.has(term.functor)) return [];
        called.add(term.functor);
        return this.rulesFor(term);
      }),
    );
  }

  /** What the uses read in their turn, through predicates and derived fluents, and what the rules for those deny. */
  unfold(uses: readonly Use[]): { reads: Use[]; denied: Use[] } {
    const derived = this.rules.filter(({ written }) => written.head!.is('holdsAt', 2));
    const seen = new Set<Usage>();
    const [reads, denied] = [[...uses], [] as Use[]];
    for (const { role, term } of reads) {
      const clauses = role === 'predicate' && term.kind === Kind.Struct ? this.rulesFor(term) : [];
      for (const rule of role === 'fluent' ? derived : clauses) {
        if (seen.has(rule) || !mayMatch(rule.gives[0].term, term)) continue;
        seen.add(rule);
        reads.push(...rule.reads);
        denied.push(...rule.denied);
      }
    }
    return { reads, denied };
  }

  private rulesFor({ functor }: Struct): Usage[] {
    return (this.byHead ??= groupBy(this.rules, ({ written }) => written.head!.functor)).get(functor) ?? [];
  }

  /** Whether the program, a library or the engine has the predicate, or `#dynamic` says that it need not. */
  defines(literal: Struct): boolean {
    if (this.flow.given('predicate').has(literal) || this.theory.dynamic.has(indicatorOf(literal))) return true;
    const { rules, native } = this.program.predicate(literal.name, literal.args.length);
    return rules.length > 0 || native !== undefined;
  }

  /** What `event/1` or `fluent/1` declares. */
  declared(role: NameRole): Values | undefined {
    const declaration = new Struct(role, [TRUE]);
    if (role === 'predicate' || !this.flow.given('predicate').has(declaration)) return undefined;
    return this.flow.given('predicate', [[declaration, 0]]);
  }

  /** Whether the name is an argument in the head of one of the program's own predicates, as `d2` is in `door(d2).` */
  isObject({ functor }: Struct): boolean {
    if (!this.objects) {
      this.objects = new Set();
      for (const { terms } of this.flow.roots.predicate.names.values()) {
        for (const [part, path] of terms.flatMap((head) => pathsIn(head)))
          if (part.kind === Kind.Struct && path.length > 0) this.objects.add(part.functor);
      }
    }
    return this.objects.has(functor);
  }
}

/** A global constraint, the range of a parameter, or the horizon: these bear on every goal. */
export function isGlobal({ written: { head } }: Usage): boolean {
  return head !== undefined && (head.name.startsWith('$') || head.is('max_time', 1));
}
