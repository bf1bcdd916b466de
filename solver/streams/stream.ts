/** A timeline that is swept once, and that forgets what no rule can look back on any more. */
import { raiseHint } from '../engine/search/budget.js';
import { DeadEnd, pileUp, tooManyEvents } from '../events/diagnoses.js';
import type { Entry, Instant } from '../events/entries.js';
import type { Fact } from '../events/fact.js';
import { Memory, rulesOf } from '../events/memory.js';
import { mayMatch } from '../events/readers.js';
import type { Read } from '../events/reads.js';
import type { NextInstant, State } from '../events/state.js';
import { begin, commit, type Round, step } from '../events/step.js';
import type { World } from '../events/world.js';
import { accumulation } from '../events/zeno.js';
import type { Limits } from '../limits.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { byValue } from '../linear/ranges.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { type Range, rangeOf } from '../linear/region.js';
import type { Knowledge } from '../load/knowledge.js';
import { Stop } from '../problem.js';
import { printName } from '../syntax/print.js';
import { diagnose, type Message, type Origin } from '../syntax/source.js';
import { Kind, slots } from '../syntax/term.js';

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

/** The values that an expression in the world's unknowns takes. */
export function rangeIn({ system, size }: World, expression: Linear): Range {
  const slot = Slot.at(size);
  return rangeOf(system.with(Linear.unknown(slot).minus(expression), '=')!, slot);
}

/** What is asked of a stream beside its own rules. */
export interface StreamReader {
  readonly reads: readonly Read[];
  /** How far it is behind the stream at most. */
  readonly lag: Rational;
  readonly at: Origin;
}

/** A number for the name of an event or a fluent. */
const keyOf = (isEvent: boolean, functor: number): number => 2 * functor + Number(isEvent);

export class Stream {
  readonly state: State;
  /** From this time on nothing has been forgotten. */
  start = ZERO;
  /** A copy shares the entries that had ended by this instant, and needs their derivations. */
  sharedUpTo = -1;
  private memory?: Memory;
  /** By the key of a name, how long after its end an entry can be read. Undefined if there is no bound. */
  private readonly windows = new Map<number, Rational | undefined>();
  /** By the key of a name, the latest end of an entry that was dropped. */
  private dropped = new Map<number, Rational>();
  private untilForgetting: number;
  private sinceNarrated = 0;

  constructor(
    private readonly knowledge: Knowledge,
    world: World,
    private readonly reader: StreamReader,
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
    const read = timeline.firstFrom({ lower: { value: now.sub(this.reader.lag), strict: false } });
    const position = Math.max(0, read - timeline.instants[0].index - Math.ceil(batchOf(limits) / 4));
    const start = timeline.instants[position].earliest ?? ZERO;
    // A live trajectory's rule is run again at each look-up, from its start.
    const live = state.live ? timeline.fluents.all.filter(({ kind }) => kind === 'live') : [];
    const present = [now, ...live.map((entry) => entry.start.earliest ?? ZERO)].sort(byValue)[0];
    const dropped = new Map(this.dropped);
    const isWanted = (entry: Entry): boolean => {
      const end = entry.end!.latest;
      if (!end || end.compare(start) >= 0) return true;
      const window = this.windowOf(entry);
      if (!window || end.add(window).compare(present) >= 0) return true;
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
      if (!(error instanceof Stop && error.diagnostic.code === 'memory' && this.memory)) throw error;
      throw new Stop(diagnose('error', { ...this.hoard('passed the limit on memory'), code: 'memory' }));
    }
  }

  private windowOf({ kind, subject }: Entry): Rational | undefined {
    const { state, windows } = this;
    const key = keyOf(kind === 'event', subject.functor);
    if (!windows.has(key)) {
      this.memory ??= new Memory(state, this.reader.reads);
      const { window } = this.memory.sightOf(kind === 'event', subject.with(slots(subject.args.length)));
      const lengths = window?.map((length) => rangeIn(state.world, length).upper?.value);
      windows.set(key, lengths?.every((length) => length !== undefined) ? lengths.sort(byValue).at(-1) : undefined);
    }
    return windows.get(key);
  }

  /** Names what most of the history is kept for. */
  private hoard(outcome: string): Message {
    const { state } = this;
    const counts = new Map<number, [count: number, Entry]>();
    for (const entry of [...state.timeline.events.all, ...state.timeline.fluents.all]) {
      const key = keyOf(entry.kind === 'event', entry.subject.functor);
      counts.set(key, [(counts.get(key)?.[0] ?? 0) + 1, entry]);
    }
    const [[, most]] = [...counts.values()].sort(([a], [b]) => b - a);
    const { kind, subject } = most;
    const window = this.windowOf(most);
    const isCause = ({ role, subject: read, back }: Read): boolean =>
      role === (kind === 'event' ? kind : 'fluent') &&
      mayMatch(read, subject.with(slots(subject.args.length))) &&
      (!back || String(rangeIn(state.world, back).upper?.value) === String(window));
    const [rule] = rulesOf(state).find(([each, at]) => state.description.readsOf(each, at).some(isCause)) ?? [];
    const name = `\`${printName(subject.name)}/${subject.args.length}\``;
    const reach = window ? `looks back on ${name} for as long as ${window}` : `needs all the history of ${name}`;
    const raise = raiseHint('events', this.knowledge.budget.limits.events);
    return {
      code: 'events',
      message: `this ${reach}, and the history ${outcome}, at time ${state.timeText(state.now)}.`,
      hint: `Bound how far back it looks, or keep what it needs in a fluent. ${raise}`,
      at: rule?.site.at ?? this.reader.at,
    };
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
