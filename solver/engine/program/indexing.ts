/** Finding the clauses that might match a call. Each index is built when a call first has use for it. */
import { deref, Kind, type Term } from '../../syntax/term.js';
import { isExpression } from '../store/expressions.js';
import type { Rule } from './predicate.js';

/** A position in a head: an argument, then an argument of that, and so on. */
type Path = readonly number[];

const MAX_DEPTH = 3;

const pathOf = (code: number): Path => (code === 0 ? [] : [...pathOf(code >> 6), (code & 63) - 1]);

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
  /** A number matches none of these, but must be seen not to. */
  private readonly expressions: number[] = [];
  private readonly children = new Map<number, ClauseIndex>();

  constructor(
    private readonly parent: ClauseIndex,
    path: Path,
  ) {
    parent.rules.forEach((rule, position) => {
      const term = termAt(rule.head, path);
      const key = keyOf(term);
      if (term && isExpression(term)) this.expressions.push(position);
      if (key === undefined) this.unkeyed.push(position);
      else if (!this.keyed.get(key)?.push(position)) this.keyed.set(key, [position]);
    });
  }

  child(key: number, isNumber: boolean): ClauseIndex {
    const own = this.keyed.get(key);
    const name = own ? key : isNumber ? -2 : -1;
    let child = this.children.get(name);
    if (!child) {
      const positions = [...new Set([...(own ?? []), ...this.unkeyed, ...(isNumber ? this.expressions : [])])];
      const rules = positions.sort((a, b) => a - b).map((at) => this.parent.rules[at]);
      this.children.set(name, (child = new ClauseIndex(rules)));
    }
    return child;
  }
}

export class ClauseIndex {
  private branchings?: Map<number, Branching>;

  constructor(readonly rules: readonly Rule[]) {}

  select(args: readonly Term[]): readonly Rule[] {
    return this.narrow(args, 0).rules;
  }

  /** `code` has the path to the arguments, as digits. */
  private narrow(args: readonly Term[], code: number): ClauseIndex {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the walk starts here
    let index: ClauseIndex = this;
    for (let i = 0; i < args.length && i < 63 && index.rules.length > 1; i++) {
      const arg = deref(args[i]);
      const key = keyOf(arg);
      if (key === undefined) continue;
      const own = code * 64 + i + 1;
      let branching = (index.branchings ??= new Map<number, Branching>()).get(own);
      if (!branching) index.branchings.set(own, (branching = new Branching(index, pathOf(own))));
      index = branching.child(key, arg.kind === Kind.Number);
      if (arg.kind === Kind.Struct && own < 64 ** (MAX_DEPTH - 1) && index.rules.length > 4)
        index = index.narrow(arg.args, own);
    }
    return index;
  }
}
