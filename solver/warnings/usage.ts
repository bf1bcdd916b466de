/** What one clause or goal gives, reads and compares. It depends on no other clause, so every scenario shares it. */
import { extend } from '../engine/program/compile.js';
import type { Slot } from '../linear/projection.js';
import { COMPARISONS } from '../syntax/operators.js';
import { indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { flatten, Kind, type Struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { type TermPath, pathsIn } from './terms.js';
import { isDiscrete, type Words } from './words.js';

/** A clause, or with no head, a goal. */
export interface Written extends Located {
  readonly head?: Struct;
  readonly body: Term;
}

export type NameRole = 'event' | 'fluent' | 'predicate';

/** An event, a fluent or a literal of the program's own. A variable stands for any. */
export interface Use {
  readonly role: NameRole;
  readonly term: Term;
}

/** Where a variable gets its value: a part of what the clause reads. */
export interface Binder {
  readonly use: Use;
  readonly path: TermPath;
  /** Set if this is under `not`, `forall` or `findall`, from where no value reaches the head. */
  readonly local: boolean;
}

/** For each word that a model has rules for, what its head does with each argument that is not a time. */
const HEADS: Record<string, ('gives' | 'ends' | 'reads')[]> = {
  'initiates/3': ['reads', 'gives'],
  'terminates/3': ['reads', 'ends'],
  'releases/3': ['reads', 'ends'],
  'trajectory/4': ['reads', 'gives'],
  'antiTrajectory/4': ['reads', 'gives'],
};

/** The goals that a control construct runs, by position. */
const CONTROL: Record<string, number[]> = {
  'not/1': [0],
  '\\+/1': [0],
  'forall/2': [0, 1],
  'findall/3': [1],
  'aggregate_all/3': [1],
  'scasp/1': [0],
  'scasp/2': [0],
};

/** A program's own facts say most exactly what a variable can be, and a narrative says least. */
const PRECISION: Record<NameRole, number> = { predicate: 2, fluent: 1, event: 0 };

export const isEffect = (head?: Struct): boolean => head?.args.length === 3 && indicatorOf(head) in HEADS;

export class Usage {
  readonly gives: Use[] = [];
  /** The fluents that it terminates or releases. */
  readonly ends: Use[] = [];
  /** With the event of an effect, and the fluent that carries a trajectory. */
  readonly reads: Use[] = [];
  /** Those of the reads that count by their absence too, as under `not` or `findall`. */
  readonly denied: Use[] = [];
  /** The literals of the Event Calculus, the head among them. */
  readonly words: Struct[] = [];
  readonly times: Term[] = [];
  readonly comparisons: Struct[] = [];
  /** The goals with `=`, `\=`, `==` and `\==`. */
  readonly matches: Struct[] = [];
  readonly binders = new Map<Slot, Binder>();
  /** The terms that `=` gives to variables in every solution. */
  readonly equals = new Map<Slot, Struct>();
  /** The variables that are numbers in every solution. */
  readonly numbers = new Set<Slot>();

  constructor(
    readonly written: Written,
    private readonly calculus: Words,
  ) {
    const { head, body } = written;
    if (head && this.isWord(head)) {
      this.subjects(head, true).forEach((use, i) => {
        const list = HEADS[indicatorOf(head)]?.[i] ?? 'gives';
        this[list].push(use);
        // Under <dec> a released fluent is open, so it may hold.
        if (list === 'ends' && head.name === 'releases' && isDiscrete(calculus)) this.gives.push(use);
        if (list === 'reads') this.bind(use, false);
      });
    } else if (head) this.gives.push({ role: 'predicate', term: head });
    this.visit(body, true, true);
  }

  /** Whether the timeline is made from it. */
  get isOnTimeline(): boolean {
    return this.words.length > 0 && this.words[0] === this.written.head;
  }

  private isWord(literal: Struct): boolean {
    return this.calculus.has(indicatorOf(literal));
  }

  /** Notes a word of the calculus with its times, and gives its events and fluents. */
  private subjects(word: Struct, always: boolean): Use[] {
    const times = this.calculus.get(indicatorOf(word))!;
    this.words.push(word);
    for (const at of times) {
      this.times.push(word.args[at]);
      if (always) for (const slot of variablesOf<Slot>([word.args[at]])) this.numbers.add(slot);
    }
    const isEvent = (at: number): boolean => word.name.includes('happens') || (at === 0 && isEffect(word));
    return word.args.flatMap((term, at) =>
      times.includes(at) ? [] : { role: isEvent(at) ? 'event' : 'fluent', term },
    );
  }

  /** `always` says that the goals hold in every solution, and `binding` that they give values to those beside them. */
  private visit(body: Term, always: boolean, binding: boolean): void {
    for (const goal of flatten(body, ',')) {
      const atom = toAtom(goal);
      if (!atom) this.reads.push({ role: 'predicate', term: goal });
      if (!atom || atom === TRUE || atom.is('true', 0) || atom.name.startsWith('$')) continue;
      const { name, args } = atom;
      const inner = CONTROL[indicatorOf(atom)];
      if (inner) {
        const before = this.reads.length;
        for (const at of inner) {
          const isDenied = at === args.length - 1 && flatten(args[at], ',').length === 1;
          if (name !== 'forall' || at > 0 || args[0].kind !== Kind.Slot) this.visit(args[at], false, !isDenied);
        }
        if (name !== 'scasp') this.denied.push(...this.reads.slice(before));
      } else if (atom.is(';', 2)) for (const branch of flatten(atom, ';')) this.visit(branch, false, false);
      else if (name === 'call' && args.length > 0)
        this.visit(args[0].kind === Kind.Struct ? extend(args[0], args.slice(1)) : args[0], always, binding);
      else if (args.length === 2 && COMPARISONS.has(name)) {
        this.comparisons.push(atom);
        if (always) for (const slot of variablesOf<Slot>(args)) this.numbers.add(slot);
      } else if (args.length === 2 && /^\\?==?$/.test(name)) {
        this.matches.push(atom);
        const [slot, term] = args[0].kind === Kind.Slot ? args : args.toReversed();
        if (always && name === '=' && slot.kind === Kind.Slot && term.kind === Kind.Struct) this.equals.set(slot, term);
      } else {
        const isWord = this.isWord(atom);
        for (const use of isWord ? this.subjects(atom, always) : [{ role: 'predicate', term: atom } as const]) {
          this.reads.push(use);
          if (isWord && /^(?:not_|-)/.test(name)) this.denied.push(use);
          if (binding && (!isWord || /^(?:holds|happens|initiallyP|becomes|ceases)/.test(name)))
            this.bind(use, !always);
        }
      }
    }
  }

  private bind(use: Use, local: boolean): void {
    const rank = (binder: Omit<Binder, 'path'>): number => PRECISION[binder.use.role] - (binder.local ? 3 : 0);
    for (const [part, path] of pathsIn(use.term)) {
      if (part.kind !== Kind.Slot) continue;
      const other = this.binders.get(part);
      if (!other || rank({ use, local }) > rank(other)) this.binders.set(part, { use, path, local });
    }
  }
}

const known = new Map<Words, WeakMap<Written, Usage>>();

export function usageOf(written: Written, calculus: Words): Usage {
  if (!known.has(calculus)) known.set(calculus, new WeakMap());
  const cache = known.get(calculus)!;
  let usage = cache.get(written);
  if (!usage) cache.set(written, (usage = new Usage(written, calculus)));
  return usage;
}
