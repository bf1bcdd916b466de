// Slips that would let a violated check pass in silence, and sound models that look like them.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { Program } from '../../dist/solver/index.js';
import { solve } from './solve.js';

for (const [name, ...patterns] of [
  ['doubtful/compared-with-text', /line 8, column 40: warning: M gets `'630kg'` from line 7/],
  ['doubtful/date-as-subtraction', /line 3, .*looks like a date/, /line 5, .*read as a subtraction/],
  ['doubtful/greatest-level', /line 6, column 30: warning: sup\/2 sees one piece/],
  ['doubtful/misspelt-effect', /line 6, column 18: warning: nothing makes the fluent `openning/, /mean `opening/],
  ['doubtful/misspelt-event', /line 6, column 9: warning: no rule responds to the event `stpo/, /mean `stop/],
  ['doubtful/passes-for-no-reason', /Mx is used only once/, /mean `overdose`/, /mean `occluded/, /`mx\(1,2\)` is not/],
  ['doubtful/small-letter-for-time', /line 6, column 27: warning: `t` is not a time/, /line 9, column 29: warning/],
  ['doubtful/unify-for-arithmetic', /line 6, column 43: warning: = does no arithmetic/, /Write #=/],
  ['doubtful/vacuous-after-64-reads', /`level\(_\)` has no value for T = 150/],
  ['doubtful/variable-used-once', /T1 and T are each used only once/],
  ['textbook/balloon', /`antiTrajectory\/4` .* has no effect/, /#include <dec>/],
  ['textbook/conflicting-effects', /at 1, `open` initiates `isOpen` and `close` terminates it/],
  ['textbook/elapsed-time', /line 6, column 35: warning: D is a time on the clock.* jumps/, /D - T\. .*<dec>/],
  ['textbook/event-with-duration', /`happens\/3` .* has no effect/],
  ['textbook/holdsat-as-initial-state', /write initiallyP\/1.*#include <dec>/],
  ['textbook/initially-released', /`loaded` is released/],
  ['textbook/russian-turkey', /line 4, column 16: warning: `loaded` is released/, /#include <dec>/],
]) {
  test(`${name} is warned of`, async (t) => {
    const { text } = await solve(name);
    for (const pattern of patterns) t.regex(text, pattern);
  });
}

const DOOR = `#include <ec>.
  initiates(press, opening, T). terminates(halt, opening, T). happens(press, 1).
  initiates(switch_on, lamp, T). happens(switch_on, 2).
  initiallyP(level(tank, 50)). initiallyP(mode(overdose)).`;

const unmarked = (text) => text.replace('§', '');

// Rules, a check that passes only by a slip, and the code of its doubt. § marks where the caret belongs.
for (const [rules, goal, code] of [
  ['', 'not holdsAt(§openin, _)', 'unknown-fluent'],
  ['', 'not holdsAt(§flooded, _)', 'unknown-fluent'],
  ['', 'not holdsAt(§level(50), _)', 'unknown-fluent'],
  ['', 'not holdsAt(§press, _)', 'unknown-fluent'],
  ['', 'not happens(§opening, _)', 'unknown-event'],
  ['', 'not happens(§pres, _)', 'unknown-event'],
  ['', 'not holdsAt(level(§tnak, _), _)', 'unknown-fluent'],
  ['', 'not (holdsAt(level(X, §tank), _), X #> 10)', 'unknown-fluent'],
  ['', 'not holdsAt(level(tank, §x), _)', 'unknown-fluent'],
  ['', 'not holdsAt(§mode(3), _)', 'unknown-fluent'],
  ['', 'not (holdsAt(mode(M), _), M = §overdoze)', 'unknown-fluent'],
  ['', 'not holdsAt(level(tank, 25 §+ 25), _)', 'expression-as-term'],
  ['', 'not (holdsAt(level(tank, X), _), X §= 25 * 2)', 'expression-as-term'],
  ['', 'not holdsAt(_, §opening)', 'not-a-time'],
  ['', 'not §opening', 'undefined-predicate'],
  ['', 'not §holdAt(opening, _)', 'undefined-predicate'],
  ['', 'not §holdsAt(opening, -1)', 'horizon'],
  ['max_time(10).', 'not §holdsAt(opening, 11)', 'horizon'],
  ['max_time(10). §happens(halt, 11).', 'not happens(halt, _)', 'horizon'],
  ['initiallyP(alarm(zone(north))).', 'not holdsAt(alarm(zone(§nroth)), _)', 'unknown-fluent'],
  ['terminates(halt, running, T).', 'not holdsAt(§running, _)', 'unknown-fluent'],
  ['safe :- not §broken.', 'safe', 'undefined-predicate'],
  ['in(M) :- holdsAt(mode(M), _).', 'not in(§overdoze)', 'unknown-name'],
  ['bad(§overdoze).', 'not (bad(M), holdsAt(mode(M), _))', 'unknown-fluent'],
  ['hazard(fire). hazard(flood). §hazrad(smoke).', 'not (hazard(H), H \\= fire, H \\= flood)', 'stray-head'],
  ['limit(tank, 10).', 'not (limit(M, §tank), M #< 50)', 'unknown-name'],
  ['happens(§hlat, 3).', 'holdsAt(opening, 5)', 'unknown-event'],
  ['happens(§halt(hard), 3).', 'holdsAt(opening, 5)', 'unknown-event'],
  ['happens(halt, 0). happens(§hatl, 3).', 'holdsAt(opening, 5)', 'unknown-event'],
  ['initiates(turn(left), leaning, T). happens(turn(§lfet), 1).', 'not holdsAt(leaning, _)', 'unknown-event'],
  ['initiates(§prses, alarm, T).', 'not holdsAt(alarm, _)', 'unknown-event'],
  ['initiates(halt, alarm, T). initiates(press, §alram, T).', 'not holdsAt(alarm, _)', 'unknown-fluent'],
  ['initiates(halt, alarm, T). initiates(alarm, §press, T).', 'not holdsAt(alarm, _)', 'wrong-role'],
  ['happens(beep, T) :- happens(§opening, T).', 'not happens(beep, _)', 'wrong-role'],
  ['happens(beep, T) :- holdsFor(§press, 2, T).', 'not happens(beep, _)', 'unknown-fluent'],
  ['happens(beep, T) :- holdsFor(§opning, 2, T). initiates(beep, loud, T).', 'not holdsAt(loud, _)', 'unknown-fluent'],
  ['initiates(halt, alarm, T). §initiate(press, alarm, T).', 'not holdsAt(alarm, _)', 'stray-head'],
  ['initiates(halt, alarm, T). §initiates(press, alarm).', 'not holdsAt(alarm, _)', 'stray-head'],
  ['initiates(halt, alarm, T). §initially(alarm).', 'not holdsAt(alarm, _)', 'stray-head'],
  ['max(ten). cap(X) :- max(X).', 'not (holdsAt(level(tank, X), _), cap(§M), X #> M)', 'not-a-number'],
  ["max('10'). over(A, B) :- A #> B.", 'not (holdsAt(level(tank, X), _), max(§M), over(X, M))', 'not-a-number'],
  ['over(A, B) :- A #> B.', 'not over(50, §ten)', 'unknown-name'],
  [
    "initiates(put(W), load(W), T). happens(put(5), 1). happens(put('700'), 2).",
    'not (holdsAt(load(§L), _), L #> 630)',
    'not-a-number',
  ],
  ['due(noon).', 'not (due(§T), holdsAt(opening, T))', 'not-a-time'],
  [
    'initiates(press, level(tank, X §+ 1), T) :- holdsAt(level(tank, X), T).',
    'not holdsAt(level(tank, 51), _)',
    'expression-as-term',
  ],
  ['ok :- holdsAt(level(tank, Level), 0), §Levl #< 10.', 'ok', 'singleton'],
  ['state(door, §Open). state(hatch, open).', 'state(door, closed)', 'singleton'],
  ['terminates(press, mode(§Overdose), T).', 'not holdsAt(mode(_), 5)', 'singleton'],
  ['calm :- holdsAt(§Opening, 0).', 'calm', 'singleton'],
  ['§depth(t1, 1,5). depth(t2, 0.5).', 'not (depth(_, D), D #> 1)', 'stray-head'],
  ['depth(t1, 0). depth(t2, 0). §depth(3).', 'forall(depth(_, D), D #< 1)', 'stray-head'],
  ['peak(S) :- holdsAt(level(tank, X), _), §sup(X, S).', 'peak(50)', 'one-piece'],
]) {
  test(`${rules} #check ${goal} is in doubt`, (t) => {
    const program = new Program(unmarked(`${DOOR}\n${rules}`));
    const { status, diagnostics } = program.check(unmarked(goal));
    t.is(status, 'yes');
    const doubt = diagnostics.find((each) => each.code === code);
    t.true(doubt?.doubt, JSON.stringify(diagnostics));
    const marked = goal.includes('§') ? goal : rules;
    t.deepEqual([doubt.excerpt, doubt.caret], [unmarked(marked), marked.indexOf('§')]);
    t.deepEqual(program.check('holdsAt(lamp, 5)').diagnostics, [], 'a check that does not depend on the slip');
  });
}

