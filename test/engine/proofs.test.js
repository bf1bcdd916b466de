import test from 'ava';
import { Program, solve } from '../../dist/solver/index.js';

const BIRDS = `bird(tweety).
flies(X) :- bird(X), not abnormal(X).
abnormal(X) :- penguin(X).
penguin(sam).`;

const first = (program, goal) => solve(program, goal, { proofs: true }).answers[0];

/** One indented line for each step. */
function outline(
  { roots, steps },
  text = ({ goal, kind, place }) => `${goal}: ${kind}${place ? ` ${place.line}` : ''}`,
) {
  const lines = (index) => [text(steps[index]), ...steps[index].children.flatMap(lines).map((line) => `  ${line}`)];
  return roots.flatMap(lines);
}

test('a proof gives each step with the line of its clause, and the model lists its literals', (t) => {
  const { proof, model } = first(BIRDS, 'flies(X)');
  t.deepEqual(outline(proof), ['flies(tweety): rule 2', '  bird(tweety): fact 1', '  not abnormal(tweety): negation']);
  t.deepEqual(model.toSorted(), ['bird(tweety)', 'flies(tweety)', 'not abnormal(tweety)']);
});

test('#show filters the model', (t) => {
  t.deepEqual(first(`${BIRDS} #show flies/1, not abnormal/1.`, 'flies(X)').model, [
    'flies(tweety)',
    'not abnormal(tweety)',
  ]);
  t.deepEqual(first('-p(1). q :- -p(1). #show -p/1.', 'q').model, ['-p(1)']);
});

test('#pred gives the steps in English', (t) => {
  const words = `#pred flies(X) :: '@(X) flies'. #pred bird(X) :: '@(X) is a bird'. #pred abnormal(X) :: '@(X) is odd'.`;
  t.deepEqual(
    outline(first(BIRDS + words, 'flies(X)').proof, ({ english }) => english),
    ['tweety flies', '  tweety is a bird', '  there is no evidence that tweety is odd'],
  );
});

test('a proof marks what it assumes', (t) => {
  t.deepEqual(
    outline(first('#abducible rain.\nwet :- rain.', 'wet').proof, ({ goal, kind }) => `${goal}: ${kind}`),
    ['wet: rule', '  rain: assumed'],
  );
  t.deepEqual(outline(first('p :- not q.\nq :- not p.', 'p').proof), [
    'p: rule 1',
    '  not q: negation',
    '    p: assumed',
  ]);
});

test('a step from the cache keeps its proof, and follows its clause when that moves', (t) => {
  const program = new Program(BIRDS, { proofs: true });
  const before = program.query('flies(X)');
  t.deepEqual(program.query('flies(X)').answers, before.answers);
  program.load(`\n\n${BIRDS}`);
  const after = program.query('flies(X)');
  t.is(after.statistics.cacheMisses, 0);
  t.is(outline(after.answers[0].proof)[0], 'flies(tweety): rule 4');
});

test('a subproof that recurs is stored once', (t) => {
  const { proof } = first('tree(0). tree(s(N)) :- tree(N), tree(N).', `tree(${'s('.repeat(40)}0${')'.repeat(40)})`);
  t.deepEqual([proof.steps.length, proof.truncated], [41, undefined]);
});

test('a proof past the limit says that it is cut', (t) => {
  const { proof } = first('#limit proof 50. down(0). down(N) :- N #> 0, M #= N - 1, down(M).', 'down(1000)');
  t.true(proof.truncated && proof.steps.length < 60);
});
