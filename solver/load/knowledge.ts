/** A loaded program, with its cache and its timelines. */
import type { Answer } from '../results.js';
import { Database } from '../engine/program/program.js';
import type { Budget } from '../engine/search/budget.js';
import { StartOver } from '../engine/search/context.js';
import { Machine } from '../engine/search/machine.js';
import type { Scope } from '../engine/search/table.js';
import { freeze, Frozen, FrozenMap } from '../engine/store/frozen.js';
import { Description } from '../events/description.js';
import { Sweep } from '../events/sweep.js';
import { World } from '../events/world.js';
import { slots, Sort } from '../syntax/term.js';
import { DOMAIN, type Theory } from './theory.js';

export type Proved = Pick<Answer, 'proof' | 'model'>;

const KEPT_PROOFS = 100;

export class Knowledge {
  readonly program: Database;
  readonly machine: Machine;
  /** The world in which the parameters may be anything. */
  readonly everywhere: World;
  /** The latest proofs of answers, by the answer and its query. */
  proofs = new FrozenMap<Proved>();
  /** The one case that every search keeps to, during `within`. */
  only?: World;
  private roots?: World[];
  private described?: Description;
  private readonly sweeps = new Map<World, Sweep>();

  constructor(
    public theory: Theory,
    private readonly cache: boolean,
  ) {
    const count = theory.unknowns.length;
    this.program = new Database(theory.setting);
    this.machine = new Machine(this.program, cache);
    this.everywhere = new World(this.machine, new Frozen(slots(count), new Array(count).fill(Sort.Any), count));
    this.program.load(theory.clauses);
  }

  get budget(): Budget {
    return this.machine.scheduler.budget;
  }

  get tableCount(): number {
    return this.scopes.reduce((sum, { tables }) => sum + tables.count, 0);
  }

  private get scopes(): Scope[] {
    return [this.machine.scheduler.shared, ...[...this.sweeps.values()].map(({ view }) => view)];
  }

  /** Takes a theory with the same key, and forgets what its changes affect. */
  update(theory: Theory): void {
    const changed = this.program.load(theory.clauses);
    const names = (own: Theory): string => own.unknowns.map(({ name }) => name).join();
    if (changed.has(this.program.predicate('$sweep', 0)) || names(theory) !== names(this.theory))
      this.forgetTimelines();
    for (const { tables } of this.scopes) tables.drop((predicate) => changed.has(predicate));
    this.machine.feasibility.forget();
    this.theory = theory;
    this.proofs = new FrozenMap();
  }

  /** Runs one request, and then keeps only what is safe and small enough to keep. */
  spend<Result>(budget: Budget, work: () => Result): Result {
    const { scheduler } = this.machine;
    const before = scheduler.budget?.limits;
    if (before && (before.cases !== budget.limits.cases || before.zeno !== budget.limits.zeno)) this.forgetTimelines();
    scheduler.budget = budget;
    scheduler.cutAt = undefined;
    try {
      return this.untilSettled(work);
    } finally {
      const weight = budget.misses === 0 ? 0 : this.scopes.reduce((sum, { tables }) => sum + tables.weight, 0);
      const all = !this.cache || weight > budget.limits.cache;
      if (!this.cache || scheduler.fragile.size > 0) this.forgetTimelines();
      if (all || scheduler.fragile.size > 0)
        for (const { tables } of this.scopes) tables.drop((predicate) => all || scheduler.fragile.has(predicate));
      scheduler.fragile.clear();
    }
  }

  private untilSettled<Result>(work: () => Result): Result {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof StartOver)) throw error;
        this.forgetTimelines();
        this.machine.scheduler.shared.tables.drop();
      }
    }
  }

  /** The worlds that timelines start from: one for each way of meeting the parameters' constraints. */
  get worlds(): World[] {
    if (this.only) return [this.only];
    if (this.roots) return this.roots;
    const { machine, everywhere } = this;
    if (this.theory.parameters.length === 0) return (this.roots = [everywhere]);
    const roots: World[] = [];
    const fiber = everywhere.fiber(machine.scheduler.shared);
    const solutions = machine.solve(fiber, [this.program.predicate(DOMAIN.name, 0).caller], []);
    while (!solutions.next().done) roots.push(new World(machine, freeze(fiber, fiber.parameters)));
    return (this.roots = roots);
  }

  /** Runs searches as if the world were the only one. */
  within<Result>(world: World, work: () => Result): Result {
    const before = this.only;
    this.only = world;
    try {
      return work();
    } finally {
      this.only = before;
    }
  }

  keepProof(key: Frozen, proved: Proved): Proved {
    if (this.proofs.size >= KEPT_PROOFS) this.proofs = new FrozenMap();
    if (this.cache) this.proofs.set(key, proved);
    return proved;
  }

  /** The program as the sweep uses it. */
  get description(): Description {
    const { unknowns, logs } = this.theory;
    return (this.described ??= new Description(
      this.program,
      unknowns.map(({ name }) => name),
      logs,
    ));
  }

  /** A part of a world goes on from where the sweep of the whole got to. A window on a stream has its own. */
  sweepOf(world: World & { readonly sweep?: Sweep }): Sweep {
    let sweep = world.sweep ?? this.sweeps.get(world);
    if (sweep) return sweep;
    for (let { whole } = world; whole && !sweep; whole = whole.whole) sweep = this.sweeps.get(whole)?.fork(world);
    this.sweeps.set(world, (sweep ??= new Sweep(this.description, world)));
    return sweep;
  }

  /** Runs work whose timelines are not worth keeping. */
  transiently<Result>(work: () => Result): Result {
    const { size } = this.sweeps;
    try {
      return work();
    } finally {
      for (const world of [...this.sweeps.keys()].slice(size)) this.sweeps.delete(world);
    }
  }

  private forgetTimelines(): void {
    this.roots = this.described = undefined;
    this.sweeps.clear();
  }
}
