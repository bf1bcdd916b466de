// Models with a violation that lies several inputs deep, or at an exact boundary. Its witness must be a shortest one.
import test from 'ava';
import { Model } from '../events/model.js';

const inputs = (...events) => events.map((event) => `#input happens(${event}, T).`).join(' ');

// What is planted, the model, the check that it breaks, and the fewest inputs that do so.
for (const [name, model, claim, fewest] of [
  [
    'a counter that a lockout does not reset',
    `#quantity tries. #input happens(wrong, T) :- not holdsAt(locked, T).
     initiates(wrong, tries(N), T) :- holdsAt(tries(M), T), N #= M + 1.
     initiates(wrong, locked, T) :- holdsAt(tries(M), T), M #>= 4.
     happens(unlock, T) :- holdsFor(locked, 30, T). terminates(unlock, locked, T).`,
    '"tries <= 5 shall always hold"',
    6,
  ],
  [
    'guards that read the inputs of their instant',
    `${inputs('a', 'd')} #input happens(b, T) :- happens(a, T). #input happens(c, T) :- happens(b, T), not happens(d, T).
     initiates(c, bad, T).`,
    '"bad shall never hold"',
    3,
  ],
  [
    'a guard that reads an edge',
    `${inputs('go')} #input happens(ack, T) :- becomes(p, T). initiates(go, p, T). initiates(ack, bad, T).`,
    '"bad shall never hold"',
    2,
  ],
  [
    'a guard that reads an event of a later round',
    `${inputs('go')} #input happens(ack, T) :- happens(alarm, T).
     initiates(go, p, T). happens(alarm, T) :- becomes(p, T). initiates(ack, bad, T).`,
    '"bad shall never hold"',
    2,
  ],
  [
    'a disjunction with a free time in each branch',
    `${inputs('a', 'b')} initiates(a, p, T). initiates(b, q, T).`,
    'not holdsAt(p, _) ; not holdsAt(q, _)',
    2,
  ],
  ['an event that needs another', inputs('a', 'b'), 'happens(a, _) ; not happens(b, _)', 1],
  [
    'a stored timestamp and an exact gap',
    `${inputs('ping')} initiates(ping, last(T), T). terminates(ping, last(_), T).
     happens(double, T) :- happens(ping, T), holdsAt(last(S), T), T - S #= 7/3.
     initiates(double, one, T). initiates(double, two, T) :- holdsAt(one, T).`,
    '"two shall never hold"',
    3,
  ],
  [
    'absolute times that are far apart',
    `${inputs('fire')} initiates(fire, bad, T) :- T #= 1000. initiates(fire, worse, T) :- T #> 86400, holdsAt(bad, T).`,
    '"worse shall never hold"',
    2,
  ],
  [
    'a timer that ends at the horizon',
    `${inputs('go')} max_time(10). initiates(go, on, T). happens(boom, T) :- holdsFor(on, 10, T).`,
    '"boom shall never happen"',
    1,
  ],
  [
    'data that less than double at each step',
    `#input happens(a(X), T) :- X #> 0, X #< 1. #input happens(b(Y), T) :- holdsAt(v(X), T), Y #> X, Y #< 2 * X.
     #bound simultaneous 1. initiates(a(X), v(X), T) :- not holdsAt(v(_), T).
     initiates(b(Y), v(Y), T). terminates(b(_), v(X), T) :- holdsAt(v(X), T).`,
    'not (holdsAt(v(X), _), X #>= 8)',
    5,
  ],
  [
    'a stretch across an instant that ends and initiates its fluent',
    `${inputs('ask')} #rule "When ask happens, busy shall hold and reply shall happen after 5".
     #rule "When reply happens, busy shall cease".`,
    '"busy shall never hold for 6"',
    2,
  ],
  [
    'a stretch that is open at its end',
    `${inputs('go')} #quantity x. initiates(go, on, T). rate(x, 1, T) :- holdsAt(on, T).`,
    '"x > 3 and x < 5 shall never hold for 2"',
    1,
  ],
  [
    'a stretch that is already too long when its guard starts',
    `${inputs('a')} #input happens(g, T) :- holdsFor(p, D, T), D #> 20. initiates(a, p, T). initiates(g, q, T).`,
    '"While q, p shall never hold for 5"',
    2,
  ],
]) {
  test(name, (t) => {
    const { status, counterexample, narratives } = new Model(model).check(claim);
    t.is(status, 'no');
    t.is(counterexample.inputs.length, fewest);
    t.true(narratives.shortest);
    const facts = counterexample.inputs.map(({ event, time }) => `happens(${event}, ${time}).`);
    t.is(new Model(`${model} ${facts.join(' ')} #bound inputs 0.`).check(claim).status, 'no');
  });
}

for (const [name, guard] of [
  ['holds at no time', 'T #> 5, T #< 3'],
  ['defeats itself', 'not (happens(a, S), S #=< T, S #> T - 5)'],
]) {
  test(`a guard that ${name} is a doubt`, (t) => {
    const model = new Model(`#input happens(a, T) :- ${guard}. initiates(a, bad, T).`);
    t.like(model.check('"bad shall never hold"'), { status: 'yes', doubts: [{ code: 'idle-input' }] });
  });
}
