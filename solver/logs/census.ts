/** Which events a log has, in a size that does not grow with its length. */
import { Slot } from '../linear/projection.js';
import { indicatorOf } from '../syntax/statement.js';
import { Kind, type Struct } from '../syntax/term.js';
import type { Row } from './sheet.js';

/** How many different names are told apart at one argument. */
const MAX_VALUES = 500;

/** The rows of one name and arity. */
export interface Tally {
  count: number;
  /** The top one. */
  readonly row: Row;
  /** Rows that between them have every name at every argument. A variable stands where there are too many. */
  readonly samples: Row[];
  /** For each argument, the hashes of those names, and 0 for a number. */
  readonly values: Set<number>[];
}

export class Census {
  /** By indicator. */
  readonly tallies = new Map<string, Tally>();
  private readonly byFunctor = new Map<number, Tally>();

  add(row: Row): void {
    const { event } = row;
    let tally = this.of(event);
    if (!tally) {
      tally = { count: 0, row, samples: [], values: event.args.map(() => new Set()) };
      this.tallies.set(indicatorOf(event), tally);
      this.byFunctor.set(event.functor, tally);
    }
    let isNew = tally.count++ === 0;
    for (let i = 0; i < event.args.length; i++) {
      const [arg, seen] = [event.args[i], tally.values[i]];
      if (seen.size <= MAX_VALUES && seen.size < seen.add(arg.kind === Kind.Struct ? arg.hash : 0).size) isNew = true;
    }
    if (!isNew) return;
    const args = event.args.map((arg, i) => (tally.values[i].size > MAX_VALUES ? Slot.at(i) : arg));
    tally.samples.push({ ...row, event: event.with(args) });
  }

  of(event: Struct): Tally | undefined {
    const tally = this.byFunctor.get(event.functor);
    return !tally || tally.row.event.sameFunctor(event) ? tally : this.tallies.get(indicatorOf(event));
  }
}
