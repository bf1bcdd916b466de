/**
 * The sentence of a check to goals. Each goal looks at times that are a bounded distance apart, so that it can be
 * watched through a window on a long log or on every narrative. `until` has no such bound, and keeps a hidden fluent.
 */
import type { Slot } from '../linear/projection.js';
import { ZERO } from '../linear/rational.js';
import { print } from '../syntax/print.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, Kind, Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { any, conjunctsOf, Goals, type Known, learn, not, slotsIn } from './goals.js';
import type { Lexicon } from './lexicon.js';
import type { Sentence } from './read.js';
import {
  type Condition,
  conditionText,
  type Occasion,
  occasionText,
  operandsOf,
  type Property,
  type Response,
  triggerText,
} from './sentence.js';

/** What there is to ask about a property. */
export interface Questions {
  /** Holds where the property is broken. */
  readonly violation: Term;
  /** Holds for an occasion whose interval lies on the timeline, or that is met before the horizon. */
  readonly decided?: Term;
  /** Holds for any other occasion that does not break the property. */
  readonly pending?: Term;
  /** For `never hold for`: holds where a stretch ends. */
  readonly ended?: Term;
  /** Holds if the duration, which is no plain number, has no value or is negative for some occasion. */
  readonly unmeasured?: Term;
  /** If `violation` does not give the occasion its time: a goal that does, given the `moment`. */
  readonly origin?: Term;
  /** The parts of a violation that can be proved, and the goal that should have held. */
  readonly evidence: Term;
  readonly wanted?: Term;
  /** The variables of `violation` for the occasion's time, the end of its interval, and the time that breaks it. */
  readonly start?: Slot;
  readonly deadline?: Slot;
  readonly moment?: Slot;
}

/** Something that an occasion needs, and what to say if it is never so. */
export interface Prerequisite {
  readonly goal: Term;
  readonly lack: string;
}

export interface CompiledProperty extends Questions {
  readonly sentence: Sentence<Property>;
  readonly goals: Goals;
  /** From the least part of the occasion to the whole. Empty if the property has no occasion. */
  readonly needs: readonly Prerequisite[];
  /** The variables that the occasion gives values. */
  readonly known: Known;
}

const onTimeline = (time: Term): Term => struct('$in_time', time);
const before = (earlier: Term, later: Term): Term => struct('#<', earlier, later);
const upTo = (earlier: Term, later: Term): Term => struct('#=<', earlier, later);

export function compileProperty(sentence: Sentence<Property>, lexicon: Lexicon, at: Located): CompiledProperty {
  const goals = new Goals(sentence, lexicon, at);
  const { meaning } = sentence;
  const time = goals.fresh('T');
  const known: Known = new Set();
  const about = { sentence, goals, known };
  if (meaning.kind === 'response') {
    const questions = new Obligation(goals, meaning.occasion, time, known).questions(meaning.response);
    return { ...about, ...questions, needs: needsOf(goals, meaning.occasion, time) };
  }
  const { guard } = meaning;
  // A guard that is about the event's own arguments has no meaning without it.
  const isApart =
    guard && (meaning.kind !== 'absence' || !slotsIn(meaning.trigger).some((slot) => slotsIn(guard).includes(slot)));
  const needs = isApart ? needsOfCondition(goals, guard, time) : [];
  const scope = { ...about, moment: time, needs, decided: needs.at(-1)?.goal };
  if (meaning.kind === 'absence') {
    const { trigger } = meaning;
    const arisen =
      trigger.kind === 'held'
        ? goals.hasLasted(trigger, guard ? '#>=' : '#=', time, known)
        : goals.arises(trigger, time, known);
    const violation = conjunction([...arisen, ...(guard ? goals.holds(guard, time, known) : [])]);
    if (trigger.kind !== 'held') return { ...scope, violation, evidence: violation };
    const { condition } = trigger;
    const pending = conjunction([struct('max_time', time), ...goals.holds(condition, time, new Set())]);
    const ended = conjunction(goals.arises({ kind: 'edge', condition, to: false }, time, new Set()));
    return { ...scope, violation, evidence: violation, pending, ended };
  }
  const body = guard ? goals.holds(guard, time, known) : [];
  if (meaning.kind === 'always') body.push(...instances(goals, meaning.condition, time, known));
  if (meaning.kind === 'never') body.push(...goals.holds(meaning.condition, time, known));
  const wanted =
    meaning.kind === 'always' ? conjunction(goals.holds(meaning.condition, time, new Set(known))) : undefined;
  const violation = conjunction([onTimeline(time), ...body, ...(wanted ? [not(wanted)] : [])]);
  return { ...scope, violation, evidence: conjunction(body), wanted };
}

