/** The conditions and occasions of one sentence as goals, and the hidden fluents and events that those need. */
import { Slot } from '../linear/projection.js';
import { ZERO } from '../linear/rational.js';
import type { InputError } from '../problem.js';
import { hiddenName, type Namer, namedBy, print } from '../syntax/print.js';
import { type Clause, indicatorOf, type Located, type NamedValue } from '../syntax/statement.js';
import {
  conjunction,
  flatten,
  identical,
  Kind,
  mix,
  someVariable,
  Struct,
  struct,
  type Term,
  variablesOf,
} from '../syntax/term.js';
import { isEffect } from '../warnings/usage.js';
import type { Lexicon } from './lexicon.js';
import { refusal, type Sentence } from './read.js';
import {
  type Amount,
  type Condition,
  conditionText,
  isArithmetic,
  type Occasion,
  occasionText,
  operandsOf,
  type Comparator,
  termsOf,
  type Trigger,
} from './sentence.js';

const COMPARISONS: Record<Comparator, string> = {
  '<': '#<',
  '<=': '#=<',
  '=': '#=',
  '!=': '#<>',
  '>=': '#>=',
  '>': '#>',
};
/** In a conjunction, what gives variables their values goes first. */
const ORDER = { fluent: 0, and: 1, or: 1, comparison: 2, not: 3 };

/** The variables that have a value, at some point of a goal. */
export type Known = Set<Slot>;

export const not = (...goals: Term[]): Term => struct('not', conjunction(goals));
export const any = (...branches: Term[]): Term => branches.reduceRight((rest, branch) => struct(';', branch, rest));
export const slotsIn = (part: object): Slot[] => variablesOf<Slot>(termsOf(part));

export function conjunctsOf(condition: Condition): Condition[] {
  if (condition.kind !== 'and') return [condition];
  return condition.operands.flatMap(conjunctsOf).sort((a, b) => ORDER[a.kind] - ORDER[b.kind]);
}

function usesIn(part: object, slot: Slot): number {
  let count = 0;
  for (const term of termsOf(part)) someVariable(term, (other) => other === slot && ++count < 0);
  return count;
}

export function learn(known: Known, term: Term): void {
  for (const slot of variablesOf<Slot>([term])) known.add(slot);
}

export class Goals {
  readonly names: string[];
  readonly clauses: Clause[] = [];
  /** The goals that give a compared name its value, each with that name. A quantity has only one, and is left out. */
  readonly readings = new Map<Term, Struct>();
  /** The same for every name, and whether it is compared, as against a duration or a rate. */
  private readonly named = new Map<Term, { name: Struct; isCompared: boolean }>();
  readonly nameOf: Namer;

  constructor(
    private readonly sentence: Sentence<object>,
    readonly lexicon: Lexicon,
    private readonly at: Located,
  ) {
    this.names = [...sentence.names];
    this.nameOf = namedBy(this.names);
    slotsIn(sentence.meaning).forEach((slot) => this.refuseCapitalised(slot));
  }

  fresh(name: string): Slot {
    let unique = name;
    for (let n = 1; this.names.includes(unique); n++) unique = `${name}${n}`;
    return Slot.at(this.names.push(name === '_' ? name : unique) - 1);
  }

  refuse(at: number | Slot, message: string, hint: string): InputError {
    const { quotation } = this.sentence;
    const name = typeof at === 'number' ? '' : this.names[at.id];
    const position =
      typeof at === 'number' ? at : quotation.text.search(new RegExp(`(?<![\\p{L}\\d_])${name}(?![\\p{L}\\d_])`, 'u'));
    return refusal(quotation, Math.max(0, position), message, hint);
  }

  define(head: Struct, body: readonly Term[]): void {
    const { source, offset } = this.at;
    const { names, sentence } = this;
    this.clauses.push({
      kind: 'clause',
      head,
      body: conjunction(body),
      source,
      offset,
      names,
      sentence: sentence.quotation.words,
      values: this.valuesIn(
        conjunction([...(isEffect(head) ? [struct('happens', head.args[0], head.args[2])] : []), ...body]),
      ),
    });
  }

