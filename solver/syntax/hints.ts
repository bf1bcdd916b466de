/** Advice for habits from other languages, told from the text on each side of a syntax error. */
const COMPARISON = String.raw`[#.]?(?:=<|>=|[<>≤≥])`;
const NO_UNIT = 'A number has no unit. Write it alone, in one unit throughout. For a product, write 5 * X.';
const COMMENT = 'A comment starts with %, or stands between /* and */.';

/** What the line has before the error, what it has from there on, and the advice. The first that fits is given. */
const HABITS: [before: RegExp, after: RegExp, hint: string][] = [
  [/(?:)/, /^#?(?:!=|<>|\/=|~=)/, 'Write #<> for numbers that differ, or \\= for terms that differ.'],
  [/(?<![\w)\]])$/, /^\.\d/, 'A number starts with a digit: write 0.5 for .5.'],
  [/(?:)/, /^\/\//, COMMENT],
  [/\d$/, /^_\d/, 'Write a number with nothing between its digits.'],
  [/\b\d+$/, /^\p{L}/u, NO_UNIT],
  [/\b\d+ $/, /^(?:[mµμk]?[sglm]|sec|min|h)\b/, NO_UNIT],
  [
    new RegExp(`${COMPARISON}[^,;<>]+$`),
    new RegExp(`^${COMPARISON}`),
    'Comparisons do not chain. Write 1 < X, X < 5 for 1 < X < 5.',
  ],
  [/\s\/\/ *\p{L}[^,]*$/u, /^[\p{L}\d]/u, COMMENT],
];

export function hintAt(text: string, offset: number): string | undefined {
  const before = text.slice(Math.max(0, offset - 200), offset).replace(/^.*\n/s, '');
  const after = text.slice(offset, offset + 20);
  return HABITS.find(([left, right]) => left.test(before) && right.test(after))?.[2];
}
