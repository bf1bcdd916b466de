/** When rules for `happens/2` next apply, and which fire in a round. */
import type { Rule } from '../engine/program/predicate.js';
import { compareLower, unite } from '../linear/ranges.js';
import type { Range } from '../linear/region.js';
import { identical, instantiate, isGround, type Struct, type Term, Var } from '../syntax/term.js';
import { type Forecast, forecast } from './alarms.js';
import { noFirstInstant, readsFuture } from './diagnoses.js';
import type { Entry, Instant, Time } from './entries.js';
import { type Fact, firstRule } from './fact.js';
import { Instances, TermMap, WHOLE } from './readers.js';
import type { NextInstant, State } from './state.js';
import { View } from './view.js';
import type { World } from './world.js';

const NONE: readonly never[] = [];
const FEW = 8;

/** Things about solutions of triggers, found by their event and rule. */
class ByTrigger<Item extends { readonly fact: Fact }> {
  readonly all: Item[] = [];
  private byEvent?: TermMap<Item[]>;
  private isPlain = true;

  constructor(
    private readonly world: World,
    items: Iterable<Item> = NONE,
  ) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    this.isPlain &&= isGround(item.fact.args[0]);
    if (this.all.push(item) <= FEW || !this.isPlain) return;
    for (const each of this.byEvent ? [item] : this.all) {
      const [event] = each.fact.args;
      if (!(this.byEvent ??= new TermMap()).get(event)?.push(each)) this.byEvent.add(event, [each]);
    }
  }

  /** Has all that may be about the event. */
  about(event: Term): readonly Item[] {
    return this.byEvent && this.isPlain && isGround(event) ? (this.byEvent.get(event) ?? NONE) : this.all;
  }

  find(fact: Fact): Item | undefined {
    return this.about(fact.args[0]).find((other) => sameTrigger(this.world, other.fact, fact));
  }
}

export function sameTrigger(world: World, a: Fact, b: Fact): boolean {
  const [x, y] = [a.args[0], b.args[0]];
  return (
    identical(a.args[2], b.args[2]) && world.isDefinite(a, x) && world.isDefinite(b, y) && world.overlap(a, x, b, y)
  );
}

const boxed = (fact: Fact): { fact: Fact } => ({ fact });

/** Looks from now up to `bound`, assuming that nothing happens in between. */
export function nextTrigger(state: State, bound: Time | undefined): NextInstant {
  const { world, now, agenda, description } = state;
  const watched = { predicate: description.trigger, rules: agenda.starters, at: 1 };
  let forecasts: readonly Forecast[] = NONE;
  if (watched.rules.length > 0)
    forecasts = state.alarms?.triggers.due(state, now, bound) ?? forecast(new View(state), watched, now, bound);
  if (forecasts.length === 0) return { time: bound, round: 1, held: NONE, foreseen: NONE };

  const triggers = new ByTrigger<{ fact: Fact; ranges: Range<Time>[] }>(world);
  for (const { fact, range } of forecasts) {
    if (fact.future && world.compare(range.lower!.value, now) === 0) throw readsFuture(fact, state.timeText(now));
    if (!triggers.find(fact)?.ranges.push(range)) triggers.add({ fact, ranges: [range] });
  }
  const applied = new ByTrigger(world, state.applied.map(boxed));
  const held: Fact[] = [];
  const candidates: Time[] = [];
  for (const { fact, ranges } of triggers.all) {
    const [run] = ranges.length === 1 ? ranges : unite(ranges, world.compare);
    const goesOn = compareLower(run.lower, { value: now, strict: true }, world.compare) === 0;
    if (goesOn && !applied.find(fact)) throw noFirstInstant(fact, state.timeText(now));
    if (goesOn) held.push(fact);
    // A held trigger is free again after its run, so the run's end is an instant too.
    const next = goesOn ? run.upper?.value : run.lower!.value;
    if (next) candidates.push(next);
  }
  const time = world.least(bound ? [bound, ...candidates] : candidates);
  const reaches = ({ lower }: Range<Time>): boolean => time !== undefined && world.atMost(lower!.value, time);
  const foreseen = triggers.all.filter(({ ranges }) => ranges.some(reaches)).map(({ fact }) => fact);
  return { time, round: 1, held, foreseen };
}

