/** Source text with a number and an anchor on each line. */
import { sourceLines } from '../display/html/source.js';
import { type Content, joined, markup, type Markup } from '../display/html/template.js';
import { lineId } from './links.js';

export function linesOf(text: string): string[] {
  return text
    .replace(/^\uFEFF/, '')
    .replace(/(?:\r\n?|\n)$/, '')
    .split(/\r\n?|\n/);
}

export function rulesListing(id: string, text: string): Markup {
  return listing(id, [...sourceLines(linesOf(text).join('\n')).entries()]);
}

/** Each line comes with its index. The numbers are drawn by the stylesheet, so that they are not copied with the text. */
export function listing(id: string, lines: [index: number, content: Content][]): Markup {
  const rows = lines.map(([index, content], at) => {
    const gap = index > (lines[at - 1]?.[0] ?? -1) + 1 && markup`<span>⋮</span>`;
    return [gap, markup`<span id="${lineId(id, index + 1)}" data-line="${index + 1}">${content}</span>`];
  });
  return markup`<pre class="listing">${joined(rows, '\n')}</pre>`;
}
