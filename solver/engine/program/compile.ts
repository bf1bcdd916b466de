/** Clause bodies to chains of goals. */
import type { Relation } from '../../linear/expression.js';
import { Slot } from '../../linear/projection.js';
import { COMPARISONS } from '../../syntax/operators.js';
import { indicatorOf, toAtom } from '../../syntax/statement.js';
import { conjunction, flatten, Kind, Struct, struct, type Term, TRUE, variablesOf } from '../../syntax/term.js';
import type { Site } from '../store/fault.js';
import { Goal, Op, Predicate, Rule } from './predicate.js';

/** How bodies are read. */
export interface Dialect {
  readonly key?: string;
  /** Whether a variable that occurs only under `not` is local to it. In s(CASP) it belongs to the clause. */
  readonly localNegation: boolean;
  /** Whether `findall` splits into cases on the variables that it shares with its clause. */
  readonly splittingFindall: boolean;
  /** Whether the program defines a `forall/2` of its own. */
  readonly ownForall: boolean;
  /** The argument positions, by indicator, at which an arithmetic expression stands for its value. */
  readonly times: ReadonlyMap<string, readonly number[]>;
}

export interface Compiler {
  readonly dialect: Dialect;
  predicate(name: string, arity: number): Predicate;
}

const RELATIONS: Record<string, [Relation, swap: boolean]> = {
  '#=': ['=', false],
  '#<': ['<', false],
  '#=<': ['=<', false],
  '#>': ['<', true],
  '#>=': ['=<', true],
};
const CONTROL = new Set([',/2', ';/2', 'not/1', '\\+/1', '=/2', '\\=/2', 'true/0', 'findall/3']);

let anonymousCount = 0;

const isNegation = (term: Struct): boolean => term.is('not', 1) || term.is('\\+', 1);
const isExpression = (term: Term): boolean => term.kind === Kind.Struct && term.args.length > 0;

/** The Event Calculus's `not_…` spellings and `-holdsAt`, whose variables are local as they are under `not`. */
function denial(term: Term, { times }: Dialect): { times: Term[]; positive?: Struct } | undefined {
  const atom = toAtom(term);
  const positions = atom && /^(?:not_|-)/.test(atom.name) ? times.get(indicatorOf(atom)) : undefined;
  if (!atom || !positions) return undefined;
  const name = atom.name.replace(/^(?:not_|-)/, '');
  const atPoint = name === 'holdsAt' || name === 'happens';
  return { times: positions.map((at) => atom.args[at]), positive: atPoint ? new Struct(name, atom.args) : undefined };
}

/** Whether the goal is a plain call of a predicate. */
export function isCall(term: Term, dialect: Dialect): boolean {
  if (term.kind !== Kind.Struct || CONTROL.has(`${term.name}/${term.args.length}`)) return false;
  if (term.name === 'call' || (term.is('forall', 2) && !dialect.ownForall)) return false;
  return toAtom(term) !== undefined && !(term.args.length === 2 && COMPARISONS.has(term.name));
}

/** The slots that belong to a clause as a whole. Any other is local to the `not`, `forall` or `findall` that it is in. */
export function outerSlots(head: readonly Term[], body: Term, dialect: Dialect): Set<Slot> {
  const terms = [...head];
  const instants: Term[] = [];
  const visit = (goal: Term): void => {
    const denied = denial(goal, dialect);
    if (denied) (denied.positive && !instants.includes(denied.times[0]) ? instants : terms).push(...denied.times);
    else if (goal.kind !== Kind.Struct) terms.push(goal);
    else if (goal.is(',', 2) || goal.is(';', 2)) flatten(goal, goal.name).forEach(visit);
    else if (goal.is('findall', 3)) terms.push(goal.args[2]);
    else if (isNegation(goal) && goal.args[0].kind === Kind.Struct) {
      if (!dialect.localNegation && !['not', ',', ';'].includes(goal.args[0].name)) terms.push(goal);
    } else if (goal.is('forall', 2) && !dialect.ownForall) {
      let inner: Term = goal;
      const bound: Term[] = [];
      for (
        ;
        inner.kind === Kind.Struct && inner.is('forall', 2) && inner.args[0].kind === Kind.Slot;
        inner = inner.args[1]
      ) {
        bound.push(inner.args[0]);
      }
      if (bound.length > 0) terms.push(...[...outerSlots([], inner, dialect)].filter((slot) => !bound.includes(slot)));
    } else terms.push(goal);
  };
  visit(body);
  return new Set(variablesOf<Slot>(terms));
}

