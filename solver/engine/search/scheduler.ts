/**
 * The stack of active fibers, and the decision that a table is complete.
 *
 * A call that meets an active table takes the answers that it has so far, and notes the shortage. The lowest fiber of
 * such a loop runs again until no table has grown since it was found short; then the whole loop is complete.
 */
import { print } from '../../syntax/print.js';
import { toLiteral } from '../../syntax/statement.js';
import { instantiateAll, Kind, type Term } from '../../syntax/term.js';
import type { Predicate, Rule } from '../program/predicate.js';
import { Fault, type Site } from '../store/fault.js';
import type { Frozen } from '../store/frozen.js';
import { type Budget, raiseHint } from './budget.js';
import { Fiber, type Literal, State, Way } from './fiber.js';
import { type Scope, Table, Tables } from './table.js';

/** How often the numbers in a call are measured, and how many of its parts weigh as much as one more call. */
const SAMPLE = 64;
const PARTS_PER_CALL = 16;
/** The most parts with variables in one call or answer. */
const MAX_PARTS = 500_000;

/** A loop that keeps opening new tables in place of ones that a cut has touched may never reach a fixpoint. */
const MAX_RESTARTS = 1_000;

/** The fiber that a finished one waits on in the end. */
function anchorOf(fiber: Fiber | null): Fiber | null {
  while (fiber?.state === State.Leaning) fiber = fiber.leansOn;
  return fiber;
}

/** The active fiber that keeps the table from being complete, if there is one. */
export function blocker(table: Table): Fiber | null {
  const anchor = anchorOf(table.fiber);
  return anchor?.state === State.Active ? anchor : null;
}

type Call = Pick<Table, 'predicate' | 'call'>;

export function describeCall({ predicate, call }: Call): string {
  if (predicate.anonymous) return 'a goal under `not` or `findall`';
  return `\`${print(toLiteral(predicate.name, call.terms.slice(0, predicate.arity)), undefined, 100)}\``;
}

export class Scheduler {
  readonly stack: Fiber[] = [];
  /** The tables of predicates that are not timed. */
  readonly shared: Scope = { tables: new Tables() };
  budget!: Budget;
  /** Where a loop through `findall` was cut in this query. */
  cutAt?: Site;
  /** The predicates with tables that such a cut has touched. */
  readonly fragile = new Set<Predicate>();

  /** How often a table that a cut had touched has been started afresh. */
  private reopenings = 0;

  private readonly tick = (): void => this.budget.tick();

  constructor(
    private readonly cache: boolean,
    private readonly rulesFor: (table: Table, args: readonly Term[]) => readonly Rule[],
    /** False if no model has all of these ground literals. */
    readonly allows: (literals: readonly Literal[]) => boolean,
  ) {}

  scopeOf(scope: Scope, predicate: Predicate): Scope {
    return predicate.timed ? scope : this.shared;
  }

  /** With `orWider`, the table may be that of a call with weaker constraints, whose answers the caller will filter. */
  find(scope: Scope, predicate: Predicate, call: Frozen, orWider = false): Table {
    const { tables } = this.scopeOf(scope, predicate);
    const table = tables.get(predicate, call) ?? (orWider && this.cache ? tables.wider(predicate, call) : undefined);
    if (table && (this.cache || table.looped || blocker(table)) && (table.cuts === null || this.fitsHere(table))) {
      this.budget.hits++;
      return table;
    }
    this.budget.misses++;
    const fresh = new Table(predicate, call);
    if (table?.cuts) fresh.reopened = ++this.reopenings;
    tables.set(fresh);
    return fresh;
  }

  /** Whether the same loops through `findall` would be cut now as were cut for this table. */
  private fitsHere(table: Table): boolean {
    if (table.cuts!.some(({ state }) => state !== State.Active)) return false;
    return blocker(table) !== null || table.cutSince >= (this.stack.at(-1)?.reopened ?? 0);
  }

  push(fiber: Fiber, forFindall = false): void {
    const { stack } = this;
    const parent = stack.length > 0 ? stack[stack.length - 1] : undefined;
    fiber.state = State.Active;
    fiber.onSplit = this.tick;
    fiber.depth = stack.length;
    fiber.barrier = forFindall ? fiber.depth : (parent?.barrier ?? 0);
    fiber.weight = (parent?.weight ?? 0) + 1;
    fiber.reopened = Math.max(parent?.reopened ?? 0, fiber.table?.reopened ?? 0);
    stack.push(fiber);
    if (!fiber.table) return;
    const { call } = fiber.table;
    if (fiber.depth >= SAMPLE) fiber.weight += call.size / PARTS_PER_CALL;
    if (fiber.depth % SAMPLE === SAMPLE - 1) fiber.weight += (wordsOfNumbers(call.terms) * SAMPLE) / PARTS_PER_CALL;
    if (fiber.weight > this.budget.limits.depth) throw this.tooDeep(fiber.table);
  }