  /** The names whose values a goal of this sentence takes. */
  valuesIn(body: Term, outer: readonly Term[] = []): (NamedValue & { isCompared: boolean })[] {
    return flatten(body, ',').flatMap((goal, i, all) => {
      const [found, given] = [this.named.get(goal), [...outer, ...all.slice(0, i)]];
      if (found) return { ...found, given };
      const isControl = goal.kind === Kind.Struct && (goal.is('not', 1) || goal.is(';', 2));
      return isControl ? goal.args.flatMap((arg) => this.valuesIn(arg, given)) : [];
    });
  }

  /** A fluent or an event of this sentence's own, which prints as the given words. */
  hidden(args: readonly Slot[], words: (nameOf: Namer) => string): Struct {
    const tag = [...this.sentence.quotation.words].reduce((hash, char) => mix(hash, char.codePointAt(0)!), 0);
    const text = words((slot) =>
      args.includes(slot as Slot) ? `@(${args.indexOf(slot as Slot)})` : this.nameOf(slot),
    );
    return new Struct(hiddenName(tag, text), args);
  }

  requireKnown(term: Term, known: Known): void {
    const slot = variablesOf<Slot>([term]).find((each) => !known.has(each));
    if (!slot) return;
    const hint = 'Name it in an event or a fluent before this. For a setting such as delay(D), write delay.';
    throw this.refuse(slot, `nothing gives \`${this.nameOf(slot)}\` a value here.`, hint);
  }

  /** The goals for "the condition holds at the time". They add to what is `known`. */
  holds(condition: Condition, time: Term, known: Known): Term[] {
    switch (condition.kind) {
      case 'fluent': {
        const { term, at } = condition;
        if (this.lexicon.isQuantity(term) && !this.lexicon.fluents.has(indicatorOf(term)))
          throw this.refuse(
            at,
            `\`${term.name}\` is a quantity.`,
            `Compare it, as in ${print(term, this.nameOf)} > 0.`,
          );
        learn(known, term);
        return [this.isTimeless(term) ? term : struct('holdsAt', term, time)];
      }
      case 'comparison': {
        const goals: Term[] = [];
        const operands = [condition.left, condition.right].flatMap(operandsOf);
        const [left, right] = [condition.left, condition.right].map((side) => this.valueOf(side, goals, known, time));
        for (const operand of operands) this.requireKnown(operand, known);
        return [...goals, struct(COMPARISONS[condition.relation], left, right)];
      }
      case 'not': {
        const shared = slotsIn(condition).find((slot) => !known.has(slot) && this.isUsedOutside(condition, slot));
        if (shared) this.requireKnown(shared, known);
        return [not(...this.holds(condition.operand, time, new Set(known)))];
      }
      case 'and':
        return conjunctsOf(condition).flatMap((operand) => this.holds(operand, time, known));
      case 'or': {
        const scopes = condition.operands.map(() => new Set(known));
        const branches = condition.operands.map((operand, i) => conjunction(this.holds(operand, time, scopes[i])));
        for (const slot of scopes[0]) if (scopes.every((scope) => scope.has(slot))) known.add(slot);
        const partial = slotsIn(condition).find((slot) => !known.has(slot) && this.isUsedOutside(condition, slot));
        if (partial) this.requireKnown(partial, known);
        return [any(...branches)];
      }
    }
  }

  /** The value of a duration or a rate, after the goals that are added for its settings. */
  amount({ value, at }: Amount, goals: Term[], known: Known): Term {
    for (const operand of operandsOf(value)) {
      if (operand.kind === Kind.Struct && this.lexicon.isQuantity(operand))
        throw this.refuse(at, `the quantity \`${operand.name}\` cannot stand here.`, 'Give a number or a setting.');
      this.requireKnown(operand, known);
    }
    return this.valueOf(value, goals, known);
  }

  /** The same for a duration. One that is not a plain number is held to its range by a goal. */
  duration(amount: Amount, least: 'zero' | 'positive', goals: Term[], known: Known): Term {
    const value = this.amount(amount, goals, known);
    if (value.kind !== Kind.Number) goals.push(struct('#>=', value, ZERO));
    else if (value.sign < (least === 'zero' ? 0 : 1)) {
      const message = `this duration must be ${least === 'zero' ? '0 or more' : 'more than 0'}.`;
      throw this.refuse(amount.at, message, 'A condition takes effect just after an instant, so it needs some time.');
    }
    return value;
  }

