/** A timeline is drawn at one point of its parameters' region. Sliders then give it the rest of the region. */
import { solveAll } from '../cases/search.js';
import { onePoint } from '../cases/values.js';
import { World } from '../events/world.js';
import type { Rational } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Timeline } from '../results.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { TRUE } from '../syntax/term.js';
import { drawSliders } from './sliders.js';

export class Samples {
  /** The world that each sample is a point of. */
  private readonly wholes = new Map<World, World>();
  private readonly replacements = new Set<World>();
  private hasSliders = false;
  /** Why a timeline has no sliders. */
  private obstacle?: string;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly request: TimelineRequest,
  ) {}

  of(whole: World, region = whole.region): World {
    if (whole.region.visible === 0) return whole;
    const sample = new World(whole.machine, onePoint(region));
    this.wholes.set(sample, whole);
    return sample;
  }

  /** For a sample that the global constraints rule out: another that they allow, if there is one. */
  instead(sample: World): World[] {
    const whole = this.wholes.get(sample);
    if (!whole || this.replacements.has(sample)) return [];
    const allowed = solveAll(this.knowledge, { goal: TRUE, at: this.request, shown: [], worlds: [whole] }, 1);
    const others = allowed.map(({ frozen }) => this.of(whole, frozen));
    for (const other of others) this.replacements.add(other);
    return others;
  }

  /** The sliders for the timeline of a sample, if it can have any. */
  slide(sample: World, timeline: Timeline, end: Rational | undefined): Pick<Timeline, 'sliding'> {
    const whole = this.wholes.get(sample);
    if (!whole && sample.assumed.length > 0 && this.wholes.size > 0) this.obstacle ??= 'it rests on choices';
    const sliding =
      whole && !timeline.stop ? drawSliders(this.knowledge, this.request, whole, timeline, end) : undefined;
    if (typeof sliding === 'string') this.obstacle ??= sliding;
    if (typeof sliding !== 'object') return {};
    this.hasSliders = true;
    return { sliding };
  }

  /** What the reader must know about the values that were drawn. */
  get remark(): string | undefined {
    if (this.knowledge.theory.unknowns.length === 0) return undefined;
    const lead = 'the timeline is drawn for one value of each parameter';
    if (this.obstacle) return `${lead}. It has no sliders: ${this.obstacle}.`;
    return this.hasSliders ? `${lead}. In JupyterLab, sliders move them.` : `${lead}.`;
  }
}
