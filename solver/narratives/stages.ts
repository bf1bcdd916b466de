/**
 * A goal taken apart so that it can be tested as time goes on. Each stage has an anchor, a time near which all that it
 * reads lies. It can then be tested once the timeline is a little past the anchor, and on a timeline that forgets.
 */
import { callees, type Predicate, reachedBy, type Rule } from '../engine/program/predicate.js';
import type { Database } from '../engine/program/program.js';
import type { Fact } from '../events/fact.js';
import { EVERYTHING, lastTimeOf, type Read, readsOf } from '../events/reads.js';
import { literalsIn, timesIn } from '../events/vocabulary.js';
import type { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import { START } from '../events/entries.js';
import { type Located, toAtom } from '../syntax/statement.js';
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

export interface Stage {
  readonly goal: Term;
  /** Absent if the goal does not read the timeline. */
  readonly anchor?: Slot;
  /** Its head is the anchor, and then the shown variables. */
  readonly rule: Rule;
  /** The longest of these is how far past the anchor it reads. */
  readonly ahead: readonly Linear[];
  /** As from the time at which it is tested. */
  readonly reads: readonly Read[];
  /** The same, if the values of the shown variables are to be told apart. */
  readonly finerReads: readonly Read[];
  /** A bound on the anchor, if there is one. */
  readonly last?: Rational;
}

/** A stage that was met: a solution of its rule. */
export interface Hit {
  readonly stage: Stage;
  readonly fact: Fact;
}

export interface Plan {
  /** Of each list, one stage must be met. */
  readonly wanted: readonly (readonly Stage[])[];
  /** None of these may be. */
  readonly forbidden: readonly Stage[];
  /** What was left out as it has no anchor. The plan is then met by more narratives than the goal is. */
  readonly rest: readonly Term[];
  /** What that reads. */
  readonly restReads: readonly Read[];
  /** The place of the goal, with a name for each slot of the stages. */
  readonly at: Located;
}

const MAX_CASES = 32;
const MAX_UNFOLDINGS = 4;

const isNegation = (goal: Term): goal is Struct =>
  goal.kind === Kind.Struct && (goal.is('not', 1) || goal.is('\\+', 1));
const goalsOf = (body: Term): Term[] => flatten(body, ',').filter((goal) => goal !== TRUE);

/** `constraints` says whether the global constraints are part of the goal. */
export function planOf(program: Database, goal: Term, shown: readonly Slot[], at: Located, constraints: boolean): Plan {
  const planner = new Planner(program, shown, at, goal);
  for (const part of planner.partsOf(goalsOf(goal))) planner.want(part);
  for (const clause of constraints ? program.violated.clauses : [])
    planner.forbid(goalsOf(planner.renamed([clause.body], clause)[0]));
  return planner;
}

class Planner implements Plan {
  readonly wanted: Stage[][] = [];
  readonly forbidden: Stage[] = [];
  readonly rest: Term[] = [];
  readonly restReads: Read[] = [];
  readonly at: Located;
  private readonly names: string[];

  constructor(
    private readonly program: Database,
    private readonly shown: readonly Slot[],
    at: Located,
    goal: Term,
  ) {
    const count = Math.max(at.names.length, ...variablesOf<Slot>([goal, ...shown]).map(({ id }) => id + 1));
    this.names = Array.from({ length: count }, (_, i) => at.names[i] ?? '_');
    this.at = { source: at.source, offset: at.offset, names: this.names };
  }

  /** Groups of goals that share no variable with the others. Those that do not read the timeline join the first. */
  partsOf(goals: readonly Term[]): Term[][] {
    const outer = new Set<Term>([...this.shown, ...variablesOf(goals.filter((goal) => !isNegation(goal)))]);
    let parts: Term[][] = [];
    for (const goal of goals) {
      const own = variablesOf([goal]).filter((variable) => outer.has(variable));
      const joined = parts.filter((part) => variablesOf(part).some((variable) => own.includes(variable)));
      parts = [
        ...parts.filter((part) => !joined.includes(part)),
        goals.filter((each) => each === goal || joined.flat().includes(each)),
      ];
    }
    const first = parts.find((part) => this.isTimed(part) && !this.isDenial(part));
    const plain = first ? parts.filter((part) => !this.isTimed(part)) : [];
    const merged = goals.filter((goal) => [first ?? [], ...plain].flat().includes(goal));
    return parts.filter((part) => !plain.includes(part)).map((part) => (part === first ? merged : part));
  }

  want(goals: readonly Term[]): void {
    // A denial about one time has an anchor, and is settled there.
    const direct = this.anchored(goals);
    if (!direct && this.isDenial(goals)) return this.forbid(goalsOf((goals[0] as Struct).args[0]));
    const cases = direct ? [direct] : this.casesOf(goals);
    if (cases) return void this.wanted.push(cases);
    const meant = goals.length === 1 ? this.unfolded(goals) : undefined;
    if (meant?.length === 1 && variablesOf(goals).length === 0)
      return this.partsOf(meant[0]).forEach((part) => this.want(part));
    this.leaveOut(conjunction(goals));
    const plain = goals.filter((goal) => !this.isTimed([goal]) || literalsIn(goal)[0] === goal);
    const weaker =
      plain.length < goals.length &&
      goals.every((goal) => plain.includes(goal) || isNegation(goal)) &&
      this.casesOf(plain);
    if (weaker) this.wanted.push(weaker);
  }

  forbid(goals: readonly Term[]): void {
    if (goals.length === 1 && isNegation(goals[0]) && this.isTimed(goals) && !this.anchored(goals))
      return this.partsOf(goalsOf(goals[0].args[0])).forEach((part) => this.want(part));
    const cases = this.casesOf(goals, []);
    if (cases) this.forbidden.push(...cases);
    else this.leaveOut(struct('not', conjunction(goals)));
  }

  /** Terms of a clause, with new slots. */
  renamed(terms: readonly Term[], { names }: Located): Term[] {
    const base = this.names.length;
    const count = Math.max(0, ...variablesOf<Slot>(terms).map(({ id }) => id + 1));
    for (let i = 0; i < count; i++) this.names.push(names[i] ?? '_');
    return terms.map((term) => replace(term, ({ id }) => Slot.at(base + id), undefined));
  }

  private leaveOut(goal: Term): void {
    this.rest.push(goal);
    this.restReads.push(
      ...readsOf(this.program, this.compiled([this.newSlot()], [goal]), 0).map((read) => ({
        ...read,
        ages: 'exact' as const,
      })),
    );
  }

  private isDenial(goals: readonly Term[]): boolean {
    return (
      goals.length === 1 &&
      isNegation(goals[0]) &&
      !variablesOf<Slot>(goals).some((slot) => this.shown.includes(slot)) &&
      this.isTimed(goals)
    );
  }

  /** Stages of which one is met exactly if the goals are. */
  private casesOf(goals: readonly Term[], shown = this.shown, depth = 0): Stage[] | undefined {
    const direct = this.anchored(goals, shown);
    if (direct) return [direct];
    const all = (
      choices: Term[][] | undefined,
      stagesOf: (goals: Term[], i: number) => Stage[] | undefined,
    ): Stage[] | undefined => {
      const stages: Stage[] = [];
      for (const [i, choice] of choices?.entries() ?? []) {
        const own = stagesOf(choice, i);
        if (!own || stages.push(...own) > MAX_CASES) return undefined;
      }
      return choices && stages;
    };
    const unfolded =
      depth < MAX_UNFOLDINGS && all(this.unfolded(goals), (each) => this.casesOf(each, shown, depth + 1));
    if (unfolded) return unfolded;
    // Of several times that may be in any order, each in turn is the latest.
    const times = [...new Set(goals.filter((goal) => !isNegation(goal)).flatMap(timesIn))].filter(
      (time) => time.kind === Kind.Slot,
    );
    const orders = times.map((last) => [
      ...times.filter((time) => time !== last).map((time) => struct('#=<', time, last)),
      ...goals,
    ]);
    return all(times.length > 1 ? orders : undefined, (each, i) => {
      const stage = this.stageOf(each, times[i], shown);
      return stage && [stage];
    });
  }

  /** The goals with the first that is a disjunction, or a rule of the user's about the timeline, written out. */
  private unfolded(goals: readonly Term[]): Term[][] | undefined {
    for (const [i, goal] of goals.entries()) {
      const atom = toAtom(goal);
      if (!atom || isNegation(goal) || !this.isTimed([goal])) continue;
      if (atom.is(';', 2)) return flatten(goal, ';').map((branch) => goals.toSpliced(i, 1, ...goalsOf(branch)));
      const { clauses, native } = this.program.predicate(atom.name, atom.args.length);
      if (native || clauses.length === 0 || clauses.length > MAX_CASES) continue;
      return clauses.map((clause) => {
        const [body, ...head] = this.renamed([clause.body, ...clause.head.args], clause);
        return goals.toSpliced(i, 1, ...head.map((arg, j) => struct('=', atom.args[j], arg)), ...goalsOf(body));
      });
    }
    return undefined;
  }

  /** The goals as one stage, with the anchor that needs the least memory. */
  private anchored(goals: readonly Term[], shown = this.shown): Stage | undefined {
    if (!this.isTimed(goals))
      return {
        goal: conjunction(goals),
        rule: this.compiled([this.newSlot(), ...this.own(shown, goals)], goals),
        ahead: [],
        reads: [],
        finerReads: [],
      };
    const outer = variablesOf<Slot>(
      goals.filter((goal) => !isNegation(goal) && literalsIn(goal).every((each: Term) => each === goal)),
    );
    const written = goals.flatMap(timesIn);
    const numbers = goals.flatMap(literalsIn).flatMap(({ args }) => args.filter((arg) => arg.kind === Kind.Number));
    const candidates = [...new Set<Term>([...written, ...outer, ...shown, ...numbers])].filter(
      (time) =>
        variablesOf<Slot>([time]).every((slot) => outer.includes(slot) || shown.includes(slot)) &&
        (time.kind !== Kind.Struct || time.args.length > 0),
    );
    let best: Stage | undefined;
    const cost = ({ reads, ahead }: Stage): number =>
      2 * reads.filter(({ back }) => !back).length + Number(ahead.some((each) => each !== START));
    for (const time of candidates) {
      const anchor = time.kind === Kind.Slot ? time : this.newSlot();
      const stage = this.stageOf(time === anchor ? goals : [struct('#=', anchor, time), ...goals], anchor, shown);
      if (stage && (!best || cost(stage) < cost(best))) best = stage;
      if (best && cost(best) === 0) break;
    }
    return best;
  }

  private stageOf(goals: readonly Term[], anchor: Slot, shown: readonly Slot[]): Stage | undefined {
    const { program } = this;
    const rule = this.compiled([anchor, ...this.own(shown, goals)], goals);
    const beneath = (predicate: Predicate): Iterable<Predicate> =>
      predicate.name === '$sweep' ? [] : callees(predicate);
    // What these give depends on the range of times that they are asked about.
    if (reachedBy(rule, beneath).some(({ name }) => name === 'sup' || name === 'inf')) return undefined;
    const own = readsOf(program, rule, 0, true);
    if (own === EVERYTHING || own.some(({ ahead }) => !ahead)) return undefined;
    const ahead = own
      .map((read) => read.ahead!)
      .filter(
        (each, i, all) =>
          all.findIndex((other) => other.equals(each)) === i && !(each.isConstant && each.constant.sign <= 0),
      );
    const leads = [START, ...ahead];
    const late = (reads: readonly Read[]): Read[] =>
      reads.flatMap((read) =>
        leads.map((lead) => ({
          ...read,
          back: read.back?.plus(lead),
          ages: typeof read.ages === 'object' ? read.ages.map((age) => age.plus(lead)) : read.ages,
        })),
      );
    const finer = shown.length > 0 ? readsOf(program, rule, 0) : own;
    return {
      goal: conjunction(goals),
      anchor,
      rule,
      ahead: leads,
      reads: late(own),
      finerReads: late(finer),
      last: lastTimeOf(program, rule, 0),
    };
  }

  /** A variable that is not in the goals gets a slot of its own, and so stays free. */
  private own(shown: readonly Slot[], goals: readonly Term[]): Term[] {
    const used = variablesOf<Slot>(goals);
    return this.shown.map((slot) => (shown.includes(slot) && used.includes(slot) ? slot : this.newSlot()));
  }

  private compiled(head: readonly Term[], goals: readonly Term[]): Rule {
    return this.program.compile(head, conjunction(goals), { at: this.at });
  }

  private isTimed(goals: readonly Term[]): boolean {
    return this.compiled([], goals).calls.some(({ predicate }) => predicate.timed || predicate.name === '$in_time');
  }

  private newSlot(): Slot {
    return Slot.at(this.names.push('_') - 1);
  }
}
