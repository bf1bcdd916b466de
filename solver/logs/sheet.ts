/** A table of events, checked from top to bottom once and then kept in a packed form. */
import { Rational } from '../linear/rational.js';
import { plainName } from '../syntax/lookalikes.js';
import type { Source } from '../syntax/source.js';
import type { LogColumns } from '../syntax/statement.js';
import { identical, Kind, Struct } from '../syntax/term.js';
import { Cells } from './cells.js';
import { Census } from './census.js';
import { CsvTable, type TableRow } from './csv.js';
import { PackedRows } from './rows.js';
import { DAY, readTimestamp, type Timestamp } from './timestamps.js';

export interface Row {
  readonly time: Rational;
  readonly event: Struct;
  readonly line: number;
}

/** From the moment `from`, in seconds of UTC, the clocks are `offset` seconds ahead. */
export interface TimeZone {
  readonly from: number;
  readonly offset: number;
}

/** How many distinct events are kept, so that rows share them. */
const SHARED = 20_000;
/** A log whose offset changes more often than this has several clocks. */
const MAX_ZONES = 64;

const COLUMNS_HINT = `The header needs a column time, or timestamp, and a column event. To name others, add: using time 'Stamp', event 'Kind'.`;
const TIME_HINT = 'A time is a number, a timestamp such as 2026-03-01T08:00:00Z, or a clock time such as 08:00:00.';

const sheets = new WeakMap<Source, Map<string, Sheet>>();

export class Sheet {
  readonly table: CsvTable;
  readonly census = new Census();
  /** The time of the top row, unless times are numbers. Those of rows are then seconds from its whole second. */
  top?: { readonly stamp: Timestamp; readonly text: string; readonly line: number };
  /** The earliest row and the latest, if there are any. */
  first?: Row;
  last?: Row;
  /** The lines below the header that start with `#`. */
  readonly comments: number[] = [];
  /** The positions of the rows that have the time and the event of an earlier one. */
  readonly repeats: number[] = [];
  zones: TimeZone[] = [];
  private readonly packed: PackedRows;
  private readonly cells: Cells;
  /** An event that is not shared is kept as the text of its cells, which is smaller. */
  private readonly events: (Struct | string)[] = [];
  private readonly others: readonly number[];

  /** Throws an `InputError` at the first row that cannot be read in exactly one way. */
  static of(source: Source, columns: LogColumns): Sheet {
    const key = JSON.stringify([columns.time, columns.event]);
    if (!sheets.has(source)) sheets.set(source, new Map());
    const known = sheets.get(source)!;
    if (!known.has(key)) {
      const first = new Sheet(source, columns);
      const sheet = first.cells.misread ? new Sheet(source, columns, first.cells.misread) : first;
      sheet.cells.settle();
      known.set(key, sheet);
    }
    return known.get(key)!;
  }

  private constructor(source: Source, { time, event }: LogColumns, thousands?: string) {
    const table = new CsvTable(source, [time ? [time] : ['time', 'timestamp'], [event ?? 'event']], COLUMNS_HINT);
    this.table = table;
    this.packed = new PackedRows(source.lineCount);
    this.cells = new Cells(table, thousands);
    this.others = table.header.flatMap((_, at) => (table.columns.includes(at) ? [] : [at]));
    if (table.columns[0] === table.columns[1])
      table.fail(table.headerLine, 'one column cannot be both the time and the event.', COLUMNS_HINT);
    if (!time && table.find(['time']) >= 0 && table.find(['timestamp']) >= 0)
      table.fail(
        table.headerLine,
        'both time and timestamp are columns.',
        "Say which is meant: using time 'timestamp'.",
      );
    for (const row of table.preamble) this.refuseData(row);
    this.survey();
  }

  get count(): number {
    return this.packed.count;
  }

  /** Positions are in order of time, and at one time in the order of the file. */
  rowAt(position: number): Row {
    const { packed } = this;
    const row = packed.at(position);
    const [event, line] = [this.events[packed.eventOf(row)], packed.lineOf(row)];
    return { time: packed.timeOf(row), event: typeof event === 'string' ? this.parse(event, line) : event, line };
  }

