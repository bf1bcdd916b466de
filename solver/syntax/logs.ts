/** Reading `#log` and `#replay`. */
import { type Rational, ZERO } from '../linear/rational.js';
import { items, type Reader, toIndicator } from './arguments.js';
import type { Parser } from './parser.js';
import { print, printName } from './print.js';
import { Source } from './source.js';
import type { LogColumns, Replay } from './statement.js';
import { Kind, slots, Struct, struct, type Term } from './term.js';
import { type TimeUnit, unitNamed } from './units.js';

const USING = "Write: using time 'Stamp', event 'Kind'.";
const REPLAY = `A replay reads: #replay 'monday.csv' within 0.05 using time 'Stamp' ignoring beep :: 'A label'. Each part after the file is optional.`;

export const log: Reader = (parser, at) => {
  const path = quoted(parser, 'a file name', "Write #log 'monday.csv'.");
  return [{ kind: 'log', path, columns: parser.accept('using') ? columns(parser) : {}, ...at }];
};

/** A replay is a check. Its goal only names it. */
export const replay: Reader = (parser, at) => {
  const path = quoted(parser, 'a file name', REPLAY);
  let options: Replay = { columns: {}, tolerance: ZERO, ignored: [] };
  let label: string | undefined;
  for (const parts = new Set(['within', 'using', 'ignoring', '::']); !['end', 'eof'].includes(parser.token.type);) {
    const { text } = parser.token;
    if (!parts.delete(text)) parser.fail(`expected ${[...parts].join(', ') || 'nothing more'} or a full stop.`, REPLAY);
    parser.advance();
    if (text === 'within') options = { ...options, ...tolerance(parser) };
    else if (text === 'using') options = { ...options, columns: columns(parser) };
    else if (text === 'ignoring') options = { ...options, ignored: events(parser) };
    else label = labelOf(parser);
  }
  return [{ kind: 'check', goal: struct('replay', new Struct(path)), label, path, replay: options, ...at }];
};

/** The text that stands for a table that is named on the command line. */
export function logSource(path: string, from: string): Source {
  return new Source('command line', `#log ${printName(path)}.`, from);
}

function quoted(parser: Parser, what: string, hint: string): string {
  if (parser.token.type !== 'quoted') parser.fail(`expected ${what} in quotes.`, hint);
  return parser.asWritten(parser.advance().text);
}

function labelOf(parser: Parser): string {
  const term = parser.term(999);
  return parser.asWritten(term.kind === Kind.Struct && term.args.length === 0 ? term.name : print(term));
}

function columns(parser: Parser): LogColumns {
  const named: { time?: string; event?: string } = {};
  do {
    const role = parser.token.text;
    if ((role !== 'time' && role !== 'event') || role in named) return parser.fail('expected time or event.', USING);
    parser.advance();
    named[role] = parser.token.type === 'name' ? parser.advance().text : quoted(parser, 'the name of a column', USING);
  } while (parser.accept(','));
  return named;
}

function tolerance(parser: Parser): { tolerance: Rational; unit?: TimeUnit } {
  const { offset } = parser.token;
  const value = parser.term(400);
  if (value.kind !== Kind.Number || value.sign < 0)
    return parser.fail('expected a number, zero or more.', 'Write within 0.05, or within 50 ms.', offset);
  const unit = unitNamed(parser.token.text);
  if (unit) parser.advance();
  return { tolerance: value, unit };
}

function events(parser: Parser): Struct[] {
  const { offset } = parser.token;
  return items(parser.term(1000)).map((term: Term) => {
    const [, name, arity] = /^(.*)\/(\d{1,3})$/s.exec(toIndicator(term) ?? '') ?? [];
    if (name) return new Struct(name, slots(Number(arity)));
    return term.kind === Kind.Struct ? term : parser.fail('expected events.', 'Write ignoring beep, door(_).', offset);
  });
}
