/** What figures read of the sweep itself. All else they get through queries. */
import { isExternal, stopFor } from '../cases/stops.js';
import { type Predicate, reachedBy } from '../engine/program/predicate.js';
import { unifiable } from '../engine/store/bindings.js';
import { Split, type World } from '../events/world.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Diagnostic } from '../results.js';
import type { TimelineRequest } from '../syntax/statement.js';
import { allIdentical, type Term } from '../syntax/term.js';

/** How many instants past the narrative are drawn of a timeline that has no end. */
const ENDLESS = 200;

interface Reach {
  /** How far the sweep got, if that is less far than was wanted. */
  limit?: Rational;
  stop?: Diagnostic;
  endless?: boolean;
  /** The sweep's warnings so far. A query may take it further. */
  diagnostics?: () => Diagnostic[];
}

/** Sweeps as far as is wanted. */
export function sweepTo(
  knowledge: Knowledge,
  world: World,
  at: TimelineRequest,
  to: Rational | undefined,
): Split | Reach {
  const sweep = knowledge.sweepOf(world);
  const diagnostics = (): Diagnostic[] => sweep.diagnostics;
  const frontier = (): Rational => sweep.frontier?.constant ?? ZERO;
  const most = Math.max(ENDLESS, knowledge.budget.limits.zeno + 16);
  /** The same however far other queries have swept. */
  const cutOff = (): Rational | undefined =>
    to || !sweep.narrativeIsOver || sweep.horizon
      ? undefined
      : sweep.timeline.instants[sweep.timeline.instants.findLastIndex(({ narrated }) => narrated) + most]?.earliest;
  const arrived = (): boolean => to !== undefined && sweep.begun && frontier().compare(to) >= (sweep.settled ? 0 : 1);
  try {
    while (!sweep.finished && !arrived() && !cutOff()) {
      const refusal = sweep.advance(to);
      if (refusal instanceof Split) return refusal;
      if (refusal) throw refusal;
    }
    const limit = cutOff();
    return limit ? { limit, endless: true, diagnostics } : { diagnostics };
  } catch (error) {
    const reason = stopFor(error, at, knowledge.theory);
    if (isExternal(reason) || !sweep.begun) throw error;
    return { limit: frontier(), stop: reason, diagnostics };
  }
}

/** Whether an event is narrated: a fact, or one that no rule triggers from the timeline. */
export function narratedEvents({ program, theory }: Knowledge): (event: Term, time: Term) => boolean {
  const { rules } = program.predicate(
    ...((theory.library === 'ec' ? ['$trigger', 3] : ['happens', 2]) as [string, number]),
  );
  const reads = ({ timed, indicator }: Predicate): boolean => timed || ['happens/2', 'holdsAt/2'].includes(indicator);
  const triggered = rules.filter((rule) => reachedBy(rule).some(reads));
  const facts = program.predicate(theory.library === 'ec' ? '$narrated' : 'happens', 2);
  const stated = (args: Term[]): boolean =>
    facts.candidates(args).some(({ head, body }) => !body && allIdentical(head, args));
  return (event, time) => stated([event, time]) || !triggered.some(({ head }) => unifiable(head[0], event));
}
