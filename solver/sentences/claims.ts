/** Which checks are sentences, and what they compile to in a program. */
import type { GoalRequest } from '../answers/query.js';
import type { Theory } from '../load/theory.js';
import { hiddenName } from '../syntax/print.js';
import { conjunction, Kind, type Struct, struct, type Term } from '../syntax/term.js';
import { lexiconOf } from './lexicon.js';
import { type CompiledProperty, compileProperty } from './properties.js';
import { readProperty, refusal } from './read.js';

/** Undefined for a goal, which a quoted text is if it is one word or names a predicate. May throw an `InputError`. */
export function propertyOf(
  goal: GoalRequest,
  theory: Pick<Theory, 'declarations' | 'library'>,
): CompiledProperty | undefined {
  const { quotation } = goal;
  const { declarations, library } = theory;
  if (!quotation?.words.includes(' ') || (library !== 'ec' && !/\bshall\b/i.test(quotation.text))) return undefined;
  const lexicon = lexiconOf(declarations);
  if (lexicon.predicates.has(`${(goal.goal as Struct).name}/0`)) return undefined;
  if (library === 'ec') return compileProperty(readProperty(quotation, lexicon), lexicon, goal);
  const hint = library ? `Include <ec> in place of <${library}>.` : 'Add #include <ec>. to get the Event Calculus.';
  throw refusal(quotation, 0, 'a sentence needs <ec>.', hint);
}

/** A goal that reaches every rule that the verdict rests on. */
export function reachOf({ violation, goals }: CompiledProperty, at: GoalRequest): GoalRequest {
  return { ...at, names: goals.names, goal: conjunction([violation, ...goals.clauses.map(({ body }) => body)]) };
}

/** The goal with words for the library's own test of the horizon, to show to a user. */
export function presentable(goal: Term): Term {
  if (goal.kind !== Kind.Struct) return goal;
  if (goal.is('$in_time', 1)) return struct(hiddenName(0, '@(0) is on the timeline'), goal.args[0]);
  return goal.with(goal.args.map(presentable));
}
