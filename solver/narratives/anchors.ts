/** Making one stage of some goals: finding its anchor, and what it reads from there. */
import { callees, type Predicate, reachedBy, type Rule } from '../engine/program/predicate.js';
import { outerSlots } from '../engine/program/scope.js';
import type { Description } from '../events/description.js';
import { START } from '../events/entries.js';
import { EVERYTHING, lastTimeOf, type Read, readsOf } from '../events/reads.js';
import { literalsIn, timesIn } from '../events/vocabulary.js';
import type { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import type { Located } from '../syntax/statement.js';
import {
  conjunction,
  flatten,
  Kind,
  replace,
  type Struct,
  struct,
  type Term,
  TRUE,
  variablesOf,
} from '../syntax/term.js';
import { type Stage, stagesOf } from './plan.js';

export const isNegation = (goal: Term): boolean =>
  goal.kind === Kind.Struct && (goal.is('not', 1) || goal.is('\\+', 1));
export const goalsOf = (body: Term): Term[] => flatten(body, ',').filter((goal) => goal !== TRUE);
/** The goals under a negation. */
export const deniedIn = (goal: Term): Term[] => goalsOf((goal as Struct).args[0]);
export const isPast = (length: Linear | undefined): boolean => !!length?.isConstant && length.constant.sign <= 0;

/** What a stage is made for. */
export interface Purpose {
  /** The shown variables that it gives values. */
  readonly shown: readonly Slot[];
  /** The last argument of its head. */
  readonly mark?: Struct;
}

const tells = (goals: readonly Term[], { shown, mark }: Purpose): boolean =>
  variablesOf<Slot>(goals).some((slot) => shown.includes(slot) && !mark?.args.includes(slot));

export class Anchors {
  /** The place of the goal, with a name for every slot. */
  readonly at: Located;
  private readonly names: string[];
  private count = 0;

  constructor(
    readonly description: Description,
    readonly shown: readonly Slot[],
    at: Located,
    goal: Term,
    /** Whether the values of the shown variables are to be told apart. */
    private readonly seesShown: boolean,
  ) {
    const count = Math.max(at.names.length, ...variablesOf<Slot>([goal, ...shown]).map(({ id }) => id + 1));
    this.names = Array.from({ length: count }, (_, i) => at.names[i] ?? '_');
    this.at = { source: at.source, offset: at.offset, names: this.names };
  }

  newSlot(name = '_'): Slot {
    return Slot.at(this.names.push(name) - 1);
  }

  newId(): number {
    return this.count++;
  }

  /** Terms of a clause, with new slots in place of those that have no `values`. */
  renamed(terms: readonly Term[], { names }: Located, values: (Term | undefined)[] = []): Term[] {
    return terms.map((term) => replace(term, ({ id }) => (values[id] ??= this.newSlot(names[id])), undefined));
  }

  /** The variables of the goals that are not local to a negation, a `forall` or a `findall`. */
  outerIn(goals: readonly Term[], { shown, mark }: Purpose): Slot[] {
    const used = variablesOf<Slot>(goals);
    const outer = outerSlots([...shown, ...(mark ? [mark] : [])], conjunction(goals), this.description.program.dialect);
    return [...outer].filter((slot) => used.includes(slot));
  }

  /** Some of a body's goals, with an equation for each of its `outer` variables that they would otherwise make local. */
  scoped(goals: readonly Term[], outer: readonly Slot[]): Term[] {
    const own = this.outerIn(goals, { shown: [] });
    const lost = variablesOf<Slot>(goals).filter((slot) => outer.includes(slot) && !own.includes(slot));
    return [...lost.map((slot) => struct('=', slot, slot)), ...goals];
  }

  isTimed(goals: readonly Term[]): boolean {
    return this.compiled([], goals).calls.some(({ predicate }) => predicate.timed || predicate.name === '$in_time');
  }

  /** What the goals read, as from a time. The `outer` variables are not local to a negation. */
  readsFrom(anchor: Slot, goals: readonly Term[], outer: readonly Term[] = []): readonly Read[] {
    return readsOf(this.description.program, this.compiled([anchor, ...outer], goals), 0, true);
  }

  /** How much history a stage and its sequel need. A value's history is short, as it changes only with its rate. */
  costOf(stage: Stage): number {
    const isValue = ({ subject }: Read): boolean =>
      subject.kind === Kind.Struct &&
      (this.description.isQuantity(subject) || this.description.valueOf(subject) !== undefined);
    const costs = stagesOf({ wanted: [[stage]], forbidden: [] })
      .flatMap(({ reads }) => reads)
      .filter((read) => (read.role === 'event' || read.role === 'fluent') && !read.onlyLatest)
      .map((read) => (!read.back ? 2 : isPast(read.back) || (read.role === 'fluent' && isValue(read)) ? 0 : 1));
    return Math.max(0, ...costs);
  }

  /** The times that may serve as an anchor. */
  timesOf(goals: readonly Term[], purpose: Purpose): Term[] {
    const outer = this.outerIn(goals, purpose);
    const numbers = goals.flatMap(literalsIn).flatMap(({ args }) => args.filter((arg) => arg.kind === Kind.Number));
    return [...new Set<Term>([...goals.flatMap(timesIn), ...outer, ...numbers])].filter(
      (time) =>
        variablesOf<Slot>([time]).every((slot) => outer.includes(slot)) &&
        (time.kind !== Kind.Struct || time.args.length > 0),
    );
  }

  /** The goals as one stage, with the anchor that needs the least history. */
  anchored(goals: readonly Term[], purpose: Purpose): Stage | undefined {
    if (!this.isTimed(goals)) {
      const rule = this.ruleOf(this.newSlot(), goals, purpose);
      return {
        id: this.newId(),
        goal: conjunction(goals),
        rule,
        ahead: [],
        reads: [],
        isSteady: true,
        seesShown: true,
        tells: tells(goals, purpose),
      };
    }
    let best: Stage | undefined;
    const cost = (stage: Stage): number => 2 * this.costOf(stage) + Number(stage.ahead.length > 1);
    for (const time of this.timesOf(goals, purpose)) {
      const anchor = time.kind === Kind.Slot ? time : this.newSlot();
      const stage = this.stageOf(time === anchor ? goals : [struct('#=', anchor, time), ...goals], anchor, purpose);
      if (stage && (!best || cost(stage) < cost(best))) best = stage;
      if (best && cost(best) === 0) break;
    }
    return best;
  }

  /** Undefined if the goals read any distance past the anchor. */
  stageOf(goals: readonly Term[], anchor: Slot, purpose: Purpose): Stage | undefined {
    const { program } = this.description;
    const rule = this.ruleOf(anchor, goals, purpose);
    const beneath = (predicate: Predicate): Iterable<Predicate> =>
      predicate.name === '$sweep' ? [] : callees(predicate);
    // What these give depends on the range of times that they are asked about.
    if (reachedBy(rule, beneath).some(({ name }) => name === 'sup' || name === 'inf')) return undefined;
    const finer = readsOf(program, rule, 0);
    const bare = this.seesShown || purpose.shown.length === 0 ? rule : this.ruleOf(anchor, goals, purpose, true);
    const own = bare === rule ? finer : readsOf(program, bare, 0, !purpose.mark);
    if (own === EVERYTHING || own.some(({ ahead }) => !ahead)) return undefined;
    const leads = [START];
    for (const { ahead } of own) if (!isPast(ahead) && !leads.some((lead) => lead.equals(ahead!))) leads.push(ahead!);
    const reads = own.flatMap((read) =>
      leads.map((lead) => ({
        ...read,
        back: read.back?.plus(lead),
        ages: typeof read.ages === 'object' ? read.ages.map((age) => age.plus(lead)) : read.ages,
        onlyLatest: read.onlyLatest && leads.length === 1,
      })),
    );
    const coarseness = (all: readonly Read[]): number =>
      all.filter(({ ages }) => ages === 'exact').length - all.filter(({ onlyLatest }) => onlyLatest).length;
    return {
      id: this.newId(),
      goal: conjunction(goals),
      anchor,
      rule,
      ahead: leads,
      reads,
      isSteady: own.every(({ role }) => role === 'fluent' || role === 'start'),
      seesShown: coarseness(own) === coarseness(finer),
      tells: tells(goals, purpose),
      last: purpose.mark ? undefined : lastTimeOf(program, rule, 0),
    };
  }

  /** A shown variable that is not the stage's own gets another slot, and so stays free. */
  private ruleOf(anchor: Slot, goals: readonly Term[], { shown, mark }: Purpose, hidesShown = false): Rule {
    const used = variablesOf<Slot>(goals).filter(
      (slot) => shown.includes(slot) && !(hidesShown && mark && this.outerIn(goals, { shown: [] }).includes(slot)),
    );
    const own = this.shown.map((slot) => (used.includes(slot) ? slot : this.newSlot()));
    return this.compiled([anchor, ...own, ...(mark ? [mark] : [])], goals);
  }

  private compiled(head: readonly Term[], goals: readonly Term[]): Rule {
    return this.description.program.compile(head, conjunction(goals), { at: this.at });
  }
}
