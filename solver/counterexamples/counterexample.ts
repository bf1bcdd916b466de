/** What a person sees of a case in which a checked goal fails: the reason, the proof, the timeline and the facts. */
import { collect } from '../answers/find.js';
import { type GoalRequest, proofOf } from '../answers/query.js';
import { Search } from '../cases/search.js';
import { exceptionTo } from '../engine/program/scope.js';
import type { Range } from '../linear/region.js';
import type { Knowledge } from '../load/knowledge.js';
import { type Body, FailureFinder } from '../proofs/failure.js';
import type { Counterexample, Failure, Proof } from '../results.js';
import { flatten } from '../syntax/term.js';
import type { Case } from './case.js';
import { ifAffordable, type Highlight, pictureOf } from './picture.js';
import { bodyOf, timesOfFailing, timesOfHolding } from './times.js';

const PROOF_STEPS = 200;

/** What goes wrong: something holds that the goal denies, or something fails at the given times. */
interface Violation {
  denied?: Body;
  ranges: Range[];
}

/** The reason, the goal to prove, and the times to shade and to mark. */
export interface Portrait {
  failure?: Failure;
  culprit?: Body;
  ranges: Range[];
  marks?: Highlight[];
}

/**
 * For a goal that has its own way to say what goes wrong. It is called within the one case, and given what
 * the goal denies if that is kept to a stretch of a long log.
 */
export type Portray = (narrowed?: GoalRequest) => Portrait | undefined;

/**
 * `checked` asks the goal, and `denied` is what a negation denies. There is no `failure` if the goal still holds in
 * some outcome of the case's choices.
 */
export function counterexampleIn(
  given: Case,
  checked: Search,
  denied: Body | undefined,
  portray?: Portray,
): { failure?: Failure; counterexample: Counterexample } {
  const { knowledge, question } = checked;
  const { goal, at } = question;
  const { inputs } = given.solution;
  const facts = given.facts(checked.usesParameters);
  return knowledge.within(given.world, () => {
    const portrait = portray && ifAffordable(knowledge, portray);
    const { failure, culprit, ranges, marks } = portrait ?? portraitOf(checked, denied);
    const proof = culprit && ifAffordable(knowledge, () => proofFor(knowledge, culprit));
    const mentions = [...(failure ? textsOf(failure) : []), ...(proof?.steps.map((step) => step.goal) ?? [])];
    const shade = { label: 'violation', ranges };
    const timeline = pictureOf(knowledge, { goal, at, shade, marks, inputs, mentions });
    return {
      failure,
      counterexample: {
        facts,
        ...(inputs && { inputs: [...inputs] }),
        ...(proof && { proof }),
        ...(timeline && { timeline }),
      },
    };
  });
}

function portraitOf({ knowledge, question: { goal, at, shown } }: Search, denied: Body | undefined): Portrait {
  const finder = new FailureFinder(knowledge);
  const failure = knowledge.budget.unlessSpent(() => finder.inBody({ body: goal, at, shown, local: true }, 0));
  const violation = ifAffordable(knowledge, () =>
    denied ? { denied, ranges: timesOfHolding(knowledge, denied) } : violationIn(knowledge, finder, failure),
  );
  return { failure, culprit: denied ?? violation?.denied, ranges: violation?.ranges ?? [] };
}

/** Follows the first cause down to a negation or a `forall`, or to a conjunct about some time. */
function violationIn(knowledge: Knowledge, finder: FailureFinder, root: Failure | undefined): Violation {
  for (let failure = root; failure; failure = failure.causes[0]) {
    const reached = finder.reached.get(failure)!;
    const last = flatten(reached.literal, ',').at(-1)!;
    const exception = exceptionTo(last, knowledge.program.dialect);
    const denied = exception && bodyOf(reached, exception);
    const held = denied ? timesOfHolding(knowledge, denied) : [];
    const ranges = held.length > 0 ? held : timesOfFailing(reached);
    if (denied || ranges.length > 0) return { denied, ranges };
  }
  return { ranges: [] };
}

function proofFor(knowledge: Knowledge, { body, ...about }: Body): Proof | undefined {
  const search = new Search(knowledge, { goal: body, ...about, unconstrained: true });
  const [first] = collect(search, 1, false).merged;
  return first && proofOf(search, first, Math.min(PROOF_STEPS, knowledge.budget.limits.proof)).proof;
}

const textsOf = ({ goal, held, instead, causes }: Failure): string[] => [
  goal,
  ...held,
  ...instead.flatMap((sentence) => sentence.match(/`[^`]+`/g) ?? []),
  ...causes.flatMap(textsOf),
];
