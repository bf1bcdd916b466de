/** What a round does that can be seen. Two sets of inputs with one outcome need not both be followed. */
import type { Entry } from '../events/entries.js';
import { firstRule } from '../events/fact.js';
import type { Memory } from '../events/memory.js';
import { mayMatch } from '../events/readers.js';
import type { Read } from '../events/reads.js';
import { nameOf } from '../events/shape.js';
import type { State } from '../events/state.js';
import type { Effects, Round } from '../events/step.js';
import { print } from '../syntax/print.js';
import { isGround, type Term } from '../syntax/term.js';
import { isPast } from './anchors.js';

export class Outcomes {
  private readonly watchers: readonly Read[];

  /** `asked` is what the goal reads. */
  constructor(
    private readonly memory: Memory,
    private readonly asked: readonly Read[],
    { agenda, description }: State,
  ) {
    this.watchers = agenda.onEdges.flatMap((rule) => description.readsOf(rule, 1));
  }

  /** Undefined if it cannot be told from its text. With `isLasting` false, only the goal can see it, and only at its time. */
  of(
    state: State,
    { events, fired }: Round,
    { ended, begun }: Effects,
  ): { text: string; isLasting: boolean } | undefined {
    const { agenda, timeline } = state;
    const reads = (all: readonly Read[], event: Term): boolean =>
      all.some(({ role, subject }) => role === 'event' && mayMatch(subject, event));
    const hasRounds = agenda.onEdges.length > 0 && ended.length + begun.length > 0;
    const lasts = ({ subject }: Entry): boolean =>
      hasRounds || reads(this.watchers, subject) || !this.memory.sightOf(true, subject).window?.every(isPast);
    const seen = events.filter((event) => lasts(event) || reads(this.asked, event.subject));
    const starters = fired.filter(({ steps }) => agenda.starters.includes(firstRule(steps)!));
    if (state.live || ![...seen, ...begun].every(({ kind, subject }) => kind !== 'piece' && subject.ground))
      return undefined;
    if (!starters.every(({ args }) => isGround(args[0]))) return undefined;
    const texts = [
      ...seen.map(({ subject }) => nameOf(subject)),
      ...begun.map(({ subject }) => `+${nameOf(subject)}`),
      ...ended.map((entry) => `-${timeline.fluents.all.indexOf(entry)}`),
      ...starters.map(({ args }) => `${print(args[2])}:${print(args[0])}`),
    ];
    return { text: texts.sort().join('\n'), isLasting: texts.length > seen.length || seen.some(lasts) };
  }
}
