/** The solutions of a goal: in each world, each derivation that some stable model bears out. */
import { VIOLATED } from '../engine/program/consistency.js';
import { Op, type Rule } from '../engine/program/predicate.js';
import { raiseHint } from '../engine/search/budget.js';
import type { Fiber, Literal, Step } from '../engine/search/fiber.js';
import type { Justified, Model } from '../engine/stable/justification.js';
import { ModelFinder } from '../engine/stable/models.js';
import { nonlinear } from '../engine/store/cases.js';
import { stop } from '../engine/store/fault.js';
import { type Frozen, FrozenMap } from '../engine/store/frozen.js';
import { itemsOf } from '../engine/store/link.js';
import { DeadEnd, noOutcome } from '../events/diagnoses.js';
import { publicLiteral } from '../events/library.js';
import { Endless } from '../events/repetitions.js';
import type { Sweep } from '../events/sweep.js';
import { argumentsOf, Split, type World } from '../events/world.js';
import type { Slot } from '../linear/projection.js';
import { boundedGoals } from '../narratives/endless.js';
import { NarrativeSearch } from '../narratives/search.js';
import { Stop } from '../problem.js';
import type { Diagnostic, InputEvent, Narratives } from '../results.js';
import { print } from '../syntax/print.js';
import { indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { conjunction, isGround, resolve, struct, type Term, Var } from '../syntax/term.js';
import type { Knowledge } from '../load/knowledge.js';
import { DOMAIN } from '../load/theory.js';
import { assumptionTexts, briefChoices } from './assumptions.js';
import { stopFor } from './stops.js';
import { viableParts } from './viable.js';
import { idleInput, Runs } from './witnesses.js';
import { Wording } from './wording.js';

export interface Question {
  readonly goal: Term;
  readonly at: Located;
  /** The slots whose values are wanted. */
  readonly shown: readonly Slot[];
  /** What is already known about the parameters and the first of the shown slots. */
  readonly given?: Frozen;
  /** Whether a variable that occurs only under `not` is local to it, even in a plain program. */
  readonly local?: boolean;
  /** Where to look; by default, everywhere. */
  readonly worlds?: readonly World[];
  /** Set to leave the global constraints unchecked. */
  readonly unconstrained?: boolean;
  /** Set to have the choices that `#show` hides among the assumptions too. */
  readonly everyChoice?: boolean;
}

export interface Solution {
  /** The parameters, then the shown slots. */
  readonly frozen: Frozen;
  readonly steps: Step | null;
  /** Why the literals that its steps delayed are true. */
  readonly because: readonly Justified[];
  /** The choices that it rests on, and those of them that are shown, as text. */
  readonly choices: readonly Justified[];
  readonly assumptions: readonly string[];
  readonly world: World;
  /** The inputs that its world adds to the narrative. */
  readonly inputs?: readonly InputEvent[];
  /** The part of `frozen` that those inputs give. */
  readonly witnessed?: Frozen;
}

/** The work allowed for finding one more model of a derivation that already has one. */
const STEPS_FOR_ANOTHER_MODEL = 200_000;

/** After this many, the result is as doubtful as it can get. */
const MAX_UNDECIDED = 3;

export class Search {
  /** Why some worlds gave out. The others are still searched. */
  deadEnd?: Diagnostic;
  /** How many derivations may have a model that was not found. */
  private undecided = 0;
  /** Set if the goal might hold with a term that is not a number in place of a variable that is compared. */
  onlyNumbers = false;
  /** Set if a derivation that has a model may have more. */
  cutShort = false;
  /** The sweeps that were consulted to the end, with what their look-ups remarked. */
  readonly visited = new Map<Sweep, Set<object>>();
  /** What was remarked where there is no timeline. */
  readonly remarks = new Set<object>();
  /** Set by a search that ranges over the inputs. */
  narratives?: Narratives;
  readonly rule: Rule;
  private readonly seen = new FrozenMap<(readonly string[])[]>();

  constructor(
    readonly knowledge: Knowledge,
    readonly question: Question,
  ) {
    this.rule = this.compiled(question);
  }

  private compiled({ goal, shown, at, local, unconstrained }: Question): Rule {
    const { program, theory } = this.knowledge;
    const goals = [goal];
    if (theory.parameters.length > 0) goals.unshift(DOMAIN);
    if (program.violated.rules.length > 0 && !unconstrained) goals.push(struct('not', VIOLATED));
    return program.compile(
      shown,
      conjunction(goals),
      { at },
      local ? { ...program.dialect, localNegation: true } : undefined,
    );
  }

  /** Whether the goal reaches a parameter, apart from the constraints that every goal has on them. */
  get usesParameters(): boolean {
    return this.rule.calls.some(({ predicate }) => predicate.parametric && predicate.name !== DOMAIN.name);
  }

  /** Whether the goal ranges over narratives: the program has inputs, and no one world is asked about. */
  get usesInputs(): boolean {
    const { theory, only } = this.knowledge;
    return theory.inputs.length > 0 && !only && !this.question.worlds && this.isTimed;
  }

  private get isTimed(): boolean {
    return this.rule.calls.some(({ predicate }) => predicate.timed);
  }

  /** Whether the goal itself says that something is absent. */
  get denies(): boolean {
    return this.rule.calls.some(({ op, predicate: { name } }) =>
      op === Op.Not ? name !== VIOLATED.name : name.startsWith('not_'),
    );
  }

  /** The names of a solution's terms, by position. The query's own come first. */
  get names(): [number, string][] {
    const { unknowns } = this.knowledge.theory;
    const { shown, at } = this.question;
    const own = shown.map(({ id }, i): [number, string] => [unknowns.length + i, at.names[id] ?? '_']);
    return [
      ...own,
      ...unknowns.map(({ name }, i): [number, string] => [
        i,
        own.some(([, other]) => other === name) ? `${name}_1` : name,
      ]),
    ];
  }

  *solutions(): Generator<Solution, void, void> {
    const { knowledge } = this;
    if (this.usesInputs) return yield* this.overNarratives();
    const timed = this.isTimed;
    const pending = [
      ...(this.question.worlds ?? (timed ? knowledge.worlds : [knowledge.only ?? knowledge.everywhere])),
    ].reverse();
    const { cases } = knowledge.budget.limits;
    for (let world = pending.pop(), count = 0; world; world = pending.pop()) {
      if (++count > cases)
        throw stop({
          code: 'cases',
          message: `the timeline split into more than ${cases} cases.`,
          hint: `Narrow the parameters. ${raiseHint('cases', cases)}`,
        });
      const sweep = timed ? knowledge.sweepOf(world) : undefined;
      try {
        yield* sweep ? this.onTimeline(sweep) : this.inWorld(world, undefined, this.rule);
      } catch (error) {
        if (error instanceof Split) pending.push(...this.partsOf(world, error).toReversed());
        else if (error instanceof DeadEnd) this.deadEnd ??= located(error.diagnostic, world, this.names);
        else throw error;
        if (error instanceof Split) this.visited.delete(sweep!);
      }
    }
  }

  private partsOf(world: World, split: Split): World[] {
    const { unconstrained, at } = this.question;
    return unconstrained ? split.parts : viableParts(this.knowledge, world, split, at);
  }

  private *overNarratives(): Generator<Solution, void, void> {
    const search = new NarrativeSearch(new Runs(this, (question) => new Search(this.knowledge, question)));
    this.narratives = search.report;
    const note = (): void => {
      this.deadEnd ??= search.shortfall?.diagnostic;
      this.cutShort ||= search.cutShort;
    };
    for (const { answer, found } of search.witnesses()) {
      note();
      // Other outcomes of the choices are not looked for.
      this.cutShort ||= found.assumptions.length > 0;
      yield { ...found, frozen: answer, witnessed: found.frozen };
    }
    note();
    for (const { site } of search.idleInputs) this.remarks.add(idleInput(site));
  }

  /** If a look-up would go on through a timeline without end, it is tried again with its times bounded. */
  private *onTimeline(sweep: Sweep): Generator<Solution, void, void> {
    const solutions = this.inWorld(sweep.world, sweep, this.rule);
    const next = (): Solution | void => {
      sweep.mayRepeat = false;
      try {
        return solutions.next().value;
      } finally {
        sweep.mayRepeat = true;
      }
    };
    try {
      for (let solution = next(); solution; solution = next()) yield solution;
    } catch (error) {
      if (!(error instanceof Endless)) throw error;
      for (const bounded of boundedGoals(sweep, { ...this.question, constrained: !this.question.unconstrained }))
        yield* this.inWorld(sweep.world, sweep, this.compiled({ ...this.question, ...bounded, unconstrained: true }));
    }
  }

  private *inWorld(world: World, sweep: Sweep | undefined, rule: Rule): Generator<Solution, void, void> {
    const { machine, program, budget } = this.knowledge;
    const fiber = world.fiber(sweep?.view ?? machine.scheduler.shared);
    fiber.remarks = sweep ? new Set() : this.remarks;
    if (sweep) this.visited.set(sweep, fiber.remarks);
    const args = this.question.shown.map(() => new Var());
    // The unknowns that stand for a narrative's open times come last.
    const terms = fiber.parameters.toSpliced(this.knowledge.theory.unknowns.length, 0, ...args);
    const { given } = this.question;
    if (given && !given.apply(fiber, terms.slice(0, given.terms.length))) return;
    const finder = new ModelFinder(world.definitions(fiber.scope, (choice) => this.shows(choice)));
    const spare: [Iterator<Model>, Step | null][] = [];
    const derivations = machine.solve(fiber, [rule], args);
    while (!derivations.next().done) {
      // The constraints come last, so that what the goal needs is settled before they are met.
      const delays = itemsOf(fiber.delays);
      const last = delays.at(-1)?.predicate === program.violated ? delays.length - 1 : delays.length;
      const premises = world.premises(fiber);
      const models = finder.models(fiber, terms, delays.toSpliced(last, 0, ...premises));
      const model = models.next();
      if (this.knowledge.theory.library) this.requireOutcome(finder, fiber, delays.slice(0, last), !model.done);
      if (finder.incomplete && model.done && ++this.undecided === MAX_UNDECIDED) return;
      if (model.done) continue;
      const withoutPremises = ({ roots, ...rest }: Model): Model => ({
        ...rest,
        roots: roots.toSpliced(last, premises.length),
      });
      yield* this.accept(withoutPremises(model.value), fiber.steps, world);
      if (model.value.roots.length > 0) spare.push([mapped(models, withoutPremises), fiber.steps]);
    }
    this.onlyNumbers ||= fiber.droppedNotNumber;
    for (const [models, steps] of spare) {
      const found = budget.briefly(STEPS_FOR_ANOTHER_MODEL, () => {
        for (let next = models.next(); !next.done; next = models.next()) {
          for (const solution of this.accept(next.value, steps, world)) return [solution];
        }
        return [];
      });
      this.cutShort ||= !found || finder.incomplete;
      if (!found?.length) continue;
      spare.push([models, steps]);
      yield found[0];
    }
  }

  /**
   * Loops through the Event Calculus are not checked in advance, so one that has no model shows up here. A model
   * decides the literals that are ground, but one with a variable time only at some times.
   */
  private requireOutcome(finder: ModelFinder, fiber: Fiber, literals: readonly Literal[], hasModel: boolean): void {
    const { loopsThroughNot } = this.knowledge.machine.scheduler;
    const suspects = literals.filter(({ predicate, args }) =>
      args.map(resolve).every(isGround) ? !hasModel : predicate.timed && loopsThroughNot,
    );
    const [paradox] = finder.paradoxes(fiber, [], suspects);
    if (!paradox) return;
    const { predicate, args } = paradox.example;
    throw predicate.anonymous
      ? noOutcome(fiber.steps, 'a goal under not', [])
      : noOutcome(fiber.steps, predicate.name, args.slice(0, predicate.arity));
  }

  /** The model as a solution, unless it only adds assumptions to an earlier one. */
  private accept(
    { solution: frozen, roots, assumptions: choices }: Model,
    steps: Step | null,
    world: World,
  ): Solution[] {
    if (frozen.waiting.length > 0) throw nonlinear(frozen.waiting[0]);
    const picks = world.assumed.filter(({ predicate }) => predicate.timed).map(pickText);
    const shown = choices.filter((choice) => this.shows(choice));
    const assumptions = [...new Set([...assumptionTexts(frozen, this.names, shown), ...picks])];
    const earlier = this.seen.get(frozen) ?? [];
    if (earlier.some((others) => others.every((text) => assumptions.includes(text)))) return [];
    earlier.push(assumptions);
    this.seen.set(frozen, earlier);
    return [{ frozen, steps, because: roots, choices, assumptions, world }];
  }

  private shows(choice: Justified): boolean {
    const { shown } = this.knowledge.theory;
    const atom =
      shown.size > 0 && !this.question.everyChoice
        ? toAtom(publicLiteral(choice.predicate.name, argumentsOf(choice)))
        : undefined;
    return !atom || shown.has(`${choice.negative ? 'not ' : ''}${indicatorOf(atom)}`);
  }

  /** What ended the search, as a message. Throws again what is a fault of the solver's own. */
  stopFor(error: unknown): Diagnostic {
    return stopFor(error, this.question.at, this.knowledge.theory);
  }

  /** Why an empty or partial result is not the whole truth, if it is not. */
  get shortfall(): Stop | undefined {
    if (this.deadEnd) return new Stop(this.deadEnd);
    if (!this.undecided) return undefined;
    return stop({
      code: 'undecided',
      message: 'cannot decide this: it rests on a loop through negation, or on choices, over endlessly many values.',
      hint: 'Give the variables of the loop their values before they are negated, for example from a list of facts.',
      at: this.question.at,
    });
  }
}

function* mapped<From, To>(source: Iterator<From>, change: (item: From) => To): Generator<To, void, void> {
  for (let next = source.next(); !next.done; next = source.next()) yield change(next.value);
}

function pickText({ predicate, args, negative }: Literal): string {
  return `${negative ? 'not ' : ''}${print(publicLiteral(predicate.name, args))}`;
}

/** Which values of the parameters and which choices a world stands for. Empty if there are none. */
export function describeWorld({ region, assumed }: World, names: readonly [number, string][]): string {
  const own = names.filter(([position]) => position < region.terms.length);
  return [new Wording(region, own).region(own), briefChoices(assumed.map(pickText))].filter(Boolean).join(', ');
}

function located(diagnostic: Diagnostic, world: World, names: readonly [number, string][]): Diagnostic {
  const where = describeWorld(world, names);
  return where ? { ...diagnostic, message: `${diagnostic.message} That is in the case ${where}.` } : diagnostic;
}

/** All the solutions, or the first `most`. Throws if the search gives out before that. */
export function solveAll(knowledge: Knowledge, question: Question, most = Infinity): Solution[] {
  const search = new Search(knowledge, question);
  const found: Solution[] = [];
  for (const solution of search.solutions()) if (found.push(solution) >= most) return found;
  const { shortfall } = search;
  if (shortfall) throw shortfall;
  return found;
}