  private survey(): void {
    let above: Row | undefined;
    let leap: Row | undefined;
    let isOrdered = true;
    /** The positions in `events`, by the text of the cells. */
    const shared = new Map<string, number>();
    for (const written of this.table.rows()) {
      const { cells, line } = written;
      if (this.isComment(written)) {
        this.comments.push(line);
        continue;
      }
      const time = this.timeOf(written);
      let text = cells[this.table.columns[1]];
      for (const at of this.others) text += `\0${cells[at]}`;
      const known = shared.get(text);
      const row = { time, event: known === undefined ? this.parse(text, line) : (this.events[known] as Struct), line };
      if (known === undefined && shared.size < SHARED) shared.set(text, this.events.push(row.event) - 1);
      else if (known === undefined) this.events.push(text);
      this.packed.add(time, known ?? this.events.length - 1, line);
      this.census.add(row);
      if (!this.last || time.compare(this.last.time) >= 0) this.last = row;
      else isOrdered = false;
      if (!this.first || time.compare(this.first.time) < 0) this.first = row;
      if (above && this.top && !this.top.stamp.isDated && Math.abs(secondsBetween(above, row)) > DAY / 2) leap ??= row;
      if (above && this.last !== row) this.refuseRepeatedHour(above, row);
      above = row;
    }
    if (leap && !isOrdered) {
      const hint =
        'Give the times their dates, or put the rows in order and go on past midnight as 24:00:00, 25:00:00.';
      this.table.fail(leap.line, 'the clock may have passed midnight here, or the rows may be out of order.', hint);
    }
    if (!isOrdered) this.packed.sort();
    this.findRepeats();
    if (this.zones.length > MAX_ZONES || this.zones.some(({ from }, i) => from < this.zones[i - 1]?.from))
      this.zones = this.zones.slice(0, 1);
  }

  private findRepeats(): void {
    const { packed } = this;
    /** The events of one time, by their hashes. */
    const seen = new Map<number, Struct[]>();
    const isNew = ({ event }: Row): boolean => {
      const alike = seen.get(event.hash) ?? [];
      if (alike.some((other) => identical(other, event))) return false;
      seen.set(event.hash, [...alike, event]);
      return true;
    };
    for (let position = 1; position < packed.count; position++) {
      if (packed.isSameTime(packed.at(position - 1), packed.at(position))) {
        if (seen.size === 0) isNew(this.rowAt(position - 1));
        if (!isNew(this.rowAt(position))) this.repeats.push(position);
      } else if (seen.size > 0) seen.clear();
    }
  }

  /** A spreadsheet's `#N/A` or `####` is no comment, and neither is a row that has a time in another column. */
  private isComment({ cells }: TableRow): boolean {
    const [time] = this.table.columns;
    return cells[0].startsWith('#') && !/^#[#A-Z/0!?]+$/.test(cells[0]) && (time === 0 || cells[time] === '');
  }

  private timeOf({ cells, line }: TableRow): Rational {
    const text = plainName(cells[this.table.columns[0]]);
    const number = this.top ? undefined : this.cells.number(text, line);
    if (number && number.sign < 0)
      this.table.fail(line, `the time ${text} is negative.`, 'The timeline starts at 0. Add a constant to every time.');
    if (number) return number;
    const stamp = readTimestamp(text);
    if (typeof stamp !== 'object') return this.refuseTime(text, line, stamp);
    this.admit(stamp, text, line);
    return Rational.of(instantOf(stamp) - instantOf(this.top!.stamp)).add(stamp.fraction);
  }

  /** All times must be of one kind, or their order would be a guess. */
  private admit(stamp: Timestamp, text: string, line: number): void {
    if (this.count === 0) this.top = { stamp, text, line };
    const { top, zones } = this;
    if (top?.stamp.isDated !== stamp.isDated) this.refuseMixture(text, line);
    const { offset } = stamp;
    if ((offset === undefined) !== (top.stamp.offset === undefined)) {
      const message = `only one of ${text} and ${top.text}, in line ${top.line}, has a time zone.`;
      this.table.fail(line, message, 'Give every time its zone, such as Z or +01:00, or give none.');
    }
    if (offset !== undefined && zones.length <= MAX_ZONES && zones.at(-1)?.offset !== offset)
      zones.push({ from: instantOf(stamp), offset });
  }

