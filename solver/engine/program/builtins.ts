/** The predicates that need no clauses. A program that gives one clauses replaces it. */
import { rangeOf } from '../../linear/region.js';
import { deref, Kind, type Term, Var } from '../../syntax/term.js';
import type { Fiber } from '../search/fiber.js';
import { nonlinear } from '../store/cases.js';
import { Fault } from '../store/fault.js';
import { aggregate } from './aggregate.js';
import { known, order } from './order.js';
import type { Native } from './predicate.js';

function test(holds: (fiber: Fiber, args: readonly Term[]) => boolean): Native {
  return function* (fiber, args) {
    if (holds(fiber, args)) yield;
  };
}

/** The greatest lower or least upper bound that the constraints so far give an expression. Fails if it has none. */
const extreme = (end: 'lower' | 'upper'): Native =>
  test((fiber, [expression, bound]) => {
    const value = fiber.trial(() => {
      const variable = new Var();
      if (!fiber.compare(variable, expression, '=')) return undefined;
      if (fiber.store.waiting) throw nonlinear(fiber.store.waiting.item);
      const result = deref(variable);
      if (result.kind === Kind.Number) return result;
      if (fiber.parameters.some((parameter) => linked(fiber, variable, deref(parameter)))) {
        const hint = 'Compare the value with #< or #> instead: the search then splits into cases.';
        throw new Fault({ code: 'unsupported', message: 'inf/2 and sup/2 cannot depend on a #parameter.', hint });
      }
      return rangeOf(fiber.store.system, variable)[end]?.value;
    });
    return value !== undefined && fiber.unify(bound, value);
  });

/** Whether a chain of constraints ties the two together. */
function linked(fiber: Fiber, variable: Var, other: Term): boolean {
  const reached = new Set<unknown>([variable]);
  const { constraints } = fiber.store.system;
  for (const unknown of reached) {
    for (const { expression } of constraints) {
      if (expression.unknowns.includes(unknown as Var)) expression.unknowns.forEach((next) => reached.add(next));
    }
  }
  return reached.has(other);
}

const ORDERINGS: Record<string, (sign: number) => boolean> = {
  '==': (sign) => sign === 0,
  '\\==': (sign) => sign !== 0,
  '@<': (sign) => sign < 0,
  '@>': (sign) => sign > 0,
  '@=<': (sign) => sign <= 0,
  '@>=': (sign) => sign >= 0,
};

const TYPES: Record<string, (term: Term) => boolean> = {
  number: (term) => term.kind === Kind.Number,
  integer: (term) => term.kind === Kind.Number && term.isInteger,
  atom: (term) => term.kind === Kind.Struct && term.args.length === 0,
};

/** Prolog that depends on the order of a search, or changes the program while it runs. */
const HABITS: [indicators: string, what: string, hint: string][] = [
  ['!/0', 'the cut', 'Remove it. To keep two rules apart, give them conditions that exclude each other.'],
  ['->/2 *->/2', 'if-then-else', 'Write (C, Then ; not C, Else).'],
  ['once/1 ignore/1', 'taking the first answer', 'Call the goal itself: repeated answers are dropped anyway.'],
  [
    'assert/1 asserta/1 assertz/1 retract/1 retractall/1 abolish/1 scasp_assert/1 scasp_retract/1 scasp_retractall/1',
    'changing the program from a rule',
    'State facts in a cell or a file, store answers with #keep, or model the change as a fluent.',
  ],
  ['write/1 writeln/1 print/1 nl/0 format/1 format/2 read/1', 'input and output', 'Ask with ?-, or explain with #why.'],
  ['var/1 nonvar/1', 'testing whether a variable has a value yet', 'Constraints work with or without values.'],
  ['bagof/3 setof/3', 'this way of collecting answers', 'Use findall/3.'],
  [
    'scasp/1 scasp/2 scasp_model/1 scasp_justification/2',
    'calling s(CASP) from Prolog',
    'Call the goal itself. Each answer comes with its model and its proof.',
  ],
];

export const BUILTINS = new Map<string, Native>([
  ['fail/0', test(() => false)],
  ['false/0', test(() => false)],
  ['$aggregate/3', aggregate],
  ['inf/2', extreme('lower')],
  ['sup/2', extreme('upper')],
  ...Object.entries(ORDERINGS).map(([name, holds]): [string, Native] => [
    `${name}/2`,
    test((_, [a, b]) => holds(order(known(a, name), known(b, name)))),
  ]),
  ...Object.entries(TYPES).map(([name, holds]): [string, Native] => [
    `${name}/1`,
    test((_, [term]) => holds(known(term, `${name}/1`))),
  ]),
  ...HABITS.flatMap(([indicators, what, hint]) =>
    indicators.split(' ').map((indicator): [string, Native] => [
      indicator,
      () => {
        const message = `\`${indicator}\` is Prolog: ${what} has no meaning here, where rules only say what is true.`;
        throw new Fault({ code: 'unsupported', message, hint });
      },
    ]),
  ),
]);

/** `'$parameters'(X, …)` gives the values of all the parameters. */
export const parameters: Native = test((fiber, args) => args.every((arg, i) => fiber.unify(arg, fiber.parameters[i])));
