/** Seeded random narratives. They find a long witness early, and prove nothing. */
import { DeadEnd } from '../events/diagnoses.js';
import { START, type Time } from '../events/entries.js';
import { Fact, firstRule } from '../events/fact.js';
import type { NextInstant, State } from '../events/state.js';
import { commit, lookAhead, step } from '../events/step.js';
import { View } from '../events/view.js';
import { type Given, Split } from '../events/world.js';
import { Linear } from '../linear/expression.js';
import { HALF, ONE, Rational } from '../linear/rational.js';
import { inside, type Range, rangeOf } from '../linear/region.js';
import { Bindings } from '../engine/store/bindings.js';
import { deref, Kind, resolve, type Term, Var, variablesOf } from '../syntax/term.js';
import type { Task } from './explorer.js';
import { asking, optionsIn } from './inputs.js';
import { hitsIn } from './slices.js';

const MAX_INPUTS = 24;
const QUIET_INSTANTS = 24;
const TRIES = 3;

export class RandomNarratives {
  private seed = 1;

  /** `lengths` are the numbers in the program, which are the likely delays. */
  constructor(
    private readonly task: Pick<Task, 'plan' | 'given' | 'bounds'>,
    private readonly root: State,
    private readonly lengths: readonly Rational[],
  ) {}

  /** The inputs of one more narrative, if it meets the plan. */
  next(): Given[] | undefined {
    try {
      return this.run(Math.min(this.task.bounds.inputs ?? Infinity, 2 + this.below(MAX_INPUTS)));
    } catch (error) {
      if (error instanceof DeadEnd || error instanceof Split) return undefined;
      throw error;
    }
  }

