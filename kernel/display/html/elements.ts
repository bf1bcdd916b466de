/**
 * The look of outputs. Styles are inline, since JupyterLab strips `<style>` from an untrusted notebook, and they set no
 * colour that depends on the theme. GitHub strips these too, so words and signs alone must carry the meaning.
 */
import type { Diagnostic } from '../../../solver/results.js';
import { excerptLines } from '../plain/diagnostic.js';
import { headline } from '../wording.js';
import { type Content, markup, type Markup } from './template.js';

/** Each is dark enough to bear white text, and light enough to show on a dark page. */
export const TONES = {
  good: '#1a7f37',
  doubtful: '#9a6700',
  bad: '#cf222e',
  known: '#a8480f',
  unsure: '#8250df',
  plain: '#59636e',
};
export type Tone = keyof typeof TONES;

/** A run of this many characters with no space must be allowed to break, or it would widen the page. */
const UNBROKEN = /\S{48}/;

export function badge(tone: Tone, text: string): Markup {
  return markup`<b style="color:#fff;background-color:${TONES[tone]};padding:1px 6px;white-space:nowrap">${text}</b>`;
}

export function muted(content: Content): Markup {
  return markup`<span style="opacity:0.7">${content}</span>`;
}

export function breakable(text: string): Content {
  return UNBROKEN.test(text) ? markup`<span style="word-break:break-word">${text}</span>` : text;
}

export function code(text: string): Markup {
  return markup`<code>${breakable(text)}</code>`;
}

/** A sentence in which source text stands between backticks. */
export function prose(text: string): Content {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? code(part) : breakable(part)));
}

export function line(content: Content): Markup {
  return markup`<div>${content}</div>`;
}

export function preformatted(content: Content): Markup {
  return markup`<pre style="margin:4px 0;white-space:pre-wrap">${content}</pre>`;
}

/** Sets content off with a rule down its left side. */
export function aside(tone: Tone, content: Content): Markup {
  return markup`<div style="margin:4px 0;padding-left:10px;border-left:3px solid ${TONES[tone]}">${content}</div>`;
}

/** A quotation stays indented where styles are stripped. */
export function indented(content: Content): Markup {
  return markup`<blockquote style="margin:0 4px;padding:0 0 0 14px;border-left:1px solid #aaa">${content}</blockquote>`;
}

export function fold(summary: Content, content: Content, open = false): Markup {
  return markup`<details${open && markup` open`}><summary>${summary}</summary>${content}</details>`;
}

export function table(headings: Content[], rows: Content): Markup {
  const header = headings.map((heading) => markup`<th style="text-align:left">${heading}</th>`);
  return markup`<table style="margin:6px 0"><thead><tr>${header}</tr></thead><tbody>${rows}</tbody></table>`;
}

export function row(cells: Content[]): Markup {
  return markup`<tr>${cells.map((cell) => markup`<td style="text-align:left;vertical-align:top">${cell}</td>`)}</tr>`;
}

const SEVERITY_TONES: Record<Diagnostic['severity'], Tone> = { error: 'bad', warning: 'known', note: 'plain' };

export function message(
  diagnostic: Diagnostic,
  tone: Tone = diagnostic.doubt ? 'doubtful' : SEVERITY_TONES[diagnostic.severity],
): Markup {
  const excerpt = excerptLines(diagnostic);
  return aside(tone, [
    line(prose(headline(diagnostic))),
    excerpt.length > 0 && preformatted(excerpt.join('\n')),
    diagnostic.hint !== undefined && line(prose(diagnostic.hint)),
  ]);
}

/** Why a search stopped, if it did, and then its warnings and notes. */
export function messages(stop: Diagnostic | undefined, diagnostics: Diagnostic[] = []): Content {
  return [stop && message(stop, 'unsure'), diagnostics.map((diagnostic) => message(diagnostic))];
}
