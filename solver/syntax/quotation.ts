/** The text of a sentence, in one spelling whatever it was pasted from, with the place of each character. */
import { plainName } from './lookalikes.js';
import type { Parser } from './parser.js';
import type { Origin, Source } from './source.js';

/** A run of white space, an escaped quote, or a character with its accents. */
const PIECE = /(?:\s|\\c?\n|\\[nt](?![a-z]))+|\\['"]|''|""|[^]\p{M}*/gu;

function plainPiece(piece: string): string {
  if (/^(?:\s|\\[cnt\n])/.test(piece)) return ' ';
  if (/^(?:\\'|''|[‘’‚ʼ])$/.test(piece)) return "'";
  if (/^(?:\\"|""|[“”„«»])$/.test(piece)) return '"';
  return piece === '–' ? '-' : plainName(piece);
}

/** The same spelling for the wording of a `#pred`. */
export function plainText(text: string): string {
  return text.replace(PIECE, plainPiece).trim();
}

export class Quotation {
  /** With single spaces, straight quotes, and no space at its start. */
  readonly text: string = '';
  /** For each character of the text and for its end, the offset in the source. */
  private readonly offsets: number[] = [];

  constructor(
    readonly source: Source,
    from: number,
    to: number,
  ) {
    for (const { 0: piece, index } of source.text.slice(from, to).matchAll(PIECE)) {
      const plain = plainPiece(piece);
      if (plain === ' ' && (this.text === '' || this.text.endsWith(' '))) continue;
      this.text += plain;
      while (this.offsets.length < this.text.length) this.offsets.push(from + index);
    }
    this.offsets.push(to);
  }

  /** The sentence as it is cited. */
  get words(): string {
    return this.text.replace(/ ?\.? ?$/, '');
  }

  surrounds(offset: number): boolean {
    return this.offsets[0] - 1 <= offset && offset <= this.offsets.at(-1)! + 1;
  }

  origin(position: number): Origin {
    return { source: this.source, offset: this.offsets[position] };
  }
}

/** The quotation that the parser is at, if that is all of a goal. */
export function quotationAt(parser: Parser): Quotation | undefined {
  const { type, offset, end } = parser.token;
  if (type !== 'quoted') return undefined;
  const next = parser.peek();
  const isWhole = next.type === 'end' || next.type === 'eof' || next.text === '::';
  return isWhole ? new Quotation(parser.source, offset + 1, end - 1) : undefined;
}
