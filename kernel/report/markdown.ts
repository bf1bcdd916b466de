/** The Markdown cells of one page as safe HTML, and the headings in them. */
import { Marked } from 'marked';
import { sourceHtml } from '../display/html/source.js';
import { markup, Markup } from '../display/html/template.js';
import { fieldsOf, textOf } from './fields.js';
import type { Links } from './links.js';
import { Maths } from './maths.js';
import { sanitiseProse } from './sanitise.js';

export interface Heading {
  depth: number;
  id: string;
  content: Markup;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };

export class Prose {
  readonly headings: Heading[] = [];
  readonly maths = new Maths();
  private readonly parser = new Marked({
    extensions: this.maths.extensions,
    renderer: { code: ({ lang, text }) => lang === 'prolog' && markup`<pre>${sourceHtml(text)}</pre>`.source },
  });

  constructor(private readonly links: Links) {}

  /** `attachments` are the cell's own images, which it names as `attachment:NAME`. */
  markdown(source: string, attachments?: unknown): Markup {
    return this.html(this.parser.parse(source, { async: false }), attachments);
  }

  html(source: string, attachments?: unknown): Markup {
    const { source: safe } = sanitiseProse(source, (address) => {
      const file = this.links.idOf(decoded(address).replace(/^\.\//, ''));
      return file ? `#${file}` : (attached(address, attachments) ?? address);
    });
    const named = safe.replace(/<h([1-6])([^>]*)>([^]*?)<\/h\1>/g, (_, depth, attributes, content) =>
      this.heading(Number(depth), attributes, content),
    );
    return this.maths.restored(new Markup(named));
  }

  /** Jupyter names a heading after its text, and links within a notebook rely on that. */
  private heading(depth: number, attributes: string, content: string): string {
    const text = content.replace(/<[^>]*>/g, '');
    const given = / id="([^"]*)"/.exec(attributes)?.[1];
    const wanted =
      given ??
      text
        .replace(/\uE000\d+\uE001/g, '')
        .trim()
        .replaceAll(' ', '-');
    const id = this.links.unique(wanted.replace(/&(amp|lt|gt|quot);/g, (_, name) => ENTITIES[name]) || 'section');
    this.headings.push({ depth, id, content: this.maths.restored(new Markup(text)) });
    const others = new Markup(attributes.replace(/ id="[^"]*"/, ''));
    return markup`<h${depth} id="${id}"${others}>${new Markup(content)}</h${depth}>`.source;
  }
}

function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

function attached(address: string, attachments: unknown): string | undefined {
  const match = Object.entries(fieldsOf(attachments)).find(([name]) =>
    [address, decoded(address)].includes(`attachment:${name}`),
  );
  const [image] = Object.entries(fieldsOf(match?.[1]));
  return image && `data:${image[0]};base64,${textOf(image[1]).replace(/\s/g, '')}`;
}
