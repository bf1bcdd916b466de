import test from 'ava';
import { Theory } from '../../dist/solver/load/theory.js';
import { readStatements } from '../../dist/solver/syntax/read.js';
import { Source } from '../../dist/solver/syntax/source.js';

function timeOf(text) {
  const { unit, origin } = new Theory(readStatements(new Source('program', text))).time;
  return [unit, origin];
}

test('#time names a unit, in any of its spellings, and an origin', (t) => {
  t.deepEqual(timeOf('#time seconds.'), ['seconds', undefined]);
  t.deepEqual(timeOf('#time ms.'), ['milliseconds', undefined]);
  t.deepEqual(timeOf("#time minute from '2026-03-01T08:00:00Z'."), ['minutes', '2026-03-01T08:00:00Z']);
});

test('a later #time may move the origin, but not change the unit', (t) => {
  t.deepEqual(timeOf("#time s from '08:00'. #time s from '09:00'. #time s."), ['seconds', '09:00']);
  t.throws(() => timeOf('#time seconds.\n#time minutes.'), {
    message: 'time is already in seconds, by program, line 1.',
  });
});

test('an unknown unit and a bare origin are refused', (t) => {
  t.throws(() => timeOf('#time fortnights.'), { message: 'expected a unit of time.' });
  t.throws(() => timeOf('#time seconds from 2026.'), { message: 'expected a timestamp in quotes.' });
});
