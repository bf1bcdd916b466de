/** Laying out lines of text for a terminal. */

/** A cell wider than this sticks out of its column, so that one huge number does not pad every row. */
const WIDEST_COLUMN = 60;

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u;
const COMBINING = /[\u0300-\u036f]/;
// eslint-disable-next-line no-control-regex -- these are the characters to find
const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g;

/** Replaces the control characters, which a terminal would obey and XML forbids. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROL, '\ufffd');
}

export function joinLines(lines: string[]): string {
  return printable(lines.join('\n'));
}

/** The number of terminal columns that the text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const letter of text) width += letter < '\u0300' ? 1 : WIDE.test(letter) ? 2 : COMBINING.test(letter) ? 0 : 1;
  return width;
}

export function indent(lines: string[], columns = 2): string[] {
  const margin = ' '.repeat(columns);
  return lines.map((line) => margin + line.replaceAll('\n', `\n${margin}`));
}

/** One line a row, with the cells in columns. */
export function aligned(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      const width = widthOf(cell);
      widths[column] = Math.max(widths[column] ?? 0, width > WIDEST_COLUMN ? 0 : width);
    });
  }
  const padded = (cell: string, column: number): string =>
    cell + ' '.repeat(Math.max(0, widths[column] - widthOf(cell)));
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}