export function compileRule(compiler: Compiler, head: readonly Term[], body: Term, site: Site): Rule {
  return body === TRUE
    ? new Rule(head, null, site, undefined, site.at.names.length)
    : new RuleCompiler(compiler, head, body, site).rule();
}

class RuleCompiler {
  private readonly calls: Goal[] = [];
  private readonly outer: Set<Slot>;
  private slotCount: number;

  constructor(
    private readonly compiler: Compiler,
    private readonly head: readonly Term[],
    private readonly body: Term,
    private readonly site: Site,
  ) {
    this.outer = outerSlots(head, body, compiler.dialect);
    this.slotCount = variablesOf<Slot>([...head, body]).reduce((count, { id }) => Math.max(count, id + 1), 0);
  }

  rule(): Rule {
    const first = this.goals(this.body, null);
    return new Rule(this.head, first, this.site, this.calls.reverse(), this.slotCount);
  }

  private goals(body: Term, next: Goal | null): Goal | null {
    return flatten(body, ',').reduceRight((rest: Goal | null, term) => this.goal(term, rest), next);
  }

  private goal(term: Term, next: Goal | null): Goal | null {
    if (term.kind !== Kind.Struct) return this.calling(Op.Call, struct('call', term), term, next);
    const { name, args } = term;
    const denied = denial(term, this.compiler.dialect);
    const locals = denied ? variablesOf<Slot>([term]).filter((slot) => !this.outer.has(slot)) : [];
    if (locals.length > 0) {
      const always = variablesOf<Slot>(denied!.times).some((slot) => locals.includes(slot));
      return this.negation(always ? denied!.positive! : counterexample(locals, term), this.shared(term), term, next);
    }
    if (isCall(term, this.compiler.dialect)) return this.calling(Op.Call, toAtom(term)!, term, next);
    if (name === 'true') return next;
    if (name === ';')
      return this.either(
        flatten(term, ';').map((branch) => this.goals(branch, next)),
        next,
      );
    if (name === '=' || name === '\\=')
      return new Goal(name === '=' ? Op.Unify : Op.Differ, args, term, next, this.site);
    if (COMPARISONS.has(name)) return this.comparison(term, next);
    if (isNegation(term)) return this.negation(args[0], this.shared(args[0]), term, next);
    if (name === 'forall') return this.forall(term, next);
    if (name === 'findall') return this.findall(term, next);
    const known = name === 'call' && args.length > 0 && args[0].kind === Kind.Struct ? args[0] : undefined;
    if (known) return this.goals(extend(known, args.slice(1)), next);
    return this.calling(Op.Call, name === 'call' ? term : struct('call', term), term, next);
  }

  private either(branches: (Goal | null)[], next: Goal | null): Goal {
    const goal = new Goal(Op.Or, [], undefined, next, this.site);
    goal.branches = branches;
    return goal;
  }

  /** A call, after equations for those of its times that are expressions. */
  private calling(op: Op, atom: Struct, term: Term, next: Goal | null, predicate?: Predicate): Goal {
    const args = [...atom.args];
    const equations: [Term, Term][] = [];
    for (const at of this.compiler.dialect.times.get(`${atom.name}/${args.length}`) ?? []) {
      if (isExpression(args[at])) equations.push([(args[at] = Slot.at(this.slotCount++)), atom.args[at]]);
    }
    const goal = new Goal(op, args, term, next, this.site);
    goal.predicate = predicate ?? this.compiler.predicate(atom.name, args.length);
    this.calls.push(goal);
    return equations.reduce((rest, [slot, value]) => this.compare('#=', slot, value, undefined, rest), goal);
  }

