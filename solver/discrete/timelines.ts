/** `#timeline` under `<dec>`: one picture for each model. */
import { Search, type Solution } from '../cases/search.js';
import { reachable } from '../engine/program/graph.js';
import { stop } from '../engine/store/fault.js';
import type { World } from '../events/world.js';
import { Chart } from '../figures/chart.js';
import { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Span, Timeline } from '../results.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { conjunction, isGround, Struct, struct, type Term } from '../syntax/term.js';
import { contradictionIn } from './contradiction.js';

const IN_TITLE = 8;

/** The timelines of the models of one world, as far as they differ in what is drawn. */
export function* discreteTimelines(
  knowledge: Knowledge,
  request: TimelineRequest,
  world: World,
  [from, to]: [Rational, Rational | undefined],
): Generator<Timeline, void, void> {
  // Each model meets this, but to show that, the search must decide every fluent. The constraints decide the events.
  const holds = struct('holdsAt', Slot.at(0), Slot.at(1));
  const goal = struct('not', conjunction([holds, struct('not', holds)]));
  const at = { ...request, names: ['_', '_'] };
  const search = new Search(knowledge, { goal, at, shown: [], worlds: [world], everyChoice: true });
  const drawn = new Set<string>();
  for (const model of search.solutions()) {
    const chart = new Chart(knowledge, request, world, decidedIn(model, request));
    const timeline = joined(chart.draw(from, to, undefined)!);
    const picture = JSON.stringify(timeline);
    if (drawn.has(picture)) continue;
    drawn.add(picture);
    const { assumptions } = model;
    const title = assumptions.slice(0, IN_TITLE).join(', ') + (assumptions.length > IN_TITLE ? ' and more' : '');
    yield title ? { title, ...timeline } : timeline;
  }
  if (search.shortfall) throw search.shortfall;
  if (drawn.size > 0 || knowledge.theory.unknowns.length > 0) return;
  const found = contradictionIn(knowledge, request);
  if (found) throw stop({ ...found, code: 'unsupported', message: `there is no timeline: ${found.reason}.` });
}

/** What the model says of the events and fluents that rest on choices. */
function decidedIn({ because }: Solution, at: TimelineRequest): Term[] {
  const nodes = [...reachable(because, (node) => node.because)];
  return nodes.flatMap(({ predicate, negative, atom }) => {
    if (predicate.indicator !== 'holdsAt/2' && predicate.indicator !== 'happens/2') return [];
    const literal = new Struct(predicate.name, (atom.terms.at(-1) as Struct).args.slice(0, 2));
    if (isGround(literal)) return negative ? struct('not', literal) : literal;
    const message = 'a timeline cannot be drawn, as an event or a fluent is open for endlessly many values.';
    const hint = 'List the values with fluent/1, or give the fluent one by an effect or a trajectory.';
    throw stop({ code: 'unsupported', message, hint, at });
  });
}

/** Joins the times that follow one another into spans. */
function joined(timeline: Timeline): Timeline {
  const join = <Row extends { spans: Span[] }>(row: Row): Row => {
    const spans: Span[] = [];
    for (const { lower, upper } of row.spans) {
      const last = spans.at(-1);
      if (last && Number(last.upper.value) + 1 === Number(lower.value)) last.upper = upper;
      else spans.push({ lower, upper });
    }
    return { ...row, spans };
  };
  return { ...timeline, focus: timeline.range, lanes: timeline.lanes.map(join), shades: timeline.shades.map(join) };
}
