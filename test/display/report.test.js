import test from 'ava';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { renderReport } from '../../dist/kernel/report/report.js';
import { check, codeCell, notebookOf, outputs } from './samples.js';

const shown = async (output) => ({ output_type: 'display_data', ...(await toBundle(output)) });
const display = (data, metadata = {}) => codeCell('p.', [{ output_type: 'display_data', data, metadata }]);
const markdown = (source, more) => ({ cell_type: 'markdown', source, metadata: {}, ...more });
const render = (...cells) => renderReport(notebookOf(cells), { title: 'Pump <1>' });
const part = (page, tag) => page.slice(page.indexOf(`<${tag}>`), page.lastIndexOf(`</${tag}>`));

test('the page has its title, Markdown, coloured rules, tables and drawings', async (t) => {
  const results = await Promise.all([outputs.overdose, outputs.timeline].map(shown));
  const page = await render(markdown(['## The cases\n', 'Uses <ec>, **always**.']), codeCell('?- p(X).', results));
  t.true(page.includes('<title>Pump &lt;1&gt;</title>'));
  t.true(page.includes('<h2 id="The-cases">The cases</h2>'));
  t.true(page.includes('Uses &lt;ec&gt;, <strong>always</strong>.</p>'));
  t.regex(page, /<span style="color:#\w+">X<\/span>/);
  t.true(page.includes('295 &lt; T ≤ 300'));
  t.regex(page, /<svg [^]*>pump_running</);
});

test('the sanitiser leaves the HTML of every output as it is', async (t) => {
  for (const output of Object.values(outputs)) {
    const result = await shown(output);
    const page = (await render(codeCell('p.', [result]))).replaceAll(' />', '>');
    if ('text/html' in result.data) t.true(page.includes(result.data['text/html']), output.kind);
  }
});

test('the summary comes first, and a later check replaces an earlier of the same name', async (t) => {
  const runs = [check('fail', { label: 'a' }), check('ok', { label: 'b' }), check('ok', { label: 'a' })];
  const results = await Promise.all(runs.map((one) => shown({ kind: 'check', check: one })));
  t.regex(part(await render(codeCell('p.', results)), 'header'), /Every check came out as declared.*2 checks: 2 OK/);
});

test('the summary takes stale marks from a report', async (t) => {
  const results = [
    await shown({ kind: 'check', check: check('ok') }),
    await shown({ kind: 'report', checks: [check('ok', { stale: true })] }),
  ];
  t.regex(part(await render(codeCell('p.', results)), 'header'), /1 is stale/);
});

test('errors are shown, and the top of the page says that it is incomplete', async (t) => {
  const error = { output_type: 'error', ename: 'syntax', evalue: 'x', traceback: ['\x1b[31mexpected <term>\x1b[0m'] };
  const page = await render(codeCell('p(.', [error], 4), codeCell('q.', [], null));
  t.regex(part(page, 'header'), /incomplete.*cell 4 ended with an error; 1 cell did not run/);
  t.true(page.includes('<pre>expected &lt;term&gt;</pre>'));
});

test('nothing in a notebook can run or load anything', async (t) => {
  const html = `<script>alert(1)</script><img src="//remote.invalid/a.png" onerror="alert(1)"><link href="b.css">
    <a href="javascript:alert(1)">x</a><iframe src="c.html"></iframe><style>@import "d.css";</style></main>
    <p style="background-color:url(e.png);position:fixed;margin:0 -99px" onclick="alert(1)">kept</p>`;
  const page = await render(
    markdown(`${html}\n\n![remote](https://remote.invalid/f.png) [link](javascript:alert(1))`),
    display({ 'text/html': html }),
    display({ 'image/svg+xml': '<svg onload="alert(1)"><path fill="url(g.svg#h)" d="M0,0"/></svg>' }),
    display({ 'image/png': '"><script>alert(1)</script>' }),
    display({ 'application/javascript': 'alert(1)' }),
  );
  const tags = part(page, 'main').match(/<[^>]+>/g);
  const active = /^<(script|link|iframe|style|\/main)| on\w+=|javascript:|url\(|fixed|-99| src="(?!data:)/;
  t.deepEqual(
    tags.filter((tag) => active.test(tag)),
    [],
  );
  t.true(page.includes('<p>kept</p>'));
  t.true(page.includes('[image not included: remote]'));
  t.true(page.includes("default-src 'none'"));
});

test('an SVG with more than plain shapes becomes an inert image', async (t) => {
  const page = await render(display({ 'image/svg+xml': ['<svg><script>alert(1)</script>', '</svg>'] }));
  t.regex(page, /<img alt="figure" src="data:image\/svg\+xml;base64,/);
  t.false(page.includes('alert'));
});

test('an attached image is embedded', async (t) => {
  const attachments = { 'pump.png': { 'image/png': 'AAAA' } };
  t.true(
    (await render(markdown('![pump](attachment:pump.png)', { attachments }))).includes('data:image/png;base64,AAAA'),
  );
});

test('malformed cells and metadata do not stop the page', async (t) => {
  const forged = {
    declared: 'check',
    verdict: 'fail',
    asDeclared: true,
    goal: { source: '<b>' },
    failure: 7,
    stop: [],
  };
  const page = await render(
    null,
    { cell_type: 'code', outputs: [null] },
    display(5, { eventcalc: { checks: [1, forged] } }),
  );
  t.regex(part(page, 'header'), /1 check did not come out as declared/);
});

test('a notebook that opens with the title does not repeat it', async (t) => {
  t.is((await render(markdown('# Pump <1>\nText.'))).match(/<h1/g).length, 1);
});