for (const [rules, goal] of [
  ['initiates(smoke, alarm, T).', 'not holdsAt(alarm, _)'],
  ['happens(siren, T) :- happens(smoke, T).', 'not happens(siren, _), not happens(smoke, _)'],
  ['initiates(set(M), state(M), T). happens(set(idle), 1).', 'not holdsAt(state(busy), _)'],
  ['initiates(set(M), state(M), T).', 'not holdsAt(state(busy), _)'],
  ['initiates(lock, locked, T). terminates(unlock, locked, T). happens(lock, 1).', 'holdsAt(locked, 2)'],
  ['initiates(open_a, flow_a, T). initiates(open_b, flow_b, T). happens(open_a, 1).', 'not holdsAt(flow_b, _)'],
  ['initiates(start1, pump1, T). initiates(start2, pump2, T). happens(start1, 1).', 'not holdsAt(pump2, _)'],
  ['initiates(heat, heated, T). initiates(heat, heater, T). happens(switch_off, 3).', 'not holdsAt(heater, _)'],
  ['initiates(alarm, alarm, T). terminates(alarm, opening, T).', 'not holdsAt(alarm, _)'],
  ['happens(sneeze, 2).', 'holdsAt(opening, 3)'],
  ['initiallyN(flooded).', 'not holdsAt(flooded, _)'],
  ['door(front). door(back). initiallyP(shut(front)).', 'not holdsAt(shut(back), _)'],
  ['allowed(alice). allowed(bob).', 'not allowed(mallory)'],
  ['parent(al, bo).', 'not parent(bo, al)'],
  ['overdose(T, X) :- holdsAt(level(tank, X), T), X #> 100.', 'not overdose(T, X)'],
  ['setting(speed, fast). setting(max, 90). max(M) :- setting(max, M).', 'max(M), M #> 50'],
  ['reading(none). reading(3).', 'not (reading(X), X #> 5)'],
  ['reading(faulty). reading(3).', 'not (reading(X), number(X), X #> 5)'],
  ['initiallyP(link(1-2)). edge(1-2).', 'edge(A-B), holdsAt(link(A-B), 0)'],
  ['big(X) :- X #> 3.', 'X = 2 + 2, big(X), big(1 + 4)'],
  ['', 'holdsAt(level(tank, X), 3), sup(X, 50)'],
  ['releases(spin, opening, T).', 'holdsAt(opening, 3)'],
  ['#abducible happens(fault, 3). initiates(fault, failed, T).', 'not holdsAt(failed, 2)'],
  ['state(door, Any). state(hatch, open).', 'state(door, closed)'],
  ['full :- holdsAt(level(Tank, X), 0), X #> 99.', 'not full'],
  ['limit(5). limit(a, 7).', 'limit(5), limit(a, 7)'],
  ['#dynamic limit/1. limit(5). limit(a, 7). limit(b, 7).', 'limit(a, 7)'],
  ['valve(a, 1).', 'forall(valve(_, P), P #< 2), forall(valve(_, 2), false)'],
  ['p(X) :- p(f(X)). p(a). q(f(X)) :- q(X). q(a).', 'q(f(f(a)))'],
]) {
  test(`${rules} #check ${goal} is sound`, (t) => {
    const program = new Program(`${DOOR}\n${rules}`);
    t.like(program.check(goal), { status: 'yes' });
    t.deepEqual([...program.warnings, ...program.check(goal).diagnostics], []);
  });
}

