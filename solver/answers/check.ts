/**
 * Deciding a check. It is a claim about every value of the parameters and every outcome of the choices, so it comes
 * down to two searches: for a witness of the goal, and for a counterexample.
 */
import type { Merged } from '../cases/merge.js';
import { type Question, Search } from '../cases/search.js';
import { onePoint } from '../cases/values.js';
import { Wording } from '../cases/wording.js';
import type { Frozen } from '../engine/store/frozen.js';
import { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import { isMistake, Stop } from '../problem.js';
import type { Diagnostic, Failure, Witness } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { flatten, instantiate, isStruct, type Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { columnsOf } from './columns.js';
import { uncovered } from './uncovered.js';
import { type Explanation, failureOf, freeSlots } from './explain.js';
import { collect, find, type Found, isSpent, withWarnings } from './find.js';
import { answerOf, type Goal, goalText } from './query.js';

/** That the goal holds in every case, that it fails in some, or that it holds in some. */
export type Claim = 'check' | 'finding' | 'possible';

/** The status says whether the goal holds: in some case for `possible`, and otherwise in all. */
export interface Verdict extends Explanation {
  /** For a goal that holds, if there are values or choices to show. */
  witness?: Witness;
  /** Why a claim that is borne out proves less than it seems to. These are among the diagnostics too. */
  doubts: Diagnostic[];
}

type Decision = Omit<Verdict, 'doubts'> & { stop?: Diagnostic; diagnostics: Diagnostic[] };

const MAX_REGIONS = 4;
const MAX_WITNESSES = 4;
const MAX_ASSUMPTIONS = 8;
const STEPS_FOR_WITNESSES = 100_000;

export function check(knowledge: Knowledge, goal: Goal, claim: Claim): Decision & Verdict {
  const decision = new Check(knowledge, goal, claim).decide();
  const distinct = new Map(decision.diagnostics.map((each) => [JSON.stringify([each.message, each.place]), each]));
  const diagnostics = [...distinct.values()];
  // A counterexample stands whatever else is amiss, unless there is no model for it to be in.
  const weakens = ({ doubt, code }: Diagnostic): boolean =>
    claim === 'finding' ? decision.status === 'no' && code === 'no-model' : decision.status === 'yes' && doubt === true;
  return { ...decision, diagnostics, doubts: diagnostics.filter(weakens) };
}

/** The Gs of a goal whose every conjunct is `not G`. */
function deniedBy(goal: Term): Term[] | undefined {
  const conjuncts = flatten(goal, ',');
  const isNegation = conjuncts.every((term) => isStruct(term, 'not', 1) || isStruct(term, '\\+', 1));
  return isNegation ? conjuncts.map((term) => (term as Struct).args[0]) : undefined;
}

/** The goal that holds just where the given one fails. Each G of a negation gets variables of its own. */
function opposite(goal: Goal): Goal {
  const denied = deniedBy(goal.goal);
  if (!denied) return { ...goal, goal: struct('not', struct(',', goal.goal, TRUE)) };
  const names = [...goal.names];
  const apart = (term: Term): Term => {
    const renaming: Term[] = [];
    for (const { id } of variablesOf<Slot>([term])) renaming[id] = Slot.at(names.push(goal.names[id]) - 1);
    return instantiate(term, renaming);
  };
  const either = denied.map((term, i) => (i === 0 ? term : apart(term))).reduceRight((b, a) => struct(';', a, b));
  return { ...goal, goal: either, names };
}

class Check {
  private readonly isNegation: boolean;
  private readonly witnesses: Search;
  private readonly counterexamples: Search;
  private readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly goal: Goal,
    private readonly claim: Claim,
  ) {
    this.isNegation = deniedBy(goal.goal) !== undefined;
    this.witnesses = new Search(knowledge, this.asking(goal));
    this.counterexamples = new Search(knowledge, this.asking(opposite(goal)));
  }

  decide(): Decision {
    const { witnesses, counterexamples, claim } = this;
    const { merged, stop } = this.noting(find(witnesses, 1, false));
    const [witness] = merged;
    // With these, a counterexample settles it even if the search for a witness gave out.
    const isRefutable = claim === 'finding' || (claim === 'check' && this.isNegation);
    if (stop && (isSpent(stop) || isMistake(stop) || !isRefutable)) return this.stopped(stop);
    if (!witness && !stop) return this.fails(failureOf(witnesses));
    if (claim === 'possible' || (!isRefutable && this.isUnconditional(witness))) return this.holds(witness);

    const against = collect(counterexamples, 1, false);
    const [counterexample] = against.merged;
    if (counterexample && (isRefutable || counterexample.parts[0].assumptions.length === 0))
      return this.fails(this.failureIn(counterexample));
    if (stop) return this.stopped(stop);
    if (against.stop && (isRefutable || isSpent(against.stop))) return this.stopped(against.stop);
    if (counterexample || against.stop) return this.inSomeOutcomes(witness, against);
    const warned = withWarnings(counterexamples, against);
    if (warned.stop) return this.stopped(warned.stop);
    this.diagnostics.push(...warned.diagnostics.filter((each) => this.bearsOnGoal(each)), ...this.narrowing());
    return this.holds(witness);
  }

  private asking(at: Goal): Question {
    return { goal: at.goal, at, shown: freeSlots(this.knowledge, at.goal), local: true, everyChoice: true };
  }

  private noting(found: Found): Found {
    this.diagnostics.push(...found.diagnostics);
    return found;
  }

  /** Whether the witness holds in every case, since it rests on no parameter and on nothing that a model decides. */
  private isUnconditional({ parts: [{ because, assumptions }] }: Merged): boolean {
    return !this.witnesses.usesParameters && because.length + assumptions.length === 0;
  }

  /** The search for a counterexample always ends by finding nothing. A gap matters only if the goal denies something. */
  private bearsOnGoal({ severity, code, doubt }: Diagnostic): boolean {
    if (severity === 'note' || this.diagnostics.some((other) => other.code === code && other.doubt === doubt))
      return false;
    return code !== 'vacuous' || this.witnesses.denies;
  }

  /** A goal that is no negation fails only for values of the parameters at which no outcome has it. */
  private inSomeOutcomes(witness: Merged, { merged: [counterexample], stop }: Found): Decision {
    const { knowledge, witnesses, goal } = this;
    const gap =
      witnesses.usesParameters && uncovered(knowledge, this.asking({ ...goal, goal: TRUE }), witnesses.question);
    if (gap) return this.fails(this.failureFor([gap]));
    if (!counterexample) {
      this.diagnostics.push(this.undecided('whether this holds in every outcome of the choices', stop!));
    } else {
      const message = `this holds in only some outcomes of the choices: it fails ${this.caseOf(counterexample)}.`;
      const hint = 'If one outcome is enough, write #possible. Otherwise rule the others out with a constraint.';
      this.diagnostics.push(diagnose('warning', { code: 'some-outcome', message, hint, at: goal, doubt: true }));
    }
    return this.holds(witness);
  }

  /** Values that a `#parameter` allows and that have no model are in no counterexample, whatever the goal is. */
  private narrowing(): Diagnostic[] {
    const { knowledge, goal, witnesses } = this;
    const { violated } = knowledge.program;
    if (this.claim !== 'check' || violated.rules.length === 0 || !violated.parametric) return [];
    const anything = this.asking({ ...goal, goal: TRUE });
    try {
      const gap = uncovered(knowledge, { ...anything, unconstrained: true }, anything);
      if (!gap) return [];
      const message = `the global constraints leave no model for ${this.regionText(gap)}, so those values were not checked.`;
      const hint = 'If they are not meant to be, say so in the #parameter. Otherwise make the constraint a #check.';
      return [diagnose('warning', { code: 'narrowed-parameter', message, hint, at: goal, doubt: true })];
    } catch (error) {
      const stop = witnesses.stopFor(error);
      if (isSpent(stop)) throw error;
      return [this.undecided('whether the global constraints remove values of the parameters', stop)];
    }
  }

  private undecided(what: string, { message, hint }: Diagnostic): Diagnostic {
    const text = `it is not known ${what}: ${message}`;
    return diagnose('warning', { code: 'doubt-undecided', message: text, hint, at: this.goal, doubt: true });
  }

  private failureIn(counterexample: Merged): Failure {
    const { knowledge, counterexamples, goal } = this;
    if (counterexample.parts[0].assumptions.length === 0 && counterexamples.usesParameters) {
      const { merged } = collect(new Search(knowledge, { ...counterexamples.question, shown: [] }), MAX_REGIONS);
      const certain = merged.filter(({ parts }) => parts[0].assumptions.length === 0).map(({ frozen }) => frozen);
      return this.failureFor(certain.length > 0 ? certain : [this.parametersOf(counterexample.frozen)]);
    }
    const instead = [`it fails ${this.caseOf(counterexample) || 'in some outcome of the choices'}`];
    const denied = deniedBy(goal.goal)?.map((term) => `\`${print(term, namedBy(goal.names), 2_000)}\``);
    if (denied) instead.push(`in that case ${denied.join(' or ')} holds`);
    return { goal: goalText(goal), held: [], instead, causes: [] };
  }

  /** For regions of the parameters in which no outcome has the goal. */
  private failureFor(regions: readonly Frozen[]): Failure {
    const example = onePoint(regions[0]);
    const failure = failureOf(this.witnesses, example);
    const where = regions.map((region) => this.regionText(region)).join('; and for ');
    const summary = `it fails for ${where}; what follows is for ${this.regionText(example)}`;
    return { ...failure, instead: [summary, ...failure.instead] };
  }

  private parametersOf(solution: Frozen): Frozen {
    return solution.select((terms) => terms.slice(0, this.knowledge.theory.unknowns.length));
  }

  private regionText(region: Frozen): string {
    const columns = this.knowledge.theory.unknowns.map(({ name }, i): [number, string] => [i, name]);
    return new Wording(region, columns).region(columns) || 'any value';
  }

  /** `for T > 1, assuming stuck`. */
  private caseOf({ frozen, parts: [{ assumptions }] }: Merged): string {
    const columns = this.shownIn(this.counterexamples);
    const values = new Wording(frozen, columns).region(columns);
    const more = assumptions.length > MAX_ASSUMPTIONS ? ` and ${assumptions.length - MAX_ASSUMPTIONS} more` : '';
    const choices = `${assumptions.slice(0, MAX_ASSUMPTIONS).join(', ')}${more}`;
    return [values && `for ${values}`, choices && `assuming ${choices}`].filter(Boolean).join(', ');
  }

  private shownIn(search: Search): [number, string][] {
    const { length } = this.knowledge.theory.unknowns;
    return columnsOf(search).filter(([at, name]) => name !== '_' && (at >= length || search.usesParameters));
  }

  /** The first few answers. A check holds whatever the parameters are, so it shows them only beside its variables. */
  private witnessFrom(first: Merged): Witness | undefined {
    const { knowledge, witnesses, goal } = this;
    const shown = witnesses.question.shown.filter(({ id }) => goal.names[id] !== '_');
    const isOpen = shown.length > 0 || (this.claim === 'possible' && witnesses.usesParameters);
    if (!isOpen && (this.claim !== 'possible' || first.parts[0].assumptions.length === 0)) return undefined;
    const search = new Search(knowledge, { ...witnesses.question, shown });
    // Choices multiply the answers, and one outcome is all that a witness needs.
    const isWorthMore = isOpen && first.parts[0].assumptions.length === 0;
    const found = isWorthMore && knowledge.budget.briefly(STEPS_FOR_WITNESSES, () => collect(search, MAX_WITNESSES));
    if (found && found.stop?.code === 'interrupted') throw new Stop(found.stop);
    const variables = this.shownIn(witnesses).map(([, name]) => name);
    if (!found || found.merged.length === 0)
      return { variables, answers: [answerOf(witnesses, first)], more: isOpen ? 'maybe' : 'no' };
    return { variables, answers: found.merged.map((answer) => answerOf(search, answer)), more: found.more };
  }

  private holds(first: Merged): Decision {
    const witness = this.witnessFrom(first);
    return { status: 'yes', ...(witness && { witness }), diagnostics: this.diagnostics };
  }

  private fails(failure: Failure): Decision {
    return { status: 'no', failure, diagnostics: this.diagnostics };
  }

  private stopped(stop: Diagnostic): Decision {
    return { status: 'stopped', stop, diagnostics: this.diagnostics };
  }
}
