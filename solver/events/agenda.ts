/** Which rules for `happens/2` are worth trying at an instant. */
import { callees, Op, type Predicate, reachedBy, type Rule } from '../engine/program/predicate.js';
import { Kind, type Term } from '../syntax/term.js';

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

export class Agenda {
  /** The rules that need no other event at their own time. Only they can start an instant. */
  readonly starters: readonly Rule[];
  private readonly triggers: readonly Trigger[];

  constructor(rules: readonly Rule[]) {
    this.triggers = rules.map((rule) => {
      const needs: Term[] = [];
      for (let goal = rule.body; goal; goal = goal.next) {
        if (goal.op === Op.Call && goal.predicate.indicator === 'happens/2' && goal.args[1] === rule.head[1])
          needs.push(goal.args[0]);
      }
      const beneath = (predicate: Predicate): Iterable<Predicate> =>
        predicate.name === '$sweep' ? [] : callees(predicate);
      const reached = reachedBy(rule, beneath);
      return { rule, needs, foreseeable: !reached.some(({ name }) => name === 'happens' || name === 'call') };
    });
    this.starters = this.triggers.filter(({ needs }) => needs.length === 0).map(({ rule }) => rule);
  }

  /**
   * The rules that may apply at an instant, and the events that they may add to the `known` ones. `foreseen` has the
   * starters that looking ahead found at that instant; without it, all are tried.
   */
  at(known: readonly Term[], foreseen: ReadonlySet<Rule> | undefined): { rules: Rule[]; possible: EventNames } {
    const [all, possible] = [new EventNames(), new EventNames()];
    for (const event of known) all.add(event);
    const chosen = new Set<Rule>();
    for (let before = -1; chosen.size > before;) {
      before = chosen.size;
      for (const { rule, needs, foreseeable } of this.triggers) {
        if (chosen.has(rule) || (foreseeable && foreseen?.has(rule) === false) || !needs.every(all.has, all)) continue;
        chosen.add(rule);
        all.add(rule.head[0]);
        possible.add(rule.head[0]);
      }
    }
    return { rules: this.triggers.filter(({ rule }) => chosen.has(rule)).map(({ rule }) => rule), possible };
  }
}
