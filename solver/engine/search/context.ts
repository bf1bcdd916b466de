/**
 * Pruning a recursion by the literals that it has delayed.
 *
 * A walk over chosen edges that collects its path ends only because the choices come to contradict each other. Its calls
 * grow, so no two are alike and tables cannot end it. Once a predicate has been caught going round like this, each
 * of its growing calls gets a private table, under the context of what the calls above it have delayed, and is not made
 * at all if no model has that context. This gives up sharing, so no other predicate is treated this way.
 */
import {
  allIdentical,
  type Environment,
  identical,
  instantiateAll,
  isGround,
  Kind,
  resolve,
  type Struct,
  type Term,
} from '../../syntax/term.js';
import { reachable } from '../program/graph.js';
import { callees, type Predicate } from '../program/predicate.js';
import type { Frozen } from '../store/frozen.js';
import { itemsOf, type Link } from '../store/link.js';
import type { Fiber, Literal } from './fiber.js';
import type { Scheduler } from './scheduler.js';
import { type TableAnswer, Table } from './table.js';

/** The search must drop its tables and start again. */
export class StartOver extends Error {}

/** A recursion is examined at this depth, and at each double of it. */
const FIRST_DEPTH = 64;
const MAX_CALLERS = 256;
/** Calls are compared up to this many parts. Those that are larger, or this deep, get ordinary tables. */
const MAX_PARTS = 4_000;

function partsOf(terms: readonly Term[]): number {
  const open = [...terms];
  let count = 0;
  for (let term = open.pop(); term && count < MAX_PARTS; term = open.pop(), count++)
    if (term.kind === Kind.Struct) open.push(...term.args);
  return count;
}

/** Whether each argument is as it was, or larger. No counter or list is then running down. */
function onlyGrew(before: Frozen, after: Frozen): boolean {
  return before.terms.every((old, i) => {
    const now = after.terms[i];
    return (old.kind === Kind.Slot && now.kind === Kind.Slot) || identical(old, now) || partsOf([old]) < partsOf([now]);
  });
}

/** Whether the literal is ground, and its truth is settled by rules that do not call the predicate. */
function isBelow({ predicate: own, args }: Literal, predicate: Predicate): boolean {
  return (
    !own.timed && !own.parametric && !own.impure && args.every(isGround) && !reachable([own], callees).has(predicate)
  );
}

/** Adds what the fiber has delayed, as far as it can be judged now. */
function extended(context: Link<Literal>, { table, delays }: Fiber): Link<Literal> {
  return itemsOf(delays)
    .map((literal) => ({ ...literal, args: literal.args.map(resolve) }))
    .filter((literal) => isBelow(literal, table!.predicate))
    .reduce((next: Link<Literal>, item) => (has(next, item) ? next : { item, next }), context);
}

function has(context: Link<Literal>, { predicate, negative, args }: Literal): boolean {
  return itemsOf(context).some(
    (other) => other.predicate === predicate && other.negative === negative && allIdentical(other.args, args),
  );
}

/** The table for a call that a fiber makes to its own predicate. Undefined for an ordinary one, and null for no call. */
export function tableInContext(scheduler: Scheduler, fiber: Fiber, call: Frozen): Table | null | undefined {
  const { depth } = scheduler.top;
  const own = fiber.table!;
  const { predicate } = own;
  const due = predicate.needsContext ? depth < MAX_PARTS : depth >= FIRST_DEPTH && (depth & (depth - 1)) === 0;
  if (!due || predicate.timed || partsOf(call.terms) <= partsOf(own.call.terms)) return undefined;
  if (!predicate.needsContext) {
    const stack = scheduler.stack.map((frame) => frame.fiber);
    const callers = stack.slice(stack.findLastIndex(({ table }) => table?.predicate !== predicate) + 1);
    const context = callers.slice(-MAX_CALLERS).reduce(extended, null);
    const circles = (): boolean => callers.slice(-FIRST_DEPTH).some(({ table }) => onlyGrew(table!.call, call));
    if (context === null || (!circles() && scheduler.allows(itemsOf(context)))) return undefined;
    predicate.needsContext = true;
    throw new StartOver();
  }
  const context = extended(own.context, fiber);
  if (context === null) return undefined;
  return context === own.context || scheduler.allows(itemsOf(context)) ? new Table(predicate, call, context) : null;
}

/** Takes an answer of a bag or of a table with a context, and delays what it rests on. */
export function unfold(fiber: Fiber, { frozen, unfolded }: TableAnswer, variables: readonly Term[]): boolean {
  const environment: Environment = [];
  if (!frozen.apply(fiber, variables, environment)) return false;
  const tuples = instantiateAll(frozen.terms, environment).slice(variables.length) as Struct[];
  unfolded!.forEach(({ predicate, negative }, i) => fiber.delay(predicate, tuples[i].args, negative));
  return true;
}
