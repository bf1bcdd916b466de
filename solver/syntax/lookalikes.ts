/** What word processors and PDFs put in place of our characters. */

/** Signs whose meaning is certain. */
export const SIGNS = new Map([
  ['−', '-'],
  ['×', '*'],
  ['÷', '/'],
  ['≤', '#=<'],
  ['≥', '#>='],
  ['≠', '\\='],
  ['¬', '-'],
  ['∉', '∉'],
]);

/** One spelling for names that look the same. Raised and lowered characters stay, as `x²` is not `x2`. */
export function plainName(name: string): string {
  if (!/[^ -~]/.test(name)) return name;
  // Joiners and variation selectors after anything but a letter or a digit are kept: they shape emoji.
  return name
    .replace(/(?<=[\p{L}\p{N}_])\p{DI}+|[\u00AD\u200B\u200E\u200F\u2060\uFEFF]/gu, '')
    .replace(/[\p{LC}\p{Zs}\uFF10-\uFF19]/gu, (char) => char.normalize('NFKC'))
    .replace(/[‐‑−]/g, '-')
    .normalize();
}

/** What to write for a character that has no meaning. */
export function adviceOnCharacter(char: string): string {
  if ('‐‑‒–—―'.includes(char)) return 'It is a typographic dash. Write - instead.';
  if ('’”„‚`´«»'.includes(char)) return "It is a typographic quotation mark. Write ' instead.";
  const plain = { '。': '.', '、': ',', '∶': ':', '←': ':-' }[char] ?? char.normalize('NFKC');
  if (plain !== char && /^(?:[!-/:-@[-`{-~]+|\d)$/.test(plain) && !/\p{No}/u.test(char)) {
    return `It is a ${char >= '\u3000' ? 'full-width' : 'typographic'} character. Write ${plain} instead.`;
  }
  return /\p{DI}/u.test(char)
    ? 'It is invisible. Remove it.'
    : 'Remove it, or put the name that it is part of in single quotes.';
}
