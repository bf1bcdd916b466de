import { createRequire } from 'node:module';
import Ajv from 'ajv';
import test from 'ava';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { crowdedTimeline, plot, segment, span, timeline, zeno } from './samples.js';

const require = createRequire(import.meta.url);
const vega = require('vega');
const vegaLite = require('vega-lite');
const validate = new Ajv({
  strict: false,
  validateFormats: false,
  inlineRefs: false,
  code: { optimize: false },
}).compile(require('vega-lite/build/vega-lite-schema.json'));

async function draw(output) {
  const { data } = await toBundle(output);
  return { spec: data['application/vnd.vegalite.v5+json'], svg: data['image/svg+xml'] };
}
const ofTimeline = (changes) => ({ kind: 'timeline', timeline: { ...timeline, ...changes } });
const ofPlot = (changes) => ({ kind: 'plot', plot: { ...plot, ...changes } });
const valuesOf = (view, type) => view.layer.filter(({ mark }) => mark.type === type).map(({ data }) => data.values);

/** Runs a spec as a front end would, and gathers Vega-Lite's complaints. */
async function run(spec) {
  const complaints = [];
  const logger = vega.logger(vega.Warn, undefined, (_method, _level, message) => complaints.push(message));
  const view = new vega.View(vega.parse(vegaLite.compile(spec, { logger }).spec), { renderer: 'none' });
  return { view: await view.runAsync(), complaints };
}

const nothing = { events: [], lanes: [], curves: [], shades: [] };
const huge = 10n ** 400n;
const awkward = ['__proto__', 'constructor', 'a.b[0]\'"\\', '"+alert(1)+"'];
const counterexample = ofTimeline({
  events: [...timeline.events, { name: 'hazard', time: '200', narrated: true, input: true }],
  marks: [
    { label: 'deadline', span: span(200, 450) },
    { label: 'no alarm', span: span(450, 450), fault: true },
  ],
});
const logged = ofTimeline({
  unit: 's',
  calendar: { origin: Date.UTC(2026, 2, 1, 8), step: 1000, isDated: true, zone: '+01:00' },
});
const figures = {
  'a timeline on the calendar': logged,
  'a timeline with a slider': ofTimeline({
    sliding: {
      ...{ title: '', range: timeline.range, focus: timeline.focus, lanes: [], curves: [], shades: [], allowed: [[]] },
      sliders: [{ label: awkward[3], from: '0', to: '9', step: '1/10', value: '1' }],
      events: awkward.map((name) => ({ name, pieces: [{ region: [], from: ['-1', '-2'], to: ['-1', '-2'] }] })),
    },
  }),
  'a timeline with inputs and marks': counterexample,
  'a timeline': ofTimeline({}),
  'a stopped timeline': ofTimeline({ stop: zeno }),
  'an empty timeline': ofTimeline({ ...nothing, range: { from: '0', to: '0' }, focus: { from: '0', to: '0' } }),
  'a timeline of events alone': ofTimeline({ ...nothing, events: timeline.events }),
  'a timeline of curves alone': ofTimeline({ ...nothing, curves: timeline.curves }),
  'a curve with no value in view': ofTimeline({ curves: [{ fluent: 'f(_)', segments: [segment(900, 1, 999, 1)] }] }),
  'values with hundreds of digits': ofTimeline({
    curves: [{ fluent: 'f(_)', segments: [segment(0, `${huge + 1n}/${huge}`, 300, huge)] }],
  }),
  'names that look like code': ofTimeline({
    events: awkward.map((name) => ({ name, time: '1', narrated: true })),
    lanes: awkward.map((fluent) => ({ fluent, spans: [span(1, 2)] })),
    curves: [{ fluent: awkward[2], segments: [segment(0, 1, 9, 1)] }],
  }),
  'a plot': ofPlot({}),
  'a plot with names that look like code': ofPlot({
    goal: awkward.join(),
    x: { ...plot.x, name: awkward[2] },
    series: awkward.map((label) => ({ ...plot.series[0], label })),
  }),
  'an empty plot': ofPlot({ series: [{ label: 'p(T,X)', segments: [], regions: [] }] }),
};

