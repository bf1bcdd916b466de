/** Tables as people save them: the one reader of CSV, for logs and for exports of requirements. */
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../problem.js';
import { diagnose, type Origin, type Source } from '../syntax/source.js';

export interface TableRow {
  /** Trimmed, and one for each column at least. */
  readonly cells: string[];
  /** Where the row starts, counting from 1. */
  readonly line: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
/** How many lines of titles and details may stand above the header. */
const MAX_PREAMBLE = 200;
/** How many characters are split into rows at a time. */
const BLOCK = 16_384;

/** Names of columns are the same whatever their letter case and spacing. */
const folded = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
const isBlank = (cells: readonly string[]): boolean => cells.every((cell) => cell === '');
/** A table that was copied from a Markdown page may still have the lines that enclosed it. */
const isFence = (cells: readonly string[]): boolean =>
  /^(?:`{3,}|~{3,})\s*\w*$/.test(cells[0]) && isBlank(cells.slice(1));

export class CsvTable {
  readonly delimiter: string;
  readonly header: readonly string[];
  readonly headerLine: number;
  /** The index of each column that was wanted. */
  readonly columns: readonly number[];
  /** The lines above the header that are not blank. */
  readonly preamble: TableRow[] = [];
  private readonly start: number;

  /** The header is the first line that has one of the names of each `wanted` column. `hint` says what to do if none has. */
  constructor(
    readonly source: Source,
    wanted: readonly (readonly string[])[],
    hint: string,
  ) {
    const lines = source.text.split('\n', MAX_PREAMBLE);
    let best = { score: -1, delimiter: ',', index: 0, header: [] as string[] };
    search: for (const [index, line] of lines.entries()) {
      for (const delimiter of DELIMITERS) {
        const header = headerCells(line, delimiter);
        const found = wanted.filter((names) => indexOf(header, names) >= 0).length;
        const score = 2 * found + (header.length > 1 ? 1 : 0);
        if (score > best.score) best = { score, delimiter, index, header };
        if (found === wanted.length && header.length > 1) break search;
      }
    }
    ({ delimiter: this.delimiter, header: this.header } = best);
    this.headerLine = best.index + 1;
    this.columns = wanted.map((names) => this.find(names));
    const missing = wanted[this.columns.indexOf(-1)];
    if (missing) {
      const names = this.header.filter(Boolean).slice(0, 12);
      const has =
        source.text.trim() === '' ? 'The file is empty.' : `This line has: ${names.join(', ').slice(0, 200)}.`;
      this.fail(this.headerLine, `there is no column called ${missing.join(' or ')}. ${has}`, hint);
    }
    this.start = lines.slice(0, this.headerLine).reduce((sum, { length }) => sum + length + 1, 0);
    for (const [index, line] of lines.slice(0, best.index).entries()) {
      const cells = headerCells(line, this.delimiter);
      if (!isBlank(cells) && !isFence(cells)) this.preamble.push({ cells, line: index + 1 });
    }
  }

  /** The index of the column that has the first of these names to occur in the header, or -1. */
  find(names: readonly string[]): number {
    const index = indexOf(this.header, names);
    if (index >= 0 && indexOf(this.header.slice(index + 1), [this.header[index]]) >= 0)
      this.fail(this.headerLine, `two columns are called ${this.header[index]}.`, 'Rename one of them.');
    return index;
  }

  /** The rows below the header, but for blank ones, Markdown's fences and the header again, as where files were joined. */
  *rows(): Generator<TableRow> {
    const { text } = this.source;
    const width = this.header.length;
    const [key] = this.columns;
    let line = this.headerLine + 1;
    for (let from = this.start; from < text.length;) {
      const { records, to, quoted } = this.block(from, line);
      from = to;
      for (const cells of records) {
        const row = { cells, line };
        line += quoted ? linesOf(cells) : 1;
        for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
        if (isFence(cells)) continue;
        while (cells.length < width) cells.push('');
        if (cells.length > width && !isBlank(cells.slice(width))) this.tooWide(row);
        if (cells[key] === '' ? !isBlank(cells) : cells[key] !== this.header[key] || !this.isHeader(cells)) yield row;
      }
    }
  }

  at(line: number): Origin {
    return { source: this.source, offset: this.source.startOf(line) };
  }

  fail(line: number, message: string, hint: string): never {
    throw new InputError(diagnose('error', { code: 'csv', message, hint, at: this.at(line) }));
  }

  private isHeader(cells: readonly string[]): boolean {
    return this.header.every((name, i) => name === cells[i]);
  }

  /** The records of some whole lines from an offset. A block grows until it ends outside quotes. */
  private block(from: number, line: number): { records: string[][]; to: number; quoted: boolean } {
    const { text } = this.source;
    for (let size = BLOCK; ; size *= 2) {
      const to = text.indexOf('\n', from + size) + 1 || text.length;
      const part = text.slice(from, to);
      if (!part.includes('"')) {
        const lines = (part.endsWith('\n') ? part.slice(0, -1) : part).split('\n');
        return { records: lines.map((each) => each.split(this.delimiter)), to, quoted: false };
      }
      try {
        return { records: recordsOf(part, this.delimiter), to, quoted: true };
      } catch (error) {
        if (!(error instanceof CsvError)) throw error;
        if (error.code === 'CSV_QUOTE_NOT_CLOSED' && to < text.length) continue;
        const whole = error.records === 0 ? [] : recordsOf(part, this.delimiter, error.records as number);
        const passed = whole.reduce((sum, cells) => sum + linesOf(cells), 0);
        const hint = 'A quoted cell starts and ends with ". Inside it, write "" for one ".';
        this.fail(line + passed, 'a quoted cell of this row is not closed where the cell ends.', hint);
      }
    }
  }

  private tooWide({ cells, line }: TableRow): never {
    const hint =
      this.delimiter === ','
        ? 'Name every column in the header. Put a cell that has a comma, such as "1,5", in double quotes.'
        : 'Name every column in the header, and put a cell that has the separator in double quotes.';
    this.fail(line, `this row has ${cells.length} cells, and the header has ${this.header.length}.`, hint);
  }
}

const linesOf = (cells: readonly string[]): number =>
  cells.reduce((sum, cell) => sum + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);

/** All of them, or the first `most`. */
function recordsOf(text: string, delimiter: string, most?: number): string[][] {
  return parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    to: most,
  });
}

/** A title may have any text, so a line that is not CSV is one cell. A header may be written as a comment. */
function headerCells(line: string, delimiter: string): string[] {
  const text = line.replace(/^#\s*(?=[\p{L}"])/u, '');
  try {
    return (text.includes('"') ? recordsOf(text, delimiter)[0] : text.split(delimiter)).map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return [text];
    throw error;
  }
}

function indexOf(header: readonly string[], names: readonly string[]): number {
  const cells = header.map(folded);
  return names.map((name) => cells.indexOf(folded(name))).find((index) => index >= 0) ?? -1;
}
