/** Text to statements. */
import { DIRECTIVES, PROLOG_DIRECTIVES, ruleOf } from './directives.js';
import { SyntaxProblem } from './lexer.js';
import { Parser } from './parser.js';
import { print } from './print.js';
import { acceptQuestionMark, loads, startsLoad, withoutWrapper } from './prolog.js';
import { quotationAt } from './quotation.js';
import { ownerMarker } from './requirements.js';
import type { Source } from './source.js';
import type { Located, Query, Statement } from './statement.js';
import { nearest } from './suggest.js';
import { flatten, isStruct, Kind, type Term, TRUE } from './term.js';

/** The most characters in one file or cell. */
export const MAX_TEXT = 64 * 2 ** 20;

const NO_NAMES: readonly string[] = [];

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
  const markOwner = ownerMarker();
  while (parser.token.type !== 'eof') {
    for (const statement of readStatement(parser, begin(parser))) {
      markOwner(statement);
      refuseDecimalComma(parser, statement);
      statements.push(statement);
    }
    if (parser.token.type !== 'end') parser.unexpected('a full stop');
    parser.advance();
  }
  const definesWrapper = (each: Statement): boolean => each.kind === 'clause' && each.head.name === 'scasp';
  return !source.text.includes('scasp(') || statements.some(definesWrapper) ? statements : statements.map(unwrapped);
}

/** A goal given on its own, where `?-` and the full stop are optional. */
export function readQuery(source: Source): Query {
  const parser = new Parser(source);
  const at = begin(parser);
  parser.accept('?-');
  acceptQuestionMark(parser);
  const query: Query = {
    kind: 'query',
    quotation: quotationAt(parser),
    goal: withoutWrapper(parser.term(1100)),
    ...at,
  };
  refuseDecimalComma(parser, query);
  parser.accept('.');
  if (parser.token.type !== 'eof') parser.unexpected('the end of the query');
  return query;
}

function begin(parser: Parser): Located {
  parser.beginStatement();
  return { source: parser.source, offset: parser.token.offset, names: parser.names };
}

function readStatement(parser: Parser, at: Located): Statement[] {
  if (parser.token.type === 'symbol') {
    if (parser.accept('?-') || acceptQuestionMark(parser)) {
      acceptQuestionMark(parser);
      const goal = parser.term(1100);
      return (asksToLoad(goal) && loads(parser, goal, at)) || [{ kind: 'query', goal, ...at }];
    }
    if (parser.accept('#')) return readDirective(parser, at);
    if (parser.accept(':-')) return readHeadless(parser, at);
  }
  const { head, body } = ruleOf(parser, parser.term(), at);
  if (head.is('false', 0)) return [{ kind: 'constraint', body, ...at }];
  const { source, offset, names } = at;
  return [{ kind: 'clause', head, body, source, offset, names: names.length > 0 ? names : NO_NAMES }];
}

/** `?- consult(doctor).` may be about a predicate of the program's own, so `consult` needs a name like a file's. */
function asksToLoad(goal: Term): boolean {
  return /^(?:\[|use_module\(|ensure_loaded\(|consult\('.*(?:\.pl'|\/))/.test(print(goal, undefined, 1000));
}

/** What follows `:-` is a directive, an import or a global constraint. */
function readHeadless(parser: Parser, at: Located): Statement[] {
  if (startsLoad(parser.token.text)) {
    const body = parser.term(1100);
    const statements = loads(parser, body, at);
    if (!statements && /^(?:\[|use_module|ensure_loaded)/.test(print(body, undefined, 20)))
      parser.fail('an import names its files, and stands alone.', "Write :- use_module('data.pl').", at.offset);
    return statements ?? [{ kind: 'constraint', body, ...at }];
  }
  if (parser.accept('#') || isDirective(parser)) return readDirective(parser, at);
  return [{ kind: 'constraint', body: parser.term(1100), ...at }];
}

/** `X #> 1,5` reads as two goals, of which the second is a number. */
function refuseDecimalComma(parser: Parser, statement: Statement): void {
  const goal = 'goal' in statement ? statement.goal : 'body' in statement ? statement.body : TRUE;
  if (!isStruct(goal, ',', 2) && !isStruct(goal, ';', 2)) return;
  const text = parser.source.text.slice(statement.offset, parser.consumed);
  if (!/\d,\d/.test(text)) return;
  const goals = flatten(goal, ';').flatMap((branch) => flatten(branch, ','));
  const number = goals.find(({ kind }) => kind === Kind.Number);
  const comma = number ? text.search(new RegExp(`(?<=\\d),0*${print(number)}\\b`)) : -1;
  if (comma >= 0)
    parser.fail('a comma ends this number.', 'Write 1.5 for 1,5, and 1000 for 1,000.', statement.offset + comma);
}

function unwrapped(statement: Statement): Statement {
  return statement.kind === 'query' ? { ...statement, goal: withoutWrapper(statement.goal) } : statement;
}

/** Tells `:- table p/1.` from a global constraint on a predicate that happens to be called `table`. */
function isDirective(parser: Parser): boolean {
  const { token, source } = parser;
  if (token.type !== 'name' || !PROLOG_DIRECTIVES.has(token.text)) return false;
  if (token.text.includes('_') || token.text === 'endif') return true;
  const next = parser.peek();
  if (next.text !== '(' || next.offset > token.end)
    return next.type !== 'end' && next.text !== ',' && next.text !== ';';
  const call = /^\(((?:[^()]|\([^()]*\))*)\)\s*\./.exec(source.text.slice(next.offset, next.offset + 4000))?.[1];
  if (token.text === 'module') return /^\([^()]*,\s*\[/.test(source.text.slice(next.offset, next.offset + 4000));
  if (call === undefined) return false;
  if (token.text === 'op') return /^\s*\d+\s*,\s*[xy]?f[xy]?\s*,/.test(call);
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
