/** The kinds of argument that several directives take. */
import type { Parser } from './parser.js';
import { type Located, type Statement, toAtom } from './statement.js';
import { flatten, isStruct, Kind, type Struct, type Term } from './term.js';

/** Reads what follows the name of a directive. */
export type Reader = (parser: Parser, at: Located) => Statement[];

/** The items of `a, b` or of `[a, b]`. */
export function items(term: Term): Term[] {
  return flatten(term, ',').flatMap((item) =>
    isStruct(item, '[|]', 2) || isStruct(item, '[]', 0) ? flatten(item, '[|]').slice(0, -1) : [item],
  );
}

/** The `p/2` of a term such as `p/2` or `module:p/2`, if it is one. */
export function toIndicator(term: Term): string | undefined {
  if (term.kind !== Kind.Struct) return undefined;
  const [first, arity] = term.args;
  if (term.is('not', 1) || term.is('-', 1)) return toIndicator(first)?.replace(/^/, term.name === '-' ? '-' : 'not ');
  if (!term.is('/', 2) || arity.kind !== Kind.Number || !arity.isInteger) return undefined;
  const atom = toAtom(isStruct(first, ':', 2) ? (first as Struct).args[1] : first);
  return atom && `${atom.name}/${arity}`;
}

export function indicator(parser: Parser, term: Term, at: Located): string {
  const hint = 'Write it like this: holdsAt/2.';
  return toIndicator(term) ?? parser.fail('expected a name and a number of arguments.', hint, at.offset);
}

export function indicators(parser: Parser, at: Located): string[] {
  return items(parser.term()).map((item) => indicator(parser, item, at));
}
