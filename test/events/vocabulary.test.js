// Every word of the Event Calculus means the same under both libraries.
import test from 'ava';
import { expect, LIBRARIES, Model } from './model.js';

const LAMP = `
  initiates(on, lit, T).  terminates(off, lit, T).
  happens(on, 2).  happens(off, 5).  happens(on, 8).`;

for (const library of LIBRARIES) {
  const both = (title, text, table) => test(`<${library}> ${title}`, (t) => expect(t, new Model(text, library), table));

  both('a fluent holds after the event that starts it, and up to the one that ends it', LAMP, {
    'holdsAt(lit, T)': ['2 < T <= 5', '8 < T'],
    'holdsAt(lit, 2)': [],
    'holdsAt(lit, 5)': ['yes'],
    'holdsAt(F, 1 + 2)': ['F = lit'],
    'not_holdsAt(lit, T)': ['0 <= T <= 2', '5 < T <= 8'],
    'not holdsAt(lit, T)': ['T <= 2', '5 < T <= 8'],
  });

  both('holdsIn/3 covers its end and not its start', LAMP, {
    'holdsIn(lit, 2, 5)': ['yes'],
    'holdsIn(lit, 2, T)': ['2 < T <= 5'],
    'holdsIn(lit, 4, 9)': [],
    'not_holdsIn(lit, 5, 8)': ['yes'],
    'not_holdsIn(lit, 4, 8)': [],
  });

  both('holdsAfter/2 and holdsFor/3', LAMP, {
    'holdsAfter(lit, T)': ['8 <= T'],
    'not_holdsAfter(lit, 100)': [],
    'holdsFor(lit, 3, T)': ['T = 5', 'T = 11'],
    'holdsFor(lit, 4, T)': ['T = 12'],
    'holdsFor(lit, D, 4)': ['D = 2'],
    'holdsFor(lit, 0, T)': [],
  });

  both('the words about events leave out both ends', LAMP, {
    'happensIn(E, 2, 8)': ['E = off'],
    'not_happensIn(on, 2, T)': ['T <= 8'],
    'not_happens(off, T)': ['0 <= T < 5', '5 < T'],
    'stoppedIn(A, lit, B)': ['A < 5, 5 < B'],
    'startedIn(2, lit, T)': ['8 < T'],
    'not_stoppedIn(2, lit, T)': ['T <= 5'],
    'not_startedIn(2, lit, T)': ['T <= 8'],
  });

  both(
    'an initial fluent holds at 0, even if an event at 0 ends it',
    'initiallyP(f). initiallyP(g). happens(a, 0). terminates(a, f, T). initiates(a, h, T).',
    { 'holdsAt(F, T)': ['F = f, T = 0', 'F = g, 0 <= T', 'F = h, 0 < T'], 'holdsFor(g, 2, T)': ['T = 2'] },
  );

  both(
    'initiallyN/1 and initiallyR/1 make nothing hold',
    'initiallyN(f). initiallyR(g). happens(a, 2). initiates(a, f, T).',
    { 'holdsAt(F, 1)': [], '-holdsAt(f, T)': ['0 <= T <= 2'] },
  );

  both(
    'terminating and initiating at once restarts holdsFor/3; initiating alone does not',
    `happens(a, 1). happens(a, 3).
     initiates(a, restarted, T). terminates(a, restarted, T). initiates(a, kept, T).`,
    { 'holdsAt(restarted, T)': ['1 < T'], 'holdsFor(F, D, 4)': ['F = restarted, D = 1', 'F = kept, D = 3'] },
  );

  both(
    'a released fluent follows its trajectory, which holdsAt/3 names',
    `initiallyP(level(0)). happens(open, 3). happens(close, 5).
     initiates(open, filling, T). releases(open, level(_), T). terminates(close, filling, T).
     initiates(close, level(X), T) :- holdsAt(level(X), T).
     trajectory(filling, T1, level(X), T2) :- X #= 2 * (T2 - T1).`,
    {
      'holdsAt(level(X), 3)': ['X = 0'],
      'holdsAt(level(X), 4.5)': ['X = 3'],
      'holdsAt(level(X), 9)': ['X = 4'],
      'holdsAt(level(X), 5, Control)': ['X = 4, Control = filling'],
      'holdsAt(level(X), 6, Control)': [],
      'stoppedIn(2, level(0), 4), startedIn(2, level(0), 4)': ['yes'],
    },
  );

  both('the timeline includes max_time/1, and nothing after it', `${LAMP} max_time(8). happens(off, 9).`, {
    'happens(E, T), T #> 5': ['E = on, T = 8'],
    'holdsAt(lit, T)': ['2 < T <= 5'],
    'not_holdsAt(lit, T), T #> 2': ['5 < T <= 8'],
    'not_holdsAfter(lit, 5)': ['yes'],
  });

  both(
    'a derived fluent follows from others, and can be timed',
    `initiates(open(D), ajar(D), T). terminates(close(D), ajar(D), T).
     happens(open(a), 1). happens(open(b), 2). happens(close(a), 3). happens(close(b), 6).
     holdsAt(draught, T) :- holdsAt(ajar(_), T).
     holdsAt(secure, T) :- not holdsAt(draught, T).
     happens(beep, T) :- holdsFor(draught, 4, T).`,
    {
      'holdsAt(draught, T)': ['1 < T <= 6'],
      'holdsAt(secure, T)': ['0 <= T <= 1', '6 < T'],
      'holdsFor(secure, 1, T)': ['T = 1', 'T = 7'],
      'happens(beep, T)': ['T = 5'],
    },
  );

  both(
    'events may depend on others of their instant, also negatively',
    `happens(a, 1).
     happens(d, T) :- happens(a, T), not happens(c, T).
     happens(c, T) :- happens(a, T), not happens(b, T).
     happens(b, T) :- happens(a, T).`,
    { 'happens(E, T)': ['E = a, T = 1', 'E = b, T = 1', 'E = d, T = 1'] },
  );

  both(
    'events that only support each other do not happen',
    'happens(a, T) :- happens(b, T). happens(b, T) :- happens(a, T). happens(a, 4).',
    { 'happens(E, T)': ['E = a, T = 4', 'E = b, T = 4'] },
  );

  both(
    'effects are worked out from the state before their instant',
    'happens(a, 1). happens(b, 1). initiates(a, f, T). initiates(b, g, T) :- holdsAt(f, T).',
    { 'holdsAt(F, 2)': ['F = f'] },
  );
}

test('between/3 gives a periodic narrative', (t) => {
  t.is(new Model('happens(tick, T) :- between(1, 3, N), T #= 10 * N.').events(), 'tick@10 tick@20 tick@30');
});
