/** The page's anchors, and the links that take a citation such as `pump.pl, line 12` to its line. */
import { markup, Markup } from '../display/html/template.js';

/** A cell or a file that the page has. */
interface Target {
  id: string;
  /** How many of its lines have anchors. */
  lines: number;
  cited: Set<number>;
}

export const lineId = (id: string, line: number): string => `${id}-line-${line}`;

/** Changes the text between the tags of well-formed HTML, outside links and drawings. The text stays escaped. */
export function mapText(html: string, change: (text: string, tag: string) => string): string {
  let depth = 0;
  return html.replace(/(<[^>]*>|^)([^<]*)/g, (_, tag: string, text: string) => {
    if (/^<(?:a|svg)[\s>]/.test(tag)) depth++;
    else if (/^<\/(?:a|svg)>/.test(tag)) depth--;
    return tag + (depth > 0 || text === '' ? text : change(text, tag));
  });
}

export class Links {
  /** By their names as the page spells them. */
  private readonly targets = new Map<string, Target>();
  private readonly ids = new Set<string>();
  private citation?: RegExp;

  /** An id that no other element has. */
  unique(wanted: string): string {
    let id = wanted;
    for (let n = 2; this.ids.has(id); n++) id = `${wanted}-${n}`;
    this.ids.add(id);
    return id;
  }

  add(name: string, id: string, lines: number): void {
    this.targets.set(markup`${name}`.source, { id, lines, cited: new Set() });
    this.citation = undefined;
  }

  idOf(name: string): string | undefined {
    return this.targets.get(markup`${name}`.source)?.id;
  }

  /** The lines that links so far lead to. */
  citedIn(name: string): ReadonlySet<number> {
    return this.targets.get(markup`${name}`.source)?.cited ?? new Set();
  }

  /** Links each citation, and each name of a file that stands alone as code. */
  linked({ source: html }: Markup): Markup {
    if (this.targets.size === 0) return new Markup(html);
    const names = [...this.targets.keys()].map((name) => name.replace(/[^\w ]/g, '\\$&'));
    const citation = (this.citation ??= new RegExp(`(?<![\\w./-])(${names.join('|')}), line (\\d+)`, 'g'));
    const link = (text: string, name: string, number = '0'): string => {
      const { id, lines, cited } = this.targets.get(name)!;
      const line = Number(number);
      cited.add(line);
      return `<a href="#${line >= 1 && line <= lines ? lineId(id, line) : id}">${text}</a>`;
    };
    return new Markup(
      mapText(html, (text, tag) =>
        tag === '<code>' && this.targets.has(text) ? link(text, text) : text.replace(citation, link),
      ),
    );
  }
}
