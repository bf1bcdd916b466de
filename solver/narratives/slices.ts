/** Testing a stage on the stretch of a timeline that has just become known. */
import type { Fiber } from '../engine/search/fiber.js';
import type { Frozen } from '../engine/store/frozen.js';
import { readsFuture } from '../events/diagnoses.js';
import { START, type Time } from '../events/entries.js';
import { atMost, lengthOf } from '../events/memory.js';
import type { State } from '../events/state.js';
import { View } from '../events/view.js';
import { type Call, relate } from '../events/world.js';
import type { Range } from '../linear/region.js';
import { Var } from '../syntax/term.js';
import type { Aims, Hit, Stage } from './plan.js';

/** How long after its anchor a stage can be tested. */
export const delayOf = ({ world }: State, { ahead }: Stage): Time =>
  ahead.length > 0 ? lengthOf(world, ahead) : START;

/** `given` is what is known of the parameters and the first shown variables. */
export function callFor(
  view: View,
  state: State,
  stage: Stage,
  slice: Range<Time>,
  given?: Frozen,
): [Fiber, Call] | undefined {
  const { world, description } = state;
  const fiber = world.fiber(view);
  const args = stage.rule.head.map(() => new Var());
  const [anchor, ...shown] = args;
  const [mark] = stage.after ? state.timeline.fluents.open(stage.after) : [];
  if (mark) mark.fact.match(fiber, fiber.parameters, [mark.subject], [args.at(-1)!]);
  const { parameters } = fiber;
  const delay = delayOf(state, stage);
  const { lower, upper } = stage.anchor ? slice : ({} as Range<Time>);
  const known = given && [...parameters.slice(0, description.program.setting.parameterCount), ...shown];
  const isPoint = lower && lower.value === upper?.value;
  const fits =
    (!known || given.apply(fiber, known.slice(0, given.terms.length))) &&
    (!lower ||
      isPoint ||
      relate(fiber, parameters, anchor, lower.strict ? '<' : '=<', lower.value.minus(delay), true)) &&
    (!upper || relate(fiber, parameters, anchor, isPoint ? '=' : upper.strict ? '<' : '=<', upper.value.minus(delay)));
  return fits
    ? [fiber, { predicate: description.predicate('$goal', 0), args, rules: [stage.rule], isNarrowed: true }]
    : undefined;
}

/** The solutions that can first be known within the slice. Each holds all over the state's world, or else that splits. */
export function hitsIn(state: State, stages: readonly Stage[], slice: Range<Time>, given?: Frozen): Hit[] {
  const view = new View(state);
  return stages.flatMap((stage) => {
    const call = callFor(view, state, stage, slice, given);
    const facts = call ? state.world.solve(...call) : [];
    const unsure = facts.find(({ future }) => future);
    if (unsure) throw readsFuture(unsure, state.timeText(state.now));
    return facts.map((fact) => ({ stage, fact }));
  });
}

/** Whether some wanted stage can no longer be met. It may split the state's world. */
export function isTooLate(state: State, { wanted }: Aims): boolean {
  const { world, now, timeline } = state;
  const isOver = (stage: Stage): boolean => {
    const { anchor, last, after, lasts } = stage;
    if (!after || !lasts) return !anchor || (!!last && atMost(world, delayOf(state, stage).shift(last), now, true));
    const [{ fact, subject }] = timeline.fluents.open(after);
    return world.atMost(world.rangeOf(fact, subject.args[0]).lower!.value.plus(lengthOf(world, lasts)), now);
  };
  return wanted.some((stages) => stages.every(isOver));
}
