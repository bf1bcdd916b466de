/** An event or a fluent taken apart into its form, which is compared as text, and its numbers, which are unknowns. */
import { Frozen } from '../engine/store/frozen.js';
import { Linear, type Relation } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { System } from '../linear/system.js';
import { print } from '../syntax/print.js';
import { Kind, replace, Sort, type Struct, type Term, variablesOf } from '../syntax/term.js';
import { Fact } from './fact.js';
import { positional, type World } from './world.js';

/**
 * `own + rest relation 0`. In `own`, slot 0 is the time of a look-up and the others are those of the subject. An
 * equation defines the last slot of `own`. `rest` is an expression in the world's unknowns.
 */
export interface ShapeBound {
  readonly own: Linear;
  readonly rest: Linear;
  readonly relation: Relation;
}

export interface Shape {
  /** Its slots are numbered from 1. */
  readonly subject: Struct;
  readonly bounds: readonly ShapeBound[];
}

export const TIME = Slot.at(0);

const shapes = new WeakMap<Fact, Shape>();

/** Undefined if the fact says more than linear constraints can. `time` is the pattern for the time of a piece. */
export function shapeOf(fact: Fact, subject: Struct, time?: Term): Shape | undefined {
  const { constraints, unknownCount: count } = fact;
  if (!constraints || (subject.ground && !time)) return subject.ground ? { subject, bounds: [] } : undefined;
  const known = shapes.get(fact);
  if (known) return known;
  const own = variablesOf<Slot>([subject]);
  const { sorts, unequal, waiting, terms } = constraints;
  if (unequal.length + waiting.length > 0 || own.some(({ id }) => sorts[id] !== Sort.Number)) return undefined;
  const system = positional(constraints, [...terms.slice(0, count), time ?? subject, ...own]);
  const bounds = system.constraints.flatMap(({ expression, relation }): ShapeBound[] => {
    const at = expression.unknowns.findIndex(({ id }) => id >= count);
    if (at < 0) return [];
    const { unknowns, coefficients, constant } = expression.scale(expression.coefficients.at(-1)!.abs().inverse());
    const mine = new Linear(
      unknowns.slice(at).map(({ id }) => Slot.at(id - count)),
      coefficients.slice(at),
      constant.sub(constant),
    );
    return [{ own: mine, rest: new Linear(unknowns.slice(0, at), coefficients.slice(0, at), constant), relation }];
  });
  const shape = {
    subject: replace(subject, (slot) => Slot.at(own.indexOf(slot as Slot) + 1), undefined) as Struct,
    bounds,
  };
  shapes.set(fact, shape);
  return shape;
}

/** The slot that a bound defines, if it does. */
export const definedBy = ({ own, relation }: ShapeBound): Slot | undefined =>
  relation === '=' ? (own.unknowns.at(-1) as Slot) : undefined;

/**
 * The one form of a shape in a world. A number that is the same everywhere stands in the subject, unless it is at one of
 * the `loose` positions, where every number is a slot.
 */
export function normalised(world: World, shape: Shape, loose: readonly number[]): Shape {
  if (shape.bounds.length + loose.length === 0) return shape;
  let bounds = shape.bounds.map((bound) => ({ ...bound, rest: world.system.reduce(bound.rest) }));
  const fixed = new Map<Term, Term>();
  bounds = bounds.filter((bound) => {
    const slot = definedBy(bound);
    if (!slot || slot === TIME || bound.own.unknowns.length > 1 || !bound.rest.isConstant) return true;
    return !fixed.set(slot, bound.rest.constant.neg());
  });
  let subject =
    fixed.size === 0 ? shape.subject : (replace(shape.subject, (slot) => fixed.get(slot) ?? slot, undefined) as Struct);
  for (const at of loose) {
    const value = subject.args[at];
    if (value.kind !== Kind.Number) continue;
    const slot = shape.subject.args[at].kind === Kind.Slot ? (shape.subject.args[at] as Slot) : Slot.at(100 + at);
    subject = subject.with(subject.args.with(at, slot));
    bounds.push({ own: Linear.unknown(slot), rest: Linear.constant(value.neg()), relation: '=' });
  }
  const order = [TIME, ...variablesOf<Slot>([subject])];
  if (order.every(({ id }, i) => id === i)) return { subject, bounds };
  const renamed = (slot: unknown): Slot => Slot.at(order.indexOf(slot as Slot));
  return {
    subject: replace(subject, renamed, undefined) as Struct,
    bounds: bounds.map((bound) => ({ ...bound, own: bound.own.rename(renamed) })),
  };
}

const names = new WeakMap<Struct, string>();

/** The same subjects come up in state after state. */
export function nameOf(subject: Struct): string {
  let name = names.get(subject);
  if (name === undefined) names.set(subject, (name = print(subject, ({ id }) => `_${id}`, Infinity)));
  return name;
}

export function textOf({ subject, bounds }: Shape): string {
  let text = nameOf(subject);
  for (const { own, relation } of bounds)
    text += ` ${own.unknowns.map(({ id }, i) => `${own.coefficients[i].toString()}_${id}`).join('+')}${relation}`;
  return text;
}

/** A fact of the world for a shape. `argsOf` makes its arguments from patterns for the subject and for the time. */
export function factOf(
  world: World,
  shape: Shape,
  name: string,
  argsOf: (subject: Struct, time: Term) => Term[],
): Fact {
  const { size } = world;
  const shifted = ({ id }: { id: number }): Slot => Slot.at(size + id);
  if (shape.bounds.length === 0 && shape.subject.ground) return new Fact(name, argsOf(shape.subject, TIME), null);
  const args = argsOf(replace(shape.subject, shifted, undefined) as Struct, shifted(TIME));
  const unknowns = world.region.terms.map((term, i) => (term.kind === Kind.Struct ? term : Slot.at(i)));
  const count = size + 1 + variablesOf([shape.subject]).length;
  const sorts = Array.from({ length: count }, (_, i) => (unknowns[i]?.kind === Kind.Struct ? Sort.Any : Sort.Number));
  const constraints = shape.bounds.map(({ own, rest, relation }) => ({
    expression: own.rename(shifted).plus(rest),
    relation,
  }));
  const definitions = constraints
    .filter(({ relation }) => relation === '=')
    .map(({ expression }) => ({
      unknown: expression.unknowns.at(-1)!,
      value: expression.solveFor(expression.unknowns.length - 1),
    }));
  const system = new System(
    definitions,
    constraints.filter(({ relation }) => relation !== '='),
  );
  const fact = new Fact(name, args, null, new Frozen([...unknowns, ...args], sorts, count, system));
  shapes.set(fact, shape);
  return fact;
}
