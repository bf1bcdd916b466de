/**
 * The search through the states that narratives reach, by rising number of inputs. A state within one that has been
 * seen is not searched again, so the search can end though narratives have no end.
 */
import type { Frozen } from '../engine/store/frozen.js';
import { type Abstraction, fluentsThatMatter } from '../events/abstraction.js';
import type { DeadEnd } from '../events/diagnoses.js';
import { Memory } from '../events/memory.js';
import type { Read } from '../events/reads.js';
import { Snapshot } from '../events/snapshot.js';
import type { State } from '../events/state.js';
import type { World } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { contains } from '../linear/region.js';
import { guardReads, isCounted } from './inputs.js';
import type { Edge, PathOrigin, TimedHit } from './paths.js';
import { delayOf } from './slices.js';
import type { Plan, Stage } from './stages.js';
import { type Arrival, Successors, type Wait } from './successors.js';
import { Suspicions } from './suspicions.js';

/** How states are told apart. */
export interface Precision extends Pick<Abstraction, 'lateAfter' | 'totals'> {
  /** Set to tell apart all that the shown variables can see. */
  readonly shown?: boolean;
  /** Set to keep every state whole and apart. Each narrative is then put forward, and not each hit. */
  readonly whole?: boolean;
}

export interface Task {
  readonly plan: Plan;
  readonly given?: Frozen;
  readonly bounds: { readonly inputs?: number; readonly simultaneous?: number };
  /** Whether every value of the parameters in the world has its answer. */
  isSettled(world: World): boolean;
}

/** What the search comes upon. The paths to these may be ones that no narrative follows. */
export type Sighted =
  | { readonly kind: 'state' }
  /** With `isSure`, every narrative along the path meets the plan. Otherwise one may. */
  | { readonly kind: 'goal'; readonly edge: Edge; readonly isSure: boolean }
  | { readonly kind: 'dead end'; readonly edge: Edge; readonly error: DeadEnd }
  /** A narrative that may deserve a warning. */
  | { readonly kind: 'suspect'; readonly edge: Edge }
  /** A narrative whose instants may pile up. */
  | { readonly kind: 'crowded'; readonly edge: Edge };

interface Node {
  readonly edge?: Edge;
  readonly snapshot?: Snapshot;
  /** If it has no snapshot. */
  readonly state?: State;
  readonly inputs: number;
  /** A bit for each list of the plan's wanted stages. */
  readonly met: number;
  /** The node before it, if no input came between, and how many there are of those. */
  readonly quiet?: { readonly after: Node; readonly count: number };
  /** Once the plan's wanted stages are met: where it leads with no input. */
  readonly leadsTo: Node[];
  isCovered?: boolean;
}

/** The instants with no input after which a narrative lets those with more inputs go first. */
const TURN = 300;

export class Explorer {
  /** No narrative of up to this many inputs is left. */
  covered = -1;
  /** Whether some state has stood for more than was reached. */
  widened = false;
  /** By number of inputs: a node, and how many inputs to add to it at one time. */
  private readonly queues: [Node, number][][] = [];
  private readonly seen = new Map<string, Node[]>();
  private readonly sighted: Sighted[] = [];
  private readonly waiting: Node[] = [];
  private readonly all: number;
  private level = 0;
  private postponed = Infinity;

  constructor(
    private readonly task: Task,
    private readonly precision: Precision,
    roots: readonly State[],
  ) {
    this.all = 2 ** task.plan.wanted.length - 1;
    for (const state of roots) this.add({ state, inputs: 0, met: 0, leadsTo: [] }, 0, 0);
  }

  *run(): Generator<Sighted, void, void> {
    for (; this.level < this.queues.length; this.level++) {
      const queue = this.queues[this.level] ?? [];
      for (let i = 0; i < queue.length; i++) {
        const [node, size] = queue[i];
        if (!node.isCovered) yield* this.expand(node, size);
      }
      delete this.queues[this.level];
      this.covered = Math.min(this.level, this.postponed - 1);
    }
    this.covered = this.task.bounds.inputs ?? Math.max(this.covered, this.level);
  }

  /** Whether a narrative that has met the wanted stages may go on for ever with no input, and meet no forbidden one. */
  get hasQuietLoop(): boolean {
    let left = this.waiting;
    for (let before = -1; left.length !== before;) {
      const alive = new Set(left);
      before = left.length;
      left = left.filter(({ leadsTo }) => leadsTo.some((node) => alive.has(node)));
    }
    return left.length > 0;
  }

  private add(node: Node, size: number, level: number): void {
    const { inputs = Infinity, simultaneous = Infinity } = this.task.bounds;
    if (node.inputs + size <= inputs && size <= simultaneous)
      (this.queues[Math.max(level, this.level)] ??= []).push([node, size]);
  }

