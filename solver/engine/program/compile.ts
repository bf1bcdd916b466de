/** Clause bodies to chains of goals. */
import type { Relation } from '../../linear/expression.js';
import { Slot } from '../../linear/projection.js';
import { COMPARISONS } from '../../syntax/operators.js';
import { indicatorOf, toAtom } from '../../syntax/statement.js';
import {
  conjunction,
  flatten,
  identical,
  Kind,
  NIL,
  Struct,
  struct,
  type Term,
  TRUE,
  variablesOf,
} from '../../syntax/term.js';
import type { Site } from '../store/fault.js';
import { itemsOf, type Link } from '../store/link.js';
import { ignoresRepeats } from './aggregate.js';
import type { Dialect } from './dialect.js';
import { Goal, Op, Predicate, Rule } from './predicate.js';
import { denial, isAggregate, isCall, isNegation, outerSlots } from './scope.js';

export { isCall, outerSlots };

export interface Compiler {
  readonly dialect: Dialect;
  predicate(name: string, arity: number): Predicate;
  /** Is told of the terms that are matched as they are written. */
  passes(terms: readonly Term[]): void;
}

export const RELATIONS: Record<string, [Relation, swap: boolean]> = {
  '#=': ['=', false],
  '#<': ['<', false],
  '#=<': ['=<', false],
  '#>': ['<', true],
  '#>=': ['=<', true],
};

let anonymousCount = 0;

const isExpression = (term: Term): boolean => term.kind === Kind.Struct && term.args.length > 0;

/** `given` has the variables to which a caller may give values. A query's head has only those that are reported. */
export function compileRule(compiler: Compiler, head: readonly Term[], body: Term, site: Site, given = head): Rule {
  compiler.passes(head);
  return body === TRUE
    ? new Rule(head, null, site, undefined, site.at.names.length)
    : new RuleCompiler(compiler, head, body, site, given).rule();
}

class RuleCompiler {
  private readonly calls: Goal[] = [];
  private readonly outer: Set<Slot>;
  private slotCount: number;
  /** The goals that run before the one being compiled. */
  private earlier: Link<Term> = null;

  constructor(
    private readonly compiler: Compiler,
    private readonly head: readonly Term[],
    private readonly body: Term,
    private readonly site: Site,
    private readonly given: readonly Term[],
  ) {
    this.outer = outerSlots(head, body, compiler.dialect);
    this.slotCount = variablesOf<Slot>([...head, body]).reduce((count, { id }) => Math.max(count, id + 1), 0);
  }

  rule(): Rule {
    const first = this.goals(this.body, null);
    return new Rule(this.head, first, this.site, this.calls.reverse(), this.slotCount);
  }

  private goals(body: Term, next: Goal | null): Goal | null {
    const terms = flatten(body, ',');
    for (const item of terms) this.earlier = { item, next: this.earlier };
    return terms.reduceRight((rest: Goal | null, term) => {
      this.earlier = this.earlier!.next;
      return this.goal(term, rest);
    }, next);
  }

  /** The slots that may have a value, or constraints, when the goal being compiled is reached. */
  private reached(): Set<Slot> {
    return outerSlots(this.given, conjunction(itemsOf(this.earlier)), this.compiler.dialect);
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
    if (name === '=' || name === '\\=') {
      this.compiler.passes(args);
      return new Goal(name === '=' ? Op.Unify : Op.Differ, args, term, next, this.site);
    }
    if (COMPARISONS.has(name)) return this.comparison(term, next);
    if (isNegation(term)) return this.negation(args[0], this.shared(args[0]), term, next);
    if (name === 'forall') return this.forall(term, next);
    if (name === 'findall') return this.findall(term, args[2], this.compiler.dialect.countsDerivations, next);
    if (isAggregate(term, this.compiler.dialect)) return this.aggregate(term, next);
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
    this.compiler.passes(args);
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
    const reached = this.reached();
    predicate.define(
      [],
      [
        compileRule(
          this.compiler,
          slots,
          inner,
          this.site,
          slots.filter((slot) => reached.has(slot)),
        ),
      ],
    );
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

  /** A variable of the template is collected over, unless the head or an earlier goal may have given it a value. */
  private findall(term: Struct, result: Term, countsDerivations: boolean, next: Goal | null): Goal {
    const { dialect } = this.compiler;
    const [template] = term.args;
    const inner = countsDerivations ? term.args[1] : this.withOccurrences(term.args[1]);
    const reached = this.reached();
    const collected = variablesOf<Slot>([template]).filter((slot) => !reached.has(slot));
    const seen = outerSlots([template, ...this.outer], inner, dialect);
    const slots = variablesOf<Slot>([inner]).filter((slot) => seen.has(slot));
    const goal = this.enclosing(Op.Findall, inner, slots, term, next);
    const shared = dialect.splittingFindall ? this.shared(struct(',', template, inner)) : [];
    this.compiler.passes(
      term.name === 'findall' || ['bag', 'set'].includes((template as Struct).name) ? [template, result] : [],
    );
    goal.collection = {
      template,
      result,
      shared: shared.filter((slot) => !collected.includes(slot)),
      countsDerivations: countsDerivations && !identical(result, NIL),
      escapes: reached.has(result as Slot),
      warns: !countsDerivations && term.name === 'findall',
    };
    return goal;
  }

  /** The goal with a variable for the time of each occurrence, which then tells its answers apart. */
  private withOccurrences(goal: Term): Term {
    if (goal.kind !== Kind.Struct) return goal;
    if (goal.is(',', 2) || goal.is(';', 2)) return goal.with(goal.args.map((part) => this.withOccurrences(part)));
    const unfold = this.compiler.dialect.occurrences.get(indicatorOf(goal));
    return unfold ? unfold(goal.args, Slot.at(this.slotCount++)) : goal;
  }

  private aggregate(term: Struct, next: Goal | null): Goal {
    const [template, , result] = term.args;
    const items = Slot.at(this.slotCount++);
    const rest = new Goal(Op.Call, [template, items, result], undefined, next, this.site);
    rest.predicate = this.compiler.predicate('$aggregate', 3);
    this.calls.push(rest);
    return this.findall(term, items, !ignoresRepeats(template), rest);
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
