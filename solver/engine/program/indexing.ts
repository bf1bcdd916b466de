/** Finding the clauses that might match a call. Each index is built when a call first has use for it. */
import { deref, Kind, type Term } from '../../syntax/term.js';
import type { Rule } from './predicate.js';

/** A position in a head: an argument, then an argument of that, and so on. */
type Path = readonly number[];

const MAX_DEPTH = 3;

function keyOf(term: Term | undefined): number | undefined {
  if (term?.kind === Kind.Struct) return term.functor & 0x3fffffff;
  return term?.kind === Kind.Number ? term.hash & 0x3fffffff : undefined;
}

function termAt(head: readonly Term[], path: Path): Term | undefined {
  let term: Term | undefined = head[path[0]];
  for (let i = 1; i < path.length; i++) term = term?.kind === Kind.Struct ? term.args[path[i]] : undefined;
  return term;
}

/** Some rules, sorted by what they have at one position. */
class Branching {
  private readonly keyed = new Map<number, number[]>();
  private readonly unkeyed: number[] = [];
  private readonly children = new Map<number, ClauseIndex>();

  constructor(
    private readonly parent: ClauseIndex,
    path: Path,
  ) {
    parent.rules.forEach((rule, position) => {
      const key = keyOf(termAt(rule.head, path));
      if (key === undefined) this.unkeyed.push(position);
      else if (!this.keyed.get(key)?.push(position)) this.keyed.set(key, [position]);
    });
  }

  child(key: number): ClauseIndex {
    const own = this.keyed.get(key);
    let child = this.children.get(own ? key : -1);
    if (!child) {
      const positions = [...(own ?? []), ...this.unkeyed].sort((a, b) => a - b);
      this.children.set(own ? key : -1, (child = new ClauseIndex(positions.map((at) => this.parent.rules[at]))));
    }
    return child;
  }
}

export class ClauseIndex {
  private branchings?: Map<number, Branching>;

  constructor(readonly rules: readonly Rule[]) {}

  select(args: readonly Term[]): readonly Rule[] {
    return this.narrow(args, [], 0).rules;
  }

  /** `code` numbers the path. */
  private narrow(args: readonly Term[], path: number[], code: number): ClauseIndex {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the walk starts here
    let index: ClauseIndex = this;
    for (let i = 0; i < args.length && i < 63 && index.rules.length > 1; i++) {
      const arg = deref(args[i]);
      const key = keyOf(arg);
      if (key === undefined) continue;
      const own = code * 64 + i + 1;
      path.push(i);
      let branching = (index.branchings ??= new Map<number, Branching>()).get(own);
      if (!branching) index.branchings.set(own, (branching = new Branching(index, path)));
      index = branching.child(key);
      if (arg.kind === Kind.Struct && path.length < MAX_DEPTH && index.rules.length > 4) {
        index = index.narrow(arg.args, path, own);
      }
      path.pop();
    }
    return index;
  }
}