  private below(count: number): number {
    this.seed = (this.seed + 0x9e3779b9) | 0;
    const a = Math.imul(this.seed ^ (this.seed >>> 16), 0x21f0aaad);
    const b = Math.imul(a ^ (a >>> 15), 0x735a2d97);
    return ((b ^ (b >>> 15)) >>> 0) % count;
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  private run(most: number): Given[] | undefined {
    const { plan, given, bounds } = this.task;
    const state = this.root.fork();
    const share = 3 + this.below(7);
    // An input that is rare in a model's use, such as a stop, would end most narratives before they got anywhere.
    const rules = state.description.predicate('$input', 3).rules.filter(() => this.below(10) < share);
    const delays = Array.from({ length: 1 + this.below(3) }, () => this.pick(this.lengths));
    let wanted = plan.wanted;
    /** Whether only a whole narrative can tell. */
    const isOpen = plan.rest.length > 0 || plan.forbidden.some(({ anchor }) => anchor);
    const inputs: Given[] = [];
    const isClear = (slice: Range<Time>): boolean => {
      const hits = hitsIn(
        state,
        [...wanted.flat(), ...plan.forbidden].filter(({ anchor }) => anchor || !slice.lower),
        slice,
        given,
      );
      wanted = wanted.filter((stages) => !hits.some(({ stage }) => stages.includes(stage)));
      return !hits.some(({ stage }) => plan.forbidden.includes(stage));
    };
    const pass = (next: NextInstant, facts: Fact[]): boolean => {
      const since = state.timeline.count > 0 ? { value: state.now, strict: true } : undefined;
      commit(state, next, facts);
      while (state.settling || state.next) step(state);
      return isClear({ lower: since, upper: { value: state.now, strict: false } });
    };
    if (!pass(state.next!, [])) return undefined;
    let due = this.pick(delays);
    /** Until an input has changed something, any may come. */
    let hasBegun = false;
    for (let quiet = 0, tries = 0; quiet < QUIET_INSTANTS && (wanted.length > 0 || isOpen);) {
      const next = lookAhead(state);
      const end = next.time ?? state.horizon;
      const isDue =
        inputs.length < most && tries < TRIES * most && (!next.time || due.compare(next.time.constant) <= 0);
      const fiber =
        isDue && (!end || end.constant.compare(state.now.constant) > 0) && new View(state).fiberAfter(state.now, end);
      const options = fiber
        ? optionsIn(state, asking(fiber)).filter(({ steps }) => !hasBegun || rules.includes(firstRule(steps)!))
        : [];
      if (options.length === 0) {
        if (!next.time)
          return isClear({ lower: { value: state.now, strict: true } }) && wanted.length === 0 ? inputs : undefined;
        if (!pass(next, [])) return undefined;
        quiet++;
        continue;
      }
      const first = this.instanceOf(this.pick(options), due)!;
      const time = Linear.constant(first.args[1] as Rational);
      const second =
        this.below(8) === 0 &&
        bounds.simultaneous !== 1 &&
        inputs.length + 1 < most &&
        this.instanceOf(this.pick(options), time.constant);
      const facts = second && time.constant.equals(second.args[1] as Rational) ? [first, second] : [first];
      const size = state.timeline.fluents.all.length;
      if (!pass(next.time?.equals(time) ? next : { time, round: 1, held: next.held }, facts)) return undefined;
      inputs.push(...facts.map((fact) => ({ fact, time })));
      hasBegun ||= state.timeline.fluents.all.length > size;
      if (!hasBegun) inputs.length = 0;
      if (state.timeline.fluents.all.length === size)
        [most, tries] = [Math.min(most + 1, bounds.inputs ?? MAX_INPUTS), tries + TRIES];
      [quiet, due] = [0, time.constant.add(this.pick(delays)).add(this.pick([START.constant, ONE, this.pick(delays)]))];
    }
    return wanted.length === 0 ? inputs : undefined;
  }

  /** The option at the time nearest to `due`, with values for its data. */
  private instanceOf(option: Fact, due: Rational): Fact | undefined {
    const bindings = new Bindings();
    const [event, time, environment] = [new Var(), new Var(), []];
    bindings.match(option.args, [event, time], environment);
    option.match(bindings, this.root.world.region.terms, [], [], environment);
    const choose = (term: Term, wishes: (range: Range) => Rational[]): void => {
      const variable = deref(term);
      if (variable.kind !== Kind.Var) return;
      const range = rangeOf(bindings.store.system, variable);
      const value = wishes(range).find((wish) => bindings.trial(() => bindings.unify(variable, wish)));
      bindings.unify(variable, value ?? inside(range));
    };
    choose(time, ({ lower, upper }) => {
      const isLate = upper && due.compare(upper.value) >= 0;
      return isLate ? [upper.value, upper.value.sub(HALF)] : [due, lower!.value, lower!.value.add(HALF)];
    });
    for (const variable of variablesOf([event]))
      choose(variable, ({ lower, upper }) => [this.pick([lower?.value, upper?.value, this.pick(this.lengths)]) ?? ONE]);
    return new Fact('$input', [resolve(event), resolve(time)], option.steps).bare;
  }
}

/** The same witness with no input that it can do without, and with whole numbers for times where they will do. */
export function shrunk(witness: readonly Given[], isWitness: (inputs: readonly Given[]) => boolean): readonly Given[] {
  let inputs = witness;
  const attempt = (other: readonly Given[]): boolean => isWitness(other) && !!(inputs = other);
  const moved = ({ fact }: Given, time: Rational): Given => ({
    fact: new Fact(fact.name, [fact.args[0], time], fact.steps),
    time: Linear.constant(time),
  });
  for (let before = Infinity; inputs.length < before;) {
    before = inputs.length;
    for (const width of [1, 2]) {
      for (let i = inputs.length - width; i >= 0; i--)
        if (i + width <= inputs.length) attempt(inputs.toSpliced(i, width));
    }
  }
  for (let i = 0; i < inputs.length; i++) {
    const [least, own] = [inputs[i - 1]?.time.constant ?? START.constant, inputs[i].time.constant];
    const earlier = (to: Rational): Given[] =>
      inputs.map((input, j) => (j < i ? input : moved(input, input.time.constant.sub(own).add(to))));
    const wishes = [least.floor().add(i === 0 ? START.constant : ONE), own.floor(), own.floor().add(ONE)];
    wishes.some((to) => to.equals(own) || ((i === 0 || to.compare(least) > 0) && attempt(earlier(to))));
  }
  return inputs;
}