  /** The goals for "the trigger arises at the time". */
  arises(trigger: Trigger, time: Term, known: Known): Term[] {
    if (trigger.kind === 'start') return [struct('#=', time, ZERO)];
    if (trigger.kind === 'event') {
      learn(known, trigger.term);
      return [struct('happens', trigger.term, time)];
    }
    const { condition } = trigger;
    const goals: Term[] = [];
    if (trigger.kind === 'edge') {
      const isDenial = condition.kind === 'not' && slotsIn(condition).length === 0;
      const fluent = this.fluentFor(isDenial ? condition.operand : condition, known);
      return [struct(trigger.to === isDenial ? 'ceases' : 'becomes', fluent, time)];
    }
    const fluent = this.fluentFor(condition, known);
    // A duration that depends on the fluent's arguments needs those first.
    if (slotsIn(trigger.duration).length > 0) goals.push(struct('holdsAt', fluent, time));
    const length = this.duration(trigger.duration, 'positive', goals, known);
    const isOwn = condition.kind !== 'fluent' && slotsIn(condition).length === 0;
    if (!isOwn || !this.lexicon.hasInputs) return [...goals, struct('holdsFor', fluent, length, time)];
    const clock = this.clockFor(fluent, conditionText(condition, this.nameOf));
    return [
      ...goals,
      struct('holdsFor', clock, length, time),
      struct('holdsAt', fluent, time),
      struct('$before', fluent, time),
    ];
  }

  /**
   * A fluent that starts anew with each stretch of a derived one. `holdsFor/3` of that would read its whole history, which
   * inputs can make as long as they like. A lapse that a later round of its instant undoes is at no time, and no break.
   */
  private clockFor(fluent: Struct, words: string): Struct {
    const [clock, starts, lapses] = ['the latest stretch of %', '% becomes true', '% lapses'].map((text) =>
      this.hidden([], () => text.replace('%', () => words)),
    );
    if (this.clauses.some(({ head }) => head.is('initiallyP', 1) && identical(head.args[0], clock))) return clock;
    const time = this.fresh('T');
    const is = (how: string, term = fluent): Struct => struct(how, term, time);
    this.define(struct('initiallyP', clock), []);
    this.define(is('happens', lapses), [is('ceases'), is('$at')]);
    this.define(is('happens', starts), [is('ceases'), not(is('$at'))]);
    this.define(is('happens', starts), [is('becomes'), not(is('happens', lapses))]);
    for (const effect of ['terminates', 'initiates']) this.define(struct(effect, starts, clock, time), []);
    return clock;
  }

  /** One fluent that holds just when the condition does, for values of its variables that are known. */
  fluentGiven(condition: Condition, known: Known): Struct {
    const time = this.fresh('T');
    const body = this.holds(condition, time, new Set(known));
    if (condition.kind === 'fluent' && !this.isTimeless(condition.term)) return condition.term;
    const args = slotsIn(condition).filter((slot) => known.has(slot));
    const fluent = this.hidden(args, (nameOf) => `${conditionText(condition, nameOf)}, as the response`);
    this.define(struct('holdsAt', fluent, time), body);
    return fluent;
  }

  /**
   * The goals for "a stretch of the condition has lasted exactly, or at least, its duration at the time". Unlike `holdsFor/3`,
   * they count a stretch that is open at its end, and one across an instant that both ends and initiates its fluent.
   */
  hasLasted(
    { condition, duration }: Trigger & { kind: 'held' },
    relation: '#=' | '#>=',
    time: Term,
    known: Known,
  ): Term[] {
    const fluent = this.fluentFor(condition, known);
    const [start, lapse] = [this.fresh('Start'), this.fresh('T')];
    const is = (how: string): Term => struct(how, fluent, start);
    // A stretch also starts where the fluent ceases for just an instant.
    const goals = [
      any(is('becomes'), is('ceases'), conjunction([struct('#=', start, ZERO), is('holdsAt')])),
      is('$after'),
    ];
    const length = this.duration(duration, 'positive', goals, known);
    const [end, inside] = [struct('+', start, length), [struct('#<', start, lapse), struct('#<', lapse, time)]];
    return [
      ...goals,
      struct(relation, time, end),
      struct('$in_time', time),
      not(...inside, not(struct('holdsAt', fluent, lapse))),
    ];
  }

