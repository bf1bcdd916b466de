/** Which clauses applied: they gave something on the timeline, or an answer to a goal that was asked. */
import { probe } from '../cases/probe.js';
import type { Rule } from '../engine/program/predicate.js';
import { isInternal, publicLiteral } from '../events/library.js';
import { literalsIn } from '../events/vocabulary.js';
import type { Knowledge } from '../load/knowledge.js';
import { Slot } from '../linear/projection.js';
import { print } from '../syntax/print.js';
import { requirementOf } from '../syntax/source.js';
import type { Clause, Located } from '../syntax/statement.js';
import { conjunction, Struct, struct, type Term, TRUE } from '../syntax/term.js';
import { isEffect } from '../warnings/usage.js';

/** What a rule was compiled from: a clause, or else a goal. */
type Made = Located & Partial<Pick<Clause, 'head' | 'body'>>;

const WHOLE_TIMELINE = conjunction([struct('happens', Slot.at(0), Slot.at(1)), new Struct('fail')]);

/**
 * The requirements with a clause that applied. `used` has the rules of every solution so far, and goes on growing. That
 * is too many: a sweep tries out triggers on futures that do not come. It is also too few: no one may have asked for a
 * derived fluent, or for the end of the timeline. So the timeline is asked, and `used` counts where it cannot tell.
 */
export function requirementsApplied(knowledge: Knowledge, used: ReadonlySet<Rule>): Set<string> {
  const { library, inputs, written } = knowledge.theory;
  const applied = new Set<string>();
  const refuted = new Set<string>();
  if (library === 'ec' && written.length > 0) {
    const holds = (goal: Term, at: Clause): boolean | undefined => {
      const answers = probe(knowledge, { goal, at, shown: [], local: true }, 1);
      return answers && answers.length > 0;
    };
    // With inputs there is no one timeline, and the search of the checks has left out what they cannot depend on.
    const hasInputs = inputs.length > 0;
    const ends = hasInputs || holds(WHOLE_TIMELINE, { ...written[0], names: ['_', '_'] }) !== undefined;
    // A trigger of a later round has read a state that the timeline does not keep.
    const hasRounds = written.some(({ body }) => literalsIn(body).some(isEdge));
    for (const clause of ends ? written : []) {
      const { head, body } = clause;
      const occasion = occasionOf(head, hasInputs);
      const id = requirementOf(clause);
      if (id === undefined || applied.has(id) || !occasion) continue;
      const isLoose = hasRounds && head.is('happens', 2);
      const found = holds(isLoose ? head : conjunction([occasion, body]), clause);
      if (hasInputs ? found !== false : found && !isLoose) applied.add(id);
      // The body of an effect may have read the state of a later round.
      if (found === false && (occasion === head || !hasRounds)) refuted.add(keyOf(clause));
    }
  }
  for (const { site } of used) {
    const id = requirementOf(site.at);
    if (id !== undefined && !isGuard(site.at) && !refuted.has(keyOf(site.at))) applied.add(id);
  }
  return applied;
}

/** What must be on the timeline for the clause to apply. On a single timeline, effects and rates speak for themselves. */
function occasionOf(head: Struct, hasInputs: boolean): Term | undefined {
  if (head.is('happens', 2) || head.is('holdsAt', 2)) return head;
  if (!hasInputs) return undefined;
  if (isEffect(head)) return struct('happens', head.args[0], head.args[2]);
  return head.is('rate', 3) ? struct('$in_time', head.args[2]) : undefined;
}

/** The clauses of one sentence share a place, so the head is part of it. */
const keyOf = ({ source, offset, head }: Made): string =>
  [source.name, offset, head?.args[0] && print(head.args[0])].join();

const isEdge = (literal: Struct): boolean => literal.is('becomes', 2) || literal.is('ceases', 2);

/** A fact that the library makes of a clause's head, to say what the clause could give. */
function isGuard({ head, body }: Made): boolean {
  return body === TRUE && head !== undefined && isInternal((publicLiteral(head.name, head.args) as Struct).name);
}
