import test from 'ava';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { outputText } from '../../dist/kernel/display/text.js';
import { answer, answers, failure, outputs, step } from './samples.js';

const why = (proof) => ({ kind: 'why', goal: 'p(0)', status: 'yes', proof });
const htmlOf = async (output) => (await toBundle(output)).data['text/html'];

/** Each step but the last rests on the next, `uses` times over. */
function ladder(length, uses) {
  const rung = (_, n) => step(`p(${n})`, n + 1 < length ? Array(uses).fill(n + 1) : []);
  return { roots: [0], steps: Array.from({ length }, rung) };
}

test('a shared subproof is shown once and referred to', async (t) => {
  for (const shown of [outputText(outputs.why), await htmlOf(outputs.why)]) {
    t.is(shown.split('happens(completed,181)').length, 2);
    t.regex(shown, /\[1\][^]*see \[1\] above/);
  }
});

test('a proof that is exponential as a tree is linear as text', (t) => {
  t.is(outputText(why(ladder(200, 2))).split('\n').length, 400);
});

test('a proof 100,000 steps deep is whole as text, without quadratic indentation', (t) => {
  const lines = outputText(why(ladder(100_000, 1))).split('\n');
  t.regex(lines.at(-1), /^ {62}\(depth 99999\) p\(99999\)$/);
});

test('HTML caps a proof and says so, more tightly under an answer', async (t) => {
  const proof = ladder(100_000, 2);
  const asked = await htmlOf(why(proof));
  const folded = await htmlOf(answers('p(0)', [answer({}, { proof })]));
  t.regex(asked, /Showing 31 of 100,000 steps/);
  t.regex(folded, /Showing 13 of 100,000 steps/);
  t.true(asked.length < 20_000);
});

test('a step with very many premises shows the first and counts the rest', async (t) => {
  const facts = Array.from({ length: 200_000 }, (_, n) => step(`q(${n})`));
  const root = step('all', [...facts.keys()]);
  t.regex(await htmlOf(why({ roots: [facts.length], steps: [...facts, root] })), /199,701 premises not shown/);
});

test('a proof that the solver cut says so', (t) => {
  t.regex(outputText(why({ ...ladder(3, 1), truncated: true })), /deepest steps are left out/);
});

test('a failure with very deep causes is cut', async (t) => {
  let deep = failure;
  for (let level = 0; level < 50_000; level++) deep = { ...failure, causes: [deep] };
  t.regex(await htmlOf({ kind: 'why', goal: 'p', status: 'no', failure: deep }), /1 more rule not shown/);
});
