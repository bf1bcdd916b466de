/** The narratives along one path of the search, exactly, and the roundest of them. */
import { Step } from '../engine/search/fiber.js';
import type { Bindings } from '../engine/store/bindings.js';
import { freeze, Frozen } from '../engine/store/frozen.js';
import type { Time } from '../events/entries.js';
import { Fact, firstRule } from '../events/fact.js';
import { type Given, relate, World } from '../events/world.js';
import type { Linear } from '../linear/expression.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import { type End, inside, type Range, rangeOf } from '../linear/region.js';
import {
  deref,
  isGround,
  Kind,
  slots,
  Sort,
  struct,
  type Struct,
  type Term,
  Var,
  variablesOf,
} from '../syntax/term.js';
import type { Hit } from './plan.js';

/** A hit that counts only with its anchor up to a time. */
export interface TimedHit extends Hit {
  readonly until?: End<Time>;
}

/** One step of the search, in a world whose first unknowns are those of the state that it starts from. */
export interface Edge {
  readonly from?: PathOrigin;
  readonly world: World;
  /** They happen at `time`. */
  readonly inputs: readonly Fact[];
  readonly time: Time;
  readonly hits: readonly TimedHit[];
}

/** The edge that led to a state, and what the state's unknowns are in that edge's world. */
export interface PathOrigin {
  readonly edge: Edge;
  readonly sources: readonly Linear[];
}

/** The narratives that follow a path. */
export class Path {
  private constructor(
    /** The parameters, the shown variables, and then `happens/2` for each input. */
    readonly frozen: Frozen,
    private readonly counts: { readonly parameters: number; readonly shown: number },
    private readonly rules: readonly (Step | null)[],
    private readonly last: World,
  ) {}

  /** Undefined if no narrative does: the path was only one of states that stand for more than was reached. */
  static to(end: Edge, parameters: number, shown: number): Path | undefined {
    const edges: Edge[] = [];
    const sources: (readonly Linear[])[] = [];
    for (let step: PathOrigin | undefined = { edge: end, sources: [] }; step; step = step.edge.from) {
      edges.unshift(step.edge);
      sources.unshift(step.sources);
    }
    let kept = parameters + shown;
    let frozen = new Frozen([...slots(kept), ...slots(parameters)], new Array(kept).fill(Sort.Any), kept);
    for (const [i, { world, inputs, time, hits }] of edges.entries()) {
      world.machine.scheduler.budget.tick(10);
      const { bindings, terms } = frozen.thaw();
      const known = terms.splice(kept);
      const unknowns = Array.from({ length: world.size }, (_, j) => known[j] ?? new Var());
      const meets = ({ fact, until }: TimedHit): boolean => {
        const [anchor, environment] = [new Var(), []];
        return (
          bindings.match(fact.args, [anchor, ...terms.slice(parameters, parameters + shown)], environment) &&
          fact.match(bindings, unknowns, [], [], environment) &&
          (!until || relate(bindings, unknowns, anchor, until.strict ? '<' : '=<', until.value))
        );
      };
      if (!world.region.apply(bindings, unknowns) || !hits.every(meets)) return undefined;
      const valueOf = (value: Linear): Term => {
        const own = new Var();
        relate(bindings, unknowns, own, '=', value);
        return own;
      };
      kept += inputs.length;
      for (const input of inputs)
        terms.push(struct('happens', input.copy(bindings, unknowns, input.args[0]), valueOf(time)));
      frozen = freeze(bindings, [
        ...terms,
        ...sources[i].map((value, j) => (j < parameters ? unknowns[j] : valueOf(value))),
      ]);
    }
    return new Path(
      frozen,
      { parameters, shown },
      edges.flatMap(({ inputs }) => inputs.map(({ steps }) => steps)),
      end.world,
    );
  }

  /** The same inputs, for other values: `frozen` has the same terms. */
  with(frozen: Frozen, choices: World): Path {
    return new Path(frozen, this.counts, this.rules, choices);
  }

  /** What it says about the parameters and the shown variables. */
  get answer(): Frozen {
    return this.frozen.select((terms) => terms.slice(0, this.counts.parameters + this.counts.shown));
  }

  /** One of its narratives, with the roundest numbers. */
  get roundest(): World {
    const { parameters, shown } = this.counts;
    const { bindings, terms } = this.frozen.thaw();
    const inputs = terms.slice(parameters + shown) as Struct[];
    for (const variable of variablesOf([
      ...terms.slice(0, parameters),
      ...inputs.map(({ args }) => args[1]),
      ...inputs,
    ])) {
      const own = deref(variable);
      if (own.kind === Kind.Var) bindings.unify(own, roundestIn(rangeOf(bindings.store.system, own)));
    }
    return this.worldOf(bindings, terms);
  }

  /** All of its narratives: a world with an unknown for each open time and number. */
  get whole(): { world: World; unknowns: Frozen } {
    const { bindings, terms } = this.frozen.thaw();
    const { parameters, shown } = this.counts;
    const inputs = terms.slice(parameters + shown);
    return { world: this.worldOf(bindings, terms), unknowns: freeze(bindings, [...variablesOf(inputs), ...inputs]) };
  }

  private worldOf(bindings: Bindings, terms: readonly Term[]): World {
    const { parameters, shown } = this.counts;
    const events = terms.slice(parameters + shown) as Struct[];
    const unknowns = [...terms.slice(0, parameters), ...variablesOf(events)];
    const { machine, assumed } = this.last;
    const region = freeze(bindings, unknowns);
    const plain = new World(machine, region, assumed);
    const inputs = events.map(({ args }, i): Given => {
      const frozen = freeze(bindings, [...unknowns, ...args]);
      const own = frozen.terms.slice(unknowns.length);
      const steps = this.rules[i] && new Step(null, firstRule(this.rules[i]), 0, null);
      const time = plain.rangeOf(new Fact('$input', own, null, frozen), own[1]).lower!.value;
      return { fact: new Fact('$input', own, steps, isGround(own[0]) ? undefined : plain.beyond(frozen)), time };
    });
    return new World(machine, region, assumed, undefined, undefined, inputs);
  }
}

const STEPS = [1, 2, 10, 4, 20, 100, 1_000, 10_000].map((parts) => Rational.of(1, parts));

/** The number in the range with the fewest digits after the point that is nearest to 0. */
export function roundestIn(range: Range): Rational {
  const { lower, upper } = range;
  const isWithin = (value: Rational): boolean =>
    (!lower || value.compare(lower.value) >= Number(lower.strict)) &&
    (!upper || upper.value.compare(value) >= Number(upper.strict));
  const near = lower && lower.value.sign >= 0 ? lower.value : upper && upper.value.sign <= 0 ? upper.value : ZERO;
  for (const step of STEPS) {
    const below = near.div(step).floor();
    const found = [below, below.add(ONE), below.sub(ONE)].map((count) => count.mul(step)).find(isWithin);
    if (found) return found;
  }
  return inside(range);
}
