/** Tokens to terms, by operator precedence. */
import { Slot } from '../linear/projection.js';
import { MAX_DIGITS, NumberTooLarge, Rational } from '../linear/rational.js';
import { hintAt } from './hints.js';
import { Lexer, SyntaxProblem, type Token } from './lexer.js';
import { INFIX, infixOf, PREFIX } from './operators.js';
import type { Source } from './source.js';
import { identical, Kind, list, NIL, Struct, type Term } from './term.js';

/** How deep brackets and operators may nest. Lists and conjunctions may have any length. */
export const MAX_NESTING = 1_000;

/** How many ground arguments are remembered, so that the facts of a narrative share their events. */
const SHARED = 4_096;

const MISSPELT = new Map(Object.entries({ '<=': '=<', '#<=': '#=<', '.<=.': '.=<.', '=>': '>=', '#=>': '#>=' }));

function isDigits(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 57 || text.charCodeAt(i) < 48) return false;
  return true;
}

export class Parser {
  token: Token;
  /** The offset just past the token before this one. */
  consumed = 0;
  /** The names of the current statement's variables, by slot. */
  names: string[] = [];
  private slots = new Map<string, Slot>();
  private readonly lexer: Lexer;
  private readonly atoms = new Map<string, Struct>();
  /** A compound of each name, so that the name is not hashed again. */
  private readonly compounds = new Map<string, Struct>();
  private readonly shared = new Map<number, Struct>();
  private infix = INFIX;
  private prefix = PREFIX;
  private following?: Token;
  private nesting = 0;

  constructor(readonly source: Source) {
    this.lexer = new Lexer(source);
    this.token = this.lexer.next();
  }

  /** Starts a new scope of variables. */
  beginStatement(): void {
    this.names = [];
    if (this.slots.size > 0) this.slots = new Map();
  }

  /** Adds an operator for the rest of this text. Those of the language stay as they are. */
  declare(name: string, priority: number, type: string): void {
    if (type.length === 2) this.prefix = new Map([...this.prefix, [name, priority], ...PREFIX]);
    else this.infix = new Map([...this.infix, [name, infixOf(priority, type)], ...INFIX]);
  }

  /** A name with the look-alikes that it was written with, for a path or a text to show. */
  asWritten(name: string): string {
    return this.lexer.written.get(name) ?? name;
  }

  peek(): Token {
    return (this.following ??= this.lexer.next());
  }

  advance(): Token {
    const { token } = this;
    this.consumed = token.end;
    this.token = this.peek();
    this.following = undefined;
    return token;
  }

  /** Whether the current token is this word, symbol or bracket. */
  at(text: string): boolean {
    return this.token.text === text && this.token.type !== 'quoted';
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string, wanted = text): void {
    if (!this.accept(text)) this.unexpected(wanted);
  }

  fail(message: string, hint?: string, offset = this.token.offset): never {
    throw new SyntaxProblem(this.source, offset, message, hint ?? hintAt(this.source.text, offset));
  }

  unexpected(wanted: string): never {
    const { type, text } = this.token;
    if (type === 'eof') {
      const hint = wanted.includes('full stop') ? 'End every clause, query and directive with a full stop.' : undefined;
      throw new SyntaxProblem(this.source, this.consumed, `expected ${wanted}, but the text ends here.`, hint, true);
    }
    const found = type === 'end' ? 'a full stop' : `\`${text.slice(0, 40)}\``;
    const message = `expected ${wanted}, but found ${found}.`;
    if (MISSPELT.has(text)) this.fail(message, `Write ${MISSPELT.get(text)} for ${text}.`);
    const habit = hintAt(this.source.text, this.token.offset);
    if (habit) this.fail(message, habit);
    if (text === '..')
      this.fail(message, 'There are no ranges such as 1..5. Write a fact for each number, or use constraints.');
    if (text === '(') this.fail(message, 'A name starts with a small letter, and no space comes between it and its (.');
    if (wanted.includes('full stop') && this.source.text.slice(this.consumed, this.token.offset).includes('\n')) {
      this.fail(`expected ${wanted} after this.`, 'Add a full stop, or a comma if the clause goes on.', this.consumed);
    }
    return this.fail(
      message,
      this.infix.has(text) && text !== ',' ? 'Add brackets to show how the operators group.' : undefined,
    );
  }

  term(limit = 1200): Term {
    if (++this.nesting > MAX_NESTING) this.tooDeep();
    let left = this.operand();
    for (let priority = 0, length = 0; ;) {
      const { type, text } = this.token;
      const operator = type === 'quoted' || type === 'end' ? undefined : this.infix.get(text);
      if (!operator || operator.priority > limit || operator.left < priority) break;
      if (text === ',' || text === ';') {
        const parts = [left];
        while (this.accept(text)) parts.push(this.term(operator.left));
        left = parts.reduceRight((rest, part) => new Struct(text, [part, rest]));
      } else {
        if (++length > MAX_NESTING) this.tooDeep();
        const { offset } = this.advance();
        left = this.combine(text, left, this.term(operator.right), offset);
      }
      priority = operator.priority;
    }
    this.nesting--;
    return left;
  }

