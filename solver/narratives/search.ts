/**
 * The answers to a goal over every narrative of the inputs. The explorer's states stand for more than is reached, which
 * is safe for a proof. So each witness is run again as an ordinary narrative, and one that does not run makes the
 * search start over with finer states.
 */
import type { Rule } from '../engine/program/predicate.js';
import { raiseHint } from '../engine/search/budget.js';
import { stop } from '../engine/store/fault.js';
import { freeze } from '../engine/store/frozen.js';
import { DeadEnd } from '../events/diagnoses.js';
import { neverHolds } from '../events/reads.js';
import type { State } from '../events/state.js';
import { begin } from '../events/step.js';
import { Split } from '../events/world.js';
import { byValue } from '../linear/ranges.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { Stop } from '../problem.js';
import type { Narratives } from '../results.js';
import { NarrativeAnswers } from './answers.js';
import { Explorer, type Precision, type Sighted, type Task } from './explorer.js';
import { type Edge, Path } from './paths.js';
import { inputsOf, type SearchProblem, type WitnessNarrative } from './problem.js';
import { type Stage, stagesOf } from './plan.js';
import { planOf } from './planner.js';
import { numbersIn, Sampler } from './sampler.js';

/** Random narratives start after this many states. */
const RANDOM_AFTER = 200;
/** After the first answer, others are looked for in this many more states, or as many again. */
const STATES_FOR_MORE = 3_000;
/** A state counts as several if it takes this many goals for each. */
const GOALS_IN_STATE = 70;
/** The longest witness for which the search starts over with a bound. */
const MAX_SHORT = 6;

export class NarrativeSearch<Found> {
  readonly report: Narratives;
  /** Why the search is not the whole truth, if it is not. */
  shortfall?: Stop;
  /** Set if there may be answers beside those that were given. */
  cutShort = false;
  private task: Task;
  private readonly answers: NarrativeAnswers<Found>;
  private readonly count: number;
  private roots: State[] = [];
  /** The shortest witness that the explorer has not yet matched. */
  private best?: WitnessNarrative<Found>;
  private sampler?: Sampler<Found>;
  /** The fewest inputs of a narrative that met a dead end. */
  private deadEndAt = Infinity;
  private readonly work = { start: 0, until: Infinity };

  constructor(private readonly problem: SearchProblem<Found>) {
    const { description, bounds } = problem;
    this.count = description.program.setting.parameterCount;
    this.answers = new NarrativeAnswers(problem);
    this.task = this.taskFor(false);
    const { inputs: bound, simultaneous } = bounds;
    this.report = {
      ...(bound !== undefined && { bound }),
      ...(simultaneous !== undefined && { simultaneous }),
      complete: false,
      covered: -1,
      states: 0,
    };
  }

  /** With `goesOn`, it is to find every value of the shown variables, and not only every value of the parameters. */
  private taskFor(goesOn: boolean): Task {
    const { description, given, bounds } = this.problem;
    const seesShown = goesOn || (given !== undefined && given.terms.length > this.count);
    const plan = planOf(description, this.problem, { guesses: true, seesShown });
    return {
      plan,
      given,
      bounds,
      goesOn,
      tried: new Map(),
      isSettled: (world) => !goesOn && this.answers.settle(world),
    };
  }

  *witnesses(): Generator<WitnessNarrative<Found>, void, void> {
    const { budget, shown } = this.problem;
    this.work.start = budget.goals;
    try {
      this.roots = this.begun();
      yield* this.refining(this.precisions());
      if (this.best) yield* this.release();
      if (this.answers.all.length === 0 || shown.length === 0) return;
      this.work.until = this.spent + Math.max(STATES_FOR_MORE, this.spent);
      this.task = this.taskFor(true);
      yield* this.refining(this.precisions());
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      this.report.complete = false;
      const isEnough = error.diagnostic.code === 'states' && this.task.goesOn;
      if (isEnough) this.cutShort = true;
      else if (error.diagnostic.code !== 'states' || !this.shortfall) this.shortfall = withAdvice(error);
      if (this.best) yield* this.release();
    } finally {
      budget.narratives = undefined;
    }
  }

