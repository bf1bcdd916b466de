import test from 'ava';
import { decides, gives, stops } from '../engine/answers.js';

const HOT = '#include <ec>. happens(heat, 1). initiates(heat, hot, T).';

test('a derived fluent that denies itself stops a query about those times, and no other', (t) => {
  const program = `${HOT}
    holdsAt(alarm, T) :- holdsAt(hot, T), not holdsAt(ack, T).
    holdsAt(ack, T) :- holdsAt(alarm, T), T #> 4.`;
  const goals = ['holdsAt(alarm, T)', 'T #> 0, not holdsAt(alarm, T)', 'holdsAt(F, T), T #> 6', 'holdsIn(alarm, 2, 6)'];
  for (const goal of goals) stops(t, program, goal, 'self-defeating', /depends on its own negation/);
  decides(t, program, { 'holdsFor(alarm, 5, T)': 'stopped' });
  gives(t, program, { 'holdsAt(alarm, T), T #< 3': ['T #< 3, T #> 1'], 'holdsAt(alarm, 2)': ['true'] });
});

test('two derived fluents that exclude each other are a choice', (t) => {
  const program = `${HOT}
    holdsAt(a, T) :- holdsAt(hot, T), not holdsAt(b, T).
    holdsAt(b, T) :- holdsAt(hot, T), not holdsAt(a, T).`;
  gives(t, program, { 'holdsAt(a, T)': ['T #> 1 if holdsAt(a,T)'] });
});
