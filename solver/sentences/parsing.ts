/** Parsers that give every way to read a text from a position, and note what would have fitted where none does. */
import { Slot } from '../linear/projection.js';
import type { Quotation } from '../syntax/quotation.js';
import type { Lexicon, NameKind } from './lexicon.js';

/** Something that would have fitted at a position. */
export interface Expectation {
  /** `words` are those of the grammar, and a `wording` is the rest of a `#pred`. The others are kinds of thing. */
  readonly kind: 'words' | 'wording' | NameKind | 'other';
  readonly text: string;
}

/** Why a reading that was otherwise going well cannot be had. */
export interface Objection {
  readonly at: number;
  readonly message: string;
  readonly hint: string;
}

export class Scan {
  readonly text: string;
  /** The names of the variables, by slot. */
  readonly names: string[] = [];
  /** The furthest position at which a reading gave out, and what would have fitted there. */
  furthest = 0;
  expected: Expectation[] = [];
  objection?: Objection;
  depth = 0;
  private readonly slots = new Map<string, Slot>();

  constructor(
    readonly quotation: Quotation,
    readonly lexicon: Lexicon,
  ) {
    this.text = quotation.text;
  }

  /** The position of the next word. */
  skip(at: number): number {
    return this.text[at] === ' ' ? at + 1 : at;
  }

  match(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }

  expect(at: number, expectation?: Expectation): [] {
    if (at > this.furthest) Object.assign(this, { furthest: at, expected: [], objection: undefined });
    if (at === this.furthest && expectation) this.expected.push(expectation);
    return [];
  }

  /** The objection counts if no reading gets further than `reached`. */
  object(reached: number, objection: Objection): [] {
    this.expect(reached);
    if (reached === this.furthest) this.objection ??= objection;
    return [];
  }

  /** Each `_` is a variable of its own, which `place` tells from the others. */
  variable(name: string, place: string): Slot {
    const key = name === '_' ? place : name;
    if (!this.slots.has(key)) this.slots.set(key, Slot.at(this.names.push(name) - 1));
    return this.slots.get(key)!;
  }
}

export type Parsed<Value> = readonly [value: Value, end: number];
export type Parse<Value> = (scan: Scan, at: number) => Parsed<Value>[];

const MAX_DEPTH = 100;
const WORD = /[\p{L}\p{M}\p{N}_]/u;

/** Two readings of one stretch are enough to show that it is ambiguous, and more would multiply. */
function fewest<Value>(readings: Parsed<Value>[]): Parsed<Value>[] {
  const counts = new Map<number, number>();
  return readings.filter(([, end]) => counts.set(end, (counts.get(end) ?? 0) + 1).get(end)! <= 2);
}

/** Whole words in any letter case. What is expected runs from the word that does not match, through the `sequel`. */
export function words(text: string, kind: Expectation['kind'] = 'words', sequel = ''): Parse<string> {
  const all = [...text.matchAll(/[\p{L}\p{M}\p{N}_]+|\S/gu)];
  return (scan, start) => {
    let at = start;
    for (const { 0: word, index } of all) {
      at = scan.skip(at);
      const end = at + word.length;
      const isWhole = !WORD.test(word) || !WORD.test(scan.text[end] ?? '');
      if (!isWhole || scan.text.slice(at, end).toLowerCase() !== word.toLowerCase())
        return scan.expect(at, { kind, text: text.slice(index) + sequel });
      at = end;
    }
    return [[text, at]];
  };
}

/** Text that matches a sticky pattern. With no `wanted`, it is not offered when it is missing. */
export function token(pattern: RegExp, wanted?: string): Parse<string> {
  return (scan, start) => {
    const at = scan.skip(start);
    const found = scan.match(pattern, at);
    if (found !== undefined) return [[found, at + found.length]];
    return wanted ? scan.expect(at, { kind: 'other', text: wanted }) : [];
  };
}

export function either<Value>(...options: Parse<Value>[]): Parse<Value> {
  return (scan, at) => fewest(options.flatMap((option) => option(scan, at)));
}

export function optional<Value>(parse: Parse<Value>): Parse<Value | undefined> {
  return either<Value | undefined>(parse, (_, at) => [[undefined, at]]);
}

export function map<From, To>(parse: Parse<From>, change: (value: From) => To): Parse<To> {
  return (scan, at) => parse(scan, at).map(([value, end]) => [change(value), end]);
}

type Values<Parts> = { [Index in keyof Parts]: Parts[Index] extends Parse<infer Value> ? Value : string };

/** The parts one after another. A string stands for its words. */
export function sequence<const Parts extends readonly (Parse<unknown> | string)[], Value>(
  parts: Parts,
  build: (values: Values<Parts>) => Value,
): Parse<Value> {
  const steps = parts.map((part) => (typeof part === 'string' ? words(part) : part));
  return (scan, start) =>
    steps
      .reduce((readings: Parsed<unknown[]>[], step) => extended(scan, readings, step), [[[], start]])
      .map(([values, end]) => [build(values as Values<Parts>), end]);
}

function extended<Value>(scan: Scan, readings: Parsed<Value[]>[], step: Parse<Value>): Parsed<Value[]>[] {
  return fewest(
    readings.flatMap(([values, at]) =>
      step(scan, at).map(([value, end]): Parsed<Value[]> => [[...values, value], end]),
    ),
  );
}

/** A first item, and any number of others. */
export function repeated<Value>(first: Parse<Value>, next: Parse<Value>): Parse<Value[]> {
  return (scan, start) => {
    const all: Parsed<Value[]>[] = [];
    for (let last = extended(scan, [[[], start]], first); last.length > 0; last = extended(scan, last, next))
      all.push(...last);
    return fewest(all);
  };
}

export function joined<Value>(item: Parse<Value>, word: string): Parse<Value[]> {
  return repeated(
    item,
    sequence([word, item], ([, value]) => value),
  );
}

/** A parser that may refer to itself, and that reads each position once. */
export function recursive<Value>(define: () => Parse<Value>): Parse<Value> {
  const known = new WeakMap<Scan, Parsed<Value>[][]>();
  let parse: Parse<Value> | undefined;
  return (scan, at) => {
    if (!known.has(scan)) known.set(scan, []);
    if (scan.depth > MAX_DEPTH)
      return scan.object(Infinity, { at, message: 'this is nested too deeply.', hint: 'Give a part of it a name.' });
    scan.depth++;
    const readings = (known.get(scan)![at] ??= (parse ??= define())(scan, at));
    scan.depth--;
    return readings;
  };
}