/** `level(Tank) < 10` is asked of every tank. These goals go through them. */
function instances(goals: Goals, condition: Condition, time: Term, known: Known): Term[] {
  const leaves = (part: Condition): Condition[] =>
    part.kind === 'not' ? leaves(part.operand) : 'operands' in part ? part.operands.flatMap(leaves) : [part];
  const measures: Struct[] = [];
  const chosen: Known = new Set();
  for (const leaf of leaves(condition)) {
    if (leaf.kind === 'comparison') {
      for (const operand of [leaf.left, leaf.right].flatMap(operandsOf))
        if (operand.kind === Kind.Struct && !goals.lexicon.isSetting(operand)) measures.push(operand);
    } else if (leaf.kind === 'fluent' && goals.lexicon.isMeasure(leaf.term))
      measures.push(new Struct(leaf.term.name, leaf.term.args.slice(0, -1)));
    else if (leaf.kind === 'fluent') learn(chosen, leaf.term);
  }
  return measures.flatMap((measure) => {
    if (variablesOf<Slot>([measure]).every((slot) => known.has(slot) || chosen.has(slot))) return [];
    learn(known, measure);
    return struct('holdsAt', new Struct(measure.name, [...measure.args, goals.fresh('_')]), time);
  });
}

/**
 * A rule on an edge, or on an event that an edge triggers, reads its guard after the effects that made the edge. A check
 * must read the same state, and only a trigger can.
 */
function arising(goals: Goals, occasion: Occasion, time: Slot, known: Known): Term[] {
  const { kind } = occasion.trigger;
  const mayBeLate = kind === 'edge' || (kind === 'event' && goals.lexicon.hasEdges);
  if (!mayBeLate || !occasion.guard) return goals.occurs(occasion, time, known);
  const event = goals.eventFor(occasion, known);
  return [struct('happens', event, time), ...goals.arises(occasion.trigger, time, known)];
}

/** What is owed from one occasion on. */
class Obligation {
  private readonly moment: Slot;

  constructor(
    private readonly goals: Goals,
    private readonly occasion: Occasion,
    private readonly start: Slot,
    private readonly known: Known,
  ) {
    this.moment = goals.fresh('T');
  }

  questions(response: Response): Questions {
    const { goals, start, moment, known } = this;
    const arisen = arising(goals, this.occasion, start, known);
    if ('condition' in response) arisen.push(...instances(goals, response.condition, start, known));
    if (response.kind === 'until') return this.until(arisen, response);
    if (response.kind === 'immediately') return this.immediately(arisen, response.condition);

    const isEvent = 'term' in response;
    const evidence = conjunction(arisen);
    const deadline = goals.fresh('Deadline');
    const { duration } = response;
    const measure: Term[] = [];
    const length = duration ? goals.duration(duration, isEvent ? 'zero' : 'positive', measure, known) : ZERO;
    const unmeasured =
      measure.length > 0 ? conjunction([...(slotsIn(duration!).length > 0 ? arisen : []), not(...measure)]) : undefined;
    const common = { start, deadline, unmeasured };
    arisen.push(...measure, struct('#=', deadline, struct('+', start, length)));
    const interval = [(isEvent ? upTo : before)(start, moment), upTo(moment, deadline), onTimeline(moment)];
    const found = isEvent ? [struct('happens', response.term, moment)] : this.holds(response.condition, moment);
    // These two read nothing at the deadline, so a search need not wait for it.
    const horizon = goals.fresh('Horizon');
    const passes = conjunction([struct('max_time', horizon), before(horizon, deadline)]);
    const ends = goals.lexicon.predicates.has('max_time/1') ? not(passes) : TRUE;
    if (response.kind === 'happen' || response.kind === 'within') {
      const missed = not(...interval, ...found);
      return {
        violation: conjunction([...arisen, onTimeline(deadline), missed]),
        decided: conjunction([...arisen, any(ends, conjunction([...interval, ...found]))]),
        pending: conjunction([...arisen, passes, missed]),
        evidence,
        wanted: conjunction([...interval.slice(0, 2), ...found]),
        ...common,
      };
    }
    return {
      violation: conjunction([...arisen, ...interval, ...(isEvent ? found : [not(...found)])]),
      decided: conjunction([...arisen, ends]),
      pending: conjunction([...arisen, passes]),
      ...(isEvent ? { evidence: conjunction([evidence, ...found]) } : { evidence, wanted: conjunction(found) }),
      ...common,
      moment,
    };
  }

  private holds(condition: Condition, time: Term): Term[] {
    return this.goals.holds(condition, time, new Set(this.known));
  }

