/** One pass over a replayed log in one world: the timeline's events are paired with the observations as time goes on. */
import { isExternal } from '../cases/stops.js';
import { Rule } from '../engine/program/predicate.js';
import type { Time } from '../events/entries.js';
import { byRule, Fact, originOf } from '../events/fact.js';
import { commit, type Round, roundOf } from '../events/step.js';
import { Split, type World } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { guardReads, isAllowed } from '../narratives/inputs.js';
import { Problem } from '../problem.js';
import { batchOf, isLong, nextOf, Stream } from '../streams/stream.js';
import { Window } from '../streams/window.js';
import type { Origin } from '../syntax/source.js';
import { indicatorOf, type ReplayCommand } from '../syntax/statement.js';
import { identical } from '../syntax/term.js';
import { secondsIn } from '../syntax/units.js';
import { isAbout, objectsOf } from './extent.js';
import { Matcher, type Occurrence } from './matcher.js';
import { Patterns, type Roles } from './roles.js';
import type { Row } from './sheet.js';

export interface Item extends Occurrence<Time> {
  /** The row of an observation. */
  readonly row?: Row;
  /** The rule of a prediction. */
  readonly rule?: Origin;
}

/** How many instants past the log are searched for the prediction of an event that came early. */
const LOOK_AHEAD = 200;

export class Comparison {
  readonly matcher: Matcher<Time, Item>;
  readonly tolerance: Rational;
  observations = 0;
  /** By indicator, the first prediction of each kind of event that the log has none of. */
  readonly unlogged = new Map<string, Item>();
  /** The timeline around the first difference. */
  scene?: Window;
  /** The timeline as it is at the end of the log. */
  readonly rest: Window;
  private readonly stream: Stream;
  private readonly ignored: Patterns;
  private readonly rows: Iterator<Row, void>;
  /** The next row that may be an observation. */
  private row: Row | undefined;
  /** A prediction from this time on need not be observed. */
  private readonly closing: Time;

  /** Throws a `Split` if the outcome is not the same all over the world. */
  constructor(
    private readonly roles: Roles,
    command: ReplayCommand,
    readonly world: World,
  ) {
    const { log, knowledge } = roles;
    const { replay } = command;
    const unit = secondsIn(knowledge.theory.time?.unit ?? 'seconds');
    this.tolerance = replay.unit ? replay.tolerance.mul(secondsIn(replay.unit)).div(unit) : replay.tolerance;
    this.ignored = new Patterns(replay.ignored);
    this.matcher = new Matcher(world.compare);
    this.rows = log.allRows();
    this.nextRow();
    const last = log.span?.to ?? ZERO;
    this.closing = Linear.constant(last.sub(this.tolerance));
    this.stream = new Stream(knowledge, world, {
      reads: guardReads(knowledge.description),
      lag: this.tolerance,
      at: command,
    });

    this.stream.watching(() => this.compareUpTo(Linear.constant(last.add(this.tolerance))));
    this.expire(undefined);
    this.lookAhead();
    this.rest = Window.open(this.stream);
    if (this.matcher.first) this.scene ??= this.rest;
  }

  private compareUpTo(end: Time): void {
    const { stream, world, matcher, roles } = this;
    const { knowledge } = roles;
    // A global constraint is asked of the whole timeline.
    const forgets = isLong(knowledge) && !knowledge.program.violated.timed;
    let untilScene = Math.ceil(batchOf(knowledge.budget.limits) / 8);
    for (;;) {
      if (forgets && stream.isFull) stream.forget();
      const { next } = stream;
      if (forgets && matcher.first && !this.scene && next.round === 1 && untilScene-- === 0)
        this.scene = Window.copy(stream);
      const inputs = next.round === 1 ? this.observeUpTo(next.time) : [];
      const time = inputs.length > 0 ? Linear.constant(inputs[0].args[1] as Rational) : next.time;
      if (!time || !world.atMost(time, end)) return;
      const round = stream.commit(inputs.length > 0 ? { ...next, time } : next, inputs);
      for (const item of this.predictionsIn(round, inputs)) this.predict(item);
    }
  }

