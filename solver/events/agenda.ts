/** Which rules for `happens/2` are worth trying at an instant, and which effect rules for an event. */
import { callees, type Goal, Op, type Predicate, type Rule } from '../engine/program/predicate.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import type { Description } from './description.js';
import { Readers } from './readers.js';

/** A set of events that tells them apart by name only. */
export class EventNames {
  private readonly functors = new Set<number>();
  private any = false;

  add(event: Term): void {
    if (event.kind === Kind.Struct) this.functors.add(event.functor);
    else this.any = true;
  }

  has(event: Term): boolean {
    return this.any || (event.kind === Kind.Struct ? this.functors.has(event.functor) : this.functors.size > 0);
  }
}

/** The events that an effect rule can be about, going by the heads that its first goal leads to. */
function eventsOf(effect: Rule): EventNames {
  const events = new EventNames();
  const seen = new Set<string>();
  const pending: [Rule, number][] = [[effect, 0]];
  for (const [{ head, body }, at] of pending) {
    const isPassed = head[at].kind === Kind.Slot && body?.op === Op.Call && body.args.includes(head[at]);
    if (!isPassed || body.predicate.native || body.predicate.open || body.predicate.name === 'call') {
      events.add(head[at]);
      continue;
    }
    const position = body.args.indexOf(head[at]);
    const key = `${body.predicate.indicator} ${position}`;
    if (!seen.has(key)) for (const rule of body.predicate.rules) pending.push([rule, position]);
    seen.add(key);
  }
  return events;
}

interface Trigger {
  readonly rule: Rule;
  /** The events that its body needs at its own time. */
  readonly needs: readonly Term[];
  /** The events that it asks about. Where none happens, looking ahead tells whether it applies, unless this is absent. */
  readonly asks: readonly Term[] | undefined;
}

/** Undefined if the rule counts events or denies their absence. Such events can be their own support. */
function eventsAskedBy(rule: Rule): Term[] | undefined {
  const events: Term[] = [];
  /** By the number of negations above them, up to two. */
  const seen = [0, 1, 2].map(() => new Set<Predicate>());
  const pending: [Predicate, number][] = [];
  let isOpaque = false;
  const visit = ({ op, predicate, args }: Goal, above: number): void => {
    const negations = Math.min(2, op === Op.Call ? above : op === Op.Not ? above + 1 : 2);
    if (predicate.indicator !== 'happens/2') pending.push([predicate, negations]);
    else if (events.push(args[0]) && negations === 2) isOpaque = true;
  };
  for (const goal of rule.calls) visit(goal, 0);
  for (const [predicate, negations] of pending) {
    if (predicate.name === 'call') return undefined;
    if (!predicate.timed || predicate.name === '$sweep' || seen[negations].has(predicate)) continue;
    seen[negations].add(predicate);
    if (predicate.native) for (const used of callees(predicate)) pending.push([used, negations]);
    else for (const { calls } of predicate.rules) for (const goal of calls) visit(goal, negations);
  }
  return events.length > 0 && (isOpaque || rule.calls.some(({ predicate }) => predicate.impure)) ? undefined : events;
}

/** The rules that may apply at an instant, and the events that they may add. */
export interface Candidates {
  readonly rules: readonly Rule[];
  readonly possible: EventNames;
}

const MAX_KEPT = 2_000;

export class Agenda {
  /** The rules that need no other event at their own time. Only they can start an instant. */
  readonly starters: readonly Rule[];
  /** The rules that read an edge of their own instant, and so may apply in a later round. */
  readonly onEdges: readonly Rule[];
  /** Those of them that deny one. They wait for the second round, when the edges are known. */
  readonly deferred: readonly Rule[];
  private readonly triggers: readonly Trigger[];
  private readonly positions: ReadonlyMap<Rule, number>;
  private readonly kept = new Map<number | string, Candidates>();
  private readonly causes = new Map<Rule, EventNames>();
  private indexed?: Readers;

  constructor(
    private readonly description: Description,
    readonly rules: readonly Rule[],
  ) {
    this.triggers = rules.map((rule) => {
      const needs: Term[] = [];
      for (let goal = rule.body; goal; goal = goal.next) {
        if (goal.op === Op.Call && goal.predicate.indicator === 'happens/2' && goal.args[1] === rule.head[1])
          needs.push(goal.args[0]);
      }
      return { rule, needs, asks: eventsAskedBy(rule) };
    });
    this.positions = new Map(rules.map((rule, i) => [rule, i]));
    this.starters = this.triggers.filter(({ needs }) => needs.length === 0).map(({ rule }) => rule);
    this.onEdges = rules.filter((rule) => description.edgesIn(rule));
    this.deferred = this.onEdges.filter((rule) => description.edgesIn(rule) === 'negated');
  }

  /** Working out what each rule reads takes longer than a short sweep. */
  get readers(): Readers {
    return (this.indexed ??= new Readers(this.description, this.rules, 1));
  }

  /** False if the effect rule fails for every event of this name. */
  mayCause(event: Struct, effect: Rule): boolean {
    if (effect.body === null) return true;
    let events = this.causes.get(effect);
    if (!events) this.causes.set(effect, (events = eventsOf(effect)));
    return events.has(event);
  }

  /** `foreseen` has the starters that looking ahead found at the instant; without it, all are tried. */
  at(known: readonly Struct[], foreseen: readonly Rule[] | undefined): Candidates {
    let key: number | string = foreseen ? '' : '*';
    if (known.length === 1 && foreseen?.length === 0) key = known[0].functor;
    else {
      for (const functor of new Set(known.map((event) => event.functor))) key += ` ${functor}`;
      for (const rule of new Set(foreseen)) key += `,${this.positions.get(rule)}`;
    }
    if (this.kept.size > MAX_KEPT) this.kept.clear();
    let candidates = this.kept.get(key);
    if (!candidates) this.kept.set(key, (candidates = this.choose(known, foreseen)));
    return candidates;
  }

  private choose(known: readonly Term[], foreseen: readonly Rule[] | undefined): Candidates {
    const [all, possible] = [new EventNames(), new EventNames()];
    for (const event of known) all.add(event);
    const chosen = new Set<Rule>();
    for (let before = -1; chosen.size > before;) {
      before = chosen.size;
      for (const { rule, needs, asks } of this.triggers) {
        if (chosen.has(rule) || !needs.every(all.has, all)) continue;
        if (asks && foreseen?.includes(rule) === false && !asks.some(all.has, all)) continue;
        chosen.add(rule);
        all.add(rule.head[0]);
        possible.add(rule.head[0]);
      }
    }
    return { rules: this.rules.filter((rule) => chosen.has(rule)), possible };
  }
}
