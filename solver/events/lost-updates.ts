/** Noticing two events of one round that each compute a new value from the same old one. */
import type { Step } from '../engine/search/fiber.js';
import { TableAnswer } from '../engine/search/table.js';
import { diagnose } from '../syntax/source.js';
import { identical, Kind, type Struct } from '../syntax/term.js';
import { quoted } from './diagnoses.js';
import type { Entry, Instant } from './entries.js';
import { EntryEvidence } from './evidence.js';
import { type Fact, firstRule, originOf } from './fact.js';
import type { State } from './state.js';

interface Update {
  readonly event: Entry;
  readonly fact: Fact;
}

const MAX_DEPTH = 6;

/** The entries that a derivation read. */
export function entriesIn(steps: Step | null, into: Entry[] = [], depth = 0): Entry[] {
  for (; steps && depth < MAX_DEPTH; steps = steps.previous) {
    if (steps.outcome instanceof EntryEvidence) into.push(steps.outcome.entry);
    else if (steps.outcome instanceof TableAnswer) entriesIn(steps.outcome.steps, into, depth + 1);
  }
  return into;
}

/** The old value that an effect replaces with another number, unless its rule minds the other events of its time. */
export function updated(state: State, fact: Fact, isReplaced: (old: Entry) => boolean): Entry | undefined {
  const fluent = fact.args[1] as Struct;
  const isNewNumber = (old: Entry): boolean =>
    fluent.args.some(
      (arg, i) => arg.kind !== Kind.Struct && !(arg.kind === Kind.Number && identical(arg, old.subject.args[i])),
    );
  const old = entriesIn(fact.steps).find(
    (entry) =>
      entry.kind !== 'event' && entry.subject.functor === fluent.functor && isReplaced(entry) && isNewNumber(entry),
  );
  const rule = firstRule(fact.steps)!;
  if (!old || fluent.args.every((_, i) => (rule.head[1] as Struct).args?.[i]?.kind === Kind.Number)) return undefined;
  return state.description.readsOf(rule, 2).some(({ role }) => role === 'event') ? undefined : old;
}

export function noteLostUpdates(state: State, starts: readonly Update[], ended: ReadonlySet<Entry>, at: Instant): void {
  const readers = new Map<Entry, Update>();
  for (const start of ended.size > 0 ? starts : []) {
    const old = start.fact.steps?.previous ? updated(state, start.fact, (entry) => ended.has(entry)) : undefined;
    const other = old && readers.get(old);
    if (old && !other) readers.set(old, start);
    if (!other || other.event === start.event) continue;
    const message = `at ${state.timeText(at.time)}, ${quoted(other.event.subject)} and ${quoted(start.event.subject)} each work out a new value from the same ${quoted(old.subject)}, so neither counts the other's change.`;
    const hint =
      'Effects at one instant all read the state before it. Write one rule that sums over the events of T, with findall/3 or aggregate_all/3.';
    const [rule, against] = [originOf(start.fact.steps), originOf(other.fact.steps)];
    const details = { code: 'lost-update', message, hint, at: rule, ...(against !== rule && { against }) };
    state.notice(start.fact, () => diagnose('warning', { ...details, doubt: true }));
  }
}
