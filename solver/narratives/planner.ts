/** From a goal and the global constraints to a plan. */
import { exceptionTo } from '../engine/program/scope.js';
import type { Description } from '../events/description.js';
import type { Read } from '../events/reads.js';
import { TIMES, timesIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import { indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { conjunction, flatten, Kind, struct, type Term, variablesOf } from '../syntax/term.js';
import { Anchors, deniedIn, goalsOf, isNegation, type Purpose } from './anchors.js';
import type { Plan, Stage } from './plan.js';
import { cutAt, markOf } from './sequels.js';

export interface Planned {
  readonly goal: Term;
  readonly shown: readonly Slot[];
  readonly at: Located;
  /** Whether the global constraints are part of the goal. */
  readonly constrained: boolean;
}

export interface PlanOptions {
  /** Set for a search, which can try each occasion by itself. Stages may then have sequels. */
  readonly guesses?: boolean;
  /** Set to tell apart all the values of the shown variables. */
  readonly seesShown?: boolean;
}

const MAX_CASES = 32;
const MAX_UNFOLDINGS = 4;

export function planOf(
  description: Description,
  { goal, shown, at, constrained }: Planned,
  options: PlanOptions = {},
): Plan {
  const anchors = new Anchors(description, shown, at, goal, options.seesShown ?? false);
  const planner = new Planner(anchors, options);
  planner.wantAll(goalsOf(goal));
  for (const clause of constrained ? description.program.violated.clauses : [])
    planner.forbid(goalsOf(anchors.renamed([clause.body], clause)[0]));
  const { wanted, forbidden, rest, restReads } = planner;
  const isStaged =
    options.guesses && options.seesShown && (wanted.length > 1 || forbidden.some(({ anchor }) => anchor));
  return {
    wanted: isStaged ? wanted.map((stages) => stages.map((stage) => planner.marking(stage))) : wanted,
    forbidden,
    rest,
    restReads,
    at: anchors.at,
  };
}

class Planner {
  readonly wanted: Stage[][] = [];
  readonly forbidden: Stage[] = [];
  readonly rest: Term[] = [];
  readonly restReads: Read[] = [];
  private unfoldings = 0;

  constructor(
    private readonly anchors: Anchors,
    private readonly options: PlanOptions,
  ) {}

  /** Groups of goals that share no variable are met each by itself. Those that do not read the timeline join the first. */
  wantAll(given: readonly Term[]): void {
    const { anchors } = this;
    const goals = this.withNegations(given);
    const outer = new Set<Term>([...anchors.shown, ...variablesOf(goals.filter((goal) => !isNegation(goal)))]);
    const inOrder = (some: readonly Term[]): Term[] => goals.filter((goal) => some.includes(goal));
    let parts: Term[][] = [];
    for (const goal of goals) {
      const own = variablesOf([goal]).filter((variable) => outer.has(variable));
      const joined = parts.filter((part) => variablesOf(part).some((variable) => own.includes(variable)));
      parts = [...parts.filter((part) => !joined.includes(part)), inOrder([goal, ...joined.flat()])];
    }
    const first = parts.find((part) => anchors.isTimed(part) && !this.isDenial(part));
    const plain = first ? parts.filter((part) => !anchors.isTimed(part)) : [];
    for (const part of parts)
      if (!plain.includes(part)) this.want(part === first ? inOrder([...part, ...plain.flat()]) : part);
  }

  forbid(given: readonly Term[]): void {
    const goals = this.withNegations(given);
    const purpose = { shown: [] };
    if (goals.length === 1 && isNegation(goals[0]) && !this.anchors.anchored(goals, purpose))
      return this.wantAll(deniedIn(goals[0]));
    const cases = this.casesOf(goals, purpose, false);
    if (cases) this.forbidden.push(...cases);
    else this.leaveOut(struct('not', conjunction(goals)));
  }

  /** The same stage, leaving a mark with its values of the shown variables, so that the states after it have them. */
  marking(stage: Stage): Stage {
    const { anchors } = this;
    const own = variablesOf<Slot>([stage.goal]).filter((slot) => anchors.shown.includes(slot));
    if (stage.sequel || own.length === 0) return stage;
    const { mark, times } = markOf(anchors, own, stage.anchor, [stage.goal]);
    const rule = anchors.description.program.compile([...stage.rule.head, mark], stage.goal, { at: anchors.at });
    return { ...stage, rule, sequel: { mark, times, wanted: [], forbidden: [] } };
  }

  private want(goals: readonly Term[]): void {
    const { anchors } = this;
    const purpose = { shown: anchors.shown };
    // A denial about one time has an anchor, and is settled there.
    const direct = this.isDenial(goals) ? anchors.anchored(goals, purpose) : undefined;
    if (this.isDenial(goals) && (!direct || anchors.costOf(direct) > 0)) return this.forbid(deniedIn(goals[0]));
    const cases = this.casesOf(goals, purpose, this.options.guesses ?? false);
    if (cases) return void this.wanted.push(cases);
    const meant = goals.length === 1 && variablesOf(goals).length === 0 ? this.unfolded(goals, []) : undefined;
    if (meant?.length === 1 && this.rest.length + this.wanted.length < MAX_CASES && this.unfoldings++ < MAX_CASES)
      return this.wantAll(meant[0]);
    this.leaveOut(conjunction(goals));
    const positive = goals.filter((goal) => !isNegation(goal) || !anchors.isTimed([goal]));
    const weaker = positive.length < goals.length && this.casesOf(positive, purpose, false);
    if (weaker) this.wanted.push(weaker);
  }

  /** The goals with each `forall/2` as the negation that it is. */
  private withNegations(goals: readonly Term[]): Term[] {
    return goals.map((goal) => {
      const isPlain = goal.kind === Kind.Struct && goal.is('forall', 2) && goal.args[0].kind !== Kind.Slot;
      const exception = isPlain && exceptionTo(goal, this.anchors.description.program.dialect);
      return exception ? struct('not', exception) : goal;
    });
  }

  private leaveOut(goal: Term): void {
    this.rest.push(goal);
    this.restReads.push(
      ...this.anchors
        .readsFrom(this.anchors.newSlot(), [goal])
        .map((read) => ({ ...read, ages: 'exact' as const, onlyLatest: false })),
    );
  }

  private isDenial(goals: readonly Term[]): boolean {
    const { anchors } = this;
    const isClosed = !variablesOf<Slot>(goals).some((slot) => anchors.shown.includes(slot));
    return goals.length === 1 && isNegation(goals[0]) && isClosed && anchors.isTimed(goals);
  }

  /** Stages of which one is met exactly if the goals are, with as little history as can be found. */
  private casesOf(goals: readonly Term[], purpose: Purpose, mayCut: boolean, depth = 0): Stage[] | undefined {
    const { anchors } = this;
    const costOf = (stages: Stage[] | undefined): number =>
      stages ? Math.max(0, ...stages.map((stage) => anchors.costOf(stage))) : Infinity;
    const all = (choices: (Stage[] | undefined)[] | undefined): Stage[] | undefined =>
      choices?.every((stages) => stages) && choices.flat().length <= MAX_CASES
        ? (choices.flat() as Stage[])
        : undefined;
    const one = (stage: Stage | undefined): Stage[] | undefined => stage && [stage];
    const outer = anchors.outerIn(goals, purpose);
    // Only a look-up that must succeed says that its time is a number.
    const needed = goals.filter(
      (goal) => goal.kind === Kind.Struct && TIMES.has(indicatorOf(goal)) && !/^(?:not_|-)/.test(goal.name),
    );
    const times = outer.filter((slot) => needed.flatMap(timesIn).includes(slot));
    const kept = this.options.seesShown ? anchors.shown : [];
    const cut = (some: readonly Term[], anchor: Slot): Stage[] | undefined =>
      one(cutAt(anchors, some, anchor, kept, (later, own) => this.casesOf(later, own, false, depth)));
    /** Of several times that may be in any order, each in turn is the latest, or the earliest. */
    const ordered = (time: Slot, relation: string): Term[] => [
      ...times.filter((other) => other !== time).map((other) => struct(relation, other, time)),
      ...goals,
    ];
    const ways: (() => Stage[] | undefined)[] = [
      () => one(anchors.anchored(goals, purpose)),
      ...(mayCut ? outer : []).map((anchor) => () => cut(goals, anchor)),
      () =>
        depth < MAX_UNFOLDINGS
          ? all(this.unfolded(goals, outer)?.map((each) => this.casesOf(each, purpose, mayCut, depth + 1)))
          : undefined,
      () => (mayCut && times.length > 1 ? all(times.map((time) => cut(ordered(time, '#>='), time))) : undefined),
      () =>
        times.length > 1
          ? all(times.map((time) => one(anchors.stageOf(ordered(time, '#=<'), time, purpose))))
          : undefined,
    ];
    let best: Stage[] | undefined;
    for (const way of ways) {
      const found = way();
      if (costOf(found) < costOf(best)) best = found;
      if (costOf(best) === 0 || (best && !mayCut && !purpose.mark)) break;
    }
    return best;
  }

  /** The goals with the first that is a disjunction, or a rule about more than one time, written out. */
  private unfolded(goals: readonly Term[], outer: readonly Slot[]): Term[][] | undefined {
    const { anchors } = this;
    for (const [i, goal] of goals.entries()) {
      const atom = toAtom(goal);
      if (!atom || isNegation(goal) || !anchors.isTimed([goal])) continue;
      if (atom.is(';', 2))
        return flatten(goal, ';').map((branch) => anchors.scoped(goals.toSpliced(i, 1, ...goalsOf(branch)), outer));
      // The variables of a denial such as not_happensIn/3 may be local to it. Its head has only variables.
      if (
        !variablesOf<Slot>([goal]).every((slot) => outer.includes(slot)) &&
        !(atom.name.startsWith('not_') && TIMES.has(indicatorOf(atom)))
      )
        continue;
      const { clauses, native } = anchors.description.program.predicate(atom.name, atom.args.length);
      const isAtOneTime =
        atom.name === 'holdsFor' || (TIMES.get(indicatorOf(atom))?.length === 1 && !atom.name.endsWith('After'));
      if (native || isAtOneTime || clauses.length === 0 || clauses.length > MAX_CASES || atom.name === '$in_time')
        continue;
      return clauses.map((clause) => {
        const values: Term[] = [];
        const { args } = clause.head;
        args.forEach((arg, j) => arg.kind === Kind.Slot && (values[arg.id] ??= atom.args[j]));
        const [body, ...head] = anchors.renamed([clause.body, ...args], clause, values);
        // An equation for each argument also keeps its variables from becoming local to a negation.
        return goals.toSpliced(
          i,
          1,
          ...head.flatMap((arg, j) =>
            variablesOf<Slot>([atom.args[j]]).every((slot) => outer.includes(slot))
              ? [struct('=', atom.args[j], arg)]
              : [],
          ),
          ...goalsOf(body),
        );
      });
    }
    return undefined;
  }
}
