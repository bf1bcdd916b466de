/** `#help`, and finding the topics for a name. */
import { diagnose } from '../../solver/syntax/source.js';
import type { Located } from '../../solver/syntax/statement.js';
import { nearest } from '../../solver/syntax/suggest.js';
import { BUILT_INS, DIRECTIVES, EVENT_CALCULUS, QUERIES } from './help-topics.js';
import type { HelpTopic, Output } from './outputs.js';

const ALL = [QUERIES, ...DIRECTIVES, ...BUILT_INS, ...EVENT_CALCULUS];
const GROUPS = new Map([
  ['ec', EVENT_CALCULUS],
  ['bec', EVENT_CALCULUS],
  ['builtins', BUILT_INS],
]);

const bare = (name: string): string => name.replace(/^#|\/\d+$/, '');

/** `timeline` and `#timeline` find the directive; `holdsAt` finds each arity, and `holdsAt/2` one. */
export function topicsFor(word: string): HelpTopic[] {
  return ALL.filter(({ name }) => name === word || bare(name) === word);
}

export function help(command: Located & { topics: readonly string[] }): Output[] {
  if (command.topics.length === 0) {
    const briefly = (topic: HelpTopic): HelpTopic => ({ ...topic, text: topic.text.split('\n\n')[0] });
    return [{ kind: 'help', topics: [QUERIES, ...DIRECTIVES].map(briefly) }];
  }
  return command.topics.map((word): Output => {
    const topics = GROUPS.get(word) ?? topicsFor(word);
    if (topics.length > 0) return { kind: 'help', topics };
    const meant = nearest(word, new Set(ALL.map(({ name }) => bare(name))));
    const hint = meant ? `Did you mean \`#help ${meant}.\`?` : 'For your own predicates, use `#listing`.';
    const message = `there is no help on \`${word}\`.`;
    return { kind: 'diagnostic', diagnostic: diagnose('note', { code: 'no-help', message, hint, at: command }) };
  });
}