  private tooDeep(): never {
    return this.fail(
      `this term is nested more than ${MAX_NESTING} deep.`,
      'Use a list, or split it into several facts.',
    );
  }

  /** A fraction of two numbers is itself a number. */
  private combine(name: string, left: Term, right: Term, offset: number): Term {
    const fraction = (name === '/' || name === 'rdiv') && left.kind === Kind.Number && right.kind === Kind.Number;
    return fraction && right.sign !== 0 ? this.number(() => left.div(right), offset) : new Struct(name, [left, right]);
  }

  private numeral(text: string, offset: number): Rational {
    if (text.length < 16 && isDigits(text)) return Rational.of(+text);
    return this.number(() => Rational.parse(text.replace('r', '/')), offset);
  }

  private number(compute: () => Rational, offset: number): Rational {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof NumberTooLarge)) return this.fail('this fraction divides by zero.', undefined, offset);
      const limit = `${MAX_DIGITS.numerator} digits, and ${MAX_DIGITS.denominator} in its denominator`;
      return this.fail('this number is too long.', `The limit on a number's size is ${limit}.`, offset);
    }
  }

  private operand(): Term {
    const { type, text, offset } = this.token;
    if (type === 'end' || type === 'eof') this.unexpected('a term');
    if (type === 'punctuation') return this.bracketed();
    this.advance();
    if (type === 'number') return this.numeral(text, offset);
    if (this.at('(') && this.token.offset === this.consumed && (type !== 'variable' || /^_+[^_]/.test(text))) {
      this.advance();
      const args = this.sequence();
      this.expect(')', 'a comma or )');
      return this.share(this.compound(text, args));
    }
    if (type === 'variable') return this.variable(text);
    if (type !== 'quoted' && this.prefix.has(text) && this.startsTerm()) {
      const operand = this.term(this.prefix.get(text));
      if (operand.kind === Kind.Number && (text === '-' || text === '+')) return text === '-' ? operand.neg() : operand;
      return new Struct(text, [operand]);
    }
    if (type === 'symbol' && text !== '!' && !(this.token.type === 'punctuation' && ',)]|'.includes(this.token.text))) {
      this.fail(`expected a term, but found \`${text.slice(0, 40)}\`.`, undefined, offset);
    }
    return this.atom(text);
  }

  private startsTerm(): boolean {
    const { type, text } = this.token;
    if (type === 'punctuation') return '([{'.includes(text);
    return type !== 'end' && (type !== 'symbol' || this.prefix.has(text) || text === '!');
  }

  private bracketed(): Term {
    if (this.accept('(')) {
      const inner = this.term();
      this.expect(')');
      return inner;
    }
    if (!this.accept('[')) this.unexpected('a term');
    if (this.accept(']')) return NIL;
    const items = this.sequence();
    const tail = this.accept('|') ? this.term(999) : NIL;
    this.expect(']', 'a comma or ]');
    return list(items, tail);
  }

  /** Terms with commas between them. */
  sequence(): Term[] {
    const items: Term[] = [];
    do {
      const item = this.term(999);
      items.push(this.at(';') ? this.alternatives(item) : item);
    } while (this.accept(','));
    // An array that has grown keeps room for many more items, and its copy does not.
    return items.slice();
  }

  private alternatives(first: Term): Term {
    const parts = [first];
    while (this.accept(';')) parts.push(this.term(999));
    return parts.reduceRight((rest, part) => new Struct(';', [part, rest]));
  }

  private share(term: Struct): Struct {
    if (this.nesting === 1 || !term.ground) return term;
    const key = term.hash & (SHARED - 1);
    const known = this.shared.get(key);
    if (known && identical(known, term)) return known;
    this.shared.set(key, term);
    return term;
  }

  private compound(name: string, args: Term[]): Struct {
    const last = this.compounds.get(name);
    if (last?.args.length === args.length) return last.with(args);
    const term = new Struct(last?.name ?? this.atom(name).name, args);
    this.compounds.set(name, term);
    return term;
  }

  private atom(name: string): Struct {
    let atom = this.atoms.get(name);
    if (!atom) this.atoms.set(name, (atom = new Struct(name)));
    return atom;
  }

  private variable(name: string): Slot {
    let slot = this.slots.get(name);
    if (!slot) {
      slot = Slot.at(this.names.push(name) - 1);
      if (name !== '_') this.slots.set(name, slot);
    }
    return slot;
  }
}
