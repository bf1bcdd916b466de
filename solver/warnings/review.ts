/** The slips in a loaded program. */
import type { Knowledge } from '../load/knowledge.js';
import type { Theory } from '../load/theory.js';
import type { Diagnostic } from '../results.js';
import type { Located } from '../syntax/statement.js';
import type { Term } from '../syntax/term.js';
import { Spelling } from './spelling.js';

const reviews = new WeakMap<Theory, Spelling>();

function reviewOf({ theory }: Knowledge): Spelling {
  if (!reviews.has(theory)) reviews.set(theory, new Spelling(theory.users));
  return reviews.get(theory)!;
}

/** The warnings that no later clause is likely to answer. */
export function warningsOnLoad(knowledge: Knowledge): Diagnostic[] {
  return knowledge.theory.library ? reviewOf(knowledge).inClauses() : [];
}

/** The indicators of the events and fluents that the program names. */
export function vocabularyOf(knowledge: Knowledge): { events: string[]; fluents: string[] } {
  const { event, fluent } = reviewOf(knowledge).used;
  return { events: [...event], fluents: [...fluent] };
}

/** A warning if the term is neither an event nor a fluent of the program. */
export function warningsOnItem(knowledge: Knowledge, item: Term, at: Located): Diagnostic[] {
  return reviewOf(knowledge).inItem(item, at);
}
