/** A log as a narrative: its rows as events at times of the timeline. */
import { unifiable } from '../engine/store/bindings.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Origin, Source } from '../syntax/source.js';
import type { Clause, Declaration, LogDeclaration, TimeScale } from '../syntax/statement.js';
import { hashOf, Kind, type Struct, struct, TRUE } from '../syntax/term.js';
import { Calendar } from './calendar.js';
import { type Row, Sheet } from './sheet.js';

export type { Row };

const HAPPENS = struct('happens', TRUE, TRUE);

/** Tells apart the texts of a loader that gives no hashes. */
const serials = new WeakMap<Source, number>();
let nextSerial = 0;

/** Reads and checks the logs. The earliest timestamp is time 0, unless `#time` says otherwise. */
export function openLogs(
  program: readonly Declaration[],
  scale: TimeScale | undefined,
): { logs: Log[]; calendar: Calendar | undefined } {
  const declarations = program.filter((each) => each.kind === 'log');
  const sheets = declarations.map(({ file, columns }) => Sheet.of(file!, columns));
  const calendar = Calendar.of(scale, sheets);
  return { logs: declarations.map((each, i) => new Log(each, sheets[i], calendar)), calendar };
}

export class Log {
  readonly source: Source;
  /** The times of the earliest row and of the latest, if it has rows. */
  readonly span?: { readonly from: Rational; readonly to: Rational };
  private readonly shift?: Rational;

  constructor(
    readonly declaration: LogDeclaration,
    readonly sheet: Sheet,
    private readonly calendar: Calendar | undefined,
  ) {
    const { first, last, top, table } = sheet;
    this.source = table.source;
    if (!serials.has(this.source)) serials.set(this.source, nextSerial++);
    this.shift = top && calendar!.shiftOf(sheet);
    this.span = first && { from: this.timeOf(first), to: this.timeOf(last!) };
    if (this.span && this.span.from.sign < 0) {
      const message = `this row is before the origin of time, ${calendar!.text(ZERO)}.`;
      table.fail(first!.line, message, 'Give #time an earlier origin, or none to start at the first row.');
    }
  }

  /** Changes with the rows that it narrates. */
  get key(): string {
    const { columns, hidden = [] } = this.declaration;
    const text = this.source.sha256 ?? serials.get(this.source);
    return JSON.stringify([text, columns, hidden.map(hashOf), this.calendar?.key]);
  }

  /** The narrated rows, in order of time. They are read as they are asked for, and may be asked for again. */
  *rows(position = 0): Generator<Row> {
    for (const row of this.allRows(position)) if (!this.hides(row)) yield row;
  }

  /** The narrated rows that add nothing to the timeline, since an earlier one has their event and their time. */
  get repeats(): Row[] {
    return this.sheet.repeats.map((at) => this.placed(this.sheet.rowAt(at))).filter((row) => !this.hides(row));
  }

  /** With those that are hidden. */
  *allRows(position = 0): Generator<Row> {
    const { sheet, calendar } = this;
    for (; position < sheet.count; position++)
      yield calendar ? this.placed(sheet.rowAt(position)) : sheet.rowAt(position);
  }

  /** How many rows are before the time, or with `inclusive` not after it. */
  positionOf(time: Rational, inclusive = false): number {
    let [low, high] = [0, this.sheet.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.timeOf(this.sheet.rowAt(middle)).compare(time) < Number(inclusive)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Where a row is written. */
  at(line: number): Origin {
    return this.sheet.table.at(line);
  }

  /** The row as a fact for `happens/2`. */
  factOf({ time, event, line }: Row): Clause {
    const names = event.ground ? [] : event.args.map(() => '_');
    return { kind: 'clause', head: HAPPENS.with([event, time]), body: TRUE, names, ...this.at(line) };
  }

  /** A few facts that between them have every name in the log, each in its place. */
  get samples(): Clause[] {
    const tallies = [...this.sheet.census.tallies.values()];
    return tallies.flatMap(({ samples }) => samples.map((row) => this.factOf(this.placed(row))));
  }

  private hides({ event, time }: Row): boolean {
    const matches = (head: Struct): boolean =>
      (head.args[0].kind !== Kind.Struct || head.args[0].functor === event.functor) &&
      unifiable(head, HAPPENS.with([event, time]));
    return this.declaration.hidden?.some(matches) ?? false;
  }

  private placed(row: Row): Row {
    return { time: this.timeOf(row), event: this.withTimes(row.event), line: row.line };
  }

  private timeOf({ time }: Row): Rational {
    return this.shift ? time.add(this.shift).div(this.calendar!.unit) : time;
  }

  /** A timestamp among the arguments is a time, as it would be in a rule. */
  private withTimes(event: Struct): Struct {
    for (const [i, arg] of event.args.entries()) {
      const time = arg.kind === Kind.Struct && this.calendar?.timeNamed(arg.name);
      if (time) event = event.with(event.args.with(i, time));
    }
    return event;
  }
}
