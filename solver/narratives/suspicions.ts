/** Picking out a few narratives that may deserve a warning. Running them as ordinary narratives gives it. */
import type { Description } from '../events/description.js';
import type { Entry } from '../events/entries.js';
import { mayMatch, TermMap } from '../events/readers.js';
import type { Read } from '../events/reads.js';
import { shapeOf } from '../events/shape.js';
import type { State } from '../events/state.js';
import { Slot } from '../linear/projection.js';
import { print } from '../syntax/print.js';
import { Kind, type Struct } from '../syntax/term.js';

const EACH = 3;

export class Suspicions {
  /** The fluents that the goal reads and that trajectories give a value, with a slot for that. */
  private readonly valued: Struct[] = [];
  private readonly raised = new Map<unknown, number>();

  constructor(description: Description, reads: readonly Read[]) {
    const known = new TermMap<true>();
    for (const { role, subject } of reads) {
      const at = role === 'fluent' && subject.kind === Kind.Struct ? description.valueOf(subject) : undefined;
      if (at === undefined) continue;
      const own = subject as Struct;
      const pattern = own.with(own.args.map((arg, i) => (i === at || arg.kind === Kind.Slot ? Slot.at(i) : arg)));
      if (!known.get(pattern)) known.add(pattern, this.valued.push(pattern) > 0 || true);
    }
  }

  /** Whether the state has a notice, or a fluent with no value or with two, that few before it had. */
  areRaisedBy({ notices, timeline, description, horizon }: State): boolean {
    const reasons: unknown[] = [...notices.keys()].filter((rule) => !this.raised.has(rule));
    // The goal may be about a time past the horizon, which one narrative is enough to show.
    if (horizon && !this.raised.has(horizon)) reasons.push(horizon);
    const mayRunOut = ({ kind, fact, at, subject }: Entry): boolean =>
      kind === 'piece' &&
      (shapeOf(fact, subject, fact.args[at + 1])?.bounds.filter(({ relation }) => relation !== '=').length ?? 2) > 1;
    for (const pattern of this.valued) {
      const open = timeline.fluents.open(pattern).filter(({ subject }) => mayMatch(pattern, subject));
      const at = description.valueOf(pattern)!;
      const keys = open.map(({ subject }) => print(subject.with(subject.args.with(at, pattern.args[at]))));
      if (open.length === 0) reasons.push(`no ${print(pattern)}`);
      else if (new Set(keys).size < keys.length) reasons.push(`two ${print(pattern)}`);
      else if (open.some(mayRunOut)) reasons.push(`short ${print(pattern)}`);
    }
    const fresh = reasons.filter((reason) => (this.raised.get(reason) ?? 0) < EACH);
    for (const reason of fresh) this.raised.set(reason, (this.raised.get(reason) ?? 0) + 1);
    return fresh.length > 0;
  }
}
