/** Under `<bec>`, narrated events of one instant that disagree about a fluent. The sweep of `<ec>` sees its own. */
import { probe } from '../cases/probe.js';
import type { Search } from '../cases/search.js';
import { Slot } from '../linear/projection.js';
import type { Diagnostic } from '../results.js';
import { print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import type { Clause } from '../syntax/statement.js';
import { conjunction, struct, type Term } from '../syntax/term.js';
import { goalOf, reviewOf } from './review.js';
import { mayMatch } from './terms.js';
import { groupBy } from './group.js';

export function conflicts({ knowledge, question }: Search): Diagnostic[] {
  const review = reviewOf(knowledge);
  const narrated = knowledge.theory.written.filter((clause) => review.survey.plainFact(clause)?.role === 'event');
  const instants = [...groupBy(narrated, ({ head }) => print(head.args[1])).values()].filter(
    ({ length }) => length > 1,
  );
  if (instants.length === 0) return [];
  const rules = [...review.dependencies.reachedBy(goalOf(review, question))].flatMap((each) =>
    'written' in each ? each.written : [],
  );
  const effects = (name: string, { head: { args } }: Clause): typeof rules =>
    rules.filter(({ head }) => head?.is(name, 3) && mayMatch(head.args[0], args[0]));
  const fluent = Slot.at(0);
  const effect = (name: string, { head: { args } }: Clause): Term => struct(name, args[0], fluent, args[1]);
  const found: Diagnostic[] = [];
  for (const [start, stop] of instants.flatMap((events) =>
    events.flatMap((one) => events.map((other) => [one, other])),
  )) {
    const stops = start === stop ? [] : effects('terminates', stop);
    const at = effects('initiates', start).find((one) =>
      stops.some((other) => mayMatch(one.head!.args[1], other.head!.args[1])),
    );
    if (!at) continue;
    const goal = conjunction([
      effect('initiates', start),
      effect('terminates', stop),
      struct('not', effect('initiates', stop)),
    ]);
    const answers = probe(knowledge, { goal, at: question.at, shown: [fluent] }, 1);
    const [first, second, time] = [start.head.args[0], stop.head.args[0], start.head.args[1]].map((term) =>
      print(term),
    );
    const hint = 'Say which event wins: add `not happens(…, T)` to the rule that should give way.';
    if (!answers) {
      const message = `could not tell whether \`${first}\` and \`${second}\` disagree about a fluent at ${time}: the search for that was cut short.`;
      found.push(diagnose('warning', { code: 'cut-short', message, hint, at, doubt: true }));
    } else if (answers.length > 0) {
      const message = `at ${time}, \`${first}\` initiates \`${print(answers[0].terms.at(-1)!)}\` and \`${second}\` terminates it. It holds afterwards.`;
      found.push(diagnose('warning', { code: 'conflict', message, hint, at }));
    }
  }
  return found;
}
