/**
 * The search through the states that narratives reach, by rising number of inputs. A state within one that has been
 * seen is not searched again, so the search can end though narratives have no end.
 */
import type { Rule } from '../engine/program/predicate.js';
import type { Frozen } from '../engine/store/frozen.js';
import { type Abstraction, fluentsThatMatter } from '../events/abstraction.js';
import type { DeadEnd } from '../events/diagnoses.js';
import { Memory } from '../events/memory.js';
import { Snapshot } from '../events/snapshot.js';
import type { State } from '../events/state.js';
import type { World } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { guardReads, guardsReadEvents, isCounted } from './inputs.js';
import { Outcomes } from './outcomes.js';
import type { Edge } from './paths.js';
import { areMet, type Aims, type Plan, stagesOf } from './plan.js';
import { isAncestor, type Node, Seen } from './seen.js';
import { isTooLate } from './slices.js';
import { afterHits, type Arrival, Successors, type Wait } from './successors.js';
import { Suspicions } from './suspicions.js';

/** How states are told apart. */
export interface Precision extends Pick<Abstraction, 'lateAfter' | 'totals'> {
  /** Set to search neighbouring states as one. A path through such a state may be that of another. */
  readonly unites?: boolean;
  /** Set to keep every state whole and apart. Each narrative is then put forward, and not each hit. */
  readonly whole?: boolean;
}

export interface Task {
  readonly plan: Plan;
  readonly given?: Frozen;
  readonly bounds: { readonly inputs?: number; readonly simultaneous?: number };
  /** Whether to go on from a state that meets the plan, for other values of the shown variables. */
  readonly goesOn: boolean;
  /** Gains the rule of each input that is tried, with whether one has happened. */
  readonly tried: Map<Rule, boolean>;
  /** Whether every value of the parameters in the world has its answer. */
  isSettled(world: World): boolean;
}

/** What the search comes upon. The paths to these may be ones that no narrative follows. */
export type Sighted =
  | { readonly kind: 'state' }
  /** With `isSure`, every narrative along the path meets the plan. Otherwise one may. */
  | { readonly kind: 'goal'; readonly edge: Edge; readonly isSure: boolean }
  | { readonly kind: 'dead end'; readonly edge: Edge; readonly error: DeadEnd }
  /** A narrative that may deserve a warning, one whose instants may pile up, or one that could not be followed. */
  | { readonly kind: 'suspect' | 'crowded' | 'lost'; readonly edge: Edge };

interface Tools {
  readonly abstraction: Abstraction;
  readonly successors: Successors;
  readonly suspicions: Suspicions;
}

/** The instants with no input after which a narrative lets those with more inputs go first. */
const TURN = 300;
/** How many nodes may keep what they worked out for fewer inputs. */
const MAX_WAITING = 2_000;

export class Explorer {
  /** No narrative of up to this many inputs is left. */
  covered = -1;
  /** Whether some state has stood for more than was reached. */
  widened = false;
  readonly seen = new Seen();
  /** By number of inputs: a node, and how many inputs to add to it at one time. */
  private readonly queues: ([Node, number][] | undefined)[] = [];
  private readonly waits = new Map<Node, Wait[]>();
  private readonly tools = new Map<unknown, Tools>();
  private readonly sighted: Sighted[] = [];
  private level = 0;
  private postponed = Infinity;

  constructor(
    private readonly task: Task,
    private readonly precision: Precision,
    roots: readonly State[],
  ) {
    const { wanted, forbidden } = task.plan;
    const goals = { wanted: precision.whole ? [] : wanted, forbidden };
    for (const state of roots) this.add({ state, inputs: 0, goals }, 0, 0);
  }

  *run(): Generator<Sighted, void, void> {
    for (; this.level < this.queues.length; this.level++) {
      for (const [node, size] of this.queues[this.level] ?? []) {
        if (node.isCovered) this.waits.delete(node);
        else yield* this.expand(node, size);
      }
      this.queues[this.level] = undefined;
      this.covered = Math.min(this.level, this.postponed - 1);
    }
    this.covered = this.task.bounds.inputs ?? Math.max(this.covered, this.level);
  }

