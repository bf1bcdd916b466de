// Forking, forgetting and periods, each against a plain sweep.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../dist/solver/engine/search/budget.js';
import { Memory } from '../../dist/solver/events/memory.js';
import { begin, step } from '../../dist/solver/events/step.js';
import { allIdentical } from '../../dist/solver/syntax/term.js';
import { holds } from '../helpers/property.js';
import { narratedTextOf, randomModel, seeds } from '../narratives/models.js';
import { domain, narrative, QUESTIONS } from './domains.js';
import { Model } from './model.js';

const HORIZON = 30;
const halves = (min, max) => fc.integer({ min: 2 * min, max: 2 * max }).map((n) => n / 2);
const occurrences = (events, last, most) =>
  fc.array(fc.record({ event: fc.constantFrom(...events), time: halves(0, last) }), {
    minLength: most / 2,
    maxLength: most,
  });

/** The models of the search's tests, which have timers, running totals and most kinds of look-back. */
const timed = (seed, events, changes) =>
  narratedTextOf({ ...randomModel(seed), constraints: [], isBounded: true, horizon: HORIZON, ...changes }, events);

const programs = fc.oneof(
  fc.tuple(seeds, occurrences(['a', 'b', 'set(1)'], 25, 24)).map(([seed, events]) => timed(seed, events)),
  fc.tuple(domain(), occurrences(['e0', 'e1', 'e2', 'e3'], 25, 24)).map(([rules, events]) => {
    const facts = events.map(({ event, time }) => `happens(${event}, ${time}).`);
    return ['#include <ec>.', `max_time(${HORIZON}).`, rules, ...facts].join('\n');
  }),
);

/** Gives `work` a function that makes the program's first state. */
function withStates(text, work) {
  const { solver } = new Model(text, null);
  const { knowledge } = solver;
  knowledge.spend(new Budget(solver.limits), () => work(() => begin(knowledge.description, knowledge.worlds[0])));
}

/** Steps to the end. After each time it notes what happened and what then holds, and calls `between`. */
function sweep(state, between = () => {}) {
  const moments = [];
  while (!state.next || state.next.time) {
    step(state);
    if (state.next || state.settling) continue;
    const { now, timeline } = state;
    const events = timeline.events.all.filter(({ start }) => start.time.equals(now));
    moments.push({
      time: state.timeText(now),
      entries: [...events, ...timeline.fluents.all.filter(({ end }) => !end)],
    });
    between(moments.length);
  }
  return moments;
}

const isSame = ({ fact: a, start: from }, { fact: b, start }) =>
  from.time.equals(start.time) &&
  allIdentical(a.args, b.args) &&
  (a.constraints && b.constraints ? a.constraints.equals(b.constraints) : a.constraints === b.constraints);

function assertSame(moments, plain) {
  const outline = ({ time, entries }) => [time, ...entries.map(({ subject }) => subject.name).sort()].join(' ');
  assert.deepEqual(moments.map(outline), plain.map(outline));
  for (const [i, { time, entries }] of plain.entries())
    for (const entry of entries)
      assert(
        moments[i].entries.some((other) => isSame(entry, other)),
        `${entry.subject.name} differs at ${time}`,
      );
}

test('a state and its forks each go on as if there were no other', (t) => {
  holds(t, 20, [programs], (text) =>
    withStates(text, (first) => {
      const [plain, state, forks] = [sweep(first()), first(), new Map()];
      // Every other fork runs before the state goes on, and the rest once it has finished.
      const own = sweep(state, (count) => {
        if (count % 2) forks.set(count, state.fork());
        else assertSame(sweep(state.fork()), plain.slice(count));
      });
      assertSame(own, plain);
      for (const [count, fork] of forks) assertSame(sweep(fork), plain.slice(count));
    }),
  );
});

