/** The events and fluents of a timeline, and the indexes that find them by name, argument and time. */
import { Linear } from '../linear/expression.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { deref, hashOf, isGround, Kind, type Struct, type Term } from '../syntax/term.js';
import type { Fact } from './fact.js';

/** A time as an expression in a world's unknowns: slot i is unknown i. */
export type Time = Linear;

export const START: Time = Linear.constant(ZERO);

/** One round of events. The rounds of one time are instants in a row. */
export interface Instant {
  readonly index: number;
  readonly time: Time;
  /** Bounds on its time, whatever the unknowns are. */
  readonly earliest: Rational | undefined;
  readonly latest: Rational | undefined;
  readonly narrated: boolean;
}

/** What holds at first starts here, and so holds at 0 too. */
export const BEGINNING: Instant = { index: -1, time: START, earliest: ZERO, latest: ZERO, narrated: false };

/** An event at `start`, or a fluent that holds after it and up to `end`. Forks share it once it has an end. */
export class Entry {
  end: Instant | null;

  constructor(
    /** A `piece` is part of a trajectory or of a quantity. A `live` trajectory's rule is run at each look-up. */
    readonly kind: 'event' | 'fluent' | 'piece' | 'live',
    /** The solution that gave it, which has the event or the fluent as its argument `at`. A piece's time comes next. */
    readonly fact: Fact,
    readonly at: number,
    readonly start: Instant,
    /** The event that initiated a fluent, the fluent that carries a trajectory, or what gave a quantity its value. */
    readonly cause?: Entry,
  ) {
    this.end = kind === 'event' ? start : null;
  }

  get subject(): Struct {
    return this.fact.args[this.at] as Struct;
  }

  /** The index of its last instant. */
  get last(): number {
    return this.end === null ? Infinity : this.end.index;
  }
}

/** Names that start with `$` belong to sentences. A look-up finds one only by that name. */
export const isHidden = ({ name }: Struct): boolean => name.charCodeAt(0) === 36;

const FAN = 16;

/** Entries in order of their start. */
export class Entries {
  readonly all: Entry[] = [];
  /** `ends[k][j]` is the latest end in block j of FAN^(k + 1) entries. Only full blocks are listed. */
  private ends: number[][] | undefined = undefined;

  add(entry: Entry): void {
    const length = this.all.push(entry);
    if (length % FAN === 0) this.revise(length - 1);
  }

  /** The entry has got its end. */
  close(entry: Entry): void {
    if (!this.ends) return;
    const position = this.all.lastIndexOf(entry, this.startingFrom(entry.start.index + 1) - 1);
    if (position >= 0) this.revise(position);
  }

  /** The position of the first entry that starts at the instant or later. */
  startingFrom(instant: number): number {
    const { all } = this;
    let [low, high] = [0, all.length];
    for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
      if (all[middle].start.index >= instant) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The first position from `position` on whose entry lasts to the instant; the length if there is none. */
  seek(position: number, instant: number): number {
    const { all, ends } = this;
    while (position < all.length) {
      let size = 1;
      for (let level = 0; ends && level < ends.length && position % (size * FAN) === 0; level++) {
        if (!(ends[level][position / (size * FAN)] < instant)) break;
        size *= FAN;
      }
      if (size === 1 && all[position].last >= instant) break;
      position += size;
    }
    return position;
  }

  private revise(position: number): void {
    const { all } = this;
    const ends = (this.ends ??= []);
    for (let level = 0, size = FAN; ; level++, size *= FAN) {
      const block = Math.floor(position / size);
      if ((block + 1) * size > all.length) return;
      let latest = -1;
      for (let i = block * FAN; i < (block + 1) * FAN; i++)
        latest = Math.max(latest, level === 0 ? all[i].last : ends[level - 1][i]);
      if ((ends[level] ??= [])[block] === latest) return;
      ends[level][block] = latest;
    }
  }
}

/** The entries of one name, by the value of one argument. It is `mixed` once an entry has no one value there. */
interface ByArgument {
  readonly buckets: Map<number, Entries>;
  mixed: boolean;
}

/** A shorter list is searched from end to end. */
const FEW = 8;

/** The entries of one name. An argument gets its index when a look-up first has a value for it. */
class Named extends Entries {
  private readonly byArgument: (ByArgument | undefined)[] = [];

