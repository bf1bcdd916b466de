/**
 * Pairs the events that a model predicts with those that a log observes. Both come in order of time, and only those
 * that are within the tolerance of the present are kept. Pairing the earliest first leaves the fewest unpaired.
 */
import { identical, type Struct } from '../syntax/term.js';

export interface Occurrence<Time> {
  readonly side: 'predicted' | 'observed';
  readonly event: Struct;
  readonly time: Time;
  /** The last time at which its partner may come. */
  readonly deadline: Time;
  /** Set on a prediction that need not be observed. */
  readonly isExcused?: boolean;
}

/** An occurrence with no partner. `counterpart` is the same event on the other side, if that comes next and has none. */
export interface Mismatch<Item> {
  readonly unpaired: Item;
  counterpart?: Item;
}

export class Matcher<Time, Item extends Occurrence<Time>> {
  pairs = 0;
  /** How many occurrences of each side have no partner and no excuse. */
  unpaired = { predicted: 0, observed: 0 };
  first?: Mismatch<Item>;
  /** In order of time. Those of one event are all of one side. */
  private waiting: Item[] = [];
  /** Whether the first difference may still get its counterpart. */
  isOpen = false;

  constructor(private readonly compare: (a: Time, b: Time) => number) {}

  /** The occurrences that may yet find a partner. */
  get pending(): readonly Item[] {
    return this.waiting;
  }

  /** Gives the partner, if one was waiting. */
  add(item: Item): Item | undefined {
    const { waiting } = this;
    const at = waiting.findIndex(({ event, side }) => side !== item.side && identical(event, item.event));
    if (at < 0) return void waiting.push(item);
    const [partner] = waiting.splice(at, 1);
    this.pairs++;
    if (this.isOpen && identical(item.event, this.first!.unpaired.event)) this.isOpen = false;
    return partner;
  }

  /** Takes out the earliest occurrence if its deadline is before `now`. With no time, nothing more will come. */
  overdue(now: Time | undefined): Item | undefined {
    const [earliest] = this.waiting;
    return earliest && (now === undefined || this.compare(earliest.deadline, now) < 0)
      ? this.waiting.shift()
      : undefined;
  }

  /** Records that an occurrence has no partner. */
  giveUp(item: Item): void {
    if (this.isOpen && identical(item.event, this.first!.unpaired.event)) {
      if (item.side !== this.first!.unpaired.side) this.first = { ...this.first!, counterpart: item };
      this.isOpen = false;
    }
    if (item.isExcused) return;
    this.unpaired[item.side]++;
    if (!this.first) [this.first, this.isOpen] = [{ unpaired: item }, true];
  }
}
