/** The one way to build HTML: a template tag that escapes everything that it did not build itself. */
import { printable } from '../plain/lines.js';

/** Markup that is safe as it stands. Only `markup` and a sanitiser have reason to make one. */
export class Markup {
  constructor(readonly source: string) {}
}

/** `false` and `undefined` render as nothing, so that a part can be conditional. */
export type Content = Markup | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * Values are safe as text and within double-quoted attributes. A line break in the template is dropped with the
 * indentation after it. The tag is not called `html` because Prettier would then reflow the templates, and add spaces.
 */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part.replace(/\n\s*/g, '') + render(values[index])).join(''));
}

export function joined(items: Content[], separator: Content): Markup {
  return new Markup(items.map(render).join(render(separator)));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
