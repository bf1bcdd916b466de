/**
 * A state between two times, reduced to what its future depends on: a key that says what holds, and a region for its
 * times and values, measured from now. Two states with one key can be compared, and one can be made again from this.
 */
import { type Constraint, Linear } from '../linear/expression.js';
import { project, Slot } from '../linear/projection.js';
import { MINUS_ONE, ONE, type Rational, ZERO } from '../linear/rational.js';
import { contains, convexUnion } from '../linear/region.js';
import { System } from '../linear/system.js';
import { print } from '../syntax/print.js';
import { identical, Kind, Struct, type Term } from '../syntax/term.js';
import { type Abstraction, timestampsIn } from './abstraction.js';
import { BEGINNING, Entry, type Instant, START, type Time } from './entries.js';
import { firstRule } from './fact.js';
import { atMost, lengthOf } from './memory.js';
import { type ShapeBound, definedBy, factOf, normalised, type Shape, shapeOf, TIME, textOf } from './shape.js';
import type { State } from './state.js';
import { SweptTimeline } from './timeline.js';
import type { World } from './world.js';

/** A number of the state. It is compared as `value`, less `weight` times now, less the coordinate that is its `base`. */
interface Coordinate {
  readonly value: Linear;
  readonly weight: Rational;
  base?: Coordinate;
  /** Set if it is left out of the comparison, and so may be anything. */
  isFree?: boolean;
  slot?: Slot;
}

/** A start or an end: at a coordinate, at the beginning, or at least this long ago. */
type Moment = { readonly index: number; readonly at?: Coordinate; readonly ago?: Linear };

interface Item {
  readonly text: string;
  readonly kind: Entry['kind'] | 'applied';
  readonly name: string;
  readonly shape: Shape;
  /** One for each bound of the shape. */
  readonly rests: readonly Coordinate[];
  readonly start?: Moment;
  readonly end?: Moment;
  readonly cause?: Item;
  /** The rate of a quantity, or the number of a trigger's rule. */
  readonly tag?: Term;
}

const AT_BEGINNING: Moment = { index: -1 };

export class Snapshot {
  private constructor(
    readonly key: string,
    /** Over the parameters, then now, then the other coordinates. */
    readonly region: System,
    /** Whether it stands for more than the state, shifted to any late time or with other totals. */
    readonly isWider: boolean,
    private readonly items: readonly Item[],
    private readonly coordinates: readonly Coordinate[],
    /** Bounds on now that `region` leaves out. */
    private readonly late: readonly Constraint[],
    private readonly origin: State,
    private readonly abstraction: Abstraction,
  ) {}

  /** Undefined if the state has something that is not linear. It may split the state's world. */
  static of(state: State, abstraction: Abstraction): Snapshot | undefined {
    const { world, now, description, horizon } = state;
    const { memory, lateAfter } = abstraction;
    if (state.live || !world.isNumeric || state.given < world.inputs.length) return undefined;
    const threshold =
      lateAfter && memory.reach && !state.told
        ? lengthOf(world, [...memory.reach, Linear.constant(lateAfter)])
        : undefined;
    const isLate =
      threshold !== undefined &&
      atMost(world, threshold, now, abstraction.isLazy) &&
      (!horizon || world.atMost(now, horizon));
    const items = itemsOf(state, abstraction, isLate);
    if (!items) return undefined;
    const sorted = items.toSorted((a, b) => (a.text < b.text ? -1 : a.text > b.text ? 1 : 0));
    const clock: Coordinate = { value: now, weight: ZERO, isFree: isLate };
    const own = sorted.flatMap(({ start, end, rests }) => [start?.at, end?.at, ...rests].filter((each) => !!each));
    const coordinates = [clock, ...own];
    const count = description.program.setting.parameterCount;
    coordinates.forEach((each, i) => (each.slot = Slot.at(count + i)));

    const measured = ({ value, weight, base }: Coordinate): Linear =>
      base ? value.plus(now, weight.neg()).minus(measured(base)) : value.plus(now, weight.neg());
    const parameters = Array.from({ length: count }, (_, i) =>
      world.region.terms[i].kind === Kind.Struct ? undefined : Linear.unknown(Slot.at(i)),
    );
    const region = imageOf(world, [
      ...parameters,
      ...coordinates.map((each) => (each.isFree ? undefined : measured(each))),
    ]);
    const late: Constraint[] = [];
    if (isLate) late.push({ expression: threshold.minus(Linear.unknown(clock.slot!)), relation: '=<' });
    if (isLate && horizon) late.push({ expression: Linear.unknown(clock.slot!).minus(horizon), relation: '=<' });
    const places = new Map(sorted.map((item, i) => [item, i]));
    const key = [
      isLate ? 'late' : (state.told?.serial ?? 'over'),
      ...world.region.terms.slice(0, count).map((term) => (term.kind === Kind.Struct ? print(term) : '')),
      ...world.assumed
        .map(({ predicate, args, negative }) => `${negative} ${print(new Struct(predicate.name, args))}`)
        .sort(),
      ...sorted.map(({ text, cause }) => (cause ? `${text} of ${places.get(cause)}` : text)),
    ].join('\n');
    // What is kept must not keep the timeline alive.
    const origin = state.fork(world.over(System.EMPTY, count), EMPTY);
    origin.applied = [];
    return new Snapshot(
      key,
      region,
      coordinates.some(({ isFree }) => isFree),
      items,
      coordinates,
      late,
      origin,
      abstraction,
    );
  }

