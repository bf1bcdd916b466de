/** The domain description as the sweep uses it: what is the same in every world. */
import { type Predicate, reachedBy, type Rule } from '../engine/program/predicate.js';
import type { Database } from '../engine/program/program.js';
import type { Rational } from '../linear/rational.js';
import { printLinear } from '../syntax/formula.js';
import type { Origin } from '../syntax/source.js';
import { Kind, type Struct, subsumes, type Term } from '../syntax/term.js';
import { roughly } from './diagnoses.js';
import type { Time } from './entries.js';
import { type Read, readsOf } from './reads.js';
import { valuePositions } from './vocabulary.js';

/** Narrated events that are no clauses, and are read only as the sweep comes to them. */
export interface Rows {
  /** In order of time. */
  rows(): Iterator<{ readonly time: Rational; readonly event: Struct; readonly line: number }>;
  at(line: number): Origin;
}

export class Description {
  readonly trigger: Predicate;
  readonly rate: Predicate;
  readonly initiates: Predicate;
  readonly terminates: Predicate;
  readonly releases: Predicate;
  readonly trajectory: Predicate;
  readonly derived: Predicate;
  /** The patterns of `#quantity`, each with a slot for its value. */
  readonly quantities: readonly Struct[];
  private readonly named = new Map<string, Predicate>();
  private readonly reads = new Map<Rule, readonly Read[]>();
  private positions?: Map<number, number>;
  private edges?: boolean;

  constructor(
    readonly program: Database,
    private readonly parameterNames: readonly string[],
    readonly logs: readonly Rows[] = [],
  ) {
    this.trigger = program.predicate('$trigger', 3);
    this.rate = program.predicate('$rate', 4);
    this.initiates = program.predicate('initiates', 3);
    this.terminates = program.predicate('terminates', 3);
    this.releases = program.predicate('releases', 3);
    this.trajectory = program.predicate('trajectory', 4);
    this.derived = program.predicate('$derived', 2);
    this.quantities = program.predicate('$quantity', 1).rules.map(({ head }) => head[0] as Struct);
  }

  /** One of the library's predicates, no two of which have the same name. */
  predicate(name: string, arity: number): Predicate {
    let predicate = this.named.get(name);
    if (!predicate) this.named.set(name, (predicate = this.program.predicate(name, arity)));
    return predicate;
  }

  /** `at` is the position of the rule's time. */
  readsOf(rule: Rule, at: number): readonly Read[] {
    let reads = this.reads.get(rule);
    if (!reads) this.reads.set(rule, (reads = readsOf(this.program, rule, at)));
    return reads;
  }

  /** How a trigger reads the edges of its own instant, if it does. */
  edgesIn(rule: Rule): 'plain' | 'negated' | undefined {
    const reached = reachedBy(rule, ({ name, native, uses, called }) =>
      name === '$sweep' ? [] : native ? uses : called,
    );
    if (!reached.some(({ name }) => name === '$edge' || name === 'call')) return undefined;
    const edges = this.readsOf(rule, 1).filter(
      ({ role, ahead }) => role === 'edge' && !(ahead?.isConstant && ahead.constant.sign < 0),
    );
    return edges.length === 0 || !this.hasEdges
      ? undefined
      : edges.some(({ negated }) => negated)
        ? 'negated'
        : 'plain';
  }

  /** Whether a clause of the user's names an edge. */
  private get hasEdges(): boolean {
    const isEdge = (term: Term): boolean =>
      term.kind === Kind.Struct && (term.name === 'becomes' || term.name === 'ceases' || term.args.some(isEdge));
    return (this.edges ??= [...this.program.predicates.values()].some(({ clauses, name }) =>
      name === '$narrated'
        ? false
        : clauses.some(({ head, body, source }) => !source.isLibrary && [head, body].some(isEdge)),
    ));
  }

  isQuantity(fluent: Term): boolean {
    const { quantities } = this;
    for (let i = 0; i < quantities.length; i++) if (subsumes(quantities[i], fluent, [])) return true;
    return false;
  }

  /** The position of the value in a fluent that trajectories give one. */
  valueOf({ functor }: Struct): number | undefined {
    return (this.positions ??= valuePositions(this.trajectory.clauses)).get(functor);
  }

  timeText(time: Time): string {
    if (time.isConstant) return roughly(time.constant);
    return printLinear(time, ({ id }) => this.parameterNames[id] ?? `T${id - this.parameterNames.length + 1}`);
  }
}
