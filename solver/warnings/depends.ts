/** Which slips a goal can depend on: those in the rules that it reaches, and those that were meant to be among them. */
import { Kind, type Term } from '../syntax/term.js';
import type { Slip } from './slip.js';
import { isGlobal, type Survey } from './survey.js';
import { anyWith, mayMatch } from './terms.js';
import type { Usage, Use } from './usage.js';

/** A rule or a slip, with one thing that it gives or ends. */
type Entry = readonly [term: Term, owner: Usage | Slip];

export class Dependencies {
  /** By role, and then by name. Those that may have any name are under `undefined`. */
  private readonly index = new Map<string, Map<number | undefined, Entry[]>>();

  constructor(
    private readonly survey: Survey,
    private readonly slips: readonly Slip[],
  ) {
    for (const rule of survey.rules)
      for (const use of [...rule.gives, ...rule.ends]) for (const each of this.spelt(use, rule)) this.add(each, rule);
    for (const slip of slips) {
      const fact = survey.plainFact(slip.clause);
      for (const use of [...(slip.affects ?? []), ...(fact ? [fact] : [])]) this.add(use, slip);
    }
  }

  slipsOf(goal: Usage): Slip[] {
    const reached = this.reachedBy(goal);
    const clauses = new Set([...reached].map((each) => 'written' in each && each.written));
    return this.slips.filter((slip) => reached.has(slip) || clauses.has(slip.clause));
  }

  reachedBy(goal: Usage): Set<Usage | Slip> {
    const reached = new Set<Usage | Slip>([goal, ...this.survey.rules.filter(isGlobal)]);
    // Each list loses the entries that have been reached, so that no read goes through them again.
    const left = new Map<Entry[], Entry[]>();
    for (const rule of reached) {
      if (!('reads' in rule)) continue;
      for (const { role, term } of rule.reads.flatMap((use) => this.spelt(use, rule))) {
        const names = this.index.get(role);
        const lists = term.kind === Kind.Struct ? [names?.get(term.functor), names?.get(undefined)] : names?.values();
        for (const list of lists ?? []) {
          if (!list) continue;
          const isLeft = ([given, owner]: Entry): boolean => !(mayMatch(given, term) && reached.add(owner));
          left.set(list, (left.get(list) ?? list).filter(isLeft));
        }
      }
    }
    return reached;
  }

  /** A use that is a variable, as the names that the program's own predicates can give that variable. */
  private spelt(use: Use, { binders }: Usage): Use[] {
    const binder = use.term.kind === Kind.Slot ? binders.get(use.term) : undefined;
    if (binder?.use.role !== 'predicate') return [use];
    const values = this.survey.flow.given('predicate', binder.path);
    if (values.open || values.narrated || !values.hasNames) return [use];
    return values.terms.map((term) => ({ role: use.role, term: anyWith(term) }));
  }

  private add({ role, term }: Use, owner: Usage | Slip): void {
    if (!this.index.has(role)) this.index.set(role, new Map());
    const names = this.index.get(role)!;
    const key = term.kind === Kind.Struct ? term.functor : undefined;
    if (!names.get(key)?.push([term, owner])) names.set(key, [[term, owner]]);
  }
}
