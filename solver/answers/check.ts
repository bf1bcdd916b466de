/** A check's verdict: what the trial of its claim showed, with the witness or the counterexample, and the doubts. */
import { briefChoices } from '../cases/assumptions.js';
import type { Merged } from '../cases/merge.js';
import { Search } from '../cases/search.js';
import { Wording } from '../cases/wording.js';
import { Case } from '../counterexamples/case.js';
import { counterexampleIn, type Portray } from '../counterexamples/counterexample.js';
import { witnessTimeline } from '../counterexamples/picture.js';
import { timesOfHolding } from '../counterexamples/times.js';
import type { Frozen } from '../engine/store/frozen.js';
import type { Knowledge } from '../load/knowledge.js';
import { gapsIn } from '../logs/notes.js';
import { Stop } from '../problem.js';
import type { Counterexample, Diagnostic, Failure, Replayed, Witness } from '../results.js';
import { type Scanned, unscanned } from '../streams/scan.js';
import { diagnose } from '../syntax/source.js';
import { TRUE } from '../syntax/term.js';
import { beforeSearch } from '../warnings/warnings.js';
import { columnsOf } from './columns.js';
import { type Explanation, failureOf } from './explain.js';
import { collect, isSpent, withWarnings } from './find.js';
import { answerOf, type GoalRequest, goalText } from './query.js';
import { type Claim, Trial, undecided } from './trial.js';
import { uncovered } from './uncovered.js';

export type { Claim };

/** The status says whether the goal holds: in some case for `possible`, and otherwise in all. */
export interface Verdict extends Explanation {
  /** For a goal that holds, if there are values or choices to show. */
  witness?: Witness;
  /** For a goal that fails, unless it has no model to fail in. */
  counterexample?: Counterexample;
  /** For a `#replay`. */
  replay?: Replayed;
  /** Why a claim that is borne out proves less than it seems to. These are among the diagnostics too. */
  doubts: Diagnostic[];
}

type Decision = Omit<Verdict, 'doubts'> & { stop?: Diagnostic; diagnostics: Diagnostic[] };

const MAX_REGIONS = 4;
const MAX_WITNESSES = 4;
const STEPS_FOR_WITNESSES = 100_000;

export function check(knowledge: Knowledge, goal: GoalRequest, claim: Claim, portray?: Portray): Decision & Verdict {
  const decision = new Explainer(new Trial(knowledge, goal, claim), portray).explain();
  const distinct = new Map(decision.diagnostics.map((each) => [JSON.stringify([each.message, each.place]), each]));
  const diagnostics = [...distinct.values()];
  // A counterexample stands whatever else is amiss, unless there is no model for it to be in.
  const weakens = ({ doubt, code }: Diagnostic): boolean =>
    claim === 'finding' ? decision.status === 'no' && code === 'no-model' : decision.status === 'yes' && doubt === true;
  return { ...decision, diagnostics, doubts: diagnostics.filter(weakens) };
}

