/** Watching for a fluent that trajectories give two values at once. */
import { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import { rangeOf, sample } from '../linear/region.js';
import type { Diagnostic } from '../results.js';
import { diagnose } from '../syntax/source.js';
import { deref, Kind, resolve, Var } from '../syntax/term.js';
import { quoted, roughly } from './diagnoses.js';
import type { Entry, Time } from './entries.js';
import { matchEntry } from './evidence.js';
import { originOf } from './fact.js';
import { mayMatch } from './readers.js';
import type { History } from './view.js';
import { relate } from './world.js';

const HINT =
  'When a trajectory starts, terminate the fluent that carried the one before, and release any value that was initiated.';

export class TwoValues {
  /** How many fluents of the timeline have been looked at. */
  private seen = 0;
  /** Entries that were open together, and may yet prove to disagree. */
  private pairs: [Entry, Entry][] = [];
  private readonly found = new Map<number, () => Diagnostic>();

  /** The timeline is known up to `end`. */
  warnings(history: History, end: Time | undefined): Diagnostic[] {
    const { description, timeline } = history;
    const { all } = description.trajectory.rules.length > 0 ? timeline.fluents : { all: [] };
    while (this.seen < all.length) {
      this.pair(history, all[this.seen++]);
      if (this.pairs.length > 100 && this.pairs.length % 50 === 0) this.review(history, end);
    }
    this.review(history, end);
    return [...this.found.values()].map((warning) => warning());
  }

  private pair({ description, timeline }: History, entry: Entry): void {
    const { subject } = entry;
    const at = description.valueOf(subject);
    if (at === undefined || entry.kind === 'live' || this.found.has(subject.functor)) return;
    const anyValue = subject.with(subject.args.with(at, Slot.at(0)));
    const entries = timeline.fluents.of(anyValue);
    const later = entry.start.index + 1;
    for (let i = entries.seek(0, later); i < entries.all.length; i = entries.seek(i + 1, later)) {
      const other = entries.all[i];
      if (other === entry || other.start.index >= later) return;
      if (other.kind !== 'live' && mayMatch(anyValue, other.subject)) this.pairs.push([other, entry]);
    }
  }

  private review(history: History, end: Time | undefined): void {
    this.pairs = this.pairs.filter(([a, b]) => {
      const { functor } = b.subject;
      const message = this.found.has(functor) ? undefined : disagreement(history, a, b, end);
      const [at, other] = [originOf(b.fact.steps), originOf(a.fact.steps)];
      const against = other === at ? undefined : other;
      if (message)
        this.found.set(functor, () => diagnose('warning', { code: 'two-values', message, hint: HINT, at, against }));
      return !this.found.has(functor) && !a.end && !b.end;
    });
  }
}

function disagreement({ world, description }: History, a: Entry, b: Entry, end: Time | undefined): string | undefined {
  const { bindings, terms } = world.region.thaw();
  const at = description.valueOf(a.subject)!;
  const time = new Var();
  const first = a.subject.with(a.subject.args.map(() => new Var()));
  const second = first.with(first.args.with(at, new Var()));
  if (end && !relate(bindings, terms, time, '=<', end)) return undefined;
  if (!matchEntry(a, bindings, terms, first, time) || !matchEntry(b, bindings, terms, second, time)) return undefined;
  const [x, y] = [first.args[at], second.args[at]];
  const mark = bindings.mark();
  const unequal = [(): boolean => bindings.compare(x, y, '<'), (): boolean => bindings.compare(y, x, '<')];
  const isTerm = [x, y].some((value) => deref(value).kind === Kind.Struct);
  if (isTerm ? !bindings.differ([x], [y]) : !unequal.some((holds) => (bindings.undo(mark), holds()))) return undefined;
  const start = deref(time).kind === Kind.Var ? rangeOf(bindings.store.system, time).lower?.value : undefined;
  for (const variable of [time, x, y].map(deref)) {
    if (deref(variable).kind === Kind.Var)
      bindings.unify(variable, sample(bindings.store.system, [variable as Var])[0]);
  }
  const when = `at ${roughly(deref(time) as Rational)}, ${quoted(resolve(first))} and ${quoted(resolve(second))}`;
  return `a fluent has two values at once${start ? ` after ${roughly(start)}` : ''}: ${when} both hold.`;
}
