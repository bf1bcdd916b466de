/** Phrases that text, HTML and figures share, so that all three say the same. */
import type { Diagnostic, Place, Span, Statistics } from '../../solver/results.js';
import type { Output } from '../session/outputs.js';
import { exactText } from './exact.js';

type OutputOf<Kind> = Extract<Output, { kind: Kind }>;

/** `12,559`. `toLocaleString` would load locale data, which takes longer than most queries. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 answer`, `3 answers`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The requirement first, and the line second: `R2 at pump.pl, line 12`. */
export function placeText({ requirement, source, line }: Place): string {
  return `${requirement === undefined ? '' : `${requirement} at `}${source}, line ${line}`;
}

/** Opens the account of where a rule fails. */
export function ruleText(place: Place): string {
  return `In the rule ${place.requirement === undefined ? 'at' : 'of'} ${placeText(place)}: `;
}

/** The first line of a message: where, and what. */
export function headline({ place, severity, message }: Diagnostic): string {
  const where = place ? `${placeText(place)}, column ${place.column}: ` : '';
  return `${where}${severity === 'error' ? '' : `${severity}: `}${message}`;
}

/** `(60, 120]`, or `at 60` for an instant. */
export function spanText({ lower, upper }: Span, number = exactText): string {
  if (lower.value === upper.value) return `at ${number(lower.value)}`;
  return `${lower.strict ? '(' : '['}${number(lower.value)}, ${number(upper.value)}${upper.strict ? ')' : ']'}`;
}

export function inScenario(scenario: string | undefined): string {
  return scenario === undefined ? '' : ` in scenario ${scenario}`;
}

/** The first `limit` items, then a line that counts the rest. */
export function firstOf<Item>(items: Item[], limit: number, text: (item: Item) => string = String): string[] {
  const shown = items.slice(0, limit).map((item) => text(item));
  return items.length > limit ? [...shown, `… and ${grouped(items.length - limit)} more`] : shown;
}

const NAMED_PREDICATES = 8;

export function definedText({ scenario, predicates, included }: OutputOf<'defined'>): string {
  const names = firstOf(predicates, NAMED_PREDICATES, ({ name, clauses }) =>
    clauses === 1 ? name : `${name} (${counted(clauses, 'clause')})`,
  );
  const sentences = [];
  if (included.length > 0) sentences.push(`Included ${included.join(', ')}.`);
  if (names.length > 0) sentences.push(`Defined${inScenario(scenario)}: ${names.join(', ')}.`);
  else if (scenario !== undefined) sentences.push(`Scenario ${scenario}: no clauses added.`);
  return sentences.join(' ') || 'No clauses added.';
}

export function keptText(facts: string[]): string {
  return facts.length === 0 ? 'Kept no facts: the goal has no answer.' : `Kept ${counted(facts.length, 'fact')}`;
}

export function durationText(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

/** `#stats` as a table whose first row is its header, and a sentence on the session. */
export function statisticsTable(stats: OutputOf<'stats'>): { rows: string[][]; summary: string } {
  const row = (name: string, { milliseconds, goals, cacheHits, cacheMisses }: Statistics): string[] => {
    const calls = cacheHits + cacheMisses;
    const rate = calls === 0 ? '–' : `${Math.round((100 * cacheHits) / calls)}%`;
    return [name, durationText(milliseconds), grouped(goals), grouped(cacheHits), grouped(cacheMisses), rate];
  };
  return {
    rows: [
      ['', 'time', 'goals', 'cache hits', 'cache misses', 'hit rate'],
      ...(stats.last ? [row('last query', stats.last)] : []),
      row(`all queries (${grouped(stats.queries)})`, stats.total),
    ],
    summary: `${counted(stats.clauses, 'clause')}; ${counted(stats.tables, 'table')} in the cache.`,
  };
}

/** What `#why` says after its goal. */
export const WHY_REMARKS: Record<OutputOf<'why'>['status'], string> = {
  yes: 'holds',
  no: 'has no proof',
  stopped: 'is not decided: the search was cut short',
};

/** With a full stop, and a capital unless it starts with a name from the program. */
export function asSentence(text: string): string {
  return text.replace(/^[a-z](?=[a-z]*,? )/, (first) => first.toUpperCase()).replace(/(?<![.?!…]|\.["”])$/, '.');
}
