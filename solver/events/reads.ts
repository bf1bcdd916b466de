/**
 * What a rule reads of the timeline, and how far from its own time. Each path through its body is followed with every
 * look-up and negation succeeding, and the comparisons on the path then bound the times of its look-ups.
 */
import { type Goal, Op, type Predicate, type Rule } from '../engine/program/predicate.js';
import type { Database } from '../engine/program/program.js';
import { Bindings } from '../engine/store/bindings.js';
import { Fault } from '../engine/store/fault.js';
import { itemsOf, type Link } from '../engine/store/link.js';
import type { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { byValue } from '../linear/ranges.js';
import type { Rational } from '../linear/rational.js';
import {
  deref,
  type Environment,
  identical,
  instantiateAll,
  Kind,
  resolve,
  struct,
  type Term,
  Var,
} from '../syntax/term.js';
import { Distances, type LookupContext, type Read, type Role, sameRead, type TracedLookup } from './distances.js';

export type { Read };

/** What is read when the paths are too many to follow, or a goal is built at run time. */
export const EVERYTHING: readonly Read[] = (['event', 'fluent', 'edge', 'start'] as const).map((role) => ({
  role,
  subject: Slot.at(0),
  head: Slot.at(1),
  ages: 'exact',
  counted: true,
}));

/** The role and the position of the time, for each look-up. */
const LOOKUPS = new Map<string, [Role, number]>([
  ['happens/2', ['event', 1]],
  ['$in_time/1', ['start', 0]],
  ['$edge/2', ['edge', 1]],
  ['$since/3', ['fluent', 2]],
  ['$carried/3', ['fluent', 1]],
  ...['holdsAt', '$flowing', '$before', '$at', '$after'].map((name): [string, [Role, number]] => [
    `${name}/2`,
    ['fluent', 1],
  ]),
]);
const DERIVING = new Set(['holdsAt', '$before', '$at', '$after']);

const MAX_STEPS = 40_000;
const MAX_CLAUSES = 12;
const MAX_DEPTH = 40;

interface Activation {
  readonly predicate: Predicate;
  readonly args: readonly Term[];
  /** The arguments that a recursion has left open. */
  readonly open?: readonly boolean[];
  readonly negated?: boolean;
}

/** One path so far. */
interface Trace extends LookupContext {
  readonly lookups: Link<TracedLookup>;
  /** Calls that bind nothing outside them, such as negations. They are followed last, when most is known. */
  readonly asides: Link<Activation & { stack: Link<Activation> }>;
}

type Then = (trace: Trace) => void;

class TooManyPaths {}

/** `at` is the position of the rule's time in its head. With `onlyWhether`, the rest of the head is of no interest. */
export function readsOf(program: Database, rule: Rule, at: number, onlyWhether = false): readonly Read[] {
  if (!rule.calls.some(({ predicate }) => predicate.timed || predicate.name === '$in_time')) return [];
  try {
    const { reads, isTimeless } = new Tracer(program, rule, at, onlyWhether);
    return isTimeless ? EVERYTHING : reads;
  } catch (error) {
    if (error instanceof TooManyPaths || error instanceof RangeError) return EVERYTHING;
    throw error;
  }
}

/** Whether the comparisons and facts on every path through the rule contradict each other. */
export function neverHolds(program: Database, rule: Rule, at: number): boolean {
  try {
    return new Tracer(program, rule, at).latest.length === 0;
  } catch (error) {
    if (error instanceof TooManyPaths || error instanceof RangeError) return false;
    throw error;
  }
}

/** A time after which the rule cannot hold, if it has one. */
export function lastTimeOf(program: Database, rule: Rule, at: number): Rational | undefined {
  if (readsOf(program, rule, at) === EVERYTHING) return undefined;
  const { latest } = new Tracer(program, rule, at);
  if (!latest.every((bound) => bound?.isConstant)) return undefined;
  return latest
    .map((bound) => bound!.constant)
    .sort(byValue)
    .at(-1);
}

class Tracer {
  readonly reads: Read[] = [];
  /** Set if some path gives the rule a time that is no number. */
  isTimeless = false;
  /** For each path, a bound on the rule's time. */
  readonly latest: (Linear | undefined)[] = [];
  private readonly bindings = new Bindings();
  private readonly parameters: Term[];
  private readonly head: Term[];
  private readonly clock: Term;
  private steps = 0;

  constructor(
    private readonly program: Database,
    rule: Rule,
    at: number,
    onlyWhether = false,
  ) {
    this.parameters = Array.from({ length: program.setting.parameterCount }, () => new Var());
    const environment: Environment = [];
    this.head = instantiateAll(rule.head, environment);
    this.clock = this.head[at];
    const observed = (onlyWhether ? [this.clock] : this.head).reduce(
      (next: Link<Term>, item) => ({ item, next }),
      null,
    );
    this.follow(rule.body, environment, null, { lookups: null, asides: null, observed }, this.finish);
  }

  private follow(goal: Goal | null, environment: Environment, stack: Link<Activation>, trace: Trace, then: Then): void {
    if (!goal) return then(trace);
    if (++this.steps > MAX_STEPS) throw new TooManyPaths();
    const { bindings } = this;
    const next: Then = (later) => this.follow(goal.next, environment, stack, later, then);
    if (goal.op === Op.Or) {
      for (const branch of goal.branches) this.follow(branch, environment, stack, trace, then);
      return;
    }
    const args = instantiateAll(goal.args, environment);
    const { predicate } = goal;
    if (goal.op === Op.Compare) this.assuming(() => bindings.compare(args[0], args[1], goal.relation), trace, next);
    else if (goal.op === Op.Unify) this.assuming(() => bindings.unify(args[0], args[1]), trace, next);
    else if (goal.op === Op.Call) this.call({ predicate, args }, stack, trace, next);
    else if (goal.op === Op.Differ) next(observing(trace, args));
    else if (goal.op === Op.Not) next(aside(observing(trace, args), { predicate, args, negated: true }, stack));
    else {
      // Its list is made with what is known now.
      const inside = observing(trace, args);
      this.call(
        { predicate, args },
        stack,
        { ...inside, lookups: null, asides: null, negated: true, counted: true },
        this.finish,
      );
      next(inside);
    }
  }

  private assuming(post: () => boolean, trace: Trace, then: Then): void {
    const mark = this.bindings.mark();
    let holds = true;
    try {
      holds = post();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.bindings.undo(mark);
    }
    if (holds) then(trace);
    this.bindings.undo(mark);
  }

  private call(call: Activation, stack: Link<Activation>, trace: Trace, then: Then): void {
    const { bindings, parameters } = this;
    const { predicate, args } = call;
    const { name, indicator, timed } = predicate;
    if (LOOKUPS.has(indicator)) return then(this.lookUp(call, stack, trace));
    if (name === '$parameters')
      return this.assuming(() => args.every((arg, i) => bindings.unify(arg, parameters[i])), trace, then);
    if (indicator === '$derived/2') return then(aside(observing(trace, args), call, stack));
    if (name === 'call') throw new TooManyPaths();
    if (predicate.native || predicate.open) return then(observing(trace, args));
    const rules = predicate.candidates(args);
    if (!timed && rules.length > MAX_CLAUSES)
      return this.assuming(() => !predicate.onlyFacts || this.bound(rules, args), observing(trace, args), then);

    const ancestors = itemsOf(stack);
    const outer = ancestors.findLast((each) => each.predicate === predicate);
    if (ancestors.length > MAX_DEPTH) throw new TooManyPaths();
    if (outer) {
      // A recursion keeps the arguments that it passes on unchanged, and is followed once with the rest left open.
      const open = args.map((arg, i) => outer.open?.[i] || !identical(resolve(arg), resolve(outer.args[i])));
      trace = observing(trace, args);
      if (!timed || open.every((isOpen, i) => isOpen === (outer.open?.[i] ?? false))) return then(trace);
      return then(aside(trace, { predicate, args: args.map((arg, i) => (open[i] ? new Var() : arg)), open }, stack));
    }
    this.enter(call, stack, trace, then);
  }

  private enter(call: Activation, stack: Link<Activation>, trace: Trace, then: Then): void {
    for (const rule of call.predicate.candidates(call.args)) {
      const environment: Environment = [];
      const body: Then = () => this.follow(rule.body, environment, { item: call, next: stack }, trace, then);
      this.assuming(() => this.bindings.match(rule.head, call.args, environment), trace, body);
    }
  }

  private lookUp({ predicate, args }: Activation, stack: Link<Activation>, trace: Trace): Trace {
    const [role, at] = LOOKUPS.get(predicate.indicator)!;
    const [subject, time] = [role === 'start' ? struct('start') : args[0], args[at]];
    let lookups: Link<TracedLookup> = {
      item: { role, subject, time, start: at === 2 ? args[1] : undefined },
      next: trace.lookups,
    };
    if (predicate.name === '$carried') lookups = { item: { role, subject: args[2], time }, next: lookups };
    trace = observing(
      { ...trace, lookups, times: role === 'edge' ? trace.times : { item: time, next: trace.times ?? null } },
      [subject, time],
    );
    if (!DERIVING.has(predicate.name)) return trace;
    return aside(trace, { predicate: this.program.predicate('$derived', 2), args }, stack);
  }

  /** Keeps each argument between the least and the greatest number that a long table has for it. */
  private bound(facts: readonly Rule[], args: readonly Term[]): boolean {
    return args.every((arg, i) => {
      if (!facts.every(({ head }) => head[i].kind === Kind.Number)) return true;
      const values = facts.map(({ head }) => head[i] as Rational).sort(byValue);
      return this.bindings.compare(values[0], arg, '=<') && this.bindings.compare(arg, values.at(-1)!, '=<');
    });
  }

  private readonly finish: Then = (trace) => {
    if (deref(this.clock).kind === Kind.Struct) this.isTimeless = true;
    const distances = new Distances(this.bindings, this.parameters, this.clock, this.head[0]);
    this.latest.push(distances.latest);
    for (const lookup of itemsOf(trace.lookups)) {
      const read = this.bindings.trial(() => distances.readOf(lookup, trace));
      if (read && !this.reads.some((other) => sameRead(other, read))) this.reads.push(read);
    }
    for (const { stack, ...call } of itemsOf(trace.asides)) {
      const fresh = {
        lookups: null,
        asides: null,
        observed: trace.observed,
        times: trace.times,
        counted: trace.counted,
        negated: trace.negated || call.negated,
      };
      if (call.open) this.enter(call, stack, fresh, this.finish);
      else if (call.predicate.name === '$derived') this.derive(call, stack, fresh);
      else this.call(call, stack, fresh, this.finish);
    }
  };

  /** A derived fluent that rests on another is no recursion, though both are rules for `$derived/2`. */
  private derive({ predicate, args }: Activation, stack: Link<Activation>, trace: Trace): void {
    for (const rule of predicate.candidates(args)) {
      const outer = itemsOf(stack).filter((each) => each.args[0] === rule.head[0] && each.predicate === predicate);
      const isSameTime = outer.length > 0 && deref(outer.at(-1)!.args[1]) === deref(args[1]);
      if (outer.length > 1 && isSameTime) continue;
      if (outer.length > 1) throw new TooManyPaths();
      const own = outer.length > 0 ? [new Var(), args[1]] : args;
      const item = { predicate, args: [rule.head[0], args[1]] };
      const environment: Environment = [];
      const body: Then = () => this.follow(rule.body, environment, { item, next: stack }, trace, this.finish);
      this.assuming(() => this.bindings.match(rule.head, own, environment), trace, body);
    }
  }
}

function observing(trace: Trace, terms: readonly Term[]): Trace {
  return { ...trace, observed: terms.reduce((next: Link<Term>, item) => ({ item, next }), trace.observed) };
}

function aside(trace: Trace, call: Activation, stack: Link<Activation>): Trace {
  const { timed, name, anonymous } = call.predicate;
  const mayRead = timed || anonymous || name === '$derived' || name === '$in_time';
  return mayRead ? { ...trace, asides: { item: { ...call, stack }, next: trace.asides } } : trace;
}
