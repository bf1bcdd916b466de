/** A sentence is understood in exactly one way, or refused at the word where it goes wrong. */
import { InputError } from '../problem.js';
import { namedBy, print } from '../syntax/print.js';
import type { Quotation } from '../syntax/quotation.js';
import { diagnose } from '../syntax/source.js';
import { nearest } from '../syntax/suggest.js';
import { behaviour, property } from './grammar.js';
import type { Lexicon } from './lexicon.js';
import { type Expectation, optional, type Parse, Scan, sequence, token } from './parsing.js';
import { type Behaviour, type Property, termsOf } from './sentence.js';

export interface Sentence<Meaning> {
  readonly meaning: Meaning;
  readonly quotation: Quotation;
  /** The names of its variables, by slot. */
  readonly names: readonly string[];
}

const MAX_LENGTH = 2_000;
const MOST_FORMS = 10;
const WORD = /[\p{L}\p{M}\p{N}_]+|\S/uy;
const LAST_WORD = /[\p{L}\p{M}\p{N}_]+(?= ?$)/u;

/** For the words of other notations, by the word before and the word at which the sentence goes wrong. */
const IDIOMS: [RegExp, string][] = [
  [/^ (?:if|upon|whenever)$/, 'Start with `When` for an occasion, or with `While` for a state.'],
  [/ (?:must|should|will)$/, 'Write `shall`.'],
  [/ eventually$/, 'Give it a deadline: `shall happen within 10`, or `shall hold within 10`.'],
  [/^not hold$/, 'Put `not` before the condition in a check: `not open shall hold for 5`. A rule says `shall cease`.'],
  [/^happen after$/, 'A check gives a deadline with `within`. Only a #rule makes an event happen `after` a delay.'],
  [/^(?:happen|hold) within$/, 'A deadline belongs in a #check. A #rule says when: `shall happen after 5`.'],
  [/^happens or$/, 'Write a sentence for each occasion.'],
];

const end = sequence([optional(token(/\./y)), token(/ ?$/y, 'the end of the sentence')], () => undefined);
const whole = <Meaning>(form: Parse<Meaning>): Parse<Meaning> => sequence([form, end], ([meaning]) => meaning);
const FORMS = { rule: whole(behaviour), check: whole(property) };

export type Mood = keyof typeof FORMS;

export function refusal(quotation: Quotation, at: number, message: string, hint: string): InputError {
  return new InputError(diagnose('error', { code: 'sentence', message, hint, at: quotation.origin(at) }));
}

export const readBehaviour = (quotation: Quotation, lexicon: Lexicon): Sentence<Behaviour> =>
  read(FORMS.rule, new Scan(quotation, lexicon));

export const readProperty = (quotation: Quotation, lexicon: Lexicon): Sentence<Property> =>
  read(FORMS.check, new Scan(quotation, lexicon));

/** What may come next in a sentence that has got this far. */
export function continuations(mood: Mood, quotation: Quotation, lexicon: Lexicon): Expectation[] {
  const scan = new Scan(quotation, lexicon);
  if (scan.text.length <= MAX_LENGTH) FORMS[mood](scan, 0);
  return scan.furthest === scan.text.length ? scan.expected : [];
}

function read<Meaning extends object>(form: Parse<Meaning>, scan: Scan): Sentence<Meaning> {
  const { quotation, names } = scan;
  if (scan.text.length > MAX_LENGTH)
    throw refusal(quotation, MAX_LENGTH, `a sentence has at most ${MAX_LENGTH} characters.`, 'Split it up.');
  const readings = form(scan, 0).map(([meaning]) => meaning);
  if (readings.length === 0) throw misfit(scan);
  if (readings.length > 1) throw ambiguity(scan, readings);
  return { meaning: readings[0], quotation, names };
}

export const anyOf = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items[0];

function misfit(scan: Scan): InputError {
  const { quotation, furthest, objection } = scan;
  if (objection) return refusal(quotation, objection.at, objection.message, objection.hint);
  const word = scan.match(/\. ?$/y, furthest) ? undefined : scan.match(WORD, furthest);
  const forms = new Set(
    scan.expected.map(({ kind, text }) =>
      text === ',' ? 'a comma' : kind === 'words' || kind === 'wording' ? `\`${text.trim()}\`` : text,
    ),
  );
  const listed = anyOf([...forms].slice(0, MOST_FORMS).concat(forms.size > MOST_FORMS ? ['others'] : []));
  const message = `expected ${listed}, but ${word ? `found \`${word}\`` : 'the sentence ends here'}.`;
  return refusal(quotation, furthest, message, adviceAt(scan, word ?? '') ?? 'Run #help rule. for the forms.');
}

function adviceAt({ text, furthest, expected, lexicon }: Scan, word: string): string | undefined {
  const before = LAST_WORD.exec(text.slice(0, furthest))?.[0] ?? '';
  const idiom = IDIOMS.find(([pattern]) => pattern.test(`${before} ${word}`.toLowerCase()));
  if (idiom) return idiom[1];
  const firstWords = expected.flatMap((each) => (each.kind.startsWith('word') ? each.text.split(' ')[0] : []));
  const meant = nearest(word, firstWords);
  if (meant) return `Did you mean \`${meant}\`?`;
  const wantsName = expected.some(({ kind }) => kind === 'event' || kind === 'fluent');
  if (wantsName && furthest > 0 && /^\p{Lu}/u.test(word))
    return 'A name that starts with a capital letter is a variable; start it with a small one.';
  if (!/^(?:the|an?)$/.test(before) || lexicon.has(`${before}/0`) || firstWords.length === 0) return undefined;
  return `Write a term such as door_open, or give it words: #pred door_open :: 'the door is open'.`;
}

/** Only wordings can make a sentence ambiguous, so the readings differ in a term. */
function ambiguity({ quotation, names }: Scan, readings: readonly object[]): InputError {
  const [first, second] = readings.map((each) => termsOf(each).map((term) => `\`${print(term, namedBy(names))}\``));
  const index = Math.max(
    0,
    first.findIndex((term, i) => term !== second[i]),
  );
  const message = `this can be read in two ways: with ${first[index]}, or with ${second[index]}.`;
  const at = positionOf(readings[0], termsOf(readings[0])[index]);
  return refusal(quotation, at ?? 0, message, 'Write the term itself, or change the wording of a #pred.');
}

function positionOf(part: object, term: object): number | undefined {
  if ('term' in part && part.term === term && 'at' in part) return part.at as number;
  if ('kind' in part && typeof part.kind === 'number') return undefined;
  return Object.values(part).reduce(
    (at, each) => at ?? (typeof each === 'object' ? positionOf(each, term) : at),
    undefined,
  );
}
