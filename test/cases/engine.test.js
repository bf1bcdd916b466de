import test from 'ava';
import { solve } from './solve.js';

const bindingsOf = ({ answers }) => answers.map(({ bindings }) => bindings);
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test('findall counts one answer once where its proofs overlap in time', async (t) => {
  const { code, stderr, json } = await solve('wrong/findall-overlap-in-time', '--json');
  t.is(code, 1);
  t.regex(stderr, /FAIL/);
  t.deepEqual(bindingsOf(json[1]), [{ N: '0' }, { N: '1' }]);
});

test('a variable of the head in the template of findall is not local', async (t) => {
  const { stderr, json } = await solve('wrong/findall-time-in-template', '--json');
  t.regex(stderr, /FAIL/);
  t.deepEqual(json.map(bindingsOf), [[{ N: '1' }], [{ N: '0' }, { N: '1' }, { N: '2' }]]);
});

test('equal doses count twice as events, and get a warning where they count once', async (t) => {
  const { json } = await solve('wrong/equal-doses', '--json');
  t.deepEqual(json.map(bindingsOf), [[{ L: '[5,3]', S: '8' }], [{ L: '[5,5,3]', S: '13' }]]);
  t.deepEqual(json.map(codesOf), [['dropped-repeat'], []]);
  t.true(json[0].diagnostics[0].doubt);
});

test('under library(scasp) findall counts derivations', async (t) => {
  const { json } = await solve('scasp/findall-repeats', '--json');
  t.deepEqual(bindingsOf(json[0]), [{ L: '[4,4,9]' }]);
});

test('an expression in a fluent is compared by its value', async (t) => {
  const { stderr, json } = await solve('wrong/expression-in-fluent', '--json');
  t.regex(stderr, /FAIL/);
  t.like(json, [{ status: 'yes' }, { status: 'yes' }]);
});

test('a goal and its negation do not both hold', async (t) => {
  const { json } = await solve('wrong/goal-and-its-negation', '--json');
  t.like(json[0], { status: 'stopped', stop: { code: 'expression' } });
});

test('an odd loop through call/1 leaves no model', async (t) => {
  const { json } = await solve('wrong/odd-loop-through-call', '--json');
  t.deepEqual([json[0].status, codesOf(json[0])], ['no', ['no-model']]);
});

test('a query that fixes every choice has one answer', async (t) => {
  const { json } = await solve('stops/fixed-choices', '--json', '--timeout', '30');
  t.deepEqual([json[0].status, json[0].more, bindingsOf(json[0])], ['yes', 'no', [{ N: '14' }]]);
});

test('elimination heeds the time limit', async (t) => {
  const { json } = await solve('stops/timeout-in-elimination', '--json', '--timeout', '0.2');
  t.like(json[0], { status: 'stopped', stop: { code: 'timeout' } });
});
