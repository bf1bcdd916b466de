// The standard problems, as the textbook notebook states them, and the idioms that <ec> warns of.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { packagePath } from '../../dist/kernel/package.js';
import { Program } from '../../dist/solver/index.js';
import { readJson } from '../kernel/helpers/workspace.js';

const { cells } = readJson(packagePath('notebooks/textbook.ipynb'));

/** The rules of one problem, less the lines that start with one of `without`. */
function problem(name, ...without) {
  const left = ['#scenario', '#check', '#possible', '#why', '#timeline', '?-', ...without];
  const lines = cells.find(({ id }) => id === name).source;
  return new Program(`#include <dec>.\n${lines.filter((line) => !left.some((x) => line.startsWith(x))).join('')}`);
}

function values(program, goal) {
  const { answers, more, diagnostics } = program.query(goal);
  return { values: answers.map(({ bindings }) => Object.values(bindings).join(' ')).join(', '), more, diagnostics };
}

const exactly = (values) => ({ values, more: 'no', diagnostics: [] });

for (const [name, goal, expected] of [
  ['yale', 'holdsAt(alive, T)', '0, 1, 2'],
  ['yale', '-holdsAt(alive, T)', '3'],
  ['yale', '-holdsAt(loaded, T)', '0, 3'],
  ['turkey', 'holdsAt(alive, T)', '0, 1, 2, 3'],
  ['turkey', '-holdsAt(alive, T)', '3'],
  ['turkey', 'releasedAt(loaded, T)', '2'],
  ['car', 'happens(steal, T)', '1, 2'],
  ['sink', 'happens(overflow, T)', '5'],
  ['sink', 'holdsAt(level(8), T)', '5, 6, 7, 8'],
  ['sink', 'holdsAt(level(X), 3)', '4'],
  ['falling', 'happens(land, T)', '3'],
  ['falling', 'holdsAt(height(H), 2)', '49/2'],
  ['falling', 'holdsAt(height(H), 5)', '0'],
  ['balloon', 'holdsAt(altitude(60), T)', '2, 6'],
  ['balloon', 'holdsAt(altitude(A), 4)', '40'],
  ['bank', 'happens(fee, T)', '2, 6'],
  ['bank', 'holdsAt(balance(B), 3)', '445'],
  ['telephone', 'holdsAt(talking(ann, bob), T)', '3, 4, 5'],
  ['telephone', 'holdsAt(F, 6)', 'idle(ann), cut_off(bob), busy_tone(cy)'],
]) {
  test(`${name}: ${goal} for ${expected}`, (t) => t.deepEqual(values(problem(name), goal), exactly(expected)));
}

test('the turkey dies in every model of the Yale shooting, and in only some after a spin', (t) => {
  const doubts = (name) => problem(name).check('-holdsAt(alive, 3)').doubts;
  t.deepEqual(doubts('yale'), []);
  t.like(doubts('turkey'), [{ code: 'some-outcome' }]);
  t.is(problem('turkey').check('not holdsAt(alive, 3)').status, 'no');
});

test('with no theft allowed, the missing car is a contradiction', (t) => {
  const { status, diagnostics } = problem('car', '#abducible').query('holdsAt(parked, 1)');
  t.is(status, 'no');
  t.like(diagnostics, [{ code: 'no-model', excerpt: '-holdsAt(parked, 3).' }]);
});

function ported(name, change = (text) => text) {
  const text = readFileSync(new URL(`../cases/fixtures/textbook/${name}.pl`, import.meta.url), 'utf8');
  return new Program(`${change(text.replace(/<b?ec>/, '<dec>'))} max_time(16).`);
}

test('what <ec> reads otherwise has the answers of the books', (t) => {
  t.deepEqual(values(ported('elapsed-time')), exactly('15'));
  t.deepEqual(values(ported('holdsat-as-initial-state'), 'holdsAt(awake, T)'), exactly('0, 1, 2, 3, 4, 5'));
  t.is(ported('initially-released').query().status, 'yes');
  const balloon = ported('balloon', (text) => text.replaceAll('(T2 - T1)', 'T2'));
  t.deepEqual(values(balloon), exactly('1'));
});

test('a trajectory that is still written for the clock is a doubt', (t) => {
  const { doubts } = ported('balloon').check('holdsAt(height(_), 3)');
  t.deepEqual(
    doubts.map(({ code, place, hint }) => [code, place.line, hint]),
    [6, 7].map((line) => ['elapsed-time', line, 'Write T2 in place of T2 - T1.']),
  );
});
