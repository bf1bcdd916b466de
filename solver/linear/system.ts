/** A satisfiable conjunction of linear constraints, in solved form. Systems are immutable. */
import { type Constraint, Linear, negations, type Relation, satisfies, type Unknown } from './expression.js';
import { admits, feasible, insert, onlyBounds, type Inequalities } from './inequalities.js';
import { MINUS_ONE, ONE, type Rational } from './rational.js';
import { Zone } from './zone.js';

const [UP, DOWN] = [[ONE], [MINUS_ONE]];

export interface Definition {
  readonly unknown: Unknown;
  readonly value: Linear;
}

/**
 * A defined unknown occurs nowhere else. The rows have an interior: every equality that they would imply has
 * become a definition, so an unknown with one possible value is defined as that constant.
 */
export class System {
  static readonly EMPTY = new System([], []);

  constructor(
    readonly definitions: readonly Definition[],
    readonly rows: readonly Constraint[],
    /** The zone of the rows; false if they have none, and undefined until that is known. */
    private closure?: Zone | false,
    /** Set if it is known that no row follows from the others. */
    readonly isMinimal = false,
  ) {}

  /** Null if the constraints contradict each other. */
  static of(constraints: Iterable<Constraint>): System | null {
    return System.EMPTY.withAll(constraints);
  }

  /** `lower < unknown =< upper`, where `lower` is the less. */
  static between(unknown: Unknown, lower: Rational, upper?: Rational): System {
    const unknowns = [unknown];
    const above: Constraint = { expression: new Linear(unknowns, DOWN, lower), relation: '<' };
    const below: Constraint | undefined = upper && {
      expression: new Linear(unknowns, UP, upper.neg()),
      relation: '=<',
    };
    return new System(System.EMPTY.definitions, below ? [above, below] : [above]);
  }

  get isEmpty(): boolean {
    return this.definitions.length === 0 && this.rows.length === 0;
  }

  /** Undefined unless the rows are difference constraints. */
  get zone(): Zone | undefined {
    return (this.closure ??= Zone.of(this.rows) ?? false) || undefined;
  }

  get constraints(): readonly Constraint[] {
    if (this.definitions.length === 0) return this.rows;
    const equations = this.definitions.map(({ unknown, value }): Constraint => ({
      expression: Linear.unknown(unknown).minus(value),
      relation: '=',
    }));
    return [...equations, ...this.rows];
  }

  private bounds(unknown: Unknown): boolean {
    for (const row of this.rows) if (row.expression.unknowns.includes(unknown)) return true;
    return false;
  }

  mentions(unknown: Unknown): boolean {
    if (this.bounds(unknown)) return true;
    for (const definition of this.definitions)
      if (definition.unknown === unknown || definition.value.unknowns.includes(unknown)) return true;
    return false;
  }

  definitionOf(unknown: Unknown): Linear | undefined {
    for (const definition of this.definitions) if (definition.unknown === unknown) return definition.value;
    return undefined;
  }

  /** True only if the unknown has endlessly many values, whatever values the others take. */
  leavesRoom(unknown: Unknown): boolean {
    if (new System(this.definitions, []).mentions(unknown)) return false;
    const own = this.rows.filter(({ expression }) => expression.unknowns.includes(unknown));
    return onlyBounds(own) || own.every(({ relation }) => relation === '<');
  }

  /** The expression in terms of the unknowns that have no definition. */
  reduce(expression: Linear): Linear {
    for (const { unknown, value } of this.definitions) expression = expression.substitute(unknown, value);
    return expression;
  }

  /** Null if the constraint contradicts this system. */
  with(expression: Linear, relation: Relation): System | null {
    expression = this.reduce(expression);
    if (expression.isConstant) return satisfies(expression.constant.sign, relation) ? this : null;
    if (relation === '=') return this.define(expression);
    const zone =
      this.rows.length < 2 || (expression.unknowns.length === 1 && onlyBounds(this.rows)) ? undefined : this.zone;
    const implied = zone?.implies(expression, relation);
    if (implied) return this;
    const slack = implied === undefined ? undefined : zone!.slack(expression, relation);
    if (slack !== undefined && slack <= 0) return slack < 0 ? null : this.define(expression);
    const rows = this.rows.slice();
    if (!insert(rows, expression, relation)) return null;
    if (slack !== undefined) return new System(this.definitions, rows, zone!.with(expression, relation));
    if (rows.length === this.rows.length && rows.every((row, i) => row === this.rows[i])) return this;
    return System.settle(this.definitions, rows);
  }

  /** The same rows with other definitions. */
  withDefinitions(definitions: readonly Definition[]): System {
    return definitions.length + this.rows.length === 0
      ? System.EMPTY
      : new System(definitions, this.rows, this.closure, this.isMinimal);
  }

