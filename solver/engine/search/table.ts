/** The cache: what is known about each call. */
import { contains } from '../../linear/region.js';
import { allIdentical, Kind } from '../../syntax/term.js';
import type { Predicate } from '../program/predicate.js';
import { ExpressionUse } from '../store/expressions.js';
import { type Frozen, FrozenMap } from '../store/frozen.js';
import type { Link } from '../store/link.js';
import type { Literal, Step } from './fiber.js';
import type { Frame } from './frame.js';

/** Values for the variables of a call. */
export class TableAnswer {
  /**
   * Set where an answer hands its caller the literals that it rests on: in a bag, and in a table with a context, whose
   * call may not end outside it. `frozen` then goes on with their arguments, as in a `Residual`.
   */
  declare unfolded?: Residual['literals'];
  /** Its first few other derivations, unless its table is part of a loop. */
  declare repeats?: (Step | null)[];
  /** Set once neither it nor an answer that it uses has been found to have a repeat. */
  declare single?: true;

  constructor(
    readonly call: Frozen,
    readonly frozen: Frozen,
    readonly computed: number,
    /** Whether it holds in every model. If not, the table's `residue` says when it does. */
    public unconditional: boolean,
    public steps: Step | null,
  ) {}
}

/** A derivation that rests on literals whose truth the search could not decide. */
export interface Residual {
  /** Values for the variables of the call, then the arguments of each literal as a tuple. */
  readonly frozen: Frozen;
  readonly literals: readonly { predicate: Predicate; negative: boolean }[];
  readonly steps: Step | null;
}

const MAX_REPEATS = 4;

/** The answers found for one call. Once `complete`, they hold under any assumptions. */
export class Table {
  answers: TableAnswer[] = [];
  residue: Residual[] | null = null;
  complete = false;
  /** The number of residuals at which its fiber is to pause, though it has no new answer. */
  enough = Infinity;
  /** The latest pass over the clauses. */
  frame: Frame | null = null;
  /** How many passes have been started. */
  passes = 0;
  /** Whether a call has met this table while it was being filled. */
  looped = false;
  /**
   * Null unless a loop through `findall` was cut on the way to these answers. Such a table lasts for one query, and
   * only while the frames listed here, which the loops met, are running.
   */
  cuts: Frame[] | null = null;
  /**
   * Both count the scheduler's reopenings. A table that was cut before a call was reopened may have used that call's
   * answers, so it does not serve while the call runs.
   */
  cutSince = 0;
  reopened = 0;
  /** How often its loop has gone round again with a reopened table in it. */
  restarts = 0;
  /** What natives wanted whoever uses these answers to know. */
  remarks: Set<object> | null = null;
  /** False once it has used a result that a narrower call might not get, such as a list from `findall`. */
  pure = true;
  readings = ExpressionUse.None;
  /** How many calls of the same predicate, each the last goal of the one before, led here. */
  chain = 0;
  private known: FrozenMap<TableAnswer> | undefined = undefined;
  private residuals: FrozenMap<true> | undefined = undefined;

  constructor(
    readonly predicate: Predicate,
    /** The arguments, then the parameters and the clock if the predicate has them. */
    readonly call: Frozen,
    /** If set, it lacks the answers that cannot hold beside these literals, and only its one caller sees it. */
    readonly context: Link<Literal> = null,
    /** A bag has an answer for each derivation. One that is `looped` has lost some, and is not used. */
    readonly isBag = false,
  ) {}

  /** Says whether the answer is new. */
  add(frozen: Frozen, computed: number, unconditional: boolean, steps: Step | null): boolean {
    const { answers } = this;
    if (this.isBag) return answers.push(new TableAnswer(this.call, frozen, computed, unconditional, steps)) > 0;
    if (!this.known && answers.length > 8) {
      this.known = new FrozenMap();
      for (const answer of answers) this.known.set(answer.frozen, answer);
    }
    const twin = this.known ? this.known.get(frozen) : answers.find((answer) => answer.frozen.equals(frozen));
    if (twin && unconditional && !twin.unconditional) Object.assign(twin, { unconditional, steps });
    else if (twin && this.passes === 1 && !this.looped && (twin.repeats ??= []).length < MAX_REPEATS)
      twin.repeats.push(steps);
    if (
      twin ||
      (this.looped && frozen.constrained && answers.some((old) => old.unconditional && covers(old.frozen, frozen)))
    ) {
      return false;
    }
    const answer = new TableAnswer(this.call, frozen, computed, unconditional, steps);
    // Most tables have one answer, and an array that grows makes room for seventeen.
    if (answers.length === 0) this.answers = [answer];
    else answers.push(answer);
    this.known?.set(frozen, answer);
    return true;
  }

