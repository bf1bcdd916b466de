/** `#timeline`: which timelines there are to draw, and how far each goes. */
import { Case } from '../counterexamples/case.js';
import { discreteTimelines } from '../discrete/timelines.js';
import { Bindings } from '../engine/store/bindings.js';
import { stop } from '../engine/store/fault.js';
import { Split } from '../events/world.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { decimalText } from '../logs/calendar.js';
import { fullAt } from '../logs/extent.js';
import type { Diagnostic, Timeline } from '../results.js';
import { Window } from '../streams/window.js';
import { diagnose } from '../syntax/source.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { deref, Kind, Var } from '../syntax/term.js';
import { timeAxis } from './axes.js';
import { Chart } from './chart.js';
import { Samples } from './samples.js';
import { sweepTo } from './sweep.js';
import { narrativeToDraw, withInputs } from './witness.js';
import type { Knowledge } from '../load/knowledge.js';
import { describeWorld } from '../cases/search.js';
import { viableParts } from '../cases/viable.js';
import { warningsOnItem } from '../warnings/review.js';

const MAX_TIMELINES = 8;

export function drawTimelines(
  knowledge: Knowledge,
  request: TimelineRequest,
  most = MAX_TIMELINES,
): { timelines: Timeline[]; stop?: Diagnostic; diagnostics: Diagnostic[] } {
  const { theory } = knowledge;
  const refuse = (message: string, hint: string): Error => stop({ code: 'unsupported', message, hint, at: request });
  if (!theory.library)
    throw refuse('#timeline needs the Event Calculus.', 'Add #include <ec>. With axioms of your own, use #plot.');
  const [given, asked] = [request.from, request.to].map((term) => {
    const value = new Var();
    if (!term || (new Bindings().compare(value, term, '=', []) && deref(value).kind === Kind.Number))
      return term && (deref(value) as Rational);
    throw refuse('the range of a timeline must be given in numbers.', 'Write, for example: #timeline from 0 to 60.');
  });
  const kept = knowledge.only instanceof Window ? knowledge.only.start : ZERO;
  const from = kept.compare(given ?? ZERO) > 0 ? kept : given;
  if (asked && asked.compare(from ?? ZERO) <= 0)
    throw refuse('this range of time is empty.', 'Make `to` later than `from`.');

  const diagnostics = request.items.flatMap((item) => warningsOnItem(knowledge, item, request));
  const note = (message: string, hint: string): unknown =>
    diagnostics.push(diagnose('note', { code: 'timeline', message, hint, at: request }));
  const full = fullAt(theory.logs, request.items, from ?? ZERO, asked);
  const to = full ?? asked;
  if (full)
    note(
      `the log is too long for one picture, so it is drawn only up to ${theory.calendar?.text(full) ?? decimalText(full)}.`,
      'Give another stretch with from and to, or name what to draw, as in #timeline running(pump1) from 600.',
    );
  const names = theory.unknowns.map(({ name }, i): [number, string] => [i, name]);
  const timelines: Timeline[] = [];
  const samples = new Samples(knowledge, request);
  const { witness, stop: cut, diagnostics: onNarrative } = narrativeToDraw(knowledge, request);
  diagnostics.push(...onNarrative);
  const pending = witness
    ? [new Case(knowledge, witness).world]
    : knowledge.worlds.map((world) => (from && Window.from(knowledge, world, from, request)) ?? samples.of(world));
  for (let world = pending.shift(); world; world = pending.shift()) {
    if (timelines.length === most) {
      note(`only the first ${most} timelines are drawn.`, 'Settle some choices with facts or constraints.');
      break;
    }
    if (theory.library === 'dec') {
      for (const timeline of discreteTimelines(knowledge, request, world, [from ?? ZERO, to])) {
        const title = [describeWorld(world, names), timeline.title].filter(Boolean).join(', ');
        if (timelines.push({ ...timeline, ...(title && { title }) }) > most) break;
      }
      if (timelines.splice(most).length > 0) pending.unshift(world);
      continue;
    }
    const reach = theory.library === 'ec' ? sweepTo(knowledge, world, request, to) : {};
    if (reach instanceof Split) {
      pending.unshift(...viableParts(knowledge, world, reach, request));
      continue;
    }
    if (reach.endless)
      note(
        'this timeline goes on long after its narrative, perhaps for ever, so only its start is drawn.',
        'Give a range, as in #timeline to 100., or a max_time/1.',
      );
    const chart = new Chart(knowledge, request, world);
    const timeline = chart.draw(from ?? ZERO, reach.limit ?? to, reach.stop);
    diagnostics.push(...(reach.diagnostics?.() ?? []));
    const title = describeWorld(world, names);
    if (timeline) {
      const [events, sliders] = [
        withInputs(timeline.events, witness?.inputs),
        samples.slide(world, timeline, reach.limit ?? to),
      ];
      timelines.push({ ...(title && { title }), ...timeline, events, ...sliders });
    } else pending.unshift(...samples.instead(world));
  }
  if (timelines.length === 0)
    throw refuse(
      'there is no timeline: the global constraints leave no model.',
      'Use #why on the conditions of each constraint.',
    );
  const remark = samples.remarkOn(timelines);
  if (remark) note(remark, 'To choose the values, give them as facts in a #scenario.');
  return {
    timelines: timelines.map((timeline) => ({ ...timeline, ...timeAxis(theory, timeline) })),
    ...(cut && { stop: cut }),
    diagnostics,
  };
}
