/** The timeline of one case, cut down to what matters to a goal. */
import type { Search, Solution } from '../cases/search.js';
import { isExternal } from '../cases/stops.js';
import { drawTimelines } from '../figures/timeline.js';
import { withInputs } from '../figures/witness.js';
import { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import type { Knowledge } from '../load/knowledge.js';
import { Problem } from '../problem.js';
import type { InputEvent, Timeline } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, struct, type Term } from '../syntax/term.js';
import { Case } from './case.js';
import { trimmed, whatMatters } from './relevance.js';
import { timesOfHolding } from './times.js';

export interface Highlight {
  readonly label: string;
  readonly time: Rational;
  readonly fault?: boolean;
}

export interface Pictured {
  readonly goal: Term;
  readonly at: Located;
  readonly shade: { readonly label: string; readonly ranges: readonly Range[] };
  /** In order of time. */
  readonly marks?: readonly Highlight[];
  readonly inputs?: readonly InputEvent[];
  /** Source text. The events and fluents in it are kept before the others. */
  readonly mentions: readonly string[];
}

const STEPS = 1_000_000;
const MOST = { events: 120, spans: 40 };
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
export function pictureOf(knowledge: Knowledge, subject: Pictured): Timeline | undefined {
  const { goal, at, shade, inputs = [] } = subject;
  const { library, users, inputs: guards } = knowledge.theory;
  const names = library
    ? whatMatters(
        goal,
        [...users, ...guards],
        inputs.map(({ event }) => event),
      )
    : [];
  if (names.length === 0) return undefined;
  const ranges = unite(shade.ranges, byValue).slice(0, MOST.spans);
  const shades = ranges.length > 0 ? [ranges.map(goalFor).reduce((a, b) => struct(';', a, b))] : [];
  const draw = (window: { from?: Rational; to?: Rational }): Timeline | undefined =>
    ifAffordable(knowledge, () => {
      const request = { ...at, kind: 'timeline' as const, names: ['T'], items: [], shades, ...window };
      const [whole] = drawTimelines(knowledge, request, 1).timelines;
      return trimmed(finished(whole, subject), names, subject.mentions);
    });

  const { lower, upper } = ranges[0] ?? {};
  const moment = [subject.marks?.at(1)?.time, upper?.value, lower?.value].find((time) => time && time.sign > 0) ?? ZERO;
  const fits = (timeline?: Timeline): boolean => timeline !== undefined && timeline.events.length <= MOST.events;
  let timeline = draw({});
  let reach = moment.sign > 0 ? moment : timeline ? Rational.parse(timeline.range.to) : ONE;
  if (timeline && Rational.parse(timeline.range.to).compare(moment) <= 0) timeline = undefined;
  for (let n = 0; n < WINDOWS && !fits(timeline); n++, reach = reach.mul(NARROWING)) {
    const from = moment.sub(reach).floor();
    const part = draw({ ...(from.sign > 0 && { from }), to: moment.add(reach.mul(MARGIN)).floor().add(ONE) });
    // Of a long log, a wide window is drawn only in part.
    if (part && (part.stop || Rational.parse(part.range.to).compare(moment) >= 0)) timeline = part;
  }
  return timeline;
}

function goalFor({ lower, upper }: Range): Term {
  const time = Slot.at(0);
  return conjunction([
    struct(lower?.strict ? '#>' : '#>=', time, lower?.value ?? ZERO),
    ...(upper ? [struct(upper.strict ? '#<' : '#=<', time, upper.value)] : []),
  ]);
}

/** Names the shade, tells the inputs apart, and widens the first view to where the shade starts. */
function finished(timeline: Timeline, { shade, marks, inputs }: Pictured): Timeline {
  const { range, focus, events } = timeline;
  const spans = timeline.shades.flatMap((each) => each.spans);
  const start = spans.length > 0 && Rational.parse(spans[0].lower.value);
  const later = start && start.compare(Rational.parse(focus.to)) >= 0 && start.add(start.mul(MARGIN));
  const to = !later ? focus.to : later.compare(Rational.parse(range.to)) < 0 ? later.toString() : range.to;
  return {
    ...timeline,
    focus: { ...focus, to },
    events: withInputs(events, inputs),
    shades: spans.length > 0 ? [{ label: shade.label, spans }] : [],
    ...(marks?.length && { marks: marks.flatMap((mark) => drawnMark(mark, timeline)) }),
  };
}

function drawnMark({ time, ...rest }: Highlight, { range }: Timeline): NonNullable<Timeline['marks']> {
  if (time.compare(Rational.parse(range.from)) < 0 || time.compare(Rational.parse(range.to)) > 0) return [];
  const end = { value: String(time), strict: false };
  return [{ ...rest, span: { lower: end, upper: end } }];
}