test('a sweep that forks on its parameters has, at each of their values, the timeline of those values', (t) => {
  const points = fc.array(fc.tuple(halves(1, 2), halves(0, 5)), { minLength: 4, maxLength: 4 });
  holds(t, 15, [seeds, occurrences(['a', 'b'], 5, 4), points], (seed, events, points) => {
    const rules = (timeout) => `${timed(seed, events, { timeout, horizon: 8 })} happens(a, T) :- moment(T).`;
    const forked = new Model(`${rules(undefined)} #parameter moment(A) :- 0 #=< A, A #=< 5.`, null);
    // The whole region is swept first, so that no point is run by itself.
    assert(forked.holds('happens(E, T)'));
    for (const [timeout, moment] of points) {
      const plain = new Model(`${rules(timeout)} moment(${moment}).`, null);
      const point = `timeout(${timeout}), moment(${moment})`;
      assert.equal(forked.events(point), plain.events(), rules(timeout));
      const fluents = (model, time) =>
        [...new Set(model.query(`${point}, holdsAt(F, ${time})`).answers.map(({ bindings }) => bindings.F))].sort();
      for (const time of [moment, moment + timeout, 8])
        assert.deepEqual(fluents(forked, time), fluents(plain, time), rules(timeout));
    }
  });
});

test('a state that forgets after each instant goes on as one that keeps everything', (t) => {
  const size = ({ timeline }) => timeline.events.all.length + timeline.fluents.all.length;
  let [kept, all] = [0, 0];
  holds(t, 60, [programs], (text) =>
    withStates(text, (first) => {
      const [plain, state] = [first(), first()];
      const memory = new Memory(state);
      assertSame(
        sweep(state, () => memory.forget(state)),
        sweep(plain),
      );
      [kept, all] = [kept + size(state), all + size(plain)];
    }),
  );
  t.true(kept < all / 2);
});

/** Some rules change things long after the timeline has begun to repeat. */
const LATE = ['', 'terminates(beat, f1, T) :- T #> 400.', 'happens(e2, T) :- holdsFor(begun, 400, T).'];

/** A value that grows for ever never repeats. So either there is no trajectory, or every fluent ends at each beat. */
const bounded = fc.oneof(
  domain().map((rules) => rules.replace(/^trajectory.*$/gm, '')),
  domain().map(
    (rules) => `${rules} happens(rest, T) :- happens(beat, T - 3/2). terminates(rest, F, _) :- F \\= begun.`,
  ),
);

/** A clock drives the domain for ever. No fluent feeds back, so from `SETTLED` on all repeats with the clock's beat. */
const repeating = fc.tuple(bounded, narrative, fc.integer({ min: 2, max: 5 }), fc.constantFrom(...LATE)).map(
  ([rules, events, beat, late]) => `${rules} ${events} ${late}
      initiates(beat, begun, _). happens(beat, 0). happens(beat, T) :- happens(beat, T - ${beat}).
      happens(e0, T) :- happens(beat, T). happens(e1, T) :- happens(beat, T - 1).
      ${QUESTIONS.map((goal, i) => `seen(${i}, From, S) :- 0 #< S, S #=< 10, T #= From + S, ${goal}.`).join(' ')}`,
);

/** Both are multiples of every beat. The second is so far that a sweep looks for a period. */
const [SETTLED, FAR] = [480, 12_000];

const hasPeriod = ({ solver: { knowledge } }) => knowledge.sweepOf(knowledge.worlds[0]).period !== undefined;

test('a timeline that repeats answers for far times, and for all times, as a plain sweep does', (t) => {
  const question = fc.constantFrom(...QUESTIONS);
  const goal = fc.tuple(question, fc.constantFrom('', 'not '), question).map(([a, sign, b]) => `${a}, ${sign}${b}`);
  const goals = fc.array(goal, { minLength: 4, maxLength: 4 });
  const verdicts = new Set();
  holds(t, 8, [fc.noShrink(repeating), fc.noShrink(goals)], (text, goals) => {
    // No period is sought until the narrative is over.
    const [model, plain] = [new Model(text), new Model(`${text} happens(last, ${FAR}).`)];
    assert.deepEqual(model.answers(`seen(Q, ${FAR}, S)`).sort(), plain.answers(`seen(Q, ${SETTLED}, S)`).sort());
    assert.deepEqual([model, plain].map(hasPeriod), [true, false]);
    const brief = new Model(text, 'ec', { limits: { answers: 1, seconds: 60 } });
    for (const goal of goals) {
      const { status } = brief.query(`T #> 300, ${goal}`);
      assert.equal(status, plain.query(`T #> 300, T #=< ${SETTLED + 10}, ${goal}`).status, goal);
      verdicts.add(status);
    }
  });
  t.deepEqual([...verdicts].sort(), ['no', 'yes']);
});