  private readonly tools = new Map<
    unknown,
    { abstraction: Abstraction; successors: Successors; suspicions: Suspicions }
  >();

  /** Roots may differ in their triggers. */
  private toolsFor(state: State): { abstraction: Abstraction; successors: Successors; suspicions: Suspicions } {
    let tools = this.tools.get(state.agenda);
    if (tools) return tools;
    const { plan, given } = this.task;
    const { shown, whole, lateAfter, totals } = this.precision;
    const stages = [...plan.wanted.flat(), ...plan.forbidden];
    const asked: Read[] = stages.flatMap((stage) => (shown ? stage.finerReads : stage.reads));
    const reads = [...asked, ...guardReads(state.description), ...(whole ? plan.restReads : [])];
    const memory = new Memory(state, reads);
    const onDeadEnd = (error: DeadEnd, edge: Edge): void => void this.sighted.push({ kind: 'dead end', edge, error });
    tools = {
      abstraction: { memory, lateAfter, totals, matters: fluentsThatMatter(state, reads) },
      successors: new Successors({ plan, given, memory, onDeadEnd }, state),
      suspicions: new Suspicions(state.description, [...asked, ...plan.restReads]),
    };
    this.tools.set(state.agenda, tools);
    return tools;
  }

  private *expand(node: Node, size: number): Generator<Sighted, void, void> {
    const { plan } = this.task;
    const own = (state: State): Linear[] =>
      Array.from({ length: state.world.size }, (_, i) => Linear.unknown(Slot.at(i)));
    const { state, sources } = node.snapshot?.restore() ?? { state: node.state!.fork(), sources: own(node.state!) };
    if (this.task.isSettled(state.world)) return;
    const { successors, abstraction } = this.toolsFor(state);
    const open = plan.wanted.filter((_, i) => !(node.met & (1 << i))).flat();
    const from: PathOrigin | undefined = node.edge && { edge: node.edge, sources };
    let [isNews, mayGrow, mayGrowInKind] = [false, false, false];
    for (const wait of successors.waits(state, from, open)) {
      if (size === 0) this.noteWait(node, wait);
      yield* this.sighted.splice(0);
      if (this.isDone(this.metBy(node, wait.hits)) && !this.precision.shown) continue;
      successors.hadEnough = successors.hadEnoughKinds = false;
      for (const arrival of successors.arrivals(wait, size, open)) {
        isNews = this.arrive(node, arrival, size) || isNews;
        this.sighted.push({ kind: 'state' });
        yield* this.sighted.splice(0);
      }
      mayGrow ||= successors.hadEnough;
      mayGrowInKind ||= successors.hadEnoughKinds;
    }
    yield* this.sighted.splice(0);
    // More inputs that differ only in their data are tried as long as they lead anywhere new, or can be counted.
    const canCount = (): boolean =>
      state.description.predicate('$input', 3).rules.some(({ head }) => isCounted(abstraction.memory.reads, head[0]));
    const isWorthMore =
      mayGrowInKind ||
      (mayGrow && (isNews || this.precision.whole || this.task.bounds.inputs !== undefined || canCount()));
    if (size === 0 || isWorthMore) this.add(node, size + 1, node.inputs + size + 1);
  }

  private metBy({ met }: Node, hits: readonly TimedHit[]): number {
    const { wanted } = this.task.plan;
    return wanted.reduce(
      (bits, stages, i) => (hits.some(({ stage }) => stages.includes(stage)) ? bits | (1 << i) : bits),
      met,
    );
  }

  /** Whether nothing that comes later can matter. */
  private isDone(met: number): boolean {
    return met === this.all && !this.precision.whole && this.task.plan.forbidden.every(({ anchor }) => !anchor);
  }

  /** The edge with one hit for each list of stages: in every way, if there is only one list. */
  private ways(edge: Edge): Edge[] {
    const { wanted } = this.task.plan;
    const lists = wanted
      .map((stages) => edge.hits.filter(({ stage }) => stages.includes(stage)))
      .filter((hits) => hits.length > 0);
    if (lists.length === 1) return lists[0].map((hit) => ({ ...edge, hits: [hit] }));
    return [{ ...edge, hits: lists.map(([hit]) => hit) }];
  }

  private putForward(edge: Edge, isSure: boolean): void {
    for (const way of this.ways(edge)) this.sighted.push({ kind: 'goal', edge: way, isSure });
  }

  private noteWait(node: Node, { from, state, next, hits }: Wait): void {
    const met = this.metBy(node, hits);
    if (!from || met !== this.all || this.precision.whole) return;
    const isClear = !next.time && !hits.some(({ stage }) => this.task.plan.forbidden.includes(stage));
    if (isClear || this.isDone(met))
      this.putForward({ from, world: state.world, inputs: [], time: state.now, hits }, true);
  }

