/** Light syntax colouring for rules. It never fails: what it does not recognise stays as it is. */
import { type Content, markup } from './template.js';

/** Each pattern's colour reads on a light page and on a dark one. */
const TOKENS: [pattern: RegExp, colour?: string][] = [
  [/%.*|\/\*[^]*?(?:\*\/|$)/, '#768390'],
  [/'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"/, '#c2602d'],
  [/#[a-z_]+|:-|\?-|::|not(?![\p{L}\p{N}_])/u, '#9a5fe0'],
  [/[\p{Lu}_][\p{L}\p{N}_]*/u, '#2f81d6'],
  [/\d+(?:\.\d+)?/, '#2a9150'],
  [/\p{L}[\p{L}\p{N}_]*/u],
];
const TOKEN = new RegExp(`${TOKENS.map(([pattern]) => `(${pattern.source})`).join('|')}|[^]`, 'gu');

export function sourceHtml(source: string): Content {
  return Array.from(source.matchAll(TOKEN), ([text, ...groups]) => {
    const colour = TOKENS[groups.findIndex((group) => group !== undefined)]?.[1];
    return colour ? markup`<span style="color:${colour}">${text}</span>` : text;
  });
}