  private predictionsIn({ events, instant: { time } }: Round, inputs: readonly Fact[] = []): Item[] {
    const items: Item[] = [];
    for (const { subject: event, fact } of events) {
      if (this.roles.outputs.has(event) && !inputs.includes(fact))
        items.push({
          side: 'predicted',
          event,
          time,
          deadline: time.shift(this.tolerance),
          rule: originOf(fact.steps),
        });
    }
    return items;
  }

  private predict(item: Item): void {
    const { event, time } = item;
    this.expire(time);
    const isOptional = this.ignored.has(event) || this.world.atMost(this.closing, time);
    const isLogged = this.roles.log.sheet.census.of(event) !== undefined;
    if (!isLogged && !isOptional && !this.unlogged.has(indicatorOf(event))) this.unlogged.set(indicatorOf(event), item);
    if (isLogged) this.matcher.add(isOptional ? { ...item, isExcused: true } : item);
  }

  /** Stops sooner at a time that has rows to narrate as inputs, and gives those. */
  private observeUpTo(limit: Time | undefined): Fact[] {
    const inputs: Fact[] = [];
    for (; this.row; this.nextRow()) {
      const { row } = this;
      const time = Linear.constant(row.time);
      if (limit && !this.world.atMost(time, limit)) break;
      this.expire(time);
      const input = this.asInput(row, inputs);
      if (input) {
        inputs.push(input);
        limit = time;
        continue;
      }
      this.observations++;
      this.matcher.add({ side: 'observed', event: row.event, time, deadline: time.shift(this.tolerance), row });
    }
    return inputs;
  }

  private nextRow(): void {
    do this.row = this.rows.next().value ?? undefined;
    while (this.row && !this.roles.outputs.has(this.row.event));
  }

  /** The row as an event to narrate, if an input allows it and a fork without it has no prediction left for it. */
  private asInput({ event, time, line }: Row, others: readonly Fact[]): Fact | undefined {
    const { roles, world, stream } = this;
    const { horizon } = stream.state;
    if (!roles.inputs.has(event) || (horizon && !world.atMost(Linear.constant(time), horizon))) return undefined;
    const waiting = this.matcher.pending.filter((item) => identical(item.event, event));
    if (waiting[0]?.side === 'predicted') return undefined;
    const fork = stream.state.fork();
    const [now, end] = [time, time.add(this.tolerance)].map((each) => Linear.constant(each));
    const rounds = [commit(fork, { ...stream.next, time: now }, others)];
    for (let next = nextOf(fork); next.time && world.atMost(next.time, end); next = nextOf(fork)) {
      rounds.push(commit(fork, next));
      if (rounds.length > roles.knowledge.budget.limits.zeno + roles.log.sheet.count) break;
    }
    const predicted = rounds.flatMap((round) => this.predictionsIn(round, others));
    if (predicted.filter((item) => identical(item.event, event)).length > waiting.length) return undefined;
    const args = [event, time];
    const input = new Fact(
      '$narrated',
      args,
      byRule(new Rule(args, null, { at: { ...roles.log.at(line), names: [] } })),
    );
    const round = roundOf(stream.state, { ...stream.next, time: now }, [...others, input]);
    return isAllowed(stream.state, round, input) ? input : undefined;
  }

  private expire(now: Time | undefined): void {
    for (let item; (item = this.matcher.overdue(now));) this.matcher.giveUp(item);
  }

  /** The verdict is known by now, so whatever stops the timeline here is of no account. */
  private lookAhead(): void {
    const { matcher, stream } = this;
    const row = matcher.isOpen ? matcher.first!.unpaired.row : undefined;
    if (!row || !this.isLastWord(row)) return;
    try {
      for (let n = 0; n < LOOK_AHEAD && matcher.isOpen && stream.next.time; n++) {
        const item = this.predictionsIn(stream.commit()).find(({ event }) => identical(event, row.event));
        if (item) matcher.giveUp({ ...item, isExcused: true });
      }
    } catch (error) {
      if (error instanceof Problem ? isExternal(error.diagnostic) : !(error instanceof Split)) throw error;
    }
  }

  /** Whether no narrated row about the same things follows, which a later prediction might be the response to. */
  private isLastWord({ event, time }: Row): boolean {
    const { log } = this.roles;
    const objects = objectsOf(event);
    for (const row of log.rows(log.positionOf(time, true)))
      if (objects.length === 0 || isAbout(row.event, objects)) return false;
    return true;
  }
}