  /** The condition holds throughout some stretch after the occasion, however short. */
  private immediately(arisen: Term[], condition: Condition): Questions {
    const { goals, start, known } = this;
    const fluent = goals.fluentGiven(condition, known);
    const isLast = struct('max_time', start);
    const isInside = goals.lexicon.predicates.has('max_time/1') ? [not(isLast)] : [];
    return {
      violation: conjunction([...arisen, ...isInside, not(struct('$after', fluent, start))]),
      decided: conjunction([...arisen, ...isInside]),
      pending: conjunction([...arisen, isLast]),
      evidence: conjunction(arisen),
      start,
    };
  }

  /** A hidden fluent holds from each occasion through the first end that comes after it. */
  private until(arisen: Term[], { condition, ends }: Response & { kind: 'until' }): Questions {
    const { goals, occasion, start, moment, known } = this;
    const args = [...known].filter((slot) => [condition, ...ends].some((part) => slotsIn(part).includes(slot)));
    const opens = goals.hidden(args, (nameOf) => `${occasionText(occasion, nameOf)}, as an occasion`);
    const owed = goals.hidden(args, (nameOf) => `${conditionText(condition, nameOf)} is required`);
    const closes = goals.hidden(args, (nameOf) => ends.map((end) => triggerText(end, nameOf)).join(' or '));
    const isOwed = (time: Term): Term => struct('holdsAt', owed, time);
    const happens = (event: Term, time: Term): Struct => struct('happens', event, time);
    goals.define(happens(opens, start), arisen);
    goals.define(struct('initiates', opens, owed, start), []);
    for (const end of ends)
      goals.define(happens(closes, start), [...goals.arises(end, start, new Set(known)), isOwed(start)]);
    goals.define(struct('terminates', closes, owed, start), [not(happens(opens, start))]);

    const last = struct('max_time', moment);
    const isBounded = goals.lexicon.predicates.has('max_time/1');
    const between = goals.fresh('T');
    const wanted = conjunction(this.holds(condition, moment));
    return {
      violation: conjunction([isOwed(moment), not(wanted)]),
      evidence: conjunction(arisen),
      wanted,
      decided: isBounded ? conjunction([happens(closes, moment), isOwed(moment)]) : happens(opens, start),
      pending: conjunction([
        last,
        any(happens(opens, moment), conjunction([isOwed(moment), not(happens(closes, moment))])),
      ]),
      origin: conjunction([
        // Only a trigger sees an edge that a later round of its instant undoes.
        any(conjunction(arisen), happens(opens, start)),
        before(start, moment),
        not(before(start, between), before(between, moment), happens(opens, between)),
      ]),
      start,
      moment,
    };
  }
}

/** Each conjunct that can be asked alone, and then all of them together. */
function needsOfCondition(goals: Goals, condition: Condition, time: Term): Prerequisite[] {
  const conjuncts = conjunctsOf(condition);
  const need = (part: Condition): Prerequisite => ({
    goal: conjunction([onTimeline(time), ...goals.holds(part, time, new Set())]),
    lack: `\`${conditionText(part, goals.nameOf)}\` never holds`,
  });
  return [...(conjuncts.length > 1 ? conjuncts.filter(standsAlone) : []), condition].map(need);
}

const standsAlone = (condition: Condition): boolean => condition.kind === 'fluent' || slotsIn(condition).length === 0;

function needsOf(goals: Goals, { trigger, guard }: Occasion, time: Term): Prerequisite[] {
  const { nameOf } = goals;
  const known: Known = new Set();
  const body = goals.arises(trigger, time, known);
  const needs = 'condition' in trigger ? needsOfCondition(goals, trigger.condition, time) : [];
  const subject =
    'condition' in trigger
      ? conditionText(trigger.condition, nameOf)
      : 'term' in trigger && print(trigger.term, nameOf);
  const verb =
    trigger.kind === 'edge'
      ? `becomes ${trigger.to}`
      : trigger.kind === 'held'
        ? `holds for ${print(trigger.duration.value, nameOf)} without a break`
        : 'happens';
  if (subject) needs.push({ goal: conjunction(body), lack: `\`${subject}\` never ${verb}` });
  const conjuncts = guard ? conjunctsOf(guard) : [];
  for (const part of conjuncts.filter(standsAlone)) needs.push(...needsOfCondition(goals, part, time));
  const texts = conjuncts.map((part) => conditionText(part, nameOf));
  conjuncts.forEach((part, i) => {
    body.push(...goals.holds(part, time, known));
    const given = i > 0 ? ` while \`${texts.slice(0, i).join(' and ')}\`` : '';
    needs.push({ goal: conjunction(body), lack: `\`${texts[i]}\` never holds when \`${subject}\` ${verb}${given}` });
  });
  return needs;
}