  /** After a search that found nothing: the rules of the inputs that happened in no narrative, though they seem meant to. */
  get idleInputs(): Rule[] {
    const { plan, bounds, tried, given } = this.task;
    const { description } = this.problem;
    if (!this.report.complete || this.answers.all.length > 0) return [];
    const isPruned = (stage: Stage): boolean => !stage.anchor || !!stage.last;
    const sawAll =
      bounds.inputs === undefined &&
      !given &&
      plan.forbidden.length === 0 &&
      !plan.wanted.some((stages) => stages.every(isPruned));
    return description.predicate('$input', 3).rules.filter((rule) => {
      if (tried.has(rule)) return !tried.get(rule) && sawAll;
      // One that a setting switches off is meant to be idle.
      const hasSetting = rule.calls.some(({ predicate }) => !predicate.timed);
      return neverHolds(description.program, rule, 1) ? !hasSetting : sawAll && !hasSetting;
    });
  }

  private begun(): State[] {
    const { description, worlds, given } = this.problem;
    const roots: State[] = [];
    for (const pending = [...worlds]; pending.length > 0;) {
      const world = pending.shift()!;
      if (!world.isNumeric) throw this.problem.openParameter();
      const { bindings, terms } = world.region.thaw();
      if (given && !given.select((all) => all.slice(0, this.count)).apply(bindings, terms)) continue;
      try {
        const state = begin(description, given ? world.part(freeze(bindings, terms)) : world);
        [state.proving, state.selective] = [false, true];
        roots.push(state);
      } catch (error) {
        if (error instanceof Split) pending.unshift(...error.parts);
        else if (error instanceof DeadEnd) this.shortfall ??= error;
        else throw error;
      }
    }
    return roots;
  }

  /** From the coarsest states to the finest. */
  private precisions(): Precision[] {
    const { plan, bounds, goesOn } = this.task;
    const largest = (numbers: (Rational | undefined)[]): Rational =>
      [ZERO, ...numbers.filter((each) => !!each)].sort(byValue).at(-1)!;
    const last = largest(stagesOf(plan).map((stage) => stage.last));
    const hasHorizon = this.roots.some(({ horizon }) => horizon);
    const isBounded = bounds.inputs !== undefined;
    const lateAfter = isBounded && hasHorizon ? undefined : last;
    const precisions: Precision[] = [
      { lateAfter, totals: !isBounded, unites: this.count === 0 },
      ...(lateAfter ? [{ lateAfter }] : []),
      ...(hasHorizon ? [] : [{ lateAfter: largest([last, ...numbersIn(this.problem)]) }]),
      {},
    ];
    const useful = goesOn ? [...(hasHorizon || isBounded ? [] : [{ lateAfter }]), {}] : precisions;
    return [...(this.problem.prunes ? useful : []), { whole: true }];
  }

  private *refining(precisions: readonly Precision[]): Generator<WitnessNarrative<Found>, void, void> {
    for (let i = 0; i < precisions.length; i++) {
      const explorer = new Explorer(this.task, precisions[i], this.roots);
      const outcome = yield* this.explore(explorer, precisions[i]);
      if (outcome === 'shorter') {
        // What is left to settle is only whether there is a shorter witness, and a bounded search does that sooner.
        this.task = { ...this.task, bounds: { ...this.task.bounds, inputs: this.best!.inputs.length - 1 } };
        return yield* this.refining(this.precisions());
      }
      if (outcome === 'exhausted') this.report.complete = !this.shortfall && !this.best;
      if (outcome !== 'coarse') return;
      if (!explorer.widened) i = Math.max(i, precisions.length - 2);
    }
    if (this.task.goesOn) [this.cutShort, this.report.complete] = [true, false];
    else this.shortfall ??= this.problem.undecided();
  }

