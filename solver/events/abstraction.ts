/** What a snapshot leaves out of a state, beside what the rules cannot see. */
import { Op, type Rule } from '../engine/program/predicate.js';
import type { Rational } from '../linear/rational.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';
import type { Description } from './description.js';
import { type Memory, rulesOf } from './memory.js';
import type { Read } from './reads.js';
import type { State } from './state.js';

export interface Abstraction {
  readonly memory: Memory;
  /** If set, a state later than this, and than any rule looks back, stands for the same state at every such time. */
  readonly lateAfter?: Rational;
  /** Whether a value that rules read in the past stands for the same history from any other level. */
  readonly totals?: boolean;
  /** Set if the search ends anyway. A state then keeps what it may still need, and is not split to drop it sooner. */
  readonly isLazy?: boolean;
  /** By functor, the positions of the times in fluents that no rule gives. */
  readonly marks?: ReadonlyMap<number, readonly number[]>;
  /** Whether the last number of a fluent can make a difference. By default every one can. */
  readonly matters?: (fluent: Struct) => boolean;
}

const stamps = new WeakMap<Description, Map<number, number[]>>();

/** The arguments of a fluent in which an effect puts its own time, perhaps with a delay. They move with the clock. */
export function timestampsIn(description: Description, { functor }: Struct): readonly number[] {
  let positions = stamps.get(description);
  if (!positions) {
    stamps.set(description, (positions = new Map()));
    for (const rule of description.initiates.rules) {
      const fluent = rule.head[1];
      const own = fluent.kind === Kind.Struct ? fluent.args.flatMap((arg, i) => (isTimeOf(rule, arg) ? [i] : [])) : [];
      if (own.length > 0) positions.set((fluent as Struct).functor, own);
    }
  }
  return positions.get(functor) ?? [];
}

function isTimeOf({ head, body }: Rule, term: Term): boolean {
  const isLater = (sum: Term): boolean =>
    sum === head[2] || (sum.kind === Kind.Struct && sum.is('+', 2) && sum.args.some(isLater));
  for (let goal = body; goal; goal = goal.next) {
    if (goal.op === Op.Compare && goal.relation === '=' && goal.args[0] === term && isLater(goal.args[1])) return true;
  }
  return term.kind === Kind.Slot && term === head[2];
}

/** The fluents that `asked`, a trigger, or a rule for another such fluent reads. The rest are only kept up to date. */
export function fluentsThatMatter(state: State, asked: readonly Read[]): (fluent: Struct) => boolean {
  const { description, agenda } = state;
  const nameOf = (term: Term): string | undefined => (term.kind === Kind.Struct ? term.name : undefined);
  const names = new Set<string | undefined>();
  const add = (reads: readonly Read[]): void => {
    for (const { role, subject } of reads) if (role === 'fluent') names.add(nameOf(subject));
  };
  add(asked);
  for (let before = -1; names.size > before;) {
    before = names.size;
    for (const [rule, at] of rulesOf(state)) {
      const isTrajectory = description.trajectory.rules.includes(rule);
      const target = nameOf(rule.head[isTrajectory ? 2 : description.rate.rules.includes(rule) ? 0 : 1]);
      if (!agenda.rules.includes(rule) && target !== undefined && !names.has(target)) continue;
      add(description.readsOf(rule, at));
      if (isTrajectory) names.add(nameOf(rule.head[0]));
    }
  }
  return ({ name }) => name.startsWith('$') || names.has(undefined) || names.has(name);
}
