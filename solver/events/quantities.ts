/** Quantities: each is one piece at a time, which goes on at the sum of the rates that hold. */
import type { Step } from '../engine/search/fiber.js';
import { freeze, Frozen, linearIn } from '../engine/store/frozen.js';
import { Linear } from '../linear/expression.js';
import { Slot } from '../linear/projection.js';
import { type Rational, ZERO } from '../linear/rational.js';
import { System } from '../linear/system.js';
import { print } from '../syntax/print.js';
import { identical, isGround, Kind, Sort, Struct, type Term, Var } from '../syntax/term.js';
import { forecast } from './alarms.js';
import { badRate, badValue, noSteadyRate, readsFuture, twoJumps } from './diagnoses.js';
import { Entry, type Instant, type Time } from './entries.js';
import { Fact } from './fact.js';
import { updated } from './lost-updates.js';
import { TermMap } from './readers.js';
import type { State } from './state.js';
import { View } from './view.js';

/** A new value: a solution for `initiates/3` with its event, or one for `initiallyP/1`. */
export interface Jump {
  readonly event?: Entry;
  readonly fact: Fact;
}

/** What a piece of a quantity says: `'$flow'(Quantity, Rate, Fluent, T)`. */
export class Flow extends Fact {
  constructor(
    args: readonly Term[],
    constraints: Frozen | undefined,
    /** The solutions whose rates it adds up. */
    readonly rates: readonly Fact[] = [],
    /** Set if it starts at a new value. */
    readonly jump?: Fact,
    /** Its value if it were taken back to time 0, where the world has no unknowns. */
    readonly atZero?: Rational,
    steps: Step | null = (jump ?? rates[0])?.steps ?? null,
  ) {
    super('$flow', args, steps, constraints);
  }
}

export interface NewPieces {
  readonly ended: Entry[];
  readonly begun: Entry[];
}

/** A part of the arguments of a fact, with the fact that says what its slots are. */
interface Named {
  readonly fact: Fact;
  readonly quantity: Struct;
}

const VALUE = Slot.at(0);
const NUMBERS = [Sort.Number, Sort.Number];
const MAX_GUESSES = 50;

const withValue = ({ name, args }: Struct, value: Term): Struct => new Struct(name, [...args, value]);
const rateOf = ({ fact }: Entry): Rational => fact.args[1] as Rational;
const nameOf = ({ fact }: Entry): Named => ({ fact, quantity: fact.args[0] as Struct });

const same = ({ world }: State, a: Named, b: Named): boolean => world.overlap(a.fact, a.quantity, b.fact, b.quantity);

/** Things about quantities, found by the quantity. */
class ByQuantity<Item extends Named> {
  readonly all: Item[] = [];
  private readonly plain = new TermMap<Item>();
  private isPlain = true;

  constructor(private readonly state: State) {}

  find(named: Named): Item | undefined {
    if (this.isPlain && named.quantity.ground) return this.plain.get(named.quantity);
    return this.all.find((other) => same(this.state, named, other));
  }

  add(item: Item): Item {
    this.all.push(item);
    if ((this.isPlain &&= item.quantity.ground)) this.plain.add(item.quantity, item);
    return item;
  }
}

function pieceOf(state: State, named: Named): Entry | undefined {
  return state.timeline.fluents
    .open(withValue(named.quantity, VALUE))
    .find((entry) => entry.fact.name === '$flow' && same(state, named, nameOf(entry)));
}

function valueAt({ world }: State, { fact, subject }: Entry, time: Time): Linear {
  const value = subject.args.at(-1)!;
  if (value.kind === Kind.Number) return Linear.constant(value);
  if (fact instanceof Flow && fact.atZero) return time.scale(fact.args[1] as Rational).shift(fact.atZero);
  const { bindings, terms } = world.region.thaw();
  const [x, t] = [new Var(), new Var(Sort.Number)];
  bindings.post(Linear.unknown(t).minus(linearIn(time, bindings, terms)), '=');
  fact.match(bindings, terms, [fact.args[3], value], [t, x]);
  const frozen = freeze(bindings, [...terms, x]);
  const found = frozen.terms.at(-1)!;
  return world.rangeOf(new Fact('', [found], null, frozen), found).lower!.value;
}

