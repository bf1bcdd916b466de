// The timeline of a random model under one narrative, worked out without the solver.
//
// Every delay is whole, so all events fall on the grid of the narrative's times, and no condition changes between two
// of its points. An even tick is a point of the grid, and an odd one stands for the open stretch between two.
import { numberOf } from '../events/model.js';

/** With no horizon, how long after the last input a model is at rest: longer than any chain of its delays. */
const SETTLING = 10;

/** The V of `set(V)`. */
export const datumOf = (event) => numberOf(event.slice('set('.length, -1));

export const matches = (pattern, event) => (pattern.startsWith('set(') ? event.startsWith('set(') : pattern === event);

export class Run {
  /** For each tick: `since`, the tick at which each fluent that holds began; `level`; `stored`; and `events`. */
  ticks = [];

  /** `inputs` are `{ event, tick }`, with `unit` ticks in a unit of time. */
  constructor(model, inputs, unit) {
    this.model = model;
    this.unit = unit;
    const given = [...inputs, ...model.narrated.map(({ event, time }) => ({ event, tick: time * unit }))];
    const end = model.horizon * unit;
    const last = model.isBounded ? end : Math.max(end, ...given.map(({ tick }) => tick)) + SETTLING * unit;
    const since = Object.fromEntries(model.initially.map((fluent) => [fluent, 0]));
    let state = { since, level: model.level?.isTotal ? 0 : undefined, stored: [] };
    for (let t = 0; t <= last; t++) {
      const events = given.filter(({ tick }) => tick === t).map(({ event }) => event);
      this.ticks.push({ ...state, events });
      for (const { event, body } of t % 2 === 0 ? model.triggers : [])
        if (body.holds(this, t) && !(t > 0 && body.holds(this, t - 1))) events.push(event);
      state = this.after(t);
    }
  }

  after(t) {
    const { events, level, stored, since: before } = this.ticks[t];
    const since = events.length > 0 ? { ...before } : before;
    const effects = this.model.effects.filter(({ event, body }) => this.happens(event, t) && body.holds(this, t));
    for (const { kind, fluent } of effects) if (kind === 'terminates') since[fluent] = undefined;
    for (const { kind, fluent } of effects) if (kind === 'initiates') since[fluent] ??= t;
    const data = events.filter((event) => matches('set(_)', event)).map(datumOf);
    const atRest = this.model.level?.isTotal ? level : undefined;
    return {
      since,
      level: since.running === undefined ? atRest : (level ?? 0) + this.model.level.rate,
      stored: data.length > 0 ? data : stored,
    };
  }

  holds(fluent, t) {
    return this.ticks[t]?.since[fluent] !== undefined;
  }

  /** Throughout (from, to]. An odd end lies inside its stretch, so part of that stretch counts. */
  holdsIn(fluent, from, to) {
    for (let t = from % 2 ? from : from + 1; t <= to; t++) if (!this.holds(fluent, t)) return false;
    return true;
  }

  /** For how many ticks the fluent has held, if for any. */
  age(fluent, t) {
    return (this.holds(fluent, t) && t - this.ticks[t].since[fluent]) || undefined;
  }

  happens(pattern, t) {
    return this.ticks[t]?.events.some((event) => matches(pattern, event)) ?? false;
  }

  /** In (from, to). */
  happensIn(pattern, from, to) {
    for (let t = from + 1; t < to; t++) if (this.happens(pattern, t)) return true;
    return false;
  }

  /** The level, times `unit`. */
  level(t) {
    return this.ticks[t]?.level;
  }

  stored(t) {
    return this.ticks[t].stored;
  }

  ever(goal) {
    return this.ticks.some((_, t) => goal.holds(this, t));
  }
}
