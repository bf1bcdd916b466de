// Models with no defined continuation stop, and doubtful ones get a warning. Neither is ever a plain `no`.
import test from 'ava';
import { expect, LIBRARIES, Model, THERMOSTAT } from './model.js';

/** Line 1 of a text is the rest of the line on which its template starts. */
function stops(t, model, goal, code, line, message) {
  const { status, stop } = model.query(goal);
  t.like({ status, stop }, { status: 'stopped', stop: { code, place: { line } } }, goal);
  t.regex(stop.message, message);
  t.truthy(stop.hint);
}

function remarks(t, model, goal, code, message) {
  t.deepEqual(model.codes(goal), [code], goal);
  t.regex(model.remarks(goal)[0].message, message);
}

test('a trigger with no first instant', (t) => {
  const model = new Model(`
    initiallyP(flush). happens(spend, 20). terminates(spend, flush, T).
    happens(fee, T) :- not_holdsAt(flush, T).`);
  for (const goal of ['happens(fee, T)', 'not happens(fee, 30)', 'holdsAt(flush, 21)'])
    stops(t, model, goal, 'no-first-instant', 3, /`fee`.*just after 20, but not at 20/);
  expect(t, model, { 'holdsAt(flush, 20)': ['yes'], 'happens(E, 20)': ['E = spend'] });
});

test('a strict threshold has no first instant', (t) => {
  const model = new Model(`
    initiallyP(filling). trajectory(filling, T1, level(X), T2) :- X #= 2 * (T2 - T1).
    happens(spill, T) :- holdsAt(level(X), T), X #> 7.`);
  stops(t, model, 'happens(spill, T)', 'no-first-instant', 3, /just after 7\/2/);
  expect(t, model, { 'holdsAt(level(X), 3.5)': ['X = 7'] });
});

test('a ball that halves its speed answers until its bounces pile up', (t) => {
  const model = new Model(`
    happens(bounce(V), T) :- holdsAt(flight(V), T), holdsFor(flight(V), V, T).
    initiallyP(flight(8)). terminates(bounce(V), flight(V), T). initiates(bounce(V), flight(W), T) :- W #= V / 2.`);
  stops(t, model, 'holdsAt(flight(V), 16)', 'zeno', 2, /toward time 16\b/);
  stops(t, model, 'not holdsAt(flight(_), 20)', 'zeno', 2, /toward time 16\b/);
  t.is(model.events('T #< 15.6'), 'bounce(8)@8 bounce(4)@12 bounce(2)@14 bounce(1)@15 bounce(1/2)@31/2');
  expect(t, model, { 'holdsAt(flight(V), 15.999)': ['V = 1/1024'] });
});

test('a series that draws together but ends is not Zeno', (t) => {
  const model = new Model(`
    happens(bounce(V), T) :- holdsAt(flight(V), T), holdsFor(flight(V), V, T).
    initiallyP(flight(8)). terminates(bounce(V), flight(V), T).
    initiates(bounce(V), flight(W), T) :- W #= V / 2, W #> 0.000001.`);
  expect(t, model, { 'holdsAt(flight(V), 16)': [] });
});

for (const [kind, rule] of Object.entries({
  'a trigger': 'happens(b, T) :- happens(a, T), holdsAt(f, T + 1).',
  'a negation': 'happens(b, T) :- happens(a, T), not happensIn(c, T, T + 3).',
  'an effect': 'initiates(a, g, T) :- holdsAt(f, T + 1).',
})) {
  test(`${kind} that reads the future`, (t) => {
    const model = new Model(`initiallyP(f). happens(a, 3). happens(c, 5).\n${rule}`);
    stops(t, model, 'holdsAt(f, 4)', 'future', 2, /at 3/);
    expect(t, model, { 'holdsAt(f, 3)': ['yes'] });
  });
}

test('an event that defeats its own trigger', (t) => {
  const model = new Model(`happens(early, 1). happens(a, 2).
    happens(b, T) :- happens(a, T), not happens(b, T).`);
  stops(t, model, 'happens(b, T)', 'self-defeating', 2, /`b` defeats its own trigger at 2/);
  expect(t, model, { 'happens(E, 1)': ['E = early'] });
});

test('an event or a fluent that is not ground', (t) => {
  const event = new Model('happens(a, 5).\nhappens(b(X), T) :- happens(a, T).');
  stops(t, event, 'happens(b(X), T)', 'not-ground', 2, /event `b\(.+\)` at 5/);
  const fluent = new Model('happens(a, 5).\ninitiates(a, level(X), T) :- X #> 0.');
  stops(t, fluent, 'holdsAt(level(1), 6)', 'not-ground', 2, /fluent `level\(.+\)` at 5/);
});

test('times that are not on a timeline', (t) => {
  stops(t, new Model('happens(a, -1).'), 'happens(a, T)', 'time', 1, /-1/);
  stops(t, new Model('happens(a, noon).'), 'happens(a, T)', 'time', 1, /noon/);
  stops(t, new Model('max_time(1).\nmax_time(2).'), 'happens(a, T)', 'time', 2, /more than one/);
  const early = new Model('#parameter at(A) :- A #> -5, A #< 5.\nhappens(a, T) :- at(T). initiates(a, f, T).');
  t.like(early.query('not holdsAt(f, 6)'), { status: 'stopped', stop: { code: 'time' } });
});

