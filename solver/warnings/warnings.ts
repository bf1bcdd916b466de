/** What the reader of a result should know about it. */
import type { Clause } from '../syntax/statement.js';
import { BlindNegation } from '../engine/search/collect.js';
import { reachable } from '../engine/program/graph.js';
import { Spelling } from './spelling.js';
import { probe } from '../cases/probe.js';
import { COMPARISONS } from '../syntax/operators.js';
import type { Rational } from '../linear/rational.js';
import { type Goal, Op, type Predicate, reachedBy } from '../engine/program/predicate.js';
import { freeze } from '../engine/store/frozen.js';
import { Bindings } from '../engine/store/bindings.js';
import { confine } from '../engine/store/cases.js';
import { isInternal } from '../events/library.js';
import { Asked, PAST_HORIZON } from '../events/remarks.js';
import type { Sweep } from '../events/sweep.js';
import { literalsIn, TIMES, timesIn } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import type { Range } from '../linear/region.js';
import { Problem } from '../problem.js';
import type { Diagnostic } from '../results.js';
import { print } from '../syntax/print.js';
import { diagnose, type Origin } from '../syntax/source.js';
import { nearest } from '../syntax/suggest.js';
import {
  conjunction,
  flatten,
  isStruct,
  Kind,
  type Struct,
  struct,
  type Term,
  TRUE,
  Var,
  variablesOf,
} from '../syntax/term.js';
import { describeWorld, type Question, type Search, solveAll } from '../cases/search.js';
import { Split } from '../events/world.js';
import { stretchText } from '../cases/wording.js';

/** A table hands its remarks on as one set, so sets nest. */
const allOf = (remarks: Set<object>): Set<object> => reachable(remarks, (each) => (each instanceof Set ? each : []));

const MAX_UNDEFINED = 10;
const STEPS_FOR_GAPS = 2_000_000;

/** Warnings that need no search: calls that nothing defines, and names that look misspelt. */
export function beforeSearch({ knowledge, rule, question }: Search): Diagnostic[] {
  const { theory, program } = knowledge;
  const { library } = theory;
  const missing = new Map<Predicate, Goal>();
  const unsafe: Goal[] = [];
  const reached = reachedBy(rule).filter(({ onlyFacts }) => !onlyFacts);
  for (const goal of [rule, ...reached.flatMap(({ rules }) => rules)].flatMap(({ calls }) => calls)) {
    const { predicate, site } = goal;
    const { name, indicator } = predicate;
    if (
      !library &&
      !question.local &&
      goal.op === Op.Not &&
      variablesOf<Slot>(goal.args).some(({ id }) => site.at.names[id] === '_')
    )
      unsafe.push(goal);
    if (
      predicate.rules.length > 0 ||
      predicate.native ||
      name === 'call' ||
      isInternal(name) ||
      site.at.source.isLibrary
    )
      continue;
    if (!theory.dynamic.has(indicator) && !(library && TIMES.has(indicator)) && !missing.has(predicate))
      missing.set(predicate, goal);
  }
  const undefinedCall = ([{ indicator }, { site }]: [Predicate, Goal]): Diagnostic => {
    const message = `no clause defines \`${indicator}\`, so calls to it fail.`;
    if (!library && /^-?(?:not_)?holds(?:At|In|After|For)\//.test(indicator)) {
      return diagnose('warning', {
        code: 'no-axioms',
        message,
        hint: 'Add #include <ec>. to get the Event Calculus.',
        at: site.at,
      });
    }
    const defined = [...program.predicates.values()].filter(
      ({ rules, native, name }) => (rules.length > 0 || native) && !isInternal(name),
    );
    const meant = nearest(
      indicator,
      defined.filter(({ clauses }) => !clauses.includes(site.at as Clause)).map((other) => other.indicator),
    );
    const listy = /^(?:member|append|length|between|reverse|nth[01]|sum_list|msort|sort|last)\//.test(indicator);
    const hint = listy
      ? 'As in s(CASP), there is no list library: write its two or three clauses.'
      : meant
        ? `Did you mean \`${meant}\`?`
        : `Define it, or if it is meant to have no clauses, add #dynamic ${indicator}.`;
    return diagnose('warning', { code: 'undefined-predicate', message, hint, at: site.at });
  };
  const anonymous = ({ site }: Goal): Diagnostic =>
    diagnose('warning', {
      code: 'anonymous-under-not',
      message: 'as in s(CASP), `not p(_)` means that p fails for some value, and not that it fails for all.',
      hint: 'For "there is none", write `not (p(_), true)` or `forall(X, not p(X))`.',
      at: site.at,
    });
  return [
    ...[...missing].slice(0, MAX_UNDEFINED).map(undefinedCall),
    ...unsafe.slice(0, 1).map(anonymous),
    ...wordsInArithmetic(reached, question),
    ...onlyUnderNot(question),
    ...(library ? new Spelling(theory.users).inGoal(question.goal, question.at) : []),
  ];
}