  withAll(constraints: Iterable<Constraint>): System | null {
    let system: System | null = this.withDefinitions(this.definitions);
    for (const { expression, relation } of constraints) {
      system = system.with(expression, relation);
      if (system === null) break;
    }
    return system;
  }

  implies(constraint: Constraint): boolean {
    const expression = this.reduce(constraint.expression);
    if (expression.isConstant) return satisfies(expression.constant.sign, constraint.relation);
    const { rows } = this;
    if (constraint.relation !== '=' && expression.unknowns.length === 1 && onlyBounds(rows)) {
      const bound = expression.scale(expression.coefficients[0].abs().inverse());
      for (let i = 0; i < rows.length; i++) {
        if (rows[i].expression.direction(bound) !== 1) continue;
        const tighter = rows[i].expression.constant.compare(bound.constant);
        return tighter > 0 || (tighter === 0 && (rows[i].relation === '<' || constraint.relation === '=<'));
      }
      return false;
    }
    if (constraint.relation === '=') return false;
    return (
      this.zone?.implies(expression, constraint.relation) ?? !admits(rows, negations({ ...constraint, expression })[0])
    );
  }

  /** The same system under names that are in the same order. */
  rename(nameOf: (unknown: Unknown) => Unknown): System {
    return new System(
      this.definitions.map(({ unknown, value }) => ({ unknown: nameOf(unknown), value: value.rename(nameOf) })),
      this.rows.map(({ expression, relation }) => ({ expression: expression.rename(nameOf), relation })),
      onlyBounds(this.rows) ? undefined : (this.zone?.rename(nameOf) ?? false),
      this.isMinimal,
    );
  }

  /** Equality of form. Projection gives a canonical form, bar the odd face that only a strict row cuts off. */
  equals(other: System): boolean {
    if (this === other) return true;
    if (this.definitions.length !== other.definitions.length || this.rows.length !== other.rows.length) return false;
    return (
      this.definitions.every((a) =>
        other.definitions.some((b) => a.unknown === b.unknown && a.value.equals(b.value)),
      ) &&
      this.rows.every((a) => other.rows.some((b) => a.relation === b.relation && a.expression.equals(b.expression)))
    );
  }

  /** Does not depend on the order of the constraints. */
  get hash(): number {
    let hash = 0;
    for (const { value } of this.definitions) hash = (hash + value.hash) | 0;
    for (const { expression } of this.rows) hash = (hash + Math.imul(expression.hash, expression.hash | 1)) | 0;
    return hash;
  }

  /** Solves `expression = 0` for its last unknown. */
  private define(expression: Linear): System | null {
    const last = expression.unknowns.length - 1;
    const unknown = expression.unknowns[last];
    const value = expression.solveFor(last);
    const count = this.definitions.length;
    const definitions: Definition[] = new Array(count + 1);
    for (let i = 0; i < count; i++) {
      const old = this.definitions[i];
      const changed = old.value.substitute(unknown, value);
      definitions[i] = changed === old.value ? old : { unknown: old.unknown, value: changed };
    }
    definitions[count] = { unknown, value };
    if (!this.bounds(unknown)) return this.withDefinitions(definitions);
    const rows: Inequalities = [];
    for (const row of this.rows) if (!row.expression.unknowns.includes(unknown)) rows.push(row);
    for (const { expression, relation } of this.rows) {
      const changed = expression.substitute(unknown, value);
      if (changed !== expression && !insert(rows, changed, relation)) return null;
    }
    return System.settle(definitions, rows);
  }

  /** Restores the invariant after the rows have changed. */
  private static settle(definitions: readonly Definition[], rows: Inequalities): System | null {
    const system = new System(definitions, rows);
    const pinched = pinchedRow(rows);
    if (pinched) return system.define(pinched.expression);
    if (rows.length < 3 || onlyBounds(rows)) return system;
    const zone = Zone.of(rows);
    if (zone === null) return null;
    system.closure = zone ?? false;
    if (zone) {
      const tight = rows.find(({ expression, relation }) => zone.slack(expression, relation) === 0);
      return tight ? system.define(tight.expression) : system;
    }
    if (feasible(rows.map(strictly))) return system;
    if (!feasible(rows)) return null;
    return system.define(rows.find((row) => row.relation === '=<' && !admits(rows, strictly(row)))!.expression);
  }
}

function strictly(row: Constraint): Constraint {
  return row.relation === '<' ? row : { expression: row.expression, relation: '<' };
}

/** A row whose exact opposite is also there, so that the two make an equation. */
function pinchedRow(rows: Inequalities): Constraint | undefined {
  for (let i = 1; i < rows.length; i++) {
    if (rows[i].relation === '<') continue;
    const { expression } = rows[i];
    for (let j = 0; j < i; j++) {
      const other = rows[j].expression;
      if (other.direction(expression) === -1 && other.constant.equals(expression.constant.neg())) return rows[i];
    }
  }
  return undefined;
}
