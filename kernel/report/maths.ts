/** TeX in Markdown, with the delimiters that Jupyter reads, typeset by KaTeX when the page is made. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { TokenizerAndRendererExtension } from 'marked';
import { markup, Markup } from '../display/html/template.js';

const require = createRequire(import.meta.url);

/** The first group is the TeX. A single `$` must hug its formula, so that `$5 or $6` stays money. */
const FORMS: [pattern: RegExp, isDisplayed: boolean][] = [
  [/^\$\$([^]+?)\$\$/, true],
  [/^\\\\\[([^]+?)\\\\\]/, true],
  [/^(\\begin\{([a-z]+\*?)\}[^]*?\\end\{\2\})/i, true],
  [/^\\\\\(([^]+?)\\\\\)/, false],
  [/^\$(?!\s)((?:[^$\\`]|\\[^])+?)(?<!\s)\$(?!\d)/, false],
  [/^\$ ([^$`\n]*[\\^_=<>][^$`\n]*) \$(?!\d)/, false],
];

/** Stands for a formula while the HTML around it is sanitised. The characters are for private use. */
const PLACEHOLDER = /\uE000(\d+)\uE001/g;

export class Maths {
  private readonly formulas: string[] = [];
  /** What `\newcommand` defines in one formula holds in the later ones, as in Jupyter. */
  private readonly macros = {};

  /** A displayed formula may have lines that would start a list or a heading, so it is looked for as a block too. */
  readonly extensions: TokenizerAndRendererExtension[] = (['block', 'inline'] as const).map((level) => ({
    name: `${level}Maths`,
    level,
    start: (source) => (level === 'inline' ? /\$|\\\\[[(]|\\begin\{/ : /\n(?=\$\$|\\begin\{)/).exec(source)?.index,
    tokenizer(source) {
      for (const [pattern, isDisplayed] of FORMS) {
        const match = (isDisplayed || level === 'inline') && pattern.exec(source);
        if (match) return { type: `${level}Maths`, raw: match[0], tex: match[1], isDisplayed };
      }
      return undefined;
    },
    renderer: ({ tex, isDisplayed }) => `\uE000${this.formulas.push(this.typeset(tex, isDisplayed)) - 1}\uE001`,
  }));

  /** Puts the formulas in their places. One within a tag, as in an image's description, is left out. */
  restored({ source }: Markup): Markup {
    const restore = (part: string): string =>
      part.replace(PLACEHOLDER, (_, index: string) =>
        part.startsWith('<') ? '' : (this.formulas[Number(index)] ?? ''),
      );
    return new Markup(source.replace(/<[^>]*>|[^<]+/g, restore));
  }

  /** With its fonts inside it. It is empty if the page has no formula. */
  get stylesheet(): Markup {
    if (this.formulas.length === 0) return markup``;
    const read = (path: string): Buffer => readFileSync(require.resolve(`katex/dist/${path}`));
    const embedded = (_: string, font: string): string =>
      `src:url(data:font/woff2;base64,${read(font).toString('base64')}) format("woff2")`;
    return new Markup(String(read('katex.min.css')).replace(/src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g, embedded));
  }

  /** TeX that cannot be read is shown as it is, in red. */
  private typeset(tex: string, displayMode: boolean): string {
    const katex = require('katex') as typeof import('katex').default;
    const options = { displayMode, macros: this.macros, globalGroup: true, maxSize: 40, strict: false };
    return katex.renderToString(tex, { ...options, throwOnError: false });
  }
}
