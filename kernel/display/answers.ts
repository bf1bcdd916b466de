/** How a query's result reads: its status, and what each answer says about each variable. */
import type { Answer, Dated, Interval, QueryResult, Value } from '../../solver/results.js';
import { datedText, exactText } from './exact.js';
import { reachText } from './narratives.js';
import { counted } from './wording.js';

/** What follows `yes`, `no` or `stopped`. It is empty for a bare yes. */
export function statusRemark(result: QueryResult): string {
  const { status, answers, more, narratives } = result;
  const reach = narratives && reachText(narratives, status === 'stopped');
  if (status === 'no') return `proved to have no answer${reach ? `, ${reach}` : ''}`;
  if (status === 'stopped') {
    return answers.length === 0
      ? `the search was cut short, so the answer is not known${reach ? `; ${reach}` : ''}`
      : `the search was cut short after ${counted(answers.length, 'answer')}; there may be others`;
  }
  if (more !== 'no')
    return answers.length === 1 ? 'the first answer' : `the first ${counted(answers.length, 'answer')}`;
  return hasTable(result) ? counted(answers.length, 'answer') : '';
}

/** Source text in it stands between backticks. */
export function moreRemark({ status, answers, more, exhausted }: QueryResult): string | undefined {
  if (more === 'no' || (more === 'maybe' && status === 'stopped')) return undefined;
  if (exhausted) return 'There may be more answers, which the search could not decide.';
  const limit = Math.max(100, 10 ** String(answers.length).length);
  const how = `put \`#limit answers ${limit}.\` in a cell, or pass \`-n ${limit}\` on the command line`;
  return `There ${more === 'yes' ? 'are' : 'may be'} more answers. To see more, ${how}.`;
}

/** Whether the answers say any more than yes. */
export function hasTable({ variables, answers }: QueryResult): boolean {
  return answers.length > 0 && (variables.length > 0 || extraColumns(answers).length > 0);
}

/** What is known of a variable, the main statement first: `X = T/10 - 59/2`, `0 < X ≤ 1/2 (0.5)`. None if nothing. */
export function statements(name: string, value: Value): string[] {
  if (value.kind === 'number') return [`${name} = ${datedText(value.value, value)}`];
  if (value.kind === 'term') return [`${name} = ${value.text}`];
  const exclusions = value.excluded.map(
    (other) => `${name} ≠ ${/^-?\d+\/\d+$/.test(other) ? exactText(other) : other}`,
  );
  if (value.kind === 'free') return exclusions;
  const formula = value.formula === undefined ? [] : [`${name} = ${value.formula}`];
  return [...formula, ...rangeText(name, value), ...exclusions];
}

/** Stands in for `statements` when there are none. */
export function unconstrained(value: Value): string {
  return value.kind === 'range' ? 'any number' : 'anything';
}

function rangeText(name: string, range: Interval & Dated): string[] {
  const { lower, upper } = range;
  const below = upper && `${name} ${upper.strict ? '<' : '≤'} ${datedText(upper.value, range)}`;
  if (!lower) return below ? [below] : [];
  if (!upper) return [`${name} ${lower.strict ? '>' : '≥'} ${datedText(lower.value, range)}`];
  if (lower.value === upper.value) return [`${name} = ${datedText(lower.value, range)}`];
  return [`${datedText(lower.value, range)} ${lower.strict ? '<' : '≤'} ${below}`];
}

/** A column that follows the variables. */
export interface ExtraColumn {
  title: string;
  items(answer: Answer): string[];
}

const EXTRA_COLUMNS: ExtraColumn[] = [
  { title: 'where', items: (answer) => answer.relations },
  {
    title: 'for example',
    items: ({ witness = {}, values }) =>
      Object.entries(witness)
        .filter(([name]) => values[name]?.kind !== 'number')
        .map(([name, value]) => `${name} = ${exactText(value)}`),
  },
  { title: 'assuming', items: (answer) => answer.assumptions },
];

/** The columns for relations, witnesses and assumptions that some answer has a use for. */
export function extraColumns(answers: Answer[]): ExtraColumn[] {
  return EXTRA_COLUMNS.filter((column) => answers.some((answer) => column.items(answer).length > 0));
}
