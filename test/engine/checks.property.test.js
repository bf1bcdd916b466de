import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program } from '../../dist/solver/index.js';
import { Model } from '../events/model.js';
import { holds } from '../helpers/property.js';
import { bodyText, isTrue, language, programText, stableModels } from './random-programs.js';

const { program, goal } = language({ p: 0, q: 0, r: 0, s: 0, '-p': 0 });
const isOk = ({ status, doubts }) => status === 'yes' && doubts.length === 0;

test('a verdict is that of the stable models, whatever #show hides', (t) => {
  holds(t, 250, [program, goal, fc.boolean()], (rules, literals, hides) => {
    const text = `#dynamic p/0, q/0, r/0, s/0, -p/0. ${programText(rules)} ${hides ? '#show s/0.' : ''}`;
    const [loaded, body] = [new Program(text), bodyText(literals)];
    const truths = stableModels(rules).map((model) => literals.every((literal) => isTrue(literal, model)));
    const [inSome, inAll] = [truths.includes(true), truths.length > 0 && !truths.includes(false)];
    const isNegation = literals.every(({ not }) => not);
    const verdict = loaded.check(body);
    const about = `\n${text}\n#check ${body}.`;
    assert.equal(verdict.status, (isNegation ? inAll : inSome) ? 'yes' : 'no', about);
    assert.equal(verdict.status === 'yes' && !verdict.doubts.some(({ code }) => code === 'some-outcome'), inAll, about);
    assert.equal(loaded.possible(body).status, inSome ? 'yes' : 'no', about);
    if (verdict.status === 'yes' || truths.length === 0) return;
    const narrowed = new Program(`${text}\n${verdict.counterexample.facts.join('\n')}`);
    assert.deepEqual([narrowed.query('true').status, narrowed.query(body).status], ['yes', 'no'], about);
  });
});

const [event, fluent] = [fc.constantFrom('a', 'b', 'c'), fc.constantFrom('f', 'g')];
const time = fc.integer({ min: 0, max: 6 });
const written = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => parts.map((part, i) => part + (values[i] ?? '')).join(''));
const guard = fc.constantFrom('true', 'stuck', 'not stuck', 'holdsAt(f, T)', 'not holdsAt(g, T)', 'delay(D), D #< T');
const clause = fc.oneof(
  written`happens(${event}, ${time}).`,
  written`#abducible happens(${event}, ${time}).`,
  written`happens(${event}, T) :- delay(T).`,
  written`happens(c, T) :- delay(D), holdsFor(${fluent}, D, T).`,
  written`initiates(${event}, ${fluent}, T) :- ${guard}.`,
  written`initiates(${event}, ${fluent}, T).`,
  written`terminates(${event}, ${fluent}, T) :- ${guard}.`,
  written`:- stuck, holdsAt(${fluent}, ${time}).`,
);
const claim = fc.oneof(
  written`holdsAt(${fluent}, ${time})`,
  written`holdsAt(${fluent}, _)`,
  written`(happens(${event}, T), T #> ${time})`,
);

test('a check is OK only if its negation has no answer', (t) => {
  const seen = new Set();
  holds(t, 120, [fc.array(clause, { minLength: 3, maxLength: 7 }), claim], (clauses, own) => {
    const text = `max_time(8). #abducible stuck. #parameter delay(D) :- D #>= 1, D #=< 4. goal :- ${own}.
      ${clauses.join('\n')}`;
    const model = new Model(text);
    for (const [checked, negation] of [
      ['goal', 'not goal'],
      [`not ${own}`, 'goal'],
    ]) {
      const [verdict, { status }] = [model.check(checked), model.query(negation)];
      seen.add(isOk(verdict) ? 'ok' : verdict.status);
      const about = `\n${text}\n#check ${checked}.`;
      if (isOk(verdict)) assert.equal(status, 'no', about);
      if (verdict.status === 'no' && !verdict.counterexample) assert.equal(model.query('true').status, 'no', about);
      else if (verdict.status === 'no') assert.notEqual(status, 'no', about);
    }
  });
  t.true(['ok', 'yes', 'no'].every((kind) => seen.has(kind)));
});
