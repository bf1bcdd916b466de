/** `#timeline` with numeric parameters: the same questions as a chart asks, but over all the parameters' values. */
import { merge } from '../cases/merge.js';
import { describeWorld, Search, type Solution } from '../cases/search.js';
import { isExternal, stopFor } from '../cases/stops.js';
import { type Frozen } from '../engine/store/frozen.js';
import { positional, type World } from '../events/world.js';
import { type Constraint, Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { byValue } from '../linear/ranges.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import { type Range, rangeOf } from '../linear/region.js';
import { System } from '../linear/system.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Timeline } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { conjunction, Kind, Sort, struct, type Struct, type Term } from '../syntax/term.js';
import { Axes } from './axes.js';
import { familiesOf } from './lanes.js';
import { pieceOf, regionOf, type Stretch, stretchesOf } from './pieces.js';
import type { Slider, Sliding, Track } from './sliding.js';
import { timeIn, wanted } from './subjects.js';
import { narratedEvents } from './sweep.js';

const [SUBJECT, TIME] = [Slot.at(0), Slot.at(1)];
const [TEN, FIFTH] = [Rational.of(10), Rational.of(1, 5)];
/** The work that sliders may cost, and the most pieces that a figure may hold. */
const STEPS = 1_000_000;
const MAX_PIECES = 3_000;
const TOO_MANY = 'its cases are too many or too long';

/** The timeline at one point of a world. */
interface Sample extends Timeline {
  point: readonly Term[];
}

/** Why there can be no sliders. */
class Unfit extends Error {}

/**
 * The sliders for `world`, which start at `sample`, or the reason why it has none. Undefined if
 * no parameter has a range of numbers. With `end`, nothing later is asked for.
 */
export function drawSliders(
  knowledge: Knowledge,
  request: TimelineRequest,
  world: World,
  sample: Sample,
  end: Rational | undefined,
): Sliding | string | undefined {
  const sliders = new Sliders(knowledge, request, world, sample);
  if (sliders.positions.length === 0) return undefined;
  try {
    return knowledge.budget.briefly(STEPS, () => sliders.draw(end)) ?? TOO_MANY;
  } catch (error) {
    if (error instanceof Unfit) return error.message;
    const reason = stopFor(error, request, knowledge.theory);
    // The sample is drawn already, and is worth showing when the time is up.
    if (isExternal(reason) && reason.code !== 'timeout') throw error;
    return reason.message.replace(/\.$/, '');
  }
}

class Sliders {
  /** The parameters that get a slider. Any other has one value, or follows from these. */
  readonly positions: number[];
  private readonly time: Slot;
  /** Where the sliders can go. */
  private box = System.EMPTY;
  private pieces = 0;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly request: TimelineRequest,
    private readonly world: World,
    private readonly sample: Sample,
  ) {
    const { region, system } = world;
    this.positions = region.terms.flatMap((term, i) =>
      isNumeric(term, region) && !system.definitions.some(({ unknown }) => unknown.id === i) ? [i] : [],
    );
    this.time = Slot.at(this.positions.length);
  }

  draw(end: Rational | undefined): Sliding {
    const { knowledge, request, sample, time, world } = this;
    const from = Rational.parse(sample.range.from);
    const within = (slot: Slot, to: Rational | undefined): Term[] => [
      struct('#>=', slot, from),
      ...(to ? [struct('#=<', slot, to)] : []),
    ];
    const allowed = this.ask([], []).map((frozen) => this.systemOf(frozen));
    const events = this.ask([...within(TIME, end), struct('happens', SUBJECT, TIME)], [SUBJECT, TIME]);
    const sliders = this.slidersFor([...allowed, ...events.map((frozen) => this.systemOf(frozen, 1))]);
    const timesOf = (frozen: Frozen): Rational[] => {
      const system = this.systemOf(frozen, 1).withAll(this.box.constraints);
      return system ? endsOf(rangeOf(system, time)) : [];
    };
    const later = (last: Rational): Rational => last.add(last.sub(from).mul(FIFTH));
    const to = end ?? most([Rational.parse(sample.range.to), ...events.flatMap(timesOf).map(later)]);
    const shown = events.filter((frozen) => wanted(request, frozen.terms.at(-2)!));
    const narrated = narratedEvents(knowledge);
    const fluents = this.ask([...within(TIME, to), struct('holdsAt', SUBJECT, TIME)], [SUBJECT, TIME]);

    // The view stays still, so it takes in the events wherever they go, but for those that the sample's leaves out.
    const [start, finish] = [sample.focus.from, sample.focus.to].map(Rational.parse);
    const idle = new Set(sample.events.filter((each) => Rational.parse(each.time).compare(finish) > 0).map(nameOf));
    const action = shown.filter((frozen) => !idle.has(this.label(frozen))).flatMap(timesOf);
    return {
      title: describeWorld(
        world,
        knowledge.theory.unknowns.map(({ name }, i) => [i, name]),
      ),
      sliders,
      allowed: allowed.map((system) => regionOf(system, time.id, this.box)),
      range: { from: String(from), to: String(to) },
      focus: { from: String(least([start, ...action])), to: String(least([to, most([finish, ...action.map(later)])])) },
      events: this.inOrder(
        sample.events.map(nameOf),
        [true, false].flatMap((kind) => {
          const own = shown.filter(({ terms }) => narrated(terms.at(-2)!, terms.at(-1)!) === kind);
          return this.tracksOf(own).map((track) => ({ ...track, narrated: kind }));
        }),
      ),
      ...this.sortFluents(
        fluents.filter(({ terms }) => terms.at(-2)!.kind === Kind.Struct && wanted(request, terms.at(-2)!)),
      ),
      shades: request.shades.map((goal) => {
        const slot = timeIn(request, goal);
        return this.track(print(goal, namedBy(request.names), 80), this.ask([...within(slot, to), goal], [slot]));
      }),
    };
  }

  /** Every solution, with those of neighbouring cases joined. Its terms are the parameters, then `shown`. */
  private ask(goals: Term[], shown: Slot[]): Frozen[] {
    const { knowledge, request, world } = this;
    const search = new Search(knowledge, { goal: conjunction(goals), at: request, shown, worlds: [world] });
    const found: Solution[] = [];
    for (const solution of search.solutions()) {
      if (solution.assumptions.length > 0) throw new Unfit('it rests on choices');
      if (solution.frozen.unequal.length > 0) throw new Unfit('a value is known only by what it is not');
      if (found.push(solution) > 4 * MAX_PIECES) throw new Unfit(TOO_MANY);
    }
    if (search.shortfall) throw search.shortfall;
    return merge(found, () => knowledge.budget.tick(50)).map(({ frozen }) => frozen);
  }

  /** What a solution says about the sliders, then about its last term if `times` is 1, then about `value`. */
  private systemOf(frozen: Frozen, times: 0 | 1 = 0, ...value: Term[]): System {
    const { terms } = frozen;
    return positional(frozen, [...this.positions.map((i) => terms[i]), ...terms.slice(terms.length - times), ...value]);
  }

  /** A slider covers its parameter's range. On a side with no bound, it goes past the last value at which a case ends. */
  private slidersFor(cases: System[]): Slider[] {
    const { knowledge, world, sample, time } = this;
    const axes = new Axes(knowledge.theory);
    const duration = Rational.parse(sample.focus.to).sub(Rational.parse(sample.focus.from));
    const bounds: Constraint[] = [];
    const sliders = this.positions.map((position, i): Slider => {
      const [slot, value] = [Slot.at(i), sample.point[position] as Rational];
      const { lower, upper } = rangeOf(world.system, Slot.at(position));
      const turns = [value, ...cases.flatMap((system) => endsOf(rangeOf(system, slot)))];
      const rates = cases.map((system) => system.reduce(Linear.unknown(time)).coefficientOf(slot).abs());
      const crossing = most(rates).sign > 0 ? duration.div(most(rates)) : TEN;
      const reach = most([most(turns).sub(least(turns)).mul(FIFTH), crossing]);
      const [low, high] = [lower?.value ?? least(turns).sub(reach), upper?.value ?? most(turns).add(reach)];
      const step = stepFor(high.sub(low), value);
      const inward = (end: Rational, strict = false): Rational => {
        const steps = end.div(step);
        return (steps.isInteger && strict ? steps.sub(ONE) : steps.floor()).mul(step);
      };
      const [from, to] = [inward(low.neg(), lower?.strict).neg(), inward(high, upper?.strict)];
      const start = least([most([inward(value), from]), to]);
      bounds.push({ expression: Linear.constant(from).minus(Linear.unknown(slot)), relation: '=<' });
      bounds.push({ expression: Linear.unknown(slot).shift(to.neg()), relation: '=<' });
      return { label: axes.ofParameter(position), from: `${from}`, to: `${to}`, step: `${step}`, value: `${start}` };
    });
    this.box = System.of(bounds)!;
    return sliders;
  }

  /** A fluent is a curve if it is one in the sample, or if its value varies. */
  private sortFluents(solutions: Frozen[]): Pick<Sliding, 'lanes' | 'curves'> {
    const { sample, time } = this;
    const stretches = solutions.map((frozen) => ({ frozen, fluent: frozen.terms.at(-2) as Struct }));
    const curves: Track[] = [];
    const lanes: Frozen[] = [];
    for (const [name, { at, members }] of familiesOf(stretches)) {
      const own = members.map(({ frozen }) => frozen);
      const valuesAt = (i: number): (Linear | undefined)[] =>
        members.map(({ frozen, fluent }) => {
          const { definitions } = this.systemOf(frozen, 1, fluent.args[i]);
          return definitions.find(({ unknown }) => unknown.id === time.id + 1)?.value;
        });
      const varies = members.some(({ fluent }) => fluent.args[at]?.kind === Kind.Slot);
      const isCurve = varies || sample.curves.some(({ fluent }) => fluent === name);
      if (!isCurve || valuesAt(at).includes(undefined)) {
        lanes.push(...own);
        continue;
      }
      const drawn = members[0].fluent.args.flatMap((arg, i) => {
        const values = i === at || (i < at && arg.kind === Kind.Slot) ? valuesAt(i) : [undefined];
        return values.includes(undefined) ? [] : [{ i, values }];
      });
      for (const { i, values } of drawn)
        curves.push(this.track(drawn.length > 1 ? `${name}, argument ${i + 1}` : name, own, values));
    }
    const order = [...sample.lanes, ...sample.curves].map(({ fluent }) => fluent);
    return { lanes: this.inOrder(order, this.tracksOf(lanes)), curves: this.inOrder(order, curves) };
  }

  /** The tracks that have something to draw: those of the sample in its order, and then the others. */
  private inOrder<Each extends Track>(names: string[], tracks: Each[]): Each[] {
    const rank = ({ name }: Track): number => (names.includes(name) ? names.indexOf(name) : names.length);
    return tracks.filter(({ pieces }) => pieces.length > 0).sort((a, b) => rank(a) - rank(b));
  }

  private tracksOf(solutions: Frozen[]): Track[] {
    const named = new Map<string, Frozen[]>();
    for (const frozen of solutions) {
      const name = this.label(frozen);
      if (!named.get(name)?.push(frozen)) named.set(name, [frozen]);
    }
    return Array.from(named, ([name, own]) => this.track(name, own));
  }

  private track(name: string, solutions: Frozen[], values: (Linear | undefined)[] = []): Track {
    const { time, box } = this;
    const pieces = solutions.flatMap((frozen, i) =>
      stretchesOf(this.systemOf(frozen, 1), time, box).map((each: Stretch) => pieceOf(each, time, box, values[i])),
    );
    if ((this.pieces += pieces.length) > MAX_PIECES) throw new Unfit(TOO_MANY);
    return { name, pieces };
  }

  /** The event or the fluent of a solution. An argument that is a parameter has its name. */
  private label({ terms }: Frozen): string {
    const names: string[] = [];
    this.knowledge.theory.unknowns.forEach(({ name }, i) => {
      const term = terms[i];
      if (term.kind === Kind.Slot) names[term.id] ??= name;
    });
    return print(terms.at(-2)!, namedBy(names), 120);
  }
}

const nameOf = ({ name }: { name: string }): string => name;
const least = (values: Rational[]): Rational => values.toSorted(byValue)[0];
const most = (values: Rational[]): Rational => values.toSorted(byValue).at(-1) ?? ZERO;
const endsOf = ({ lower, upper }: Range): Rational[] => [lower?.value ?? [], upper?.value ?? []].flat();
const isNumeric = (term: Term, { sorts }: Frozen): boolean => term.kind === Kind.Slot && sorts[term.id] === Sort.Number;

/** The power of ten that cuts a range into between 50 and 500 steps, or a somewhat finer one that meets the sample. */
function stepFor(width: Rational, sample: Rational): Rational {
  let step = ONE;
  while (width.div(step).compare(Rational.of(500)) > 0) step = step.mul(TEN);
  while (width.div(step).compare(Rational.of(50)) < 0) step = step.div(TEN);
  return [step, step.div(TEN), step.div(TEN).div(TEN)].find((each) => sample.div(each).isInteger) ?? step;
}
