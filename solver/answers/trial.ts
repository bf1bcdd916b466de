/**
 * Whether a claim is borne out. It is about every value of the parameters, every outcome of the choices and every
 * narrative of the inputs, so it comes down to two searches: for a witness of the goal, and for a counterexample.
 */
import type { Merged } from '../cases/merge.js';
import { type Question, Search } from '../cases/search.js';
import { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import { isMistake, Stop } from '../problem.js';
import type { Body } from '../proofs/failure.js';
import type { Diagnostic, Narratives } from '../results.js';
import { scan, type Scanned } from '../streams/scan.js';
import { flatten, instantiate, isStruct, type Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { freeSlots } from './explain.js';
import { collect, type Found, isSpent } from './find.js';
import type { GoalRequest } from './query.js';
import { uncovered } from './uncovered.js';

/** That the goal holds in every case, that it fails in some, or that it holds in some. */
export type Claim = 'check' | 'finding' | 'possible';

/** A `no` has no counterexample if the goal has no witness. A `yes` has no witness if there is no narrative. */
export type Ruling =
  | { status: 'yes'; witness?: Merged }
  | { status: 'no'; counterexample?: Merged }
  | { status: 'stopped'; stop: Diagnostic };

const STEPS_FOR_AN_EXAMPLE = 1_000_000;

export class Trial {
  readonly witnesses: Search;
  readonly counterexamples: Search;
  /** What the two searches found, if they were needed. */
  pro?: Found;
  contra?: Found;
  /** What was found in place of those, if a long log was read a window at a time. */
  scanned?: Scanned;
  private readonly isNegation: boolean;

  constructor(
    readonly knowledge: Knowledge,
    readonly goal: GoalRequest,
    readonly claim: Claim,
  ) {
    this.isNegation = deniedBy(goal.goal) !== undefined;
    this.witnesses = new Search(knowledge, this.asking(goal));
    this.counterexamples = new Search(knowledge, this.asking(opposite(goal)));
  }

  /** What the goal denies, if it is a negation. */
  get denied(): Body | undefined {
    const { goal, at, shown } = this.counterexamples.question;
    return this.isNegation ? { body: goal, at, shown, local: true } : undefined;
  }

  get narratives(): Narratives | undefined {
    return (this.claim === 'possible' ? this.witnesses : this.counterexamples).narratives;
  }

  asking(at: GoalRequest): Question {
    return { goal: at.goal, at, shown: freeSlots(this.knowledge, at.goal), local: true, everyChoice: true };
  }

  rule(): Ruling {
    const { witnesses, claim } = this;
    this.scanned = scan(this.isNegation ? this.counterexamples : witnesses);
    if (this.scanned) return this.inOneCase(this.scanned);
    // Whether it is enough that the goal fails in one outcome of the choices.
    const isRefutable = claim === 'finding' || (claim === 'check' && this.isNegation);
    // Narratives are endless, and one in which the goal fails is enough.
    const early = claim !== 'possible' && witnesses.usesInputs && this.refute(isRefutable, true);
    if (early) return early;

    this.pro = collect(witnesses, 1, false);
    const { merged, stop } = this.pro;
    if (stop && (isSpent(stop) || isMistake(stop) || !isRefutable)) return { status: 'stopped', stop };
    if (stop) return this.refute(true, false) ?? { status: 'stopped', stop };
    const isUnrefuted = claim === 'check' && witnesses.usesInputs && this.contra!.merged.length === 0;
    if (merged.length === 0) return { status: isUnrefuted ? 'yes' : 'no' };
    const holds: Ruling = { status: 'yes', witness: merged[0] };
    if (claim === 'possible' || (!isRefutable && this.isUnconditional(merged[0]))) return holds;
    return this.refute(isRefutable, isRefutable) ?? this.refuteByParameters() ?? holds;
  }

  /** A scan has no parameters and no choices, so every kind of claim comes to the same. */
  private inOneCase({ merged: [first], stop }: Scanned): Ruling {
    if (!first) return stop ? { status: 'stopped', stop } : { status: this.isNegation ? 'yes' : 'no' };
    return this.isNegation ? { status: 'no', counterexample: first } : { status: 'yes', witness: first };
  }

  /** A case to show for a goal that has no witness. */
  anyCounterexample(): Merged | undefined {
    const { budget } = this.knowledge;
    const { counterexamples, contra, claim } = this;
    if (contra || (claim === 'possible' && counterexamples.usesInputs)) return contra?.merged[0];
    return budget.briefly(STEPS_FOR_AN_EXAMPLE, () => collect(counterexamples, 1, false).merged[0]);
  }

  /** With `mustEnd`, a search that gives out leaves the claim undecided. */
  private refute(inAnyOutcome: boolean, mustEnd: boolean): Ruling | undefined {
    this.contra ??= collect(this.counterexamples, 1, false);
    const { merged, stop } = this.contra;
    const [counterexample] = merged;
    if (counterexample && (inAnyOutcome || counterexample.parts[0].assumptions.length === 0))
      return { status: 'no', counterexample };
    return stop && (mustEnd || isSpent(stop)) ? { status: 'stopped', stop } : undefined;
  }

  /** A goal that is no negation fails for values of the parameters at which no outcome has it. */
  private refuteByParameters(): Ruling | undefined {
    const { knowledge, witnesses, goal, contra } = this;
    if (!witnesses.usesParameters || (contra!.merged.length === 0 && !contra!.stop)) return undefined;
    const gap = uncovered(knowledge, this.asking({ ...goal, goal: TRUE }), witnesses.question);
    if (!gap) return undefined;
    const solution = {
      frozen: gap,
      steps: null,
      because: [],
      choices: [],
      assumptions: [],
      world: knowledge.everywhere,
    };
    return { status: 'no', counterexample: { frozen: gap, parts: [solution] } };
  }

  /** Whether the witness holds in every case, since it rests on no parameter and on nothing that a model decides. */
  private isUnconditional({ parts: [{ because, assumptions }] }: Merged): boolean {
    const { usesParameters, usesInputs } = this.witnesses;
    return !usesParameters && !usesInputs && because.length + assumptions.length === 0;
  }
}

/** Whether the goal holds in some case: a question on the side, which only an interrupt ends by throwing. */
export function inSomeCase(knowledge: Knowledge, goal: GoalRequest): Ruling {
  const ruling = new Trial(knowledge, goal, 'possible').rule();
  if (ruling.status === 'stopped' && ruling.stop.code === 'interrupted') throw new Stop(ruling.stop);
  return ruling;
}

/** What to say of such a question if it was stopped. */
export function undecided(what: string, { message, hint }: Diagnostic): Pick<Diagnostic, 'code' | 'message' | 'hint'> {
  return { code: 'doubt-undecided', message: `it is not known ${what}: ${message}`, hint };
}

/** The Gs of a goal whose every conjunct is `not G`. */
function deniedBy(goal: Term): Term[] | undefined {
  const conjuncts = flatten(goal, ',');
  const isNegation = conjuncts.every((term) => isStruct(term, 'not', 1) || isStruct(term, '\\+', 1));
  return isNegation ? conjuncts.map((term) => (term as Struct).args[0]) : undefined;
}

/** The goal that holds just where the given one fails. Each G of a negation gets variables of its own. */
function opposite(goal: GoalRequest): GoalRequest {
  const denied = deniedBy(goal.goal);
  if (!denied) return { ...goal, goal: struct('not', struct(',', goal.goal, TRUE)) };
  const names = [...goal.names];
  const apart = (term: Term): Term => {
    const renaming: Term[] = [];
    for (const { id } of variablesOf<Slot>([term])) renaming[id] = Slot.at(names.push(goal.names[id]) - 1);
    return instantiate(term, renaming);
  };
  const either = denied.map((term, i) => (i === 0 ? term : apart(term))).reduceRight((b, a) => struct(';', a, b));
  return { ...goal, goal: either, names };
}
