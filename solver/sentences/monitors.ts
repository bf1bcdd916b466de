/**
 * Timed sentences over every narrative. The goals of `properties.ts` look across a whole interval, which may hold any
 * number of inputs, so the states of a search never run out. A monitor keeps one hidden fluent in place of that history.
 *
 * Each goal of a monitor holds in every narrative in which the goal of the same name does, and seldom in another. So a
 * monitor can prove a sentence, and what it finds against one is left to the sentence's own goal.
 */
import type { Slot } from '../linear/projection.js';
import { ZERO } from '../linear/rational.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, Kind, type Struct, struct, type Term } from '../syntax/term.js';
import { any, Goals, type Known, not, slotsIn } from './goals.js';
import { arising, type CompiledProperty, instances, type Questions } from './properties.js';
import { type Amount, type Condition, type Occasion, occasionText, type Response } from './sentence.js';

type Alarms = Pick<Questions, 'violation' | 'decided' | 'pending'>;

export interface Monitor extends Alarms {
  readonly goals: Goals;
}

const all = (...goals: Term[]): Term => conjunction(goals);

/** Undefined if the sentence's own goals need no history. */
export function monitorOf({ sentence, goals: { lexicon } }: CompiledProperty, at: Located): Monitor | undefined {
  const { meaning } = sentence;
  const goals = new Goals(sentence, lexicon, at);
  let alarms: Alarms | undefined;
  if (meaning.kind === 'response') alarms = ofResponse(goals, meaning.occasion, meaning.response);
  else if (meaning.kind === 'absence' && meaning.trigger.kind === 'held' && slotsIn(meaning).length === 0)
    alarms = ofStretch(goals, meaning.trigger, meaning.guard);
  return alarms && { ...alarms, goals };
}

/** `C shall never hold for D` is `not C shall hold within D`, with an occasion at every time. */
function ofStretch(goals: Goals, held: { condition: Condition; duration: Amount }, guard?: Condition): Alarms {
  const clock = new Clock(goals, goals.fresh('T'), [], () => 'the stretch');
  goals.define(struct('initiallyP', clock.running), []);
  const { unmet, misled } = clock.stopOn({ kind: 'not', operand: held.condition }, []);
  const [measure, length] = clock.measure(held.duration);
  const guarded = guard ? goals.holds(guard, clock.time, new Set()) : [];
  return { violation: any(all(...clock.hasRun(measure, '#>=', length), ...unmet, ...guarded), misled) };
}

function ofResponse(goals: Goals, occasion: Occasion, response: Response): Alarms | undefined {
  if (response.kind === 'until') return undefined;
  const duration = response.kind === 'immediately' ? undefined : response.duration;
  if ('term' in response && (!duration || (duration.value.kind === Kind.Number && duration.value.sign === 0)))
    return undefined;

  const time = goals.fresh('T');
  const known: Known = new Set();
  const arises = arising(goals, occasion, time, known);
  if ('condition' in response) arises.push(...instances(goals, response.condition, time, known));
  const args = [...known].filter((slot) => slotsIn(response).includes(slot));
  const clock = new Clock(goals, time, args, () => occasionText(occasion, goals.nameOf));
  const opens = clock.hidden('an occasion');
  const opened = struct('happens', opens, time);
  goals.define(opened, arises);
  const alarms = duration ? ofInterval(clock, opens, response, duration) : ofInstant(clock, opens, response);
  // A proof must not rest on a trigger's seeing, in its round of an instant, all that a goal sees.
  const unseen = all(...arises, not(opened));
  return { ...alarms, violation: any(alarms.violation, unseen) };
}

/** `C shall hold immediately`. */
function ofInstant(clock: Clock, opens: Struct, response: Response): Alarms {
  const { goals, running, time } = clock;
  goals.define(struct('initiates', opens, running, time), []);
  const met = clock.whileRunning((response as Response & { kind: 'immediately' }).condition);
  const isInside = clock.hasHorizon ? [not(struct('max_time', time))] : [];
  return { violation: all(struct('happens', opens, time), ...isInside, not(struct('$after', met, time))) };
}

