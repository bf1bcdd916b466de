/** The predicates of a program, kept up to date as its clauses change. */
import type { Clause } from '../../syntax/statement.js';
import { identical, type Term } from '../../syntax/term.js';
import { hasExpression } from '../store/expressions.js';
import type { Site } from '../store/fault.js';
import { BUILTINS, parameters } from './builtins.js';
import { type Compiler, compileRule } from './compile.js';
import { impliedConstraints, VIOLATED } from './consistency.js';
import type { Dialect } from './dialect.js';
import { reachable } from './graph.js';
import { callees, type Native, Op, Predicate, type Rule } from './predicate.js';

/** A predicate that a library provides in code. */
export interface Primitive {
  name: string;
  arity: number;
  native: Native;
  /** The names and arities of the predicates that its answers depend on. */
  uses: [string, number][];
  /** The name of the predicate that gets the clauses that are written for this one. */
  facts?: string;
}

export interface DatabaseOptions {
  readonly dialect: Dialect;
  /** How many unknowns the parameters have between them. */
  readonly parameterCount: number;
  /** The look-ups in the timeline, if there is one. */
  readonly primitives: readonly Primitive[];
  /** The clauses of a predicate that the program has without stating them. They are compiled when first called. */
  readonly library: (name: string, arity: number) => readonly Clause[];
}

const FLAGS = ['parametric', 'timed', 'impure'] as const;

export class Database implements Compiler {
  readonly predicates = new Map<string, Predicate>();
  readonly dialect: Dialect;
  /** Whether a clause or a query has passed an arithmetic expression as a term. */
  hasExpressions = false;
  /** What `isNumericAt` has found, by position. */
  readonly modes = new Map<Predicate, boolean[]>();

  constructor(readonly setting: DatabaseOptions) {
    this.dialect = setting.dialect;
  }

  /** Holds when a global constraint is broken. */
  get violated(): Predicate {
    return this.predicate(VIOLATED.name, 0);
  }

  predicate(name: string, arity: number): Predicate {
    const indicator = `${name}/${arity}`;
    let predicate = this.predicates.get(indicator);
    if (predicate) return predicate;
    this.predicates.set(indicator, (predicate = new Predicate(name, arity)));
    const primitive = this.setting.primitives.find((other) => other.name === name && other.arity === arity);
    predicate.native = name === '$parameters' ? parameters : (primitive?.native ?? BUILTINS.get(indicator));
    predicate.uses = primitive?.uses.map((used) => this.predicate(...used)) ?? [];
    predicate.open = this.dialect.open.includes(name);
    predicate.isSet = this.dialect.times.has(indicator) && !this.dialect.occurrences.has(indicator);
    if (name === 'call') predicate.onlyFacts = false;
    this.setOwnFlags(predicate);
    if (this.update(predicate, this.setting.library(name, arity))) this.setFlags(reachable([predicate], callees));
    return predicate;
  }

  /** Replaces the clauses. Returns the predicates whose answers may have changed. */
  load(clauses: readonly Clause[]): Set<Predicate> {
    const groups = new Map<Predicate, Clause[]>([[this.violated, []]]);
    let group: Clause[] = [];
    for (const clause of clauses) {
      const { head } = clause;
      if (group.length === 0 || !group[0].head.sameFunctor(head)) {
        const { facts } = this.setting.primitives.find(({ name, arity }) => head.is(name, arity)) ?? {};
        const predicate = this.predicate(facts ?? head.name, head.args.length);
        groups.set(predicate, (group = groups.get(predicate) ?? []));
      }
      group.push(clause);
    }
    const changed = new Set<Predicate>();
    for (const predicate of this.predicates.values()) {
      const own = groups.get(predicate) ?? this.setting.library(predicate.name, predicate.arity);
      if (predicate !== this.violated && this.update(predicate, own)) changed.add(predicate);
    }
    const constraints = [...groups.get(this.violated)!, ...impliedConstraints(this.predicates)];
    if (this.update(this.violated, constraints)) changed.add(this.violated);
    if (changed.size === 0) return changed;
    this.modes.clear();

    const primitives = this.setting.primitives.map(({ name, arity }) => this.predicate(name, arity));
    const live = reachable([...groups.keys(), ...primitives], callees);
    const dependants = this.setFlags(live);
    // Nothing says what a goal that is built at run time will call.
    for (const predicate of this.predicates.values()) if (predicate.name === 'call') changed.add(predicate);
    for (const [indicator, predicate] of this.predicates) if (!live.has(predicate)) this.predicates.delete(indicator);
    return dependants(changed);
  }

