/** What `becomes/2` and `ceases/2` are made of: whether a fluent holds just before a time, at it, and just after. */
import { type Native, Redirect } from '../engine/program/predicate.js';
import { Fiber, NO_CLOCK } from '../engine/search/fiber.js';
import { freeze, restrictTerm } from '../engine/store/frozen.js';
import { ONE } from '../linear/rational.js';
import { deref, identical, instantiateAll, Sort, struct, type Term, Var } from '../syntax/term.js';
import { DeadEnd } from './diagnoses.js';
import { EntryEvidence, limitOf, LookupKind, type Side } from './evidence.js';
import { View } from './view.js';
import { relate } from './world.js';

type Solutions = Generator<EntryEvidence | Redirect | undefined, void, void>;

/** Keeps an edge to the times at which the view knows about it. */
export const edge: Native = function* (fiber, [fluent, time]) {
  const { present, description } = fiber.scope as View;
  if (!restrictTerm(fiber, time, Sort.Number)) return;
  if (fiber.clock === NO_CLOCK) return yield;
  const edges = present?.edges ?? 'seen';
  const mark = fiber.mark();
  if (fiber.compare(time, fiber.clock, edges === 'seen' ? '=<' : '<')) yield;
  fiber.undo(mark);
  if (fiber.compare(fiber.clock, time, edges === 'future' ? '=<' : '<'))
    yield new Redirect(description.predicate('$future', 1), [struct('becomes', fluent, time)]);
};

/** In a round after the second, "before" and "at" are what held just after the round before the last. */
export const beside = (side: Side): Native =>
  function* (fiber, args) {
    const view = fiber.scope as View;
    const { present } = view;
    const round = present?.round ?? 1;
    const mark = fiber.mark();
    if (side === 0 && round === 1) return yield new Redirect(view.description.predicate('holdsAt', 2), args);
    if (fiber.clock !== NO_CLOCK && !fiber.compare(args[1], fiber.clock, '=<')) return;
    if (round < 3 || side > 0) return yield* near(fiber, view.inner, args, side);
    const bounded = fiber.mark();
    if (!identical(deref(args[1]), deref(fiber.clock)) && fiber.compare(args[1], fiber.clock, '<'))
      yield* near(fiber, view.inner, args, side);
    fiber.undo(bounded);
    if (fiber.compare(args[1], fiber.clock, '='))
      yield* near(fiber, new View(view.history, undefined, undefined, present!.instant.index - 2, true), args, 1);
    fiber.undo(mark);
  };

/** Each answer of `holdsAt/2` around the time is convex, so its limit from one side can be read off its constraints. */
function* near(fiber: Fiber, view: View, args: readonly Term[], side: Side): Solutions {
  const { world, description, extension } = view;
  const { parameters } = fiber;
  const call = freeze(fiber, [...parameters, ...args], [], true);
  const inner = new Fiber(view);
  const terms = instantiateAll(call.terms, call.variables(inner));
  inner.parameters = terms.slice(0, parameters.length);
  const [fluent, time] = terms.slice(parameters.length);
  const around = side === 0 ? time : new Var();
  if (side !== 0) {
    inner.compare(struct('-', time, ONE), around, '<');
    inner.compare(around, struct('+', time, ONE), '<');
  }
  const predicate = description.predicate('holdsAt', 2);
  const mark = fiber.mark();
  try {
    for (const fact of world.solutions(inner, { predicate, args: [fluent, around], rules: [predicate.caller] })) {
      const limit = side === 0 ? fact.constraints : limitOf(fact, 1, side, true);
      fiber.undo(mark);
      if (limit === null) continue;
      const environment: Term[] = [];
      if (!fiber.match(fact.args, args, environment) || limit?.apply(fiber, parameters, environment) === false)
        continue;
      const outcome = fact.steps?.outcome;
      if (fact.future) yield new Redirect(description.predicate('$future', 1), [fact.future]);
      else
        yield outcome instanceof EntryEvidence ? new EntryEvidence(outcome.entry, LookupKind.Fluent, true) : undefined;
    }
  } catch (error) {
    fiber.undo(mark);
    // The timeline may end within the margin, and yet after every time that is asked about.
    const frontier = error instanceof DeadEnd ? extension?.frontier : undefined;
    if (!frontier || fiber.trial(() => relate(fiber, parameters, args[1], side > 0 ? '=<' : '<', frontier, true)))
      throw error;
  }
}
