/** What the reader of a result should know about it. */
import { probe } from '../cases/probe.js';
import type { Question, Search } from '../cases/search.js';
import { type Goal, Op, reachedBy } from '../engine/program/predicate.js';
import { allRemarks, doubtsAmong } from '../engine/search/remarks.js';
import { Asked, PAST_HORIZON } from '../events/remarks.js';
import type { Slot } from '../linear/projection.js';
import { inNarrative } from '../narratives/problem.js';
import type { Diagnostic } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { conjunction, flatten, isStruct, Kind, type Struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { pastHorizon } from './calculus.js';
import { conflicts } from './conflicts.js';
import { deniedBy, doubtsOn } from './review.js';
import { mayMatch } from './terms.js';
import { vacuous } from './vacuous.js';
import { distinctBy } from './group.js';

/** Warnings that need no search. */
export function beforeSearch(search: Search): Diagnostic[] {
  const { knowledge, question } = search;
  return [...doubtsOn(knowledge, question, false), ...anonymousUnderNot(search), ...onlyUnderNot(question)];
}

/** `isEmpty` says that the result is "no". */
export function afterSearch(search: Search, isEmpty: boolean): Diagnostic[] {
  const { knowledge, question } = search;
  const { library } = knowledge.theory;
  const denied = library && !isEmpty ? deniedBy(knowledge, question) : [];
  const absence = isEmpty || denied.length > 0;
  const all = [
    ...onSearch(search, isEmpty),
    ...(isEmpty ? noModel(search) : emptyForall(search)),
    ...(absence ? doubtsOn(knowledge, question, true) : []),
    ...(library === 'bec' ? conflicts(search) : []),
    ...onTimelines(
      search,
      (fluent) => isEmpty || denied.some(({ role, term }) => role === 'fluent' && mayMatch(term, fluent)),
    ),
  ];
  // Each case of the parameters has the same warning at the same rule.
  const keyOf = ({ code, place, message }: Diagnostic): string =>
    `${code} ${place && code !== 'vacuous' && code !== 'cut-short' ? JSON.stringify(place) : message}`;
  return distinctBy(all, keyOf);
}

/** The calls that the user wrote in the goal and in the rules that it reaches. */
function callsOf({ rule }: Search): Goal[] {
  const reached = reachedBy(rule);
  const rules = reached.flatMap(({ onlyFacts, rules }) => (onlyFacts ? [] : rules));
  return [rule, ...rules].flatMap(({ calls }) => calls).filter(({ site }) => !site.at.source.isLibrary);
}

function onSearch({ knowledge, question, onlyNumbers, remarks }: Search, isEmpty: boolean): Diagnostic[] {
  const found: Diagnostic[] = [];
  if (onlyNumbers && isEmpty && !knowledge.theory.library) {
    const message = 'a variable that is compared was taken to range over numbers. Other terms were not tried.';
    const hint = 'To ask about such a term, name it.';
    found.push(diagnose('note', { code: 'only-numbers', message, hint, at: question.at }));
  }
  found.push(...doubtsAmong(remarks));
  const { cutAt } = knowledge.machine.scheduler;
  if (cutAt) {
    const message = 'a call met itself through findall/3, and failed there, as it does in s(CASP).';
    const hint =
      'A rule that asks whether its own result is absent is better written with not, or under #include <ec>.';
    found.push(diagnose('note', { code: 'findall-loop', message, hint, at: cutAt.at }));
  }
  return found;
}

/** `matters` says whether the result could rest on the fluent's having no value. */
function onTimelines(search: Search, matters: (fluent: Term) => boolean): Diagnostic[] {
  const { knowledge, question, visited } = search;
  const found: Diagnostic[] = [];
  let gaps: Diagnostic[] = [];
  let horizon: string | undefined;
  for (const [sweep, nested] of visited) {
    const remarks = allRemarks(nested);
    const located = (each: Diagnostic): Diagnostic =>
      search.usesInputs ? inNarrative(each, sweep.world.inputs) : each;
    found.push(...sweep.diagnostics.map(located), ...doubtsAmong(nested));
    if (remarks.has(PAST_HORIZON)) horizon ??= sweep.description.timeText(sweep.horizon!);
    const asked = [...remarks].filter((remark) => remark instanceof Asked).filter(({ fluent }) => matters(fluent));
    if (gaps.length === 0) gaps = vacuous(search, sweep.world, asked).map(located);
  }
  if (horizon && !doubtsOn(knowledge, question, false).some(({ code }) => code === 'horizon'))
    found.push(diagnose('warning', { ...pastHorizon(horizon), at: question.at, doubt: true }));
  return [...found, ...gaps];
}

function noModel({ knowledge, question }: Search): Diagnostic[] {
  const [parameter] = knowledge.theory.parameters;
  const { violated } = knowledge.program;
  const causes = [
    parameter && {
      unconstrained: true,
      message: 'no values of the parameters meet their constraints, so every query gives "no".',
      hint: 'Loosen the constraints.',
      at: parameter,
    },
    violated.rules.length > 0 && {
      unconstrained: false,
      message: 'the program has no model at all, so every query gives "no".',
      hint: 'Look for a global constraint that cannot be met, or a rule that depends on its own negation.',
      at: violated.clauses[0],
    },
  ];
  for (const cause of causes) {
    if (!cause) continue;
    const models = probe(knowledge, { goal: TRUE, at: question.at, shown: [], unconstrained: cause.unconstrained }, 1);
    if (models?.length === 0) return [diagnose('warning', { ...cause, code: 'no-model', doubt: true })];
    const message = 'could not tell whether the program has a model at all: the search for one was cut short.';
    const hint = 'To find out, ask `?- true.`';
    if (!models) return [diagnose('warning', { code: 'cut-short', message, hint, at: cause.at, doubt: true })];
  }
  return [];
}

/** A check of every answer of a condition that has none. `forall(Condition, false)` is a way to claim just that. */
function emptyForall({ knowledge, question: { goal, at, local } }: Search): Diagnostic[] {
  if (!local || knowledge.program.dialect.ownForall) return [];
  return flatten(goal, ',').flatMap((conjunct, i, all) => {
    const [condition, claim] = isStruct(conjunct, 'forall', 2) ? (conjunct as Struct).args : [];
    if (condition?.kind !== Kind.Struct || isStruct(claim, 'false', 0) || isStruct(claim, 'fail', 0)) return [];
    const found = probe(knowledge, { goal: conjunction([...all.slice(0, i), condition]), at, shown: [], local }, 1);
    if (found?.length !== 0) return [];
    const message = `\`${print(condition, namedBy(at.names), 80)}\` has no answer, so this forall is vacuous.`;
    const hint = 'Check its names. To claim that it has none, deny it with not.';
    return diagnose('warning', { code: 'vacuous', message, hint, at, doubt: true });
  });
}

function anonymousUnderNot(search: Search): Diagnostic[] {
  if (search.knowledge.theory.library || search.question.local) return [];
  const goal = callsOf(search).find(
    ({ op, args, site }) => op === Op.Not && variablesOf<Slot>(args).some(({ id }) => site.at.names[id] === '_'),
  );
  if (!goal) return [];
  const message = 'as in s(CASP), `not p(_)` means that p fails for some value, and not that it fails for all.';
  const hint = 'For "there is none", write `not (p(_), true)` or `forall(X, not p(X))`.';
  return [diagnose('warning', { code: 'anonymous-under-not', message, hint, at: goal.site.at })];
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