  /** Counts the work of copying a call or an answer. */
  charge(frozen: Frozen): void {
    if (frozen.visible === 0) return;
    const { size } = frozen;
    if (size >= PARTS_PER_CALL) this.budget.tick(size >> 2);
    if (size <= MAX_PARTS) return;
    const start = print(
      frozen.terms.find((term) => term.kind === Kind.Struct && !term.ground)!,
      undefined,
      60,
    );
    const message = `the term \`${start}\` passed the limit on size, ${MAX_PARTS} parts with variables in them.`;
    throw new Fault({ code: 'term-size', message, hint: 'Look for a recursion whose argument grows without end.' });
  }

  tooDeep(table: Call): Fault {
    const { depth } = this.budget.limits;
    const named = table.predicate.anonymous
      ? this.stack.findLast((fiber) => !fiber.table?.predicate.anonymous)?.table
      : table;
    return new Fault({
      code: 'depth',
      message: `the search passed its depth limit of ${depth} calls, and had come to ${describeCall(named ?? table)}.`,
      hint: `Look for a recursion whose argument grows or moves without end. ${raiseHint('depth', depth)}`,
    });
  }

  /** Sets a fiber to work on a table that is neither complete nor blocked. */
  drive(scope: Scope, table: Table, forFindall = false): void {
    if (table.fiber?.state !== State.Paused) {
      const { predicate, call } = table;
      const fiber = (table.fiber = new Fiber(this.scopeOf(scope, predicate), table));
      const variables = call.variables(fiber);
      const full = variables.length === 0 ? call.terms : instantiateAll(call.terms, variables);
      const args = full.length === predicate.arity ? full : full.slice(0, predicate.arity);
      fiber.variables = variables.length === call.visible ? variables : variables.slice(0, call.visible);
      fiber.adopt(predicate, full);
      fiber.choose(Way.Rules, null, args).rules = this.rulesFor(table, args);
    } else if (!this.cache && table.context === null) {
      table.fiber.scope.tables.set(table);
    }
    this.push(table.fiber, forFindall);
  }

  pause(fiber: Fiber): void {
    this.stack.pop();
    fiber.state = State.Paused;
  }

  /** The fiber has taken every answer that a blocked table has so far. */
  runShort(fiber: Fiber, table: Table, active: Fiber): void {
    table.looped = true;
    fiber.table!.pure = false;
    (fiber.shortages ??= []).push({ table, count: table.answers.length });
    if (active.depth < (fiber.leansOn ?? fiber).depth) fiber.leansOn = active;
  }

  /** The fiber's results hold only while `cuts` are active. */
  taint(fiber: Fiber, cuts: readonly Fiber[]): void {
    if (!fiber.table) return;
    fiber.table.pure = false;
    if (!fiber.table.cuts) fiber.table.cutSince = this.reopenings;
    const own = (fiber.table.cuts ??= []);
    for (const cut of cuts)
      if (cut.state === State.Active && cut.depth < fiber.depth && !own.includes(cut)) own.push(cut);
    this.fragile.add(fiber.table.predicate);
  }

  /** The top fiber has no more to try, or its table needs no more. */
  finish(fiber: Fiber): void {
    const { table, leansOn, members, shortages } = fiber;
    this.stack.pop();
    fiber.state = leansOn ? State.Leaning : State.Dead;
    if (leansOn) {
      leansOn.members = joined(leansOn.members, members, [table!]);
      leansOn.shortages = joined(leansOn.shortages, shortages, []);
    } else if (table && !table.complete) {
      const unchanged = ({ table: other, count }: { table: Table; count: number }): boolean =>
        other.answers.length === count && (other.complete || anchorOf(other.fiber) === fiber);
      if (shortages && !shortages.every(unchanged)) {
        const replaced = shortages.some(({ table: other }) => other.reopened > 0);
        if (replaced && ++table.restarts > MAX_RESTARTS) throw unsettled(table);
        return;
      }
      table.finish();
      if (table.context === null) fiber.scope.tables.offer(table);
      for (const member of members ?? []) {
        member.finish();
        if (!table.cuts) continue;
        this.fragile.add(member.predicate);
        member.cuts = [...(member.cuts ?? []), ...table.cuts];
        member.cutSince = table.cutSince;
      }
    }
  }

  /** Gives up the fibers from `base` up. Their tables keep their answers, and start again when they are next called. */
  abandon(base: number): void {
    for (const fiber of this.stack.splice(base)) fiber.state = State.Dead;
  }
}

function unsettled(table: Table): Fault {
  return new Fault({
    code: 'undecided',
    message: `cannot decide ${describeCall(table)}: it depends on itself through findall, and does not settle.`,
    hint: 'Keep the goal of a findall from calling the predicate that it is in.',
  });
}

function joined<Item>(a: Item[] | null, b: Item[] | null, more: Item[]): Item[] {
  const [longer, shorter] = (a?.length ?? 0) >= (b?.length ?? 0) ? [a ?? [], b ?? []] : [b ?? [], a ?? []];
  for (const item of shorter) longer.push(item);
  for (const item of more) longer.push(item);
  return longer;
}

/** Roughly the memory that the big numbers among the terms take. */
function wordsOfNumbers(terms: readonly Term[]): number {
  const digits = (term: Term): number =>
    term.kind === Kind.Number && typeof term.n === 'bigint' ? (term.n.toString(16) + term.d.toString(16)).length : 0;
  return terms.reduce((sum, term) => sum + digits(term) / 16, 0);
}
