/** Which variables of a goal are times, so that their values can be shown as timestamps. */
import type { Search } from '../cases/search.js';
import { literalsIn, TIMES } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import { Rational } from '../linear/rational.js';
import type { Theory } from '../load/theory.js';
import type { Answer, Exact } from '../results.js';
import { indicatorOf } from '../syntax/statement.js';
import { Kind, type Term, TRUE } from '../syntax/term.js';
import type { Calendar } from './calendar.js';

/** By indicator, the arguments that are points in time. */
type Positions = Map<string, readonly number[]>;

const known = new WeakMap<Theory, Positions>();

/** The answer, with the timestamp of each time in it if the timeline has a calendar. */
export function withTimestamps<Described extends Pick<Answer, 'values'>>(answer: Described, search: Search): Described {
  const { theory } = search.knowledge;
  if (!theory.calendar) return answer;
  const { goal, at } = search.question;
  const values = { ...answer.values };
  for (const { id } of timesOf(goal, positionsIn(theory)) as Set<Slot>) {
    const value = values[at.names[id]];
    if (value?.kind !== 'number' && value?.kind !== 'range') continue;
    const ends = value.kind === 'number' ? [value] : [value.lower ?? [], value.upper ?? []].flat();
    values[at.names[id]] = {
      ...value,
      timestamps: timestampsOf(
        ends.map((end) => end.value),
        theory.calendar,
      ),
    };
  }
  return { ...answer, values };
}

export function timestampsOf(times: readonly Exact[], calendar: Calendar): Record<Exact, string> {
  const texts = [...new Set(times)].map((time) => [time, calendar.text(Rational.parse(time))]);
  return Object.fromEntries(texts.filter(([, text]) => text));
}

/** An argument of a predicate is a time if some rule for it uses it as one. */
function positionsIn(theory: Theory): Positions {
  if (known.has(theory)) return known.get(theory)!;
  const positions: Positions = new Map([...TIMES, ['holdsFor/3', [2]]]);
  const rules = theory.users.filter(({ head, body }) => body !== TRUE && !TIMES.has(indicatorOf(head)));
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { head, body } of rules) {
      const [times, before] = [timesOf(body, positions), positions.get(indicatorOf(head)) ?? []];
      const added = head.args.flatMap((arg, at) => (times.has(arg) && !before.includes(at) ? [at] : []));
      if (added.length > 0) positions.set(indicatorOf(head), [...before, ...added]);
      isGrowing ||= added.length > 0;
    }
  }
  known.set(theory, positions);
  return positions;
}

/** The variables that stand for times in a body, and those that are a fixed while from one. */
function timesOf(body: Term, positions: Positions): Set<Term> {
  const literals = literalsIn(body);
  const places = literals.flatMap((each) => (positions.get(indicatorOf(each)) ?? []).map((at) => each.args[at]));
  const times = new Set(places.map(shifted));
  for (const { name, args } of literals) {
    const sides = args.length === 2 && ['#=', '=', 'is', '.=.'].includes(name) ? args.map(shifted) : [];
    if (sides.some((side) => side.kind === Kind.Slot && times.has(side))) for (const side of sides) times.add(side);
  }
  return new Set([...times].filter(({ kind }) => kind === Kind.Slot));
}

/** The `T` of `T + 5`. */
function shifted(term: Term): Term {
  const isShift =
    term.kind === Kind.Struct && (term.is('+', 2) || term.is('-', 2)) && term.args[1].kind === Kind.Number;
  return isShift ? shifted(term.args[0]) : term;
}