/** The arguments of a flow with no unknowns, as `freeze` would give them. */
function lineOf(quantity: Struct, rate: Rational, atZero: Rational): Frozen {
  if (rate.sign === 0) return new Frozen([quantity, rate, withValue(quantity, atZero), VALUE]);
  const unknown = Slot.at(1);
  const value = new Linear(VALUE.alone, [rate.inverse()], atZero.div(rate).neg());
  const system = new System([{ unknown, value }], System.EMPTY.rows, undefined, true);
  return new Frozen([quantity, rate, withValue(quantity, VALUE), unknown], NUMBERS, 2, system);
}

function piece(state: State, named: Named, start: Instant, value: Linear, sum: Sum | undefined, jump?: Jump): Entry {
  const rate = sum?.rate ?? ZERO;
  const [rates, cause] = state.proving ? [sum?.rates, jump] : [];
  if (state.world.size === 0 && named.quantity.ground) {
    const atZero = value.constant.sub(start.time.constant.mul(rate));
    const line = lineOf(named.quantity, rate, atZero);
    const flow = new Flow(line.terms, rate.sign === 0 ? undefined : line, rates, cause?.fact, atZero);
    return new Entry('piece', flow, 2, start, cause?.event);
  }
  const { bindings, terms } = state.world.region.thaw();
  const quantity = named.fact.copy(bindings, terms, named.quantity) as Struct;
  const [x, t] = [new Var(Sort.Number), new Var(Sort.Number)];
  const atZero = linearIn(value.plus(start.time, rate.neg()), bindings, terms);
  bindings.post(Linear.unknown(x).minus(atZero.plus(Linear.unknown(t), rate)), '=');
  const frozen = freeze(bindings, [...terms, quantity, rate, withValue(quantity, x), t]);
  const args = frozen.terms.slice(terms.length);
  const flow = new Flow(args, isGround(args[2]) ? undefined : state.world.beyond(frozen), rates, cause?.fact);
  return new Entry('piece', flow, 2, start, cause?.event);
}

/** The pieces that start at new values. They stand still until the rates are known. */
export function jumped(state: State, jumps: readonly Jump[], instant: Instant): NewPieces {
  const { world } = state;
  const pieces: NewPieces = { ended: [], begun: [] };
  const made = new ByQuantity<Named & { jump: Jump; value: Linear }>(state);
  for (const jump of jumps) {
    const { fact, event } = jump;
    const { name, args } = fact.args[event ? 1 : 0] as Struct;
    const named = { fact, quantity: new Struct(name, args.slice(0, -1)) };
    if (args.at(-1)!.kind === Kind.Struct)
      throw badValue(fact, named.quantity, args.at(-1)!, state.timeText(instant.time));
    const value = world.rangeOf(fact, args.at(-1)!).lower!.value;
    const old = pieceOf(state, named);
    const other = made.find(named);
    if (other) {
      const isUpdate = (each: Jump): boolean => updated(state, each.fact, (entry) => entry === old) !== undefined;
      const agree =
        world.compare(value, other.value) === 0 && (event === other.jump.event || ![jump, other.jump].every(isUpdate));
      if (agree) continue;
      throw twoJumps(named.quantity, [other.jump, jump], state.timeText(instant.time));
    }
    made.add({ ...named, jump, value });
    if (old) pieces.ended.push(old);
    pieces.begun.push(piece(state, named, instant, value, undefined, jump));
  }
  return pieces;
}

/** The pieces that quantities with no arguments start with, unless `begun` has one. */
export function atRest(state: State, begun: readonly Entry[], instant: Instant): Entry[] {
  const fact = new Fact('', [], null);
  const quantities = state.description.quantities
    .map(({ name, args }) => new Struct(name, args.slice(0, -1)))
    .filter((own, i, all) => own.ground && all.findIndex((other) => identical(other, own)) === i)
    .filter((own) => !begun.some((entry) => identical(entry.fact.args[0], own)));
  return quantities.map((quantity) => piece(state, { fact, quantity }, instant, Linear.constant(ZERO), undefined));
}