/** `isEmpty` says that the result is "no". */
export function afterSearch(search: Search, isEmpty: boolean): Diagnostic[] {
  const denies = ({ op, predicate: { name } }: Goal): boolean =>
    op === Op.Not ? name !== '$violated' : name.startsWith('not_');
  const absence = isEmpty || search.rule.calls.some(denies);
  const { knowledge, visited, question } = search;
  const found = new Map<string, Diagnostic>();
  const add = (diagnostic: Diagnostic): unknown => {
    const key = `${diagnostic.code} ${diagnostic.place ? JSON.stringify(diagnostic.place) : diagnostic.message}`;
    return found.has(key) || found.set(key, diagnostic);
  };
  if (search.onlyNumbers && isEmpty && !knowledge.theory.library) {
    const message = 'a variable that is compared was taken to range over numbers. Other terms were not tried.';
    add(
      diagnose('note', { code: 'only-numbers', message, hint: 'To ask about such a term, name it.', at: question.at }),
    );
  }
  for (const remark of allOf(search.remarks)) {
    if (!(remark instanceof BlindNegation)) continue;
    const message =
      'this negates a goal that uses findall/3, inf/2 or sup/2 while a variable has no value, so it may not hold for each value.';
    add(
      diagnose('warning', {
        code: 'unbound-findall',
        message,
        hint: 'Give the variable a value before the not.',
        at: remark.site.at,
      }),
    );
  }
  const [parameter] = knowledge.theory.parameters;
  if (isEmpty && parameter && hasNoModel(search, true)) {
    const message = 'no values of the parameters meet their constraints, so every query gives "no".';
    add(diagnose('warning', { code: 'no-model', message, hint: 'Loosen the constraints.', at: parameter }));
  } else if (isEmpty && knowledge.program.violated.rules.length > 0 && hasNoModel(search, false)) {
    const message = 'the program has no model at all, so every query gives "no".';
    const hint = 'Look for a global constraint that cannot be met, or a rule that depends on its own negation.';
    add(diagnose('warning', { code: 'no-model', message, hint, at: knowledge.program.violated.clauses[0] }));
  }
  const { cutAt } = knowledge.machine.scheduler;
  if (cutAt) {
    const hint =
      'A rule that asks whether its own result is absent is better written with not, or under #include <ec>.';
    add(
      diagnose('note', {
        code: 'findall-loop',
        message: 'a call met itself through findall/3, and failed there, as it does in s(CASP).',
        hint,
        at: cutAt.at,
      }),
    );
  }
  const horizon = knowledge.theory.written.find(({ head }) => head.is('max_time', 1))?.head.args[0];
  const isLater = (time: Term): boolean => time.kind === Kind.Number && time.compare(horizon as Rational) > 0;
  const isAsked = knowledge.theory.library && horizon?.kind === Kind.Number && timesIn(question.goal).some(isLater);
  const outside = ({ head }: Clause): boolean =>
    head.is('happens', 2) &&
    head.args[1].kind === Kind.Number &&
    (head.args[1].sign < 0 || (horizon?.kind === Kind.Number && isLater(head.args[1])));
  const stray = absence && knowledge.theory.library ? knowledge.theory.written.find(outside) : undefined;
  if (stray) {
    const message =
      'this event lies outside the timeline, which runs from 0 to max_time/1, so the result takes no account of it.';
    add(diagnose('warning', { code: 'horizon', message, hint: 'Move the event, or raise max_time/1.', at: stray }));
  }
  if (isAsked) add(pastHorizon(String(horizon), question.at));
  for (const [sweep, nested] of visited) {
    const remarks = allOf(nested);
    sweep.diagnostics.forEach(add);
    if (remarks.has(PAST_HORIZON)) add(pastHorizon(sweep.timeText(sweep.narrative!.horizon!), question.at));
    if (absence && ![...found.values()].some(({ code }) => code === 'vacuous'))
      vacuous(search, sweep, remarks).forEach((warning, i) => found.set(`vacuous ${i}`, warning));
  }
  return [...found.values()];
}

