/** The calendar of a timeline: which moment its time 0 is, and how its times are read and written as timestamps. */
import { Rational, ZERO } from '../linear/rational.js';
import { InputError } from '../problem.js';
import { diagnose, type Origin } from '../syntax/source.js';
import type { Located, TimeScale } from '../syntax/statement.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import { secondsIn } from '../syntax/units.js';
import { instantOf, type Sheet, type TimeZone } from './sheet.js';
import { DAY, readTimestamp, type Timestamp } from './timestamps.js';

const EXAMPLE = "'2026-03-01T08:00:00Z'";
/** The parts of a statement in which a timestamp is a time. */
const PARTS = ['head', 'body', 'goal', 'from', 'to'] as const;
const MAX_DECIMALS = 9;

export class Calendar {
  /** Time 0, in seconds from the start of 1970, or of the day if nothing has a date. */
  readonly origin: Rational;
  readonly isDated: boolean;
  /** The length of the unit of time, in seconds. */
  readonly unit: Rational;
  /** In order of time. A time with no zone is in the one that is then in force. */
  private readonly zones: readonly TimeZone[];
  /** A timestamp as the log or the program writes it. */
  private readonly form: string;
  /** The midnight that clock times count from. */
  private readonly midnight: number = 0;

  /** Undefined if neither `#time` nor a log has a timestamp. */
  static of(scale: TimeScale | undefined, sheets: readonly Sheet[]): Calendar | undefined {
    const stamped = sheets.filter(({ top }) => top);
    return scale?.origin !== undefined || stamped.length > 0 ? new Calendar(scale, stamped) : undefined;
  }

  private constructor(scale: TimeScale | undefined, sheets: readonly Sheet[]) {
    const given = scale?.origin === undefined ? undefined : readOrigin(scale.origin, scale);
    const dated = sheets.filter(({ top }) => top!.stamp.isDated);
    this.unit = secondsIn(scale?.unit ?? 'seconds');
    this.isDated = given?.isDated || dated.length > 0;
    this.form = sheets[0]?.top!.text ?? scale!.origin!;
    const own = given?.offset === undefined ? [] : [{ from: 0, offset: given.offset }];
    this.zones = sheets.find(({ zones }) => zones.length > 0)?.zones ?? own;
    const earliest = (among: readonly Sheet[]): Rational =>
      among.map((sheet) => this.baseOf(sheet).add(sheet.first!.time)).reduce((a, b) => (a.compare(b) <= 0 ? a : b));
    if (this.isDated) {
      const start = (given?.isDated ? this.momentOf(given) : earliest(dated)).floor().toNumber();
      this.midnight = Math.floor((start + this.offsetAt(start)) / DAY) * DAY;
    }
    this.origin = given ? this.momentOf(given) : earliest(sheets);
  }

  /** Whether timestamps that have no zone are taken to be in another than UTC. */
  get isShifted(): boolean {
    return this.zones.some(({ offset }) => offset !== 0);
  }

  /** Changes when a timestamp would be read as another time. */
  get key(): string {
    return JSON.stringify([`${this.origin} ${this.unit}`, this.zones]);
  }

  /** The seconds from time 0 to the moment that the sheet's times count from. */
  shiftOf(sheet: Sheet): Rational {
    return this.baseOf(sheet).sub(this.origin);
  }

  /** How many seconds the clocks are ahead of UTC at a moment. */
  offsetAt(moment: number): number {
    return (this.zones.findLast(({ from }) => from <= moment) ?? this.zones[0])?.offset ?? 0;
  }

  /** The statement with a number for each quoted timestamp. It is the very same if it has none. */
  resolve<Statement extends Located>(statement: Statement): Statement {
    const parts = statement as Partial<Record<(typeof PARTS)[number], Term>> & { shades?: readonly Term[] };
    let result = statement;
    for (const name of PARTS) {
      const term = parts[name] && this.resolveIn(parts[name], statement);
      if (term !== parts[name]) result = { ...result, [name]: term };
    }
    return parts.shades ? { ...result, shades: parts.shades.map((term) => this.resolveIn(term, statement)) } : result;
  }

