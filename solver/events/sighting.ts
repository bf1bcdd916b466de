/** An entry of the timeline, as the outcome of a look-up. */
import type { Evidence } from '../engine/search/fiber.js';
import type { Bindings } from '../engine/store/bindings.js';
import type { Term } from '../syntax/term.js';
import type { Sweep } from './sweep.js';
import { type Entry, START, type Time } from './timeline.js';
import { relate } from './world.js';

/** Which look-up it is: `happens/2`, `holdsAt/2`, `'$carried'(F, T, Control)` or `'$since'(F, Start, T)`. */
export const enum Shape {
  Event,
  Fluent,
  Carried,
  Since,
}

export class Sighting implements Evidence {
  constructor(
    readonly sweep: Sweep,
    readonly entry: Entry,
    readonly shape = Shape.Fluent,
    /** For an event of the instant being swept, which is not yet on the timeline. */
    private readonly present?: Time,
  ) {}

  get start(): Time {
    const { instants } = this.sweep.timeline;
    return this.present ?? instants[this.entry.start]?.time ?? START;
  }

  replay(bindings: Bindings, args: readonly Term[], parameters: readonly Term[]): boolean {
    const { shape, entry } = this;
    const since = shape === Shape.Since;
    if (!this.bind(bindings, parameters, args[0], args[since ? 2 : 1])) return false;
    if (since) return relate(bindings, parameters, args[1], '=', this.start);
    return shape !== Shape.Carried || entry.cause!.fact.match(bindings, parameters, entry.cause!.at, args[2]);
  }

  bind(bindings: Bindings, parameters: readonly Term[], subject: Term, time: Term): boolean {
    const { kind, fact, at, start, end } = this.entry;
    if (kind === 'event')
      return fact.match(bindings, parameters, at, subject) && relate(bindings, parameters, time, '=', this.start);
    if (kind === 'fluent' && !fact.match(bindings, parameters, at, subject)) return false;
    if (!relate(bindings, parameters, time, start < 0 ? '=<' : '<', this.start, true)) return false;
    if (end !== Infinity && !relate(bindings, parameters, time, '=<', this.sweep.timeline.instants[end].time))
      return false;
    return kind !== 'piece' || fact.match(bindings, parameters, at, subject, time);
  }
}
