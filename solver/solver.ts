/** The solver's face: load a program, and ask about it. No method throws for what a user wrote, unless it says so. */
import type { Claim, Verdict } from './answers/check.js';
import { requirementsApplied } from './answers/applied.js';
import { type Explanation, explain } from './answers/explain.js';
import { keep, type KeepRequest } from './answers/keep.js';
import { scrutinised } from './answers/scrutiny.js';
import { discretely } from './discrete/request.js';
import { Knowledge } from './load/knowledge.js';
import { drawPlot } from './figures/plot.js';
import { answerQuery, type GoalRequest, goalText } from './answers/query.js';
import { Search } from './cases/search.js';
import { stopFor } from './cases/stops.js';
import { Theory } from './load/theory.js';
import { drawTimelines } from './figures/timeline.js';
import { fingerprintOf } from './engine/program/fingerprint.js';
import type { Rule } from './engine/program/predicate.js';
import { Budget, type Poll, type SearchProgress } from './engine/search/budget.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { notesOn } from './logs/notes.js';
import { everyEvent, replay } from './logs/replay.js';
import { unlessRefused } from './problem.js';
import type { Diagnostic, Plot, QueryResult, Statistics, Timeline } from './results.js';
import { propertyOf, reachOf } from './sentences/claims.js';
import { rulingOn, verdictOn } from './sentences/verdict.js';
import {
  type Clause,
  type Declaration,
  isReplay,
  type Located,
  type PlotRequest,
  type ReplayCommand,
  type TimelineRequest,
} from './syntax/statement.js';
import { beyondConstraints } from './streams/scan.js';
import { hashOf } from './syntax/term.js';
import { vocabularyOf, warningsOnLoad } from './warnings/review.js';

export type { GoalRequest, SearchProgress };

export interface SolverOptions {
  /** With false, no answers are kept for later calls. */
  cache?: boolean;
  /** These override the defaults and the program's `#limit`s. */
  limits?: Partial<Limits>;
  poll?: Poll;
  /** Set to keep track of the rules that are used, for `applied`. */
  trace?: boolean;
}

export interface Outcome {
  stop?: Diagnostic;
  diagnostics: Diagnostic[];
  statistics: Statistics;
}

export class Solver {
  private knowledge: Knowledge;
  private declarations: readonly Declaration[] = [];
  private warnings: Diagnostic[] = [];
  private readonly used = new Set<Rule>();

  constructor(private readonly options: SolverOptions = {}) {
    this.knowledge = new Knowledge(new Theory([]), options.cache ?? true);
  }

  get limits(): Limits {
    return { ...DEFAULT_LIMITS, ...this.knowledge.theory.limits, ...this.options.limits };
  }

  /** Whether the program has `#strict`. */
  get isStrict(): boolean {
    return this.knowledge.theory.strict;
  }

  /** The number of calls in the cache. */
  get tables(): number {
    return this.knowledge.tableCount;
  }

  /** Replaces the program, and keeps what is cached about the predicates that have not changed. Gives its warnings,
   * or throws. */
  load(declarations: readonly Declaration[]): Diagnostic[] {
    if (declarations === this.declarations) return this.warnings;
    const theory = new Theory(declarations);
    if (theory.key === this.knowledge.theory.key) this.knowledge.update(theory);
    else this.knowledge = new Knowledge(theory, this.options.cache ?? true);
    this.declarations = declarations;
    return (this.warnings = [...theory.logs.flatMap((log) => notesOn(log, theory)), ...warningsOnLoad(this.knowledge)]);
  }

  /** `proofs` is true to prove every answer, or the number of answers to prove. */
  query(goal: GoalRequest & { answers?: number }, { proofs = false }: { proofs?: boolean | number } = {}): QueryResult {
    const wanted = this.options.limits?.answers ?? goal.answers ?? this.limits.answers;
    const stopped = {
      query: goalText(goal),
      status: 'stopped' as const,
      variables: [],
      answers: [],
      more: 'maybe' as const,
    };
    return this.run<GoalRequest, Omit<QueryResult, keyof Outcome>>(goal, stopped, (knowledge, asked) => ({
      ...answerQuery(knowledge, asked, wanted || Infinity, proofs === true ? Infinity : Number(proofs)),
      query: stopped.query,
    }));
  }

  /** Whether the goal holds, with its proof or the reason why it fails. */
  explain(goal: GoalRequest): Outcome & Explanation {
    return this.run<GoalRequest, Explanation>(goal, { status: 'stopped' }, (knowledge, asked) =>
      propertyOf(asked, knowledge.theory) ? verdictOn(knowledge, asked, 'check') : explain(knowledge, asked),
    );
  }

