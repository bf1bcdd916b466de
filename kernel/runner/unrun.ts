/** The checks that a cell's text has, and that have no verdict. */
import { type ICodeCell, isError } from '@jupyterlab/nbformat';
import { goalText } from '../../solver/answers/query.js';
import { unlessRefused } from '../../solver/problem.js';
import type { Place } from '../../solver/results.js';
import { readStatements } from '../../solver/syntax/read.js';
import { placeOf, Source } from '../../solver/syntax/source.js';
import { isCheck } from '../../solver/syntax/statement.js';
import type { Check } from '../session/outputs.js';
import { placed } from '../session/texts.js';
import { hasTag } from './execute.js';
import { joined } from './read-notebook.js';

type Written = Pick<Check, 'label' | 'goal' | 'scenario' | 'place'>;

export interface UnrunCheck extends Written {
  reason: string;
}

const DIRECTIVE = /#\s*(?:check|finding|possible|replay)\b.*/g;

/** `decided` has the places of the checks that have a verdict. */
export function unrunIn(cell: ICodeCell, decided: readonly Place[]): UnrunCheck[] {
  const reason = reasonFor(cell);
  if (!reason) return [];
  const source = new Source(`cell ${cell.execution_count}`, joined(cell.source));
  const own = decided.filter((place) => place.source === source.name);
  return (unlessRefused(() => checksIn(source)) ?? checkLinesIn(source))
    .filter(({ place }) => !own.some(({ line, column }) => line === place.line && column === place.column))
    .map((check) => ({ ...check, reason }));
}

function reasonFor(cell: ICodeCell): string | undefined {
  if (cell.outputs.some(isError)) return `cell ${cell.execution_count} ended with an error`;
  if (cell.execution_count !== null) return undefined;
  return hasTag(cell, 'skip-execution') ? 'its cell is tagged skip-execution' : 'an earlier cell ended the run';
}

function checksIn(source: Source): Written[] {
  return placed([{ source, statements: readStatements(source), includes: new Map() }]).flatMap(
    ({ statement, scenario }) =>
      isCheck(statement)
        ? { label: statement.label, goal: goalText(statement), scenario, place: placeOf(statement) }
        : [],
  );
}

/** A text that cannot be read has only lines that look like checks. */
function checkLinesIn(source: Source): Written[] {
  const isInComment = (offset: number): boolean =>
    source.text.slice(source.text.lastIndexOf('\n', offset) + 1, offset).includes('%');
  return [...source.text.matchAll(DIRECTIVE)]
    .filter(({ index }) => !isInComment(index))
    .map(({ 0: goal, index: offset }) => ({ goal, place: placeOf({ source, offset }) }));
}