  /** Compiles a rule that is no part of the program, such as a query. */
  compile(head: readonly Term[], body: Term, site: Site, dialect = this.dialect): Rule {
    const compiler = { dialect, predicate: this.predicate.bind(this), passes: this.passes.bind(this) };
    const rule = compileRule(compiler, head, body, site, []);
    const inherit = (predicate: Predicate): void => {
      if (!predicate.anonymous) return;
      this.setOwnFlags(predicate);
      for (const callee of callees(predicate)) {
        inherit(callee);
        for (const flag of FLAGS) predicate[flag] ||= callee[flag];
      }
    };
    for (const goal of rule.calls) inherit(goal.predicate);
    return rule;
  }

  passes(terms: readonly Term[]): void {
    this.hasExpressions ||= terms.some(hasExpression);
  }

  /** Gives each predicate the flags of those that it reaches. The result finds the predicates that reach given ones. */
  private setFlags(all: Set<Predicate>): (roots: Iterable<Predicate>) => Set<Predicate> {
    const callers = new Map<Predicate, Predicate[]>();
    for (const caller of all) {
      for (const callee of callees(caller)) if (!callers.get(callee)?.push(caller)) callers.set(callee, [caller]);
    }
    const dependants = (roots: Iterable<Predicate>): Set<Predicate> =>
      reachable(roots, (root) => callers.get(root) ?? []);
    for (const predicate of all) this.setOwnFlags(predicate);
    for (const flag of FLAGS) for (const caller of dependants([...all].filter((own) => own[flag]))) caller[flag] = true;
    return dependants;
  }

  private setOwnFlags(predicate: Predicate): void {
    const { name, arity, native } = predicate;
    const { parameterCount, primitives } = this.setting;
    const unknown = name === 'call';
    const extreme = native !== undefined && (name === 'inf' || name === 'sup');
    predicate.parameterCount = parameterCount;
    predicate.parametric = parameterCount > 0 && (unknown || extreme || name === '$parameters');
    predicate.timed = primitives.some((other) => unknown || (other.name === name && other.arity === arity));
    predicate.parametric ||= predicate.timed && parameterCount > 0;
    predicate.impure =
      unknown ||
      extreme ||
      (!predicate.onlyFacts && predicate.rules.some(({ calls }) => calls.some(({ op }) => op === Op.Findall)));
  }

  /** Says whether the predicate has changed. A clause that has only moved keeps its rule. */
  private update(predicate: Predicate, clauses: readonly Clause[]): boolean {
    const old = predicate.clauses;
    if (old.length + clauses.length === 0) return false;
    const same = (a: Clause | undefined, b: Clause): boolean =>
      a === b || (a !== undefined && identical(a.head, b.head) && identical(a.body, b.body));
    const kept = clauses.map((clause, i) => (same(old[i], clause) ? predicate.rules[i] : undefined));
    kept.forEach((rule, i) => rule && (rule.site.at = clauses[i]));
    if (old.length === clauses.length && !kept.includes(undefined)) {
      predicate.clauses = clauses;
      return false;
    }
    predicate.define(
      clauses,
      clauses.map((at, i) => kept[i] ?? compileRule(this, at.head.args, at.body, { at })),
    );
    const builtin = BUILTINS.get(predicate.indicator);
    if (builtin) predicate.native = clauses.length === 0 ? builtin : undefined;
    return true;
  }
}
