/** The answers that a search of the narratives has, and the bearing out of what its explorer puts forward. */
import { without } from '../engine/store/cases.js';
import type { Frozen } from '../engine/store/frozen.js';
import type { World } from '../events/world.js';
import type { Precision, Sighted, Task } from './explorer.js';
import { type Edge, Path } from './paths.js';
import { stagesOf } from './plan.js';
import type { SearchProblem, WitnessNarrative } from './problem.js';

const MAX_DOUBTFUL_TRIES = 200;

export interface Confirmed<Found> {
  readonly found: readonly WitnessNarrative<Found>[];
  /** Whether those are all that the explorer's edge stands for. */
  readonly isWhole: boolean;
}

const NOTHING = { found: [], isWhole: false };

export class NarrativeAnswers<Found> {
  /** Regions over the parameters, and then the shown variables. */
  readonly all: Frozen[] = [];
  private readonly count: number;
  private tries = 0;

  constructor(private readonly problem: SearchProblem<Found>) {
    this.count = problem.description.program.setting.parameterCount;
  }

  /** Whether every value of the parameters in the world has an answer. */
  settle({ region }: World): boolean {
    return this.all.length > 0 && this.cover(region.select((terms) => terms.slice(0, this.count)));
  }

  /** Whether the answers take in all that a step of the explorer stands for, whatever came before it. */
  explain(edge: Edge): boolean {
    const step = Path.to({ ...edge, from: undefined }, this.count, this.problem.shown.length);
    return !step || this.cover(step.answer);
  }

  /** The witnesses along a path that add to the answers. */
  confirm({ edge, isSure }: Sighted & { kind: 'goal' }, task: Task, { whole, lateAfter }: Precision): Confirmed<Found> {
    const { problem, count } = this;
    const { plan, goesOn } = task;
    if (task.isSettled(edge.world) || (goesOn && isSure && this.explain(edge))) return { found: [], isWhole: true };
    if (!isSure && !whole && ++this.tries > MAX_DOUBTFUL_TRIES) return NOTHING;
    const path = Path.to(edge, count, problem.shown.length);
    if (!path) return NOTHING;
    const isNew = ({ answer }: Path): boolean =>
      !this.cover(goesOn ? answer : answer.select((terms) => terms.slice(0, count)));
    const witnessOf = (part: Path): WitnessNarrative<Found> | undefined => {
      const witness = problem.run(part.roundest);
      return witness && { ...witness, answer: part.answer };
    };
    if (isSure && plan.rest.length === 0 && stagesOf(plan).every(({ seesShown }) => seesShown)) {
      if (!isNew(path)) return { found: [], isWhole: goesOn && !lateAfter };
      const witness = witnessOf(path);
      return witness ? { found: [witness], isWhole: goesOn ? !lateAfter : count === 0 } : NOTHING;
    }
    // The path does not say where the goal holds, so the goal itself is asked.
    const { parts, isWhole } = whole || isSure ? problem.runAll(path) : { parts: [], isWhole: false };
    const found = parts.length === 0 && !isWhole ? [problem.run(path.roundest)] : parts.filter(isNew).map(witnessOf);
    return { found: found.filter((witness) => !!witness), isWhole: !!whole && isWhole && found.every(Boolean) };
  }

  private cover(region: Frozen): boolean {
    const { bindings, terms } = region.thaw();
    const known = this.all.map((answer) => ({ frozen: answer.select((all) => all.slice(0, terms.length)) }));
    return known.length > 0 && without(bindings, known, terms, terms).length === 0;
  }
}