test('a question about all of an endless timeline stops at the limit on events', (t) => {
  const model = new Model('#limit events 50. happens(tick, 0). happens(tick, T) :- happens(tick, T - 2).');
  t.like(model.query('happens(tick, T), happens(tick, T + 1)'), { status: 'stopped', stop: { code: 'events' } });
  expect(t, model, { 'happens(tick, 21)': [] });
});

test('a trigger that is true over a stretch fires at its start, and again once it has been false', (t) => {
  const model = new Model('happens(a, T) :- (T #>= 20, T #=< 100 ; T #>= 50, T #< 110 ; T #>= 120).');
  t.is(model.events(), 'a@20 a@120');
  remarks(t, model, 'happens(a, T)', 'stretch', /from 20/);
});

test('two events that disagree get a warning, and one that resets a fluent does not', (t) => {
  const text = 'happens(on, 1). initiates(on, lit, T). terminates(off, lit, T).';
  const rivals = new Model(`${text} happens(off, 1).`);
  expect(t, rivals, { 'holdsAt(lit, T)': ['1 < T'] });
  remarks(t, rivals, 'holdsAt(lit, 2)', 'conflict', /at 1, `on` initiates `lit` and `off` terminates it/);
  t.deepEqual(new Model(`${text} terminates(on, lit, T).`).codes('holdsAt(lit, 2)'), []);
});

const FILLING = `
  happens(open, 3). initiates(open, filling, T). terminates(close, filling, T).
  trajectory(filling, T1, level(X), T2) :- X #= T2 - T1.`;

test('a fluent with two values at once', (t) => {
  const model = new Model(`${FILLING} happens(open, 5).`);
  expect(t, model, { 'holdsAt(level(X), 6)': ['X = 3', 'X = 1'] });
  remarks(t, model, 'holdsAt(level(X), 6)', 'two-values', /after 5/);
});

test('a safety result is vacuous where its fluent has no value', (t) => {
  const model = new Model(`${FILLING} happens(close, 5). high(T) :- holdsAt(level(X), T), X #> 10.`);
  expect(t, model, { 'high(T)': [] });
  remarks(t, model, 'high(T)', 'vacuous', /0 ≤ T ≤ 3 and for T > 5/);
  remarks(t, model, 'not high(_)', 'vacuous', /level/);
  t.deepEqual(model.codes('T #> 3, T #=< 5, high(T)'), []);
});

for (const library of LIBRARIES) {
  test(`<${library}> a question past max_time/1 gets a warning`, (t) => {
    remarks(t, new Model('initiallyP(f). max_time(10).', library), 'holdsAt(f, 11)', 'horizon', /max_time\(10\)/);
  });

  test(`<${library}> misspelt names are caught`, (t) => {
    const model = new Model('fluent(lit). event(off). initiallyP(lit). terminates(of, lti, T).', library);
    t.deepEqual(
      model.warnings.map(({ code }) => code),
      ['unknown-event', 'unknown-fluent'],
    );
    t.like(new Model('initiallyP(lit).', library).remarks('holdsAt(litt, 1)'), [
      { code: 'unknown-fluent', hint: 'Did you mean `lit/0`?' },
    ]);
  });
}

test('a narrated event past max_time/1 is not dropped in silence', (t) => {
  t.deepEqual(new Model('max_time(10). happens(b, 11).').codes('happens(b, T)'), ['horizon']);
});

test('holdsAt/2 without axioms points to <ec>', (t) => {
  const [warning] = new Model('initiallyP(lit).', null).remarks('holdsAt(lit, 1)');
  t.regex(warning.hint, /#include <ec>\./);
});

for (const [title, text] of Object.entries({
  'an event that ends its own trigger': `
    happens(go, 1). initiates(go, f, T).
    happens(off, T) :- holdsAt(f, T). terminates(off, f, T).`,
  'two modes that start from the last value': THERMOSTAT,
})) {
  test(`<bec> stops on ${title}, and points to <ec>`, (t) => {
    const { status, stop } = new Model(text, 'bec').query('happens(off, T)');
    t.is(status, 'stopped');
    t.not(stop.code, 'timeout');
    t.regex(stop.hint, /<ec>/);
  });
}

test('a head that is nearly a word of the calculus gets a warning, unless a rule calls it', (t) => {
  const hints = (text) => new Model(text).warnings.map(({ hint }) => hint);
  t.deepEqual(hints('terminates(off, lit). initially(lit). holds_at(dim, T) :- holdsAt(lit, T). happened(a, 1).'), [
    'Did you mean `terminates/3`?',
    'Did you mean `initiallyP/1`?',
    'Did you mean `holdsAt/2`?',
  ]);
  t.deepEqual(hints('initially(lit). initiallyP(F) :- initially(F). initiallyN(dim).'), []);
});
