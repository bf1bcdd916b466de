/** A goal about all times, on a timeline that repeats. */
import type { Database } from '../engine/program/program.js';
import type { Sweep } from '../events/sweep.js';
import { View } from '../events/view.js';
import type { Slot } from '../linear/projection.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, struct, type Term } from '../syntax/term.js';
import { callFor } from './slices.js';
import { planOf, type Stage } from './stages.js';

/**
 * The same goal, with its constraints, in which each stage that no later period meets is kept to the earlier times.
 * Undefined if there is no such stage.
 */
export function boundedGoal(
  program: Database,
  sweep: Sweep,
  { goal, shown, at, unconstrained }: { goal: Term; shown: readonly Slot[]; at: Located; unconstrained?: boolean },
): { goal: Term; at: Located } | undefined {
  const plan = planOf(program, goal, shown, at, !unconstrained);
  let isBounded = false;
  const bounded = (stage: Stage): Term => {
    const last =
      stage.anchor &&
      sweep.alwaysFrom(stage.reads, (state, since) => {
        const slice = { lower: { value: since, strict: true }, upper: { value: state.now, strict: false } };
        const call = callFor(new View(state), state, stage, slice);
        return !call || state.world.solutions(...call).next().done === true;
      });
    isBounded ||= !!last;
    return last ? conjunction([struct('#=<', stage.anchor!, last), stage.goal]) : stage.goal;
  };
  const either = (goals: Term[]): Term => goals.reduceRight((rest, each) => struct(';', each, rest));
  const wanted = plan.wanted.map((stages) => (stages.length > 0 ? either(stages.map(bounded)) : struct('fail')));
  const forbidden = plan.forbidden.map((stage) => struct('not', bounded(stage)));
  return isBounded ? { goal: conjunction([...wanted, ...plan.rest, ...forbidden]), at: plan.at } : undefined;
}
