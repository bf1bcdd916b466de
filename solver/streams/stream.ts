/** A timeline that is swept once, and that forgets what no rule can look back on any more. */
import { raiseHint } from '../engine/search/budget.js';
import { DeadEnd, pileUp, tooManyEvents } from '../events/diagnoses.js';
import type { Entry, Instant } from '../events/entries.js';
import type { Fact } from '../events/fact.js';
import type { NextInstant, State } from '../events/state.js';
import { begin, commit, type Round, step } from '../events/step.js';
import type { World } from '../events/world.js';
import { accumulation } from '../events/zeno.js';
import type { Limits } from '../limits.js';
import { Linear } from '../linear/expression.js';
import { byValue } from '../linear/ranges.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import { Stop } from '../problem.js';
import { printName } from '../syntax/print.js';
import { diagnose, type Message } from '../syntax/source.js';
import { Kind } from '../syntax/term.js';
import { keyOf, type Need, Needs, needsOfSweep } from './needs.js';

/** What a batch makes should mostly die before the collector has to move it. */
const MAX_BATCH = 2_000;
const LONG = 16_000;

/** How many instants are swept between two times of forgetting. */
export const batchOf = ({ events }: Limits): number => Math.max(2, Math.min(MAX_BATCH, Math.floor(events / 12)));

/** A shorter narrative is kept whole, and so serves every request. */
export function isLong({ theory, budget }: Knowledge): boolean {
  const rows = theory.logs.reduce((sum, { sheet }) => sum + sheet.count, 0);
  return theory.library === 'ec' && rows > Math.min(LONG, budget.limits.events / 6);
}

export class Stream {
  readonly state: State;
  /** From this time on nothing has been forgotten. */
  start = ZERO;
  /** A copy shares the entries that had ended by this instant, and needs their derivations. */
  sharedUpTo = -1;
  private needs?: Needs;
  /** By the key of a name, the latest end of an entry that was dropped. */
  private dropped = new Map<number, Rational>();
  private untilForgetting: number;
  private sinceNarrated = 0;

  /** `own` are the needs of whoever reads the stream, who is at most `lag` behind it. */
  constructor(
    private readonly knowledge: Knowledge,
    world: World,
    private readonly own: readonly Need[],
    private readonly lag: Rational,
  ) {
    this.state = begin(knowledge.description, world);
    this.untilForgetting = batchOf(knowledge.budget.limits);
  }

  /** Whether a batch of instants has been swept since it last forgot. */
  get isFull(): boolean {
    return this.untilForgetting <= 0 && this.next.round === 1;
  }

  get next(): NextInstant {
    return nextOf(this.state);
  }

  commit(next = this.next, inputs?: readonly Fact[]): Round {
    const { state } = this;
    const { budget } = this.knowledge;
    const round = commit(state, next, inputs);
    this.untilForgetting--;
    this.sinceNarrated = round.instant.narrated ? 0 : this.sinceNarrated + 1;
    if (this.untilForgetting % 64 === 0) budget.sweptTo = round.instant.earliest?.toNumber();
    if (Math.max(this.sinceNarrated, state.timeline.events.all.length / 2) > budget.limits.events)
      throw tooManyEvents(budget.limits.events, state.timeText(state.now));
    const limit = this.sinceNarrated % 8 === 7 ? accumulation(state.timeline.instants, budget.limits.zeno) : undefined;
    if (limit) throw pileUp(state.timeline.events.all.at(-1)?.fact, limit, budget.limits.zeno);
    return round;
  }

