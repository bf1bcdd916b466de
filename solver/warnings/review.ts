/** The slips in a loaded program, and those that a goal depends on. */
import type { Question } from '../cases/search.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Theory } from '../load/theory.js';
import type { Diagnostic } from '../results.js';
import { diagnose } from '../syntax/source.js';
import { indicatorOf, type Located } from '../syntax/statement.js';
import { nearest } from '../syntax/suggest.js';
import { Kind, type Term } from '../syntax/term.js';
import { extremes, slipsInCalculus, timesOutside } from './calculus.js';
import { Dependencies } from './depends.js';
import { slipsInDiscrete } from './discrete.js';
import { unheardInputs, unstartedFluents } from './idle.js';
import { slipsInNames } from './names.js';
import { flowingNonNumbers, unevaluated, writtenNonNumbers } from './numbers.js';
import { strayRates } from './quantities.js';
import { slipsInJoins, slipsInReads } from './reads.js';
import { report, type Slip } from './slip.js';
import { Survey } from './survey.js';
import type { NameRole, Usage, Use } from './usage.js';
import { capitalised, onlyDenied, singletons } from './variables.js';
import { distinctBy, groupBy } from './group.js';

const MAX_OF_A_KIND = 10;

const IN_PROGRAM = [slipsInCalculus, strayRates, slipsInNames, unheardInputs, unstartedFluents];
const IN_CONTEXT = [slipsInReads, flowingNonNumbers, unevaluated, extremes, capitalised, onlyDenied, slipsInDiscrete];

/** The slips that a rule has whatever the rest of the program is. */
const ownSlips = new WeakMap<Usage, Slip[]>();

class Review {
  readonly survey: Survey;
  readonly slips: Slip[];
  private index?: Dependencies;

  constructor({ theory, program }: Knowledge) {
    const survey = (this.survey = new Survey(theory, program));
    const inRules = survey.rules.flatMap((rule) => {
      if (survey.quantities.includes(rule)) return flowingNonNumbers(survey, rule);
      if (!ownSlips.has(rule)) ownSlips.set(rule, [...writtenNonNumbers(rule), ...singletons(rule)]);
      return [...ownSlips.get(rule)!, ...this.inContext(rule)];
    });
    this.slips = onePerTerm([...IN_PROGRAM.flatMap((find) => find(survey)), ...inRules]);
  }

  get dependencies(): Dependencies {
    return (this.index ??= new Dependencies(this.survey, this.slips));
  }

  inContext(usage: Usage): Slip[] {
    return IN_CONTEXT.flatMap((find) => find(this.survey, usage));
  }
}

const reviews = new WeakMap<Theory, Review>();

export function reviewOf(knowledge: Knowledge): Review {
  if (!reviews.has(knowledge.theory)) reviews.set(knowledge.theory, new Review(knowledge));
  return reviews.get(knowledge.theory)!;
}

/** Of several slips at one name, the first says most. Variables are shared between clauses, and all stay. */
function onePerTerm(slips: Slip[]): Slip[] {
  const seen = new Set<Term>();
  return slips.filter(({ term }) => term.kind !== Kind.Struct || (!seen.has(term) && seen.add(term)));
}

/** Each message once, and of many of one kind the first few, with a count of the others. */
function reportAll(slips: readonly Slip[], doubt?: true): Diagnostic[] {
  return [...groupBy(slips, ({ code }) => code)].flatMap(([code, ofKind]) => {
    const isAboutName = /^(?:unknown|undefined|no-axioms|wrong-role|horizon)/.test(code);
    const keyOf = (slip: Slip): unknown => (isAboutName ? slip.message : slip);
    const distinct = distinctBy(ofKind, keyOf);
    const shown = distinct.slice(0, MAX_OF_A_KIND).map((slip) => report(slip, doubt));
    const message = `there are ${distinct.length - shown.length} more warnings of this kind.`;
    if (distinct.length === shown.length) return shown;
    return [...shown, diagnose('note', { code, message, at: distinct.at(-1)!.clause })];
  });
}

/** The warnings that no later clause is likely to answer. */
export function warningsOnLoad(knowledge: Knowledge): Diagnostic[] {
  return reportAll(reviewOf(knowledge).slips.filter(({ late }) => !late));
}

export const goalOf = ({ survey }: Review, { goal, at: { source, offset, names } }: Question): Usage =>
  survey.usageOf({ source, offset, names, body: goal });

/** The slips in a goal and in what it depends on. `absence` picks those that matter only if something is not found. */
export function doubtsOn(knowledge: Knowledge, question: Question, absence: boolean): Diagnostic[] {
  const review = reviewOf(knowledge);
  const goal = goalOf(review, question);
  const isWanted = ({ only }: Slip): boolean =>
    (only === 'absence') === absence && (only !== 'check' || !!question.local);
  const own = absence
    ? []
    : [
        ...writtenNonNumbers(goal),
        ...singletons(goal, question.local ? [] : question.shown),
        ...review.inContext(goal),
        ...slipsInJoins(review.survey, goal),
        ...timesOutside(review.survey, goal),
      ];
  const reached = review.slips.some(isWanted) ? review.dependencies.slipsOf(goal) : [];
  return reportAll([...onePerTerm(own), ...reached].filter(isWanted), true);
}

/** Those of the `wanted` rules that the goal can depend on. */
export function rulesReachedBy(
  knowledge: Knowledge,
  at: Located & { goal: Term },
  wanted: (rule: Usage) => boolean,
): Usage[] {
  const review = reviewOf(knowledge);
  const rules = review.survey.rules.filter(wanted);
  if (rules.length === 0) return [];
  const reached = review.dependencies.reachedBy(goalOf(review, { goal: at.goal, at, shown: [] }));
  return rules.filter((rule) => reached.has(rule));
}

/** What the goal can hold for the lack of. */
export function deniedBy(knowledge: Knowledge, question: Question): Use[] {
  const review = reviewOf(knowledge);
  const { reads, denied } = goalOf(review, question);
  return review.survey.unfold([...denied, ...review.survey.unfold(reads).denied]).reads;
}

/** The indicators of the events and fluents that the program names. */
export function vocabularyOf(knowledge: Knowledge): { events: string[]; fluents: string[] } {
  const { survey } = reviewOf(knowledge);
  const namesOf = (role: NameRole): string[] => {
    const places = [survey.declared(role), survey.flow.given(role), survey.asked(role)];
    return [...new Set(places.flatMap((values) => values?.terms.map(indicatorOf) ?? []))];
  };
  return { events: namesOf('event'), fluents: namesOf('fluent') };
}

/** A warning if the term is neither an event nor a fluent of the program. A bare name stands for any arity. */
export function warningsOnItem(knowledge: Knowledge, item: Term, at: Located): Diagnostic[] {
  if (item.kind !== Kind.Struct) return [];
  const { events, fluents } = vocabularyOf(knowledge);
  const names = [...events, ...fluents];
  const prefix = `${item.name}/`;
  if (names.some((name) => (item.args.length === 0 ? name.startsWith(prefix) : name === indicatorOf(item)))) return [];
  const meant = nearest(indicatorOf(item), names);
  const message = `the fluent \`${indicatorOf(item)}\` occurs in no rule.`;
  const hint = meant ? `Did you mean \`${meant}\`?` : 'Check its name and its number of arguments.';
  return [report({ code: 'unknown-fluent', message, hint, clause: { ...at, body: item }, term: item })];
}
