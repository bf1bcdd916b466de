/** A question over every narrative, with the ordinary searches that run each narrative that it puts forward. */
import { Doubt } from '../engine/search/remarks.js';
import { type Site, stop } from '../engine/store/fault.js';
import { freeze } from '../engine/store/frozen.js';
import type { DeadEnd } from '../events/diagnoses.js';
import { Split, type World } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Path } from '../narratives/paths.js';
import { inNarrative, inputsOf, type SearchProblem, type WitnessNarrative } from '../narratives/problem.js';
import { Stop } from '../problem.js';
import { conjunction, struct, Var } from '../syntax/term.js';
import type { Question, Search, Solution } from './search.js';
import { isExternal } from './stops.js';

/** Dead ends that only a guard, the goal or an unknown number meets. An ordinary sweep does not show them. */
const OF_SEARCH = ['quantity', 'future', 'forgotten', 'open-choice', 'undecided', 'not-ground'];
const STEPS_FOR_RUN = 3_000_000;
const STEPS_FOR_HASTY_RUN = 100_000;
const STEPS_FOR_REVIEW = 200_000;

/** Tests set this to false, to see that the answers stay the same. */
export const pruning = { isOn: true };

export const idleInput = (site: Site): Doubt =>
  new Doubt(site, {
    code: 'idle-input',
    message: 'this input happens in no narrative: its body never holds, or the input itself makes it false.',
    hint: 'A body that looks back at its own event must keep to earlier times, with #< and not #=<. To leave an input out, use #without.',
  });

export class Runs implements SearchProblem<Solution> {
  readonly description;
  readonly budget;
  readonly worlds;
  readonly bounds;
  readonly goal;
  readonly shown;
  readonly at;
  readonly given;
  readonly constrained;
  readonly prunes = pruning.isOn;
  private readonly knowledge: Knowledge;

  constructor(
    private readonly whole: Search,
    private readonly searchFor: (question: Question) => Search,
  ) {
    const { knowledge, question } = whole;
    this.knowledge = knowledge;
    ({ description: this.description, budget: this.budget, worlds: this.worlds } = knowledge);
    ({ goal: this.goal, shown: this.shown, at: this.at, given: this.given } = question);
    this.bounds = knowledge.theory.bounds;
    this.constrained = !question.unconstrained;
  }

  run(world: World, hasty = false): WitnessNarrative<Solution> | undefined {
    const { question } = this.whole;
    const firstOf = (own: Question): Solution | void => this.searchFor(own).solutions().next().value;
    const attempt = (): Solution | void => {
      const { names } = question.at;
      const guards = world.inputs.map(({ fact, time }, i) =>
        struct('$input', fact.args[0], time.constant, Slot.at(names.length + i)),
      );
      const at = { ...question.at, names: [...names, ...guards.map(() => '_')] };
      const allowed = firstOf({ ...question, goal: conjunction([question.goal, ...guards]), at, worlds: [world] });
      return allowed && firstOf({ ...question, worlds: [allowed.world] });
    };
    const found = this.unlessStopped(hasty ? STEPS_FOR_HASTY_RUN : STEPS_FOR_RUN, attempt);
    if (!found) return undefined;
    return { answer: found.frozen, inputs: world.inputs, found: { ...found, inputs: inputsOf(world.inputs) } };
  }

  runAll(path: Path): { parts: Path[]; isWhole: boolean } {
    const { world, unknowns } = path.whole;
    const search = this.searchFor({ ...this.whole.question, worlds: [world] });
    const count = this.knowledge.theory.unknowns.length + this.shown.length;
    const parts: Path[] = [];
    const isWhole = this.unlessStopped(STEPS_FOR_RUN, () => {
      for (const { frozen, world: part } of search.solutions()) {
        const { bindings, terms } = frozen.thaw();
        const inputs = world.inputs.map(() => new Var());
        if (unknowns.apply(bindings, [...terms.slice(count), ...inputs]))
          parts.push(path.with(freeze(bindings, [...terms.slice(0, count), ...inputs]), part));
      }
      return !search.shortfall;
    });
    return { parts, isWhole: isWhole ?? false };
  }

  deadEndIn(world: World, instants: number, expected?: DeadEnd): Stop | undefined {
    const { knowledge } = this;
    const most = 4 * (instants + (expected ? 110 : knowledge.budget.limits.zeno + 16));
    const sweep = knowledge.transiently(() => knowledge.sweepOf(world));
    let refusal: DeadEnd | Split | undefined;
    for (let steps = 0; steps < most && !refusal && !sweep.finished; steps++) refusal = sweep.advance(undefined);
    if (refusal instanceof Split || refusal?.diagnostic.code === 'events') refusal = undefined;
    const diagnostic = (refusal ?? (expected && OF_SEARCH.includes(expected.diagnostic.code) ? expected : undefined))
      ?.diagnostic;
    return diagnostic && new Stop(inNarrative(diagnostic, world.inputs));
  }

  review(world: World): void {
    const search = this.searchFor({ ...this.whole.question, worlds: [world] });
    this.unlessStopped(STEPS_FOR_REVIEW, () => {
      for (const solutions = search.solutions(); !solutions.next().done;);
      const sweep = this.knowledge.sweepOf(world);
      for (let steps = 0; steps < 2_000 && !sweep.narrativeIsOver && !sweep.advance(undefined); steps++);
    });
    for (const [sweep, remarks] of search.visited) this.whole.visited.set(sweep, remarks);
  }

  openParameter(): Stop {
    const message = 'with #input, each parameter must be a number or one of a list of values.';
    return stop({ code: 'unsupported', message, hint: 'Limit the parameter in its body.', at: this.at });
  }

  undecided(): Stop {
    const message =
      'some narratives could not be decided: the goal or a constraint is about all times, and their timelines do not end.';
    return stop({ code: 'undecided', message, hint: 'Give max_time/1, or bound the times in the goal.', at: this.at });
  }

  /** Undefined if the work takes too long, or meets a limit. */
  private unlessStopped<Result>(steps: number, work: () => Result): Result | undefined {
    try {
      return this.knowledge.transiently(() => this.budget.briefly(steps, work));
    } catch (error) {
      if (!(error instanceof Stop) || isExternal(error.diagnostic)) throw error;
      return undefined;
    }
  }
}
