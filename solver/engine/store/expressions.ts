/**
 * Arithmetic expressions that are passed as terms. One is evaluated when it meets a numeric variable, but does not
 * match the number that is its value. A search in which both count could prove a goal and its negation, so it stops.
 */
import { deref, identical, Kind, Sort, type Term } from '../../syntax/term.js';
import { isOperator } from './arithmetic.js';
import { Fault } from './fault.js';

/** What a search has done with expressions, as bits. */
export const enum ExpressionUse {
  None = 0,
  /** A numeric variable took the value of one. */
  Evaluated = 1,
  /** A match failed between one and a number. */
  Refused = 2,
  /** A negation rests on such a failure. */
  Denied = 4,
  Both = 5,
}

/** Whether the term is a compound that may have a numeric value. */
export function isExpression(term: Term): boolean {
  return term.kind === Kind.Struct && isOperator(term) && term.args.every(mayBeNumber);
}

function mayBeNumber(term: Term): boolean {
  term = deref(term);
  return term.kind !== Kind.Struct || isExpression(term);
}

export function hasExpression(term: Term): boolean {
  for (; term.kind === Kind.Struct && term.args.length > 0; term = term.args[term.args.length - 1]) {
    if (isExpression(term)) return true;
    for (let i = 0; i < term.args.length - 1; i++) if (hasExpression(term.args[i])) return true;
  }
  return false;
}

export const isNumeric = (term: Term): boolean =>
  term.kind === Kind.Number || (term.kind === Kind.Var && term.sort === Sort.Number);

/** Whether two terms that do not match first differ where one has a number and the other an expression. */
export function nearMiss(a: Term, b: Term): boolean {
  while (a.kind === Kind.Struct && b.kind === Kind.Struct) {
    if (a.functor !== b.functor || a.args.length !== b.args.length || a.args.length === 0) return false;
    let at = 0;
    while (at < a.args.length - 1 && identical(a.args[at], b.args[at])) at++;
    a = deref(a.args[at]);
    b = deref(b.args[at]);
  }
  return isNumeric(a) ? isExpression(b) : isNumeric(b) && isExpression(a);
}

export function readBothWays(): Fault {
  return new Fault({
    code: 'expression',
    message:
      'an expression that is passed as an argument counts as its value in one goal here, and as a term in a negation.',
    hint: 'Compute the value first, and pass that: X #= A + B, p(X).',
  });
}
