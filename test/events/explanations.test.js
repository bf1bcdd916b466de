// Proofs name the event and the rule behind a fluent; failures say what is true instead.
import test from 'ava';
import { Model } from './model.js';

const DOOR = `happens(push, 1). happens(unlock, 2). happens(push, 3).
  initiates(unlock, free, T).
  happens(swing, T) :- happens(push, T), holdsAt(free, T).
  initiates(swing, open, T).
  happens(slam, T) :- holdsFor(open, 4, T). terminates(slam, open, T).`;

test('a proof goes from a fluent back to the narrative', (t) => {
  const { roots, steps } = new Model(DOOR).why('holdsAt(open, 5)').proof;
  const outline = (at) => [steps[at].goal, ...steps[at].children.map(outline)];
  t.deepEqual(roots.map(outline), [
    ['holdsAt(open,5)', ['happens(swing,3)', ['happens(push,3)'], ['holdsAt(free,3)', ['happens(unlock,2)']]]],
  ]);
  t.like(steps[roots[0]], { note: 'initiated at 3 by `swing`', place: { line: 4 } });
});

test('a proof under <bec> goes through the axioms', (t) => {
  const { roots, steps } = new Model(DOOR, 'bec').why('holdsAt(free, 5)').proof;
  const reasons = steps[roots[0]].children.map((at) => steps[at]).filter(({ kind }) => kind !== 'constraint');
  t.deepEqual(
    reasons.map(({ goal }) => goal),
    ['happens(unlock,2)', 'initiates(unlock,free,2)', 'not stoppedIn(2,free,5)'],
  );
});

test('an event that does not happen is traced to the condition that fails', (t) => {
  const { status, failure } = new Model(DOOR).why('happens(swing, 1)');
  t.is(status, 'no');
  t.like(failure, {
    instead: ['`swing` happens at 3, not at 1'],
    causes: [{ goal: 'holdsAt(free,1)', held: ['happens(push,1)'], place: { line: 3 } }],
  });
});

test('a fluent that does not hold is traced to the event that ended it', (t) => {
  const model = new Model(DOOR);
  t.like(model.why('happens(slam, T), holdsAt(open, 8)').failure, {
    goal: 'holdsAt(open,8)',
    held: ['happens(slam,7)'],
    instead: ['`open` was last terminated at 7 by `slam`'],
  });
  t.is(model.why('holdsIn(open, 3, 9)').failure.instead[0], '`open` does not hold for 7 < T ≤ 9');
});

test('a search that stops has no failure to explain', (t) => {
  const model = new Model(`${DOOR} happens(creak, T) :- holdsAt(open, T).`);
  t.like(model.why('holdsAt(open, 100)'), { status: 'stopped', failure: undefined });
});

test('the proof of a negation says where the goal under it fails', (t) => {
  const { roots, steps } = new Model(DOOR).why('not happens(swing, 1)').proof;
  const { note, children } = steps[roots[0]];
  t.is(note, '`swing` happens at 3, not at 1');
  t.like(steps[children[0]], { goal: 'not holdsAt(free,1)', place: { line: 3 } });
});
