/**
 * When some rules will next hold if nothing happens. Each instance of a rule is solved once for all later times, and
 * again only when something that it read has changed. It serves worlds in which every time is a number.
 */
import { type Predicate, reachedBy, type Rule } from '../engine/program/predicate.js';
import type { Rational } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import { isExternal } from '../engine/search/budget.js';
import { Stop } from '../problem.js';
import { instantiate, type Term, Var } from '../syntax/term.js';
import type { Entry, Time } from './entries.js';
import type { Fact } from './fact.js';
import { Heap } from './heap.js';
import { Instances, type Readers, TermMap, WHOLE } from './readers.js';
import { type History, View } from './view.js';
import { Split } from './world.js';

/** A solution of a rule, and the times after now at which it holds. */
export interface Forecast {
  readonly fact: Fact;
  readonly range: Range<Time>;
}

interface Alarm extends Forecast {
  readonly rule: Rule;
  readonly key: Term;
  stale: boolean;
}

/** Some rules of a predicate whose first argument says what they are about. */
export interface Watched {
  readonly predicate: Predicate;
  readonly rules: readonly Rule[];
  /** The position of the time. */
  readonly at: number;
}

/** The solutions after `now` and up to `bound`. */
export function forecast(view: View, watched: Watched, now: Time, bound: Time | undefined, key = WHOLE): Forecast[] {
  const { predicate, rules, at } = watched;
  if (rules.length === 0) return [];
  const { world } = view;
  const fiber = view.fiberAfter(now, bound);
  const args: Term[] = [instantiate(key, [])];
  for (let i = 1; i < predicate.arity; i++) args.push(i === at ? fiber.clock : new Var());
  return world
    .solve(fiber, { predicate, args, rules })
    .map((fact) => ({ fact, range: world.rangeOf(fact, fact.args[at]) }));
}

const STEPS_FOR_RULE = 20_000;
const STEPS_FOR_CLAUSE = 50;

const startOf = ({ range }: Forecast): Rational => range.lower!.value.constant;

export class Alarms {
  private readonly byInstance = new Map<Rule, TermMap<Alarm[]>>();
  private later = new Heap<Alarm>((a, b) => startOf(a).compare(startOf(b)));
  /** Those that have left the heap, as they had begun or were the next to. */
  private near: Alarm[] = [];
  private staleCount = 0;
  private changed = new Instances();
  /** The rules that are solved at every instant, and only up to the next. */
  private unwatched: Rule[];
  private rules: readonly Rule[];
  /** By functor, the rules that have got as far as looking it up. Those that looked up any are under `undefined`. */
  private readonly readBy = new Map<number | undefined, Rule[]>();
  private readonly fuel: number;

  constructor(
    history: History,
    private readonly watched: Watched,
    private readonly readers: Readers,
  ) {
    // What these give depends on the range of times that they are asked about.
    const isRelative = (rule: Rule): boolean =>
      reachedBy(rule, ({ name, native, uses, called }) => (name === '$sweep' ? [] : native ? uses : called)).some(
        ({ name }) => name === 'sup' || name === 'inf' || name === 'call',
      );
    this.unwatched = watched.rules.filter(isRelative);
    this.rules = watched.rules.filter((rule) => !this.unwatched.includes(rule));
    for (const rule of this.rules) this.changed.add(rule, WHOLE);
    let clauses = history.timeline.fluents.all.length;
    for (const { rules } of history.description.program.predicates.values()) clauses += rules.length;
    this.fuel = STEPS_FOR_RULE + STEPS_FOR_CLAUSE * clauses;
  }

  /** The entry has begun or ended. */
  touch(entry: Entry): void {
    const named = this.readBy.get(entry.subject.functor);
    const any = this.readBy.get(undefined);
    if (named) this.readers.touch(entry, this.changed, named);
    if (any) this.readers.touch(entry, this.changed, any);
  }

