/** The look-ups of a goal under `<dec>`, and those whose times the goal works out to be past the horizon. */
import { probe } from '../cases/probe.js';
import type { Question } from '../cases/search.js';
import type { Frozen } from '../engine/store/frozen.js';
import { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import { COMPARISONS } from '../syntax/operators.js';
import { diagnose } from '../syntax/source.js';
import { indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { conjunction, flatten, replace, type Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { pastHorizon } from '../warnings/calculus.js';
import { horizonOf, STATEMENTS } from './clauses.js';

/** The words whose time is a point of the timeline. The ends of a stretch may lie outside it. */
export const AT_A_POINT = new Set([...STATEMENTS, 'not_holdsAt/2', 'not_happens/2']);

/** Rules are unfolded along every path of calls, so there must be an end to it. */
const MAX_VARIABLES = 2_000;

export const isLookup = (goal: Struct): boolean => AT_A_POINT.has(indicatorOf(goal));
const isComparison = ({ name }: Struct): boolean => COMPARISONS.has(name);

/** One whose time is worked out from other goals. */
export interface Lookup {
  /** What holds when it is made: the goals before it, and the comparisons beside it. */
  readonly context: readonly Struct[];
  /** Its answers are the times. */
  readonly question: Question;
  /** Whether it counts by failing too, as under `not`. */
  readonly isDenied: boolean;
}

/** With those of the rules that the body calls. */
export function lookupsIn({ theory }: Knowledge, { source, offset, names: written }: Located, body: Term): Lookup[] {
  const names = [...written, '_'];
  const moment = Slot.at(written.length);
  const entered = new Set<Struct>();
  const visit = (part: Term, outer: readonly Struct[], isDenied: boolean): Lookup[] => {
    const goals = flatten(part, ',').flatMap((goal) => toAtom(goal) ?? []);
    return goals.flatMap((goal, i): Lookup[] => {
      const context = [...outer, ...goals.filter((other, j) => j < i || isComparison(other))];
      if (isLookup(goal)) {
        const time = goal.args[1];
        const isDerived = variablesOf<Slot>([time]).some((slot) => variablesOf<Slot>(context).includes(slot));
        if (!isDerived || context.some((other) => isLookup(other) && other.args[1] === time)) return [];
        const asked = conjunction([...context, struct('#=', moment, time)]);
        const question = { goal: asked, at: { source, offset, names }, shown: [moment], local: true };
        return [{ context, question, isDenied }];
      }
      if (goal.is('forall', 2)) return visit(conjunction(goal.args), context, true);
      if (goal.is('findall', 3) || goal.is('aggregate_all', 3)) return visit(goal.args[1], context, true);
      if (['not', '\\+', ';'].includes(goal.name))
        return goal.args.flatMap((arg) => visit(arg, context, isDenied || goal.name !== ';'));
      return theory.users.flatMap(({ head, body, names: own }) => {
        if (body === TRUE || !head.sameFunctor(goal) || entered.has(head) || names.length > MAX_VARIABLES) return [];
        const first = names.push(...own) - own.length;
        const apart = (term: Term): Term => replace(term, ({ id }) => Slot.at(first + id), undefined);
        entered.add(head);
        const found = visit(apart(body), [...context, struct('=', goal, apart(head))], isDenied);
        entered.delete(head);
        return found;
      });
    });
  };
  return visit(body, [], false);
}

/**
 * Nothing holds past the horizon, so a denial is true there for nothing. Any look ahead from a fluent that lasts passes
 * it at the last few times, and that is only a note. One from an event, or from every time, is a doubt.
 */
export function pastTheEnd(knowledge: Knowledge, request: Located & { goal: Term }): Diagnostic[] {
  const last = knowledge.theory.users.find((clause) => horizonOf(clause) !== undefined)!.head.args[0] as Rational;
  const isPast = (answer: Frozen): boolean => {
    const { lower } = answer.rangeOf(answer.terms.at(-1)!);
    return lower !== undefined && (lower.value.sub(last).sign > 0 || (lower.strict && lower.value.equals(last)));
  };
  const found = lookupsIn(knowledge, request, request.goal).flatMap(({ question, context, isDenied }) => {
    const beyond = conjunction([question.goal, struct('#>', question.shown[0], last)]);
    if (!isDenied || probe(knowledge, { ...question, goal: beyond }, 1)?.length === 0) return [];
    const times = probe(knowledge, question, Infinity);
    if (!times) return diagnose('warning', { ...CUT_SHORT, at: request, doubt: true });
    if (!times.some(isPast)) return [];
    const earlier = context.filter(isLookup);
    if (times.every(isPast) || earlier.length === 0 || earlier.some(({ name }) => name === 'happens'))
      return diagnose('warning', { ...pastHorizon(String(last)), at: request, doubt: true });
    const message = `near the end of the timeline, this looks past \`max_time(${last})\`, where nothing holds.`;
    return diagnose('note', { code: 'horizon', message, at: request });
  });
  return found.length > 0 ? [found.find(({ doubt }) => doubt) ?? found[0]] : [];
}

const CUT_SHORT = {
  code: 'cut-short',
  message: 'could not tell whether this asks about a time past max_time/1: the search for that was cut short.',
  hint: 'Bound the times that the goal asks about.',
};