for (const name of ['elapsed-time', 'holdsat-as-initial-state', 'initially-released', 'russian-turkey']) {
  test(`textbook/${name} gets no warning under <dec>`, (t) => {
    const text = readFileSync(new URL(`fixtures/textbook/${name}.pl`, import.meta.url), 'utf8');
    const program = new Program(`${text.replace(/<b?ec>/, '<dec>')} max_time(16).`);
    t.deepEqual([...program.warnings, ...program.query().diagnostics], []);
  });
}

test('under <dec>, a fluent that is open may hold, and a misspelt one is still a slip', (t) => {
  const program = new Program(`#include <dec>. max_time(3). fluent(raining). releases(toss, heads, T).
    initiates(water, soaked, T). happens(toss, 0).`);
  const codes = (goal) => program.query(goal).diagnostics.map(({ code }) => code);
  t.deepEqual([...program.warnings, ...codes('holdsAt(raining, 1), holdsAt(heads, 1), holdsAt(soaked, 1)')], []);
  t.deepEqual(codes('holdsAt(rainnig, 1)'), ['unknown-fluent']);
});

test('a name that a later cell may give is not warned of on loading, unless it nearly matches one', (t) => {
  const codes = (rules) => new Program(`${DOOR}\n${rules}`).warnings.map(({ code }) => code);
  t.deepEqual(codes('bad :- holdsAt(flooded, _), not drained. releases(press, depth(_), T).'), []);
  t.deepEqual(codes('bad :- holdsAt(opneing, _).'), ['unknown-fluent']);
});