  /** The two must have one key. */
  contains(other: Snapshot): boolean {
    return contains(this.region, other.region);
  }

  /** One that stands for both and no more, if there is one. */
  unitedWith(other: Snapshot): Snapshot | undefined {
    const { key, region, items, coordinates, late, origin, abstraction } = this;
    const closure = other.region.constraints.map(({ expression, relation }) => ({
      expression,
      relation: relation === '<' ? ('=<' as const) : relation,
    }));
    const touches = System.of([
      ...region.constraints.map(({ expression, relation }) => ({
        expression,
        relation: relation === '<' ? ('=<' as const) : relation,
      })),
      ...closure,
    ]);
    const both = touches && convexUnion([region, other.region]);
    return both ? new Snapshot(key, both, true, items, coordinates, late, origin, abstraction) : undefined;
  }

  /**
   * A state with unknowns of its own, and what each of those was in the state that this was taken of. With `from`, now is
   * no earlier than that.
   */
  restore(from?: Rational): { state: State; sources: Linear[] } {
    const { coordinates, origin } = this;
    const count = origin.world.size;
    const clock = Linear.unknown(coordinates[0].slot!);
    const measured = ({ slot, weight, base }: Coordinate): Linear => {
      const own = Linear.unknown(slot!).plus(clock, weight.neg());
      return base ? own.minus(measured(base)) : own;
    };
    const absolute = ({ expression, relation }: Constraint): Constraint => ({
      expression: expression.map((slot) =>
        slot.id < count ? Linear.unknown(slot) : measured(coordinates[slot.id - count]),
      ),
      relation,
    });
    const since: Constraint[] = from ? [{ expression: Linear.constant(from).minus(clock), relation: '=<' }] : [];
    const whole = System.of([...this.region.constraints.map(absolute), ...this.late, ...since])!;
    const defined = new Set(whole.definitions.map(({ unknown }) => unknown));
    const free = coordinates.filter(({ slot }) => !defined.has(slot!));
    const places = new Map(free.map(({ slot }, i) => [slot as unknown, Slot.at(count + i)]));
    const renamed = (slot: { id: number }): Slot => places.get(slot) ?? Slot.at(slot.id);
    const system = new System(
      whole.definitions.filter(({ unknown }) => unknown.id < count),
      whole.rows,
    ).rename(renamed);
    const world = origin.world.over(system, count + free.length);
    const valueOf = ({ slot }: Coordinate): Linear => whole.reduce(Linear.unknown(slot!)).rename(renamed);
    const sources = [
      ...Array.from({ length: count }, (_, i) => Linear.unknown(Slot.at(i))),
      ...free.map(({ value }) => value),
    ];
    return { state: this.stateIn(world, valueOf), sources };
  }