  private add(node: Node, size: number, level: number): boolean {
    const { inputs = Infinity, simultaneous = Infinity } = this.task.bounds;
    if (node.inputs + size > inputs || size > simultaneous) return false;
    return (this.queues[Math.max(level, this.level)] ??= []).push([node, size]) > 0;
  }

  /** Roots may differ in their triggers. */
  private toolsFor(state: State): Tools {
    let tools = this.tools.get(state.agenda);
    if (tools) return tools;
    const { description } = state;
    const { plan, given, bounds } = this.task;
    const { whole, lateAfter, totals } = this.precision;
    const stages = stagesOf(plan);
    const asked = stages.flatMap(({ reads }) => reads);
    const reads = [...asked, ...guardReads(description)];
    const memory = new Memory(state, reads);
    const marks = new Map(
      stages.flatMap(({ sequel }) => (sequel ? [[sequel.mark.functor, sequel.times] as const] : [])),
    );
    tools = {
      abstraction: {
        memory,
        lateAfter,
        totals,
        marks,
        matters: fluentsThatMatter(state, reads),
        isLazy: bounds.inputs !== undefined,
      },
      successors: new Successors({
        given,
        goesOn: this.task.goesOn,
        tried: this.task.tried,
        outcomes: whole ? undefined : new Outcomes(memory, asked, state),
        isMutual: guardsReadEvents(description),
        onDeadEnd: (error, edge) => this.sighted.push({ kind: 'dead end', edge, error }),
        onLoss: (edge) => this.sighted.push({ kind: 'lost', edge }),
      }),
      suspicions: new Suspicions(description, [...asked, ...plan.restReads]),
    };
    this.tools.set(state.agenda, tools);
    return tools;
  }

  private waitsOf(node: Node): Wait[] {
    const own = (state: State): Linear[] =>
      Array.from({ length: state.world.size }, (_, i) => Linear.unknown(Slot.at(i)));
    const { state, sources } = node.snapshot?.restore() ?? { state: node.state!.fork(), sources: own(node.state!) };
    if (this.task.isSettled(state.world)) return [];
    return this.toolsFor(state).successors.waits(state, node.edge && { edge: node.edge, sources }, node.goals);
  }

  private *expand(node: Node, size: number): Generator<Sighted, void, void> {
    const { whole, unites } = this.precision;
    if (size === 0 && unites && this.seen.unite(node)) this.widened = true;
    node.isExpanded = true;
    const waits = this.waits.get(node) ?? this.waitsOf(node);
    this.waits.delete(node);
    let [isNews, mayGrow, mayGrowInKind] = [false, false, false];
    for (const wait of waits) {
      const { state, from } = wait;
      const hits = wait.hits.filter(({ stage }) => !stage.sequel);
      const { successors, abstraction } = this.toolsFor(state);
      const left = from && !whole ? successors.afterWait(wait, node.goals) : undefined;
      const isDone = left?.wanted.length === 0 && (areMet(left) || !state.next!.time);
      if (isDone && size === 0)
        this.putForward({ from, world: state.world, inputs: [], time: state.now, hits }, node.goals);
      const lingers = hits.some((hit) => successors.lingers(hit));
      if (lingers && !(isDone && areMet(left))) this.sighted.push({ kind: 'lost', edge: node.edge! });
      yield* this.sighted.splice(0);
      if ((isDone && areMet(left) && !lingers) || this.task.isSettled(state.world)) continue;
      successors.hadEnough = successors.hadEnoughKinds = false;
      for (const arrival of successors.arrivals(wait, node.goals, size)) {
        if (arrival) isNews = this.arrive(node, arrival, size) || isNews;
        else this.sighted.push({ kind: 'state' });
        yield* this.sighted.splice(0);
      }
      // More inputs that differ only in their data are tried as long as they lead anywhere new, or can be counted.
      const { rules } = state.description.predicate('$input', 3);
      mayGrow ||= successors.hadEnough;
      mayGrowInKind ||=
        size === 0 ||
        successors.hadEnoughKinds ||
        (successors.hadEnough && rules.some(({ head }) => isCounted(abstraction.memory.reads, head[0])));
    }
    yield* this.sighted.splice(0);
    const isWorthMore = mayGrowInKind || (mayGrow && (isNews || whole || this.task.bounds.inputs !== undefined));
    if (isWorthMore && this.add(node, size + 1, node.inputs + size + 1) && this.waits.size < MAX_WAITING)
      this.waits.set(node, waits);
  }

