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

const WORDS = new Map([
  ['$in_time', '@(0) is on the timeline'],
  ['$before', '@(0) holds just before @(1)'],
  ['$at', '@(0) holds at @(1), before its effects'],
  ['$after', '@(0) holds just after @(1)'],
]);

/** The goal with words for the library's own look-ups, to show to a user. */
export function presentable(goal: Term): Term {
  if (goal.kind !== Kind.Struct || goal.args.length === 0) return goal;
  const words = WORDS.get(goal.name);
  if (words) return struct(hiddenName(0, words), ...goal.args);
  return goal.with(goal.args.map(presentable));
}
