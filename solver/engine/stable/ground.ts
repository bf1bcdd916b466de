/**
 * Stable models where everything that the query delayed is ground. The rules that it can reach become clauses (Clark's
 * completion), and a model with an unfounded set of atoms adds a clause against it (Lin and Zhao, 2004).
 */
import { isGround, type Struct } from '../../syntax/term.js';
import { reachable } from '../program/graph.js';
import type { Predicate } from '../program/predicate.js';
import type { Literal, Step } from '../search/fiber.js';
import { tuple } from '../store/disequality.js';
import { Frozen, FrozenMap } from '../store/frozen.js';
import { choicesOf, type Definitions, Justified, type Model } from './justification.js';
import { not, Sat } from './sat.js';

interface Atom {
  readonly predicate: Predicate;
  readonly args: Literal['args'];
  readonly literal: number;
  readonly rules: GroundRule[];
  /** The rules that have this atom in their body, not negated. */
  readonly supports: GroundRule[];
  given: boolean;
  /** Whether it was first met on a path from the goal with no negation on it. One derivation may then be enough. */
  readonly wanted: boolean;
}

interface GroundRule {
  readonly head: Atom;
  readonly body: readonly { atom: Atom; negative: boolean }[];
  /** True when the body is. */
  readonly literal: number;
  readonly steps: Step | null;
}

const literalOf = ({ atom, negative }: GroundRule['body'][0]): number => (negative ? not(atom.literal) : atom.literal);

export class GroundProgram {
  private readonly sat: Sat;
  private readonly atoms: Atom[] = [];
  private readonly known = new Map<Predicate, FrozenMap<Atom>>();
  private defined = 0;
  /** False once it has met a rule with variables, or has `overflowed`. The program is then of no more use. */
  usable = true;
  overflowed = false;

  constructor(
    private readonly definitions: Definitions,
    /** It overflows at a wanted atom with this many rules, as there may be no last one. */
    private readonly patience = Infinity,
  ) {
    this.sat = new Sat(() => definitions.tick());
  }

  get size(): number {
    return this.atoms.length;
  }

  /** Models with different choices. Undefined if the literals, which are ground, depend on some that are not. */
  models(solution: Frozen, literals: readonly Literal[]): Generator<Model, void, void> | undefined {
    const goal = literals.map(({ predicate, args, negative }) => ({
      atom: this.atom(predicate, args, !negative),
      negative,
    }));
    while (this.usable && this.defined < this.atoms.length) this.usable = this.define(this.atoms[this.defined++]);
    return this.usable ? this.enumerate(solution, goal) : undefined;
  }

  private atom(predicate: Predicate, args: Literal['args'], wanted: boolean): Atom {
    if (!this.known.has(predicate)) this.known.set(predicate, new FrozenMap());
    const key = new Frozen(args);
    let atom = this.known.get(predicate)!.get(key);
    if (!atom) {
      atom = { predicate, args, literal: this.sat.variable(), rules: [], supports: [], given: false, wanted };
      this.known.get(predicate)!.set(key, atom);
      this.atoms.push(atom);
    }
    return atom;
  }

  private define(head: Atom): boolean {
    const { predicate, args } = head;
    const given = this.definitions.given(predicate, args);
    head.given = given !== undefined;
    if (predicate.open && !head.given) return true;
    const table = head.given
      ? undefined
      : this.definitions.table(predicate, new Frozen(args), head.wanted ? this.patience : Infinity);
    this.overflowed = table?.complete === false;
    if (this.overflowed) return false;
    if (given || table?.answers[0]?.unconditional) {
      this.addRule(head, [], table?.answers[0].steps ?? null);
    } else {
      for (const { frozen, literals, steps } of table?.residue ?? []) {
        if (frozen.constrained || !frozen.terms.every(isGround)) return false;
        const atoms = literals.map((own, i) =>
          this.atom(own.predicate, (frozen.terms[i] as Struct).args, head.wanted && !own.negative),
        );
        this.addRule(
          head,
          literals.map(({ negative }, i) => ({ atom: atoms[i], negative })),
          steps,
        );
      }
    }
    this.sat.add([not(head.literal), ...head.rules.map(({ literal }) => literal)]);
    return true;
  }

