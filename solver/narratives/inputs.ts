/** The inputs that may happen at a time, and the sets of them. */
import type { Predicate } from '../engine/program/predicate.js';
import { type Fiber, NO_CLOCK } from '../engine/search/fiber.js';
import { stop } from '../engine/store/fault.js';
import { freeze } from '../engine/store/frozen.js';
import type { Description } from '../events/description.js';
import { notGround, readsFuture } from '../events/diagnoses.js';
import type { Time } from '../events/entries.js';
import { Fact, originOf } from '../events/fact.js';
import { mayMatch } from '../events/readers.js';
import type { Read } from '../events/reads.js';
import type { State } from '../events/state.js';
import { enact, type Round, step } from '../events/step.js';
import { View } from '../events/view.js';
import { positional, relate, type World } from '../events/world.js';
import { contains } from '../linear/region.js';
import { identical, isGround, Kind, Sort, type Term, Var, variablesOf } from '../syntax/term.js';

const inputOf = (description: Description): Predicate => description.predicate('$input', 3);

export const guardReads = (description: Description): Read[] =>
  inputOf(description).rules.flatMap((rule) => description.readsOf(rule, 1));

/** Whether some guard reads the events of its own instant, which the inputs themselves may change. */
export const guardsReadEvents = (description: Description): boolean =>
  guardReads(description).some(
    ({ role, ahead }) => (role === 'event' || role === 'edge') && !(ahead?.isConstant && ahead.constant.sign < 0),
  );

const guardsReadEdges = (description: Description): boolean =>
  inputOf(description).rules.some((rule) => description.edgesIn(rule));

/** A fiber, and its term for the time that is asked about. */
interface Asking {
  readonly fiber: Fiber;
  readonly time: Term;
}

export const asking = (fiber: Fiber): Asking => ({ fiber, time: fiber.clock });

/**
 * A fiber for the guards, which read the timeline as a trigger would: before any event of the time, or with those of a
 * round. If later rounds or edges may add to what they see, the time is first settled on a fork.
 */
function fiberAt(state: State, time: Time, round?: Round): Asking {
  const now = (view: View): Asking => asking(view.fiberAt(time));
  if (!round) return now(new View(state));
  const hasEdges = state.agenda.onEdges.length > 0 || guardsReadEdges(state.description);
  if (!hasEdges) return now(new View(state, { instant: round.instant, round: 1, events: round.events, edges: 'none' }));
  const settled = state.fork();
  enact(settled, round);
  while (settled.settling || settled.next) step(settled);
  const fiber = new View(settled).fiberAt(time);
  const { clock } = fiber;
  fiber.clock = NO_CLOCK;
  return { fiber, time: clock };
}

/** The solutions of the guards. One may hold in only a part of the world, and may leave its data open. */
export function optionsIn(state: State, { fiber, time }: Asking, known?: number): Fact[] {
  const call = { predicate: inputOf(state.description), args: [new Var(), time, new Var()], known };
  const options = [...state.world.solutions(fiber, call)];
  for (const option of options) {
    if (option.future) throw readsFuture(option, state.timeText(state.now));
    const [own] = option.args;
    const isNumber = ({ id }: { id: number }): boolean => option.constraints?.sorts[id] === Sort.Number;
    if (own.kind !== Kind.Struct) throw notGround(option, 0, 'input', state.timeText(state.now));
    if (!variablesOf([own]).every(isNumber)) throw openData(option);
  }
  return options;
}

export const optionsAt = (state: State, time: Time, round?: Round): Fact[] =>
  optionsIn(state, fiberAt(state, time, round), 1);

function openData(option: Fact): Error {
  return stop({
    code: 'not-ground',
    message: 'this input has a variable that its body does not limit, so it could be any term.',
    hint: 'List its values, as in `:- floor(F)`, or say that it is a number, as in `:- X #>= 0`.',
    at: originOf(option.steps),
  });
}

/** Whether a guard allows an input in the round, all over the world. */
export function isAllowed(state: State, round: Round, input: Fact): boolean {
  const { fiber, time } = fiberAt(state, round.instant.time, round);
  const args = [input.copy(fiber, fiber.parameters, input.args[0]), time, new Var()];
  return state.world.solve(fiber, { predicate: inputOf(state.description), args }).some(({ future }) => !future);
}

/**
 * The part of the world in which a solution holds at the time, with a new unknown for each open number of its subject.
 * `at` and `when` are the positions of its subject and its time. Null if the subject has anything else that is open.
 */
export function take(
  world: World,
  fact: Fact,
  at: number,
  when: number,
  time: Time,
): { world: World; fact: Fact } | undefined | null {
  if (!fact.constraints) return { world, fact };
  const { bindings, terms } = world.region.thaw();
  const args = fact.args.map(() => new Var());
  relate(bindings, terms, args[when], '=', time);
  const environment: Term[] = [];
  if (!bindings.match(fact.args, args, environment) || !fact.match(bindings, terms, [], [], environment))
    return undefined;
  const data = variablesOf([args[at]]).filter((variable) => !variablesOf(terms).includes(variable));
  if (data.some(({ sort }) => sort !== Sort.Number)) return null;
  const all = [...terms, ...data];
  const system = positional(freeze(bindings, all));
  const part = data.length === 0 && contains(system, world.system) ? world : world.over(system, all.length);
  const frozen = freeze(bindings, [...all, ...args]);
  const own = frozen.terms.slice(all.length);
  const isPlain = own.every((arg, i) => i === when || isGround(arg)) && fact.name === '$input';
  return { world: part, fact: new Fact(fact.name, own, fact.steps, isPlain ? undefined : part.beyond(frozen)) };
}

export const sameOption = (a: Fact, b: Fact): boolean =>
  identical(a.args[0], b.args[0]) &&
  (a.constraints && b.constraints ? a.constraints.equals(b.constraints) : a.constraints === b.constraints);

/** Whether a rule can tell how many such events there are at one time. */
export const isCounted = (reads: readonly Read[], event: Term): boolean =>
  reads.some(({ role, counted, subject }) => role === 'event' && counted && mayMatch(subject, event));
