/**
 * The stack of active frames, and the decision that a table is complete.
 *
 * A call that meets an active table takes the answers that it has so far, as a consumer. The leader of such a
 * loop, its lowest frame, runs again until no table has grown since a consumer ran out of it; then the whole loop is complete.
 */
import { meter } from '../../linear/meter.js';
import { print } from '../../syntax/print.js';
import { toLiteral } from '../../syntax/statement.js';
import { instantiateAll, Kind, type Term } from '../../syntax/term.js';
import type { Predicate, Rule } from '../program/predicate.js';
import { Fault, type Site } from '../store/fault.js';
import type { Frozen } from '../store/frozen.js';
import { type Budget, raiseHint } from './budget.js';
import { Fiber, type Literal } from './fiber.js';
import { blocker, type Consumer, Frame, leaderOf, Phase } from './frame.js';
import { type Scope, Table, Tables } from './table.js';

/** How often the numbers in a call are measured, and how many of its parts weigh as much as one more call. */
const SAMPLE = 64;
const PARTS_PER_CALL = 16;
/** The most parts with variables in one call or answer. */
const MAX_PARTS = 500_000;

/** A loop that keeps opening new tables in place of ones that a cut has touched may never reach a fixpoint. */
const MAX_RESTARTS = 1_000;

type Call = Pick<Table, 'predicate' | 'call'>;

export function describeCall({ predicate, call }: Call): string {
  if (predicate.anonymous) return 'a goal under `not` or `findall`';
  return `\`${print(toLiteral(predicate.name, call.terms.slice(0, predicate.arity)), undefined, 100)}\``;
}

export class Scheduler {
  readonly stack: Frame[] = [];
  /** The tables of predicates that are not timed. */
  readonly shared: Scope = { tables: new Tables() };
  /** Where a loop through `findall` was cut in this query. */
  cutAt?: Site;
  /** Set once a negation has met a table that was being filled. */
  loopsThroughNot = false;
  /** The predicates with tables that such a cut has touched. */
  readonly fragile = new Set<Predicate>();

  /** How often a table that a cut had touched has been started afresh. */
  private reopenings = 0;
  private current!: Budget;

  private readonly tick = (): void => this.budget.tick();

  constructor(
    private readonly cache: boolean,
    private readonly rulesFor: (table: Table, args: readonly Term[]) => readonly Rule[],
    /** False if no model has all of these ground literals. */
    readonly allows: (literals: readonly Literal[]) => boolean,
  ) {}

  get budget(): Budget {
    return this.current;
  }

  /** Long computations on constraints are charged to it too. */
  set budget(budget: Budget) {
    this.current = budget;
    meter.charge = (steps) => budget.tick(steps);
  }

  /** The frame that is running. */
  get top(): Frame {
    return this.stack[this.stack.length - 1];
  }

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

  /** The bag for a call, or else its ordinary table if that is being filled, so that a loop through `findall` is seen. */
  findBag(scope: Scope, predicate: Predicate, call: Frozen): Table {
    const { tables } = this.scopeOf(scope, predicate);
    const [set, bag] = [tables.get(predicate, call), tables.get(predicate, call, true)];
    if (set && blocker(set)) return set;
    // A bag that was given up half filled cannot tell which derivations it has had.
    if (bag && (blocker(bag) || (bag.complete && bag.cuts === null))) return bag;
    this.budget.misses++;
    const fresh = new Table(predicate, call, null, true);
    tables.set(fresh);
    return fresh;
  }

  /** A bag has met itself. The calls of that loop have no last derivation, so they count each answer once. */
  markLoop(active: Frame): void {
    for (const { fiber } of this.stack.slice(active.depth)) if (fiber.table?.isBag) fiber.table.looped = true;
  }

  /** Whether the same loops through `findall` would be cut now as were cut for this table. */
  private fitsHere(table: Table): boolean {
    if (table.cuts!.some(({ phase }) => phase !== Phase.Active)) return false;
    return blocker(table) !== null || table.cutSince >= (this.stack.at(-1)?.reopened ?? 0);
  }

