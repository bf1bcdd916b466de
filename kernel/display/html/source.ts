/** Light syntax colouring for rules. It never fails: what it does not recognise stays as it is. */
import { type Content, joined, markup } from './template.js';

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
  return joined(sourceLines(source), '\n');
}

/** Each line's markup is whole, even within a comment of several lines. */
export function sourceLines(source: string): Content[] {
  const lines: Content[][] = [[]];
  for (const [token, ...groups] of source.matchAll(TOKEN)) {
    const colour = TOKENS[groups.findIndex((group) => group !== undefined)]?.[1];
    token.split('\n').forEach((text, index) => {
      if (index > 0) lines.push([]);
      lines.at(-1)!.push(colour && text ? markup`<span style="color:${colour}">${text}</span>` : text);
    });
  }
  return lines;
}