  /** Whether the goal holds in every case, or for `possible` in some, and if not, why not. */
  check(goal: GoalRequest, claim: Claim = 'check'): Outcome & Verdict {
    if (isReplay(goal)) return this.replay(goal, true);
    return this.run<GoalRequest, Verdict>(goal, { status: 'stopped', doubts: [] }, (knowledge, asked) =>
      beyondConstraints(knowledge, (own) => scrutinised(own, asked, claim, verdictOn(own, asked, claim))),
    );
  }

  /** The status that `check` gives, with nothing to explain it. */
  decide(goal: GoalRequest, claim: Claim = 'check'): Outcome & Pick<Verdict, 'status'> {
    if (isReplay(goal)) return this.replay(goal, false);
    return this.run<GoalRequest, Pick<Verdict, 'status'>>(goal, { status: 'stopped' }, (knowledge, asked) => {
      const ruling = beyondConstraints(knowledge, (own) => rulingOn(own, asked, claim));
      return { status: ruling.status, ...(ruling.status === 'stopped' && { stop: ruling.stop }), diagnostics: [] };
    });
  }

  /** With `trace`: the requirements whose clauses applied, on the timeline or in the requests so far. */
  applied(at: Located): Outcome & { requirements?: Set<string> } {
    return this.run<Located, { requirements?: Set<string> }>(at, {}, (knowledge) => ({
      requirements: requirementsApplied(knowledge, this.used),
      diagnostics: [],
    }));
  }

  timeline(request: TimelineRequest): Outcome & { timelines: Timeline[] } {
    return this.run<TimelineRequest, { timelines: Timeline[] }>(request, { timelines: [] }, (knowledge, asked) =>
      drawTimelines(knowledge, asked),
    );
  }

  plot(request: PlotRequest): Outcome & { plot?: Plot } {
    return this.run<PlotRequest, { plot?: Plot }>(request, {}, (knowledge, asked) => drawPlot(knowledge, asked));
  }

  /** The answers of a rule, as the source text of clauses. */
  keep(request: KeepRequest): Outcome & { facts: string[] } {
    return this.run<KeepRequest, { facts: string[] }>(request, { facts: [] }, (knowledge, asked) =>
      keep(knowledge, asked),
    );
  }

  /** Throws an `InputError` if the goal is a sentence that is refused. */
  understand(goal: GoalRequest): void {
    propertyOf(goal, this.knowledge.theory);
  }

  /** Changes when a rule that the goal can reach changes, or a log, or what a sentence means. */
  fingerprint(at: GoalRequest): string {
    if (isReplay(at)) return `${this.fingerprint(everyEvent(at))},${at.file!.sha256}`;
    const { program, theory } = this.knowledge;
    const property = unlessRefused(() => propertyOf(at, theory));
    const goal = property ? reachOf(property, at) : at;
    const { rule } = new Search(this.knowledge, { goal: goal.goal, at: goal, shown: [] });
    const data = [theory.calendar, ...theory.logs].flatMap((each) => each?.key ?? []);
    return [fingerprintOf(program, rule), ...data, ...(property ? [hashOf(goal.goal)] : [])].join();
  }

  /** The indicators of the events and fluents that the program names. */
  vocabulary(): { events: string[]; fluents: string[] } {
    return vocabularyOf(this.knowledge);
  }

  /** The user's clauses, then the library's. */
  clauses(): readonly Clause[] {
    return this.knowledge.theory.listed;
  }

  private replay(command: ReplayCommand, explained: boolean): Outcome & Verdict {
    return this.run<ReplayCommand, Verdict>(command, { status: 'stopped', doubts: [] }, (knowledge) =>
      replay(knowledge, command, explained),
    );
  }

  /** `work` gets the request with times for its timestamps. */
  private run<Request extends Located, Result>(
    at: Request,
    stopped: NoInfer<Result>,
    work: (knowledge: Knowledge, asked: Request) => Result & Omit<Outcome, 'statistics'>,
  ): Result & Outcome {
    const { knowledge } = this;
    const budget = new Budget(this.limits, this.options.poll);
    if (this.options.trace) budget.applied = this.used;
    try {
      knowledge.theory.requireEventCalculus();
      const asked = knowledge.theory.calendar?.resolve(at) ?? at;
      const answer = (own: Knowledge): ReturnType<typeof work> => work(own, asked);
      const task = (): ReturnType<typeof work> =>
        knowledge.theory.library === 'dec' ? discretely(knowledge, asked, answer) : answer(knowledge);
      return { ...knowledge.spend(budget, task), statistics: budget.statistics };
    } catch (error) {
      return { ...stopped, stop: stopFor(error, at, knowledge.theory), diagnostics: [], statistics: budget.statistics };
    }
  }
}
