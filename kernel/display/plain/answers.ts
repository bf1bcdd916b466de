/** A query's result as text: its status, then a line an answer. */
import type { Answer, QueryResult } from '../../../solver/results.js';
import { extraColumns, hasTable, moreRemark, statements, statusRemark, unconstrained } from '../answers.js';
import { answersRemark, inputFacts } from '../narratives.js';
import { inScenario } from '../wording.js';
import { diagnosticLines, stopLines } from './diagnostic.js';
import { proofLines } from './explanation.js';
import { aligned, indent } from './lines.js';
import type { TextStyle } from './output.js';

export function answersLines(result: QueryResult, scenario: string | undefined, style: TextStyle): string[] {
  const remark = statusRemark(result);
  const more = moreRemark(result);
  const rows = hasTable(result) ? tableRows(result) : [];
  return [
    `?- ${result.query}.${scenario === undefined ? '' : `  %${inScenario(scenario)}`}`,
    remark ? `${result.status}: ${remark}` : result.status,
    ...result.answers.flatMap((answer, index) => [
      ...indent(rows.slice(index, index + 1)),
      ...indent(inputFacts(answer.inputs), rows.length > 0 ? 4 : 2),
      ...(style.tree ? indent(justificationLines(answer, style), rows.length > 0 ? 4 : 2) : []),
    ]),
    ...[answersRemark(result), more].filter((text) => text !== undefined),
    ...stopLines(result.stop),
    ...result.diagnostics.flatMap(diagnosticLines),
  ];
}

function tableRows({ variables, answers }: QueryResult): string[] {
  const extras = extraColumns(answers);
  return aligned(
    answers.map((answer, index) => [
      ...(answers.length > 1 ? [`${index + 1}.`] : []),
      ...variables.map((name) => {
        const value = answer.values[name];
        return statements(name, value).join(', ') || `${name} is ${unconstrained(value)}`;
      }),
      ...extras.map(({ title, items }) => (items(answer).length > 0 ? `${title} ${items(answer).join(', ')}` : '')),
    ]),
  );
}

function justificationLines({ proof, model }: Answer, { human, rows }: TextStyle): string[] {
  return [
    ...(proof ? ['Justification:', ...indent(proofLines(proof, human, rows))] : []),
    ...(model ? [`Model: { ${model.join(', ')} }`] : []),
  ];
}
