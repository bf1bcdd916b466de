/** An executed notebook as one printable page that needs no network. Nothing in the notebook is trusted. */
import type { INotebookContent } from '@jupyterlab/nbformat';
import { summaryHtml } from '../display/html/checks.js';
import { type Content, markup } from '../display/html/template.js';
import { counted } from '../display/wording.js';
import { cellHtml } from './cells.js';
import { recordedChecks } from './checks.js';
import { fieldsOf, listOf, textOf } from './fields.js';
import { STYLESHEET } from './stylesheet.js';

/** Backs up the sanitiser: the browser itself refuses scripts and remote loads. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

export async function renderReport(notebook: INotebookContent, options: { title: string }): Promise<string> {
  const cells = listOf(notebook.cells).map(fieldsOf);
  const checks = recordedChecks(cells.flatMap((cell) => listOf(cell.outputs)));
  const page = markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${POLICY}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${options.title}</title>
        <style>${STYLESHEET}</style>
      </head>
      <body>
        <header>
          <h1>${options.title}</h1>
          ${incompleteness(cells)}
          ${checks.length > 0 && markup`<h2>Summary of checks</h2>${summaryHtml(checks)}`}
        </header>
        <main>${withoutTitle(cells, options.title).map(cellHtml)}</main>
      </body>
    </html>`;
  return `${page.source}\n`;
}

type Cell = Record<string, unknown>;

/** A summary in which every check passes would mislead, if cells with other checks failed or never ran. */
function incompleteness(cells: Cell[]): Content {
  const code = cells.filter((cell) => cell.cell_type === 'code' && textOf(cell.source).trim() !== '');
  const failed = code.filter((cell) => listOf(cell.outputs).some((output) => fieldsOf(output).output_type === 'error'));
  const skipped = code.filter((cell) => typeof cell.execution_count !== 'number' && !failed.includes(cell));
  const problems = [
    ...failed.map(({ execution_count: n }) => `${typeof n === 'number' ? `cell ${n}` : 'a cell'} ended with an error`),
    ...(skipped.length > 0 ? [`${counted(skipped.length, 'cell')} did not run`] : []),
  ];
  return problems.length > 0 && markup`<p class="error"><b>This report is incomplete:</b> ${problems.join('; ')}.</p>`;
}

/** A notebook that opens with the page's title need not say it again. */
function withoutTitle(cells: Cell[], title: string): Cell[] {
  const [first, ...rest] = cells;
  if (first?.cell_type !== 'markdown') return cells;
  const [heading, ...lines] = textOf(first.source).trimStart().split('\n');
  return heading.trim() === `# ${title}` ? [{ ...first, source: lines.join('\n') }, ...rest] : cells;
}
