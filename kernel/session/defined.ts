/** What a cell that only adds rules says about them. */
import { indicatorOf } from '../../solver/syntax/statement.js';
import type { Output } from './outputs.js';
import { type FileTexts, placed, type Scenario, type Text } from './texts.js';

/** One summary for each scenario that the text adds to. */
export function definedBy(text: Text, files: FileTexts): Output[] {
  const parts = new Map<Scenario, { counts: Map<string, number>; included: Set<string> }>();
  for (const { statement, scenario } of placed([text])) {
    if (!parts.has(scenario)) parts.set(scenario, { counts: new Map(), included: new Set() });
    const { counts, included } = parts.get(scenario)!;
    const name =
      'head' in statement ? indicatorOf(statement.head) : statement.kind === 'constraint' && 'global constraint';
    if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
    else if (statement.kind === 'rule') counts.set('sentence', (counts.get('sentence') ?? 0) + 1);
    else if (statement.kind === 'library') included.add(`<${statement.name}>`);
    else if (statement.kind === 'include') included.add(files.get(text.includes.get(statement.offset)!)!.source.name);
  }
  if (parts.size === 0) return [{ kind: 'defined', predicates: [], included: [] }];
  return Array.from(parts, ([scenario, { counts, included }]) => ({
    kind: 'defined',
    scenario,
    predicates: Array.from(counts, ([name, clauses]) => ({ name, clauses })),
    included: [...included],
  }));
}
