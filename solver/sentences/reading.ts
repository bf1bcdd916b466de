/** The exact reading of a sentence, with the ends of its intervals. Terms stand between backticks. */
import { type Namer, namedBy, print } from '../syntax/print.js';
import { Kind, type Term } from '../syntax/term.js';
import { slotsIn } from './goals.js';
import type { Lexicon } from './lexicon.js';
import type { CompiledProperty } from './properties.js';
import type { Sentence } from './read.js';
import {
  type Action,
  type Activity,
  type Amount,
  type Behaviour,
  type Condition,
  conditionText,
  type Occasion,
  type Response,
  type Trigger,
} from './sentence.js';

export class Reading {
  private readonly nameOf: Namer;
  private hasAmounts = false;

  private constructor(
    names: readonly string[],
    private readonly lexicon: Lexicon,
  ) {
    this.nameOf = namedBy(names);
  }

  static ofRule({ meaning, names }: Sentence<Behaviour>, lexicon: Lexicon): string {
    const reading = new Reading(names, lexicon);
    if (meaning.kind === 'while') {
      const activities = meaning.activities.map((each) => reading.activity(each)).join(', and ');
      const named = slotsIn(meaning.condition).flatMap(({ id }) => (names[id] === '_' ? [] : names[id]));
      const each = named.length > 0 ? `, for each ${named.join(' and ')}` : '';
      return reading.closed(
        `At each time at which ${reading.condition(meaning.condition)} holds${each}: ${activities}.`,
      );
    }
    const isStart = meaning.occasion.trigger.kind === 'start';
    return reading.onOccasion(
      meaning.occasion,
      meaning.actions.map((each) => reading.action(each, isStart)).join(', and '),
    );
  }

  static ofCheck({ sentence: { meaning, names }, goals, known }: CompiledProperty): string {
    const reading = new Reading(names, goals.lexicon);
    const variables = (word: string, part: object, isKnown: boolean): string => {
      const found = slotsIn(part).filter((slot) => known.has(slot) === isKnown && names[slot.id] !== '_');
      return found.length > 0 ? `, for ${word} ${found.map(({ id }) => names[id]).join(' and ')}` : '';
    };
    if (meaning.kind === 'response') {
      const { occasion, response } = meaning;
      const some = response.kind === 'not happen' ? 'any' : 'some';
      return reading.onOccasion(
        occasion,
        reading.response(response) + variables(some, response, false),
        variables('every', meaning, true),
      );
    }
    const scope = meaning.guard ? ` at which ${reading.condition(meaning.guard)} holds` : '';
    if (meaning.kind === 'absence') {
      const { trigger } = meaning;
      const occasion =
        trigger.kind === 'held'
          ? `${reading.condition(trigger.condition)} has held throughout (t - ${reading.amount(trigger.duration)}, t)`
          : reading.trigger(trigger);
      return reading.closed(`There is no time t${scope && `${scope} and`} at which ${occasion}.`);
    }
    const times = `${meaning.kind === 'always' ? 'every' : 'no'} time${scope}, from 0 through the horizon`;
    const some =
      meaning.kind === 'always' ? variables('every', meaning, true) + variables('some', meaning.condition, false) : '';
    return `${reading.condition(meaning.condition)} holds at ${times}${some}.`;
  }

  private onOccasion({ trigger, guard }: Occasion, consequence: string, variables = ''): string {
    const state =
      trigger.kind === 'edge'
        ? 'once the events that make the change have had their effects'
        : 'before the events of t have their effects';
    const given = guard ? `, if ${this.condition(guard)} holds at t, ${state}` : '';
    const times = trigger.kind === 'start' ? 'For t = 0' : `For each time t at which ${this.trigger(trigger)}`;
    return this.closed(`${times}${variables}${given}: ${consequence}.`);
  }

  private trigger(trigger: Trigger, time = 't'): string {
    if (trigger.kind === 'start') return 'the timeline starts';
    if (trigger.kind === 'event') return `${this.term(trigger.term)} happens`;
    const condition = this.condition(trigger.condition);
    if (trigger.kind === 'held')
      return `${condition} has held throughout (t - ${this.amount(trigger.duration)}, t], and for no longer`;
    const [earlier, later] = trigger.to ? ['false', 'true'] : ['true', 'false'];
    return `${condition} is ${earlier} just before ${time}, and ${later} at ${time} or just after`;
  }

  private action(action: Action, isStart: boolean): string {
    const subject = this.term(action.term);
    if (action.kind === 'happen')
      return `${subject} happens at t${action.delay ? ` + ${this.amount(action.delay)}, whatever happens in between` : ''}`;
    if (isStart) return `${subject} ${action.kind === 'hold' ? 'holds' : 'does not hold'} at t`;
    return `${subject} ${action.kind === 'hold' ? 'holds' : 'no longer holds'} from just after t`;
  }

  private activity(activity: Activity): string {
    if (activity.kind === 'hold') return `${this.term(activity.term)} holds`;
    const verb = activity.kind === 'rise' ? 'added to' : 'taken from';
    return `${this.amount(activity.rate)} is ${verb} the rate of ${this.term(activity.term)}`;
  }

  private response(response: Response): string {
    if ('term' in response) {
      const event = this.term(response.term);
      if (!response.duration) return `${event} ${response.kind === 'happen' ? 'happens' : 'does not happen'} at t`;
      return `${event} happens at ${response.kind === 'happen' ? 'some' : 'no'} time in [t, t + ${this.amount(response.duration)}]`;
    }
    const condition = this.condition(response.condition);
    if (response.kind === 'immediately') return `${condition} holds throughout (t, u], for some u after t`;
    if (response.kind !== 'until')
      return `${condition} holds ${response.kind === 'for' ? 'throughout' : 'at some time in'} (t, t + ${this.amount(response.duration)}]`;
    const ends = response.ends.map((end) => this.trigger(end, 'u')).join(' or ');
    return `${condition} holds throughout (t, u], where u is the first time after t at which ${ends}, or for ever if there is none`;
  }

  private closed(text: string): string {
    return this.hasAmounts && this.lexicon.unit ? `${text} Time is in ${this.lexicon.unit}.` : text;
  }

  private amount({ value }: Amount): string {
    this.hasAmounts = true;
    return value.kind === Kind.Number ? String(value) : print(value, this.nameOf, Infinity, 400);
  }

  private term(term: Term): string {
    return `\`${print(term, this.nameOf)}\``;
  }

  private condition(condition: Condition): string {
    return `\`${conditionText(condition, this.nameOf)}\``;
  }
}