  /** `text` has the event's cell and then the others, with a NUL before each. */
  private parse(text: string, line: number): Struct {
    const [name, ...cells] = text.split('\0');
    const head = this.cells.term(name, line);
    if (name === '') this.table.fail(line, 'this row has no event.', 'Name its event, or remove the row.');
    if (head.kind !== Kind.Struct) {
      const hint = 'An event has a name. If this is the end of a time with a decimal comma, put the time in quotes.';
      this.table.fail(line, `the event of this row is the number ${name}.`, hint);
    }
    if (name.includes('\n'))
      this.table.fail(line, 'the event of this row goes on over several lines.', 'Look for a missing double quote.');
    const args = cells.filter((cell) => cell !== '').map((cell) => this.cells.term(cell, line));
    return new Struct(head.name, [...head.args, ...args]);
  }

  private refuseTime(text: string, line: number, reading: 'invalid' | undefined): never {
    const { table } = this;
    const shown = text.slice(0, 60);
    if (text === '') table.fail(line, 'this row has no time.', 'Give it one, or remove the row.');
    if (reading) table.fail(line, `there is no such time as ${shown}.`, 'A timestamp reads year-month-day.');
    if (this.cells.number(text, line)) this.refuseMixture(text, line);
    const [, a, b, year] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)\b/.exec(text) ?? [];
    if (!year) return table.fail(line, `\`${shown}\` is not a time.`, TIME_HINT);
    const iso = (month: string, day: string): string[] =>
      +month > 12 ? [] : [[year.padStart(4, '20'), month.padStart(2, '0'), day.padStart(2, '0')].join('-')];
    const readings = [...new Set([...iso(b, a), ...iso(a, b)])];
    const message = `the date in ${shown} is of an ambiguous form: the day or the month may come first.`;
    const hint = `Write the dates as in ISO 8601, year-month-day: ${readings.join(' or ') || '2026-03-01'}. In a spreadsheet, give the column the format yyyy-mm-dd hh:mm:ss.`;
    return table.fail(line, message, hint);
  }

  private refuseMixture(text: string, line: number): never {
    const kind = !this.top ? 'numbers' : this.top.stamp.isDated ? 'timestamps' : 'clock times';
    this.table.fail(line, `the times above are ${kind}, and ${text} is not.`, 'Write all the times in one form.');
  }

  /** Summer time ends in the small hours of a Sunday, and a clock with no zone then shows one hour twice. */
  private refuseRepeatedHour(above: Row, row: Row): void {
    const stamp = this.top?.stamp;
    const back = secondsBetween(row, above);
    if (!stamp?.isDated || stamp.offset !== undefined || back < 600 || back > 3600) return;
    const date = new Date((stamp.seconds + row.time.toNumber()) * 1000);
    if (date.getUTCDay() !== 0 || date.getUTCHours() > 3 || ![3, 9, 10].includes(date.getUTCMonth())) return;
    const message = 'the time goes back here: summer time may have ended, or the rows may be out of order.';
    this.table.fail(row.line, message, 'Give every time its zone, such as +02:00 and then +01:00, or sort the rows.');
  }

  /** What stands above the header is passed over, so it must not be a row. */
  private refuseData({ cells, line }: TableRow): void {
    const [time, event] = this.table.columns.map((at) => cells[at] ?? '');
    const isTime = typeof readTimestamp(time) === 'object' || new Cells(this.table).number(time, line) !== undefined;
    if (isTime && /^\p{Ll}\S*$/u.test(event))
      this.table.fail(line, 'this looks like a row, but it stands above the header.', 'Move it below, or remove it.');
  }
}

const secondsBetween = (a: Row, b: Row): number => b.time.toNumber() - a.time.toNumber();

/** The whole seconds of UTC, or of the clock itself if it has no zone. */
export const instantOf = ({ seconds, offset = 0 }: Timestamp): number => seconds - offset;
