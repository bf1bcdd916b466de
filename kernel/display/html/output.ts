/** The HTML of each kind of output that is not a figure. */
import type { HelpTopic, Output } from '../../session/outputs.js';
import { inputFacts, whyScope } from '../narratives.js';
import { clauseLines } from '../plain/output.js';
import { counted, definedText, firstOf, keptText, statisticsTable, WHY_REMARKS } from '../wording.js';
import { answersHtml, STATUS_BADGES } from './answers.js';
import { checkHtml, reportHtml } from './checks.js';
import { coverageHtml } from './coverage.js';
import { code, fold, indented, line, message, messages, muted, preformatted, prose, row, table } from './elements.js';
import { failureHtml, proofHtml } from './explanation.js';
import { sourceHtml } from './source.js';
import { type Content, markup } from './template.js';

type Written = Exclude<Output, { kind: 'timeline' | 'plot' }>;

const WHY_LIMITS = { rows: 300, depth: 30 };
const WHY_ADVICE = 'Ask `#why` about one of them, or run `eventcalc solve --tree`, to see more.';
const KEPT_FACTS = 50;

export function outputHtml(output: Written): string {
  const body = markup`${contentOf(output)}`;
  // Front ends would typeset whatever stands between two dollar signs, or after a backslash, as mathematics.
  const guard = /[$\\]/.test(body.source) && markup` class="tex2jax_ignore mathjax_ignore"`;
  return markup`<div${guard} style="line-height:1.6">${body}</div>`.source;
}

function contentOf(output: Written): Content {
  switch (output.kind) {
    case 'defined':
      return muted(definedText(output));
    case 'answers':
      return answersHtml(output.result, output.scenario);
    case 'diagnostic':
      return message(output.diagnostic);
    case 'why':
      return [
        line([STATUS_BADGES[output.status], ' ', code(output.goal), ' ', WHY_REMARKS[output.status], whyScope(output)]),
        Boolean(output.inputs?.length) && rules(inputFacts(output.inputs)),
        output.proof && proofHtml(output.proof, WHY_LIMITS, WHY_ADVICE),
        output.failure && failureHtml(output.failure, true),
        messages(output.stop),
      ];
    case 'check':
      return checkHtml(output.check);
    case 'report':
      return reportHtml(output.checks);
    case 'coverage':
      return coverageHtml(output.coverage);
    case 'kept': {
      const { facts } = output;
      const summary = muted(keptText(facts));
      return facts.length === 0 ? summary : fold(summary, rules(firstOf(facts, KEPT_FACTS)), facts.length <= 5);
    }
    case 'listing':
      return listingHtml(output);
    case 'stats': {
      const { rows, summary } = statisticsTable(output);
      return [table(rows[0], rows.slice(1).map(row)), line(muted(summary))];
    }
    case 'help':
      return output.topics.map(topicHtml);
  }
}

function listingHtml({ title, topics, clauses, omitted }: Extract<Output, { kind: 'listing' }>): Content {
  return [
    line(markup`<b>${title}</b>`),
    topics.map(topicHtml),
    clauses.length > 0 && rules(clauses.flatMap(clauseLines)),
    omitted > 0 && line(muted(`… and ${counted(omitted, 'more clause')}`)),
    topics.length + clauses.length + omitted === 0 && line(muted('No clauses.')),
  ];
}

function topicHtml({ usage, text }: HelpTopic): Content {
  return [rules([usage]), indented(text.split(/\n{2,}/).map((paragraph) => line(prose(paragraph))))];
}

function rules(lines: string[]): Content {
  return preformatted(sourceHtml(lines.join('\n')));
}
