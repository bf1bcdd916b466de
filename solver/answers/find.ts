/** From a search to its answers: gather, merge, warn, sort. */
import { merge, type Merged } from '../cases/merge.js';
import type { Search, Solution } from '../cases/search.js';
import { isExternal } from '../cases/stops.js';
import { freeze } from '../engine/store/frozen.js';
import { originOf } from '../events/fact.js';
import type { Diagnostic, QueryResult } from '../results.js';
import { diagnose } from '../syntax/source.js';
import { afterSearch, beforeSearch } from '../warnings/warnings.js';
import { inOrderOfTime } from './columns.js';

/** The work allowed for finding out whether there are more answers than were asked for. */
const STEPS_FOR_MORE = 30_000;
const STEPS_FOR_CONSTRAINTS = 20_000;
/** Regions are of most use when they are whole, so this much more work goes into finding all their pieces. */
const STEPS_FOR_REGIONS = 1_000_000;

export interface Found extends Pick<QueryResult, 'more' | 'exhausted' | 'stop' | 'diagnostics'> {
  merged: Merged[];
}

/** Up to `wanted` merged answers. With `looking` false, it does not find out whether there are more. */
export function find(search: Search, wanted: number, looking = true): Found {
  const before = beforeSearch(search);
  const found = collect(search, wanted, looking);
  return withWarnings(search, { ...found, diagnostics: [...before, ...found.diagnostics] });
}

/** The same with no warnings, for a goal that is not the user's own. */
export function collect(search: Search, wanted: number, looking = true): Found {
  const gathering = new Gathering(search);
  const gathered = gathering.gather(wanted, looking);
  const { merged, stop } = mergeUnlessSpent(search, gathering.found, gathered.stop);
  const more = merged.length > wanted ? 'yes' : gathered.more;
  return { ...gathered, merged: inOrderOfTime(search, merged).slice(0, wanted), more, stop };
}

/** Adds what the search has shown to be worth a warning. */
export function withWarnings(search: Search, found: Found): Found {
  const { merged, stop, diagnostics } = found;
  if (isSpent(stop) || diagnostics.some(({ code }) => code === 'no-model')) return found;
  try {
    return { ...found, diagnostics: [...diagnostics, ...afterSearch(search, !stop && merged.length === 0)] };
  } catch (error) {
    return { ...found, stop: search.stopFor(error) };
  }
}

/** After an interrupt or a time-out, the budget would refuse any more work. */
export const isSpent = (stop?: Diagnostic): boolean => stop !== undefined && isExternal(stop);

function mergeUnlessSpent(search: Search, found: Solution[], stop?: Diagnostic): Pick<Found, 'merged' | 'stop'> {
  const { budget } = search.knowledge;
  const apart = (): Merged[] => found.map((solution) => ({ frozen: solution.frozen, parts: [solution] }));
  try {
    return {
      merged: isSpent(stop) ? apart() : (budget.unlessSpent(() => merge(found, () => budget.tick())) ?? apart()),
      stop,
    };
  } catch (error) {
    return { merged: [], stop: search.stopFor(error) };
  }
}

/** The solutions that have been taken from a search so far. */
class Gathering {
  readonly found: Solution[] = [];
  private readonly solutions: Iterator<Solution, void>;
  private readonly hasUnknowns: boolean;
  /** Set if the goal has no values to give, so that its answers differ only in their assumptions. */
  private readonly closed: boolean;
  private ended = false;

  constructor(private readonly search: Search) {
    this.solutions = search.solutions();
    this.hasUnknowns = search.knowledge.theory.unknowns.length > 0;
    this.closed = search.question.shown.length === 0 && !this.hasUnknowns;
  }

  gather(wanted: number, looking: boolean): Omit<Found, 'merged'> {
    const { search } = this;
    try {
      const broken = brokenConstraint(search);
      if (broken) return { more: 'no', diagnostics: [broken] };
      this.pull(wanted);
      const isKnown = looking ? this.completeRegions() && this.lookFurther(wanted) : this.ended;
      const { shortfall } = search;
      if (shortfall) return this.stopped(search.stopFor(shortfall), wanted, looking);
      if (search.cutShort && this.ended) return { more: 'maybe', exhausted: true, diagnostics: [] };
      return { more: isKnown && !search.cutShort ? 'no' : 'maybe', diagnostics: [] };
    } catch (error) {
      return this.stopped(search.stopFor(error), wanted, looking);
    }
  }

  private pull(count: number): true {
    while (!this.ended && this.found.length < count) {
      const { done, value } = this.solutions.next();
      if (!done) this.found.push(value);
      this.ended = done || (this.closed && value.assumptions.length === 0);
    }
    return true;
  }

  /** False if that takes too long. */
  private completeRegions(): boolean {
    const { budget } = this.search.knowledge;
    if (this.hasUnknowns && this.search.usesInputs) return this.pull(Infinity);
    return !this.hasUnknowns || (budget.briefly(STEPS_FOR_REGIONS, () => this.pull(Infinity)) ?? false);
  }

  /** Goes on to one more merged answer than is wanted. False if that takes too long. */
  private lookFurther(wanted: number): boolean {
    const { budget } = this.search.knowledge;
    const look = (): true => {
      do this.pull(Math.max(wanted + 1, 2 * this.found.length));
      while (!this.ended && merge(this.found, () => budget.tick()).length <= wanted);
      return true;
    };
    return this.ended || (budget.briefly(STEPS_FOR_MORE + budget.goals, look) ?? false);
  }

  /** A stop that comes after all that was asked for only leaves open whether there is more. */
  private stopped(stop: Diagnostic, wanted: number, looking: boolean): Omit<Found, 'merged'> {
    const { length } = this.found;
    const enough = (length >= wanted && !(looking && this.hasUnknowns)) || (this.closed && length > 0);
    if (stop.code === 'interrupted' || !enough) return { more: 'maybe', stop, diagnostics: [] };
    return { more: 'maybe', ...(length < wanted && { exhausted: true }), diagnostics: [] };
  }
}

/** A global constraint that the facts and rules break, whatever is chosen. No query then has an answer. */
function brokenConstraint({ knowledge }: Search): Diagnostic | undefined {
  const { machine, program, budget, everywhere } = knowledge;
  const { violated } = program;
  if (violated.rules.length === 0 || violated.timed || violated.parametric) return undefined;
  const { shared } = machine.scheduler;
  const [answer] =
    budget.briefly(
      STEPS_FOR_CONSTRAINTS,
      () => machine.exhaust(shared, violated, freeze(everywhere.fiber(shared), [])).answers,
    ) ?? [];
  if (!answer?.unconditional) return undefined;
  const message =
    'the program has no model, so no query has an answer: this constraint is broken, or this is both true and false.';
  return diagnose('warning', {
    code: 'no-model',
    doubt: true,
    message,
    hint: 'Use #why on the conditions to see what makes them hold.',
    at: originOf(answer.steps),
  });
}
