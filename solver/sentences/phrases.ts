/** The small parts of a sentence: terms and their wordings, arithmetic, durations and rates. */
import type { Slot } from '../linear/projection.js';
import { ONE, type Rational } from '../linear/rational.js';
import { SyntaxProblem } from '../syntax/lexer.js';
import { Parser } from '../syntax/parser.js';
import { Source } from '../syntax/source.js';
import { indicatorOf } from '../syntax/statement.js';
import { identical, instantiate, Kind, replace, type Struct, struct, type Term, variablesOf } from '../syntax/term.js';
import { secondsIn, unitNamed } from '../syntax/units.js';
import type { NameKind, Phrasing } from './lexicon.js';
import {
  either,
  map,
  optional,
  type Parse,
  type Parsed,
  recursive,
  repeated,
  type Scan,
  sequence,
  token,
  words,
} from './parsing.js';
import type { Amount, Subject } from './sentence.js';

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*|'(?:[^']|'')+'/uy;
const NUMBER = /\d+(?:r\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;
const SIGNED = /-?\d+(?:[r/]\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;
const SIGN = /[-+*×/<>=!\\#≤≥≠]/;
const RESERVED = /^(?:when|while|and|or|not|shall)$/i;

/** The end of the brackets that open at a position, if any do. Those that never close take the rest. */
function pastArguments(text: string, start: number): number {
  if (text[start] !== '(') return start;
  let depth = 0;
  for (const { 0: piece, index } of text.slice(start).matchAll(/'[^']*'|[()]/g)) {
    depth += Number(piece === '(') - Number(piece === ')');
    if (depth === 0) return start + index + 1;
  }
  return text.length;
}

/** A stretch of the sentence, read as a clause would have it. */
function termIn(scan: Scan, from: number, to: number): Parsed<Term>[] {
  try {
    const parser = new Parser(new Source('sentence', scan.text.slice(from, to)));
    const term = parser.term();
    const own = (slot: { id: number }): Term => scan.variable(parser.names[slot.id], `${from} ${slot.id}`);
    return [[replace(term, own, undefined), to]];
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    const { message, hint = 'Write the term as you would in a rule.', place } = error.diagnostic;
    const at = from + place!.column - 1;
    return scan.object(at, { at, message, hint });
  }
}

/** A name with its arguments, or a variable. */
const written: Parse<Term> = (scan, start) => {
  const at = scan.skip(start);
  const name = scan.match(NAME, at);
  if (!name || RESERVED.test(name)) return [];
  return termIn(scan, at, pastArguments(scan.text, at + name.length));
};

const numeral =
  (pattern: RegExp): Parse<Term> =>
  (scan, at) =>
    token(pattern)(scan, at).flatMap(([text, end]) => termIn(scan, end - text.length, end));

const argument: Parse<Term> = (scan, at) => {
  scan.expect(scan.skip(at), { kind: 'other', text: 'a value' });
  return either(written, numeral(SIGNED))(scan, at);
};

const worded = new WeakMap<Phrasing, Parse<Struct>>();

/** An argument that the wording leaves out may be anything. */
function inWords(wording: Phrasing): Parse<Struct> {
  const { term, parts } = wording;
  const rest = (from: number): string =>
    parts
      .slice(from)
      .map((part) => (typeof part === 'string' ? part : '…'))
      .join('');
  const steps = parts.map((part, i) => (typeof part === 'string' ? words(part, 'wording', rest(i + 1)) : argument));
  const all = sequence(steps, (values) => values);
  return (scan, at) =>
    all(scan, at).flatMap(([values, end]): Parsed<Struct>[] => {
      const environment: Term[] = [];
      for (const [i, part] of parts.entries()) {
        if (typeof part !== 'string' && !identical((environment[part.id] ??= values[i] as Term), values[i] as Term))
          return [];
      }
      for (const { id } of variablesOf<Slot>([term])) environment[id] ??= scan.variable('_', `${at} ${id}`);
      return [[instantiate(term, environment) as Struct, end]];
    });
}

/** A term or a wording. A wording of one word wins over a name that the program does not have. */
function named(kind: NameKind, text: string): Parse<Subject & { isWorded: boolean }> {
  return (scan, start) => {
    const { lexicon } = scan;
    const at = scan.skip(start);
    const { furthest, expected } = scan;
    const count = expected.length;
    const said = lexicon.wordingsFor(kind).flatMap((wording) => {
      if (!worded.has(wording)) worded.set(wording, inWords(wording));
      return worded.get(wording)!(scan, at);
    });
    // Before its first word, a wording is only one more way to name something.
    if (scan.furthest === at) scan.expected.length = furthest === at ? count : 0;
    scan.expect(at, { kind, text });
    const terms = written(scan, at).filter((reading): reading is Parsed<Struct> => {
      const [term, end] = reading;
      if (term.kind !== Kind.Struct) return false;
      return lexicon.has(indicatorOf(term)) || !said.some(([, other]) => other === end);
    });
    return [...said, ...terms]
      .filter(([term, end], i, all) => all.findIndex((other) => other[1] === end && identical(other[0], term)) === i)
      .map(([term, end]) => [{ term, at, isWorded: said.some(([other]) => other === term) }, end]);
  };
}

export const event = recursive(() => named('event', 'an event'));
export const fluent = recursive(() => named('fluent', 'a fluent'));
export const quantity = recursive(() => named('quantity', 'a quantity'));

/** Arithmetic on two numbers is done at once, so that a reading shows the result. */
function calculated(operator: string, left: Term, right: Term): Term {
  if (right === ONE && operator === '*') return left;
  if (left.kind !== Kind.Number || right.kind !== Kind.Number || (operator === '/' && right.sign === 0))
    return struct(operator, left, right);
  return left[({ '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const)[operator as '+']](right);
}

function chain(operand: Parse<Term>, operators: RegExp): Parse<Term> {
  const step = sequence([token(operators), operand], ([sign, value]) => ({ sign, value }));
  const steps = repeated(
    map(operand, (value) => ({ sign: '', value })),
    step,
  );
  return map(steps, ([first, ...others]) =>
    others.reduce((left, { sign, value }) => calculated(sign.replace('×', '*'), left, value), first.value),
  );
}

const variable: Parse<Term> = (scan, at) => written(scan, at).filter(([term]) => term.kind === Kind.Slot);

/** With no sign beside it, a word with a capital is a slip, and the sentence is refused there and not after it. */
const comparedVariable: Parse<Term> = (scan, at) =>
  variable(scan, at).filter(
    ([, end]) => SIGN.test(scan.text[scan.skip(end)] ?? '') || SIGN.test(scan.text[at - 1] ?? ''),
  );

function arithmetic(name: Parse<Subject>, unknown: Parse<Term>): { product: Parse<Term>; sum: Parse<Term> } {
  const factor: Parse<Term> = recursive(() =>
    either(
      (scan, at) => scan.expect(scan.skip(at), { kind: 'other', text: 'a number' }),
      numeral(NUMBER),
      unknown,
      map(name, ({ term }) => term),
      sequence([token(/-/y), factor], ([, value]) => (value.kind === Kind.Number ? value.neg() : struct('-', value))),
      sequence([token(/\(/y), sum, ')'], ([, value]) => value),
    ),
  );
  const product = chain(factor, /[*×/]/y);
  const sum = recursive(() => chain(product, /[+-]/y));
  return { product, sum };
}

/** Over quantities and settings. */
export const expression = arithmetic(quantity, comparedVariable).sum;
const constant = arithmetic(named('setting', 'a setting'), variable);

/** How many of the timeline's units there are in the unit that is named. */
const unit: Parse<Rational> = (scan, start) => {
  const at = scan.skip(start);
  const { unit: own } = scan.lexicon;
  const word = scan.match(/\p{L}+(?![\p{L}\p{N}_])/uy, at) ?? '';
  const given = unitNamed(word);
  if (!given) return own ? scan.expect(at, { kind: 'other', text: 'a unit of time' }) : [];
  if (own) return [[secondsIn(given).div(secondsIn(own)), at + word.length]];
  const message = `\`${word}\` needs the timeline to have a unit.`;
  return scan.object(at, { at, message, hint: `Add #time ${given}. to the program, or leave the unit out.` });
};

function located(value: Parse<Term>): Parse<Amount> {
  return (scan, start) => value(scan, start).map(([found, end]) => [{ value: found, at: scan.skip(start) }, end]);
}

export const duration = located(
  either(
    constant.sum,
    sequence([constant.product, unit], ([value, scale]) => calculated('*', value, scale.isOne ? ONE : scale)),
  ),
);

export const rate = located(
  sequence([constant.sum, optional(sequence(['per', unit], ([, scale]) => scale))], ([value, scale]) =>
    scale && !scale.isOne ? calculated('/', value, scale) : value,
  ),
);
