/** Walks over directed graphs. None needs the call stack. */

/** The nodes that can be reached from the roots, which come first. */
export function reachable<Node>(roots: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(roots);
  for (const node of reached) for (const next of successors(node)) reached.add(next);
  return reached;
}

/** The strongly connected components, each after those that it reaches (Tarjan). */
export function components<Node>(roots: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  /** A node's position in `open`; infinite once its component is known. */
  const positions = new Map<Node, number>();
  const path: { position: number; lowest: number; rest: Iterator<Node> }[] = [];
  const enter = (node: Node): void => {
    const position = open.push(node) - 1;
    positions.set(node, position);
    path.push({ position, lowest: position, rest: successors(node)[Symbol.iterator]() });
  };
  for (const root of roots) {
    if (!positions.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const { done, value } = top.rest.next();
      if (!done) {
        if (positions.has(value)) top.lowest = Math.min(top.lowest, positions.get(value)!);
        else enter(value);
        continue;
      }
      path.pop();
      if (top.lowest < top.position) {
        path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, top.lowest);
      } else {
        found.push(open.splice(top.position));
        for (const node of found[found.length - 1]) positions.set(node, Infinity);
      }
    }
  }
  return found;
}
