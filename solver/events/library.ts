/** Adding `<ec>`, `<bec>` and the list library to a program's clauses. */
import { Slot } from '../linear/projection.js';
import { Rational } from '../linear/rational.js';
import { readStatements } from '../syntax/read.js';
import { Source } from '../syntax/source.js';
import { type Clause, indicatorOf, type LibraryName, toLiteral } from '../syntax/statement.js';
import { conjunction, Kind, Struct, struct, type Term, TRUE } from '../syntax/term.js';
import { RULE_FILES } from './rule-files.js';
import { TIMES } from './vocabulary.js';

const parsed = new Map<string, Clause[]>();

function clausesOf(name: string): Clause[] {
  const title = `<${name}>`;
  if (!parsed.has(name))
    parsed.set(name, readStatements(new Source(title, RULE_FILES[`${name}.pl`], title)) as Clause[]);
  return parsed.get(name)!;
}

/** The clauses of `<ec>` or `<bec>`. */
export function libraryClauses(name: LibraryName): Clause[] {
  return [...clausesOf(name), ...clausesOf('vocabulary')];
}

/** The list library. A predicate that the program defines or declares gets an internal name, by which the others call it. */
export function listClauses(own: readonly Clause[], declared: ReadonlySet<string>): Clause[] {
  const clauses = clausesOf('lists');
  const functors = new Set(clauses.map(({ head }) => head.functor));
  const taken = new Set(declared);
  for (const { head } of own) if (functors.has(head.functor)) taken.add(indicatorOf(head));
  if (!clauses.some(({ head }) => taken.has(indicatorOf(head)))) return clauses;
  const renamed = (term: Term): Term => {
    if (term.kind !== Kind.Struct) return term;
    if (taken.has(indicatorOf(term)) && functors.has(term.functor)) return new Struct(`$list_${term.name}`, term.args);
    return term.is(',', 2) ? term.with(term.args.map(renamed)) : term;
  };
  return clauses.map((clause) => ({ ...clause, head: renamed(clause.head) as Struct, body: renamed(clause.body) }));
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
 * and `holdsAt/2` get internal names, as the public ones are look-ups in the timeline.
 */
export function withLibrary(name: LibraryName, clauses: readonly Clause[]): Clause[] {
  const all = libraryClauses(name);
  const ends = clauses.some(({ head }) => head.is('max_time', 1));
  let triggers = 0;
  for (const written of clauses) {
    if (name === 'ec' && isNarrated(written)) {
      const { kind, head, body, source, offset, names } = written;
      all.push({ kind, head: NARRATED.with(head.args), body, source, offset, names });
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
    if (name === 'bec' && (indicator === 'holdsAt/2' || (ends && indicator === 'happens/2'))) {
      all.push({ ...clause, body: conjunction([struct('$in_time', args[1]), clause.body]) });
    } else if (name === 'bec' || (indicator !== 'happens/2' && indicator !== 'holdsAt/2')) all.push(clause);
    else if (indicator === 'holdsAt/2') all.push({ ...clause, head: struct('$derived', ...args) });
    else all.push({ ...clause, head: struct('$trigger', ...args, Rational.of(triggers++)) });
  }
  return all;
}

const NARRATED = struct('$narrated', TRUE, TRUE);

const isExpression = (term: Term): boolean => term.kind === Kind.Struct && term.args.length > 0;

function isNarrated({ head, body }: Clause): boolean {
  return body === TRUE && head.ground && head.is('happens', 2) && !isExpression(head.args[1]);
}

/** Moves a time that is an expression, as in `happens(alarm, T + 5)`, from the head to an equation. */
function withPlainTimes(clause: Clause, positions: readonly number[]): Clause {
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
  Object.entries({ $trigger: 'happens', $fires: 'happens', $narrated: 'happens', $derived: 'holdsAt' }),
);

/** An atom as its user would write it. */
export function publicLiteral(name: string, args: readonly Term[]): Term {
  if (name === '$abducible' || name === '$future') return args[0];
  return PUBLIC_NAMES.has(name) ? struct(PUBLIC_NAMES.get(name)!, args[0], args[1]) : toLiteral(name, args);
}

export function isInternal(name: string): boolean {
  return name.startsWith('$') || /^can_(?:initiates|terminates|releases|trajectory)$/.test(name);
}
