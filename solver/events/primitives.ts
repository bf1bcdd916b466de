/** The predicates that `<ec>` provides in code. */
import type { Native } from '../engine/program/predicate.js';
import type { Primitive } from '../engine/program/program.js';
import { complement } from '../engine/store/cases.js';
import { deref, identical, isGround, Kind, resolve, Sort, type Struct, variablesOf } from '../syntax/term.js';
import { beside, edge } from './edges.js';
import { isHidden } from './entries.js';
import { LookupKind } from './evidence.js';
import { TimelineLookup } from './lookups.js';
import type { View } from './view.js';

/** The event and the rule are not those of a trigger that is held, or that waits for a later round. */
const fresh: Native = function* (fiber, args) {
  const { world, present } = fiber.scope as View;
  const { held, waiting } = present!.open!;
  const [event, number] = args.map(resolve);
  if (waiting.some(({ head }) => identical(head[2], number))) return;
  const own = held?.(event).filter((fact) => identical(fact.args[2], number)) ?? [];
  if (isGround(event) && own.every((fact) => isGround(fact.args[0])))
    return own.some((fact) => identical(fact.args[0], event)) ? undefined : yield;
  const findings = own.map((fact) => ({ frozen: fact.within(world.region, [fact.args[0]]) }));
  yield* complement(fiber, findings, [...fiber.parameters, event]);
};

const isPublic: Native = function* (_, [subject]) {
  const term = deref(subject);
  if (term.kind !== Kind.Struct || !isHidden(term)) yield;
};

/**
 * The instances of a quantity: one that is named, or else those that the timeline has. An argument may also be left
 * for a later goal to name. It is then no number, and the engine drops the derivation if no goal does.
 */
const instance: Native = function* (fiber, [fluent]) {
  const { history, extension } = fiber.scope as View;
  const wanted = resolve(fluent) as Struct;
  const unnamed = variablesOf([wanted]).filter(({ sort }) => sort !== Sort.Number);
  if (unnamed.length === 0) return yield;
  while (
    extension &&
    !extension.finished &&
    !(extension.narrativeIsOver && extension.settled) &&
    !extension.advance(undefined)
  );
  const mark = fiber.mark();
  for (const { fact } of history.timeline.fluents.open(wanted.with(wanted.args.map(() => unnamed[0])))) {
    if (
      fact.name === '$flow' &&
      fact.match(fiber, fiber.parameters, (fact.args[0] as Struct).args, wanted.args.slice(0, -1))
    )
      yield;
    fiber.undo(mark);
  }
  if (unnamed.every((variable) => fiber.restrict(variable, Sort.NotNumber))) yield;
};

const lookUp =
  (kind: LookupKind): Native =>
  (fiber, args) =>
    new TimelineLookup(fiber, args, kind);
const SWEEP: [string, number] = ['$sweep', 0];
const HOLDS: [string, number][] = [['holdsAt', 2]];

export const PRIMITIVES: readonly Primitive[] = [
  { name: 'holdsAt', arity: 2, native: lookUp(LookupKind.Fluent), uses: [SWEEP, ['$any_derived', 2]] },
  { name: 'happens', arity: 2, native: lookUp(LookupKind.Event), uses: [SWEEP, ['$future', 1]], facts: '$narrated' },
  { name: '$carried', arity: 3, native: lookUp(LookupKind.Carried), uses: [SWEEP] },
  { name: '$flowing', arity: 2, native: lookUp(LookupKind.Flowing), uses: [SWEEP] },
  { name: '$since', arity: 3, native: lookUp(LookupKind.Since), uses: [SWEEP] },
  { name: '$edge', arity: 2, native: edge, uses: [SWEEP] },
  { name: '$before', arity: 2, native: beside(-1), uses: HOLDS },
  { name: '$at', arity: 2, native: beside(0), uses: HOLDS },
  { name: '$after', arity: 2, native: beside(1), uses: HOLDS },
  { name: '$instance', arity: 2, native: instance, uses: [SWEEP] },
  { name: '$fresh', arity: 2, native: fresh, uses: [] },
  { name: '$public', arity: 1, native: isPublic, uses: [] },
];