export interface Triggered {
  /** The solutions that are true in the round, and those of them that are news. */
  readonly applied: readonly Fact[];
  readonly fired: readonly Fact[];
}

const NOTHING: Triggered = { applied: NONE, fired: NONE };

/** `events` are those of the round that no trigger gives. */
export function triggered(state: State, next: NextInstant, instant: Instant, events: readonly Entry[]): Triggered {
  const { agenda, world } = state;
  const { round } = next;
  if (agenda.rules.length === 0) return NOTHING;
  const foreseen = state.live ? undefined : next.foreseen;
  const known = round === 1 ? events : eventsAt(state, round);
  const { rules, possible } = agenda.at(
    known.map(({ subject }) => subject),
    round === 1 ? foreseen?.map(({ steps }) => firstRule(steps)!) : agenda.onEdges,
  );
  if (rules.length === 0) return NOTHING;
  const waiting = round === 1 ? agenda.deferred : NONE;
  const held = heldIn(state, next, instant);
  const edges = round === 1 ? 'none' : 'seen';
  const view = new View(state, { instant, round, events, edges, open: { possible, held, waiting } });

  const asked = new Instances();
  const isSelective = state.selective && foreseen !== undefined;
  if (isSelective) {
    const among = round === 1 ? rules : agenda.onEdges;
    for (const { steps, args } of foreseen) {
      const rule = firstRule(steps)!;
      if (among.includes(rule)) asked.add(rule, agenda.readers.keyOf(rule, args[0]));
    }
    for (const entry of next.changed ?? events) agenda.readers.touch(entry, asked, among);
  } else for (const rule of rules) asked.add(rule, WHOLE);

  const applied: Fact[] = [];
  const fired: Fact[] = [];
  for (const { rule, key } of asked.all) {
    if (waiting.includes(rule) || !rules.includes(rule)) continue;
    for (const fact of solutionsAt(view, [rule], key)) {
      if (fact.future) throw readsFuture(fact, state.timeText(instant.time));
      state.requireSubject(fact, 0, 'event', instant.time);
      const isNews = !held?.(fact.args[0]).some((other) => sameTrigger(world, other, fact));
      if (isNews || round === 1 || agenda.deferred.includes(rule)) applied.push(fact);
      if (!isNews) continue;
      fired.push(fact);
      if (isSelective) agenda.readers.touch({ kind: 'event', subject: fact.args[0] as Struct }, asked, rules);
    }
  }
  if (isSelective) fired.sort((a, b) => rules.indexOf(firstRule(a.steps)!) - rules.indexOf(firstRule(b.steps)!));
  return { applied, fired };
}

function solutionsAt(view: View, rules: readonly Rule[], key: Term): Fact[] {
  const fiber = view.fiberAt(view.present!.instant.time);
  const args = [instantiate(key, []), fiber.clock, new Var()];
  return view.world.solve(fiber, { predicate: view.description.trigger, args, rules, known: 1 });
}

/** The events of the earlier rounds of this time. */
function eventsAt({ timeline }: State, round: number): readonly Entry[] {
  const { all } = timeline.events;
  return all.slice(all.findLastIndex(({ start }) => start.index <= timeline.count - round) + 1);
}

/** A trigger that goes on holding is no news. Nor, in a later round, is one that would hold with no edge. */
function heldIn(state: State, { held, round }: NextInstant, instant: Instant): ((event: Term) => Fact[]) | undefined {
  if (round === 1 && held.length === 0) return undefined;
  const before = new ByTrigger(state.world, held.map(boxed));
  const goingOn = (event: Term): Fact[] => before.about(event).map(({ fact }) => fact);
  if (round === 1) return goingOn;
  const { agenda, description } = state;
  const still = new View(state, { instant, round, events: NONE, edges: 'none' });
  const found = new TermMap<Fact[]>();
  return (event) => {
    const key = isGround(event) ? event : WHOLE;
    if (!found.get(key)) {
      const rules = description.trigger
        .candidates([key])
        .filter((rule) => round > 2 || !agenda.deferred.includes(rule));
      found.add(key, [...goingOn(event), ...solutionsAt(still, rules, key)]);
    }
    return found.get(key)!;
  };
}