  /** The edge with one hit for each stage that it met: in every way, if there was only one choice to make. */
  private ways(edge: Edge, { wanted }: Aims): Edge[] {
    const marks = edge.hits.filter(({ stage }) => stage.sequel);
    const lists = [...wanted, ...marks.flatMap(({ stage }) => stage.sequel!.wanted)]
      .map((stages) => edge.hits.filter(({ stage }) => stages.includes(stage)))
      .filter((hits) => hits.length > 0);
    return lists.reduce<Edge[]>(
      (ways, hits) =>
        ways.flatMap((way) =>
          (this.task.goesOn || lists.length === 1 ? hits : [hits[0]]).map((hit) => ({
            ...way,
            hits: [...way.hits, hit],
          })),
        ),
      [{ ...edge, hits: [] }],
    );
  }

  private putForward(edge: Edge, goals: Aims): void {
    for (const way of this.ways(edge, goals)) this.sighted.push({ kind: 'goal', edge: way, isSure: true });
  }

  /** Says whether the arrival is anything new. */
  private arrive(parent: Node, arrival: Arrival, size: number): boolean {
    const { whole } = this.precision;
    const { state } = arrival;
    const { successors, abstraction, suspicions } = this.toolsFor(state);
    const { goals } = arrival;
    let { edge } = arrival;
    if (suspicions.areRaisedBy(state)) this.sighted.push({ kind: 'suspect', edge: { ...edge, hits: [] } });
    if (whole && (size > 0 || !parent.edge))
      this.sighted.push({ kind: 'goal', edge: { ...edge, hits: [] }, isSure: false });
    const lingering = edge.hits.filter((hit) => successors.lingers(hit));
    const isDone = !whole && areMet(afterHits(goals, lingering));
    if (isDone) this.putForward(edge, parent.goals);
    else if (lingering.length > 0) this.sighted.push({ kind: 'lost', edge });
    if (!whole && areMet(goals)) return true;
    edge = { ...edge, hits: edge.hits.filter((hit) => !lingering.includes(hit)) };
    // An input that changes nothing may still be what a constraint asks for at that very time.
    if (arrival.isUnchanged && edge.hits.length === 0 && goals.forbidden.every(({ isSteady }) => isSteady))
      return isDone;

    let isNews = false;
    const take = (own: State): Snapshot | 'over' | undefined =>
      isTooLate(own, goals) ? 'over' : whole ? undefined : Snapshot.of(own, abstraction);
    const [way] = this.ways(edge, parent.goals);
    for (const [own, snapshot] of successors.cases(state, take, edge)) {
      if (snapshot === 'over') continue;
      const quiet = size > 0 ? undefined : { after: parent, count: (parent.quiet?.count ?? 0) + 1 };
      const node = {
        edge: { ...way, world: own.world },
        snapshot,
        state: snapshot ? undefined : own,
        inputs: parent.inputs + size,
        goals,
        quiet,
      };
      isNews = this.enter(node) || isNews;
    }
    return isNews;
  }

  private enter(node: Node): boolean {
    const { snapshot, quiet, inputs, goals } = node;
    const edge = node.edge!;
    const isWaiting = goals.wanted.length === 0 && !this.precision.whole;
    const cover = this.seen.enter(node, isWaiting);
    if (cover) {
      if (isWaiting && quiet) this.sighted.push({ kind: 'goal', edge, isSure: false });
      if (isAncestor(cover, node) && !snapshot!.contains(cover.snapshot!)) this.sighted.push({ kind: 'crowded', edge });
      return false;
    }
    this.widened ||= snapshot?.isWider ?? false;
    const isLong = quiet !== undefined && quiet.count % TURN === 0;
    if (quiet?.count === TURN) this.sighted.push({ kind: 'crowded', edge });
    if (quiet?.count === TURN && isWaiting) this.sighted.push({ kind: 'goal', edge, isSure: false });
    if (isLong) this.postponed = Math.min(this.postponed, inputs);
    this.add(node, 0, isLong ? this.level + 1 : inputs);
    return true;
  }
}
