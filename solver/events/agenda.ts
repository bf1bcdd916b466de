/** Which rules for `happens/2` are worth trying at an instant. */
import { callees, Op, type Predicate, reachedBy, type Rule } from '../engine/program/predicate.js';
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

interface Trigger {
  readonly rule: Rule;
  /** The events that its body needs at its own time. */
  readonly needs: readonly Term[];
  /** Whether it never asks about events. Looking ahead then tells exactly when it applies. */
  readonly foreseeable: boolean;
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
  private indexed?: Readers;

  constructor(
    private readonly description: Description,
    readonly rules: readonly Rule[],
  ) {
    const beneath = (predicate: Predicate): Iterable<Predicate> =>
      predicate.name === '$sweep' ? [] : callees(predicate);
    this.triggers = rules.map((rule) => {
      const needs: Term[] = [];
      for (let goal = rule.body; goal; goal = goal.next) {
        if (goal.op === Op.Call && goal.predicate.indicator === 'happens/2' && goal.args[1] === rule.head[1])
          needs.push(goal.args[0]);
      }
      const reached = reachedBy(rule, beneath);
      return { rule, needs, foreseeable: !reached.some(({ name }) => name === 'happens' || name === 'call') };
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
      for (const { rule, needs, foreseeable } of this.triggers) {
        if (chosen.has(rule) || (foreseeable && foreseen?.includes(rule) === false)) continue;
        if (!needs.every(all.has, all)) continue;
        chosen.add(rule);
        all.add(rule.head[0]);
        possible.add(rule.head[0]);
      }
    }
    return { rules: this.rules.filter((rule) => chosen.has(rule)), possible };
  }
}