  private addRule(head: Atom, body: GroundRule['body'], steps: Step | null): void {
    const { sat } = this;
    const literals = body.map(literalOf);
    const rule = { head, body, steps, literal: literals.length === 1 ? literals[0] : sat.variable() };
    if (literals.length !== 1) {
      for (const literal of literals) sat.add([not(rule.literal), literal]);
      sat.add([rule.literal, ...literals.map(not)]);
    }
    sat.add([not(rule.literal), head.literal]);
    head.rules.push(rule);
    for (const { atom, negative } of body) if (!negative) atom.supports.push(rule);
  }

  private *enumerate(solution: Frozen, goal: GroundRule['body']): Generator<Model, void, void> {
    const { sat } = this;
    // The clauses that rule out this goal's earlier models apply only when this is assumed.
    const searching = sat.variable();
    while (sat.solve([searching, ...goal.map(literalOf)])) {
      const derivations = this.derive();
      const unfounded = this.atoms.filter((atom) => this.holds(atom) && !derivations.has(atom));
      if (unfounded.length > 0) {
        this.forbid(unfounded);
        continue;
      }
      const nodes = this.justify(solution, goal, derivations);
      const roots = goal.map(({ atom }) => nodes.get(atom)!);
      const assumptions = choicesOf(roots);
      const shown = new Set(assumptions.filter((choice) => this.definitions.shows(choice)));
      const same = [...nodes].flatMap(([atom, node]) =>
        shown.has(node) ? literalOf({ atom, negative: node.negative }) : [],
      );
      sat.add([not(searching), ...same.map(not)]);
      yield { solution, roots, assumptions };
    }
    sat.add([not(searching)]);
  }

  private holds({ literal }: Atom | GroundRule): boolean {
    return this.sat.values[literal] > 0;
  }

  /** For each atom that the assignment's true rules derive without a loop, the rule that does it first. */
  private derive(): Map<Atom, GroundRule | null> {
    const derived = new Map<Atom, GroundRule | null>();
    const consider = (rule: GroundRule): void => {
      if (derived.has(rule.head) || !this.holds(rule)) return;
      if (rule.body.every(({ atom, negative }) => negative || derived.has(atom))) derived.set(rule.head, rule);
    };
    for (const atom of this.atoms) {
      if (atom.predicate.open && this.holds(atom)) derived.set(atom, null);
      else atom.rules.toSorted((a, b) => this.position(a) - this.position(b)).forEach(consider);
    }
    for (const atom of derived.keys()) atom.supports.forEach(consider);
    return derived;
  }

  private position({ literal }: Atom | GroundRule): number {
    return this.sat.positions[literal >> 1];
  }

  /** An atom of a loop holds only if some rule from outside the loop does. */
  private forbid(unfounded: Atom[]): void {
    const all = new Set(unfounded);
    const within = (atom: Atom): Atom[] =>
      atom.rules
        .filter((rule) => this.holds(rule))
        .flatMap(({ body }) => body.filter((part) => !part.negative && all.has(part.atom)).map((part) => part.atom));
    const loop = reachable([[...reachable([unfounded[0]], within)].at(-1)!], within);
    const outside = [...loop].flatMap(({ rules }) =>
      rules.filter(({ body }) => body.every(({ atom, negative }) => negative || !loop.has(atom))),
    );
    for (const atom of loop) this.sat.add([not(atom.literal), ...outside.map(({ literal }) => literal)]);
  }

  private justify(
    solution: Frozen,
    goal: GroundRule['body'],
    derivations: Map<Atom, GroundRule | null>,
  ): Map<Atom, Justified> {
    const nodes = new Map<Atom, Justified>();
    const nodeOf = ({ atom }: { atom: Atom }): Justified => {
      if (!nodes.has(atom))
        nodes.set(atom, new Justified(atom.predicate, !this.holds(atom), solution.marked(tuple(atom.args))));
      return nodes.get(atom)!;
    };
    goal.forEach(nodeOf);
    for (const [atom, node] of nodes) {
      node.given = atom.given;
      node.steps = derivations.get(atom)?.steps ?? null;
      // The literal that became false first is the one least likely to rest on a choice.
      const blocking = ({ body }: GroundRule): GroundRule['body'][0] =>
        body
          .filter((part) => this.sat.values[literalOf(part)] < 0)
          .reduce((a, b) => (this.position(b.atom) < this.position(a.atom) ? b : a));
      node.because = (node.negative ? atom.rules.map(blocking) : (derivations.get(atom)?.body ?? [])).map(nodeOf);
    }
    return nodes;
  }
}
