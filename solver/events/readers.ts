/** From a change on the timeline to the instances of rules that may have read it. */
import type { Rule } from '../engine/program/predicate.js';
import { Slot } from '../linear/projection.js';
import {
  type Environment,
  hashOf,
  identical,
  isGround,
  Kind,
  replace,
  type Term,
  variablesOf,
} from '../syntax/term.js';
import type { Description } from './description.js';
import type { Entry } from './entries.js';
import type { Read } from './reads.js';

/** A map whose keys are patterns. */
export class TermMap<Value> {
  private readonly buckets = new Map<number, { key: Term; value: Value }[]>();

  get(key: Term): Value | undefined {
    return this.buckets.get(hashOf(key))?.find((item) => identical(item.key, key))?.value;
  }

  /** The key must be new. */
  add(key: Term, value: Value): void {
    if (!this.buckets.get(hashOf(key))?.push({ key, value })) this.buckets.set(hashOf(key), [{ key, value }]);
  }

  delete(key: Term): void {
    const others = this.buckets.get(hashOf(key))?.filter((item) => !identical(item.key, key));
    if (others?.length) this.buckets.set(hashOf(key), others);
    else this.buckets.delete(hashOf(key));
  }

  *values(): Generator<Value, void, void> {
    for (const bucket of this.buckets.values()) for (const { value } of bucket) yield value;
  }
}

/** The key that stands for every instance of a rule. */
export const WHOLE: Term = Slot.at(0);

/** A rule for the heads that match a key, such as the timer rule for one device. */
export interface Instance {
  readonly rule: Rule;
  readonly key: Term;
}

/** A set of instances, in the order of their arrival. */
export class Instances {
  readonly all: Instance[] = [];
  private index?: Map<Rule, TermMap<true>>;

  has(rule: Rule, key: Term): boolean {
    if (!this.index) return this.all.some((old) => old.rule === rule && (old.key === WHOLE || identical(old.key, key)));
    const keys = this.index.get(rule);
    return (keys?.get(WHOLE) ?? keys?.get(key)) !== undefined;
  }

  add(rule: Rule, key: Term): void {
    if (this.has(rule, key)) return;
    if (this.all.push({ rule, key }) <= 8) return;
    for (const each of this.index ? this.all.slice(-1) : this.all) {
      this.index ??= new Map();
      if (!this.index.has(each.rule)) this.index.set(each.rule, new TermMap());
      this.index.get(each.rule)!.add(each.key, true);
    }
  }
}

interface Reader {
  readonly rule: Rule;
  readonly read: Read;
}

export class Readers {
  /** By functor; those that may read any are under `undefined`. */
  private readonly ofEvents = new Map<number | undefined, Reader[]>();
  private readonly ofFluents = new Map<number | undefined, Reader[]>();
  /** For each rule, the arguments of its head that what it reads settles. */
  private readonly keyed = new Map<Rule, readonly boolean[]>();

  /** `at` is the position of the rules' time. */
  constructor(description: Description, rules: readonly Rule[], at: number) {
    for (const rule of rules) {
      for (const read of description.readsOf(rule, at)) {
        if (read.role !== 'event' && read.role !== 'fluent') continue;
        const { subject, head } = read;
        const readers = read.role === 'event' ? this.ofEvents : this.ofFluents;
        const functor = subject.kind === Kind.Struct ? subject.functor : undefined;
        if (!readers.get(functor)?.push({ rule, read })) readers.set(functor, [{ rule, read }]);
        if (head.kind !== Kind.Struct || rule.head[0].kind !== Kind.Struct) continue;
        const given = variablesOf<Slot>([subject]);
        const settled = head.args.map((arg) => variablesOf<Slot>([arg]).every((slot) => given.includes(slot)));
        if (!head.args.some((arg, i) => settled[i] && !isGround(arg))) continue;
        const common = this.keyed.get(rule)?.map((before, i) => before && settled[i]);
        if (!common || common.includes(true)) this.keyed.set(rule, common ?? settled);
      }
    }
  }

  isKeyed(rule: Rule): boolean {
    return this.keyed.has(rule);
  }

  /** The key of the instance that has this head. */
  keyOf(rule: Rule, head: Term): Term {
    const keyed = this.keyed.get(rule);
    if (!keyed || head.kind !== Kind.Struct) return WHOLE;
    if (head.ground && !keyed.includes(false)) return head;
    if (head.args.some((arg, i) => keyed[i] && !isGround(arg))) return WHOLE;
    return head.with(head.args.map((arg, i) => (keyed[i] ? arg : Slot.at(i))));
  }

  /** Adds the instances that the start or the end of an entry may affect. */
  touch({ kind, subject }: Pick<Entry, 'kind' | 'subject'>, into: Instances, among?: readonly Rule[]): void {
    const readers = kind === 'event' ? this.ofEvents : this.ofFluents;
    this.touchEach(readers.get(subject.functor), subject, into, among);
    this.touchEach(readers.get(undefined), subject, into, among);
  }

  private touchEach(list: Reader[] | undefined, subject: Term, into: Instances, among?: readonly Rule[]): void {
    for (let i = 0; list && i < list.length; i++) {
      const { rule, read } = list[i];
      if (among && !among.includes(rule)) continue;
      const values: Environment | undefined = this.keyed.has(rule) ? new Array(4) : undefined;
      if (mayMatch(read.subject, subject, values))
        into.add(rule, values ? this.keyOf(rule, replace(read.head, valueIn, values)) : WHOLE);
    }
  }
}

const valueIn = (slot: { id: number }, values: Environment): Term => values[slot.id] ?? WHOLE;

/** The slots of the subject stand for anything. Those of the pattern get the ground terms that they meet. */
export function mayMatch(pattern: Term, subject: Term, values?: Environment): boolean {
  if (subject.kind === Kind.Slot) return true;
  if (pattern.kind === Kind.Slot) {
    if (values && isGround(subject)) values[pattern.id] ??= subject;
    return true;
  }
  if (pattern.kind !== Kind.Struct || subject.kind !== Kind.Struct) return identical(pattern, subject);
  if (pattern.functor !== subject.functor) return false;
  for (let i = 0; i < pattern.args.length; i++) if (!mayMatch(pattern.args[i], subject.args[i], values)) return false;
  return true;
}
