/** The states that a search has come to. */
import type { Snapshot } from '../events/snapshot.js';
import type { State } from '../events/state.js';
import type { Edge } from './paths.js';
import { type Aims, keyOf } from './plan.js';

export interface Node {
  /** Absent at the start. */
  readonly edge?: Edge;
  snapshot?: Snapshot;
  /** If it has no snapshot. */
  readonly state?: State;
  readonly inputs: number;
  /** What is still to be met. */
  readonly goals: Aims;
  /** The node before it, if no input came between, and how many there are of those. */
  readonly quiet?: { readonly after: Node; readonly count: number };
  isExpanded?: boolean;
  /** Set once a wider node has taken its place. */
  isCovered?: boolean;
}

export function isAncestor(other: Node, node: Node): boolean {
  for (let own = node.quiet?.after; own; own = own.quiet?.after) if (own === other) return true;
  return false;
}

const nameOf = ({ goals, snapshot }: Node): string => `${keyOf(goals)} ${snapshot!.key}`;

export class Seen {
  private readonly byKey = new Map<string, Node[]>();
  /** For each node that has met its wanted stages, and only waits to meet no forbidden one: where it leads with no input. */
  private readonly waiting = new Map<Node, Node[]>();

  /** Gives the node that makes this one needless, or else adds it. */
  enter(node: Node, isWaiting: boolean): Node | undefined {
    const { snapshot, inputs, quiet } = node;
    const others = snapshot ? (this.byKey.get(nameOf(node)) ?? []) : [];
    const cover = others.findLast((other) => other.inputs <= inputs && other.snapshot!.contains(snapshot!));
    if (quiet) this.waiting.get(quiet.after)?.push(cover ?? node);
    if (cover) return cover;
    if (isWaiting) this.waiting.set(node, []);
    for (const other of isWaiting ? [] : others)
      other.isCovered = other.inputs >= inputs && snapshot!.contains(other.snapshot!) && !isAncestor(other, node);
    if (snapshot) this.byKey.set(nameOf(node), [...others.filter(({ isCovered }) => !isCovered), node]);
    return undefined;
  }

  /** Widens a node by those beside it that are still to be searched, where that adds no other state. Says if it did. */
  unite(node: Node): boolean {
    const before = node.snapshot;
    if (!before || this.waiting.has(node)) return false;
    const others = this.byKey.get(nameOf(node))!;
    for (let last; last !== node.snapshot;) {
      last = node.snapshot;
      for (const other of others) {
        if (other === node || other.isCovered || other.isExpanded || other.inputs !== node.inputs) continue;
        const both = node.snapshot!.unitedWith(other.snapshot!);
        if (both) [node.snapshot, other.isCovered] = [both, true];
      }
    }
    this.byKey.set(
      nameOf(node),
      others.filter(({ isCovered }) => !isCovered),
    );
    return node.snapshot !== before;
  }

  /** Whether a narrative that has met the wanted stages may go on for ever with no input, and meet no forbidden one. */
  get hasQuietLoop(): boolean {
    const alive = new Map(this.waiting);
    for (let before = -1; alive.size !== before;) {
      before = alive.size;
      for (const [node, next] of alive) if (!next.some((other) => alive.has(other))) alive.delete(node);
    }
    return alive.size > 0;
  }
}
