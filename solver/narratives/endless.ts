/** A goal about all times, on a timeline that has no end in sight. */
import type { Sweep } from '../events/sweep.js';
import { View } from '../events/view.js';
import { ONE, type Rational } from '../linear/rational.js';
import type { Located } from '../syntax/statement.js';
import { conjunction, struct, type Term } from '../syntax/term.js';
import type { Stage } from './plan.js';
import { planOf, type Planned } from './planner.js';
import { callFor } from './slices.js';

const either = (goals: Term[]): Term => goals.reduceRight((rest, each) => struct(';', each, rest), struct('fail'));

function between({ anchor, goal }: Stage, after: Rational | undefined, until: Rational | undefined): Term {
  if (!anchor) return after ? struct('fail') : goal;
  return conjunction([
    ...(after ? [struct('#>', anchor, after)] : []),
    ...(until ? [struct('#=<', anchor, until)] : []),
    goal,
  ]);
}

/** A time from which no period of the timeline meets the stage. */
function lastTimeOf(sweep: Sweep, stage: Stage): Rational | undefined {
  return sweep.alwaysFrom(stage.reads, (state, since) => {
    const slice = { lower: { value: since, strict: true }, upper: { value: state.now, strict: false } };
    const call = callFor(new View(state), state, stage, slice);
    return !call || state.world.solutions(...call).next().done === true;
  });
}

/**
 * Goals whose answers together are those of the subject, constraints included. Each is about a bounded time where that
 * can be had: by a period that settles the rest, or by taking the time a stretch at a time. Each is to be searched before
 * the next is asked for.
 */
export function* boundedGoals(sweep: Sweep, subject: Planned): Generator<{ goal: Term; at: Located }, void, void> {
  const { wanted, forbidden, rest, at } = planOf(sweep.description, subject);
  const lasts = new Map<Stage, Rational | undefined>();
  const lastOf = (stage: Stage): Rational | undefined => {
    if (sweep.period && stage.anchor && !lasts.has(stage)) lasts.set(stage, lastTimeOf(sweep, stage));
    return lasts.get(stage);
  };
  const [first = [], ...others] = wanted;
  for (let after: Rational | undefined; ;) {
    const known = (sweep.period?.end ?? sweep.frontier!.constant).add(ONE);
    const further = after && after.compare(known) > 0 ? after : known;
    const isLast = sweep.finished || first.every((stage) => !stage.anchor || lastOf(stage));
    const until = isLast ? undefined : after ? further.add(further) : known;
    // A forbidden stage is most often met early, if at all.
    const denials = forbidden.flatMap((stage) =>
      [...(stage.anchor && !lastOf(stage) ? [known] : []), lastOf(stage)].map((last) =>
        struct('not', between(stage, undefined, last)),
      ),
    );
    const parts = [
      ...(wanted.length > 0 ? [either(first.map((stage) => between(stage, after, until ?? lastOf(stage))))] : []),
      ...others.map((stages) => either(stages.map((stage) => between(stage, undefined, lastOf(stage))))),
    ];
    yield { goal: conjunction([...parts, ...rest, ...denials]), at };
    if (isLast) return;
    after = until;
    sweep.requireWithinLimit(after!);
  }
}
