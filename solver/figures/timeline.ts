/** `#timeline`: which timelines there are to draw, and how far each goes. */
import { discreteTimelines } from '../discrete/timelines.js';
import { Bindings } from '../engine/store/bindings.js';
import { stop } from '../engine/store/fault.js';
import type { Sweep } from '../events/sweep.js';
import { Split, World } from '../events/world.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Diagnostic, Timeline } from '../results.js';
import { diagnose } from '../syntax/source.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { deref, Kind, Var } from '../syntax/term.js';
import { Chart } from './chart.js';
import type { Knowledge } from '../load/knowledge.js';
import { describeWorld } from '../cases/search.js';
import { isExternal, stopFor } from '../cases/stops.js';
import { onePoint } from '../cases/values.js';
import { warningsOnItem } from '../warnings/review.js';

const MAX_TIMELINES = 8;
/** How many instants past the narrative are drawn of a timeline that has no end. */
const ENDLESS = 200;

export function drawTimelines(
  knowledge: Knowledge,
  request: TimelineRequest,
  most = MAX_TIMELINES,
): { timelines: Timeline[]; diagnostics: Diagnostic[] } {
  const { theory } = knowledge;
  const refuse = (message: string, hint: string): Error => stop({ code: 'unsupported', message, hint, at: request });
  if (!theory.library)
    throw refuse('#timeline needs the Event Calculus.', 'Add #include <ec>. With axioms of your own, use #plot.');
  const [from, to] = [request.from, request.to].map((term) => {
    const value = new Var();
    if (!term || (new Bindings().compare(value, term, '=', []) && deref(value).kind === Kind.Number))
      return term && (deref(value) as Rational);
    throw refuse('the range of a timeline must be given in numbers.', 'Write, for example: #timeline from 0 to 60.');
  });
  if (to && to.compare(from ?? ZERO) <= 0) throw refuse('this range of time is empty.', 'Make `to` later than `from`.');

  const diagnostics = request.items.flatMap((item) => warningsOnItem(knowledge, item, request));
  const note = (message: string, hint: string): unknown =>
    diagnostics.push(diagnose('note', { code: 'timeline', message, hint, at: request }));
  const names = theory.unknowns.map(({ name }, i): [number, string] => [i, name]);
  const timelines: Timeline[] = [];
  const pending = knowledge.worlds.map((world) =>
    world.region.visible > 0 ? new World(world.machine, onePoint(world.region)) : world,
  );
  if (theory.unknowns.length > 0)
    note(
      'the timeline is drawn for one value of each parameter.',
      'To choose the values, give them as facts in a #scenario.',
    );
  for (let world = pending.shift(); world; world = pending.shift()) {
    if (timelines.length === most) {
      note(`only the first ${most} timelines are drawn.`, 'Settle some choices with facts or constraints.');
      break;
    }
    if (theory.library === 'dec') {
      for (const timeline of discreteTimelines(knowledge, request, world, [from ?? ZERO, to]))
        if (timelines.push(timeline) > MAX_TIMELINES) break;
      if (timelines.splice(MAX_TIMELINES).length > 0) pending.unshift(world);
      continue;
    }
    const sweep = theory.library === 'ec' ? knowledge.sweepOf(world) : undefined;
    const reach = sweep ? sweepTo(knowledge, sweep, request, to) : {};
    if (reach instanceof Split) {
      pending.unshift(...reach.parts);
      continue;
    }
    if (reach.endless)
      note(
        'this timeline goes on long after its narrative, perhaps for ever, so only its start is drawn.',
        'Give a range, as in #timeline to 100., or a max_time/1.',
      );
    const chart = new Chart(knowledge, request, world);
    const timeline = chart.draw(from ?? ZERO, reach.limit ?? to, reach.stop);
    if (sweep) diagnostics.push(...sweep.diagnostics);
    const title = describeWorld(world, names);
    if (timeline) timelines.push(title ? { title, ...timeline } : timeline);
  }
  if (timelines.length === 0)
    throw refuse(
      'there is no timeline: the global constraints leave no model.',
      'Use #why on the conditions of each constraint.',
    );
  return { timelines, diagnostics };
}

/** Sweeps as far as is wanted. If it gets less far, `limit` says how far. */
function sweepTo(
  knowledge: Knowledge,
  sweep: Sweep,
  at: TimelineRequest,
  to: Rational | undefined,
): Split | { limit?: Rational; stop?: Diagnostic; endless?: boolean } {
  const frontier = (): Rational => sweep.frontier?.constant ?? ZERO;
  const most = Math.max(ENDLESS, knowledge.budget.limits.zeno + 16);
  /** The same however far other queries have swept. */
  const cutOff = (): Rational | undefined =>
    to || !sweep.narrativeIsOver || sweep.narrative!.horizon
      ? undefined
      : sweep.timeline.instants[sweep.timeline.instants.findLastIndex(({ narrated }) => narrated) + most]?.earliest;
  const arrived = (): boolean => to !== undefined && frontier().compare(to) >= (sweep.outlook ? 1 : 0);
  try {
    while (!sweep.finished && !arrived() && !cutOff()) {
      const refusal = sweep.advance(to);
      if (refusal instanceof Split) return refusal;
      if (refusal) throw refusal;
    }
    const limit = cutOff();
    return limit ? { limit, endless: true } : {};
  } catch (error) {
    const reason = stopFor(error, at, knowledge.theory);
    if (isExternal(reason) || !sweep.narrative) throw error;
    return { limit: frontier(), stop: reason };
  }
}