  private *explore(
    explorer: Explorer,
    precision: Precision,
  ): Generator<WitnessNarrative<Found>, 'enough' | 'exhausted' | 'coarse' | 'shorter', void> {
    const { report } = this;
    const { goesOn } = this.task;
    /** What the explorer put forward and no narrative bore out. */
    let doubts: { edge: Edge; inputs: number; kind: Sighted['kind'] }[] = [];
    const isOpen = ({ edge, kind }: (typeof doubts)[number]): boolean =>
      kind === 'dead end'
        ? !this.shortfall
        : goesOn
          ? kind !== 'goal' || !!precision.whole || !this.answers.explain(edge)
          : !this.task.isSettled(edge.world);
    const isAnswered = (): boolean => !goesOn && this.count === 0 && this.answers.all.length > 0;
    let level = -1;
    for (const sighted of explorer.run()) {
      if (explorer.covered > level) {
        level = explorer.covered;
        doubts = doubts.filter(isOpen);
        const reach = Math.min(level, ...doubts.map(({ inputs }) => inputs - 1));
        report.covered = Math.min(Math.max(report.covered, reach), this.deadEndAt - 1);
        if (reach < level && !precision.whole) return 'coarse';
      }
      if (this.best && Math.max(level, report.covered) >= this.best.inputs.length - 1) yield* this.release();
      if (isAnswered()) return 'enough';
      if (sighted.kind === 'state') {
        this.charge();
        this.sample();
        if (this.best && this.best.inputs.length <= MAX_SHORT && this.task.bounds.inputs === undefined)
          return 'shorter';
        continue;
      }
      const { edge } = sighted;
      const inputs = inputCount(edge);
      if (sighted.kind !== 'goal') {
        if (!this.probe(sighted)) doubts.push({ edge, inputs, kind: sighted.kind });
        continue;
      }
      const { found, isWhole } = this.answers.confirm(sighted, this.task, precision);
      if (!isWhole && (sighted.isSure || precision.whole)) doubts.push({ edge, inputs, kind: 'goal' });
      for (const witness of found) {
        if (this.best && this.best.inputs.length < inputs) yield* this.release();
        this.best = witness;
        yield* this.release();
      }
      if (isAnswered()) return 'enough';
    }
    const isWhole = !goesOn && this.roots.every(({ world }) => this.task.isSettled(world));
    if (doubts.some(isOpen) || (!isWhole && explorer.seen.hasQuietLoop)) return 'coarse';
    report.covered = Math.min(Math.max(report.covered, explorer.covered), this.deadEndAt - 1);
    return 'exhausted';
  }

  private *release(): Generator<WitnessNarrative<Found>, void, void> {
    const best = this.best!;
    this.best = undefined;
    if (this.answers.all.length === 0) this.report.shortest = this.report.covered >= best.inputs.length - 1;
    this.answers.all.push(best.answer);
    yield best;
  }

  /** Runs a narrative that may have a dead end or a warning. False if a dead end turns out not to be there. */
  private probe(sighted: Exclude<Sighted, { kind: 'state' | 'goal' }>): boolean {
    if (sighted.kind === 'lost') return false;
    if (sighted.kind !== 'suspect' && this.shortfall) return true;
    const world = Path.to(sighted.edge, this.count, this.problem.shown.length)?.roundest;
    if (sighted.kind === 'suspect') return (world && this.problem.review(world), true);
    this.shortfall =
      world &&
      this.problem.deadEndIn(world, depthOf(sighted.edge), sighted.kind === 'dead end' ? sighted.error : undefined);
    if (this.shortfall) {
      this.deadEndAt = inputCount(sighted.edge);
      this.work.until = this.spent + STATES_FOR_MORE;
    }
    return sighted.kind === 'crowded' || this.shortfall !== undefined;
  }

  private get spent(): number {
    return Math.max(this.report.states, (this.problem.budget.goals - this.work.start) / GOALS_IN_STATE);
  }

  private sample(): void {
    const { problem, report, task } = this;
    if (report.states < RANDOM_AFTER || this.count > 0 || task.goesOn || !problem.prunes) return;
    this.sampler ??= new Sampler(problem, this.roots[0]);
    this.best = this.sampler.improve(this.best, problem.budget.goals - this.work.start);
  }

  private charge(): void {
    const { report, problem, best } = this;
    const { budget } = problem;
    report.states++;
    budget.narratives = {
      covered: report.covered,
      states: report.states,
      ...(best && { best: inputsOf(best.inputs) }),
    };
    const { states } = budget.limits;
    if (this.spent <= Math.min(states, this.work.until)) return;
    const hint = `Ask about fewer narratives with #bound inputs N. ${raiseHint('states', states)}`;
    throw stop({
      code: 'states',
      message: `the search of the narratives passed the limit of ${states} states.`,
      hint,
      at: problem.at,
    });
  }
}

function withAdvice(error: Stop): Stop {
  const hint =
    "The times and the data of inputs are unknowns, and must stay linear. List the values in the input's body, as in `:- member(X, [1, 2, 5])`.";
  return error.diagnostic.code === 'nonlinear' ? new Stop({ ...error.diagnostic, hint }) : error;
}

function depthOf(edge: Edge | undefined): number {
  let depth = 0;
  for (; edge; edge = edge.from?.edge) depth++;
  return depth;
}

function inputCount(edge: Edge | undefined): number {
  let count = 0;
  for (; edge; edge = edge.from?.edge) count += edge.inputs.length;
  return count;
}