  push(frame: Frame, forFindall = false): void {
    const { stack } = this;
    const { table } = frame.fiber;
    const parent = stack.length > 0 ? stack[stack.length - 1] : undefined;
    frame.fiber.onSplit = this.tick;
    frame.phase = Phase.Active;
    frame.depth = stack.length;
    frame.barrier = forFindall ? frame.depth : (parent?.barrier ?? 0);
    frame.weight = (parent?.weight ?? 0) + 1;
    frame.reopened = Math.max(parent?.reopened ?? 0, table?.reopened ?? 0);
    stack.push(frame);
    if (!table) return;
    const { call } = table;
    if (frame.depth >= SAMPLE) frame.weight += call.size / PARTS_PER_CALL;
    if (frame.depth % SAMPLE === SAMPLE - 1) frame.weight += (wordsOfNumbers(call.terms) * SAMPLE) / PARTS_PER_CALL;
    if (frame.weight > this.budget.limits.depth) throw this.tooDeep(table);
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
      ? this.stack.findLast(({ fiber }) => !fiber.table?.predicate.anonymous)?.fiber.table
      : table;
    return new Fault({
      code: 'depth',
      message: `the search passed its depth limit of ${depth} calls, and had come to ${describeCall(named ?? table)}.`,
      hint: `Look for a recursion whose argument grows or moves without end. ${raiseHint('depth', depth)}`,
    });
  }

  /** Sets a fiber to work on a table that is neither complete nor blocked. */
  drive(scope: Scope, table: Table, forFindall = false): void {
    if (table.frame?.phase !== Phase.Paused) {
      const { predicate, call } = table;
      const fiber = new Fiber(this.scopeOf(scope, predicate), table);
      table.frame = new Frame(fiber);
      table.passes++;
      const variables = call.variables(fiber);
      const full = variables.length === 0 ? call.terms : instantiateAll(call.terms, variables);
      const args = full.length === predicate.arity ? full : full.slice(0, predicate.arity);
      fiber.variables = variables.length === call.visible ? variables : variables.slice(0, call.visible);
      fiber.adopt(predicate, full);
      fiber.tryRules(null, args, this.rulesFor(table, args));
    } else if (!this.cache && table.context === null) {
      table.frame.fiber.scope.tables.set(table);
    }
    this.push(table.frame, forFindall);
  }

  pause(): void {
    this.stack.pop()!.phase = Phase.Paused;
  }

  /** The top frame has taken every answer that a blocked table has so far. */
  addConsumer(table: Table, active: Frame): void {
    const { top } = this;
    table.looped = true;
    top.fiber.table!.pure = false;
    (top.consumers ??= []).push({ table, count: table.answers.length });
    if (active.depth < (top.leader ?? top).depth) top.leader = active;
  }

  /** The top frame's results hold only while `cuts` are active. */
  taint(cuts: readonly Frame[]): void {
    const { fiber, depth } = this.top;
    const { table } = fiber;
    if (!table) return;
    table.pure = false;
    if (!table.cuts) table.cutSince = this.reopenings;
    const own = (table.cuts ??= []);
    for (const cut of cuts) if (cut.phase === Phase.Active && cut.depth < depth && !own.includes(cut)) own.push(cut);
    this.fragile.add(table.predicate);
  }

  /** The top frame has no more to try, or its table needs no more. */
  finish(): void {
    const frame = this.stack.pop()!;
    const { fiber, leader, members, consumers } = frame;
    const { table } = fiber;
    frame.phase = leader ? Phase.Incomplete : Phase.Dead;
    if (leader) {
      leader.members = joined(leader.members, members, [table!]);
      leader.consumers = joined(leader.consumers, consumers, []);
    } else if (table && !table.complete) {
      if (consumers && !consumers.every((consumer) => isUpToDate(consumer, frame))) {
        const replaced = consumers.some(({ table: other }) => other.reopened > 0);
        if (replaced && ++table.restarts > MAX_RESTARTS) throw unsettled(table);
        return;
      }
      table.finish();
      if (table.context === null) fiber.scope.tables.offer(table);
      if (members === null) return;
      for (const member of members) {
        member.finish();
        if (!table.cuts) continue;
        this.fragile.add(member.predicate);
        member.cuts = [...(member.cuts ?? []), ...table.cuts];
        member.cutSince = table.cutSince;
      }
    }
  }

  /** Gives up the frames from `base` up. Their tables keep their answers, and start again when they are next called. */
  abandon(base: number): void {
    for (const frame of this.stack.splice(base)) frame.phase = Phase.Dead;
  }
}

function isUpToDate({ table, count }: Consumer, leader: Frame): boolean {
  return table.answers.length === count && (table.complete || leaderOf(table.frame) === leader);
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
