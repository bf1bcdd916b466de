/** What the cells of a log mean: numbers in either notation, names and terms. */
import { NumberTooLarge, Rational } from '../linear/rational.js';
import { InputError } from '../problem.js';
import { plainName } from '../syntax/lookalikes.js';
import { Parser } from '../syntax/parser.js';
import { Source } from '../syntax/source.js';
import { Kind, Struct, type Term } from '../syntax/term.js';
import type { CsvTable } from './csv.js';
import { decimal } from './timestamps.js';

const NUMBER = /^([+-]?)(?=[.,]?\d)(\d*)(?:([.,])(\d*))?([eE][+-]?\d+)?$/;
/** Thousands that cannot be taken for decimals: `1,234.5`, `1.234.567`, `1 234,5`. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const FRACTION = /^-?[1-9]\d*\/[1-9]\d*$/;
const TERM = /^\p{Ll}[\p{L}\p{N}_]*\(.*\)$/u;

type Mark = '.' | ',';

export class Cells {
  /** The decimal marks that some cell has for certain. */
  private readonly certain = new Set<Mark>();
  /** For each mark, the first cell such as `1,234`, in which it might separate thousands. */
  private readonly unsure = new Map<Mark, { text: string; line: number }>();

  /** The marks that separate thousands in some cell for certain. */
  private readonly grouping = new Set<string>();

  /** With `thousands`, a cell such as `1,234` with that mark is a whole number. */
  constructor(
    private readonly table: CsvTable,
    private readonly thousands?: string,
  ) {}

  /** The mark of cells such as `1,234` that were read as decimals, if a cell such as `1,234.5` shows that they are not. */
  get misread(): Mark | undefined {
    return [...this.unsure.keys()].find((mark) => this.grouping.has(mark) && !this.certain.has(mark));
  }

  /** A lone point or comma is read as a decimal mark. `settle` says whether that was safe. */
  number(text: string, line: number): Rational | undefined {
    try {
      const parts = NUMBER.exec(text);
      if (!parts) return FRACTION.test(text) ? Rational.parse(text) : this.grouped(text);
      const [, sign, whole, mark, fraction = '', exponent] = parts;
      if (mark && (exponent || fraction.length !== 3 || whole.length > 3 || !(whole >= '1')))
        this.certain.add(mark as Mark);
      else if (mark && mark === this.thousands) return Rational.parse(text.replace(mark, '').replace('+', ''));
      else if (mark && !this.unsure.has(mark as Mark)) this.unsure.set(mark as Mark, { text, line });
      const size = exponent ? Rational.parse(`0${whole}.${fraction}${exponent}`) : decimal(whole, fraction);
      return sign === '-' ? size.neg() : size;
    } catch (error) {
      if (!(error instanceof NumberTooLarge)) throw error;
      return this.table.fail(line, 'a number in this row is too long.', 'Correct it, or remove the row.');
    }
  }

  /** An argument of an event. */
  term(written: string, line: number): Term {
    const text = plainName(written);
    return this.number(text, line) ?? termIn(text) ?? new Struct(text);
  }

  /** Once every cell has been read: refuses a number that the others do not show to be a decimal. */
  settle(): void {
    for (const [mark, { text, line }] of this.unsure) {
      const other = mark === '.' ? ',' : '.';
      const isUsual = mark === '.' || this.table.delimiter === ';';
      const isContradicted = this.certain.has(other) || this.unsure.has(other);
      if (this.certain.has(mark) ? !this.certain.has(other) : isUsual && !isContradicted) continue;
      const message = `${text} may have decimals or thousands, and the other numbers do not settle it.`;
      const hint = `Write ${text.replace(mark, '')} for thousands, or ${text.replace(mark, '.')}0 for decimals.`;
      this.table.fail(line, message, hint);
    }
  }

  private grouped(text: string): Rational | undefined {
    const separator = GROUPED.exec(text)?.[1];
    if (!separator) return undefined;
    this.grouping.add(separator);
    if (separator === '.' || separator === ',') this.certain.add(separator === '.' ? ',' : '.');
    return Rational.parse(text.replaceAll(separator, '').replace(',', '.'));
  }
}

/** A cell such as `alarm(occlusion)`, if it reads as a term with no variables. */
function termIn(text: string): Struct | undefined {
  if (!TERM.test(text)) return undefined;
  try {
    const parser = new Parser(new Source('cell', text));
    const term = parser.term(0);
    return parser.token.type === 'eof' && term.kind === Kind.Struct && term.ground ? term : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