  /** The last quarter of a batch is kept whole, so that what is found next can be explained. */
  forget(): void {
    const { state, knowledge } = this;
    const { timeline } = state;
    const { limits } = knowledge.budget;
    const now = timeline.instants.at(-1)!.earliest ?? ZERO;
    const read = timeline.firstFrom({ lower: { value: now.sub(this.lag), strict: false } });
    const position = Math.max(0, read - timeline.instants[0].index - Math.ceil(batchOf(limits) / 4));
    const start = timeline.instants[position].earliest ?? ZERO;
    // A live trajectory's rule is run again at each look-up, from its start.
    const live = state.live ? timeline.fluents.all.filter(({ kind }) => kind === 'live') : [];
    const present = [now, ...live.map((entry) => entry.start.earliest ?? ZERO)].sort(byValue)[0];
    const needs = (this.needs ??= new Needs([...needsOfSweep(state.description, state.world), ...this.own]));
    const dropped = new Map(this.dropped);
    const isWanted = (entry: Entry): boolean => {
      const end = entry.end!.latest;
      if (!end || end.compare(start) >= 0) return true;
      const need = needs.of(entry);
      if (need && (!need.back || end.add(need.back).compare(present) >= 0)) return true;
      const key = keyOf(entry.kind === 'event', entry.subject.functor);
      if (end.compare(dropped.get(key) ?? ZERO) >= 0) dropped.set(key, end);
      if (entry.last > this.sharedUpTo) cutOff(entry);
      return false;
    };
    const instants: Instant[] = timeline.instants.slice(Math.max(0, position - Math.min(limits.zeno, batchOf(limits))));
    const kept = (state.timeline = timeline.fork(isWanted, instants));
    const latest = [...dropped.values()].sort(byValue).at(-1);
    kept.forgotten = (isEvent, subject) => {
      const end = subject.kind === Kind.Struct ? dropped.get(keyOf(isEvent, subject.functor)) : latest;
      return end && Linear.constant(end);
    };
    [this.dropped, this.start] = [dropped, latest && start.compare(this.start) > 0 ? start : this.start];
    // Calls that do not read the timeline may still have a time among their arguments.
    const { tables } = knowledge.machine.scheduler.shared;
    if (tables.weight > Math.min(limits.cache, 5 * MAX_BATCH)) tables.drop();
    const size = kept.events.all.length + kept.fluents.all.length;
    this.untilForgetting = Math.max(batchOf(limits), Math.min(size, limits.events / 4));
    const past = kept.events.all.length + kept.fluents.all.filter(({ end }) => end).length;
    if (past > limits.events) throw new DeadEnd(this.hoard(`passed the limit of ${limits.events} events`));
  }

  /** Runs `work`. If memory runs out, the message names the rule that keeps the most. */
  watching<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Stop && error.diagnostic.code === 'memory' && this.needs)) throw error;
      throw new Stop(diagnose('error', { ...this.hoard('passed the limit on memory'), code: 'memory' }));
    }
  }

  private hoard(outcome: string): Message {
    const { state } = this;
    const counts = new Map<Need, [number, Entry]>();
    for (const entry of [...state.timeline.events.all, ...state.timeline.fluents.all]) {
      const need = this.needs!.of(entry);
      if (need) counts.set(need, [(counts.get(need)?.[0] ?? 0) + 1, entry]);
    }
    const stop = `the history ${outcome}, at time ${state.timeText(state.now)}.`;
    const raise = raiseHint('events', this.knowledge.budget.limits.events);
    const [most] = [...counts].sort(([, [a]], [, [b]]) => b - a);
    if (!most) return { code: 'events', message: stop, hint: raise };
    const [{ back, at }, [, { subject }]] = most;
    const name = `\`${printName(subject.name)}/${subject.args.length}\``;
    const reach = back ? `looks back on ${name} for as long as ${back}` : `needs all the history of ${name}`;
    const hint = `Bound how far back it looks, or keep what it needs in a fluent. ${raise}`;
    return { code: 'events', message: `this ${reach}, and ${stop}`, hint, at };
  }
}

export function nextOf(state: State): NextInstant {
  while (!state.next) step(state);
  return state.next;
}

/** The derivations of later entries may still hold this one. It must not hold all those before it in its turn. */
function cutOff(entry: Entry): void {
  Object.assign(entry, { fact: entry.fact.bare, cause: entry.fact.name === 'trajectory' ? entry.cause : undefined });
}
