/** What a query's look-ups leave behind, for the warnings that are given once its outcome is known. */
import type { Fiber } from '../engine/search/fiber.js';
import { Slot } from '../linear/projection.js';
import type { Range } from '../linear/region.js';
import { isGround, Kind, resolve, type Struct, type Term } from '../syntax/term.js';
import type { Description } from './description.js';

/** A look-up lay wholly past `max_time/1`. */
export const PAST_HORIZON = {};

/** A look-up asked for the value of a fluent that trajectories give one. */
export class Asked {
  constructor(
    /** With slots from 1 for the value and for any other argument that was not known. */
    readonly fluent: Struct,
    readonly range: Range,
  ) {}
}

export function remarkOn(
  fiber: Fiber,
  description: Description,
  fluent: Term | undefined,
  range: Range | undefined,
): void {
  if (!range) return fiber.remark(PAST_HORIZON);
  if (fluent?.kind !== Kind.Struct) return;
  const at = description.valueOf(fluent);
  if (at === undefined) return;
  const args = fluent.args.map(resolve).map((arg, i) => (i === at || !isGround(arg) ? Slot.at(i + 1) : arg));
  fiber.remark(new Asked(fluent.with(args), range));
}