function ofInterval(clock: Clock, opens: Struct, response: Response, duration: Amount): Alarms {
  const { goals, running, time } = clock;
  const [measure, length] = clock.measure(duration);
  const opened = struct('happens', opens, time);
  const isRunning = struct('holdsAt', running, time);
  const horizon = goals.fresh('Horizon');
  const passes = [struct('max_time', horizon), struct('#<', horizon, struct('+', time, length))];
  const ends = all(opened, ...measure, ...(clock.hasHorizon ? [not(...passes)] : []));
  const isLast = struct('max_time', time);
  const hasNoTime = all(opened, ...measure, struct('#=', length, ZERO));
  const starts = (...body: Term[]): void => goals.define(struct('initiates', opens, running, time), body);

  // What is wanted is owed longest to the earliest occasion that is not yet met, so the clock runs from that.
  if (response.kind === 'happen') {
    const happens = struct('happens', response.term, time);
    starts(not(happens));
    goals.define(struct('terminates', response.term, running, time), [isRunning]);
    return {
      violation: all(any(all(...clock.hasRun(measure, '#>=', length)), hasNoTime), not(happens)),
      decided: any(ends, all(any(opened, isRunning), happens)),
      pending: all(isLast, any(opened, isRunning), not(happens)),
    };
  }
  starts();
  if (response.kind === 'within') {
    const { met, unmet, misled } = clock.stopOn(response.condition, [opened]);
    return {
      violation: any(all(...clock.hasRun(measure, '#>=', length), ...unmet), hasNoTime, misled),
      decided: any(ends, struct('holdsAt', met, time)),
      pending: all(isLast, any(opened, all(isRunning, ...unmet))),
    };
  }

  // What is forbidden is so longest after the latest occasion, so each one starts the clock anew.
  goals.define(struct('terminates', opens, running, time), []);
  const isRecent = all(...clock.hasRun(measure, '#=<', length));
  return {
    violation:
      'term' in response
        ? all(any(isRecent, all(opened, ...measure)), struct('happens', response.term, time))
        : all(isRecent, not(...clock.holds(response.condition))),
    decided: ends,
    pending: all(opened, ...measure, ...passes),
  };
}

/** A hidden fluent whose age is the time since an occasion. There is one for each value of `args`. */
class Clock {
  readonly running: Struct;

  constructor(
    readonly goals: Goals,
    readonly time: Slot,
    private readonly args: readonly Slot[],
    private readonly subject: () => string,
  ) {
    this.running = this.hidden('a clock');
  }

  get hasHorizon(): boolean {
    return this.goals.lexicon.predicates.has('max_time/1');
  }

  hidden(role: string): Struct {
    return this.goals.hidden(this.args, () => `${this.subject()}, as ${role}`);
  }

  holds(condition: Condition): Term[] {
    return this.goals.holds(condition, this.time, new Set(this.args));
  }

  /** The goals that give a duration its value, and that value. */
  measure(duration: Amount): [Term[], Term] {
    const measure: Term[] = [];
    return [measure, this.goals.duration(duration, 'zero', measure, new Set(this.args))];
  }

  hasRun(measure: readonly Term[], relation: '#>=' | '#=<', length: Term): Term[] {
    const age = this.goals.fresh('Age');
    return [struct('holdsFor', this.running, age, this.time), ...measure, struct(relation, age, length)];
  }

  /** A fluent that holds while the clock runs and the condition holds. */
  whileRunning(condition: Condition): Struct {
    const met = this.hidden('met');
    const isRunning = struct('holdsAt', this.running, this.time);
    this.goals.define(struct('holdsAt', met, this.time), [isRunning, ...this.holds(condition)]);
    return met;
  }

  /**
   * Stops the clock at the end of each stretch of the condition, or starts it anew if `again` holds there. `misled`
   * holds if it was stopped by a condition that was true only between two rounds of an instant, and so at no time.
   */
  stopOn(condition: Condition, again: readonly Term[]): { met: Struct; unmet: Term[]; misled: Term } {
    const { goals, running, time } = this;
    const met = this.whileRunning(condition);
    const closes = this.hidden('an end');
    const closed = struct('happens', closes, time);
    const is = (how: string): Term => struct(how, met, time);
    goals.define(closed, [is('ceases')]);
    goals.define(closed, [is('becomes'), is('$at'), not(is('$after'))]);
    goals.define(struct('terminates', closes, running, time), []);
    goals.define(struct('initiates', closes, running, time), again);
    const unmet = [not(...this.holds(condition)), not(is('$before'))];
    return { met, unmet, misled: all(closed, ...unmet) };
  }
}