/** Warnings for the stretches in which a fluent that was asked for its value has none. */
function vacuous(search: Search, sweep: Sweep, remarks: Set<object>): Diagnostic[] {
  const { knowledge, question } = search;
  const asked = new Map<string, Asked[]>();
  for (const remark of remarks) {
    if (remark instanceof Asked && !asked.get(print(remark.fluent))?.push(remark))
      asked.set(print(remark.fluent), [remark]);
  }
  const time = Slot.at(0);
  const { world } = sweep;
  const gapsIn = ({ fluent }: Asked, range: Range): Range[] => {
    const bindings = new Bindings();
    const terms = Array.from({ length: world.parameterCount + 1 }, () => new Var());
    confine(bindings, terms[world.parameterCount], range);
    const goal = conjunction([struct('$in_time', time), struct('not', struct('holdsAt', fluent, time))]);
    return solveAll(knowledge, {
      goal,
      at: question.at,
      shown: [time],
      given: freeze(bindings, terms),
      worlds: [world],
      unconstrained: true,
    }).map(({ frozen }) => frozen.rangeOf(frozen.terms[world.parameterCount]));
  };
  return [...asked].flatMap(([name, lookups]) => {
    let gaps: Range[] | undefined;
    try {
      gaps = knowledge.budget.briefly(STEPS_FOR_GAPS, () =>
        unite(
          lookups.map(({ range }) => range),
          byValue,
        ).flatMap((range) => gapsIn(lookups[0], range)),
      );
    } catch (error) {
      // The query ended without looking that far, so the gap is none of its concern.
      if (
        !(error instanceof Split) &&
        !(error instanceof Problem && !['interrupted', 'timeout'].includes(error.diagnostic.code))
      )
        throw error;
    }
    if (!gaps?.length) return [];
    const stretches = unite(gaps, byValue).map((gap) => stretchText(gap, 'T'));
    const where = describeWorld(world, search.names);
    return diagnose('warning', {
      code: 'vacuous',
      message: `\`${name}\` has no value for ${stretches.slice(0, 3).join(' and for ')}${stretches.length > 3 ? ' and more' : ''}${where && ` (in the case ${where})`}, so this result is vacuous there.`,
      hint: 'Give the fluent a value at all times: an initial one, and a trajectory for every mode.',
      at: question.at,
    });
  });
}

function pastHorizon(horizon: string, at: Origin): Diagnostic {
  const message = `this asks about a time past \`max_time(${horizon})\`, where nothing holds and nothing happens.`;
  return diagnose('warning', { code: 'horizon', message, hint: 'Raise max_time/1 to cover it.', at });
}

/** A comparison with a word in it, as in `Rate #< limit`, can never hold. */
function wordsInArithmetic(predicates: readonly Predicate[], question: Question): Diagnostic[] {
  const wordIn = (term: Term): Term | undefined =>
    term.kind !== Kind.Struct ? undefined : term.args.length === 0 ? term : term.args.map(wordIn).find(Boolean);
  for (const at of [{ ...question.at, body: question.goal }, ...predicates.flatMap(({ clauses }) => clauses)]) {
    const word = literalsIn(at.body)
      .filter(({ name, args }) => args.length === 2 && COMPARISONS.has(name))
      .map(wordIn)
      .find(Boolean);
    if (!word) continue;
    const message = `\`${print(word)}\` is not a number, so the comparison that it is in always fails.`;
    const hint = 'A variable starts with a capital letter. To compare terms, use = or \\=.';
    return [diagnose('warning', { code: 'not-a-number', message, hint, at })];
  }
  return [];
}

function hasNoModel({ knowledge, question }: Search, unconstrained: boolean): boolean {
  return probe(knowledge, { goal: TRUE, at: question.at, shown: [], unconstrained }, 1)?.length === 0;
}

/** In a rule, a variable that occurs only in `not (A, B)` means "there is none". In a query it is answered. */
function onlyUnderNot({ goal, shown, at, local }: Question): Diagnostic[] {
  const conjuncts = flatten(goal, ',');
  const isCompound = (term: Term): boolean => isStruct(term, 'not', 1) && isStruct((term as Struct).args[0], ',', 2);
  const elsewhere = variablesOf<Slot>(conjuncts.filter((term) => !isCompound(term)));
  const slot = elsewhere.length > 0 && !local ? shown.find((each) => !elsewhere.includes(each)) : undefined;
  if (!slot) return [];
  const message = `${at.names[slot.id]} occurs only under not, so the answers give the values of it for which that part fails.`;
  const hint = 'For "there is no such value", put the goal in a rule, or in a #check.';
  return [diagnose('note', { code: 'only-under-not', message, hint, at })];
}
