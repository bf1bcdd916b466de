/** A name such as `speed` or `limit` stands for one value. These are the doubts about those that have two, or none. */
import type { GoalRequest } from '../answers/query.js';
import { inSomeCase, undecided } from '../answers/trial.js';
import { Slot } from '../linear/projection.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import type { Clause, Located, NamedValue } from '../syntax/statement.js';
import { conjunction, flatten, Kind, replace, Struct, struct, type Term, variablesOf } from '../syntax/term.js';
import { distinctBy } from '../warnings/group.js';
import { rulesReachedBy } from '../warnings/review.js';
import type { Usage } from '../warnings/usage.js';
import { not } from './goals.js';
import { lexiconOf } from './lexicon.js';

/** Of the rules that the goal can depend on. */
export function doubtsOnRules(knowledge: Knowledge, goal: GoalRequest): Diagnostic[] {
  const mayName = ({ values, head }: Clause): boolean => Boolean(values?.length) || head.is('rate', 3);
  const found = rulesReachedBy(knowledge, goal, ({ written }) => mayName(written as Clause)).flatMap((usage) => {
    const clause = usage.written as Clause;
    return (clause.values ?? settingsOfRate(usage)).map((value) => ({ value, clause }));
  });
  return distinctBy(found, ({ value }) => value.name).flatMap(({ value, clause }) => [
    ...noValue(knowledge, value, clause, !clause.values),
    ...(clause.values ? twoValues(knowledge, value.name, clause) : []),
  ]);
}

/** Where a rule for a rate reads the timeline and takes its number from a predicate. A table of them may have gaps. */
function settingsOfRate({ written: { head, body }, reads, comparisons }: Usage): NamedValue[] {
  const has = (term: Term, slot: Term): boolean => variablesOf<Slot>([term]).includes(slot as Slot);
  const rate = head!.args[1];
  const feeds = (slot: Term): boolean =>
    slot === rate || comparisons.some((each) => has(each, rate) && has(each, slot));
  const goals = flatten(body, ',');
  if (reads.every(({ role }) => role === 'predicate')) return [];
  return reads.flatMap(({ term }) => {
    const value = term.kind === Kind.Struct && goals.includes(term) ? term.args.at(-1) : undefined;
    if (value?.kind !== Kind.Slot || !feeds(value)) return [];
    const { name, args } = term as Struct;
    const given = goals.filter((goal) => !has(goal, value));
    return { name: new Struct(name, args.slice(0, -1)), given };
  });
}

/** What reads a setting that has no value does nothing, and no comparison with it holds. A table needs only one. */
export function noValue(knowledge: Knowledge, { name, given }: NamedValue, at: Located, isTable = false): Diagnostic[] {
  if (!lexiconOf(knowledge.theory.declarations).isSetting(name)) return [];
  const ask = new Inquiry(knowledge, name, at);
  const asked = isTable ? (replace(name, () => ask.fresh(), undefined) as Struct) : name;
  const lacks = not(withValue(asked, ask.fresh()));
  // Most settings are plain facts, which settles it with no look at the timeline.
  if ((asked.ground || isTable) && given.length > 0 && ask.rule([lacks]).status === 'no') return [];
  return ask.doubtIf([...given, lacks], 'always has a value', {
    code: 'no-value',
    message: `the setting ${ask.text} has no value where this needs one, so that part never applies.`,
    hint: 'Give it a value, with a fact or a #parameter.',
  });
}

/** A comparison holds if any value of its name suits it, so a value that was never terminated can keep it true. */
export function twoValues(knowledge: Knowledge, name: Struct, at: Located): Diagnostic[] {
  const lexicon = lexiconOf(knowledge.theory.declarations);
  if (lexicon.isQuantity(name)) return [];
  const ask = new Inquiry(knowledge, name, at);
  const isSetting = lexicon.isSetting(name);
  const [time, low, high] = [ask.fresh(), ask.fresh(), ask.fresh()];
  const both = [low, high].map((value) => withValue(name, value));
  const goals = [...both.map((each) => (isSetting ? each : struct('holdsAt', each, time))), struct('#<', low, high)];
  return ask.doubtIf(goals, 'has only one value', {
    code: 'ambiguous-value',
    message: `${ask.text} can have two values at once, and a sentence takes whichever of them suits it.`,
    hint: isSetting
      ? 'Keep one. In a #scenario, hide the other with #without.'
      : 'Terminate the old value where a new one is initiated, or declare it with #quantity.',
  });
}

const withValue = ({ name, args }: Struct, value: Term): Struct => new Struct(name, [...args, value]);

/** Questions about one name, over the variables of the statement that has it. */
class Inquiry {
  readonly text: string;
  private readonly names: string[];

  constructor(
    private readonly knowledge: Knowledge,
    name: Struct,
    private readonly at: Located,
  ) {
    this.names = [...at.names];
    this.text = `\`${print(name, namedBy(at.names))}\``;
  }

  fresh(): Slot {
    return Slot.at(this.names.push('_') - 1);
  }

  rule(goals: readonly Term[]): ReturnType<typeof inSomeCase> {
    const { source, offset } = this.at;
    return inSomeCase(this.knowledge, { source, offset, names: this.names, goal: conjunction(goals) });
  }

  doubtIf(goals: readonly Term[], hope: string, text: Pick<Diagnostic, 'code' | 'message' | 'hint'>): Diagnostic[] {
    const ruling = this.rule(goals);
    if (ruling.status === 'no') return [];
    const said = ruling.status === 'stopped' ? undecided(`whether ${this.text} ${hope}`, ruling.stop) : text;
    return [diagnose('warning', { ...said, at: this.at, doubt: true })];
  }
}
