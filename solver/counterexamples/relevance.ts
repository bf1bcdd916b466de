/** Which events and fluents matter to a goal: those that it reads, then those that their rules read, and so on. */
import { literalsIn, TIMES } from '../events/vocabulary.js';
import type { Timeline } from '../results.js';
import { type Clause, indicatorOf } from '../syntax/statement.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';

const MOST_ROWS = { lanes: 12, curves: 2, events: 12 };
const MOST_NAMES = 4;

/** Where a clause's head has the event or fluent that the clause gives or changes. */
const GIVES: Record<string, number | undefined> = {
  'happens/2': 0,
  'holdsAt/2': 0,
  'rate/3': 0,
  'initiates/3': 1,
  'terminates/3': 1,
  'releases/3': 1,
  'trajectory/4': 2,
};

/** The names of the events and fluents, the nearest first. `events` matter too, whatever the goal reads. */
export function whatMatters(
  goal: Term,
  clauses: readonly Pick<Clause, 'head' | 'body'>[],
  events: string[] = [],
): string[] {
  const rules = new Map<string, (typeof clauses)[number][]>();
  for (const clause of clauses) {
    const indicator = indicatorOf(clause.head);
    const subject: Term | undefined = clause.head.args[GIVES[indicator] ?? -1];
    const key = subject?.kind === Kind.Struct ? subject.name : indicator;
    if (!rules.get(key)?.push(clause)) rules.set(key, [clause]);
  }
  const names = new Set<string>();
  const followed = new Set<string>();
  const read = (literal: Struct): void => {
    for (const { name } of subjectsOf(literal)) names.add(name);
    const indicator = indicatorOf(literal);
    if (followed.has(indicator)) return;
    followed.add(indicator);
    for (const { body } of rules.get(indicator) ?? []) literalsIn(body).forEach(read);
  };
  literalsIn(goal).forEach(read);
  for (const event of events) names.add(nameOf(event));
  // A Set's iterator visits what is added on the way.
  for (const name of names) {
    for (const { head, body } of rules.get(name) ?? []) {
      for (const subject of subjectsOf(head)) names.add(subject.name);
      literalsIn(body).forEach(read);
    }
  }
  return [...names];
}

const functorOf = (text: string): string => /^'(?:[^'\\]|\\.)*'|^[^(]*/.exec(text)![0];
const nameOf = (text: string): string => functorOf(text).replace(/^'|'$/g, '');

/** A lane for each value, if a curve's numbers are likely to be names: a few whole ones, as in `waiting(2)`, with gaps. */
function asLanes({ fluent, segments }: Timeline['curves'][number], { from, to }: Timeline['range']): Timeline['lanes'] {
  const values = [...new Set(segments.flatMap(({ from, to }) => [from.y, to.y]))].sort();
  const isSteps = segments.every(({ from, to }) => from.y === to.y && /^\d+$/.test(from.y));
  const hasGap =
    segments.some((each, i) => each.from.x !== (segments[i - 1]?.to.x ?? from)) || segments.at(-1)?.to.x !== to;
  if (!isSteps || !hasGap || values.length > MOST_NAMES) return [];
  return values.map((value) => ({
    fluent: fluent.replace(/(?<=[(,])_(?=[,)])/, value),
    spans: segments
      .filter((each) => each.from.y === value)
      .map(({ from, to, fromOpen, toOpen }) => ({
        lower: { value: from.x, strict: fromOpen },
        upper: { value: to.x, strict: toOpen },
      })),
  }));
}

/** The events and fluents that a literal of the Event Calculus names. */
function subjectsOf(literal: Struct): Struct[] {
  const times = TIMES.get(indicatorOf(literal));
  return literal.args.filter((arg, i): arg is Struct => arg.kind === Kind.Struct && times?.includes(i) === false);
}

/**
 * The timeline with its inputs and the rows that matter most. Rules may leave their event open, so an event also matters
 * if it happens where a fluent that is kept changes.
 */
export function trimmed(timeline: Timeline, names: readonly string[], mentions: readonly string[]): Timeline {
  const text = mentions.join('\n');
  const words = new Set(text.match(/'(?:[^'\\]|\\.)*'|[\p{L}\p{N}_]+/gu));
  const rank = (row: string): number => {
    const [functor, at] = [functorOf(row), names.indexOf(nameOf(row))];
    if (words.has(functor) && text.includes(row)) return -1;
    return at >= 0 ? at : words.has(functor) ? names.length : Infinity;
  };
  const best = (rows: string[], most: number, others = new Set<string>()): Set<string> => {
    const ranks = [...new Set(rows)].map((row): [string, number] => [
      row,
      Math.min(rank(row), others.has(row) ? names.length : Infinity),
    ]);
    const ranked = ranks.filter(([, own]) => own < Infinity).sort((a, b) => a[1] - b[1]);
    return new Set(ranked.slice(0, most).map(([row]) => row));
  };
  const fluents = <Row extends { fluent: string }>(rows: Row[], most: number): Row[] => {
    const kept = best(
      rows.map(({ fluent }) => fluent),
      most,
    );
    return rows.filter(({ fluent }) => kept.has(fluent));
  };
  const named = timeline.curves.map((curve) => asLanes(curve, timeline.range));
  const lanes = fluents([...timeline.lanes, ...named.flat()], MOST_ROWS.lanes);
  const curves = fluents(
    timeline.curves.filter((_, i) => named[i].length === 0),
    MOST_ROWS.curves,
  );
  const changes = new Set([
    ...lanes.flatMap(({ spans }) => spans.flatMap(({ lower, upper }) => [lower.value, upper.value])),
    ...curves.flatMap(({ segments }) => segments.map(({ from }) => from.x)),
  ]);
  const atChanges = new Set(timeline.events.filter(({ time }) => changes.has(time)).map(({ name }) => name));
  const kept = best(
    timeline.events.map(({ name }) => name),
    MOST_ROWS.events,
    atChanges,
  );
  return { ...timeline, lanes, curves, events: timeline.events.filter(({ name, input }) => input || kept.has(name)) };
}