interface Sum extends Named {
  rate: Rational;
  readonly rates: Fact[];
}

export interface Rates extends NewPieces {
  /** When one next changes. */
  readonly until: Time | undefined;
  readonly guess: string;
}

/**
 * Takes the present pieces as a guess, and finds the rates that hold just after now. If those are the same, there are
 * no new pieces. `tried` has the guesses before this one.
 */
export function ratesAfter(state: State, bound: Time | undefined, tried: readonly string[]): Rates {
  const { world, now, description, timeline } = state;
  const watched = { predicate: description.rate, rules: description.rate.rules, at: 2 };
  const forecasts = state.alarms?.rates.due(state, now, bound) ?? forecast(new View(state), watched, now, bound);
  const sums = new ByQuantity<Sum>(state);
  const changes: Time[] = [];
  for (const { fact, range } of forecasts) {
    if (!isOfQuantity(state, fact)) continue;
    const hasBegun = world.atMost(range.lower!.value, now);
    const change = hasBegun ? range.upper?.value : range.lower!.value;
    if (change) changes.push(change);
    if (!hasBegun) continue;
    if (fact.future) throw readsFuture(fact, state.timeText(now));
    const [quantity, rate] = fact.args as [Struct, Term];
    if (rate.kind !== Kind.Number || !world.isDefinite(fact, quantity)) throw badRate(fact, state.timeText(now));
    const sum = sums.find({ fact, quantity }) ?? sums.add({ fact, quantity, rate: ZERO, rates: [] });
    if (sum.rates.some((other) => isRepeat(state, other, fact))) continue;
    sum.rate = sum.rate.add(rate);
    sum.rates.push(fact);
  }
  const pieces: NewPieces = { ended: [], begun: [] };
  const instant = timeline.instants.at(-1)!;
  const replace = (named: Named, old: Entry | undefined, sum: Sum | undefined): void => {
    const { jump } = (old?.start === instant ? old.fact : {}) as Partial<Flow>;
    const value = old ? valueAt(state, old, now) : Linear.constant(ZERO);
    if (old) pieces.ended.push(old);
    pieces.begun.push(piece(state, named, instant, value, sum, jump && { fact: jump, event: old!.cause }));
  };
  for (const sum of sums.all) {
    const old = pieceOf(state, sum);
    if (!sum.rate.equals(old ? rateOf(old) : ZERO)) replace(sum, old, sum);
  }
  for (const old of timeline.moving) if (!sums.find(nameOf(old))) replace(nameOf(old), old, undefined);
  const { ended, begun } = pieces;
  if (begun.length === 0) return { ended, begun, until: world.least(changes), guess: '' };
  const guess = pieces.begun.map(({ fact }) => `${print(fact.args[0])} ${print(fact.args[1])}`).join();
  if (tried.includes(guess) || tried.length > MAX_GUESSES) {
    const { fact, quantity } = sums.find(nameOf(pieces.begun[0])) ?? nameOf(pieces.ended[0]);
    throw noSteadyRate(fact, quantity, state.timeText(now));
  }
  return { ended, begun, until: undefined, guess };
}

function isOfQuantity({ description }: State, fact: Fact): boolean {
  const [quantity] = fact.args;
  return quantity.kind !== Kind.Struct || description.isQuantity(withValue(quantity, VALUE));
}

/** Whether two solutions of a rule differ only in variables that have no one value, such as a level that moves. */
function isRepeat({ world }: State, a: Fact, b: Fact): boolean {
  const [x, y] = [a.args[3], b.args[3]] as Struct[];
  const agrees = (p: Term, q: Term): boolean =>
    !world.isDefinite(a, p) || !world.isDefinite(b, q) || world.overlap(a, p, b, q);
  return x.functor === y.functor && identical(a.args[1], b.args[1]) && x.args.every((arg, i) => agrees(arg, y.args[i]));
}
