/** Text to tokens. */
import { InputError } from '../problem.js';
import { adviceOnCharacter, plainName, SIGNS } from './lookalikes.js';
import { diagnose, type Source } from './source.js';

export interface Token {
  /** `end` is a full stop; `eof` is the end of the text. */
  readonly type: 'name' | 'quoted' | 'symbol' | 'variable' | 'number' | 'punctuation' | 'end' | 'eof';
  readonly text: string;
  readonly offset: number;
  /** The offset just past the token. */
  readonly end: number;
}

/** `unfinished` marks an error that more text could mend. */
export class SyntaxProblem extends InputError {
  constructor(
    source: Source,
    offset: number,
    message: string,
    hint?: string,
    readonly unfinished = false,
  ) {
    super(diagnose('error', { code: 'syntax', message, hint, at: { source, offset } }));
  }
}

const QUOTES = new Map([
  ["'", "'"],
  ['"', '"'],
  ['‘', '’'],
  ['“', '”'],
]);
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v', '\n': '' }));

const MARKS = `'‘’"“”„«»`;
/** A directive that takes a sentence, and any comments after it. */
const SENTENCE_DIRECTIVE = /#\s*(?:rule|check|finding|possible|why)\s*(?:%.*\n\s*)*$/;
/** A quotation that is all of a directive's goal. It ends at any mark of its kind, and before the next statement. */
const SENTENCES = [/['‘’]/, /["“”„«»]/].map(
  ({ source: mark }) =>
    new RegExp(`${mark}(?:(?!\\n\\s*(?:#[a-z]|\\?-))[^]){0,9999}?${mark}(?=\\s*(?:::|\\.(?:[\\s%#]|$)))`, 'y'),
);

const SPACE = /[\s\u200B\u2060]/;
const NUMBER = /\d+(?:r\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;
const SYMBOL = /[+\-*/\\^<>=~:.?@#&$]+/y;
/** Operators that are split off a longer run of symbols, as in `X#=-1` or `p:--q`. */
const OPERATOR =
  /^(?:\.(?:=<|>=|<>|\\=|[=<>])\.|#(?:=<|>=|<>|\\=|[=<>])|:-|\?-|=:=|=\\=|\\=|=<|>=|\*\*|[=<>+*/^-])(?=[+-]$|\\\+$)/;

const isAsciiWord = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;

export class Lexer {
  /** How the names that `plainName` changed were last written. */
  readonly written = new Map<string, string>();
  private position = 0;
  private readonly text: string;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  next(): Token {
    this.skipLayout();
    const { text, position } = this;
    if (position >= text.length) return this.take('eof', 0);
    const char = text[position];
    if (char >= 'a' && char <= 'z') return this.word()!;
    if (char >= '0' && char <= '9') return this.take('number', this.match(NUMBER).length);
    if ('()[]{},|'.includes(char)) return this.take('punctuation', 1, char);
    if (char === '.' && text[position + 1] === '\n') return this.take('end', 1, char);
    if (char >= 'A' && char <= 'Z') return this.word()!;
    if (char === '!' || char === ';') return this.take('symbol', 1);
    const sentence = MARKS.includes(char) && this.followsSentenceDirective() && this.sentence();
    if (sentence) return sentence;
    if (QUOTES.has(char)) return this.quoted(QUOTES.get(char)!);
    if (SIGNS.has(char)) return this.take('symbol', 1, SIGNS.get(char));
    return this.word() ?? this.symbol() ?? this.stray();
  }

  private take(type: Token['type'], length: number, text?: string): Token {
    const offset = this.position;
    this.position += length;
    return { type, text: text ?? this.text.slice(offset, this.position), offset, end: this.position };
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? this.text.slice(this.position, pattern.lastIndex) : '';
  }

  private plain(written: string): string {
    const name = plainName(written);
    if (name !== written) this.written.set(name, written.normalize());
    else this.written.delete(name);
    return name;
  }

  private skipLayout(): void {
    const { text } = this;
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position);
      if (code === 32 || code === 10 || ((code < 32 || code > 126) && SPACE.test(text[this.position]))) {
        this.position++;
      } else if (code === 37) {
        const end = text.indexOf('\n', this.position);
        this.position = end < 0 ? text.length : end;
      } else if (code === 47 && text[this.position + 1] === '*') {
        const end = text.indexOf('*/', this.position + 2);
        if (end < 0)
          throw new SyntaxProblem(this.source, this.position, 'this comment never ends.', 'Close it with */.', true);
        this.position = end + 2;
      } else {
        return;
      }
    }
  }

  private word(): Token | undefined {
    const { text, position } = this;
    let end = position;
    while (isAsciiWord(text.charCodeAt(end))) end++;
    if (text.charCodeAt(end) > 127) {
      const word = this.match(/[\p{L}_][\p{L}\p{M}\p{N}_\u00AD]*/uy);
      if (word === '') return undefined;
      const name = this.plain(word);
      return this.take(/^[\p{Lu}\p{Lt}_]/u.test(name) ? 'variable' : 'name', word.length, name);
    }
    return end === position
      ? undefined
      : this.take(text.charCodeAt(position) < 97 ? 'variable' : 'name', end - position);
  }

  private symbol(): Token | undefined {
    let run = this.match(SYMBOL);
    if (run === '') return undefined;
    const comment = run.indexOf('/*');
    if (comment > 0) run = run.slice(0, comment);
    if (run === '.' || /^\.(?:\?-|:-|#$)/.test(run)) return this.take('end', 1);
    if ((run === ':' || run === '?') && this.text[this.position + 1] === '−') return this.take('symbol', 2, `${run}-`);
    if ((run === '?--' || run === '?-+') && SPACE.test(this.text[this.position + 3] ?? ''))
      return this.take('symbol', 3);
    if (run === '#') {
      const after = SIGNS.get(this.text[this.position + 1]);
      if (after?.startsWith('#')) return this.take('symbol', 2, after);
    }
    // A full stop may follow a symbol directly, as in `#include <ec>.`
    if (run.endsWith('.') && !run.startsWith('.') && run !== '=..') run = run.slice(0, -1);
    return this.take('symbol', (OPERATOR.exec(run)?.[0] ?? run).length);
  }

  private quoted(close: string): Token {
    const { text, position } = this;
    let value = '';
    // A name that spells a character by its code means exactly that character.
    let exact = false;
    for (let at = position + 1; at < text.length && text[at] !== '\n'; at++) {
      const char = text[at];
      if (char === close) {
        if (text[at + 1] !== close)
          return this.take('quoted', at + 1 - position, exact ? value.normalize() : this.plain(value));
        value += text[++at];
      } else if (char === '\\' && /^c\s*\n/.test(text.slice(at + 1, at + 80))) {
        // SWI-Prolog's way to go on with a long text on the next line.
        for (at++; SPACE.test(text[at + 1] ?? '');) at++;
      } else if (char === '\\' && at + 1 < text.length) {
        const escaped = text[++at];
        const code = /^(?:x([\da-f]{1,5})\\|u([\da-f]{4}))/i.exec(text.slice(at, at + 8));
        exact ||= code !== null;
        if (code) at += code[0].length - 1;
        if (code) value += String.fromCodePoint(parseInt(code[1] ?? code[2], 16));
        else value += ESCAPES.get(escaped) ?? ('\\\'"`'.includes(escaped) ? escaped : `\\${escaped}`);
      } else {
        value += char;
      }
    }
    const hint = `Close it with ${close} on the same line. Inside quotes, write ${close}${close} for one ${close}.`;
    throw new SyntaxProblem(this.source, position, `the quotation that ${text[position]} opens is not closed.`, hint);
  }

  private followsSentenceDirective(): boolean {
    return SENTENCE_DIRECTIVE.test(this.text.slice(Math.max(0, this.position - 200), this.position));
  }

  /** A sentence may run over several lines, and have the marks that a word processor gave it. */
  private sentence(): Token | undefined {
    const found = SENTENCES.map((pattern) => this.match(pattern)).join('');
    const inner = found.slice(1, -1);
    const close = QUOTES.get(found[0]);
    const isClosedEarly = close !== undefined && inner.includes(close) && (close !== '’' || /’(?!\p{L})/u.test(inner));
    const isOrdinary = close !== undefined && found.endsWith(close) && !inner.includes('\n') && !inner.includes(close);
    return !found || isOrdinary || isClosedEarly ? undefined : this.take('quoted', found.length, this.plain(inner));
  }

  private stray(): never {
    const code = this.text.codePointAt(this.position)!;
    const char = String.fromCodePoint(code);
    const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const hint = adviceOnCharacter(char);
    const shown = /\p{C}/u.test(char) ? name : `${char} (${name})`;
    throw new SyntaxProblem(this.source, this.position, `the character ${shown} has no meaning here.`, hint);
  }
}