  override add(entry: Entry): void {
    super.add(entry);
    for (let at = 0; at < this.byArgument.length; at++) this.file(entry, at);
  }

  override close(entry: Entry): void {
    super.close(entry);
    for (let at = 0; at < this.byArgument.length; at++) {
      const buckets = this.byArgument[at]?.buckets;
      const arg = entry.subject.args[at];
      if (isGround(arg)) buckets?.get(hashOf(arg))?.close(entry);
      else buckets?.forEach((bucket) => bucket.close(entry));
    }
  }

  /** A list that has, and will have, every entry that may match the arguments. */
  select(args: readonly Term[]): Entries {
    let best: Entries | undefined;
    for (let at = 0; at < args.length && (best ?? this).all.length > FEW; at++) {
      const arg = deref(args[at]);
      if (!isGround(arg)) continue;
      const { buckets, mixed } = this.indexOn(at);
      if (mixed) continue;
      let bucket = buckets.get(hashOf(arg));
      if (!bucket) buckets.set(hashOf(arg), (bucket = new Entries()));
      if (!best || bucket.all.length < best.all.length) best = bucket;
      if (buckets.size > FEW) break;
    }
    return best ?? this;
  }

  private indexOn(at: number): ByArgument {
    let index = this.byArgument[at];
    if (index) return index;
    const mixed = this.all.some(({ subject }) => !isGround(subject.args[at]));
    this.byArgument[at] = index = { buckets: new Map(), mixed };
    if (!mixed) for (const entry of this.all) this.file(entry, at);
    return index;
  }

  private file(entry: Entry, at: number): void {
    const index = this.byArgument[at];
    if (!index) return;
    const arg = entry.subject.args[at];
    if (!isGround(arg)) {
      index.mixed = true;
      return index.buckets.forEach((bucket) => bucket.add(entry));
    }
    let bucket = index.buckets.get(hashOf(arg));
    if (!bucket && !index.mixed) index.buckets.set(hashOf(arg), (bucket = new Entries()));
    bucket?.add(entry);
  }
}

/** The events, or the fluents, of a timeline. */
export class Index {
  /** If set, it is told the functor of each subject that is looked up, or `undefined` for a variable. */
  onRead: ((functor: number | undefined) => void) | undefined = undefined;
  private readonly everything = new Entries();
  private readonly byFunctor = new Map<number, Named>();

  get all(): readonly Entry[] {
    return this.everything.all;
  }

  /** A list that has, and will have, every entry that may match the subject. */
  of(subject: Term): Entries {
    this.onRead?.(subject.kind === Kind.Struct ? subject.functor : undefined);
    return subject.kind === Kind.Struct ? this.named(subject.functor).select(subject.args) : this.everything;
  }

  add(entry: Entry): void {
    this.everything.add(entry);
    this.named(entry.subject.functor).add(entry);
  }

  close(entry: Entry, end: Instant): void {
    entry.end = end;
    this.everything.close(entry);
    this.named(entry.subject.functor).close(entry);
  }

  /** The entries with no end yet that may match the subject. */
  open(subject: Term): Entry[] {
    const entries = this.of(subject);
    const found: Entry[] = [];
    for (let at = entries.seek(0, Infinity); at < entries.all.length; at = entries.seek(at + 1, Infinity))
      found.push(entries.all[at]);
    return found;
  }

  private named(functor: number): Named {
    let entries = this.byFunctor.get(functor);
    if (!entries) this.byFunctor.set(functor, (entries = new Named()));
    return entries;
  }
}
