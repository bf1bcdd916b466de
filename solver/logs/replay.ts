/** `#replay`: whether a log is what the model predicts, for every value of the parameters and in which outcomes. */
import type { Verdict } from '../answers/check.js';
import { type GoalRequest, goalText } from '../answers/query.js';
import { describeWorld, solveAll } from '../cases/search.js';
import { onePoint } from '../cases/values.js';
import { raiseHint } from '../engine/search/budget.js';
import { stop } from '../engine/store/fault.js';
import { Split, World } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { ZERO } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic, Replayed } from '../results.js';
import { beyondConstraints } from '../streams/scan.js';
import { rangeIn } from '../streams/stream.js';
import { print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import type { ReplayCommand } from '../syntax/statement.js';
import { slots, Struct, struct, type Term, TRUE } from '../syntax/term.js';
import { distinctBy } from '../warnings/group.js';
import { doubtsOn } from '../warnings/review.js';
import { Comparison } from './comparison.js';
import { FirstDifference } from './difference.js';
import { listed, nameOf, notesOn, rowsPast } from './notes.js';
import { type Roles, rolesIn } from './roles.js';

type Decision = Verdict & { diagnostics: Diagnostic[] };

export function replay(given: Knowledge, command: ReplayCommand, explained: boolean): Decision {
  if (given.theory.library !== 'ec') {
    const hint = 'Add #include <ec>., in place of any other calculus.';
    throw stop({ code: 'library', message: '#replay needs <ec>.', hint, at: command });
  }
  const roles = rolesIn(given, command);
  const decide = (knowledge: Knowledge): Decision => new Replay({ ...roles, knowledge }, command).decide(explained);
  return roles.knowledge.spend(given.budget, () => beyondConstraints(roles.knowledge, decide));
}

/** A goal that reaches all the rules that a replay does. */
export function everyEvent({ source, offset }: ReplayCommand): GoalRequest {
  return { source, offset, names: ['_', '_'], goal: struct('happens', ...slots(2)) };
}

const agrees = ({ matcher }: Comparison): boolean => !matcher.first;

class Replay {
  private readonly knowledge: Knowledge;

  constructor(
    private readonly roles: Roles,
    private readonly command: ReplayCommand,
  ) {
    this.knowledge = roles.knowledge;
  }

  decide(explained: boolean): Decision {
    const { knowledge, roles } = this;
    const all = this.compareIn(knowledge.worlds);
    const notes = knowledge.theory.logs.flatMap((log) => notesOn(log, roles.survey.theory));
    if (all.length === 0) return { ...this.withoutModel(), diagnostics: notes, doubts: [] };
    const failed = all.filter((each) => !agrees(each));
    // Values of the parameters fail if no outcome of the choices agrees with the log.
    for (const comparison of failed) {
      const isOpen = comparison.world.region.visible > 0;
      const outcomes = isOpen ? this.compareIn([new World(knowledge.machine, onePoint(comparison.world.region))]) : all;
      const isSettled = comparison.world.assumed.length === 0;
      if (!isSettled && outcomes.some(agrees)) continue;
      const shown = isOpen ? (outcomes.find((each) => !agrees(each)) ?? comparison) : comparison;
      return { ...this.refutation(shown, comparison.world, explained), diagnostics: notes, doubts: [] };
    }
    const passed = all.filter(agrees);
    const diagnostics = distinctBy(
      [...this.inSomeOutcomes(failed), ...passed.flatMap((each) => this.gapsIn(each)), ...notes, ...this.slips()],
      ({ message }) => message,
    );
    const doubts = this.command.kind === 'finding' ? [] : diagnostics.filter(({ doubt }) => doubt);
    return { status: 'yes', replay: this.counts(passed[0]), diagnostics, doubts };
  }

  /** One for each part of the worlds that has a model. */
  private compareIn(worlds: readonly World[]): Comparison[] {
    const { knowledge, roles, command } = this;
    const { cases } = knowledge.budget.limits;
    const found: Comparison[] = [];
    const pending = worlds.toReversed();
    for (let world = pending.pop(), count = 0; world; world = pending.pop()) {
      if (++count > cases) {
        const hint = `Give the parameters values, and settle the choices. ${raiseHint('cases', cases)}`;
        throw stop({ code: 'cases', message: `the replay split into more than ${cases} cases.`, hint, at: command });
      }
      try {
        const comparison = new Comparison(roles, command, world);
        if (this.hasModel(comparison.rest)) found.push(comparison);
      } catch (error) {
        if (!(error instanceof Split)) throw error;
        pending.push(...error.parts.toReversed());
      }
    }
    return found;
  }

  private hasModel(world: World): boolean {
    const { knowledge, command } = this;
    if (knowledge.program.violated.rules.length === 0) return true;
    return solveAll(knowledge, { goal: TRUE, at: command, shown: [], worlds: [world] }, 1).length > 0;
  }

  private counts({ matcher, observations }: Comparison): Replayed {
    const { source, sheet } = this.roles.log;
    const about = { file: source.name, ...(source.sha256 && { sha256: source.sha256 }), rows: sheet.count };
    return { ...about, observations, matched: matcher.pairs, unobserved: matcher.unpaired.predicted };
  }

  private describe(world: World): string {
    return describeWorld(
      world,
      this.knowledge.theory.unknowns.map(({ name }, i) => [i, name]),
    );
  }

  /** `comparison` is in one case of the world `whole`. */
  private refutation(comparison: Comparison, whole: World, explained: boolean): Omit<Verdict, 'doubts'> {
    const difference = new FirstDifference(this.roles, this.command, comparison);
    const replay = { ...this.counts(comparison), difference: difference.summary };
    if (!explained) return { status: 'no', replay };
    const { causes, ...shown } = difference.explain();
    const [region, point] = [whole, comparison.world].map((world) => this.describe(world));
    const extent = region ? [`it fails for ${region}${point === region ? '' : `; the above is for ${point}`}`] : [];
    const failure = { goal: goalText(this.command), held: [], instead: [...difference.sentences, ...extent], causes };
    return { status: 'no', replay, failure, counterexample: { facts: [], ...shown } };
  }

  private withoutModel(): Omit<Verdict, 'doubts'> {
    const instead = ['with these rows as its narrative the program has no model: they break a global constraint'];
    return { status: 'no', failure: { goal: goalText(this.command), held: [], instead, causes: [] } };
  }

  private inSomeOutcomes([failed]: Comparison[]): Diagnostic[] {
    if (!failed) return [];
    const message = `the log agrees with only some outcomes of the choices: it fails assuming ${this.describe(failed.world)}.`;
    return [this.doubt('some-outcome', message, 'Rule the others out with a constraint, or make the event an #input.')];
  }

  /** What a comparison that found no difference did not compare. */
  private gapsIn({ observations, unlogged, world, rest }: Comparison): Diagnostic[] {
    const { log, outputs } = this.roles;
    const { diagnostics, horizon: end } = rest.sweep;
    const horizon = end && (rangeIn(world, end).lower?.value ?? ZERO);
    const gaps = [...diagnostics, ...(horizon ? rowsPast(horizon, log) : [])];
    if (observations === 0) {
      const names = listed([...new Set(outputs.all.map(nameOf))]);
      const message = `no row of ${log.source.name} is an observation, so nothing was compared.`;
      gaps.push(
        this.doubt(
          'no-observation',
          message,
          names ? `The model's triggers give ${names}.` : 'The model has no trigger.',
        ),
      );
    }
    if (unlogged.size > 0) {
      const events = [...unlogged.values()].map(({ event }) => event);
      const message = `the model predicts ${listed(events.map(nameOf))}, of which ${log.source.name} has none at all.`;
      const patterns = events.map(({ name, args }) => print(new Struct(name, slots(args.length)), () => '_'));
      gaps.push(
        this.doubt('unlogged-event', message, `If the device does not log that, add: ignoring ${patterns.join(', ')}.`),
      );
    }
    return gaps;
  }

  /** The slips in the rules that the predictions rest on. */
  private slips(): Diagnostic[] {
    const { knowledge, command, roles } = this;
    const events = distinctBy([...roles.outputs.all], ({ functor }) => functor);
    return events.flatMap(({ name, args: { length } }) => {
      const goal: Term = struct('happens', new Struct(name, slots(length)), Slot.at(length));
      const at = { ...command, names: new Array<string>(length + 1).fill('_') };
      return doubtsOn(knowledge, { goal, at, shown: [], local: true }, false);
    });
  }

  private doubt(code: string, message: string, hint: string): Diagnostic {
    return diagnose('warning', { code, message, hint, at: this.command, doubt: true });
  }
}
