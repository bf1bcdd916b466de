/** `#rule` to clauses. */
import { ZERO } from '../linear/rational.js';
import { InputError } from '../problem.js';
import { print } from '../syntax/print.js';
import type { Clause, Declaration, RuleSentence } from '../syntax/statement.js';
import { Kind, struct } from '../syntax/term.js';
import { Goals, type Known } from './goals.js';
import { Lexicon } from './lexicon.js';
import { readBehaviour, type Sentence } from './read.js';
import { Reading } from './reading.js';
import type { Action, Activity, Behaviour, Condition, Occasion, Subject } from './sentence.js';

/** What each rule last became. Clauses that have not changed stay the same objects, for the caches that know them. */
const compiled = new WeakMap<RuleSentence, { key: string; clauses: Clause[] }>();

/**
 * The declarations with each `#rule` followed by its clauses. A rule that cannot be understood is an `InputError`,
 * unless it once was understood: a wording and the sentences that use it can then be changed one after the other. Such a
 * rule keeps its `refusal`.
 */
export function withRuleClauses(
  declarations: readonly Declaration[],
  shows: (clause: Clause, rule: RuleSentence) => boolean = () => true,
): readonly Declaration[] {
  const rules = declarations.filter(
    (each): each is RuleSentence => each.kind === 'rule' && !each.reading && !each.refusal,
  );
  if (rules.length === 0) return declarations;
  const lexicon = new Lexicon(declarations);
  const results = new Map<Declaration, Declaration[]>();
  const attempt = <Result>(rule: RuleSentence, work: () => Result): Result | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError) || !compiled.has(rule)) throw error;
      return void results.set(rule, [{ ...rule, refusal: error.diagnostic }]);
    }
  };
  const sentences = rules.map((rule) => attempt(rule, () => readBehaviour(rule.quotation, lexicon)));
  for (const sentence of sentences) if (sentence) noteResponses(sentence.meaning, lexicon);
  rules.forEach((rule, i) => {
    const clauses = sentences[i] && attempt(rule, () => compileRule(sentences[i]!, lexicon, rule));
    if (clauses)
      results.set(rule, [
        { ...rule, reading: Reading.ofRule(sentences[i]!, lexicon) },
        ...remembered(rule, clauses).filter((clause) => shows(clause, rule)),
      ]);
  });
  return declarations.flatMap((each) => results.get(each) ?? each);
}

function remembered(rule: RuleSentence, clauses: Clause[]): Clause[] {
  const key = clauses.map(({ head, body }) => print(struct(':-', head, body), ({ id }) => `_${id}`)).join();
  if (compiled.get(rule)?.key !== key) compiled.set(rule, { key, clauses });
  return compiled.get(rule)!.clauses;
}

function noteResponses(behaviour: Behaviour, lexicon: Lexicon): void {
  for (const { kind, term } of behaviour.kind === 'when' ? behaviour.actions : behaviour.activities)
    if (kind !== 'rise' && kind !== 'fall') lexicon.add(kind === 'happen' ? 'event' : 'fluent', term);
}

function compileRule(sentence: Sentence<Behaviour>, lexicon: Lexicon, at: RuleSentence): Clause[] {
  const goals = new Goals(sentence, lexicon, at);
  const { meaning } = sentence;
  if (meaning.kind === 'when') onOccasion(goals, meaning.occasion, meaning.actions);
  else for (const activity of meaning.activities) meanwhile(goals, meaning.condition, activity);
  return goals.clauses;
}

/** An effect needs an event, and a delay needs an instant to look back on. Where the occasion has none, it gets one. */
function onOccasion(goals: Goals, occasion: Occasion, actions: readonly Action[]): void {
  const { trigger, guard } = occasion;
  const time = goals.fresh('T');
  const known: Known = new Set();
  const isDirect = trigger.kind === 'event' || trigger.kind === 'start' || actions.every(isAtOnce);
  const hidden = isDirect ? undefined : goals.eventFor(occasion, known);
  const body = hidden ? [struct('happens', hidden, time)] : goals.occurs(occasion, time, known);
  for (const action of actions) {
    const { kind, term } = action;
    if (kind !== 'cease') goals.requireKnown(term, known);
    if (kind !== 'happen') refuseQuantity(goals, action, kind === 'hold');
    if (kind === 'happen' && action.delay) {
      const [later, delayed] = [goals.fresh('T'), [...body]];
      const delay = goals.duration(action.delay, 'zero', delayed, known);
      goals.define(struct('happens', term, later), [...delayed, struct('#=', later, struct('+', time, delay))]);
    } else if (kind === 'happen') goals.define(struct('happens', term, time), body);
    else if (trigger.kind === 'start') goals.define(struct(kind === 'hold' ? 'initiallyP' : 'initiallyN', term), []);
    else {
      const event = hidden ?? (trigger as Subject).term;
      goals.define(struct(kind === 'hold' ? 'initiates' : 'terminates', event, term, time), guard ? body.slice(1) : []);
    }
  }
}

const isAtOnce = (action: Action): boolean => action.kind === 'happen' && !action.delay;

function meanwhile(goals: Goals, condition: Condition, activity: Activity): void {
  const { term } = activity;
  const time = goals.fresh('T');
  const known: Known = new Set();
  const body = goals.holds(condition, time, known);
  if (activity.kind === 'hold') {
    refuseQuantity(goals, activity, false);
    goals.requireKnown(term, known);
    return goals.define(struct('holdsAt', term, time), body);
  }
  if (!goals.lexicon.isQuantity(term)) {
    const hint = `Check its name, or declare it: #quantity ${print(term, goals.nameOf)}.`;
    throw goals.refuse(activity.at, `\`${term.name}\` is not a quantity.`, hint);
  }
  const speed = goals.amount(activity.rate, body, known);
  const signed = activity.kind === 'rise' ? speed : speed.kind === Kind.Number ? speed.neg() : struct('-', ZERO, speed);
  const rate = signed.kind === Kind.Struct ? goals.fresh('Rate') : signed;
  if (rate !== signed) body.push(struct('#=', rate, signed));
  goals.define(struct('rate', term, rate, time), body);
}

/** A quantity always has one value, so a rule can only make it jump. */
function refuseQuantity(goals: Goals, { term, at }: Subject, mayJump: boolean): void {
  const { lexicon } = goals;
  if (lexicon.isMeasure(term) ? mayJump : !lexicon.isQuantity(term)) return;
  const hint = `Let it rise or fall, or set it on an occasion: "When reset happens, ${term.name}(0) shall hold".`;
  throw goals.refuse(at, `\`${term.name}\` is a quantity, and always has one value.`, hint);
}
