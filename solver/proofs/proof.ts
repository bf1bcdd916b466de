/** Justification trees, built breadth first from recorded derivations. A subproof that recurs is stored once. */
import { tabledFor } from '../engine/search/goals.js';
import { Op, Rule } from '../engine/program/predicate.js';
import { type Resolution, Step } from '../engine/search/fiber.js';
import { TableAnswer } from '../engine/search/table.js';
import type { Justified } from '../engine/stable/justification.js';
import type { Bindings } from '../engine/store/bindings.js';
import { freeze, type Frozen } from '../engine/store/frozen.js';
import { isInternal, publicLiteral } from '../events/library.js';
import { EntryEvidence } from '../events/evidence.js';
import type { Fact } from '../events/fact.js';
import { literalsIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import type { Proof, ProofStep } from '../results.js';
import { placeOf } from '../syntax/source.js';
import { type Clause, indicatorOf, toAtom } from '../syntax/statement.js';
import {
  deref,
  type Environment,
  instantiate,
  instantiateAll,
  Kind,
  type Struct,
  struct,
  type Term,
  type Var,
  variablesOf,
} from '../syntax/term.js';
import { comparisonInEnglish, inEnglish } from './english.js';
import { nameFromRules } from './names.js';
import { type Derivation, derivationOf, replay, type ReplayedGoal, ruleOf } from './replay.js';
import type { Search, Solution } from '../cases/search.js';
import { accountOf } from './account.js';
import { Wording } from '../cases/wording.js';

/** A literal to prove. */
interface Claim {
  /** The parameters, the literal, then the arguments that its rule was called with. */
  readonly frozen: Frozen;
  /** By slot. */
  readonly names: readonly (string | undefined)[];
  readonly kind?: ProofStep['kind'];
  readonly derivation?: Derivation;
  readonly evidence?: EntryEvidence;
  readonly because?: readonly Justified[];
  /** Two claims with the same text and the same source are one step. */
  readonly source?: unknown;
  readonly hidden?: boolean;
}

type Namer = (variable: Var) => string | undefined;

export class ProofBuilder {
  private readonly steps: ProofStep[] = [];
  private readonly known = new Map<unknown, Map<string, number>>();
  private readonly queue: [ProofStep, Claim][] = [];
  private readonly literals = new Set<string>();
  private readonly count: number;
  private truncated = false;

  constructor(
    private readonly search: Search,
    private readonly limit: number,
  ) {
    this.count = search.knowledge.theory.unknowns.length;
  }

  /** With `cases`, each solution is one piece of an answer, and gets a heading. */
  build(solutions: readonly Solution[], heading?: (solution: Solution) => string): { proof: Proof; model: string[] } {
    const top: ProofStep = { goal: '', kind: 'case', children: [] };
    for (const solution of solutions) {
      const parent = heading ? { goal: heading(solution), kind: 'case' as const, children: [] } : top;
      if (heading) top.children.push(this.steps.push(parent) - 1);
      const { frozen, steps, because } = solution;
      const { names } = new Wording(frozen, this.search.names);
      const whole = frozen.select((terms) => terms.toSpliced(this.count, 0, struct('true')));
      this.queue.push([parent, { frozen: whole, names, derivation: derivationOf(steps, because) }]);
    }
    for (const [step, claim] of this.queue) {
      this.search.knowledge.budget.tick(1 + (claim.frozen.size >> 2));
      if (this.steps.length >= this.limit) this.truncated = true;
      else step.children = this.childrenOf(step, claim).map((child) => this.add(child));
    }
    this.cutLoops(top);
    return {
      proof: { roots: top.children, steps: this.steps, ...(this.truncated && { truncated: true }) },
      model: [...this.literals],
    };
  }

  private add(claim: Claim): number {
    const { theory } = this.search.knowledge;
    const literal = claim.frozen.terms[this.count];
    const wording = nameFromRules(theory, new Wording(claim.frozen).called(claim.names), literal);
    const isCheck =
      literal.kind === Kind.Struct && literal.is('not', 1) && toAtom(literal.args[0])?.name === '$violated';
    const goal = isCheck ? 'the global constraints hold' : wording.term(literal, undefined, 1200);
    const conditions =
      claim.kind === 'constraint' ? [] : wording.conditions(variablesOf<Slot>([literal]).map(({ id }) => id));
    const key = `${goal} ${conditions.join()}`;
    if (!this.known.has(claim.source)) this.known.set(claim.source, new Map());
    const earlier = this.known.get(claim.source)!.get(key);
    if (earlier !== undefined) return earlier;

    const rule = claim.derivation && ruleOf(claim.derivation);
    const step: ProofStep = {
      goal,
      kind: claim.kind ?? (claim.evidence ? 'timeline' : rule?.body ? 'rule' : 'fact'),
      children: [],
    };
    const english =
      inEnglish(theory, literal, (term) => wording.term(term)) ??
      comparisonInEnglish(literal, true, (side) => wording.term((literal as Struct).args[side]));
    if (english) step.english = english;
    if (conditions.length > 0) step.note = `for ${conditions.join(', ')}`;
    if (rule) this.place(step, rule);
    if (step.kind !== 'constraint' && !isCheck) this.list(literal, goal);
    this.known.get(claim.source)!.set(key, this.steps.length);
    if (rule?.body || claim.evidence || claim.because?.length)
      this.queue.push([step, { ...claim, names: wording.names }]);
    return this.steps.push(step) - 1;
  }

  private place(step: ProofStep, { site }: Rule): void {
    if (!site.at.source.isLibrary || this.search.knowledge.theory.library === 'bec') step.place = placeOf(site.at);
    const { sentence } = site.at as Partial<Clause>;
    if (sentence) step.note = `${step.note ? `${step.note}; ` : ''}"${sentence}"`;
  }

  /** Adds a literal to the model, if it is a plain one that `#show` lets through. */
  private list(literal: Term, text: string): void {
    const negative = literal.kind === Kind.Struct && literal.is('not', 1);
    const [atom, ...more] = literalsIn(literal);
    if (!atom || more.length > 0 || !this.search.knowledge.program.predicates.has(indicatorOf(atom))) return;
    const { shown } = this.search.knowledge.theory;
    if (shown.size === 0 || shown.has(`${negative ? 'not ' : ''}${indicatorOf(atom)}`)) this.literals.add(text);
  }

  /** The claims that a claim rests on. Those of an internal helper stand in for it. */
  private childrenOf(step: ProofStep, claim: Claim, within: unknown[] = []): Claim[] {
    const { bindings, terms } = claim.frozen.thaw();
    const names = new Map(
      variablesOf(terms).map((variable, id): [Term, string | undefined] => [variable, claim.names[id]]),
    );
    const parameters = terms.slice(0, this.count);
    const args = terms.slice(this.count + 1);
    let claims: Claim[];
    if (claim.evidence) claims = this.fromTimeline(step, claim.evidence, bindings, parameters, args, names);
    else if (claim.derivation) claims = this.fromRule(step, claim.derivation, bindings, parameters, args, names);
    else claims = (claim.because ?? []).map((reason) => this.fromModel(reason));
    return claims.flatMap((child) => {
      if (!child.hidden) return [child];
      if (child.derivation && !step.place) this.place(step, ruleOf(child.derivation));
      if (child.kind === 'assumed') step.kind = 'assumed';
      return within.includes(child.source) || within.length > 20
        ? []
        : this.childrenOf(step, child, [...within, child.source]);
    });
  }

  private fromRule(
    step: ProofStep,
    derivation: Derivation,
    bindings: Bindings,
    parameters: Term[],
    args: Term[],
    names: Map<Term, string | undefined>,
  ): Claim[] {
    const environment: Environment = [];
    const replayed = replay(derivation, bindings, parameters, args, environment).filter(({ goal }) => goal.term);
    const literals = replayed.map(({ goal }) => instantiate(goal.term!, environment));
    const nameOf = namer(names, environment, ruleOf(derivation).site.at.names);
    const isLibrary = ruleOf(derivation).site.at.source.isLibrary && this.search.knowledge.theory.library === 'ec';
    return replayed.flatMap((each, i) => {
      const { goal, because } = each;
      const isCheck = goal.predicate?.name === '$violated';
      if (isCheck && because.length === 0) return [];
      const internal = !isCheck && literalsIn(goal.term!).some(({ name }) => isInternal(name));
      if ((internal && goal.op !== Op.Call) || (isLibrary && goal.op !== Op.Call)) return [];
      if (internal && ['$in_time', '$domain', '$varies'].includes(goal.predicate.name)) return [];
      const called = goal.op === Op.Call ? instantiateAll(goal.args, environment) : [];
      return [
        {
          ...this.freeze(bindings, [...parameters, literals[i], ...called], nameOf),
          ...this.support(each),
          hidden: internal,
        },
      ];
    });
  }

  private support({ goal, outcome, because, rest }: ReplayedGoal): Partial<Claim> {
    if (goal.op === Op.Not) return { kind: 'negation', because: because[0]?.because, source: because[0] };
    if (goal.op === Op.Findall) return { kind: 'rule', because };
    if (goal.op !== Op.Call) return { kind: 'constraint' };
    if (goal.predicate.open) return { kind: 'assumed' };
    if (outcome instanceof TableAnswer && tabledFor(goal.predicate) !== goal.predicate) {
      const [rule] = goal.predicate.rules;
      const steps = new Step(rule.body, outcome, because.length, new Step(null, rule, 0, null));
      return { derivation: derivationOf(steps, because), source: because[0] ?? outcome };
    }
    if (outcome instanceof TableAnswer && outcome.unfolded)
      return { derivation: derivationOf(outcome.steps, because), source: because };
    if (because.length > 0) return supportOf(because[0]);
    return rest ? { derivation: rest, source: rest } : supportFrom(outcome);
  }

  private fromModel(reason: Justified): Claim {
    const { predicate, negative, atom } = reason;
    const { bindings, terms } = atom.thaw();
    const named = new Map(
      this.search.names
        .filter(([position]) => position < terms.length - 1)
        .reverse()
        .map(([position, name]) => [terms[position], name]),
    );
    const args = (terms[terms.length - 1] as Struct).args.slice(0, predicate.arity);
    const literal = publicLiteral(predicate.name, args);
    const claim = this.freeze(
      bindings,
      [...terms.slice(0, this.count), negative ? struct('not', literal) : literal, ...args],
      (variable) => named.get(variable),
    );
    return { ...claim, ...supportOf(reason), hidden: isInternal(predicate.name) };
  }

  private fromTimeline(
    step: ProofStep,
    evidence: EntryEvidence,
    bindings: Bindings,
    parameters: Term[],
    args: Term[],
    names: Map<Term, string | undefined>,
  ): Claim[] {
    const { note, parts, fact } = accountOf(this.search.knowledge.description, evidence, bindings, parameters, args);
    step.note = [step.note, note].filter(Boolean).join('; ') || undefined;
    if (!step.note) delete step.note;
    if (fact.steps) this.place(step, ruleOf(derivationOf(fact.steps)!));
    return parts.map(({ literal, args: called, support, hidden }) => ({
      ...this.freeze(bindings, [...parameters, literal, ...called], (variable) => names.get(variable)),
      ...(support instanceof EntryEvidence ? supportFrom(support) : supportOfFact(support)),
      hidden,
    }));
  }

  private freeze(bindings: Bindings, terms: Term[], nameOf: Namer): Pick<Claim, 'frozen' | 'names'> {
    const variables: Var[] = [];
    return { frozen: freeze(bindings, terms, variables), names: variables.map(nameOf) };
  }

  /** Where a proof comes back to a step that it is in the middle of, that step is an assumption. */
  private cutLoops(top: ProofStep): void {
    const { steps } = this;
    const open = new Map<ProofStep, boolean>([[top, true]]);
    const path: [ProofStep, number][] = [[top, 0]];
    for (let last = path.at(-1); last; last = path.at(-1)) {
      const [step, at] = [last[0], last[1]++];
      const child: ProofStep | undefined = steps[step.children[at]];
      if (!child) {
        open.set(path.pop()![0], false);
      } else if (open.get(child)) {
        step.children[at] =
          steps.push({
            goal: child.goal,
            ...(child.english && { english: child.english }),
            kind: 'assumed',
            children: [],
          }) - 1;
      } else if (!open.has(child)) {
        open.set(child, true);
        path.push([child, 0]);
      }
    }
  }
}

function supportOf(reason: Justified): Partial<Claim> {
  const { negative, predicate, given, steps, because } = reason;
  if (predicate.open || given) return { kind: 'assumed', source: reason };
  return negative
    ? { kind: 'negation', because, source: reason }
    : { derivation: derivationOf(steps, because), source: reason };
}

function supportOfFact(fact: Fact): Partial<Claim> {
  return { derivation: derivationOf(fact.steps, fact.because), source: fact };
}

function supportFrom(outcome: Resolution | undefined): Partial<Claim> {
  if (outcome instanceof EntryEvidence) return { evidence: outcome, source: outcome.entry };
  if (outcome instanceof TableAnswer) return { derivation: derivationOf(outcome.steps), source: outcome };
  if (outcome instanceof Rule) return { derivation: derivationOf(new Step(null, outcome, 0, null)), source: outcome };
  return { kind: 'constraint' };
}

/** A variable keeps the name that it came with. One of the rule's own has the rule's name for it, primed if that is taken. */
function namer(inherited: Map<Term, string | undefined>, environment: Environment, own: readonly string[]): Namer {
  const names = new Map<Term, string>();
  for (const [variable, name] of inherited) if (name && !names.has(deref(variable))) names.set(deref(variable), name);
  environment.forEach((term, id) => {
    const variable = deref(term!);
    if (variable.kind !== Kind.Var || names.has(variable) || own[id] === undefined) return;
    let name = own[id];
    while (name !== '_' && [...names.values()].includes(name)) name += '_';
    names.set(variable, name);
  });
  return (variable) => names.get(variable);
}
