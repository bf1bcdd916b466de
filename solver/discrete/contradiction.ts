/** Why a `<dec>` program has no model: the earliest conflict that no choice avoids. */
import { probe } from '../cases/probe.js';
import { Slot } from '../linear/projection.js';
import { Rational } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import { print } from '../syntax/print.js';
import { diagnose, type Origin } from '../syntax/source.js';
import { type Clause, indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { conjunction, Kind, type Struct, struct, subsumes, type Term, TRUE } from '../syntax/term.js';
import { horizonOf, plainClause } from './clauses.js';

const [CONFLICT, ANY, TIME] = [Slot.at(0), Slot.at(1), Slot.at(2)];

interface Contradiction {
  reason: string;
  hint: string;
  at: Origin;
}

/** In place of the general warning, whose place is then of use only if it is in the user's text. */
export function explainNoModel(knowledge: Knowledge, request: Located, general: Diagnostic): Diagnostic {
  const found = contradictionIn(knowledge, request);
  if (found) {
    const message = `the program has no model, so every query gives "no": ${found.reason}.`;
    return diagnose('warning', { ...found, code: 'no-model', message, doubt: true });
  }
  const constraint = knowledge.theory.users.find(({ head }) => head.name === '$violated');
  return constraint && general.place?.source === '<dec>'
    ? diagnose('warning', { ...general, at: constraint })
    : general;
}

/** Undefined if the axioms and observations have a model, so that a global constraint of the user's is to blame. */
export function contradictionIn(knowledge: Knowledge, request: Located): Contradiction | undefined {
  const at = { ...request, names: ['_', '_', '_'] };
  const ask = (...goals: Term[]): Term[] | undefined =>
    probe(knowledge, { goal: conjunction(goals), at, shown: [CONFLICT] }, 1)?.map(({ terms }) => terms.at(-1)!);
  const soundBefore = (time: number): Term =>
    struct('not', conjunction([struct('$conflict', ANY, TIME), struct('#<', TIME, Rational.of(time))]));
  const clauses = knowledge.theory.users.map(plainClause);

  // Some model has no conflict before `sound`, and each has one before `broken`.
  let [sound, broken] = [0, clauses.map(horizonOf).find((time) => time !== undefined)! + 1];
  if (ask(soundBefore(broken))?.length !== 0) return undefined;
  while (broken - sound > 1) {
    const middle = (sound + broken) >> 1;
    if (ask(soundBefore(middle))?.length === 0) broken = middle;
    else sound = middle;
  }
  const [conflict] = ask(struct('$conflict', CONFLICT, Rational.of(sound)), soundBefore(sound)) ?? [];
  if (conflict?.kind !== Kind.Struct) return undefined;
  const { reason, hint, head } = described(conflict, Rational.of(sound));
  const matching = clauses.filter((clause) => subsumes(clause.head, head, []));
  const clause: Clause | undefined = matching.find(({ body }) => body === TRUE) ?? matching[0];
  return { reason, hint, at: clause ?? request };
}

/** `head` is an instance of the head of the clause to point at. */
function described({ name, args }: Struct, time: Rational): { reason: string; hint: string; head: Struct } {
  const [first, second, third, fourth, fifth] = args.map((arg) => print(arg, undefined, 120));
  switch (name) {
    case 'effects':
      return {
        reason: `at ${time}, \`${second}\` ${third} \`${first}\` and \`${fourth}\` ${fifth} it`,
        hint: 'Under <dec> no effect wins over another. Let the rules exclude each other, and end only the old value.',
        head: struct(fifth, args[3], args[0], time),
      };
    case 'inertia':
      return {
        reason: `a trajectory gives \`${first}\` at ${time}, but that fluent is not released`,
        hint: 'Release it with releases/3 where the trajectory starts.',
        head: struct('$none'),
      };
    case 'values':
      return {
        reason: `at ${time}, trajectories give both \`${first}\` and \`${second}\``,
        hint: 'Terminate the fluent that drives one of them.',
        head: struct('$none'),
      };
    default: {
      const head = toAtom(args[0])!;
      return {
        reason: `\`${first}\` contradicts the axioms, the narrative and what else is said up to ${time}`,
        hint:
          indicatorOf(head) === 'holdsAt/2' || indicatorOf(head) === '-holdsAt/2'
            ? 'A fluent changes only by an event, or while it is released. Narrate an event or allow one with ' +
              '#abducible, list the fluent with fluent/1 to leave it open at 0, or release it.'
            : 'Only releases/3 releases a fluent after 0, and only initiates/3 and terminates/3 end that.',
        head,
      };
    }
  }
}
