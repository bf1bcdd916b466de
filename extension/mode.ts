/** The CodeMirror mode. It follows solver/syntax/lexer.ts, but takes a line at a time and accepts any text. */
import type { StreamParser, StringStream } from '@codemirror/language';

interface State {
  /** What the statement has had so far. A sentence comes straight after its directive, and a library after `#include`. */
  after: 'nothing' | 'claim' | 'include' | 'other';
  directive?: string;
  inComment: boolean;
  /** The quotation mark that ends the sentence that we are in. */
  sentence?: string;
}

const words = (text: string): Set<string> => new Set(text.split(' '));

const TAKE_SENTENCES = words('#rule #check #finding #possible');
const KEYWORDS = words('not is');
/** Words that mean something only in one directive. */
const DIRECTIVE_WORDS = new Map([
  ['#timeline', words('from to shade')],
  ['#plot', words('against')],
  ['#time', words('from')],
  ['#bound', words('inputs simultaneous')],
  ['#log', words('using')],
  ['#replay', words('within using ignoring')],
]);
const SENTENCE_WORDS = words(
  'when while shall happens happen becomes true false has held for and or not after hold cease rise fall at within ' +
    'until always never per',
);
const CLOSING_QUOTES = new Map(Object.entries({ "'": "'", '"': '"', '‘': '’', '“': '”' }));

const WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const VARIABLE = /^[\p{Lu}\p{Lt}_]/u;
const NUMBER = /^\d+(?:r\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)/;
const FULL_STOP = /^\.(?=$|[\s%]|\/\*|[?:]-|#[a-z])/;
const OPERATOR = /^(?:=\.\.|\.[=<>\\]+\.|(?:(?!\/\*)[-+*/\\^<>=~:?@#&$≤≥≠−])+)/;

export const mode: StreamParser<State> = {
  name: 'eventcalc',
  startState: () => ({ after: 'nothing', inComment: false }),
  token(stream, state) {
    // A quotation ends with its line, unless a backslash carries it on.
    if (state.sentence) {
      const style = sentenceToken(stream, state);
      if (stream.eol() && !/\\c?\s*$/.test(stream.string)) state.sentence = undefined;
      return style;
    }
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.eatSpace()) return null;
    return stream.match(/^%.*/) ? 'comment' : codeToken(stream, state);
  },
  indent: ({ after, inComment }, _, { unit }) => (inComment ? null : after === 'nothing' ? 0 : unit),
  languageData: {
    commentTokens: { line: '%', block: { open: '/*', close: '*/' } },
    closeBrackets: { brackets: ['(', '[', '{', "'", '"'] },
  },
};

/** The styles are chosen for the colours that JupyterLab's themes give them. */
function codeToken(stream: StringStream, state: State): string | null {
  const { after } = state;
  state.after = 'other';
  if (stream.match(FULL_STOP)) {
    state.after = 'nothing';
    state.directive = undefined;
    return null;
  }
  if (after === 'nothing' && stream.match(/^(?:#[a-z]\w*|\?-)/)) {
    state.directive = stream.current();
    if (TAKE_SENTENCES.has(state.directive)) state.after = 'claim';
    else if (state.directive === '#include') state.after = 'include';
    return 'keyword';
  }
  if (after === 'include' && stream.match(/^<\w+>/)) return 'string';
  if (stream.match(NUMBER)) return 'number';
  if (stream.match(WORD)) {
    const word = stream.current();
    if (VARIABLE.test(word)) return 'propertyName';
    return KEYWORDS.has(word) || DIRECTIVE_WORDS.get(state.directive!)?.has(word) ? 'keyword' : null;
  }
  if (stream.match(OPERATOR)) return 'operator';
  const close = CLOSING_QUOTES.get(stream.next()!);
  if (!close) return null;
  if (after === 'claim' && '"”'.includes(close) && !stream.eol()) state.sentence = close;
  else stream.match(new RegExp(`^(?:[^\\\\${close}]|\\\\.?|${close}${close})*${close}?`));
  return 'string';
}

function sentenceToken(stream: StringStream, state: State): string | null {
  if (stream.match(NUMBER)) return 'number';
  if (stream.match(WORD)) {
    const word = stream.current();
    if (SENTENCE_WORDS.has(/^Wh/.test(word) ? word.toLowerCase() : word)) return 'keyword';
    return VARIABLE.test(word) ? 'propertyName' : 'string';
  }
  const char = stream.next();
  if (char === '\\') stream.next();
  else if (char === state.sentence && !stream.eat(char!)) state.sentence = undefined;
  return 'string';
}
