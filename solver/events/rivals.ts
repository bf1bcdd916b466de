/** Watching for a fluent that trajectories give two values at once. */
import type { Diagnostic } from '../results.js';
import { rangeOf, sample } from '../linear/region.js';
import { diagnose } from '../syntax/source.js';
import { deref, identical, isGround, Kind, resolve, type Struct, type Term, Var } from '../syntax/term.js';
import { originOf, quoted, roughly } from './diagnoses.js';
import { Sighting } from './sighting.js';
import type { Sweep } from './sweep.js';
import type { Entry } from './timeline.js';
import { valuePositions } from './vocabulary.js';
import { relate } from './world.js';

export class Rivals {
  /** Entries that were open together, and may yet prove to disagree. */
  private pairs: [Entry, Entry][] = [];
  private readonly found = new Map<number, { message: string; entry: Entry }>();
  private positions?: Map<number, number>;

  constructor(private readonly sweep: Sweep) {}

  /** The position of the value in a fluent that trajectories give one. */
  valueOf({ functor }: Struct): number | undefined {
    return (this.positions ??= valuePositions(this.sweep.predicate('trajectory', 4).clauses)).get(functor);
  }

  /** Called before an entry joins the timeline. */
  consider(entry: Entry): void {
    const { subject } = entry;
    const at = this.valueOf(subject);
    if (at === undefined || entry.kind === 'live' || this.found.has(subject.functor)) return;
    const apart = (arg: Term, other: Term): boolean => isGround(arg) && isGround(other) && !identical(arg, other);
    for (const other of this.sweep.timeline.fluents.open(subject.functor)) {
      if (other.kind !== 'live' && !subject.args.some((arg, i) => i !== at && apart(arg, other.subject.args[i])))
        this.pairs.push([other, entry]);
    }
    if (this.pairs.length > 1000 && this.pairs.length % 500 === 0) this.review();
  }

  warnings(): Diagnostic[] {
    this.review();
    const hint =
      'When a trajectory starts, terminate the fluent that carried the one before, and release any value that was initiated.';
    return [...this.found.values()].map(({ message, entry }) =>
      diagnose('warning', { code: 'two-values', message, hint, at: originOf(entry.fact.steps) }),
    );
  }

  private review(): void {
    this.pairs = this.pairs.filter(([a, b]) => {
      const { functor } = b.subject;
      const message = this.found.has(functor) ? undefined : this.disagreement(a, b);
      if (message) this.found.set(functor, { message, entry: b });
      return !this.found.has(functor) && a.end === Infinity && b.end === Infinity;
    });
  }

  private disagreement(a: Entry, b: Entry): string | undefined {
    const { sweep } = this;
    const { bindings, terms } = sweep.world.region.thaw();
    const at = this.valueOf(a.subject)!;
    const time = new Var();
    const first = a.subject.with(a.subject.args.map(() => new Var()));
    const second = first.with(first.args.with(at, new Var()));
    const end = sweep.finished ? sweep.narrative!.horizon : sweep.frontier;
    if (end && !relate(bindings, terms, time, '=<', end)) return undefined;
    if (
      !new Sighting(sweep, a).bind(bindings, terms, first, time) ||
      !new Sighting(sweep, b).bind(bindings, terms, second, time)
    )
      return undefined;
    const [x, y] = [first.args[at], second.args[at]];
    const mark = bindings.mark();
    const unequal = [(): boolean => bindings.compare(x, y, '<'), (): boolean => bindings.compare(y, x, '<')];
    const isTerm = [x, y].some((value) => deref(value).kind === Kind.Struct);
    if (isTerm ? !bindings.differ([x], [y]) : !unequal.some((holds) => (bindings.undo(mark), holds())))
      return undefined;
    const start = deref(time).kind === Kind.Var ? rangeOf(bindings.store.system, time).lower!.value : undefined;
    for (const variable of [time, x, y].map(deref)) {
      if (deref(variable).kind === Kind.Var)
        bindings.unify(variable, sample(bindings.store.system, [variable as Var])[0]);
    }
    const when = `at ${roughly(deref(time) as NonNullable<typeof start>)}, ${quoted(resolve(first))} and ${quoted(resolve(second))}`;
    return `a fluent has two values at once${start ? ` after ${roughly(start)}` : ''}: ${when} both hold.`;
  }
}
