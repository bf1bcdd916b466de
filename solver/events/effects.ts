/** What the events of an instant do to the fluents. All of it is worked out from the state before them. */
import { contains } from '../linear/region.js';
import { diagnose } from '../syntax/source.js';
import { allIdentical, Kind, type Term, Var } from '../syntax/term.js';
import { notGround, originOf, quoted, readsFuture } from './diagnoses.js';
import { Entry, type Fact, type Time } from './timeline.js';
import type { View } from './view.js';
import { relate } from './world.js';

export interface Changes {
  readonly ended: Entry[];
  /** Fluents, each before the trajectories that it carries. */
  readonly begun: Entry[];
}

interface Effect {
  readonly event: Entry;
  readonly fact: Fact;
}

function effectsOf(view: View, name: string): Effect[] {
  const { sweep } = view;
  const { time, events } = view.present!;
  const predicate = sweep.predicate(name, 3);
  return events.flatMap((event) => {
    if (event.subject.ground && predicate.candidates([event.subject]).length === 0) return [];
    const fiber = sweep.fiberAt(view, time);
    const facts = sweep.world.solve(fiber, predicate, [
      event.fact.copy(fiber, fiber.parameters, 0),
      new Var(),
      fiber.clock,
    ]);
    for (const fact of facts) if (fact.future) throw readsFuture(fact, sweep.timeText(time));
    return facts.map((fact) => ({ event, fact }));
  });
}

const functorOf = (term: Term): number | undefined => (term.kind === Kind.Struct ? term.functor : undefined);

export function changesAt(view: View, instant: number): Changes {
  const { sweep } = view;
  const { world, timeline } = sweep;
  const { time } = view.present!;
  const [starts, stops, releases] = ['initiates', 'terminates', 'releases'].map((name) => effectsOf(view, name));
  const holding = (fact: Fact): Entry[] =>
    timeline.fluents
      .open(functorOf(fact.arg(1)))
      .filter((entry) => entry.kind === 'fluent' && world.overlap(entry.fact, entry.at, fact, 1));
  const ended = new Set([...stops, ...releases].flatMap(({ fact }) => holding(fact)));

  const begun: Entry[] = [];
  const initiated: Effect[] = [];
  for (const start of starts) {
    const { fact, event } = start;
    const same = (other: Effect): boolean => world.overlap(fact, 1, other.fact, 1);
    sweep.requireSubject(fact, 1, 'fluent', time);
    if (initiated.some(same)) continue;
    initiated.push(start);
    const rival = stops.find(
      (stop) => same(stop) && !starts.some((other) => other.event === stop.event && same(other)),
    );
    if (rival) {
      const message = `at ${sweep.timeText(time)}, ${quoted(event.subject)} initiates ${quoted(fact.arg(1))} and ${quoted(rival.event.subject)} terminates it. It holds afterwards.`;
      const hint = 'Say which event wins: add `not happens(…, T)` to the rule that should give way.';
      sweep.notice(fact, () => diagnose('warning', { code: 'conflict', message, hint, at: originOf(fact.steps) }));
    }
    let entry = holding(fact).find((old) => !ended.has(old));
    if (!entry) begun.push((entry = new Entry('fluent', fact, 1, instant, event)));
    begun.push(...trajectoriesOf(view, entry, time, instant));
  }
  return { ended: [...ended], begun };
}

/** The pieces of trajectory that start when a fluent is initiated. */
export function trajectoriesOf(view: View, control: Entry, time: Time, start: number): Entry[] {
  const { sweep } = view;
  const predicate = sweep.predicate('trajectory', 4);
  if (control.subject.ground && predicate.candidates([control.subject]).length === 0) return [];
  const fiber = sweep.fiberAt(view, time);
  const later = new Var();
  relate(fiber, fiber.parameters, later, start < 0 ? '=<' : '<', time, true);
  const facts = sweep.world.solve(fiber, predicate, [
    control.fact.copy(fiber, fiber.parameters, control.at),
    fiber.clock,
    new Var(),
    later,
  ]);
  const live = new Map<number | undefined, Fact>();
  for (const fact of facts) {
    if (fact.arg(2).kind !== Kind.Struct) throw notGround(fact, 2, 'fluent', sweep.timeText(time));
    if (fact.future || fact.frozen.waiting.length > 0) live.set(functorOf(fact.arg(2)), fact);
  }
  const known = (fact: Fact): boolean =>
    control.carried?.some((old) => old.kind === 'piece' && continues(old.fact, fact)) ?? false;
  return [
    ...facts
      .filter((fact) => !live.has(functorOf(fact.arg(2))) && !known(fact))
      .map((fact) => new Entry('piece', fact, 2, start, control)),
    ...[...live.values()].map((fact) => new Entry('live', fact, 2, start, control)),
  ];
}

/** Whether a later piece only repeats an earlier one, as when a fluent that holds is initiated again. */
function continues(earlier: Fact, later: Fact): boolean {
  const [a, b] = [earlier, later].map(({ frozen, parameterCount }) =>
    frozen.select((terms) => terms.toSpliced(parameterCount, 2)),
  );
  return a.unequal.length === 0 && allIdentical(a.terms, b.terms) && contains(a.system, b.system);
}
