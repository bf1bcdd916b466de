/** Terms to linear expressions. */
import { Linear } from '../../linear/expression.js';
import { HALF, MINUS_ONE, NumberTooLarge, ONE, Rational, ZERO } from '../../linear/rational.js';
import { deref, type Environment, Kind, Sort, type Struct, type Term, Var } from '../../syntax/term.js';
import type { Bindings } from './bindings.js';
import { Fault } from './fault.js';

/** A product of unknowns, or a function of one. */
export const NONLINEAR = Symbol('nonlinear');

/** Null stands for a term that is not a number. */
export type Evaluated = Rational | Linear | typeof NONLINEAR | null;

export const toLinear = (value: Rational | Linear): Linear =>
  value instanceof Linear ? value : Linear.constant(value);

function divisor(value: Rational): Rational {
  if (value.sign !== 0) return value;
  throw new Fault({ code: 'arithmetic', message: 'this divides by zero.', hint: 'Test the divisor before using it.' });
}

function power(base: Rational, exponent: Rational): Rational {
  if (!exponent.isInteger) {
    const hint = 'Numbers are exact fractions, so an exponent must be a whole number.';
    throw new Fault({ code: 'arithmetic', message: `cannot raise a number to the power ${exponent}.`, hint });
  }
  if (typeof exponent.n !== 'number') throw new NumberTooLarge();
  let result = ONE;
  let square = exponent.sign < 0 ? divisor(base).inverse() : base;
  for (let left = Math.abs(exponent.n); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = result.mul(square);
    if (left > 1) square = square.mul(square);
  }
  return result;
}

const truncate = (x: Rational): Rational => (x.sign < 0 ? x.neg().floor().neg() : x.floor());
const round = (x: Rational): Rational => truncate(x.add(x.sign < 0 ? HALF.neg() : HALF));

/** Functions that need the values of their arguments. */
const FUNCTIONS = new Map<string, (x: Rational, y: Rational) => Rational>(
  Object.entries({
    'abs/1': (x) => x.abs(),
    'sign/1': (x) => Rational.of(x.sign),
    'floor/1': (x) => x.floor(),
    'ceiling/1': (x) => x.neg().floor().neg(),
    'truncate/1': truncate,
    'round/1': round,
    'integer/1': round,
    'min/2': (x, y) => (x.compare(y) <= 0 ? x : y),
    'max/2': (x, y) => (x.compare(y) >= 0 ? x : y),
    '///2': (x, y) => truncate(x.div(divisor(y))),
    'div/2': (x, y) => x.div(divisor(y)).floor(),
    'mod/2': (x, y) => x.sub(x.div(divisor(y)).floor().mul(y)),
    'rem/2': (x, y) => x.sub(truncate(x.div(divisor(y))).mul(y)),
    '**/2': power,
    '^/2': power,
  } satisfies Record<string, (x: Rational, y: Rational) => Rational>),
);

const INEXACT = new Set('sqrt sin cos tan asin acos atan exp log log2 float random'.split(' '));

const SIGNS = new Set(['+', '-', '*', '/', 'rdiv']);
const OPERATORS = new Set([...SIGNS, ...[...FUNCTIONS.keys()].map((indicator) => indicator.slice(0, -2))]);

export function isOperator({ name, args }: Struct): boolean {
  if (args.length === 0 || args.length > 2 || !OPERATORS.has(name)) return false;
  return SIGNS.has(name) || FUNCTIONS.has(`${name}/${args.length}`);
}

/** Whether arithmetic knows the name, if only to refuse it. */
export const isFunctionName = (name: string): boolean => OPERATORS.has(name) || INEXACT.has(name);

/** The value of a term, or of a pattern in an environment. Its variables become numeric. */
export function evaluate(term: Term, bindings: Bindings, environment?: Environment): Evaluated {
  term = deref(term.kind === Kind.Slot ? (environment![term.id] ??= new Var()) : term);
  if (term.kind === Kind.Number) return term;
  if (term.kind === Kind.Var) return bindings.restrict(term, Sort.Number) ? Linear.unknown(term) : null;
  const { args } = term as Struct;
  if (args.length === 0 || args.length > 2 || (term as Struct).name === '[|]') return null;
  const x = evaluate(args[0], bindings, environment);
  const y = args.length === 2 && x !== null ? evaluate(args[1], bindings, environment) : ZERO;
  return x === null || y === null ? null : operate(term as Struct, x, y, bindings);
}

function operate(
  { name, args }: Struct,
  x: NonNullable<Evaluated>,
  y: NonNullable<Evaluated>,
  bindings: Bindings,
): Evaluated {
  const binary = args.length === 2;
  if (name === '+' || name === '-') {
    if (x === NONLINEAR || y === NONLINEAR) return NONLINEAR;
    const [left, right] = binary ? [x, y] : [ZERO, x];
    if (left instanceof Rational && right instanceof Rational) return name === '+' ? left.add(right) : left.sub(right);
    return toLinear(left).plus(toLinear(right), name === '+' ? ONE : MINUS_ONE);
  }
  if (binary && (name === '*' || name === '/' || name === 'rdiv')) {
    const factor = known(y, bindings);
    if (factor) return scale(x, name === '*' ? factor : divisor(factor).inverse());
    const other = name === '*' ? known(x, bindings) : undefined;
    return other ? scale(y, other) : NONLINEAR;
  }
  const compute = FUNCTIONS.get(`${name}/${args.length}`);
  if (compute) {
    const [first, second] = [known(x, bindings), known(y, bindings)];
    return first && second ? compute(first, second) : NONLINEAR;
  }
  if (!INEXACT.has(name)) return null;
  const hint = 'Numbers are exact fractions. Give the value as a fact, or approximate it by linear pieces.';
  throw new Fault({ code: 'arithmetic', message: `there is no function ${name}/${args.length}.`, hint });
}

function known(amount: NonNullable<Evaluated>, bindings: Bindings): Rational | undefined {
  if (!(amount instanceof Linear)) return amount === NONLINEAR ? undefined : amount;
  const reduced = bindings.store.system.reduce(amount);
  return reduced.isConstant ? reduced.constant : undefined;
}

function scale(amount: NonNullable<Evaluated>, factor: Rational): Evaluated {
  return amount === NONLINEAR ? amount : amount instanceof Linear ? amount.scale(factor) : amount.mul(factor);
}
