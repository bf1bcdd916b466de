/** Why an entry is on the timeline: the event and the rule behind it. */
import type { Bindings } from '../engine/store/bindings.js';
import { Sighting } from '../events/sighting.js';
import type { Entry, Fact } from '../events/timeline.js';
import { print } from '../syntax/print.js';
import { type Environment, instantiateAll, Struct, struct, type Term } from '../syntax/term.js';

interface Part {
  literal: Term;
  args: Term[];
  support: Fact | Sighting;
  /** Whether only the goals of its rule are to be shown. */
  hidden?: boolean;
}

export interface Account {
  note?: string;
  /** The solution of the rule that gave the entry. */
  fact: Fact;
  parts: Part[];
}

/** `args` are those of the look-up that found it. */
export function accountOf(
  sighting: Sighting,
  bindings: Bindings,
  parameters: readonly Term[],
  args: readonly Term[],
): Account {
  const { entry, sweep } = sighting;
  const since = sweep.timeText(sighting.start);

  /** The arguments of an entry's rule, some of which are known. */
  const argumentsOf = ({ fact }: Entry, known: [number, Term][]): Term[] => {
    const environment: Environment = [];
    const patterns = fact.frozen.terms.slice(parameters.length);
    const mark = bindings.mark();
    const fits =
      bindings.match(
        known.map(([at]) => patterns[at]),
        known.map(([, term]) => term),
        environment,
      ) && fact.frozen.apply(bindings, parameters, environment);
    if (!fits) bindings.undo(mark);
    return instantiateAll(patterns, fits ? environment : []);
  };
  const ownRule = (called: Term[]): Part => ({
    literal: new Struct('true'),
    args: called,
    support: entry.fact,
    hidden: true,
  });

  if (entry.kind === 'event') {
    const called = argumentsOf(entry, [[0, args[0]]]);
    return {
      fact: entry.fact,
      note: entry.fact.name === '$narrated' ? 'in the narrative' : undefined,
      parts: [ownRule(called)],
    };
  }
  const control = entry.kind === 'fluent' ? entry : entry.cause!;
  // A trajectory that starts while its fluent holds was started by an event of its own instant.
  const event = control.start === entry.start ? control.cause : undefined;
  const initiation = argumentsOf(control, entry === control ? [[control.at, args[0]]] : []);
  const parts: Part[] = [];
  if (event)
    parts.push({
      literal: struct('happens', initiation[0], initiation[2]),
      args: [initiation[0], initiation[2]],
      support: new Sighting(sweep, event),
    });
  const cause =
    entry.start < 0 ? 'from the start' : `at ${since}${event ? ` by \`${print(initiation[0], undefined, 80)}\`` : ''}`;
  if (entry === control) {
    parts.push(ownRule(initiation));
    return { fact: entry.fact, parts, note: entry.start < 0 ? 'holds from the start' : `initiated ${cause}` };
  }
  parts.push(
    ownRule(
      argumentsOf(entry, [
        [2, args[0]],
        [3, args[1]],
      ]),
    ),
  );
  return {
    fact: entry.fact,
    parts,
    note: `on the trajectory of \`${print(initiation[control.at], undefined, 80)}\`, ${entry.start < 0 ? '' : 'initiated '}${cause}`,
  };
}