  /** The forecasts that have begun by `now`, and at least the first of the others if it begins by `bound`. */
  due(history: History, now: Time, bound: Time | undefined): Forecast[] {
    if (this.changed.all.length > 0) this.refresh(history, now);
    const due =
      this.unwatched.length > 0
        ? forecast(new View(history), { ...this.watched, rules: this.unwatched }, now, bound)
        : [];
    const { later } = this;
    const isOver = ({ range: { upper } }: Alarm): boolean => !!upper && upper.value.constant.compare(now.constant) <= 0;
    let limit = bound?.constant;
    if (this.near.length > 0) {
      const near = this.near.filter((alarm) => !alarm.stale && !(isOver(alarm) && this.retire(alarm)));
      this.near = [];
      for (const alarm of near) (startOf(alarm).compare(now.constant) <= 0 ? this.near : later).push(alarm);
    }
    for (let top = later.top; top && (top.stale || !limit || startOf(top).compare(limit) <= 0); top = later.top) {
      later.pop();
      if (top.stale || (isOver(top) && this.retire(top))) continue;
      this.near.push(top);
      if (startOf(top).compare(now.constant) > 0) limit = startOf(top);
    }
    for (const alarm of this.near) {
      const hasBegun = startOf(alarm).compare(now.constant) <= 0;
      const { fact, range } = alarm;
      due.push(hasBegun ? { fact, range: { lower: { value: now, strict: true }, upper: range.upper } } : alarm);
    }
    return due;
  }

  private retire(alarm: Alarm): true {
    alarm.stale = true;
    const instances = this.byInstance.get(alarm.rule)!;
    if (instances.get(alarm.key)?.every(({ stale }) => stale)) instances.delete(alarm.key);
    return true;
  }

  private refresh(history: History, now: Time): void {
    for (const { rule, key } of this.changed.all) {
      if (!this.rules.includes(rule)) continue;
      const found = this.solve(history, rule, key, now);
      const alarms = (found ?? []).map(({ fact, range }): Alarm => ({
        fact,
        range,
        rule,
        key: this.readers.keyOf(rule, fact.args[0]),
        stale: false,
      }));
      // A head with no one key could not be found again.
      const isLost = alarms.some((alarm) => alarm.key === WHOLE) && this.readers.isKeyed(rule);
      this.drop(rule, found && !isLost ? key : WHOLE);
      if (found && !isLost) for (const alarm of alarms) this.add(alarm);
      else {
        this.rules = this.rules.filter((other) => other !== rule);
        this.unwatched = this.watched.rules.filter((other) => !this.rules.includes(other));
      }
    }
    this.changed = new Instances();
    if (this.staleCount < 1_000 + this.later.size / 2) return;
    this.later = this.later.filtered(({ stale }) => !stale);
    this.staleCount = 0;
  }

  /** Undefined if that runs into anything that a look as far as the next instant might not. */
  private solve(history: History, rule: Rule, key: Term, now: Time): Forecast[] | undefined {
    const { budget } = history.world.machine.scheduler;
    const { events, fluents } = history.timeline;
    events.onRead = fluents.onRead = (functor): void => {
      const rules = this.readBy.get(functor);
      if (!rules) this.readBy.set(functor, [rule]);
      else if (!rules.includes(rule)) rules.push(rule);
    };
    const watched = { predicate: this.watched.predicate, rules: [rule], at: this.watched.at };
    try {
      // The tables of a view that another rule had used would hide what this one reads.
      return budget.briefly(this.fuel, () => forecast(new View(history), watched, now, history.horizon, key));
    } catch (error) {
      if (error instanceof Split || (error instanceof Stop && !isExternal(error.diagnostic))) return undefined;
      throw error;
    } finally {
      events.onRead = fluents.onRead = undefined;
    }
  }

  private drop(rule: Rule, key: Term): void {
    const instances = this.byInstance.get(rule);
    if (!instances) return;
    for (const alarms of key === WHOLE ? instances.values() : [instances.get(key) ?? []]) {
      for (const alarm of alarms) alarm.stale = true;
      this.staleCount += alarms.length;
    }
    if (key === WHOLE) this.byInstance.delete(rule);
    else instances.delete(key);
  }

  private add(alarm: Alarm): void {
    let instances = this.byInstance.get(alarm.rule);
    if (!instances) this.byInstance.set(alarm.rule, (instances = new TermMap()));
    if (!instances.get(alarm.key)?.push(alarm)) instances.add(alarm.key, [alarm]);
    this.later.push(alarm);
  }
}
