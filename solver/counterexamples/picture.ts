/** The timeline of one case, cut down to what matters to a goal. */
import type { Search, Solution } from '../cases/search.js';
import { isExternal } from '../cases/stops.js';
import { drawTimelines } from '../figures/timeline.js';
import { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import type { Knowledge } from '../load/knowledge.js';
import { Problem } from '../problem.js';
import type { InputEvent, Timeline } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, Struct, struct, type Term } from '../syntax/term.js';
import { Case } from './case.js';
import { whatMatters } from './relevance.js';
import { timesOfHolding } from './times.js';

export interface Mark {
  readonly label: string;
  readonly time: Rational;
  readonly fault?: boolean;
}

export interface Subject {
  readonly goal: Term;
  readonly at: Located;
  readonly shade: { readonly label: string; readonly ranges: readonly Range[] };
  /** In order of time. */
  readonly marks?: readonly Mark[];
  readonly inputs?: readonly InputEvent[];
  /** A row whose name is in one of these texts is kept before the others. */
  readonly mentions: readonly string[];
}

const STEPS = 1_000_000;
const MOST = { lanes: 8, curves: 2, eventRows: 12, events: 120, spans: 40 };
/** Each window that is tried reaches back this much less far than the one before. */
const NARROWING = Rational.of(1, 8);
const WINDOWS = 7;
const MARGIN = Rational.of(1, 4);

/** Extra work for a result that is already known. Undefined if it is stopped, by a limit or otherwise. */
export function ifAffordable<Result>({ budget }: Knowledge, work: () => Result): Result | undefined {
  try {
    return budget.unlessSpent(() => budget.briefly(STEPS, work));
  } catch (error) {
    if (error instanceof Problem && !isExternal(error.diagnostic)) return undefined;
    throw error;
  }
}

/** For a solution with inputs: its narrative, shaded where the goal holds. */
export function witnessTimeline({ knowledge, question }: Search, solution: Solution): Timeline | undefined {
  const { goal, at, shown, local } = question;
  const { inputs } = solution;
  if (!inputs) return undefined;
  return knowledge.within(new Case(knowledge, solution).world, () => {
    const body = { body: goal, at, shown, local, given: solution.frozen };
    const ranges = ifAffordable(knowledge, () => timesOfHolding(knowledge, body)) ?? [];
    const label = print(goal, namedBy(at.names), 80);
    return pictureOf(knowledge, { goal, at, shade: { label, ranges }, inputs, mentions: [label] });
  });
}

/** Draws the one world that searches keep to. Of a timeline that is too full, it draws the part around the shade. */
export function pictureOf(knowledge: Knowledge, subject: Subject): Timeline | undefined {
  const { goal, at, shade, inputs = [] } = subject;
  const { library, users } = knowledge.theory;
  const names = library ? whatMatters(goal, users) : [];
  if (!library || (names.length === 0 && inputs.length === 0)) return undefined;
  const ranges = unite(shade.ranges, byValue).slice(0, MOST.spans);
  const shades = ranges.length > 0 ? [ranges.map(goalFor).reduce((a, b) => struct(';', a, b))] : [];
  const items =
    names.length > 0 ? [...names, ...inputs.map(({ event }) => nameOf(event))].map((name) => new Struct(name)) : [];
  const draw = (window: { from?: Rational; to?: Rational }): Timeline | undefined =>
    ifAffordable(knowledge, () => {
      const request = { ...at, kind: 'timeline' as const, names: ['T'], items, shades, ...window };
      return drawTimelines(knowledge, request, 1).timelines[0];
    });

  const { lower, upper } = ranges[0] ?? {};
  const moment = [subject.marks?.at(1)?.time, upper?.value, lower?.value].find((time) => time && time.sign > 0) ?? ZERO;
  const fits = (timeline?: Timeline): boolean => timeline !== undefined && timeline.events.length <= MOST.events;
  let timeline = draw({});
  let reach = moment.sign > 0 ? moment : timeline ? Rational.parse(timeline.range.to) : ONE;
  if (timeline && Rational.parse(timeline.range.to).compare(moment) <= 0) timeline = undefined;
  for (let n = 0; n < WINDOWS && !fits(timeline); n++, reach = reach.mul(NARROWING)) {
    const from = moment.sub(reach).floor();
    timeline = draw({ ...(from.sign > 0 && { from }), to: moment.add(reach.mul(MARGIN)).floor().add(ONE) }) ?? timeline;
  }
  return timeline && trimmed(timeline, subject, names);
}

function goalFor({ lower, upper }: Range): Term {
  const time = Slot.at(0);
  return conjunction([
    struct(lower?.strict ? '#>' : '#>=', time, lower?.value ?? ZERO),
    ...(upper ? [struct(upper.strict ? '#<' : '#=<', time, upper.value)] : []),
  ]);
}

/** The name of a term, from its text. */
const nameOf = (text: string): string => /^'((?:[^'\\]|\\.)*)'/.exec(text)?.[1] ?? text.split('(')[0];

/** `names` are in order of how much they matter. */
function trimmed(timeline: Timeline, { shade, marks, inputs = [], mentions }: Subject, names: string[]): Timeline {
  const rank = (row: string): number =>
    (mentions.some((text) => text.includes(row)) ? 0 : names.length + 1) + names.indexOf(nameOf(row));
  const best = (rows: string[], most: number): Set<string> =>
    new Set(
      [...new Set(rows)]
        .map((row) => ({ row, rank: rank(row) }))
        .sort((a, b) => a.rank - b.rank)
        .slice(0, most)
        .map(({ row }) => row),
    );
  const fluents = <Row extends { fluent: string }>(rows: Row[], most: number): Row[] => {
    const kept = best(
      rows.map(({ fluent }) => fluent),
      most,
    );
    return rows.filter(({ fluent }) => kept.has(fluent));
  };
  const keptEvents = best(
    timeline.events.map(({ name }) => name),
    MOST.eventRows,
  );
  const events = timeline.events.flatMap((each) => {
    if (inputs.some(({ event, time }) => event === each.name && time === each.time))
      return { ...each, narrated: true, input: true };
    return keptEvents.has(each.name) ? each : [];
  });
  return {
    ...timeline,
    events,
    lanes: fluents(timeline.lanes, MOST.lanes),
    curves: fluents(timeline.curves, MOST.curves),
    shades: timeline.shades.flatMap(({ spans }) => (spans.length > 0 ? { label: shade.label, spans } : [])),
    ...(marks?.length && { marks: marks.flatMap((mark) => drawnMark(mark, timeline)) }),
  };
}

function drawnMark({ time, ...rest }: Mark, { range }: Timeline): NonNullable<Timeline['marks']> {
  if (time.compare(Rational.parse(range.from)) < 0 || time.compare(Rational.parse(range.to)) > 0) return [];
  const end = { value: String(time), strict: false };
  return [{ ...rest, span: { lower: end, upper: end } }];
}
