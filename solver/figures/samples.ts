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
    if (!whole && this.knowledge.theory.inputs.length > 0) this.obstacle ??= 'its inputs were found for these values';
    if (!whole || timeline.stop) return {};
    const sliding = drawSliders(this.knowledge, this.request, whole, { ...timeline, point: sample.region.terms }, end);
    if (typeof sliding === 'string') this.obstacle ??= sliding;
    return typeof sliding === 'object' ? { sliding } : {};
  }

  /** What the reader must know about the timelines that have no sliders. */
  remarkOn(timelines: readonly Timeline[]): string | undefined {
    if (this.knowledge.theory.unknowns.length === 0 || timelines.every(({ sliding }) => sliding)) return undefined;
    const reason = this.obstacle ? ` It has no sliders: ${this.obstacle}.` : '';
    return `the timeline is drawn for one value of each parameter.${reason}`;
  }
}