  private stateIn(world: World, valueOf: (coordinate: Coordinate) => Linear): State {
    const now = valueOf(this.coordinates[0]);
    const instants: Instant[] = [];
    const instantAt = (index: number, time: Time): Instant => {
      const instant = { index, time, earliest: undefined, latest: undefined, narrated: false };
      return instants[instants.push(instant) - 1];
    };
    const instantOf = ({ index, at, ago }: Moment): Instant =>
      at || ago ? instantAt(Math.max(index, 0), at ? valueOf(at) : now.minus(ago!)) : BEGINNING;
    const timeline = new SweptTimeline();
    const state = this.origin.fork(world, timeline);
    const entries = new Map<Item | undefined, Entry>();
    for (const item of this.items) {
      const { kind, name, tag, rests } = item;
      const bounds = item.shape.bounds.map((bound, i) => ({ ...bound, rest: valueOf(rests[i]) }));
      const shape = normalised(world, { subject: item.shape.subject, bounds }, []);
      const fact = factOf(world, shape, name, (subject, time) => {
        if (kind !== 'piece') return kind === 'applied' ? [subject, time, tag!] : [subject];
        return [new Struct(subject.name, subject.args.slice(0, -1)), tag ?? ZERO, subject, time];
      });
      if (kind === 'applied') state.applied = [...state.applied, fact];
      else {
        const entry = new Entry(kind, fact, kind === 'piece' ? 2 : 0, instantOf(item.start!), entries.get(item.cause));
        if (item.end) entry.end = instantOf(item.end);
        entries.set(item, entry);
        timeline.add(entry);
      }
    }
    instants.sort((a, b) => a.index - b.index);
    instantAt((instants.at(-1)?.index ?? 0) + 1, now);
    timeline.instants = instants;
    timeline.forgotten = this.abstraction.memory.forgottenAt(now);
    state.next = state.ratesUntil = undefined;
    state.settling = state.description.rate.rules.length > 0 ? { then: undefined, tried: [] } : undefined;
    return state;
  }
}

const EMPTY = new SweptTimeline();

/** What the world says about some expressions: slot i is expression i. */
function imageOf(world: World, expressions: readonly (Linear | undefined)[]): System {
  const { definitions, rows } = world.system;
  const more = [...definitions];
  const targets = expressions.map((expression) => {
    const value = expression && world.system.reduce(expression);
    if (!value || value.isConstant) return value?.constant;
    const unknown = Slot.at(world.size + more.length);
    return more.push({ unknown, value }) ? unknown : undefined;
  });
  return project(new System(more, rows), targets);
}

