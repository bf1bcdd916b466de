/** When a goal holds, or fails to. A goal that names no time is followed into its rules. */
import { GoalInstance, probe } from '../cases/probe.js';
import { outerSlots } from '../engine/program/compile.js';
import type { Frozen } from '../engine/store/frozen.js';
import { literalsIn, timesIn } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { byValue, compareLower, compareUpper } from '../linear/ranges.js';
import type { Range } from '../linear/region.js';
import type { Knowledge } from '../load/knowledge.js';
import { bodiesFor, type Body } from '../proofs/failure.js';
import { indicatorOf, toAtom } from '../syntax/statement.js';
import { conjunction, flatten, Kind, Sort, struct, type Term } from '../syntax/term.js';

const MAX_ANSWERS = 40;
const MAX_DEPTH = 4;

/** For a literal about every time of a stretch: what an exception to it is. */
const EXCEPTIONS: Record<string, string | undefined> = {
  'holdsIn/3': 'not_holdsAt',
  'holdsAfter/2': 'not_holdsAt',
  'not_holdsIn/3': 'holdsAt',
  'not_holdsAfter/2': 'holdsAt',
};

/** A goal over the instance's slots. Those that occur only under `not` stay local to it. */
export function bodyOf(instance: GoalInstance, goal: Term): Body {
  const { program, theory } = instance.knowledge;
  const { at, given, shown: all } = instance.about(goal);
  const outer = outerSlots([], goal, { ...program.dialect, localNegation: true });
  const shown = all.filter((slot) => outer.has(slot));
  const count = theory.unknowns.length;
  const own = given.select((terms) => [...terms.slice(0, count), ...shown.map(({ id }) => terms[count + id])]);
  return { body: goal, at, shown, given: own, local: true };
}

/** For each of the first answers of a body, the latest time that it is about. */
export function timesOfHolding(knowledge: Knowledge, whole: Body, depth = 0): Range[] {
  const { at, shown, given, local } = whole;
  const count = knowledge.theory.unknowns.length;
  return flatten(whole.body, ';').flatMap((goal) =>
    (probe(knowledge, { goal, at, shown, given, local }, MAX_ANSWERS) ?? []).flatMap((answer) => {
      const valueOf = (term: Term): Term | undefined =>
        term.kind === Kind.Number
          ? term
          : shown.includes(term as Slot)
            ? answer.terms[count + shown.indexOf(term as Slot)]
            : undefined;
      const own = latestIn(goal, answer, valueOf);
      if ((own && isSpecific(own)) || depth === MAX_DEPTH) return own ?? [];
      const inner = flatten(goal, ',').map((conjunct) =>
        [...bodiesFor(GoalInstance.of(knowledge, at, answer, shown, conjunct))].flatMap((body) =>
          timesOfHolding(knowledge, body, depth + 1),
        ),
      );
      return inner.findLast((ranges) => ranges.length > 0) ?? own ?? [];
    }),
  );
}

/** For a conjunction whose last conjunct fails: the times that it is about, unless it is about any time. */
export function timesOfFailing(reached: GoalInstance): Range[] {
  const { literal, frozen } = reached;
  const last = flatten(literal, ',').at(-1)!;
  const atom = toAtom(last);
  const exception = atom && EXCEPTIONS[indicatorOf(atom)];
  if (exception) {
    const [fluent, from, to] = atom.args;
    const time = reached.spare();
    const goals = [struct('#<', from, time), ...(to ? [struct('#=<', time, to)] : []), struct(exception, fluent, time)];
    return (reached.ask(conjunction(goals), [time], MAX_ANSWERS) ?? []).map(({ frozen }) =>
      frozen.rangeOf(frozen.terms[0]),
    );
  }
  const ranges = [last, literal].flatMap((goal) => latestIn(goal, frozen, (term) => term) ?? []);
  return ranges.filter(isSpecific).slice(0, 1);
}

/** Whether it is less than all the timeline. */
const isSpecific = ({ lower, upper }: Range): boolean =>
  upper !== undefined || (lower !== undefined && lower.value.sign >= (lower.strict ? 0 : 1));

/** A literal about a stretch, such as `happensIn/3`, counts with all of it. One about any time counts least. */
function latestIn(goal: Term, frozen: Frozen, valueOf: (term: Term) => Term | undefined): Range | undefined {
  const rangeOf = (term: Term): Range[] => {
    const value = valueOf(term);
    const isNumeric = value?.kind === Kind.Number || (value instanceof Slot && frozen.sorts[value.id] === Sort.Number);
    return isNumeric ? [frozen.rangeOf(value)] : [];
  };
  const ranges = literalsIn(goal).flatMap((literal): Range[] => {
    const [first, second] = timesIn(literal)
      .slice(literal.name === 'holdsFor' ? 1 : 0)
      .flatMap(rangeOf);
    return second ? [{ lower: first.lower, upper: second.upper }] : first ? [first] : [];
  });
  return (ranges.some(isSpecific) ? ranges.filter(isSpecific) : ranges)
    .sort((a, b) => compareUpper(a.upper, b.upper, byValue) || compareLower(a.lower, b.lower, byValue))
    .at(-1);
}
