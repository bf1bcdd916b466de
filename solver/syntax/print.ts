/** Terms to text that reads back as the same terms. */
import type { Slot } from '../linear/projection.js';
import type { Rational } from '../linear/rational.js';
import { plainName } from './lookalikes.js';
import { INFIX, PREFIX } from './operators.js';
import { deref, flatten, isStruct, Kind, type Struct, type Term, TRUE, type Var } from './term.js';

export type Namer = (variable: Var | Slot) => string;

const PLAIN = /^(?:[a-z]\w*|\[\]|!)$/;
const ESCAPED: Record<string, string> = { '\\': '\\\\', "'": "\\'", '\n': '\\n', '\t': '\\t', '\r': '\\r' };

export function printName(name: string, asFunctor = false): string {
  if (plainName(name) !== name) return quote(name, /[\\']|[^ -~\u{100000}-\u{10FFFF}]/gu);
  const plain = PLAIN.test(name) || (asFunctor && /^_+[a-z]\w*$/.test(name)) || isForeignWord(name);
  if (plain && (asFunctor ? name !== '[]' : !INFIX.has(name) && !PREFIX.has(name))) return name;
  // eslint-disable-next-line no-control-regex -- control characters are what must be escaped
  return quote(name, /[\\'\x00-\x1f\x7f]/g);
}

/** The name of a fluent or an event that a sentence needs. It prints as its words, where `@(0)` is its first argument. */
export function hiddenName(tag: number, words: string): string {
  return `$${tag >>> 0}"${words}"`;
}

const HIDDEN = /^\$\d+(".*")$/s;

function quote(name: string, escaped: RegExp): string {
  return `'${name.replace(escaped, (char) => ESCAPED[char] ?? `\\x${char.codePointAt(0)!.toString(16)}\\`)}'`;
}

function isForeignWord(name: string): boolean {
  return /[^ -~]/.test(name) && /^[\p{Ll}\p{Lo}][\p{L}\p{M}\p{N}_]*$/u.test(name);
}

/** A term still to print and the highest priority that it may have without brackets, or finished text. */
type Pending = string | [term: Term, limit: number];

/** The term as source text. One that is longer than `width` is cut off with an ellipsis. */
export function print(term: Term, nameOf: Namer = () => '_', width = Infinity, limit = 1200): string {
  let text = '';
  const pending: Pending[] = [[term, limit]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') {
      text += next;
      if (text.length > width) return `${text.slice(0, width)}…`;
    } else {
      const parts = layout(deref(next[0]), next[1], nameOf, width);
      for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
    }
  }
  return text;
}

function layout(term: Term, limit: number, nameOf: Namer, width: number): Pending[] {
  const bracket = (priority: number, parts: Pending[]): Pending[] => (priority > limit ? ['(', ...parts, ')'] : parts);
  if (term.kind === Kind.Number) return bracket(term.isInteger ? (term.sign < 0 ? 200 : 0) : 400, [term.toString()]);
  if (term.kind !== Kind.Struct) return [nameOf(term)];
  const { name, args } = term;
  const words = name[0] === '$' && HIDDEN.exec(name)?.[1];
  if (words) return words.split(/@\((\d+)\)/).map((part, i) => (i % 2 && args[+part] ? [args[+part], 999] : part));
  if (args.length === 0) return [printName(name)];
  if (term.is('[|]', 2)) return listLayout(term, width);
  // Written with an operator, these would read back as one number.
  const numeric = ['/', 'rdiv', '-', '+'].includes(name) && args.every((arg) => deref(arg).kind === Kind.Number);
  const isFraction = numeric && name !== '-' && name !== '+' && (deref(args.at(-1)!) as Rational).sign !== 0;
  const infix = args.length === 2 && !isFraction ? INFIX.get(name) : undefined;
  if (infix) {
    const tight = infix.priority < 500 && !/\w/.test(name) && !startsWithSign(args[1]);
    const operator = name === ',' ? ', ' : tight ? name : ` ${name} `;
    return bracket(infix.priority, [[args[0], infix.left], operator, [args[1], infix.right]]);
  }
  const prefix = args.length === 1 && !numeric ? PREFIX.get(name) : undefined;
  if (prefix === 900) return bracket(prefix, [`${name} `, [args[0], prefix]]);
  if (prefix !== undefined && isSimple(deref(args[0]))) return bracket(prefix, [name, [args[0], 0]]);
  const parts = args.flatMap((arg, i): Pending[] => [i === 0 ? '(' : ',', [arg, 999]]);
  return [prefix === undefined ? printName(name, true) : name, ...parts, ')'];
}

function isSimple(term: Term): boolean {
  return term.kind !== Kind.Struct || (!INFIX.has(term.name) && !PREFIX.has(term.name));
}

function startsWithSign(term: Term): boolean {
  term = deref(term);
  if (term.kind !== Kind.Struct) return term.kind === Kind.Number && term.sign < 0;
  return PREFIX.has(term.name) || (term.args.length === 2 && INFIX.has(term.name) && startsWithSign(term.args[0]));
}

function listLayout(list: Term, width: number): Pending[] {
  const parts: Pending[] = [];
  for (; isStruct(list, '[|]', 2) && parts.length <= 2 * width; list = deref((list as Struct).args[1])) {
    parts.push(parts.length === 0 ? '[' : ',', [(list as Struct).args[0], 999]);
  }
  if (!isStruct(list, '[]', 0)) parts.push('|', [list, 999]);
  parts.push(']');
  return parts;
}

/** Names slots as the statement that they come from does. */
export function namedBy(names: readonly string[]): Namer {
  return (variable) => (variable.kind === Kind.Slot ? (names[variable.id] ?? '_') : '_');
}

/** A clause, with a long body laid out one goal to a line. A global constraint has no head. */
export function printClause(head: Term | undefined, body: Term, names: readonly string[], width = Infinity): string {
  const show = (term: Term): string => print(term, namedBy(names), width, 999);
  if (head && body === TRUE) return `${show(head)}.`;
  const start = head ? `${show(head)} :-` : ':-';
  const goals = flatten(body, ',').map(show);
  const line = `${start} ${goals.join(', ')}.`;
  return line.length <= 100 ? line : `${start}\n    ${goals.join(',\n    ')}.`;
}
