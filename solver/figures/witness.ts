/** Which narrative `#timeline` draws when the program has inputs. */
import { collect } from '../answers/find.js';
import { Search, type Solution } from '../cases/search.js';
import { isExternal } from '../cases/stops.js';
import type { Knowledge } from '../load/knowledge.js';
import { Stop } from '../problem.js';
import type { Diagnostic, InputEvent, Timeline } from '../results.js';
import { diagnose } from '../syntax/source.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { conjunction, struct, type Term, TRUE } from '../syntax/term.js';
import { timeIn } from './subjects.js';

/** One with the fewest inputs in which a shaded goal holds, or else that the global constraints allow. */
export function narrativeToDraw(
  knowledge: Knowledge,
  request: TimelineRequest,
): { witness?: Solution; stop?: Diagnostic; diagnostics: Diagnostic[] } {
  if (knowledge.theory.inputs.length === 0 || knowledge.only) return { diagnostics: [] };
  const first = (goal: Term): { witness?: Solution; stop?: Diagnostic } => {
    const { merged, stop } = collect(new Search(knowledge, { goal, at: request, shown: [] }), 1, false);
    if (stop && isExternal(stop)) throw new Stop(stop);
    const solution = merged.at(0)?.parts[0];
    return { witness: solution?.inputs && solution, stop };
  };
  const note = (message: string, hint?: string): Diagnostic =>
    diagnose('note', { code: 'timeline', message, hint, at: request });

  const shades = request.shades.map((goal) => inRange(request, goal));
  const shaded = shades.length > 0 ? first(shades.reduce((a, b) => struct(';', a, b))) : undefined;
  if (shaded?.witness)
    return { witness: shaded.witness, diagnostics: [note('this is one narrative in which something is shaded.')] };
  const { witness, stop } = first(TRUE);
  if (stop) throw new Stop(stop);
  const drawn = witness?.inputs?.length ? 'one that meets the global constraints' : 'the one with no inputs';
  const remark = !shaded
    ? note(`of all the narratives, this is ${drawn}.`, 'To see one in which a goal holds, add: shade Goal.')
    : shaded.stop
      ? note(`the search for a narrative with something to shade was cut short. This is ${drawn}.`)
      : note(`no narrative that the inputs and their bounds allow has anything to shade. This is ${drawn}.`);
  return { witness, stop: shaded?.stop, diagnostics: [remark] };
}

function inRange(request: TimelineRequest, goal: Term): Term {
  const { from, to } = request;
  const time = timeIn(request, goal);
  return conjunction([...(from ? [struct('#>=', time, from)] : []), ...(to ? [struct('#=<', time, to)] : []), goal]);
}

/** The events, with the inputs told apart. */
export function withInputs(events: Timeline['events'], inputs: readonly InputEvent[] = []): Timeline['events'] {
  return events.map((each) =>
    inputs.some(({ event, time }) => event === each.name && time === each.time)
      ? { ...each, narrated: true, input: true }
      : each,
  );
}
