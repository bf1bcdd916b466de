/** What one timeline shows. It is read through queries, so it is the same under both libraries. */
import { stop } from '../engine/store/fault.js';
import { FrozenMap } from '../engine/store/frozen.js';
import { type World } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { byValue } from '../linear/ranges.js';
import { ONE, Rational } from '../linear/rational.js';
import type { Range } from '../linear/region.js';
import type { Diagnostic, Timeline } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { type TimelineRequest } from '../syntax/statement.js';
import { conjunction, Kind, struct, type Term } from '../syntax/term.js';
import type { Knowledge } from '../load/knowledge.js';
import { sortFluents, spansOf } from './lanes.js';
import { timeIn, wanted } from './subjects.js';
import { narratedEvents } from './sweep.js';
import { Search, type Solution } from '../cases/search.js';
import { isExternal, stopFor } from '../cases/stops.js';

const [SUBJECT, TIME] = [Slot.at(0), Slot.at(1)];
const TAIL = Rational.of(1, 5);
/** A last gap that is this many times as long as all before it is idle time. */
const IDLE = Rational.of(4);

export class Chart {
  private stop?: Diagnostic;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly request: TimelineRequest,
    private readonly world: World,
    /** Literals that single out one model, where the world does not. */
    private readonly model?: readonly Term[],
  ) {}

  /** Undefined if the global constraints rule this world out. With `early`, the timeline has no more after `end`. */
  draw(from: Rational, end: Rational | undefined, early: Diagnostic | undefined): Timeline | undefined {
    this.stop = early;
    const { violated } = this.knowledge.program;
    if (!early && violated.rules.length > 0 && this.ask(conjunction([]), [], false).length === 0 && !this.stop)
      return undefined;
    const within = (time: Slot, to: Rational | undefined, relation = '#=<'): Term[] => [
      struct('#>=', time, from),
      ...(to ? [struct(relation, time, to)] : []),
    ];
    const [horizon] = this.ask(struct('max_time', TIME), [TIME]).map(({ frozen }) => frozen.terms.at(-1) as Rational);
    const limit = [end, horizon].filter((time) => time?.kind === Kind.Number).sort((a, b) => a!.compare(b!))[0];
    const events = this.ask(conjunction([...within(TIME, limit), struct('happens', SUBJECT, TIME)]), [SUBJECT, TIME])
      .map(({ frozen }) => frozen.terms.slice(-2) as [Term, Rational])
      .filter(([, time]) => time.kind === Kind.Number)
      .sort(([, a], [, b]) => a.compare(b));
    const last = events.at(-1)?.[1] ?? from;
    const to =
      limit && limit.compare(from) > 0
        ? limit
        : last.add(last.equals(from) ? Rational.of(10) : last.sub(from).mul(TAIL).floor().add(ONE));
    const known = early ? limit : to;

    const stretches = this.ask(conjunction([...within(TIME, known), struct('holdsAt', SUBJECT, TIME)]), [
      SUBJECT,
      TIME,
    ]).flatMap(({ frozen }) => {
      const [fluent, time] = frozen.terms.slice(-2);
      return fluent.kind === Kind.Struct && wanted(this.request, fluent)
        ? [{ fluent, frozen, range: frozen.rangeOf(time) as Required<Range> }]
        : [];
    });
    const shades = this.request.shades.map((goal) => {
      const time = timeIn(this.request, goal);
      const ranges = this.ask(conjunction([...within(time, known), goal]), [time]).map(
        ({ frozen }) => frozen.rangeOf(frozen.terms.at(-1)!) as Required<Range>,
      );
      return { label: print(goal, namedBy(this.request.names), 80), ranges };
    });
    const action = [
      ...events.map(([, time]) => time),
      ...shades.flatMap(({ ranges }) => ranges.flatMap(({ lower, upper }) => [lower.value, upper.value])),
    ];
    const [start, finish] = focusOf(action.sort(byValue), from, to);
    const narrated = narratedEvents(this.knowledge);
    return {
      range: { from: from.toString(), to: to.toString() },
      focus: { from: (this.request.from ? from : start).toString(), to: (this.request.to ? to : finish).toString() },
      events: events
        .filter(([event]) => wanted(this.request, event))
        .map(([event, time]) => ({
          name: print(event, undefined, 120),
          time: time.toString(),
          narrated: narrated(event, time),
        })),
      ...sortFluents(stretches),
      shades: shades.map(({ label, ranges }) => ({ label, spans: spansOf(ranges) })),
      ...(this.stop && { stop: this.stop }),
    };
  }

  /** The solutions, as many as are found before the search stops. */
  private ask(goal: Term, shown: Slot[], unconstrained = true): Solution[] {
    const { knowledge, request, world, model } = this;
    const search = new Search(knowledge, {
      goal: conjunction([goal, ...(model ?? [])]),
      at: request,
      shown,
      worlds: [world],
      unconstrained,
    });
    const found: Solution[] = [];
    const seen = new FrozenMap<true>();
    try {
      for (const solution of search.solutions()) if (!model || seen.add(solution.frozen, true)) found.push(solution);
      if (search.shortfall) throw search.shortfall;
    } catch (error) {
      const reason = stopFor(error, request, knowledge.theory);
      if (isExternal(reason)) throw error;
      this.stop ??= reason;
    }
    if (
      knowledge.theory.library === 'ec' ||
      model ||
      !unconstrained ||
      found.every(({ assumptions }) => assumptions.length === 0)
    )
      return found;
    throw stop({
      code: 'unsupported',
      message: 'under <bec>, a timeline cannot be drawn when it rests on choices.',
      hint: 'Use #include <ec>., which draws one for each outcome.',
      at: request,
    });
  }
}

/** The stretch that has the action, with a margin. `times` are in order. */
function focusOf(times: Rational[], from: Rational, to: Rational): [Rational, Rational] {
  const distinct = times.filter((time, i) => i === 0 || !time.equals(times[i - 1]));
  const [first] = distinct;
  if (distinct.length > 2 && distinct.at(-1)!.sub(distinct.at(-2)!).compare(distinct.at(-2)!.sub(from).mul(IDLE)) > 0)
    distinct.pop();
  const last = distinct.at(-1);
  if (!last || last.equals(from)) return [from, to];
  const margin = (last.equals(first) ? last.sub(from) : last.sub(first)).mul(TAIL);
  const [start, finish] = [first.sub(margin), last.add(last.equals(first) ? last.sub(from) : margin)];
  return [
    start.sub(from).compare(last.sub(first)) > 0 && !last.equals(first) ? start : from,
    finish.compare(to) < 0 ? finish : to,
  ];
}
