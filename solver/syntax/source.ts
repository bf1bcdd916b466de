/** Texts, positions in them, and messages that point at a position. */
import type { Diagnostic, Place } from '../results.js';

const EXCERPT_WIDTH = 160;

export class Source {
  /** With `\n` for every line end, and no byte-order mark. */
  readonly text: string;
  private offsets?: Uint32Array;
  /** In order: from each offset on, the requirement that owns the statements there, if one does. */
  private readonly owners: { offset: number; requirement?: string }[] = [];

  constructor(
    /** What messages call it. A cell that is run again unchanged keeps its source, under a new name. */
    public name: string,
    text: string,
    /** The loader's identifier, which a relative `#include` in this text starts from. */
    readonly path?: string,
    /** Of the file's bytes, in hexadecimal, if the loader gave it. */
    readonly sha256?: string,
  ) {
    this.text = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  }

  get isLibrary(): boolean {
    return this.path?.startsWith('<') ?? false;
  }

  get lineCount(): number {
    return this.starts.length;
  }

  private get starts(): Uint32Array {
    return (this.offsets ??= lineStarts(this.text));
  }

  place(offset: number): Place {
    const { starts } = this;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const requirement = this.requirementAt(offset);
    return { source: this.name, line: low + 1, column: offset - starts[low] + 1, ...(requirement && { requirement }) };
  }

  /** The reader calls this for each statement in turn. */
  own(offset: number, requirement: string | undefined): void {
    const last = this.owners.at(-1);
    if (requirement !== last?.requirement && offset > (last?.offset ?? -1)) this.owners.push({ offset, requirement });
  }

  requirementAt(offset: number): string | undefined {
    return this.owners.findLast((owner) => owner.offset <= offset)?.requirement;
  }

  /** The offset of a line, counting from 1. */
  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** The text of a line, counting from 1. */
  line(number: number): string {
    const next = this.starts[number];
    return this.text.slice(this.starts[number - 1], next === undefined ? undefined : next - 1);
  }
}

function lineStarts(text: string): Uint32Array {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return starts;
}

export interface Origin {
  readonly source: Source;
  readonly offset: number;
}

export function placeOf({ source, offset }: Origin): Place {
  return source.place(offset);
}

export function requirementOf({ source, offset }: Origin): string | undefined {
  return source.requirementAt(offset);
}

/** For a message that speaks of a second place: `R2 at pump.pl, line 12`. */
export function citation(origin: Origin): string {
  const { requirement, source, line } = placeOf(origin);
  return `${requirement ? `${requirement} at ` : ''}${source}, line ${line}`;
}

export interface Message {
  code: string;
  message: string;
  hint?: string;
  at?: Origin;
  /** The rule that the one `at` conflicts with. */
  against?: Origin;
  /** A check that rests on this proves less than it seems to. */
  doubt?: true;
}

export function diagnose(severity: Diagnostic['severity'], details: Message): Diagnostic {
  const { code, message, hint, at, against, doubt } = details;
  const diagnostic: Diagnostic = { severity, code, message };
  if (against && [at, against].some((origin) => origin && requirementOf(origin)))
    diagnostic.message += ` This conflicts with ${requirementOf(against) ? '' : 'the rule at '}${citation(against)}.`;
  if (at) {
    const place = placeOf(at);
    const from = Math.max(0, place.column - 1 - EXCERPT_WIDTH + 40);
    const excerpt = at.source.line(place.line).slice(from, from + EXCERPT_WIDTH);
    Object.assign(diagnostic, { place, excerpt: excerpt.replace(/\s/g, ' '), caret: place.column - 1 - from });
  }
  if (hint) diagnostic.hint = hint;
  if (doubt) diagnostic.doubt = doubt;
  return diagnostic;
}
