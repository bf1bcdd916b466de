/** Where the Event Calculus predicates have their events, fluents and times. */
import { type Clause, indicatorOf, toAtom } from '../syntax/statement.js';
import { flatten, Kind, type Struct, type Term } from '../syntax/term.js';

/** A letter for each argument: an event, a fluent or a time. */
const SIGNATURES = new Map(
  Object.entries({
    et: 'happens not_happens',
    ett: 'happensIn not_happensIn',
    eft: 'initiates terminates releases',
    ft: 'holdsAt -holdsAt not_holdsAt holdsAfter not_holdsAfter becomes ceases',
    ftf: 'holdsAt',
    ftt: 'holdsIn not_holdsIn holdsFor',
    tft: 'stoppedIn startedIn not_stoppedIn not_startedIn',
    ftft: 'trajectory',
    f: 'initiallyP initiallyN initiallyR',
    t: 'max_time',
  }).flatMap(([letters, names]) =>
    names.split(' ').map((name): [string, string] => [`${name}/${letters.length}`, letters]),
  ),
);

/** The positions of the times, by indicator. */
export const TIMES = new Map(
  [...SIGNATURES].map(([indicator, letters]) => [
    indicator,
    [...letters].flatMap((letter, i) => (letter === 't' ? [i] : [])),
  ]),
);

/** Every literal of a body, however deep in control. */
export function literalsIn(body: Term): readonly Struct[] {
  let literals = listed.get(body);
  if (!literals) listed.set(body, (literals = findLiterals(body)));
  return literals;
}

/** Every scenario's program has the same bodies. */
const listed = new WeakMap<Term, readonly Struct[]>();

function findLiterals(body: Term): Struct[] {
  return flatten(body, ',').flatMap((goal) => {
    const atom = toAtom(goal);
    if (!atom) return [];
    if (atom.is('findall', 3) || atom.is('aggregate_all', 3)) return findLiterals(atom.args[1]);
    return [';', 'not', '\\+', 'forall', 'call'].includes(atom.name) ? atom.args.flatMap(findLiterals) : [atom];
  });
}

/** The terms that stand for times in a body. */
export function timesIn(body: Term): Term[] {
  return literalsIn(body).flatMap((literal) => (TIMES.get(indicatorOf(literal)) ?? []).map((at) => literal.args[at]));
}

/** For each fluent that a trajectory gives a value, the position of the argument that holds it. */
export function valuePositions(clauses: readonly Clause[]): Map<number, number> {
  const positions = new Map<number, number>();
  for (const { head } of clauses) {
    const [control, , fluent] = head.args;
    if (fluent.kind !== Kind.Struct) continue;
    const named = control.kind === Kind.Struct ? control.args : [];
    const at = fluent.args.findLastIndex((arg) => arg.kind === Kind.Slot && !named.includes(arg));
    const last = fluent.args.length - 1;
    if (at >= 0 || fluent.args[last]?.kind === Kind.Number) positions.set(fluent.functor, at >= 0 ? at : last);
  }
  return positions;
}
