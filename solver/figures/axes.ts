/** What axes and sliders are called. A number has the unit of `#time` if the rules use it as a time or a duration. */
import { literalsIn, TIMES } from '../events/vocabulary.js';
import { Rational } from '../linear/rational.js';
import type { Theory } from '../load/theory.js';
import { zoneText } from '../logs/calendar.js';
import { timestampsOf } from '../logs/dates.js';
import type { Timeline } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { indicatorOf } from '../syntax/statement.js';
import { Kind, type Struct, type Term, variablesOf } from '../syntax/term.js';
import { symbolOf } from '../syntax/units.js';

const COMPARISON = /^(?:#?(?:=|<|>|=<|>=)|\.[=<>]+\.|is|=:=)$/;

/** The calendar keeps to the zone that is in force at the timeline's start. */
export function timeAxis(
  { time, calendar }: Theory,
  timeline: Timeline,
): Pick<Timeline, 'unit' | 'calendar' | 'timestamps'> {
  const { range, events, lanes, shades, marks = [] } = timeline;
  const unit = time && { unit: symbolOf(time.unit) };
  if (!calendar) return { ...unit };
  const [origin, step] = [calendar.origin, calendar.unit].map((seconds) => seconds.mul(Rational.of(1000)).toNumber());
  const offset = calendar.offsetAt((origin + step * Rational.parse(range.from).toNumber()) / 1000);
  const zone = calendar.isShifted && { zone: zoneText(offset) };
  const spans = [...[...lanes, ...shades].flatMap(({ spans }) => spans), ...marks.map(({ span }) => span)];
  const ends = spans.flatMap(({ lower, upper }) => [lower.value, upper.value]);
  const timestamps = timestampsOf([range.from, range.to, ...events.map(({ time }) => time), ...ends], calendar);
  return {
    ...unit,
    timestamps,
    calendar: { origin: origin + 1000 * offset, step, isDated: calendar.isDated, ...zone },
  };
}

export class Axes {
  /** The arguments that are times, as `delay/1 0`. */
  private readonly times = new Set([...TIMES].flatMap(([name, positions]) => positions.map((at) => `${name} ${at}`)));

  constructor(private readonly theory: Theory) {
    if (!theory.time) return;
    // A trajectory with a rate of 1 equates a value with a time.
    const rules = theory.written
      .filter(({ head }) => head.name !== 'trajectory')
      .map(({ head, body }) => [head, ...literalsIn(body)]);
    const parameters = new Set(theory.parameters.map(({ head }) => indicatorOf(head)));
    for (let before = 0; before < this.times.size;) {
      before = this.times.size;
      for (const literals of rules) {
        const times = this.timesAmong(literals);
        // Any other predicate that is called with a time may be called with something else too.
        for (const literal of literals.filter((each, i) => i === 0 || parameters.has(indicatorOf(each)))) {
          literal.args.forEach((arg, at) => times.has(arg) && this.times.add(`${indicatorOf(literal)} ${at}`));
        }
      }
    }
  }

  /** `delay D (s)`, for the unknown at this position among the theory's. `name` is what the request calls it. */
  ofParameter(position: number, name = this.theory.unknowns[position].name): string {
    const { parameter, slot } = this.theory.unknowns[position];
    const { head, names } = parameter;
    const isTime = this.times.has(`${indicatorOf(head)} ${head.args.indexOf(slot)}`);
    const isPlain = head.args.length === variablesOf([head]).length && head.args.includes(slot);
    const label = isPlain ? `${head.name} ${name}` : `${name} in ${print(head, namedBy(names), 40)}`;
    return label + this.unit(isTime);
  }

  /** `T (s)`, for variables of a goal that share an axis. */
  ofVariables(name: string, variables: readonly Term[], goal: Term): string {
    const times = this.timesAmong(literalsIn(goal));
    return name + this.unit(variables.every((variable) => times.has(variable)));
  }

  private unit(isTime: boolean): string {
    return isTime && this.theory.time ? ` (${symbolOf(this.theory.time.unit)})` : '';
  }

  /** The variables that are added up to make a time, or are compared with one. */
  private timesAmong(literals: readonly Struct[]): Set<Term> {
    const times = new Set(
      literals.flatMap((literal) =>
        literal.args.flatMap((arg, at) => (this.times.has(`${indicatorOf(literal)} ${at}`) ? summands(arg) : [])),
      ),
    );
    const sums = literals.filter(({ name }) => COMPARISON.test(name)).map(({ args }) => args.flatMap(summands));
    for (const time of times) for (const sum of sums) if (sum.includes(time)) sum.forEach((each) => times.add(each));
    return times;
  }
}

function summands(term: Term): Term[] {
  if (term.kind === Kind.Slot) return [term];
  return term.kind === Kind.Struct && ['+', '-'].includes(term.name) ? term.args.flatMap(summands) : [];
}
