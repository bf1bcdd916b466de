/** Reading `#requirement` and `#requirements`, and which statements a requirement owns. */
import type { Reader } from './arguments.js';
import type { Parser } from './parser.js';
import { isCheck, type Statement } from './statement.js';

const USAGE = "Write #requirement 'R2'. or #requirement 'R2' :: 'The doors close after 5 s.'.";

/** Ids are compared as text, and a spreadsheet's cell may have any white space in it. */
export const tidyId = (id: string): string => id.normalize('NFC').replace(/\s+/g, ' ').trim();

function quoted(parser: Parser, what: string, hint: string): string {
  if (parser.token.type !== 'quoted') parser.fail(`expected ${what} in quotes.`, hint);
  return parser.asWritten(parser.advance().text);
}

/** An id with no space in it, such as `R2` or `SYS-5.2`, needs no quotes. */
function idOf(parser: Parser): string {
  const { type, offset } = parser.token;
  if (type === 'quoted') return tidyId(quoted(parser, 'an id', USAGE));
  const goesOn = (): boolean => !['end', 'eof', 'quoted'].includes(parser.token.type) && !parser.at('::');
  if (!goesOn()) return '';
  do parser.advance();
  while (goesOn() && parser.token.offset === parser.consumed);
  return parser.source.text.slice(offset, parser.consumed);
}

export const requirement: Reader = (parser, at) => {
  const { offset } = parser.token;
  const id = idOf(parser);
  if (id === '') parser.fail('expected the id of a requirement.', USAGE, offset);
  if (id === 'none') return [{ kind: 'requirement', ...at }];
  const text = parser.accept('::') ? quoted(parser, 'the text of the requirement', USAGE) : undefined;
  if (!['end', 'eof'].includes(parser.token.type)) parser.fail('expected a full stop, or :: and a text.', USAGE);
  return [{ kind: 'requirement', id, text, ...at }];
};

export const requirements: Reader = (parser, at) => [
  { kind: 'requirements', path: quoted(parser, 'the name of a CSV file', "Write #requirements 'export.csv'."), ...at },
];

const CLAUSES = new Set(['clause', 'constraint', 'abducible', 'parameter', 'input', 'rule', 'log', 'keep']);

/** Whether the statement is a clause, or stands for some. */
export function givesClauses({ kind }: Statement): boolean {
  return CLAUSES.has(kind);
}

/** Tells a text's source which requirement owns each of its statements. They must come in order. */
export function ownerMarker(): (statement: Statement) => void {
  let current: string | undefined;
  return (statement) => {
    if (statement.kind === 'requirement') current = statement.id;
    const isOwned = current !== undefined && (givesClauses(statement) || isCheck(statement));
    statement.source.own(statement.offset, isOwned ? current : undefined);
  };
}
