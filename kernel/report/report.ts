/** An executed notebook as one printable page that needs no network. Nothing that the notebook's author wrote can run. */
import type { ICell, INotebookContent } from '@jupyterlab/nbformat';
import { type Content, joined as separated, markup } from '../display/html/template.js';
import { joined } from '../runner/read-notebook.js';
import { resultsOf } from '../runner/results.js';
import { Appendix, dateHtml, type Provenance } from './appendix.js';
import { Cells, outputId } from './cells.js';
import { Links } from './links.js';
import { type Heading, Prose } from './markdown.js';
import { STYLESHEET } from './stylesheet.js';
import { findingsHtml, incompleteness, provedHtml, type Settings } from './summary.js';

export interface ReportOptions {
  title: string;
  provenance: Provenance;
  settings?: Settings;
  hideCode?: boolean;
}

/** Backs up the sanitiser: the browser itself refuses scripts and remote loads. */
const POLICY =
  "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

type Entry = [id: string, name: Content];

export function renderReport(notebook: INotebookContent, options: ReportOptions): string {
  const { title, provenance, settings = new Map(), hideCode = false } = options;
  const results = resultsOf(notebook);
  const links = new Links();
  const prose = new Prose(links);
  const appendix = new Appendix(provenance, links);
  const [titleId, cells] = withoutTitle(notebook.cells, title);
  const body = new Cells(cells, links, prose, hideCode).html();
  const [findings, proved] = [findingsHtml(results), provedHtml(results, settings)];
  const summary = links.linked(markup`${incompleteness(results)}${findings}${proved}`);

  const opening: Entry[] = [];
  if (findings) opening.push(['report-findings', 'Findings']);
  if (proved) opening.push(['report-proved', 'What was proved']);
  if (results.coverage) opening.push([outputId(results.coverage), 'Coverage of the requirements']);
  const shortcuts: Entry[] = [...opening, ['report-contents', 'Contents'], ['report-appendix', 'Appendix']];
  const files = appendix.listed.map(({ id, name }): Entry => [id, name]);
  const page = markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${POLICY}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${title}</title>
        <style>${prose.maths.stylesheet}${STYLESHEET}</style>
      </head>
      <body>
        <header>
          <h1 id="${titleId}">${title}</h1>
          <p class="byline">${provenance.notebook.name} · eventcalc ${provenance.version} · ${dateHtml(provenance.date)}</p>
          <p class="shortcuts">${separated(shortcuts.map(entryLink), ' · ')}</p>
          ${summary}
        </header>
        <nav><h2 id="report-contents">Contents</h2>${contents(opening, prose.headings, files)}</nav>
        <main>${body}</main>
        <footer>${appendix.html()}</footer>
      </body>
    </html>`;
  return `${page.source}\n`;
}

const entryLink = ([id, name]: Entry): Content => markup`<a href="#${id}">${name}</a>`;

/** The three highest levels of heading that the notebook uses. */
function contents(opening: Entry[], headings: Heading[], files: Entry[]): Content {
  const depths = [...new Set(headings.map(({ depth }) => depth))].sort().slice(0, 3);
  const item = (entry: Entry, level = 0): Content => markup`<li class="level-${level}">${entryLink(entry)}</li>`;
  return markup`<ul>
    ${opening.map((entry) => item(entry))}
    ${headings.map(({ depth, id, content }) => depths.includes(depth) && item([id, content], depths.indexOf(depth)))}
    ${item(['report-appendix', 'Appendix'])}
    ${files.map((entry) => item(entry, 1))}</ul>`;
}

/** A notebook that opens with the page's title need not say it again. The page's heading takes that one's id. */
function withoutTitle(cells: ICell[], title: string): [id: string, cells: ICell[]] {
  const [first, ...rest] = cells;
  const [heading, ...lines] = first?.cell_type === 'markdown' ? joined(first.source).trimStart().split('\n') : [];
  if (heading?.trim() !== `# ${title}`) return ['report-title', cells];
  return [title.replaceAll(' ', '-'), [{ ...first, source: lines.join('\n') }, ...rest]];
}
