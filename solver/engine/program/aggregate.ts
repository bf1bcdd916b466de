/** The second half of `aggregate_all/3`: from an instance of its template for each derivation, to the result. */
import { Linear } from '../../linear/expression.js';
import { Rational, ZERO } from '../../linear/rational.js';
import { print } from '../../syntax/print.js';
import { deref, flatten, Kind, list, resolve, type Struct, struct, type Term, Var } from '../../syntax/term.js';
import type { Fiber } from '../search/fiber.js';
import { evaluate, NONLINEAR, toLinear } from '../store/arithmetic.js';
import type { Cases } from '../store/cases.js';
import { Fault } from '../store/fault.js';
import { known, order } from './order.js';
import type { Native } from './predicate.js';

const NAME = 'aggregate_all/3';

/** The templates whose result a repeat cannot change. */
export const ignoresRepeats = (template: Term): boolean =>
  template.kind === Kind.Struct && ['max', 'min', 'set'].includes(template.name);

export const aggregate: Native = function* (fiber, [template, found, result]) {
  const spec = deref(template);
  const items = flatten(found, '[|]').slice(0, -1) as Struct[];
  const values = items.map((item) => item.args?.[0]);
  const kind = spec.kind === Kind.Struct ? `${spec.name}/${spec.args.length}` : '';
  if (kind === 'count/0') {
    if (fiber.unify(result, Rational.of(items.length))) yield;
  } else if (kind === 'bag/1') {
    if (fiber.unify(result, list(values))) yield;
  } else if (kind === 'set/1') {
    const sorted = values.map((value) => known(value, NAME)).sort(order);
    if (fiber.unify(result, list(sorted.filter((value, i) => i === 0 || order(sorted[i - 1], value) !== 0)))) yield;
  } else if (kind === 'sum/1') {
    const sum = values.reduce(
      (total, value) => total.plus(amountOf(fiber, value) ?? notANumber(value)),
      Linear.constant(ZERO),
    );
    const total = termFor(fiber, sum);
    if (total && fiber.unify(result, total)) yield;
  } else if (/^(?:max|min)\/[12]$/.test(kind)) {
    yield* extreme(fiber, items, kind.startsWith('max') ? 1 : -1, result);
  } else {
    throw new Fault({
      code: 'instantiation',
      message: `${NAME} cannot compute \`${print(resolve(spec))}\`.`,
      hint: 'Use count, sum(X), max(X), min(X), max(X, Witness), min(X, Witness), bag(X) or set(X).',
    });
  }
};

/** The first of the greatest items, or with a negative sign of the least. Unknown values give a case for each. */
function* extreme(fiber: Fiber, items: readonly Struct[], sign: number, result: Term): Cases {
  const gives = (at: number, value: Term | undefined): boolean => {
    const { name, args } = items[at];
    return value !== undefined && fiber.unify(result, args.length === 1 ? value : struct(name, value, args[1]));
  };
  const amounts = items.map(({ args }) => amountOf(fiber, args[0]));
  if (!amounts.every((amount) => amount !== undefined) || amounts.every((amount) => amount.isConstant)) {
    const values = items.map(({ args }, at) => (amounts[at]?.isConstant ? amounts[at].constant : known(args[0], NAME)));
    const best = values.reduce((found: number, value, at) => (sign * order(value, values[found]) > 0 ? at : found), 0);
    if (items.length > 0 && gives(best, values[best])) yield;
    return;
  }
  const mark = fiber.mark();
  for (const [at, { args }] of items.entries()) {
    const beats = ({ args: [other] }: Struct, i: number): boolean =>
      fiber.compare(sign > 0 ? other : args[0], sign > 0 ? args[0] : other, i < at ? '<' : '=<');
    if (items.every(beats) && gives(at, termFor(fiber, amountOf(fiber, args[0])!))) yield;
    fiber.undo(mark);
  }
}

function amountOf(fiber: Fiber, term: Term): Linear | undefined {
  const amount = evaluate(term, fiber);
  return amount === null || amount === NONLINEAR ? undefined : toLinear(amount);
}

function termFor(fiber: Fiber, amount: Linear): Term | undefined {
  if (amount.isConstant) return amount.constant;
  const variable = new Var();
  return fiber.post(amountOf(fiber, variable)!.minus(amount), '=') ? variable : undefined;
}

function notANumber(term: Term): never {
  throw new Fault({
    code: 'arithmetic',
    message: `${NAME} cannot add \`${print(resolve(term))}\`: it is not a number, or not linear.`,
    hint: 'Give each item of the sum a value in the goal.',
  });
}
