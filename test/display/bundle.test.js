import test from 'ava';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { check, checks, outputs } from './samples.js';

const htmlOf = async (output) => (await toBundle(output)).data['text/html'];
const headings = (html) => Array.from(html.matchAll(/<th [^>]*>(.*?)<\/th>/g), ([, text]) => text);

const HOSTILE = `<img src=x onerror="alert(1)">'&\\`;
const STRUCTURAL = new Set(
  'kind status more verdict declared severity variables value time x y from to P V'.split(' '),
);

/** The same output, with markup in every piece of text that a user can choose. */
function withMarkup(value, key) {
  if (typeof value === 'string') return STRUCTURAL.has(key) ? value : value + HOSTILE;
  if (Array.isArray(value)) return value.map((item) => withMarkup(item, key));
  if (typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withMarkup(item, name)]));
}

for (const [name, output] of Object.entries(outputs)) {
  test(`${name}: has text and one rich form, the same every time`, async (t) => {
    const bundle = await toBundle(output);
    const figure = output.kind === 'timeline' || output.kind === 'plot';
    const rich = figure ? ['application/vnd.vegalite.v5+json', 'image/svg+xml'] : ['text/html'];
    t.deepEqual(Object.keys(bundle.data), [...rich, 'text/plain']);
    t.deepEqual(await toBundle(output), bundle);
    t.notRegex(JSON.stringify(bundle.data), /undefined|NaN|\[object|<style/);
  });

  if (output.kind === 'stats') continue;
  test(`${name}: users' text stays text`, async (t) => {
    const { data } = await toBundle(withMarkup(output));
    const markup = data['text/html'] ?? data['image/svg+xml'];
    t.true(markup.includes('&lt;img'));
    t.notRegex(markup, /<img|<[^>]*onerror="/);
  });
}

test('a table has a column a variable, and others only when they are used', async (t) => {
  const html = await htmlOf(outputs.overdose);
  t.deepEqual(headings(html), ['#', 'T', 'X']);
  t.true(html.includes('295 &lt; T ≤ 300'));
  t.true(html.includes('340 &lt; T &lt; 340.5'));
  t.deepEqual(headings(await htmlOf(outputs.region)), ['P', 'V', 'M', 'where', 'for example', 'assuming']);
});

test('each standing of a check has its own words', async (t) => {
  const words = {
    ok: '✓ OK',
    fail: '✗ FAIL',
    known: '✗ FAIL (known)',
    unexpected: '! UNEXPECTED',
    undecided: '⚠ STOPPED',
  };
  for (const [name, text] of Object.entries(words)) t.true((await htmlOf(outputs[name])).includes(`>${text}</b>`));
  t.regex(await htmlOf(outputs.known), /was last terminated at 120/);
});

test('checks and reports carry their data as metadata', async (t) => {
  t.deepEqual((await toBundle(outputs.ok)).metadata, { eventcalc: { check: checks[0] } });
  t.deepEqual((await toBundle(outputs.report)).metadata, { eventcalc: { checks } });
  t.deepEqual((await toBundle(outputs.overdose)).metadata, {});
});

test('a report does not fold away a check that holds only vacuously', async (t) => {
  const diagnostics = [{ severity: 'warning', code: 'vacuous', message: 'total has no value after 180.' }];
  const html = await htmlOf({ kind: 'report', checks: [check('ok', { scenario: 'fixed', diagnostics })] });
  t.true(html.includes('Warning: total has no value after 180.'));
  t.false(html.includes('<details'));
});

test('dollar signs in a label are not typeset as mathematics', async (t) => {
  t.regex(
    await htmlOf({ kind: 'check', check: check('ok', { label: '$5 to $9' }) }),
    /^<div class="[^"]*mathjax_ignore/,
  );
});