test('effects with no library are in doubt, even where a rule defines holdsAt/2', (t) => {
  const program = new Program('initiates(a, f, T). happens(a, 1). holdsAt(g, T) :- holdsAt(f, T).');
  t.like(program.check('not holdsAt(g, _)').diagnostics, [{ code: 'no-axioms', doubt: true }]);
});

const TANK = `#include <ec>. initiates(go, run, T). terminates(halt, run, T). happens(go, 0). happens(halt, 5).
  trajectory(run, T1, level(X), T2) :- X #= T2 - T1.`;

test('a value that is missing is a doubt when the negation is inside a rule', (t) => {
  const program = new Program(`${TANK} safe :- not (holdsAt(level(X), _), X #> 10).`);
  t.like(program.check('safe').diagnostics, [{ code: 'vacuous', doubt: true }]);
});

test('a value that is missing is no doubt when the goal finds the one that it needs', (t) => {
  const program = new Program(`${TANK} high(T) :- holdsAt(level(X), T), X #> 3, not happens(halt, T).`);
  t.like(program.check('high(T)'), { status: 'yes' });
  t.deepEqual(program.check('high(T)').diagnostics, []);
});

test('a search for missing values that is cut short is a doubt', (t) => {
  const program = new Program(`#include <ec>. #limit events 20. initiallyP(run). happens(tick, 1).
    happens(tick, T) :- happens(tick, Last), T #= Last + 1.
    trajectory(run, _, level(X), T) :- X #= T.`);
  const { status, diagnostics } = program.query('holdsAt(level(_), _), not holdsAt(level(9), 1)');
  t.is(status, 'yes');
  t.like(diagnostics, [{ code: 'cut-short', doubt: true }]);
});

test('a doubt that arises in a rule is kept when only its first answer is taken', (t) => {
  const program = new Program(`load(a, 40). load(b, 40). load(c, 40). weight(W) :- load(_, W).
    total(S) :- findall(W, weight(W), L), sum_list(L, S).  total(0).  light(S) :- total(S), S #=< 100.`);
  for (const goal of ['total(S), S #=< 100', 'light(S)', 'light(S)'])
    t.like(program.check(goal).doubts, [{ code: 'dropped-repeat' }], goal);
});

