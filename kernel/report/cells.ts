/** A notebook's cells and their outputs as parts of the page. */
import { stripVTControlCharacters } from 'node:util';
import { type ICell, type ICodeCell, type IOutput, isCode, isError } from '@jupyterlab/nbformat';
import { type Content, markup, type Markup } from '../display/html/template.js';
import { hasTag } from '../runner/execute.js';
import { joined } from '../runner/read-notebook.js';
import { remarksOf } from '../runner/results.js';
import { fieldsOf, textOf } from './fields.js';
import type { Links } from './links.js';
import { linesOf, rulesListing } from './listing.js';
import type { Prose } from './markdown.js';
import { sanitiseOutput, sanitiseSvg } from './sanitise.js';

/** The types of output that the kernel gives and the page can show, the best first. */
const RENDERERS: [type: string, render: (data: string) => Content][] = [
  ['image/svg+xml', (svg) => markup`<figure>${sanitiseSvg(svg)}</figure>`],
  ['text/html', sanitiseOutput],
  ['text/plain', terminalHtml],
];

export const cellId = ({ execution_count: count }: ICodeCell): string => `report-cell-${count}`;

export function outputId({ cell, output }: { cell: ICodeCell; output: IOutput }): string {
  return `${cellId(cell)}-output-${cell.outputs.indexOf(output) + 1}`;
}

export class Cells {
  constructor(
    private readonly cells: ICell[],
    private readonly links: Links,
    private readonly prose: Prose,
    private readonly hideCode: boolean,
  ) {
    for (const cell of cells.filter(isCode)) {
      const lines = hideCode ? 0 : linesOf(joined(cell.source)).length;
      if (cell.execution_count !== null) links.add(`cell ${cell.execution_count}`, cellId(cell), lines);
    }
  }

  html(): Markup {
    return this.links.linked(markup`${this.cells.map((cell, index) => this.cellHtml(cell, index))}`);
  }

  private cellHtml(cell: ICell, index: number): Content {
    const text = joined(cell.source);
    if (text.trim() === '') return undefined;
    if (isCode(cell)) return this.codeHtml(cell, index);
    const content = cell.cell_type === 'markdown' ? this.prose.markdown(text, cell.attachments) : this.rawHtml(cell);
    return content && markup`<section class="prose">${content}</section>`;
  }

  /** A raw cell is meant for one format of output, and is left out of the others. */
  private rawHtml({ source, metadata, attachments }: ICell): Content {
    const text = joined(source);
    const format = textOf(metadata.raw_mimetype ?? metadata.format).toLowerCase();
    if (format.endsWith('html')) return this.prose.html(text, attachments);
    if (format.endsWith('markdown')) return this.prose.markdown(text, attachments);
    const isPlain = format === '' ? !/^\s*\\[a-z]{2}/i.test(text) : format === 'text/plain';
    return isPlain && terminalHtml(text);
  }

  private codeHtml(cell: ICodeCell, index: number): Content {
    const hasRun = cell.execution_count !== null;
    if (this.hideCode && !hasRun) return undefined;
    const id = hasRun ? cellId(cell) : `report-idle-${index + 1}`;
    const name = markup`<span class="count">${hasRun ? `cell ${cell.execution_count}` : 'not run'}</span>`;
    const scenarios = [...new Set(cell.outputs.flatMap((output) => remarksOf(output).check?.scenario ?? []))];
    const head = this.hideCode
      ? markup`<div class="hidden">${name}${scenarios.length > 0 && markup`<b>Scenario ${scenarios.join(' · ')}</b>`}</div>`
      : markup`<div class="rules">${name}${rulesListing(id, joined(cell.source))}</div>`;
    const outputs = cell.outputs.map((output) => {
      const { check, coverage } = remarksOf(output);
      const kind = check || coverage ? 'output evidence' : 'output';
      return markup`<div class="${kind}" id="${outputId({ cell, output })}">${outputHtml(output, cell)}</div>`;
    });
    return markup`<section class="cell" id="${id}">${head}${outputs}</section>`;
  }
}

function outputHtml(output: IOutput, cell: ICodeCell): Content {
  if (isError(output)) {
    const title = hasTag(cell, 'raises-exception') ? 'An error, as this cell expects' : 'Error';
    return markup`<div class="error"><b>${title}</b>${terminalHtml(output.traceback.join('\n'))}</div>`;
  }
  const forms = fieldsOf(output.data);
  const best = RENDERERS.find(([mime]) => mime in forms);
  return best?.[1](textOf(forms[best[0]]));
}

function terminalHtml(text: string): Markup {
  return markup`<pre>${stripVTControlCharacters(text)}</pre>`;
}
