/** Something in a clause or a goal that cannot be meant, and its message. */
import type { Diagnostic } from '../results.js';
import { Lexer, SyntaxProblem } from '../syntax/lexer.js';
import { INFIX } from '../syntax/operators.js';
import { namedBy, print } from '../syntax/print.js';
import { diagnose, type Origin, Source } from '../syntax/source.js';
import { Kind, type Term } from '../syntax/term.js';
import type { Use, Written } from './usage.js';

export interface Slip {
  readonly code: string;
  readonly message: string;
  readonly hint: string;
  /** A goal that reaches this clause depends on the slip. */
  readonly clause: Written;
  /** The part of the clause that the caret points at. */
  readonly term: Term;
  /** So does a goal that reads one of these, which the clause was meant to give or end. */
  readonly affects?: readonly Use[];
  /** Set if a later cell may well put it right, so that it is only told to a goal that depends on it. */
  readonly late?: boolean;
  /** Set if it weakens only a claim that something is absent, or only a check. */
  readonly only?: 'absence' | 'check';
}

/** How much of a statement is read again to find a token. */
const MAX_LENGTH = 20_000;

export const quote = (term: Term, { names }: Written): string => `\`${print(term, namedBy(names), 80)}\``;

export function report({ code, message, hint, clause, term }: Slip, doubt?: true): Diagnostic {
  return diagnose('warning', { code, message, hint, doubt, at: locate(term, clause) });
}

/** Terms keep no positions. The nth part with some name is at the nth token with that text. */
function locate(target: Term, clause: Written): Origin {
  const { source, offset, names, head, body } = clause;
  const textOf = (term: Term): string | undefined =>
    term.kind === Kind.Struct
      ? term.name.replace(/^-(?=\p{L})/u, '')
      : term.kind === Kind.Slot
        ? names[term.id]
        : undefined;
  const text = textOf(target);
  // A classical negation is folded into a new term, which shares its arguments with the written one.
  const isTarget = (term: Term): boolean =>
    term === target || (term.kind === Kind.Struct && target.kind === Kind.Struct && term.args === target.args);
  let earlier = 0;
  const pending: (Term | [Term])[] = head ? [body, head] : [body];
  for (let next = pending.pop(); ; next = pending.pop()) {
    if (!next || text === undefined) return clause;
    if (Array.isArray(next)) {
      if (isTarget(next[0])) break;
      if (textOf(next[0]) === text) earlier++;
    } else if (next.kind !== Kind.Struct) pending.push([next]);
    else if (next.args.length === 2 && INFIX.has(next.name)) pending.push(next.args[1], [next], next.args[0]);
    else pending.push(...next.args.toReversed(), [next]);
  }
  const lexer = new Lexer(new Source('', source.text.slice(offset, offset + MAX_LENGTH)));
  try {
    let previous = '';
    for (let token = lexer.next(); token.type !== 'end' && token.type !== 'eof'; token = lexer.next()) {
      if (token.text === text && previous !== '#' && earlier-- === 0) return { source, offset: offset + token.offset };
      previous = token.text;
    }
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
  }
  return clause;
}