  /** `key` tells it from the others. */
  addResidual(key: Frozen, residual: Residual): void {
    if ((this.residuals ??= new FrozenMap()).add(key, true)) (this.residue ??= []).push(residual);
  }

  /** Whether an answer says nothing that the call does not. */
  isWholly(answer: Frozen): boolean {
    return (
      answer.terms.every((term, i) => term.kind === Kind.Slot && term.id === i) && answer.sameConstraints(this.call)
    );
  }

  finish(): void {
    this.complete = true;
    this.frame = null;
    this.known = this.residuals = undefined;
  }
}

/** Whether they differ only in that `inner` has tighter constraints. */
export function covers(outer: Frozen, inner: Frozen): boolean {
  if (outer.unequal.length + outer.waiting.length > 0 || !allIdentical(outer.terms, inner.terms)) return false;
  return outer.sorts.every((sort, i) => sort === inner.sorts[i]) && contains(outer.system, inner.system);
}

/** One predicate's tables. */
interface Shelf {
  tables: FrozenMap<Table>;
  bags?: FrozenMap<Table>;
  /** By the form of their calls, a few complete tables that can serve for narrower calls. */
  widest?: Map<number, Table[]>;
  /** The number of answers. */
  weight: number;
}

/** A table that serves narrower calls is searched from end to end, so it must be short. So must the list of them. */
const FEW = 6;

/** Most views of a timeline never open a table. */
const NO_SHELVES = new Map<Predicate, Shelf>();

export class Tables {
  private byPredicate = NO_SHELVES;

  get count(): number {
    return [...this.byPredicate.values()].reduce((sum, { tables }) => sum + tables.size, 0);
  }

  /** The number of calls and answers. */
  get weight(): number {
    return [...this.byPredicate.values()].reduce((sum, { tables, weight }) => sum + tables.size + weight, 0);
  }

  get(predicate: Predicate, call: Frozen, isBag = false): Table | undefined {
    const shelf = this.byPredicate.get(predicate);
    return (isBag ? shelf?.bags : shelf?.tables)?.get(call);
  }

  set(table: Table): void {
    if (this.byPredicate === NO_SHELVES) this.byPredicate = new Map();
    let entry = this.byPredicate.get(table.predicate);
    if (!entry) this.byPredicate.set(table.predicate, (entry = { tables: new FrozenMap(), weight: 0 }));
    (table.isBag ? (entry.bags ??= new FrozenMap()) : entry.tables).set(table.call, table);
  }

  /** Keeps a complete table in mind for calls that differ from its own only by tighter constraints. */
  offer(table: Table): void {
    const { predicate, call, pure, answers } = table;
    if (!pure || table.isBag || !call.constrained || predicate.timed || answers.length > FEW || call.unequal.length > 0)
      return;
    const shelf = this.byPredicate.get(predicate);
    const widest = shelf && (shelf.widest ??= new Map());
    const others = widest?.get(call.form);
    if (!others) widest?.set(call.form, [table]);
    else others.length = Math.min(FEW, others.unshift(table));
  }

  wider(predicate: Predicate, call: Frozen): Table | undefined {
    const tables = call.system.isEmpty ? undefined : this.byPredicate.get(predicate)?.widest?.get(call.form);
    if (tables) for (const table of tables) if (covers(table.call, call)) return table;
    return undefined;
  }

  countAnswer(predicate: Predicate): void {
    const entry = this.byPredicate.get(predicate);
    if (entry) entry.weight++;
  }

  drop(stale: (predicate: Predicate) => boolean = () => true): void {
    for (const predicate of this.byPredicate.keys()) if (stale(predicate)) this.byPredicate.delete(predicate);
  }
}

/** What timed predicates are answered against. The others have the same answers everywhere. */
export interface Scope {
  readonly tables: Tables;
}
