/** What a sweep has found: instants, the events at them, and the fluents between them. */
import type { Rational } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import type { Term } from '../syntax/term.js';
import { Entry, Index, type Instant, type Time } from './entries.js';

/** For events or for fluents, the time up to which entries that match a subject may be missing. */
export type Forgotten = (isEvent: boolean, subject: Term) => Time | undefined;

export class SweptTimeline {
  /** In order. The first is time 0, until it is forgotten. */
  instants: Instant[] = [];
  readonly events = new Index();
  readonly fluents = new Index();
  /** For each fluent that holds, the pieces of trajectory that last as long as it does. */
  private readonly carried = new Map<Entry, Entry[]>();

  /** The pieces of quantities that have no end yet, and a rate. */
  readonly moving = new Set<Entry>();
  /** Set once entries have been dropped. */
  forgotten: Forgotten | undefined = undefined;

  /** The index that the next instant gets. */
  get count(): number {
    return (this.instants.at(-1)?.index ?? -1) + 1;
  }

  /** The index of the first instant that may lie in the range or after it; `count` if there is none. */
  firstFrom({ lower }: Range): number {
    const { instants } = this;
    if (!lower) return -1;
    let low = 0;
    let high = instants.length;
    // Most look-ups are about the latest instants.
    for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
      const order = instants[middle].latest?.compare(lower.value) ?? 1;
      if (order > 0 || (order === 0 && !lower.strict)) high = middle;
      else low = middle + 1;
    }
    return low === 0 ? -1 : instants[low - 1].index + 1;
  }

  carriedBy(control: Entry): readonly Entry[] {
    return this.carried.get(control) ?? [];
  }

  add(entry: Entry): void {
    (entry.kind === 'event' ? this.events : this.fluents).add(entry);
    const { kind, cause, end } = entry;
    if (end || kind === 'fluent') return;
    const { name, args } = entry.fact;
    if (name === 'trajectory' && !this.carried.get(cause!)?.push(entry)) this.carried.set(cause!, [entry]);
    if (name === '$flow' && (args[1] as Rational).sign !== 0) this.moving.add(entry);
  }

  /** Ends a fluent, and the pieces that it carries. Returns those. */
  close(entry: Entry, end: Instant): readonly Entry[] {
    this.fluents.close(entry, end);
    if (entry.kind === 'piece') this.moving.delete(entry);
    if (this.carried.size === 0) return [];
    const pieces = this.carriedBy(entry);
    for (const piece of pieces) this.fluents.close(piece, end);
    this.carried.delete(entry);
    return pieces;
  }

  /** A timeline that can go on by itself, with the entries that are `wanted`. Those that have ended are shared. */
  fork(wanted: (entry: Entry) => boolean = () => true, instants = this.instants.slice()): SweptTimeline {
    const fork = new SweptTimeline();
    fork.instants = instants;
    fork.forgotten = this.forgotten;
    const copies = new Map<Entry | undefined, Entry>();
    for (const entry of this.events.all) if (wanted(entry)) fork.add(entry);
    for (const entry of this.fluents.all) {
      const { kind, fact, at, start, cause, end } = entry;
      if (end) {
        if (wanted(entry)) fork.add(entry);
        continue;
      }
      const copy = new Entry(kind, fact, at, start, copies.get(cause) ?? cause);
      if (this.carried.has(entry)) copies.set(entry, copy);
      fork.add(copy);
    }
    return fork;
  }
}