  occurs({ trigger, guard }: Occasion, time: Term, known: Known): Term[] {
    return [...this.arises(trigger, time, known), ...(guard ? this.holds(guard, time, known) : [])];
  }

  /** A hidden event that happens at each occasion, and carries the variables that the occasion gives values. */
  eventFor(occasion: Occasion, known: Known): Struct {
    const time = this.fresh('T');
    const body = this.occurs(occasion, time, known);
    const event = this.hidden([...known], (nameOf) => occasionText(occasion, nameOf));
    this.define(struct('happens', event, time), body);
    return event;
  }

  /** The goal for "the name has this value at the time". With no time, the name is a setting. */
  private reading(name: Struct, value: Term, time?: Term): Term {
    const valued = new Struct(name.name, [...name.args, value]);
    return !time || this.lexicon.isSetting(name) ? valued : struct('holdsAt', valued, time);
  }

  isTimeless(term: Struct): boolean {
    return this.lexicon.isTimeless(indicatorOf(term)) && !this.lexicon.isMeasure(term);
  }

  isUsedOutside(part: object, slot: Slot): boolean {
    return usesIn(this.sentence.meaning, slot) > usesIn(part, slot);
  }

  /** One fluent that holds just when the condition does. A variable that it only compares is no part of it. */
  private fluentFor(condition: Condition, known: Known): Struct {
    if (condition.kind === 'fluent' && !this.isTimeless(condition.term)) {
      this.holds(condition, ZERO, known);
      return condition.term;
    }
    const time = this.fresh('T');
    const own: Known = new Set();
    const body = this.holds(condition, time, own);
    const args = [...own].filter((slot) => !isCompared(condition, slot) || this.isUsedOutside(condition, slot));
    const fluent = this.hidden(args, (nameOf) => conditionText(condition, nameOf));
    if (!this.clauses.some(({ head }) => head.is('holdsAt', 2) && identical(head.args[0], fluent)))
      this.define(struct('holdsAt', fluent, time), body);
    learn(known, fluent);
    return fluent;
  }

  /** The expression with a variable for each name. With no time, every name is a setting. */
  private valueOf(value: Term, goals: Term[], known: Known, time?: Term): Term {
    if (value.kind !== Kind.Struct) return value;
    if (isArithmetic(value)) return value.with(value.args.map((arg) => this.valueOf(arg, goals, known, time)));
    const name = value.name.replace(/(?:^|_)([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const slot = this.fresh(/^[A-Z]\w*$/.test(name) ? name : 'X');
    const goal = this.reading(value, slot, time);
    this.named.set(goal, { name: value, isCompared: time !== undefined });
    goals.push(goal);
    if (time && !this.lexicon.isQuantity(value)) this.readings.set(goal, value);
    learn(known, value);
    return slot;
  }

  /** In `the delivery is Basal` the capital would make the sentence one about any delivery. */
  private refuseCapitalised(slot: Slot): void {
    const name = this.names[slot.id];
    const meant = name.toLowerCase();
    if (name.length < 2 || !this.lexicon.constants.has(meant) || usesIn(this.sentence.meaning, slot) > 1) return;
    const hint = `Write ${meant} for that name, or _ if any will do.`;
    throw this.refuse(slot, `\`${name}\` starts with a capital letter, so it is a variable.`, hint);
  }
}

function isCompared(condition: Condition, slot: Slot): boolean {
  if (condition.kind === 'fluent') return false;
  if (condition.kind === 'comparison') return [condition.left, condition.right].flatMap(operandsOf).includes(slot);
  return (condition.kind === 'not' ? [condition.operand] : condition.operands).some((each) => isCompared(each, slot));
}
