/** One pass over a replayed log in one world: the timeline's events are paired with the observations as time goes on. */
import type { Time } from '../events/entries.js';
import { Split, type World } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { Problem } from '../problem.js';
import { isExternal } from '../cases/stops.js';
import type { Origin } from '../syntax/source.js';
import { indicatorOf, type Replay } from '../syntax/statement.js';
import { identical, type Struct } from '../syntax/term.js';
import { secondsIn } from '../syntax/units.js';
import { originOf } from '../events/fact.js';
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
  private readonly ignored: Patterns;
  private readonly rows: Iterator<Row, void>;
  private row: Row | void;
  /** A prediction from this time on need not be observed. */
  private readonly closing: Time;
  private next = 0;

  /** Throws a `Split` if the outcome is not the same all over the world. */
  constructor(
    private readonly roles: Roles,
    replay: Replay,
    readonly world: World,
  ) {
    const { log, knowledge } = roles;
    const unit = secondsIn(knowledge.theory.time?.unit ?? 'seconds');
    this.tolerance = replay.unit ? replay.tolerance.mul(secondsIn(replay.unit)).div(unit) : replay.tolerance;
    this.ignored = new Patterns(replay.ignored);
    this.matcher = new Matcher(world.compare);
    this.rows = log.allRows();
    this.row = this.rows.next().value;
    const last = log.span?.to ?? ZERO;
    this.closing = Linear.constant(last.sub(this.tolerance));

    const end = last.add(this.tolerance);
    for (let items; (items = this.predictions(end));) for (const item of items) this.predict(item);
    this.observeUpTo(undefined);
    this.expire(undefined);
    this.lookAhead();
  }

  /** Those of the next instant, unless it is after `end`. */
  private predictions(end: Rational | undefined): Item[] | undefined {
    const sweep = this.roles.knowledge.sweepOf(this.world);
    const isPast = (time: Time): boolean => !!end && this.world.compare(time, Linear.constant(end)) > 0;
    while (!sweep.begun || this.next >= sweep.timeline.events.all.length) {
      if (sweep.finished || (!sweep.settled && isPast(sweep.frontier!))) return undefined;
      const refusal = sweep.advance(end);
      if (refusal) throw refusal;
    }
    const { subject: event, fact, start } = sweep.timeline.events.all[this.next];
    const { time } = start;
    if (isPast(time)) return undefined;
    this.next++;
    if (!this.roles.outputs.has(event)) return [];
    return [{ side: 'predicted', event, time, deadline: time.shift(this.tolerance), rule: originOf(fact.steps) }];
  }

  private predict(item: Item): void {
    const { event, time } = item;
    this.observeUpTo(time);
    this.expire(time);
    const isOptional = this.ignored.has(event) || this.world.compare(time, this.closing) >= 0;
    const isLogged = this.roles.log.sheet.census.of(event) !== undefined;
    if (!isLogged && !isOptional && !this.unlogged.has(indicatorOf(event))) this.unlogged.set(indicatorOf(event), item);
    if (isLogged) this.matcher.add(isOptional ? { ...item, isExcused: true } : item);
  }

  private observeUpTo(limit: Time | undefined): void {
    for (; this.row; this.row = this.rows.next().value) {
      const { row } = this;
      if (!this.roles.outputs.has(row.event)) continue;
      const time = Linear.constant(row.time);
      if (limit && this.world.compare(time, limit) > 0) return;
      this.observations++;
      this.expire(time);
      this.matcher.add({ side: 'observed', event: row.event, time, deadline: time.shift(this.tolerance), row });
    }
  }

  private expire(now: Time | undefined): void {
    for (let item; (item = this.matcher.overdue(now));) this.matcher.giveUp(item);
  }

  /** The verdict is known by now, so whatever stops the timeline here is of no account. */
  private lookAhead(): void {
    const { matcher } = this;
    try {
      for (let n = 0; n < LOOK_AHEAD && matcher.isOpen && matcher.first!.unpaired.row; n++) {
        const item = this.predictions(undefined)?.find(({ event }: { event: Struct }) =>
          identical(event, matcher.first!.unpaired.event),
        );
        if (item) matcher.giveUp({ ...item, isExcused: true });
      }
    } catch (error) {
      if (error instanceof Problem ? isExternal(error.diagnostic) : !(error instanceof Split))
        throw error;
    }
  }
}
