/** Markdown cells as safe HTML. */
import { Marked } from 'marked';
import { markup, Markup } from '../display/html/template.js';
import { sourceHtml } from '../display/html/source.js';
import { fieldsOf, textOf } from './fields.js';
import { sanitiseProse } from './sanitise.js';

/** `attachments` are the cell's own images, which it names as `attachment:NAME`. */
export function markdownHtml(source: string, attachments?: unknown): Markup {
  const renderer = new Marked({
    walkTokens(token) {
      if (token.type === 'image') token.href = attached(token.href, attachments) ?? token.href;
    },
    renderer: {
      // Jupyter names a heading after its text, and links within a notebook rely on that.
      heading({ depth, text, tokens }) {
        const content = new Markup(this.parser.parseInline(tokens));
        return markup`<h${depth} id="${text.replace(/[`*]/g, '').replaceAll(' ', '-')}">${content}</h${depth}>`.source;
      },
      code: ({ lang, text }) => lang === 'prolog' && markup`<pre>${sourceHtml(text)}</pre>`.source,
    },
  });
  return sanitiseProse(renderer.parse(source, { async: false }));
}

function attached(href: string, attachments: unknown): string | undefined {
  const match = Object.entries(fieldsOf(attachments)).find(
    ([name]) => href === `attachment:${name}` || href === `attachment:${name.replaceAll(' ', '%20')}`,
  );
  const [image] = Object.entries(fieldsOf(match?.[1]));
  return image && `data:${image[0]};base64,${textOf(image[1]).replace(/\s/g, '')}`;
}