  /** Calls `inner` as one predicate, whose arguments hold the `slots` and no other. */
  private enclosing(op: Op, inner: Term, slots: Slot[], term: Term, next: Goal | null): Goal {
    if (isCall(inner, this.compiler.dialect) && variablesOf([inner]).length === slots.length) {
      const atom = toAtom(inner)!;
      const times = this.compiler.dialect.times.get(`${atom.name}/${atom.args.length}`) ?? [];
      if (!times.some((at) => isExpression(atom.args[at]))) return this.calling(op, atom, term, next);
    }
    const predicate = new Predicate(`$goal${anonymousCount++}`, slots.length);
    predicate.anonymous = true;
    predicate.define([], [compileRule(this.compiler, slots, inner, this.site)]);
    return this.calling(op, new Struct(predicate.name, slots), term, next, predicate);
  }

  private shared(term: Term): Slot[] {
    return variablesOf<Slot>([term]).filter((slot) => this.outer.has(slot));
  }

  private negation(inner: Term, slots: Slot[], term: Term, next: Goal | null): Goal {
    return this.enclosing(Op.Not, inner, slots, term, next);
  }

  /** There is no counterexample. */
  private forall(term: Struct, next: Goal | null): Goal {
    const [first, second] = term.args;
    const slots = this.shared(term).filter((slot) => slot !== first);
    const inner =
      first.kind === Kind.Slot
        ? counterexample([first], second)
        : struct(',', first, struct('not', struct(',', second, TRUE)));
    return this.negation(inner, slots, term, next);
  }

  private findall(term: Struct, next: Goal | null): Goal {
    const [template, inner, list] = term.args;
    const collected = variablesOf<Slot>([template]);
    const seen = outerSlots([template, ...this.outer], inner, this.compiler.dialect);
    const slots = variablesOf<Slot>([inner]).filter((slot) => seen.has(slot));
    const goal = this.enclosing(Op.Findall, inner, slots, term, next);
    const shared = this.compiler.dialect.splittingFindall ? this.shared(inner) : [];
    goal.collects = [template, list, ...shared.filter((slot) => !collected.includes(slot))];
    return goal;
  }

  /** `min`, `max` and `abs` are linear on each side of a comparison, so they become two branches. */
  private comparison(term: Struct, next: Goal | null): Goal {
    const choices: [Slot, string, Term, Term][] = [];
    const linear = (part: Term): Term => {
      if (part.kind !== Kind.Struct || part.ground) return part;
      const args = part.args.map(linear);
      if (!part.is('min', 2) && !part.is('max', 2) && !part.is('abs', 1)) return part.with(args);
      const slot = Slot.at(this.slotCount++);
      choices.push([slot, part.name, args[0], args[1] ?? struct('-', args[0])]);
      return slot;
    };
    const [left, right] = term.args.map(linear);
    const name = COMPARISONS.get(term.name)!;
    const last =
      name === '#<>'
        ? this.either(
            ['#<', '#>'].map((side) => this.compare(side, left, right, term, next)),
            next,
          )
        : this.compare(name, left, right, term, next);
    return choices.reduceRight((rest, [slot, kind, a, b]) => {
      const branch = (test: string, value: Term): Goal =>
        this.compare(test, a, b, undefined, this.compare('#=', slot, value, undefined, rest));
      return this.either([branch('#=<', kind === 'min' ? a : b), branch('#>', kind === 'min' ? b : a)], rest);
    }, last);
  }

  private compare(name: string, left: Term, right: Term, term: Term | undefined, next: Goal | null): Goal {
    const [relation, swap] = RELATIONS[name];
    const goal = new Goal(Op.Compare, swap ? [right, left] : [left, right], term, next, this.site);
    goal.relation = relation;
    return goal;
  }
}

/** The goal of `call(G, Extra…)`. */
export function extend(goal: Struct, extra: readonly Term[]): Struct {
  if (extra.length === 0) return goal;
  const [inner] = goal.args;
  if (goal.is('-', 1) && inner.kind === Kind.Struct) return struct('-', extend(inner, extra));
  return new Struct(goal.name, [...goal.args, ...extra]);
}

/** Values for which the goal fails. The equations make the slots belong to it, and not to the negation inside. */
function counterexample(slots: readonly Slot[], goal: Term): Term {
  return conjunction([...slots.map((slot) => struct('=', slot, slot)), struct('not', goal)]);
}
