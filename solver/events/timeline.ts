/** What a sweep has found: instants, the events at them, and the fluents between them. */
import type { Step } from '../engine/search/fiber.js';
import type { Justified } from '../engine/stable/justification.js';
import type { Bindings } from '../engine/store/bindings.js';
import type { Frozen } from '../engine/store/frozen.js';
import { Linear } from '../linear/expression.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import { type Environment, instantiate, isGround, type Struct, type Term } from '../syntax/term.js';

/** A time as an expression in the parameters: slot i is parameter i. */
export type Time = Linear;

export const START: Time = Linear.constant(ZERO);

export interface Instant {
  readonly time: Time;
  /** The least and the greatest that it may be, for any values of the parameters. */
  readonly earliest: Rational;
  readonly latest: Rational | undefined;
  readonly narrated: boolean;
}

/** One solution of one of the user's rules. */
export class Fact {
  constructor(
    readonly name: string,
    /** The parameters, then the arguments. */
    readonly frozen: Frozen,
    readonly parameterCount: number,
    readonly steps: Step | null,
    /** Why the literals that its steps put off are true. */
    readonly because: readonly Justified[],
    /** A look-up past its own time that it rests on. If there is one, it is only a possibility. */
    readonly future?: Term,
  ) {}

  /** An argument, as a pattern. */
  arg(position: number): Term {
    return this.frozen.terms[this.parameterCount + position];
  }

  /** Unifies a term with the argument at the position, and `next` with the argument after it. */
  match(bindings: Bindings, parameters: readonly Term[], position: number, term: Term, next?: Term): boolean {
    const pattern = this.arg(position);
    if (!next && isGround(pattern)) return bindings.unify(pattern, term);
    const { frozen } = this;
    const environment: Environment = new Array(frozen.sorts.length);
    const fits = next
      ? bindings.match([this.arg(position + 1), pattern], [next, term], environment)
      : bindings.match([pattern], [term], environment);
    return fits && frozen.apply(bindings, parameters, environment);
  }

  /** An argument, with its constraints added to the bindings. */
  copy(bindings: Bindings, parameters: readonly Term[], position: number): Term {
    if (isGround(this.arg(position))) return this.arg(position);
    const environment: Environment = [];
    this.frozen.apply(bindings, parameters, environment);
    return instantiate(this.arg(position), environment);
  }
}

/** An event at the instant `start`, or a fluent that holds after it and up to the instant `end`. */
export class Entry {
  end: number;
  /** For a fluent, the pieces of trajectory that last as long as it does. */
  carried: Entry[] | null = null;
  /** The entry's positions in the list of all, and in that of its functor. */
  readonly positions: number[] = [];

  constructor(
    /** A `live` trajectory is one whose rule must be run at each look-up. */
    readonly kind: 'event' | 'fluent' | 'piece' | 'live',
    /** The rule that gave it, which has the event or the fluent as its argument `at`. */
    readonly fact: Fact,
    readonly at: number,
    /** -1 for what holds at first. */
    readonly start: number,
    /** The event that initiated a fluent, or the fluent that carries a trajectory. */
    readonly cause?: Entry,
  ) {
    this.end = kind === 'event' ? start : Infinity;
  }

  get subject(): Struct {
    return this.fact.arg(this.at) as Struct;
  }
}

const FAN = 16;

/** Entries in order of their start. */
export class Entries {
  readonly all: Entry[] = [];
  /** `ends[k][j]` is the latest end in block j of FAN^(k + 1) entries, so a search can skip what ended long ago. */
  private readonly ends: number[][] = [[], [], [], []];

  add(entry: Entry): void {
    const position = this.all.push(entry) - 1;
    entry.positions.push(position);
    for (let level = 0, block = position; level < this.ends.length; level++) {
      block = Math.floor(block / FAN);
      this.ends[level][block] = Math.max(this.ends[level][block] ?? -1, entry.end);
    }
  }

  /** The entry at the position has got its end. */
  revise(position: number): void {
    for (let level = 0, block = position; level < this.ends.length; level++) {
      block = Math.floor(block / FAN);
      const count = level === 0 ? this.all.length : this.ends[level - 1].length;
      let latest = -1;
      for (let i = block * FAN; i < count && i < (block + 1) * FAN; i++) {
        latest = Math.max(latest, level === 0 ? this.all[i].end : this.ends[level - 1][i]);
      }
      this.ends[level][block] = latest;
    }
  }

  /** The first position from `position` on whose entry lasts to the instant; the length if there is none. */
  seek(position: number, instant: number): number {
    const { all, ends } = this;
    while (position < all.length && all[position].end < instant) {
      let size = 1;
      for (let level = 0; level < ends.length && position % (size * FAN) === 0; level++) {
        if (ends[level][position / (size * FAN)] >= instant) break;
        size *= FAN;
      }
      position += size;
    }
    return Math.min(position, all.length);
  }
}

/** Entries, all together and by functor. */
export class Index {
  private readonly everything = new Entries();
  private readonly byFunctor = new Map<number, Entries>();

  get size(): number {
    return this.everything.all.length;
  }

  of(functor: number | undefined): Entries {
    if (functor === undefined) return this.everything;
    let entries = this.byFunctor.get(functor);
    if (!entries) this.byFunctor.set(functor, (entries = new Entries()));
    return entries;
  }

  add(entry: Entry): void {
    this.everything.add(entry);
    this.of(entry.subject.functor).add(entry);
  }

  close(entry: Entry, end: number): void {
    entry.end = end;
    this.everything.revise(entry.positions[0]);
    this.of(entry.subject.functor).revise(entry.positions[1]);
  }

  /** The entries that have no end yet. */
  open(functor: number | undefined): Entry[] {
    const entries = this.of(functor);
    const found: Entry[] = [];
    for (let at = entries.seek(0, Infinity); at < entries.all.length; at = entries.seek(at + 1, Infinity))
      found.push(entries.all[at]);
    return found;
  }
}

export class Timeline {
  /** In order. The first is time 0. */
  readonly instants: Instant[] = [];
  readonly events = new Index();
  readonly fluents = new Index();

  /** The first instant that may lie in the range or after it; the number of instants if there is none. */
  firstFrom({ lower }: Range): number {
    const { instants } = this;
    let low = 0;
    let high = instants.length;
    // Most look-ups are about the latest instants.
    for (let middle = high - 1; lower && low < high; middle = (low + high) >> 1) {
      const order = instants[middle].latest?.compare(lower.value) ?? 1;
      if (order > 0 || (order === 0 && !lower.strict)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
