/** A look-up such as `holdsAt(level(Tank, X), T)` lists only the tanks that have had a value or a rate. */
import { Slot } from '../linear/projection.js';
import { ZERO } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { type Clause, toAtom } from '../syntax/statement.js';
import { COMPARISONS } from '../syntax/operators.js';
import { flatten, Kind, replace, Struct, struct, type Term, variablesOf } from '../syntax/term.js';
import { distinctBy } from '../warnings/group.js';
import { goalOf, reviewOf } from '../warnings/review.js';
import { mayMatch } from '../warnings/terms.js';
import type { GoalRequest } from './query.js';
import { inSomeCase, undecided } from './trial.js';

/** A look-up of a quantity, with those variables of its instance that nothing else gives a value. */
interface Open {
  readonly lookup: Struct;
  readonly instance: Struct;
  readonly free: Slot[];
}

const CONTROL = new Set(['not', '\\+', ';', 'forall']);

/** For a check that holds: whether it is about no instance at all, or misses one that is still at rest. `hidden` has a sentence's own clauses. */
export function doubtsOnInstances(
  knowledge: Knowledge,
  request: GoalRequest,
  hidden: readonly Clause[] = [],
): Diagnostic[] {
  if (knowledge.theory.quantities.every(({ term }) => term.ground)) return [];
  const review = reviewOf(knowledge);
  const own = goalOf(review, { goal: request.goal, at: request, shown: [] });
  return [...review.survey.withCallees([own, ...hidden.map((each) => review.survey.usageOf(each))])].flatMap(
    ({ written }) => {
      const { source, offset, names, head, body } = written;
      const found = openLookups(
        knowledge,
        body,
        variablesOf<Slot>(head && !hidden.includes(written as Clause) ? [head] : []),
      );
      return distinctBy(found, ({ instance }) => print(instance, namedBy(names))).flatMap((open) => {
        const at = { source, offset, names, goal: body };
        const text =
          noInstance(knowledge, open, at) ?? (head || hidden.length > 0 ? undefined : leftOut(knowledge, open, at));
        return text ? diagnose('warning', { ...text, at, doubt: true }) : [];
      });
    },
  );
}

type Text = Pick<Diagnostic, 'code' | 'message' | 'hint'>;

const HINT = 'Give each its starting value with initiallyP/1, or name them with a predicate, as in tank(Tank).';

function noInstance(knowledge: Knowledge, { lookup, instance }: Open, at: GoalRequest): Text | undefined {
  const names = [...at.names, '_', '_'];
  const [value, time] = [0, 1].map((i) => Slot.at(at.names.length + i));
  const goal = struct(lookup.name, new Struct(instance.name, [...instance.args, value]), time);
  const ruling = inSomeCase(knowledge, { ...at, names, goal });
  const text = `\`${print(instance, namedBy(names))}\``;
  if (ruling.status === 'yes') return undefined;
  if (ruling.status === 'stopped') return undecided(`whether there is any ${text}`, ruling.stop);
  return { code: 'vacuous', message: `no ${text} is ever given a value or a rate, so this is about none.`, hint: HINT };
}

/** Asks the denied goal again, of the instances that the rules can name and that have no starting value. */
function leftOut(knowledge: Knowledge, { instance, free }: Open, at: GoalRequest): Text | undefined {
  const { survey } = reviewOf(knowledge);
  const measure = new Struct(instance.name, [...instance.args, ZERO]);
  const rate = struct('rate', instance, ZERO, ZERO);
  const starts = knowledge.theory.users.flatMap(({ head }) =>
    head.is('initiallyP', 1) && head.ground ? head.args : [],
  );
  const choices = free.map((slot) => {
    const i = instance.args.indexOf(slot);
    if (i < 0) return [];
    const rated = survey.flow.given('predicate', [
      [rate, 0],
      [instance, i],
    ]);
    const named = [...rated.terms, ...survey.flow.given('fluent', [[measure, i]]).terms].filter(({ ground }) => ground);
    return distinctBy(named, ({ functor }) => functor).map((name): [Slot, Term] => [slot, name]);
  });
  const candidates = choices.reduce<[Slot, Term][][]>(
    (all, own) => all.flatMap((some) => own.map((one) => [...some, one])),
    [[]],
  );
  const denials = flatten(at.goal, ',').flatMap((goal) => (toAtom(goal)?.is('not', 1) ? (goal as Struct).args : []));
  for (const candidate of candidates) {
    const named = (term: Term): Term =>
      replace(term, (slot) => new Map(candidate).get(slot as Slot) ?? slot, undefined);
    const one = named(instance) as Struct;
    if (starts.some((start) => mayMatch(start, new Struct(one.name, [...one.args, free[0]])))) continue;
    for (const denied of denials.filter((goal) => variablesOf<Slot>([goal]).includes(free[0]))) {
      const ruling = inSomeCase(knowledge, { ...at, goal: named(denied) });
      const text = `\`${print(one, namedBy(at.names))}\``;
      if (ruling.status === 'stopped')
        return undecided(`whether this holds of ${text}`, { ...ruling.stop, hint: HINT });
      const message = `this leaves out ${text}, which is at 0 for lack of a value or a rate, and would break it.`;
      if (ruling.status === 'yes') return { code: 'vacuous', message, hint: HINT };
    }
  }
  return undefined;
}

function openLookups(knowledge: Knowledge, body: Term, outer: readonly Slot[]): Open[] {
  const goals = flatten(body, ',').flatMap((goal) => toAtom(goal) ?? []);
  const instanceIn = (goal: Struct): Struct | undefined => {
    const [fluent] = goal.is('holdsAt', 2) ? goal.args : [];
    if (fluent?.kind !== Kind.Struct) return undefined;
    const instance = new Struct(fluent.name, fluent.args.slice(0, -1));
    return fluent.args.length > 0 && knowledge.theory.quantities.some(({ term }) => mayMatch(term, instance))
      ? instance
      : undefined;
  };
  const plain = goals.filter(({ name }) => !CONTROL.has(name));
  const givers = plain.filter(
    (goal) => !instanceIn(goal) && !COMPARISONS.has(goal.name) && !goal.name.startsWith('\\'),
  );
  const named = new Set([...outer, ...variablesOf<Slot>(givers)]);
  const inner = [...outer, ...variablesOf<Slot>(plain)];
  return goals.flatMap((lookup) => {
    if (CONTROL.has(lookup.name)) return lookup.args.flatMap((arg) => openLookups(knowledge, arg, inner));
    const instance = instanceIn(lookup);
    const free = variablesOf<Slot>(instance ? [instance] : []).filter((slot) => !named.has(slot));
    return instance && free.length > 0 ? { lookup, instance, free } : [];
  });
}
