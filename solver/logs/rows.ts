/** The rows of a log, packed into 20 bytes each. */
import { Rational } from '../linear/rational.js';

const MAX_DENOMINATOR = 2 ** 32 - 1;

export class PackedRows {
  count = 0;
  private readonly numerators: Float64Array;
  /** For each row: the denominator of its time, or 0 if that is among the `large`; its event; and its line. */
  private readonly fields: Uint32Array;
  private readonly large = new Map<number, Rational>();
  /** The rows in order of time, if that is not the order in which they were added. */
  private order?: Uint32Array;

  constructor(capacity: number) {
    this.numerators = new Float64Array(capacity);
    this.fields = new Uint32Array(3 * capacity);
  }

  add(time: Rational, event: number, line: number): void {
    const row = this.count++;
    const { n, d } = time;
    if (typeof n === 'number' && typeof d === 'number' && d <= MAX_DENOMINATOR) {
      this.numerators[row] = n;
      this.fields[3 * row] = d;
    } else this.large.set(row, time);
    this.fields[3 * row + 1] = event;
    this.fields[3 * row + 2] = line;
  }

  /** Rows of one time keep their order. */
  sort(): void {
    this.order = Uint32Array.from({ length: this.count }, (_, row) => row);
    this.order.sort((a, b) => this.timeOf(a).compare(this.timeOf(b)) || a - b);
  }

  /** The row at a position in the order. */
  at(position: number): number {
    return this.order ? this.order[position] : position;
  }

  timeOf(row: number): Rational {
    const denominator = this.fields[3 * row];
    return denominator === 0 ? this.large.get(row)! : Rational.of(this.numerators[row], denominator);
  }

  isSameTime(a: number, b: number): boolean {
    if (this.fields[3 * a] !== this.fields[3 * b]) return false;
    return this.fields[3 * a] === 0 ? this.timeOf(a).equals(this.timeOf(b)) : this.numerators[a] === this.numerators[b];
  }

  eventOf(row: number): number {
    return this.fields[3 * row + 1];
  }

  lineOf(row: number): number {
    return this.fields[3 * row + 2];
  }
}
