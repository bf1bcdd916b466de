/** What a system says about some of its unknowns. */
import { Kind } from '../kind.js';
import { Linear, type Unknown } from './expression.js';
import { cheapest, eliminate, insert, irredundant, onlyBounds, type Inequalities } from './inequalities.js';
import { Rational, ZERO } from './rational.js';
import { type Definition, System } from './system.js';
import type { Alias } from './zone.js';

/** The most inequalities that eliminating one unknown may add. */
export const MAX_ROWS = 2_000;

export class TooManyRows extends Error {}

/** A numbered position: a variable of a clause, of a table's call or answer, or of a region. */
export class Slot implements Unknown {
  readonly kind: Kind.Slot = Kind.Slot;
  readonly alone: readonly Slot[] = [this];
  private static readonly all: Slot[] = [];

  private constructor(readonly id: number) {}

  static at(index: number): Slot {
    while (Slot.all.length <= index) Slot.all.push(new Slot(Slot.all.length));
    return Slot.all[index];
  }
}

type Targets = readonly (Unknown | Rational | undefined)[];

/** The system over slots that says exactly what `system` says about the targets: slot i stands for `targets[i]`. */
export function project(system: System, targets: Targets): System {
  const plain = system.definitions.length === 0 && onlyBounds(system.rows) ? projectBounds(system, targets) : undefined;
  return plain ?? projectZone(system, targets) ?? projectAny(system, targets);
}

function projectAny(system: System, targets: Targets): System {
  const count = targets.length;
  const seen = targets.slice();
  const slotOf = (unknown: Unknown): Slot => {
    const at = seen.indexOf(unknown);
    return Slot.at(at < 0 ? seen.push(unknown) - 1 : at);
  };

  const equations: Linear[] = [];
  for (let i = 0; i < count; i++) {
    const target = targets[i];
    if (target === undefined) continue;
    if (target instanceof Rational) equations.push(Linear.unknown(Slot.at(i)).shift(target.neg()));
    else if (targets.indexOf(target) < i)
      equations.push(Linear.unknown(Slot.at(i)).minus(Linear.unknown(slotOf(target))));
  }
  for (const { unknown, value } of system.definitions) {
    if (targets.includes(unknown)) equations.push(value.rename(slotOf).minus(Linear.unknown(slotOf(unknown))));
  }

  // Solving each equation for its last slot removes hidden unknowns first, and gives a canonical form.
  let solved: Definition[] = [];
  for (let equation of equations) {
    for (const { unknown, value } of solved) equation = equation.substitute(unknown, value);
    if (equation.isConstant) continue;
    const last = equation.unknowns.length - 1;
    const unknown = equation.unknowns[last];
    const value = equation.solveFor(last);
    solved = solved.map((old) => ({ unknown: old.unknown, value: old.value.substitute(unknown, value) }));
    solved.push({ unknown, value });
  }

  let rows: Inequalities = [];
  for (const row of system.rows) {
    let expression = row.expression.rename(slotOf);
    for (const { unknown, value } of solved) expression = expression.substitute(unknown, value);
    insert(rows, expression, row.relation);
  }
  let { isMinimal } = system;
  if (seen.length > count) {
    for (let next = cheapest(rows, count); next; next = cheapest(rows, count)) {
      if (next.growth > MAX_ROWS) throw new TooManyRows();
      rows = eliminate(rows, next.unknown)!;
      isMinimal = next.growth > 3;
      if (isMinimal) rows = irredundant(rows);
    }
    solved = solved.filter(({ unknown }) => unknown.id < count);
  }
  if (solved.length + rows.length === 0) return System.EMPTY;
  return new System(solved, isMinimal ? rows : irredundant(rows), undefined, true);
}

/** The usual case: plain bounds, and targets that are distinct unknowns. */
function projectBounds({ rows }: System, targets: Targets): System | undefined {
  const kept: Inequalities = [];
  for (let i = 0; i < targets.length; i++) {
    const target = targets[i];
    if (target === undefined) continue;
    if (target instanceof Rational || targets.indexOf(target) < i) return undefined;
    for (const { expression, relation } of rows) {
      if (expression.unknowns[0] !== target) continue;
      kept.push({ expression: new Linear(Slot.at(i).alone, expression.coefficients, expression.constant), relation });
    }
  }
  return kept.length === 0 ? System.EMPTY : new System(System.EMPTY.definitions, kept);
}

/** Difference constraints, and targets that are each an unknown plus a constant, or follow from earlier targets. */
function projectZone(system: System, targets: Targets): System | undefined {
  const { zone } = system;
  if (!zone) return undefined;
  const unknowns = zone.unknowns.slice();
  const aliases: (Alias | undefined)[] = new Array(unknowns.length);
  const definitions: Definition[] = [];
  const aliasOf = (unknown: Unknown): Alias | undefined => aliases[unknowns.indexOf(unknown)];
  const valueOf = (unknown: Unknown): Linear =>
    Linear.unknown(aliasOf(unknown)!.unknown).shift(aliasOf(unknown)!.offset.neg());
  for (let i = 0; i < targets.length; i++) {
    const target = targets[i];
    if (target === undefined) continue;
    const value = target instanceof Rational ? Linear.constant(target) : system.definitionOf(target);
    const base = value ? value.unknowns[0] : (target as Unknown);
    let at = unknowns.indexOf(base);
    if ((!value || (value.unknowns.length === 1 && value.coefficients[0].isOne)) && (at < 0 || !aliases[at])) {
      if (at < 0) at = unknowns.push(base) - 1;
      aliases[at] = { unknown: Slot.at(i), offset: value?.constant ?? ZERO };
    } else if (!value || value.unknowns.every(aliasOf)) {
      definitions.push({ unknown: Slot.at(i), value: value ? value.map(valueOf) : valueOf(base) });
    } else {
      return undefined;
    }
  }
  const rows = zone.project(system.rows, aliases);
  return definitions.length + rows.length === 0 ? System.EMPTY : new System(definitions, rows, undefined, true);
}
