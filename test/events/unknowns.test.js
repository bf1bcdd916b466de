// Parameters give exact regions, and choices give one timeline for each outcome.
import test from 'ava';
import { expect, LIBRARIES, Model, numberOf } from './model.js';

test('a parameter has one value in a whole proof, where an abducible may have many', (t) => {
  const rule = 'both :- p(X), X #< 1, p(Y), Y #> 2.';
  t.false(new Model(`#parameter p(X) :- X #>= 0. ${rule}`, null).holds('both'));
  t.true(new Model(`#abducible p(X). ${rule}`, null).holds('both'));
});

test('negation and findall split a parameter into cases that cover it', (t) => {
  const model = new Model(
    `#parameter limit(L) :- L #>= 0, L #=< 10.
     load(a, 3). load(b, 7).
     over(X) :- load(X, W), limit(L), W #> L.
     tripped :- over(_).`,
    null,
  );
  expect(t, model, {
    tripped: ['0 <= L < 7'],
    'not tripped': ['7 <= L <= 10'],
    'findall(X, over(X), All)': ['All = [a,b], 0 <= L < 3', 'All = [b], 3 <= L < 7', 'All = [], 7 <= L <= 10'],
    'limit(11)': [],
  });
});

test('a product of unknowns is an error, until one of them is known', (t) => {
  const model = new Model(
    '#parameter rate(R) :- R #> 0. #parameter span(D) :- D #> 0. big :- rate(R), span(D), R * D #> 10.',
    null,
  );
  for (const goal of ['big', 'not big']) t.like(model.query(goal), { status: 'stopped', stop: { code: 'nonlinear' } });
  expect(t, model, { 'rate(2), big': ['R = 2, 5 < D'] });
});

test('an unknown rate over an unknown time is such a product', (t) => {
  const model = new Model(`
    #parameter rate(R) :- R #> 0.
    initiallyP(filling). trajectory(filling, T1, level(X), T2) :- rate(R), X #= R * (T2 - T1).`);
  t.like(model.query('holdsAt(level(10), T)'), { status: 'stopped', stop: { code: 'nonlinear' } });
});

test('a period that is unknown has a case for each count', (t) => {
  const model = new Model(`
    #parameter period(P) :- P #>= 1, P #=< 2.
    happens(tick, 0). happens(tick, T) :- period(P), happens(tick, T - P).`);
  expect(t, model, { 'happens(tick, 5)': ['P = 1', 'P = 5/4', 'P = 5/3'] });
});

test('a threshold that is unknown moves the event that it triggers', (t) => {
  const model = new Model(`
    #parameter mark(M) :- M #> 0, M #=< 20.
    happens(open, 1). happens(close, 7). initiates(open, filling, T). terminates(close, filling, T).
    trajectory(filling, T1, level(X), T2) :- X #= 2 * (T2 - T1).
    happens(alarm, T) :- mark(M), holdsAt(level(M), T).`);
  expect(t, model, { 'happens(alarm, 4)': ['M = 6'], 'not happens(alarm, _)': ['12 < M <= 20'] });
});

test('a case that has no continuation stops the query, and does not pass for safe', (t) => {
  const model = new Model(`
    #parameter at(A) :- A #>= 0, A #=< 10.
    happens(a, T) :- at(T). initiates(a, f, T) :- T #> 5.
    happens(b, T) :- holdsAt(f, T).`);
  t.like(model.query('happens(b, T)'), { status: 'stopped', stop: { code: 'no-first-instant' } });
});

for (const library of LIBRARIES) {
  test(`<${library}> the time of an event is unknown`, (t) => {
    const text = `
      #parameter press(P) :- P #>= 0.
      happens(unlock, 10). happens(lock, 20). happens(push, T) :- press(T).
      initiates(unlock, free, T). terminates(lock, free, T). initiates(push, open, T) :- holdsAt(free, T).`;
    expect(t, new Model(text, library), {
      'holdsAt(open, 30)': ['10 < P <= 20'],
      'not holdsAt(open, 15)': ['0 <= P <= 10', '15 <= P'],
    });
  });

  test(`<${library}> a setting and a time give one merged region, with a witness inside it`, (t) => {
    const text = `
      #parameter delay(D) :- D #> 0, D #=< 20.
      #parameter arrival(A) :- A #>= 0.
      happens(approach, 10). happens(enter, T) :- arrival(T).
      happens(shut, T) :- delay(D), happens(approach, T - D).
      initiates(shut, down, T).
      unsafe :- happens(enter, T), not holdsAt(down, T).`;
    const model = new Model(text, library);
    const { answers } = model.query('unsafe');
    t.is(answers.length, 1);
    const [d, a] = [answers[0].witness.D, answers[0].witness.A].map(numberOf);
    t.true(d > 0 && d <= 20 && a >= 0 && a <= 10 + d);
    expect(t, model, {
      'delay(4), unsafe': ['D = 4, 0 <= A <= 14'],
      'arrival(25), not unsafe': ['0 < D < 15, A = 25'],
    });
  });

  test(`<${library}> an abducible condition has an outcome each way`, (t) => {
    const text = '#abducible stuck. happens(press, 1). initiates(press, lit, T) :- not stuck.';
    expect(t, new Model(text, library), {
      'holdsAt(lit, T)': ['1 < T, if not stuck'],
      'not holdsAt(lit, 2)': ['if stuck'],
      'holdsAt(lit, 2), not holdsAt(lit, 3)': [],
    });
  });

  test(`<${library}> of two events that exclude each other, exactly one happens`, (t) => {
    const text = `
      happens(toss, 1).
      happens(heads, T) :- happens(toss, T), not happens(tails, T).
      happens(tails, T) :- happens(toss, T), not happens(heads, T).`;
    const model = new Model(text, library);
    t.true(model.holds('happens(heads, 1)') && model.holds('happens(tails, 1)'));
    t.false(model.holds('happens(heads, 1), happens(tails, 1)'));
    t.false(model.holds('not happens(heads, 1), not happens(tails, 1)'));
  });

  test(`<${library}> a global constraint rules timelines out`, (t) => {
    const text = `
      #abducible happens(a, 1). #abducible happens(b, 2).
      initiates(a, f, T). initiates(b, g, T).
      :- holdsAt(f, T), holdsAt(g, T).`;
    expect(t, new Model(text, library), {
      'holdsAt(f, 3)': ['if happens(a,1), if not happens(b,2)'],
      'holdsAt(f, 3), holdsAt(g, 3)': [],
    });
  });
}

test('an abducible event at any time points to #parameter', (t) => {
  const { stop } = new Model('#abducible happens(press, T). initiates(press, lit, T).').query('holdsAt(lit, 3)');
  t.is(stop.code, 'open-choice');
  t.regex(stop.hint, /#parameter/);
});