  /** Says whether the arrival is anything new. */
  private arrive(parent: Node, { state, edge, isUnchanged }: Arrival, size: number): boolean {
    const { whole, shown } = this.precision;
    const { plan } = this.task;
    const { successors, abstraction, suspicions } = this.toolsFor(state);
    let met = this.metBy(parent, edge.hits);
    if (suspicions.areRaisedBy(state)) this.sighted.push({ kind: 'suspect', edge: { ...edge, hits: [] } });
    if (whole && (size > 0 || !parent.edge))
      this.sighted.push({ kind: 'goal', edge: { ...edge, hits: [] }, isSure: false });
    const isDone = this.isDone(met);
    if (isDone) this.putForward(edge, true);
    if (isDone && !shown) return true;
    if (isDone) met = parent.met;
    // An input that changes nothing may still be what a constraint asks for at that very time.
    if (isUnchanged && met === parent.met && !whole && plan.forbidden.every(({ anchor }) => !anchor)) return isDone;

    let isNews = false;
    const take = (own: State): Snapshot | 'over' | undefined =>
      this.isTooLate(own, met) ? 'over' : whole ? undefined : Snapshot.of(own, abstraction);
    for (const [own, snapshot] of successors.cases(state, take, edge)) {
      if (snapshot === 'over') continue;
      const count = size > 0 ? 0 : (parent.quiet?.count ?? 0) + 1;
      const ways = met === parent.met || whole ? [{ ...edge, hits: [] }] : this.ways(edge);
      for (const way of shown ? ways : ways.slice(0, 1)) {
        const node: Node = {
          edge: { ...way, world: own.world },
          snapshot,
          state: snapshot ? undefined : own,
          inputs: parent.inputs + size,
          met,
          quiet: count > 0 ? { after: parent, count } : undefined,
          leadsTo: [],
        };
        isNews = this.enter(node) || isNews;
      }
    }
    return isNews;
  }

  /** Whether a wanted stage can no longer be met. */
  private isTooLate(state: State, met: number): boolean {
    const isPast = (stage: Stage): boolean =>
      !stage.anchor ||
      (!!stage.last &&
        state.world.system.implies({
          expression: delayOf(state, stage).shift(stage.last).minus(state.now),
          relation: '=<',
        }));
    return this.task.plan.wanted.some((stages, i) => !(met & (1 << i)) && stages.every(isPast));
  }

  private enter(node: Node): boolean {
    const { snapshot, met, quiet, inputs } = node;
    const isWaiting = met === this.all && !this.precision.whole;
    // What was met on the way is no part of a state, so with shown variables each way is followed for a while.
    const isApart = this.precision.shown && met !== 0 && (quiet?.count ?? 0) < TURN / 10 && inputs === this.level;
    const key = snapshot && `${met} ${snapshot.key}`;
    const others = key ? (this.seen.get(key) ?? []) : [];
    const cover = isApart
      ? undefined
      : others.find((other) => other.inputs <= inputs && contains(other.snapshot!.region, snapshot!.region));
    if (isWaiting) quiet?.after.leadsTo.push(cover ?? node);
    if (cover) {
      if (isWaiting && quiet) this.sighted.push({ kind: 'goal', edge: node.edge!, isSure: false });
      if (quiet && isAncestor(cover, node) && !contains(snapshot!.region, cover.snapshot!.region))
        this.sighted.push({ kind: 'crowded', edge: node.edge! });
      return false;
    }
    if (key && !isApart) {
      const isWithin = (other: Node): boolean =>
        !isWaiting &&
        other.inputs >= inputs &&
        !isAncestor(other, node) &&
        contains(snapshot!.region, other.snapshot!.region);
      this.seen.set(key, [...others.filter((other) => !(other.isCovered = isWithin(other))), node]);
    }
    this.widened ||= snapshot?.isWider ?? false;
    if (isWaiting) this.waiting.push(node);
    const isLong = quiet !== undefined && quiet.count % TURN === 0;
    if (isLong && quiet.count === TURN) this.sighted.push({ kind: 'crowded', edge: node.edge! });
    if (isLong && quiet.count === TURN && isWaiting)
      this.sighted.push({ kind: 'goal', edge: node.edge!, isSure: false });
    if (isLong) this.postponed = Math.min(this.postponed, inputs);
    this.add(node, 0, isLong ? this.level + 1 : inputs);
    return true;
  }
}

function isAncestor(other: Node, node: Node): boolean {
  for (let own = node.quiet?.after; own; own = own.quiet?.after) if (own === other) return true;
  return false;
}