  /** The time in the log's own form, or undefined if it is beyond the years of four digits. */
  text(time: Rational): string | undefined {
    const moment = this.origin.add(time.mul(this.unit));
    const whole = moment.floor().toNumber();
    const offset = this.offsetAt(whole);
    const date = new Date((whole + offset) * 1000);
    if (!(date.getUTCFullYear() >= 100 && date.getUTCFullYear() <= 9999)) return undefined;
    const [day, clock] = date.toISOString().slice(0, 19).split('T');
    const form = readTimestamp(this.form) as Timestamp;
    const [, mark = '.', shown = ''] = /:\d\d([.,])(\d+)/.exec(this.form) ?? [];
    const { digits, isExact } = decimalsOf(moment.sub(moment.floor()), shown.length);
    const zone =
      form.offset === undefined ? '' : offset === 0 && !/[+-][\d:]+$/.test(this.form) ? 'Z' : zoneText(offset);
    const hours = Math.floor((whole + offset - this.midnight) / 3600);
    if (!form.isDated && hours < 0) return undefined;
    const start = form.isDated
      ? `${day.replaceAll('-', /^\d{4}([/.])/.exec(this.form)?.[1] ?? '-')}${/\dT/i.test(this.form) ? 'T' : ' '}${clock}`
      : `${String(hours).padStart(2, '0')}${clock.slice(2)}`;
    return `${isExact ? '' : '≈'}${start}${digits && mark}${digits}${zone}`;
  }

  private baseOf({ top }: Sheet): Rational {
    return this.momentOf({ ...top!.stamp, fraction: ZERO });
  }

  private momentOf(stamp: Timestamp): Rational {
    const shown = instantOf(stamp) + (stamp.isDated ? 0 : this.midnight);
    const zone = this.zones.findLast(({ from, offset }) => from + offset <= shown) ?? this.zones[0];
    return Rational.of(shown - (stamp.offset === undefined ? (zone?.offset ?? 0) : 0)).add(stamp.fraction);
  }

  /** Loops on the last argument, so that a long list needs no stack. */
  private resolveIn(term: Term, at: Origin): Term {
    const spine: Struct[] = [];
    for (; term.kind === Kind.Struct && term.args.length > 0; term = term.args.at(-1)!) spine.push(term);
    const leaf = term.kind === Kind.Struct ? (this.timeNamed(term.name, at) ?? term) : term;
    return spine.reduceRight<Term>((last, parent) => {
      const args = [...parent.args.slice(0, -1).map((arg) => this.resolveIn(arg, at)), last];
      return args.every((arg, i) => arg === parent.args[i]) ? parent : parent.with(args);
    }, leaf);
  }

  /** The time that a name spells, if it is a timestamp. */
  timeNamed(name: string, at?: Origin): Rational | undefined {
    const stamp = name >= '0' && name < ':' && !/^[\d.]+$/.test(name) ? readTimestamp(name) : undefined;
    if (typeof stamp === 'object' && (this.isDated || !stamp.isDated))
      return this.momentOf(stamp).sub(this.origin).div(this.unit);
    if (!stamp || !at) return undefined;
    if (stamp === 'invalid') fail(at, `there is no such time as '${name}'.`, `A timestamp reads ${EXAMPLE}.`);
    fail(at, `'${name}' has a date, and the timeline has none.`, `Give it one: #time seconds from ${EXAMPLE}.`);
  }
}

function readOrigin(text: string, at: Origin): Timestamp {
  const stamp = readTimestamp(text);
  if (typeof stamp === 'object') return stamp;
  const message = stamp ? `there is no such time as '${text}'.` : `'${text}' is not a timestamp in ISO 8601.`;
  return fail(at, message, `Write the origin as ${EXAMPLE}, or as a clock time.`);
}

function fail(at: Origin, message: string, hint: string): never {
  throw new InputError(diagnose('error', { code: 'time', message, hint, at }));
}

/** The digits after the point of a fraction of a second: at least `least`, and cut short if they do not end. */
function decimalsOf(fraction: Rational, least: number): { digits: string; isExact: boolean } {
  const scaled = fraction.mul(Rational.of(10 ** MAX_DECIMALS));
  const all = scaled.floor().toString().padStart(MAX_DECIMALS, '0');
  const digits = scaled.isInteger ? all.replace(/0+$/, '') : all.slice(0, Math.max(least, 3));
  return { digits: digits.padEnd(least, '0'), isExact: scaled.isInteger };
}

export function zoneText(offset: number): string {
  return `${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset) * 1000).toISOString().slice(11, 16)}`;
}

/** A number that is not negative, as a log would have it, or as a fraction if its decimals do not end. */
export function decimalText(value: Rational): string {
  const { digits, isExact } = decimalsOf(value.sub(value.floor()), 0);
  return isExact ? `${value.floor()}${digits && '.'}${digits}` : String(value);
}
