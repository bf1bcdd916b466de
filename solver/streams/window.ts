/** The part of a timeline that a stream has at one moment, as a world that searches can ask about. */
import type { Fiber } from '../engine/search/fiber.js';
import type { Scope } from '../engine/search/table.js';
import type { Definitions } from '../engine/stable/justification.js';
import { DeadEnd } from '../events/diagnoses.js';
import type { Fact } from '../events/fact.js';
import type { State } from '../events/state.js';
import { Sweep } from '../events/sweep.js';
import { type Call, Split, World } from '../events/world.js';
import { type Rational, ZERO } from '../linear/rational.js';
import type { Knowledge } from '../load/knowledge.js';
import type { Origin } from '../syntax/source.js';
import { isLong, Stream } from './stream.js';

const outside = (): DeadEnd =>
  new DeadEnd({
    code: 'forgotten',
    message: 'this asks about more of a long log than is kept at one time.',
    hint: 'Keep the times that it reads within a fixed distance of each other.',
  });

class Halted extends Sweep {
  override advance(): DeadEnd {
    return outside();
  }
}

export class Window extends World {
  /** From this time on it has every event and fluent. */
  readonly start: Rational;
  readonly sweep: Sweep;

  private constructor(
    { start }: Stream,
    private readonly state: State,
    /** For a copy, a time up to which it has them. */
    readonly end?: Rational,
  ) {
    super(state.world.machine, state.world.region, state.world.assumed);
    this.start = start;
    this.sweep = new (end ? Halted : Sweep)(state.description, this, state);
  }

  /** As if nothing more happened. It is of use until the stream goes on. */
  static closed(stream: Stream): Window {
    const state = stream.state.fork(stream.state.world, stream.state.timeline);
    state.next = { time: undefined, round: 1, held: [] };
    return new Window(stream, state);
  }

  /** It is swept further as searches ask, so the stream cannot go on. */
  static open(stream: Stream): Window {
    return new Window(stream, stream.state);
  }

  /** A copy that stays as it is. It does not keep the rows that come later alive. */
  static copy(stream: Stream): Window {
    const state = stream.state.fork();
    stream.sharedUpTo = state.timeline.count - 1;
    [state.next, state.told] = [stream.next, null];
    return new Window(stream, state, state.timeline.instants.at(-1)!.earliest ?? ZERO);
  }

  /** For a picture of a long log from a time on. Undefined if the whole timeline serves. */
  static from(knowledge: Knowledge, world: World, time: Rational, at: Origin): Window | undefined {
    if (world instanceof Window || world.size > 0 || knowledge.program.violated.timed || !isLong(knowledge))
      return undefined;
    const { description } = knowledge;
    const reads = description.derived.rules.flatMap((rule) => description.readsOf(rule, 1));
    try {
      const stream = new Stream(knowledge, world, { reads, lag: ZERO, at });
      while (stream.state.told && stream.next.time && stream.next.time.constant.compare(time) < 0) {
        if (stream.isFull) stream.forget();
        stream.commit();
      }
      return stream.start.sign > 0 ? Window.open(stream) : undefined;
    } catch (error) {
      if (error instanceof Split || error instanceof DeadEnd) return undefined;
      throw error;
    }
  }

  /** A look-up's own searches tell for themselves whether what is forgotten matters. */
  override solutions(fiber: Fiber, call: Call): Generator<Fact, void, void> {
    return this.state.world.solutions(fiber, call);
  }

  /** A derivation that rests on what is forgotten stops the search. */
  override definitions(scope: Scope, shows?: Definitions['shows']): Definitions {
    const own = super.definitions(scope, shows);
    const given: Definitions['given'] = (predicate, args) => {
      if (predicate.name === '$future') throw outside();
      return own.given(predicate, args);
    };
    return { ...own, given };
  }
}
