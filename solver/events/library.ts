/** Adding `<ec>` and `<bec>` to a program's clauses. */
import { isOperator } from '../engine/store/arithmetic.js';
import { unifiable } from '../engine/store/bindings.js';
import { Slot } from '../linear/projection.js';
import { Rational, ZERO } from '../linear/rational.js';
import { readStatements } from '../syntax/read.js';
import { Source } from '../syntax/source.js';
import { type Clause, indicatorOf, type LibraryName, type Quantity, toLiteral } from '../syntax/statement.js';
import { conjunction, flatten, Kind, Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { RULE_FILES } from './rule-files.js';
import { TIMES } from './vocabulary.js';

const parsed = new Map<string, Clause[]>();

export function clausesOf(name: string): Clause[] {
  const title = `<${name}>`;
  if (!parsed.has(name))
    parsed.set(name, readStatements(new Source(title, RULE_FILES[`${name}.pl`], title)) as Clause[]);
  return parsed.get(name)!;
}

/** The clauses of `<ec>` or `<bec>`. */
export function libraryClauses(name: LibraryName): Clause[] {
  return [...clausesOf(name), ...clausesOf('vocabulary')];
}

/** The guard that each kind of head gives, and the arguments that it keeps. */
const GUARDS = new Map<string, [name: string, positions: number[]][]>([
  ['initiates/3', [['can_initiates', [0, 1]]]],
  ['terminates/3', [['can_terminates', [0, 1]]]],
  ['releases/3', [['can_releases', [0, 1]]]],
  ['holdsAt/2', [['$varies', [0]]]],
  [
    'trajectory/4',
    [
      ['can_trajectory', [0, 2]],
      ['$varies', [2]],
    ],
  ],
]);

/**
 * The library's clauses and the user's, with the guards that the user's heads give. Under `<ec>`, rules for `happens/2`
 * and `holdsAt/2` get internal names, as the public ones are look-ups in the timeline. Narrated facts stay as they are.
 */
export function withLibrary(
  name: LibraryName,
  clauses: readonly Clause[],
  quantities: readonly Quantity[] = [],
): Clause[] {
  const own = new Set(
    clauses
      .filter(({ head }) => head.name === 'becomes' || head.name === 'ceases')
      .map(({ head }) => indicatorOf(head)),
  );
  const all = libraryClauses(name).filter(({ head }) => !own.has(indicatorOf(head)));
  const named = name === 'ec' ? quantities : [];
  for (const quantity of named) all.push(...quantityClauses(quantity));
  let rates = 0;
  const ends = clauses.some(({ head }) => head.is('max_time', 1));
  let triggers = 0;
  for (const written of clauses) {
    if (name === 'ec' && isNarrated(written)) {
      all.push(written);
      continue;
    }
    const indicator = indicatorOf(written.head);
    const clause = withPlainTimes(written, TIMES.get(indicator) ?? []);
    const { args } = clause.head;
    for (const [guard, positions] of GUARDS.get(indicator) ?? []) {
      all.push({
        ...clause,
        head: new Struct(
          guard,
          positions.map((at) => args[at]),
        ),
        body: TRUE,
      });
    }
    if (indicator === 'rate/3' && named.some(({ term }) => unifiable(term, args[0])))
      all.push(rateClause(written, rates++));
    if (name === 'bec' && indicator === 'holdsAt/2') all.push({ ...clause, head: struct('$derived', ...args) });
    if (name === 'bec' && (indicator === 'holdsAt/2' || (ends && indicator === 'happens/2'))) {
      all.push({ ...clause, body: conjunction([struct('$in_time', args[1]), clause.body]) });
    } else if (name === 'bec' || (indicator !== 'happens/2' && indicator !== 'holdsAt/2')) all.push(clause);
    else if (indicator === 'holdsAt/2') all.push({ ...clause, head: struct('$derived', ...args) });
    else all.push({ ...clause, head: struct('$trigger', ...args, Rational.of(triggers++)) });
  }
  return all;
}

const isExpression = (term: Term): boolean => term.kind === Kind.Struct && isOperator(term);

/** An instance that nothing has yet given a value or a rate is 0. */
function quantityClauses(quantity: Quantity): Clause[] {
  const { term } = quantity;
  const [value, time] = [0, 1].map((i) => Slot.at(quantity.names.length + i));
  const fluent = (last: Term): Struct => new Struct(term.name, [...term.args, last]);
  const clause = (head: Struct, body: Term = TRUE): Clause => ({
    ...quantity,
    kind: 'clause',
    names: [...quantity.names, '_', 'T'],
    head,
    body,
  });
  const declared = [clause(struct('$quantity', fluent(value))), clause(struct('$varies', fluent(value)))];
  const untouched = conjunction([
    struct('$instance', fluent(ZERO), time),
    struct('not', struct('$flowing', fluent(value), time)),
  ]);
  return term.ground ? declared : [...declared, clause(struct('$derived', fluent(ZERO), time), untouched)];
}

/** Two solutions of a rule add up if they differ in a variable that its body names. */
function rateClause(written: Clause, number: number): Clause {
  const clause = withPlainTimes(written, [2]);
  const calls = flatten(clause.body, ',').filter(
    (goal) => goal.kind === Kind.Struct && !/^(?:not|\\\+|forall|findall|aggregate_all)(?:$|_)/.test(goal.name),
  );
  const named = variablesOf<Slot>(calls).filter(({ id }) => !clause.names[id]?.startsWith('_'));
  return { ...clause, head: struct('$rate', ...clause.head.args, new Struct(`rule${number}`, named)) };
}

function isNarrated({ head, body }: Clause): boolean {
  return body === TRUE && head.ground && head.is('happens', 2) && !isExpression(head.args[1]);
}

/** Moves a time that is an expression, as in `happens(alarm, T + 5)`, from the head to an equation. */
export function withPlainTimes(clause: Clause, positions: readonly number[]): Clause {
  if (!positions.some((at) => isExpression(clause.head.args[at]))) return clause;
  const args = [...clause.head.args];
  const names = [...clause.names];
  const equations: Term[] = [];
  for (const at of positions) {
    const time = args[at];
    if (!isExpression(time)) continue;
    equations.push(struct('#=', (args[at] = Slot.at(names.push('_') - 1)), time));
  }
  return { ...clause, names, head: clause.head.with(args), body: conjunction([...equations, clause.body]) };
}

const PUBLIC_NAMES = new Map(
  Object.entries({
    $trigger: 'happens',
    $fires: 'happens',
    $any_fires: 'happens',
    $input: 'happens',
    $any_derived: 'holdsAt',
    $narrated: 'happens',
    $derived: 'holdsAt',
  }),
);

/** An atom as its user would write it. */
export function publicLiteral(name: string, args: readonly Term[]): Term {
  if (name === '$abducible' || name === '$future') return args[0];
  if (name === '$rate') return new Struct('rate', args.slice(0, 3));
  return PUBLIC_NAMES.has(name) ? struct(PUBLIC_NAMES.get(name)!, args[0], args[1]) : toLiteral(name, args);
}

export function isInternal(name: string): boolean {
  return name.startsWith('$') || /^can_(?:initiates|terminates|releases|trajectory)$/.test(name);
}