/** In the order of the timeline. */
function itemsOf(
  state: State,
  { memory, totals, matters, marks, isLazy }: Abstraction,
  isLate: boolean,
): Item[] | undefined {
  const { world, now, timeline, description } = state;
  const items = new Map<unknown, Item>();
  const oldEvents = new Set<string>();
  const levels = new Map<string, Coordinate[]>();
  const timeAt = ({ index, time }: Instant): Moment => ({ index, at: { value: time, weight: ONE } });

  for (const entry of [...timeline.events.all, ...timeline.fluents.all]) {
    const { kind, fact, at, start, end, cause } = entry;
    const isEvent = kind === 'event';
    if (
      (!isEvent && end && start !== BEGINNING && end.time.equals(start.time)) ||
      memory.isPast(world, now, entry, isLazy)
    )
      continue;
    const { window, age, onlyLatest } = memory.sightOf(isEvent, entry.subject);
    if (onlyLatest && end && kind !== 'piece' && entry.subject.ground && isFollowed(timeline, entry)) continue;
    const ago = age && lengthOf(world, age);
    const isOld = ago !== undefined && (ago === START || atMost(world, start.time, now.minus(ago), isLazy));
    const from = isOld ? { index: start.index, ago } : start === BEGINNING && !isLate ? AT_BEGINNING : timeAt(start);

    let shape = shapeOf(fact, entry.subject, kind === 'piece' ? fact.args[at + 1] : undefined);
    if (!shape) return undefined;
    const isIdle = !isEvent && matters?.(entry.subject) === false;
    if (isIdle) shape = withoutValue(shape);
    const stamps =
      isEvent || isIdle ? [] : (marks?.get(shape.subject.functor) ?? timestampsIn(description, shape.subject));
    const isSeenLater = totals && isLate && !isEvent && !isIdle && window?.some((length) => length !== START);
    const level = isSeenLater
      ? (description.valueOf(shape.subject) ?? (fact.name === '$flow' ? shape.subject.args.length - 1 : undefined))
      : undefined;
    shape = normalised(world, shape, level === undefined ? stamps : [...stamps, level]);
    const { subject } = shape;
    shape = { subject, bounds: shape.bounds.filter((bound) => !saysOnlyThatItHasBegun(world, bound, start)) };
    const rests = shape.bounds.map((bound): Coordinate => {
      const slot = definedBy(bound);
      const isStamp = stamps.some((i) => subject.args[i] === slot);
      const coordinate = { value: bound.rest, weight: isStamp ? MINUS_ONE : bound.own.coefficientOf(TIME).neg() };
      if (level !== undefined && slot === subject.args[level]) {
        const name = textOf({ subject, bounds: [] });
        if (!levels.get(name)?.push(coordinate)) levels.set(name, [coordinate]);
      }
      return coordinate;
    });
    const when = `${isOld ? 'old' : from === AT_BEGINNING ? 'first' : 'new'}${end ? ' ended' : ''}`;
    const text = `${isEvent ? 'event' : kind === 'fluent' ? kind : fact.name} ${textOf(shape)} ${when}`;
    if (isEvent && isOld && rests.length === 0 && oldEvents.size === oldEvents.add(text).size) continue;
    const tag = fact.name === '$flow' ? (isIdle ? ZERO : fact.args[1]) : undefined;
    const name = kind === 'piece' ? fact.name : '';
    const own = {
      text,
      kind,
      name,
      shape,
      rests,
      tag,
      start: from,
      cause: name === 'trajectory' ? items.get(cause) : undefined,
    };
    items.set(entry, end && !isEvent ? { ...own, end: timeAt(end) } : own);
  }
  for (const coordinates of levels.values()) {
    const base = coordinates.at(-1)!;
    base.isFree = true;
    for (const other of coordinates.slice(0, -1)) other.base = base;
  }
  for (const fact of state.applied) {
    if (fact.steps && !state.agenda.starters.includes(firstRule(fact.steps)!)) continue;
    const found = shapeOf(fact, fact.args[0] as Struct);
    if (!found) return undefined;
    const shape = normalised(world, found, []);
    const text = `applied ${print(fact.args[2])} ${textOf(shape)}`;
    const rests = shape.bounds.map(({ rest }) => ({ value: rest, weight: ZERO }));
    items.set(rests.length === 0 ? text : fact, {
      text,
      kind: 'applied',
      name: '$trigger',
      shape,
      rests,
      tag: fact.args[2],
    });
  }
  return [...items.values()];
}

/** Whether the same event or fluent has come again since. */
function isFollowed({ events, fluents }: SweptTimeline, { kind, subject, start }: Entry): boolean {
  const isSame = (other: Entry): boolean => other.kind === kind && identical(other.subject, subject);
  const isEmpty = (other: Entry): boolean => kind !== 'event' && !!other.end?.time.equals(other.start.time);
  return (kind === 'event' ? events : fluents)
    .of(subject)
    .all.some((other) => other.start.index > start.index && isSame(other) && !isEmpty(other));
}

function withoutValue(shape: Shape): Shape {
  const { subject, bounds } = shape;
  const value = subject.args.at(-1);
  if (!value || value.kind === Kind.Struct || subject.args.indexOf(value) < subject.args.length - 1) return shape;
  const others = bounds.filter(({ own }) => !own.unknowns.includes(value as Slot));
  return { subject: subject.with(subject.args.with(-1, ZERO)), bounds: others };
}

function saysOnlyThatItHasBegun(world: World, { own, rest, relation }: ShapeBound, start: Instant): boolean {
  if (relation === '=' || own.unknowns.length > 1 || own.unknowns[0] !== TIME || own.coefficients[0].sign > 0)
    return false;
  const isClosed = start === BEGINNING && relation === '<';
  return world.system.implies({ expression: rest.minus(start.time), relation: isClosed ? '<' : '=<' });
}
