/** The search for the first solution of a goal over a long log, a window at a time. */
import { freeSlots } from '../answers/explain.js';
import { collect, type Found, withWarnings } from '../answers/find.js';
import { type Question, Search } from '../cases/search.js';
import { VIOLATED } from '../engine/program/consistency.js';
import { raiseHint } from '../engine/search/budget.js';
import { Frozen } from '../engine/store/frozen.js';
import { DeadEnd } from '../events/diagnoses.js';
import { Split } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { byValue } from '../linear/ranges.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { Knowledge } from '../load/knowledge.js';
import { Theory } from '../load/theory.js';
import type { Diagnostic } from '../results.js';
import type { Stage } from '../narratives/plan.js';
import { planOf } from '../narratives/planner.js';
import { diagnose, type Origin } from '../syntax/source.js';
import { conjunction, Sort, struct, type Term } from '../syntax/term.js';
import { isLong, Stream } from './stream.js';
import { Window } from './window.js';

export interface Scanned extends Found {
  /** With a solution: the question, kept to the stretch that has it. The solution's world is a window on that. */
  readonly question?: Question;
}

/** Undefined if the log is short, or the answer may depend on a parameter, on a choice or on the whole timeline. */
export function scan({ knowledge, question, rule }: Search): Scanned | undefined {
  const isTimed = rule.calls.some(({ predicate }) => predicate.timed);
  const { theory, program, only } = knowledge;
  if (!isTimed || only || !isLong(knowledge) || theory.parameters.length + theory.inputs.length > 0) return undefined;
  if (program.violated.timed && !question.unconstrained) return undefined;
  const { wanted, forbidden, rest, at } = planOf(
    knowledge.description,
    { ...question, constrained: false },
    { seesShown: true },
  );
  if (wanted.length !== 1 || forbidden.length + rest.length > 0) return undefined;
  try {
    return new Scan(knowledge, { ...question, at }, wanted[0]).run();
  } catch (error) {
    if (error instanceof Split) return undefined;
    throw error;
  }
}

/** `work` gets the program without its global constraints, if it has a long log that is shown never to break them. */
export function beyondConstraints<Result>(knowledge: Knowledge, work: (own: Knowledge) => Result): Result {
  const { theory, program } = knowledge;
  if (!program.violated.timed || !isLong(knowledge)) return work(knowledge);
  const [at] = program.violated.clauses;
  const found = scan(
    new Search(knowledge, { goal: VIOLATED, at: { ...at, names: [] }, shown: [], unconstrained: true }),
  );
  if (!found || found.stop || found.merged.length > 0) return work(knowledge);
  const free = new Knowledge(new Theory(theory.declarations.filter(({ kind }) => kind !== 'constraint')), true);
  return free.spend(knowledge.budget, () => work(free));
}

/** Says why a long log that passed the limit on events was kept whole. */
export function unscanned(knowledge: Knowledge, stop: Diagnostic, at: Origin): Diagnostic {
  if (stop.code !== 'events' || stop.place || !isLong(knowledge)) return stop;
  const message = `this needs the whole log at once, and ${stop.message}`;
  const hint = `A log streams past that limit if the goal looks only a bounded way ahead of one of its times, and there are no parameters, inputs or choices. ${raiseHint('events', knowledge.budget.limits.events)}`;
  return diagnose('error', { code: 'events', message, hint, at });
}

class Scan {
  private readonly stream: Stream;
  /** The furthest that a stage reads past its anchor. */
  private readonly ahead: Rational;
  /** One of each kind for each place. */
  private readonly diagnostics = new Map<string, Diagnostic>();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly question: Question,
    /** The goal holds if one of them does. */
    private readonly stages: readonly Stage[],
  ) {
    const leads = stages.flatMap(({ ahead }) => ahead.map(({ constant }) => constant));
    const lag = (this.ahead = [ZERO, ...leads].sort(byValue).at(-1)!);
    // Every stage is tested as late as the one that looks furthest ahead.
    const reads = stages.flatMap(({ reads }) => reads.map((read) => ({ ...read, back: read.back?.shift(lag) })));
    this.stream = new Stream(knowledge, knowledge.worlds[0], { reads, lag, at: question.at });
  }

  run(): Scanned | undefined {
    const { stream } = this;
    return stream.watching(() => {
      for (let from: Rational | undefined; ; stream.forget()) {
        if (!this.fill()) return this.atEnd(from);
        const to = stream.state.now.constant.sub(this.ahead);
        const question = this.between(from, to);
        const found = this.solve(question, Window.closed(stream));
        if (found.stop || found.merged.length > 0) return this.result(found, question, Window.open(stream));
        if (this.stages.every(({ last }) => last && to.compare(last) > 0)) return found;
        from = to;
      }
    });
  }

  /** False if the narrative ends first. A dead end is met again by the last search, after any solution before it. */
  private fill(): boolean {
    const { stream } = this;
    try {
      while (stream.state.told && stream.next.time) {
        if (stream.isFull) return true;
        stream.commit();
      }
    } catch (error) {
      if (!(error instanceof DeadEnd)) throw error;
    }
    return false;
  }

  private atEnd(from: Rational | undefined): Scanned | undefined {
    const { knowledge, stages } = this;
    const window = Window.open(this.stream);
    const question = this.between(from, undefined);
    const found = this.solve(question, window);
    if (found.stop || found.merged.length > 0) return this.result(found, question, window);
    // No stretch has a solution in which the anchor is a name.
    const given = new Frozen([Slot.at(0)], [Sort.NotNumber], 1);
    const mayBeNamed = ({ goal, anchor }: Stage): boolean => {
      const named = anchor && new Search(knowledge, { ...question, goal, shown: [anchor], given, worlds: [window] });
      const { merged = [], stop } = named ? collect(named, 1, false) : {};
      return stop !== undefined || merged.length > 0;
    };
    return stages.some(mayBeNamed) ? undefined : found;
  }

  private between(from: Rational | undefined, to: Rational | undefined): Question {
    const bounded = ({ goal, anchor }: Stage): Term =>
      conjunction([
        ...(anchor && from ? [struct('#=<', from, anchor)] : []),
        ...(anchor && to ? [struct('#<', anchor, to)] : []),
        goal,
      ]);
    return { ...this.question, goal: this.stages.map(bounded).reduceRight((b, a) => struct(';', a, b)) };
  }

  private solve(question: Question, window: Window): Found {
    const search = new Search(this.knowledge, { ...question, worlds: [window] });
    const found = this.knowledge.within(window, () => withWarnings(search, collect(search, 1, false)));
    for (const each of found.diagnostics) {
      const key = JSON.stringify([each.code, each.place]);
      if (!this.diagnostics.has(key)) this.diagnostics.set(key, each);
    }
    return { ...found, diagnostics: [...this.diagnostics.values()] };
  }

  private result(found: Found, question: Question, world: Window): Scanned | undefined {
    if (found.stop?.code === 'forgotten' || found.stop?.code === 'open-findall') return undefined;
    const parts = found.merged.flatMap((answer) => answer.parts);
    if (parts.some(({ because, assumptions }) => because.length + assumptions.length > 0)) return undefined;
    const merged = found.merged.map((answer) => ({
      ...answer,
      parts: answer.parts.map((part) => ({ ...part, world })),
    }));
    return { ...found, merged, question: { ...question, shown: freeSlots(this.knowledge, question.goal) } };
  }
}