class Explainer {
  private readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly trial: Trial,
    private readonly portray?: Portray,
  ) {}

  explain(): Decision {
    const { trial, diagnostics } = this;
    const { theory } = trial.knowledge;
    const isTimed = trial.witnesses.rule.calls.some(({ predicate }) => predicate.timed);
    diagnostics.push(
      ...beforeSearch(trial.witnesses),
      ...(isTimed ? theory.logs.flatMap((log) => gapsIn(log, theory)) : []),
    );
    const ruling = trial.rule();
    diagnostics.push(...(trial.scanned?.diagnostics ?? []));
    const stop =
      ruling.status === 'stopped'
        ? (this.warn(), trial.scanned ? ruling.stop : unscanned(trial.knowledge, ruling.stop, trial.goal))
        : this.warn();
    const common = { diagnostics, ...(trial.narratives && { narratives: trial.narratives }) };
    if (ruling.status === 'no') return { status: 'no', ...this.refutation(ruling.counterexample), ...common };
    if (stop || ruling.status === 'stopped') return { status: 'stopped', stop, ...common };
    if (!ruling.witness && trial.scanned) return { status: 'yes', ...common };
    if (!ruling.witness) return { status: 'yes', ...common, diagnostics: this.withoutNarrative() };
    diagnostics.push(...this.inSomeOutcomes(), ...this.narrowing());
    const witness = this.witnessFrom(ruling.witness);
    return { status: 'yes', ...(witness && { witness }), ...common };
  }

  /** Adds the warnings of the two searches. Returns the stop, if that is cut short. */
  private warn(): Diagnostic | undefined {
    const { witnesses, counterexamples, pro, contra } = this.trial;
    const own = pro && withWarnings(witnesses, pro);
    this.diagnostics.push(...(own?.diagnostics ?? []));
    if (own?.stop !== pro?.stop) return own?.stop;
    if (!contra || contra.stop || (pro && contra.merged.length > 0)) return undefined;
    const other = withWarnings(counterexamples, contra);
    this.diagnostics.push(...other.diagnostics.filter((each) => this.bearsOnGoal(each)));
    return other.stop;
  }

  /** The search for a counterexample always ends by finding nothing. A gap matters only if the goal denies something. */
  private bearsOnGoal({ severity, code, doubt }: Diagnostic): boolean {
    if (severity === 'note' || this.diagnostics.some((other) => other.code === code && other.doubt === doubt))
      return false;
    return code !== 'vacuous' || this.trial.witnesses.denies;
  }

  /** It replaces the other warnings, which are about the goal's having no witness. */
  private withoutNarrative(): Diagnostic[] {
    const message = 'the constraints leave no narrative, so this holds of none.';
    const hint = 'Loosen the global constraints, those of the parameters, or the #bound.';
    return [diagnose('warning', { code: 'no-model', message, hint, at: this.trial.goal, doubt: true })];
  }

  /** For a goal that holds, though the search for a counterexample did not come to nothing. */
  private inSomeOutcomes(): Diagnostic[] {
    const { contra, goal } = this.trial;
    if (!contra?.merged.length)
      return contra?.stop ? [this.undecided('whether this holds in every outcome of the choices', contra.stop)] : [];
    const message = `this holds in only some outcomes of the choices: it fails ${this.caseOf(contra.merged[0])}.`;
    const hint = 'If one outcome is enough, write #possible. Otherwise rule the others out with a constraint.';
    return [diagnose('warning', { code: 'some-outcome', message, hint, at: goal, doubt: true })];
  }

  /** Values that a `#parameter` allows and that have no model are in no counterexample, whatever the goal is. */
  private narrowing(): Diagnostic[] {
    const { knowledge, goal, witnesses } = this.trial;
    const { violated } = knowledge.program;
    if (this.trial.claim !== 'check' || violated.rules.length === 0 || !violated.parametric) return [];
    const anything = this.trial.asking({ ...goal, goal: TRUE });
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

  private undecided(what: string, stop: Diagnostic): Diagnostic {
    return diagnose('warning', { ...undecided(what, stop), at: this.trial.goal, doubt: true });
  }

  /** With no counterexample, the goal has no witness: it fails in every case that there is. */
  private refutation(found: Merged | undefined): Pick<Verdict, 'failure' | 'counterexample'> {
    const { knowledge, witnesses, goal, denied, scanned } = this.trial;
    if (scanned) return this.refutationIn(scanned);
    const example = found ?? this.trial.anyCounterexample();
    const everywhere = found || (example && this.portray) ? undefined : failureOf(witnesses);
    if (!example) return { failure: everywhere };
    const given = new Case(knowledge, example.parts[0]);
    const { failure, counterexample } = counterexampleIn(given, witnesses, denied, this.portray);
    if (everywhere) return { failure: everywhere, counterexample };
    const reason: Failure = failure ?? { goal: goalText(goal), held: [], instead: [], causes: [] };
    return { failure: { ...reason, instead: [...this.extent(example, given), ...reason.instead] }, counterexample };
  }

  /** The explanation keeps to the stretch of a long log that has the violation. */
  private refutationIn({ merged: [found], question }: Scanned): Pick<Verdict, 'failure' | 'counterexample'> {
    const { knowledge, witnesses, goal } = this.trial;
    const plain = { goal: goalText(goal), held: [], instead: [], causes: [] };
    if (!question) return { failure: plain };
    const { goal: body, at, shown } = question;
    const denied = { body, at, shown, local: true };
    const portray: Portray = () =>
      this.portray?.({ ...at, goal: body }) ?? {
        culprit: denied,
        ranges: timesOfHolding(knowledge, denied).slice(0, 1),
      };
    const { failure, counterexample } = counterexampleIn(
      new Case(knowledge, found.parts[0]),
      witnesses,
      denied,
      portray,
    );
    const example = this.caseOf(found);
    const { proof } = counterexample;
    // The first steps only keep the goal to its stretch.
    while (proof && proof.roots.length > 1 && proof.steps[proof.roots[0]].kind === 'constraint') proof.roots.shift();
    return { failure: failure ?? { ...plain, instead: example ? [`it fails ${example}`] : [] }, counterexample };
  }

  /** For which values of the parameters the goal fails, or under which choices. */
  private extent(example: Merged, { world, solution }: Case): string[] {
    const { knowledge, counterexamples } = this.trial;
    if (solution.assumptions.length > 0) return [`it fails ${this.caseOf(example)}`];
    if (!counterexamples.usesParameters) return [];
    const search = new Search(knowledge, { ...counterexamples.question, shown: [] });
    const { merged = [], more } = knowledge.budget.unlessSpent(() => collect(search, MAX_REGIONS)) ?? {};
    const certain = merged.filter(({ parts }) => parts[0].assumptions.length === 0);
    const regions = (certain.length > 0 ? certain : [example]).map(({ frozen }) => this.regionText(frozen));
    const rest = more === 'no' ? '' : `; and ${more === 'yes' ? '' : 'perhaps '}for other values`;
    return [`it fails for ${regions.join('; and for ')}${rest}; what follows is for ${this.regionText(world.region)}`];
  }

  private regionText(solution: Frozen): string {
    const region = solution.select((terms) => terms.slice(0, this.trial.knowledge.theory.unknowns.length));
    const columns = this.trial.knowledge.theory.unknowns.map(({ name }, i): [number, string] => [i, name]);
    return new Wording(region, columns).region(columns) || 'any value';
  }

  /** `for T > 1, assuming stuck`. */
  private caseOf({ frozen, parts: [{ assumptions }] }: Merged): string {
    const columns = this.shownIn(this.trial.counterexamples);
    const values = new Wording(frozen, columns).region(columns);
    const choices = briefChoices(assumptions);
    return [values && `for ${values}`, choices && `assuming ${choices}`].filter(Boolean).join(', ');
  }

  private shownIn(search: Search): [number, string][] {
    const { length } = this.trial.knowledge.theory.unknowns;
    return columnsOf(search).filter(([at, name]) => name !== '_' && (at >= length || search.usesParameters));
  }

  /** The first few answers. A check holds whatever the parameters are, so it shows them only beside its variables. */
  private witnessFrom(first: Merged): Witness | undefined {
    const { knowledge, witnesses, goal } = this.trial;
    const [solution] = first.parts;
    const variables = this.shownIn(witnesses).map(([, name]) => name);
    // The values in one narrative say nothing of a claim about all of them.
    if (solution.inputs) {
      if (this.trial.claim !== 'possible') return undefined;
      const timeline = witnessTimeline(witnesses, solution);
      return { variables, answers: [answerOf(witnesses, first)], more: 'no', ...(timeline && { timeline }) };
    }
    const shown = witnesses.question.shown.filter(({ id }) => goal.names[id] !== '_');
    const isOpen = shown.length > 0 || (this.trial.claim === 'possible' && witnesses.usesParameters);
    if (!isOpen && (this.trial.claim !== 'possible' || solution.assumptions.length === 0)) return undefined;
    const search = new Search(knowledge, { ...witnesses.question, shown });
    // Choices multiply the answers, and one outcome is all that a witness needs.
    const isWorthMore = isOpen && solution.assumptions.length === 0;
    const found = isWorthMore && knowledge.budget.briefly(STEPS_FOR_WITNESSES, () => collect(search, MAX_WITNESSES));
    if (found && found.stop?.code === 'interrupted') throw new Stop(found.stop);
    if (!found || found.merged.length === 0)
      return { variables, answers: [answerOf(witnesses, first)], more: isOpen ? 'maybe' : 'no' };
    return { variables, answers: found.merged.map((answer) => answerOf(search, answer)), more: found.more };
  }
}
