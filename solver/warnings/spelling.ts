/** Catching misspelt events, fluents and words of the calculus. */
import type { Diagnostic } from '../results.js';
import { diagnose, type Origin } from '../syntax/source.js';
import { type Clause, indicatorOf } from '../syntax/statement.js';
import { distance, nearest } from '../syntax/suggest.js';
import { Kind, type Struct, type Term, TRUE } from '../syntax/term.js';
import { literalsIn, type Role, subjectsOf, TIMES } from '../events/vocabulary.js';

const ROLES: Role[] = ['event', 'fluent'];
/** The words that a model gives clauses for. */
const DEFINABLE = [
  'happens/2',
  'holdsAt/2',
  'initiates/3',
  'terminates/3',
  'releases/3',
  'trajectory/4',
  'initiallyP/1',
  'max_time/1',
];

export class Spelling {
  /** By role, the indicators that the program uses. */
  readonly used = { event: new Set<string>(), fluent: new Set<string>() };
  /** Those that `event/1` and `fluent/1` declare, if the program has such clauses and their heads name each one. */
  private readonly declared: Partial<Record<Role, Set<string>>> = {};

  constructor(private readonly clauses: readonly Clause[]) {
    for (const role of ROLES) {
      const subjects = clauses.filter(({ head }) => head.is(role, 1)).map(({ head }) => head.args[0]);
      if (subjects.length === 0 || subjects.some(({ kind }) => kind !== Kind.Struct)) continue;
      this.declared[role] = new Set((subjects as Struct[]).map(indicatorOf));
      this.used[role] = new Set(this.declared[role]);
    }
    for (const clause of clauses) {
      for (const [role, subject] of subjectsIn(clause)) this.used[role].add(indicatorOf(subject));
    }
  }

  /** Warnings for heads that the calculus will not see, and for names that are not declared. */
  inClauses(): Diagnostic[] {
    const seen = new Set<string>();
    const strays = this.strayHeads();
    if (!this.declared.event && !this.declared.fluent) return strays;
    return strays.concat(this.clauses.flatMap((clause) => this.check(subjectsIn(clause), clause, this.declared, seen)));
  }

  /** Predicates that no rule calls, and that are a word of the calculus but for one letter or for their arity. */
  private strayHeads(): Diagnostic[] {
    const firsts = new Map<number, Clause>();
    for (const clause of this.clauses) if (!firsts.has(clause.head.functor)) firsts.set(clause.head.functor, clause);
    return [...firsts.values()].flatMap((at) => {
      const indicator = indicatorOf(at.head);
      const meant = TIMES.has(indicator)
        ? undefined
        : DEFINABLE.find(
            (word) =>
              word.startsWith(`${at.head.name}/`) ||
              (Math.abs(word.length - indicator.length) < 2 &&
                distance(word.toLowerCase(), indicator.toLowerCase(), 1) <= 1),
          );
      const calls = ({ body }: Clause): boolean => literalsIn(body).some(({ functor }) => functor === at.head.functor);
      if (!meant || this.clauses.some(calls)) return [];
      const message = `\`${indicator}\` is not a word of the Event Calculus, so this has no effect on the timeline.`;
      return diagnose('warning', { code: 'stray-head', message, hint: `Did you mean \`${meant}\`?`, at });
    });
  }

  /** Warnings for the names in a goal that the program does not have. */
  inGoal(goal: Term, at: Origin): Diagnostic[] {
    return this.check(literalsIn(goal).flatMap(subjectsOf), at, { ...this.used, ...this.declared }, new Set());
  }

  /** A warning if the term is neither an event nor a fluent of the program. A bare name stands for any arity. */
  inItem(item: Term, at: Origin): Diagnostic[] {
    const all = new Set([...this.used.event, ...this.used.fluent]);
    if (
      item.kind !== Kind.Struct ||
      (item.args.length === 0 && [...all].some((known) => known.startsWith(`${item.name}/`)))
    )
      return [];
    return this.check([['fluent', item]], at, { fluent: all }, new Set());
  }

  private check(subjects: [Role, Struct][], at: Origin, known: Spelling['declared'], seen: Set<string>): Diagnostic[] {
    return subjects.flatMap(([role, subject]) => {
      const indicator = indicatorOf(subject);
      if (!known[role] || known[role].has(indicator) || seen.has(role + indicator)) return [];
      seen.add(role + indicator);
      const meant = nearest(indicator, known[role]);
      const problem = this.declared[role] ? `is not declared by ${role}/1` : 'occurs in no rule';
      const hint = meant ? `Did you mean \`${meant}\`?` : 'Check its name and its number of arguments.';
      return diagnose('warning', {
        code: `unknown-${role}`,
        message: `the ${role} \`${indicator}\` ${problem}.`,
        hint,
        at,
      });
    });
  }
}

/** Every scenario's program has the same clauses. */
const named = new WeakMap<Clause, [Role, Struct][]>();

function subjectsIn(clause: Clause): [Role, Struct][] {
  const { head, body } = clause;
  if (body === TRUE) return subjectsOf(head);
  if (!named.has(clause)) named.set(clause, [head, ...literalsIn(body)].flatMap(subjectsOf));
  return named.get(clause)!;
}
