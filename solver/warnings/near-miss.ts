/** Telling a slip of the keyboard from a name that is only alike, as `unlock` is to `lock` and `valve_b` to `valve_a`. */
import { distance } from '../syntax/suggest.js';
import type { Struct } from '../syntax/term.js';
import type { Values } from './flow.js';
import { groupBy } from './group.js';

const MAX_LENGTH = 100;

/** A pattern with a class of Unicode takes longer to compile than a review takes to run it. */
const isAscii = (name: string): boolean => !/[^ -~]/.test(name);

const startsWithLetter = (name: string): boolean => (isAscii(name) ? /^[a-z]/i : /^\p{L}/u).test(name);

const wordsOf = (name: string): string[] =>
  name
    .split(isAscii(name) ? /[_ ]+|(?<=[a-z])(?=[A-Z])/ : /[_\s]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());

/** Names that differ in their digits are members of a series. */
const digitsOf = (name: string): string => name.replace(/\D/g, '');

/** A bit for each letter in it. */
function lettersOf(name: string): number {
  let letters = 0;
  for (let i = 0; i < name.length; i++) letters |= 1 << (name.charCodeAt(i) & 31);
  return letters;
}

/**
 * Whether one name is the other misspelt. `wary` is for two names that may both be meant. It leaves out what often
 * tells real words apart: the first letter, an ending, or one letter of a short word.
 */
export function isMisspelling(a: string, b: string, wary: boolean): boolean {
  if (a === b || a.length > MAX_LENGTH || !startsWithLetter(a) || !startsWithLetter(b)) return false;
  if (digitsOf(a) !== digitsOf(b)) return false;
  const [first, second] = [wordsOf(a), wordsOf(b)];
  if (first.join('') === second.join('')) return true;
  const differing = first.flatMap((word, i) => (word === second[i] ? [] : [[word, second[i]]]));
  if (first.length !== second.length || differing.length !== 1) return false;
  const [short, long] = differing[0].sort((x, y) => x.length - y.length);
  const edits = distance(short, long, 2);
  if (!wary) return edits === 1 ? long.length >= 3 : edits === 2 && short.length >= 7 && short[0] === long[0];
  if (edits !== 1 || long.length < 4 || short[0] !== long[0]) return false;
  if (short.length < long.length) return !(long.startsWith(short) && /(.)(?!\1)[sdrn]$/.test(long));
  const isSwap = [...short].sort().join() === [...long].sort().join();
  return isSwap || (long.length >= 6 && short.at(-1) === long.at(-1));
}

type Spelt = readonly [term: Struct, letters: number];

const indexes = new WeakMap<Values, Map<string, Spelt[]>>();

/** The names at a place that this one may be a slip for, by its spelling or by its number of arguments. */
export function nearMisses(term: Struct, values: Values, wary: boolean): Struct[] {
  let index = indexes.get(values);
  if (!index) {
    const spelt = values.terms.map((each): Spelt => [each, lettersOf(each.name)]);
    indexes.set(values, (index = groupBy(spelt, ([{ name }]) => digitsOf(name))));
  }
  const own = lettersOf(term.name);
  const found: Struct[] = [];
  for (const [other, letters] of index.get(digitsOf(term.name)) ?? []) {
    let apart = own ^ letters;
    for (let spared = 0; spared < 3; spared++) apart &= apart - 1;
    if (apart !== 0 || Math.abs(other.name.length - term.name.length) > 3) continue;
    const isSameArity = other.args.length === term.args.length;
    if (other.name === term.name ? !isSameArity : (isSameArity || !wary) && isMisspelling(term.name, other.name, wary))
      found.push(other);
  }
  return found;
}
