import test from 'ava';
import { spanText } from '../../dist/kernel/display/wording.js';
import { Model } from '../events/model.js';
import { Notebook } from './notebook.js';

const TANK = `max_time(30). initiallyP(level(0)). happens(open, 2).
  initiates(open, filling, T). releases(open, level(_), T). terminates(shut, filling, T).
  initiates(shut, level(X), T) :- holdsAt(level(X), T).
  trajectory(filling, T1, level(X), T2) :- holdsAt(level(X1), T1), X #= X1 + T2 - T1.
  happens(shut, T) :- delay(D), holdsFor(filling, D, T).
  happens(ring, 4). initiates(ring, noise, T).
  spill(At) :- holdsAt(level(X), At), X #> 10, At #=< 20.
  violated :- spill(_).
  safe :- not violated.`;

const shaded = ({ shades }) => shades.flatMap(({ spans }) => spans.map((span) => spanText(span))).join(' ');
const eventsOf = ({ events }) => events.map(({ name, time }) => [name, time]);

test('a counterexample shades the violation, however deep in the rules its time is', (t) => {
  const model = new Model(`${TANK} delay(12).`);
  const table = {
    'not spill(T)': '(12, 20]',
    'not violated': '(12, 20]',
    safe: '(12, 20]',
    'not happens(ring, 3), not happens(shut, _)': 'at 14',
    'holdsAt(filling, 20)': 'at 20',
    'holdsAt(level(X), 5), X #> 4': 'at 5',
    'holdsIn(filling, 3, 16)': '(14, 16]',
    'happens(shut, T), T #< 9': 'at 14',
    '\\+ spill(_), holdsAt(filling, 3)': '(12, 20]',
    'forall(holdsAt(filling, T), T #< 9)': '[9, 14]',
    'forall(happens(ring, T), (holdsAt(level(X), T), X #> 5))': 'at 4',
    'forall(T, not spill(T))': '(12, 20]',
  };
  for (const [goal, spans] of Object.entries(table))
    t.is(shaded(model.check(goal).counterexample.timeline), spans, goal);
});

test('a counterexample has the proof of what is denied, and draws only what matters', (t) => {
  const { proof, timeline } = new Model(`${TANK} delay(12).`).check('not violated').counterexample;
  t.is(proof.steps[proof.roots[0]].goal, 'violated');
  t.true(proof.steps.some(({ goal }) => goal.startsWith('holdsAt(level(')));
  t.deepEqual(
    [timeline.events.map(({ name }) => name), [...timeline.lanes, ...timeline.curves].map(({ fluent }) => fluent)],
    [
      ['open', 'shut'],
      ['filling', 'level(_)'],
    ],
  );
});

test('a failure says what is so instead, for every form of goal', (t) => {
  const model = new Model(`${TANK} delay(12).`);
  const table = {
    'forall(happens(shut, T), T #< 9)': /happens\(shut,14\), not 14 #< 9/,
    'forall(T, not happens(shut, T))': /happens\(shut,14\)` holds/,
    '\\+ happens(ring, _)': /happens\(ring,4\)` holds/,
    'aggregate_all(count, happens(_, _), 2)': /^the result is `3`$/,
    'findall(T, happens(shut, T), [])': /^the result is `\[14\]`$/,
    'happens(ring, 3) ; holdsAt(filling, 20)': /`ring` happens at 4, not at 3.*terminated at 14/,
  };
  for (const [goal, reason] of Object.entries(table)) t.regex(model.check(goal).failure.instead.join('; '), reason);
});

test('a counterexample draws what an aggregate reads', (t) => {
  const { timeline } = new Model(`${TANK} delay(12).`).check(
    'aggregate_all(count, happens(ring, _), 2)',
  ).counterexample;
  t.deepEqual(eventsOf(timeline), [['ring', '4']]);
});

test('a counterexample has a lane for each of a few numbers that stand for names', (t) => {
  const model = new Model(`happens(ask(1), 1). happens(go(1), 2). happens(ask(2), 3). happens(go(2), 4).
    initiates(ask(P), waiting(P), T). terminates(go(P), waiting(P), T).`);
  const { lanes, curves } = model.check('not holdsAt(waiting(2), _)').counterexample.timeline;
  t.deepEqual(
    [lanes.map(({ fluent, spans }) => `${fluent} ${spanText(spans[0])}`), curves],
    [['waiting(1) (1, 2]', 'waiting(2) (3, 4]'], []],
  );
});

test('a violation after the last event, or late in a long narrative, is in view', (t) => {
  const rules = 'initiates(up, on, T). terminates(down, on, T).';
  const late = new Model(`${rules} happens(up, 1).`).check('not holdsAt(on, 500)').counterexample.timeline;
  t.is(shaded(late), 'at 500');
  const events = Array.from({ length: 1000 }, (_, i) => `happens(${i % 2 ? 'up' : 'down'}, ${i}).`).join(' ');
  const long = new Model(`${rules} ${events}`).check('not holdsAt(on, 900)').counterexample.timeline;
  t.is(shaded(long), 'at 900');
  t.true(long.events.length <= 120);
});

const CASES = {
  parameter: [`${TANK} #parameter delay(D) :- D #>= 1, D #=< 11.`, 'not violated'],
  'time of an event': [
    `#parameter happens(press, T) :- T #> 1/3, T #< 1/2. #parameter happens(press, U) :- U #> 2, U #< 9.
     happens(press, T) :- happens(knock, T). happens(knock, 7). initiates(press, on, T).`,
    'not (happens(press, A), happens(press, B), B #= A + 1, happens(press, 7))',
  ],
  abducible: [`${TANK} #abducible slow. delay(12) :- slow. delay(3) :- not slow.`, 'not violated'],
  'even loop': [`${TANK} slow :- not fast. fast :- not slow. delay(12) :- slow. delay(3) :- fast.`, 'not violated'],
  'absent abducible': [
    '#abducible guard. happens(go, 1). initiates(go, hurt, T) :- not guard.',
    'not holdsAt(hurt, _)',
  ],
};

for (const [name, [program, goal]] of Object.entries(CASES)) {
  test(`the facts of a counterexample give a scenario that one case: ${name}`, (t) => {
    const notebook = new Notebook(t);
    const { outputs } = notebook.run(`#include <ec>. ${program} #check ${goal}.`);
    const [{ check }, { timeline }] = outputs.filter(({ kind }) => kind !== 'diagnostic');
    t.is(check.verdict, 'fail');
    const pasted = notebook.run(`#scenario pasted.\n${check.counterexample.facts.join('\n')}\n#possible ${goal}.`);
    t.deepEqual([pasted.error, pasted.codes], [undefined, []]);
    t.is(pasted.outputs[0].check.verdict, 'fail');
    t.deepEqual(eventsOf(pasted.outputs[1].timeline), eventsOf(timeline));
  });
}

test('a plain program has a proof and facts, and no timeline', (t) => {
  const { counterexample } = new Model('#abducible wet. slips :- wet.', null).check('not slips');
  t.deepEqual([counterexample.facts, counterexample.timeline], [['wet.'], undefined]);
  t.deepEqual(
    counterexample.proof.steps.map(({ goal }) => goal),
    ['slips', 'wet'],
  );
});

test('a violation from just after 0 on is shaded there, and not at the event behind it', (t) => {
  const { text } = new Notebook(t).run(`
    #include <ec>. happens(press, 0). initiallyN(lit).
    dark(T) :- happens(press, T1), T1 #< T, not holdsAt(lit, T).
    #check not dark(T).`);
  t.regex(text, /violation +\(0, /);
});