const doubtsOf = (text, goal) => {
  const { status, doubts } = new Program(text).check(goal);
  return [status, ...doubts.map(({ code }) => code)];
};

test('in a plain program, a variable that is only under not makes a check doubtful', (t) => {
  const secure = (body) => doubtsOf(`door(a). door(b). open(b). broken(b). secure :- ${body}.`, 'secure');
  for (const body of ['not open(_)', 'not open(D)', 'not open(D), not broken(D)'])
    t.deepEqual(secure(body), ['yes', 'some-value'], body);
  t.deepEqual(secure('not (open(_), true)'), ['no']);
  t.deepEqual(secure('door(D), not open(D)'), ['yes']);
  t.deepEqual(new Program('open(b). secure :- not open(D).').query('secure').diagnostics, []);
});

test('an input that no rule reads is a doubt, if the goal rests on an event that nothing gives', (t) => {
  const model = '#include <ec>. initiates(press, on, T). initiates(knock, heard, T). #input happens(knock, T).';
  const doubts = (more, goal = 'not holdsAt(on, _)') => doubtsOf(`${model} ${more}`, goal);
  t.deepEqual(doubts('#input happens(button, T).'), ['yes', 'unknown-event']);
  t.deepEqual(doubts('#input happens(button, T).', 'not holdsAt(heard, 0)'), ['yes']);
  t.deepEqual(doubts(''), ['yes']);
  t.deepEqual(doubts('#input happens(button, T). event(button). event(press). event(knock).'), ['yes']);
  t.deepEqual(doubts('#input happens(button, T). used :- happens(button, _).'), ['yes']);
});

test('a counter with no first value is a doubt', (t) => {
  const counter = '#include <ec>. happens(add, 1). initiates(add, n(Y), T) :- holdsAt(n(X), T), Y #= X + 1.';
  const doubts = (more) => doubtsOf(`${counter} ${more}`, 'not (holdsAt(n(X), _), X #> 2)');
  t.deepEqual(doubts(''), ['yes', 'unknown-fluent']);
  for (const start of ['initiallyP(n(0)).', '#quantity n.', 'initiates(reset, n(0), T).'])
    t.deepEqual(doubts(start), ['yes'], start);
});

test('call/1 leaves a variable that is only under not as it is', (t) => {
  t.deepEqual(doubtsOf('#include <ec>. happens(b, 3).', 'call(not happens(b, _))'), ['no']);
  t.deepEqual(doubtsOf('p(a).', 'call(not (p(_), true))'), ['no']);
});

test('a forall over nothing is vacuous', (t) => {
  const text = 'valve(v1, 120). spare(v4).';
  t.deepEqual(doubtsOf(text, 'forall(valve(v4, P), P #=< 100)'), ['yes', 'vacuous']);
  t.deepEqual(doubtsOf(text, 'spare(V), forall(valve(V, P), P #=< 100)'), ['yes', 'vacuous']);
});

test('under <dec>, a state constraint that can only rule narratives out is a doubt', (t) => {
  const text = `#include <dec>. max_time(3). #abducible happens(ignite, T). initiates(ignite, fire, T).
    holdsAt(alarm, T) :- holdsAt(fire, T).`;
  for (const goal of ['not holdsAt(fire, _)', 'not happens(ignite, 0)']) {
    t.deepEqual(doubtsOf(text, goal), ['yes', 'unreleased']);
    t.deepEqual(doubtsOf(`${text} releasedAt(alarm, 0).`, goal), ['no']);
  }
});

test('under <dec>, a look-up that cannot be on the timeline is a doubt', (t) => {
  const text = `#include <dec>. max_time(5). holdsAt(locked, 0). happens(push, 2).
    late :- happens(push, T), U #= T + 10, holdsAt(locked, U).`;
  for (const goal of ['not late', 'not (holdsAt(locked, T), T > 7)', 'happens(push, T), not holdsAt(locked, T - 6)'])
    t.deepEqual(doubtsOf(text, goal), ['yes', 'horizon'], goal);
  t.deepEqual(doubtsOf(text, 'not (happens(push, T), happens(push, T + 1))'), ['yes']);
});
