/** The text of each kind of output. */
import type { HelpTopic, ListedClause, Output } from '../../session/outputs.js';
import { inputFacts, whyScope } from '../narratives.js';
import { counted, definedText, firstOf, keptText, placeText, statisticsTable, WHY_REMARKS } from '../wording.js';
import { answersLines } from './answers.js';
import { checkLines, reportLines } from './checks.js';
import { coverageLines } from './coverage.js';
import { diagnosticLines, stopLines } from './diagnostic.js';
import { failureLines, proofLines } from './explanation.js';
import { plotLines, timelineLines } from './figures.js';
import { aligned, indent } from './lines.js';

export interface TextStyle {
  /** Show each answer's justification and model. */
  tree: boolean;
  /** Give proofs in English. */
  human: boolean;
  /** The most rows that one proof or one list may take. */
  rows: number;
}

export function outputLines(output: Output, style: TextStyle): string[] {
  switch (output.kind) {
    case 'defined':
      return [definedText(output)];
    case 'answers':
      return answersLines(output.result, output.scenario, style);
    case 'diagnostic':
      return diagnosticLines(output.diagnostic);
    case 'why':
      return [
        `${output.status}: ${output.goal} ${WHY_REMARKS[output.status]}${whyScope(output)}`,
        ...indent(inputFacts(output.inputs)),
        ...indent(output.proof ? proofLines(output.proof, style.human, style.rows) : []),
        ...indent(output.failure ? failureLines(output.failure) : []),
        ...stopLines(output.stop),
      ];
    case 'check':
      return checkLines(output.check, style);
    case 'report':
      return reportLines(output.checks);
    case 'coverage':
      return coverageLines(output.coverage);
    case 'timeline':
      return timelineLines(output.timeline, output.scenario, style.rows);
    case 'plot':
      return plotLines(output.plot, output.scenario, style.rows);
    case 'kept':
      return [keptText(output.facts), ...indent(firstOf(output.facts, style.rows))];
    case 'listing':
      return [
        output.title,
        ...output.topics.flatMap(topicLines),
        ...output.clauses.flatMap(clauseLines),
        ...(output.omitted > 0 ? [`… and ${counted(output.omitted, 'more clause')}`] : []),
        ...(output.topics.length + output.clauses.length + output.omitted === 0 ? ['No clauses.'] : []),
      ];
    case 'stats': {
      const { rows, summary } = statisticsTable(output);
      return [...aligned(rows), summary];
    }
    case 'help':
      return output.topics.flatMap(topicLines);
  }
}

function topicLines({ usage, text }: HelpTopic): string[] {
  return [usage, ...indent([text], 4)];
}

/** A clause as source text, with its comment above it and its place after it. */
export function clauseLines({ text, comment, place }: ListedClause): string[] {
  const comments = comment ? comment.split('\n').map((line) => (line.startsWith('%') ? line : `% ${line}`)) : [];
  return [...comments, `${text}  % ${placeText(place)}`];
}
