/** Text to statements. */
import { DIRECTIVES, PROLOG_DIRECTIVES, ruleOf } from './directives.js';
import { SyntaxProblem } from './lexer.js';
import { Parser } from './parser.js';
import type { Source } from './source.js';
import type { Located, Query, Statement } from './statement.js';
import { nearest } from './suggest.js';

/** The most characters in one file or cell. */
export const MAX_TEXT = 64 * 2 ** 20;

/** All the statements of a text, or a located error. */
export function readStatements(source: Source): Statement[] {
  if (source.text.length > MAX_TEXT) {
    throw new SyntaxProblem(
      source,
      0,
      `this text passes the limit on input size, ${MAX_TEXT} characters.`,
      'Split it up.',
    );
  }
  const parser = new Parser(source);
  const statements: Statement[] = [];
  while (parser.token.type !== 'eof') {
    for (const statement of readStatement(parser, begin(parser))) statements.push(statement);
    if (parser.token.type !== 'end') parser.unexpected('a full stop');
    parser.advance();
  }
  return statements;
}

/** A goal given on its own, where `?-` and the full stop are optional. */
export function readQuery(source: Source): Query {
  const parser = new Parser(source);
  const at = begin(parser);
  parser.accept('?-');
  const goal = parser.term(1100);
  parser.accept('.');
  if (parser.token.type !== 'eof') parser.unexpected('the end of the query');
  return { kind: 'query', goal, ...at };
}

function begin(parser: Parser): Located {
  parser.beginStatement();
  return { source: parser.source, offset: parser.token.offset, names: parser.names };
}

function readStatement(parser: Parser, at: Located): Statement[] {
  if (parser.accept('?-')) {
    // SWI-Prolog's port marks a query that should print its proof with a second question mark.
    if (!parser.accept('?')) parser.accept('??');
    return [{ kind: 'query', goal: parser.term(1100), ...at }];
  }
  if (parser.accept('#')) return readDirective(parser, at);
  if (parser.accept(':-')) {
    return isDirective(parser) ? readDirective(parser, at) : [{ kind: 'constraint', body: parser.term(1100), ...at }];
  }
  const { head, body } = ruleOf(parser, parser.term(), at);
  const { source, offset, names } = at;
  return [
    head.is('false', 0) ? { kind: 'constraint', body, ...at } : { kind: 'clause', head, body, source, offset, names },
  ];
}

/** Tells `:- table p/1.` from a global constraint on a predicate that happens to be called `table`. */
function isDirective(parser: Parser): boolean {
  const { token, source } = parser;
  if (token.type !== 'name' || !PROLOG_DIRECTIVES.has(token.text)) return false;
  if (token.text.includes('_')) return true;
  const next = parser.peek();
  if (next.text !== '(' || next.offset > token.end)
    return next.type !== 'end' && next.text !== ',' && next.text !== ';';
  const call = /^\(((?:[^()]|\([^()]*\))*)\)\s*\./.exec(source.text.slice(next.offset, next.offset + 4000))?.[1];
  if (call === undefined) return false;
  if (token.text === 'module') return /,\s*\[/.test(call);
  return ['include', 'abducible', 'encoding'].includes(token.text) ? !/^\s*[A-Z_]/.test(call) : /\/\s*\d|::/.test(call);
}

function readDirective(parser: Parser, at: Located): Statement[] {
  const { text: name, type } = parser.token;
  if (type !== 'name') parser.fail('expected the name of a directive after #.', 'A comment starts with %.', at.offset);
  const reader = DIRECTIVES.get(name);
  if (!reader) {
    const meant = nearest(name, DIRECTIVES.keys());
    const hint = meant ? `Did you mean #${meant}?` : 'Run #help. for the directives. A comment starts with %.';
    return parser.fail(`there is no directive #${name}.`, hint, at.offset);
  }
  parser.advance();
  return reader(parser, at);
}