for (const [name, output] of Object.entries(figures)) {
  test(`${name} is valid Vega-Lite 5, and draws`, async (t) => {
    const { spec, svg } = await draw(output);
    t.true(validate(JSON.parse(JSON.stringify(spec))), JSON.stringify(validate.errors?.slice(0, 3)));
    t.deepEqual((await run(spec)).complaints, []);
    t.regex(svg, /^<svg /);
    t.notRegex(svg, /NaN|undefined|Infinity| id=/);
  });
}

test('a timeline opens on its focus, and a value axis fits what is in view', async (t) => {
  const { view } = await run((await draw(ofTimeline({}))).spec);
  const [from, to] = view.scale('x').domain();
  t.true(-10 < from && from < 0 && 400 < to && to < 410, `${from} to ${to}`);
  t.true(view.scale('concat_1_y').domain()[1] < 40);
});

test('the panels of a timeline zoom on the same field', async (t) => {
  const { spec } = await draw(ofTimeline({}));
  const zooming = spec.vconcat.map((panel) => panel.layer.find((layer) => layer.params).encoding.x ?? panel.encoding.x);
  t.deepEqual(new Set(zooming.map(({ field }) => field)), new Set(['x']));
});

test('a curve has dots at its jumps and gaps, and none at its bends', async (t) => {
  const { spec } = await draw(ofTimeline({}));
  const dots = (panel) => valuesOf(panel, 'point')[0].map(({ x, y, open }) => `${x},${y}${open ? ' open' : ''}`);
  t.deepEqual(dots(spec.vconcat[1]), ['0,0']);
  t.deepEqual(dots(spec.vconcat[2]), ['0,5', '100,5', '100,9 open', '200,2', '260,4 open']);
});

test('inputs and marks are in every form, and the first view takes in the marks', async (t) => {
  const { spec, svg } = await draw(counterexample);
  t.true((await run(spec)).view.scale('x').domain()[1] > 450);
  t.regex(svg, />deadline<.*>no alarm<.*>input</);
  const text = (await toBundle(counterexample)).data['text/plain'];
  t.regex(text, /200 +input +hazard/);
  t.regex(text, /Marked:\n +deadline +\(200, 450\]\n +no alarm +at 450/);
});

test('the time axis has the unit, or the log’s own dates and times', async (t) => {
  t.regex((await draw(ofTimeline({ unit: 'min' }))).svg, />time \(min\)</);
  t.regex((await draw(logged)).svg, />08:05<.*>time, from 2026-03-01 \(\+01:00\)</);
});

test('tooltips give exact values', async (t) => {
  const { spec } = await draw(ofTimeline({}));
  t.is(valuesOf(spec.vconcat[0], 'point')[0][2].tip, 'patient_bolus_requested at 119.5');
});

test('a figure that stopped early says so', async (t) => {
  t.regex((await draw(ofTimeline({ stop: zeno }))).svg, /Stopped at 7200.*bounce happens/);
  t.regex((await draw(ofPlot({ stop: zeno }))).svg, /Stopped early/);
});

test('10,000 events share rows, are all there to zoom into, and make a bounded picture', async (t) => {
  const { spec, svg } = await draw({ kind: 'timeline', timeline: crowdedTimeline() });
  t.deepEqual(spec.params[0].value.slice(0, 2), ['audit', 'deposit(…)']);
  t.is(valuesOf(spec.vconcat[0], 'point')[0].length, 10_000);
  t.true(svg.length < 250_000);
});

test('regions have their open edges dashed, and no edge where they join or leave the frame', async (t) => {
  const { spec } = await draw(ofPlot({ series: [{ ...plot.series[1], segments: [] }] }));
  t.deepEqual(
    valuesOf(spec, 'rule')[0].map(({ x, y, x2, y2, open }) => `${x},${y} ${x2},${y2}${open ? ' dashed' : ''}`),
    ['300,0.6 320,0.6', '320,0.9 300,0.6 dashed', '320,0.6 360,0.6', '360,0.9 320,0.9 dashed'],
  );
});

test('several series have a legend', async (t) => {
  t.regex((await draw(ofPlot({}))).svg, />overdose\(T,X\)<.*>unsafe\(T,X\)</);
});
