/** A notebook's cells and their outputs as parts of the page. */
import { stripVTControlCharacters } from 'node:util';
import { sourceHtml } from '../display/html/source.js';
import { type Content, markup } from '../display/html/template.js';
import { fieldsOf, listOf, textOf } from './fields.js';
import { markdownHtml } from './markdown.js';
import { sanitiseOutput, sanitiseSvg } from './sanitise.js';

const bitmap = (type: string) => (data: string) => markup`<img alt="figure" src="data:${type};base64,${data}">`;

/** The types of output that the page can show, the best first. */
const RENDERERS: [type: string, render: (data: string) => Content][] = [
  ['image/svg+xml', (svg) => markup`<figure>${sanitiseSvg(svg)}</figure>`],
  ['text/html', sanitiseOutput],
  ['text/markdown', markdownHtml],
  ['image/png', bitmap('image/png')],
  ['image/jpeg', bitmap('image/jpeg')],
  ['text/plain', terminalHtml],
];

export function cellHtml(cell: unknown): Content {
  const { cell_type: type, source, attachments, outputs, execution_count: count } = fieldsOf(cell);
  const text = textOf(source);
  if (text.trim() === '' && listOf(outputs).length === 0) return undefined;
  if (type === 'markdown') return markup`<section class="prose">${markdownHtml(text, attachments)}</section>`;
  if (type !== 'code') return terminalHtml(text);
  const name = typeof count === 'number' ? `cell ${count}` : 'not run';
  return markup`
    <section class="cell">
      <div class="rules"><span class="count">${name}</span><pre>${sourceHtml(text)}</pre></div>
      ${listOf(outputs).map((output) => markup`<div class="output">${outputHtml(output)}</div>`)}
    </section>`;
}

function outputHtml(output: unknown): Content {
  const { output_type: type, text, data, ename, evalue, traceback } = fieldsOf(output);
  if (type === 'stream') return terminalHtml(textOf(text));
  if (type === 'error') {
    const message = listOf(traceback).map(textOf).join('\n') || `${textOf(ename)}: ${textOf(evalue)}`;
    return markup`<div class="error"><b>Error</b>${terminalHtml(message)}</div>`;
  }
  const forms = fieldsOf(data);
  const best = RENDERERS.find(([mime]) => mime in forms);
  return best?.[1](textOf(forms[best[0]]));
}

function terminalHtml(text: string): Content {
  return markup`<pre>${stripVTControlCharacters(text)}</pre>`;
}
