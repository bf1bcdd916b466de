import test from 'ava';
import { toBundle } from '../../dist/kernel/display/bundle.js';
import { renderReport } from '../../dist/kernel/report/report.js';
import { check, codeCell, notebookOf, outputs, place } from './samples.js';

const shown = async (output) => ({ output_type: 'display_data', ...(await toBundle(output)) });
const display = (data, metadata = {}) => codeCell('p.', [{ output_type: 'display_data', data, metadata }]);
const markdown = (source, more) => ({ cell_type: 'markdown', source, metadata: {}, ...more });
const provenance = { notebook: { name: 'pump.ipynb', sha256: '0a' }, inputs: [], version: '1.2.3', date: new Date(0) };
const render = (...cells) => renderReport(notebookOf(cells), { title: 'Pump <1>', provenance });
const prose = (source, more) => part(render(markdown(source, more)), 'main');
const words = (html) => html.replace(/<[^>]*>/g, '');
const part = (page, tag) => page.slice(page.indexOf(`<${tag}>`), page.lastIndexOf(`</${tag}>`));

test('the page has its title, Markdown, coloured rules, tables and drawings', async (t) => {
  const results = await Promise.all([outputs.overdose, outputs.timeline].map(shown));
  const page = render(markdown(['## The cases\n', 'Uses <ec>, **always**.']), codeCell('?- p(X).', results));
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
    const page = render(codeCell('p.', [result], 99)).replaceAll(' />', '>');
    if ('text/html' in result.data) t.true(page.includes(result.data['text/html']), output.kind);
  }
});

test('the page opens with what is wrong, the gravest first, and then what was proved', async (t) => {
  const at = (line, verdict, more) => check(verdict, { place: place(line), ...more });
  const runs = [
    at(1, 'ok', { label: 'Holds' }),
    at(2, 'doubtful', { label: 'Hollow', asDeclared: true }),
    at(3, 'stopped', { label: 'Unknown' }),
    at(4, 'fail', { label: 'Known', declared: 'finding', asDeclared: true }),
    at(5, 'fail', { label: 'Broken' }),
  ];
  const results = await Promise.all(runs.map((one) => shown({ kind: 'check', check: one })));
  const header = words(part(render(codeCell('p.', results)), 'header'));
  t.regex(header, /2 of 5 checks fail\..*Broken.*Known.*Unknown.*Hollow.*What was proved1 of 5 checks holds.*Holds/);
});

test('a violated requirement is named in the headline, and comes before the other failures', async (t) => {
  const runs = [
    check('fail', { place: place(1), label: 'Plain' }),
    check('fail', { place: { ...place(2), requirement: 'R<2>' }, label: 'Owned' }),
  ];
  const results = await Promise.all(runs.map((one) => shown({ kind: 'check', check: one })));
  t.regex(words(part(render(codeCell('p.', results)), 'header')), /Requirement R&lt;2&gt; is violated\..*Owned.*Plain/);
});

test('the summary takes stale marks from a report', async (t) => {
  const results = [
    await shown({ kind: 'check', check: check('ok') }),
    await shown({ kind: 'report', checks: [check('ok', { stale: true })] }),
  ];
  t.regex(part(render(codeCell('p.', results)), 'header'), /1 check is stale/);
});

test('errors are shown, and the top of the page says that it is incomplete', async (t) => {
  const error = { output_type: 'error', ename: 'syntax', evalue: 'x', traceback: ['\x1b[31mexpected <term>\x1b[0m'] };
  const page = render(codeCell('p(.', [error], 4), codeCell('q.', [], null));
  t.regex(words(part(page, 'header')), /incomplete.*cell 4 ended with an error; 1 cell did not run/);
  t.true(page.includes('<pre>expected &lt;term&gt;</pre>'));
});

test('nothing in a notebook can run or load anything', async (t) => {
  const html = `<script>alert(1)</script><img src="//remote.invalid/a.png" onerror="alert(1)"><link href="b.css">
    <a href="javascript:alert(1)">x</a><iframe src="c.html"></iframe><style>@import "d.css";</style></main>
    <p style="background-color:url(e.png);position:fixed;margin:0 -99px" onclick="alert(1)">kept</p>`;
  const page = render(
    markdown(`${html}\n\n![remote](https://remote.invalid/f.png) [link](javascript:alert(1))`),
    display({ 'text/html': html }),
    display({ 'image/svg+xml': '<svg onload="alert(1)"><path fill="url(g.svg#h)" d="M0,0"/></svg>' }),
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
  const page = render(display({ 'image/svg+xml': ['<svg><script>alert(1)</script>', '</svg>'] }));
  t.regex(page, /<img alt="figure" src="data:image\/svg\+xml;base64,/);
  t.false(page.includes('alert'));
});

test('an attached image is embedded, from Markdown or from HTML', (t) => {
  const attachments = { 'my pump.png': { 'image/png': 'AAAA' } };
  for (const source of ['![pump](attachment:my%20pump.png)', '<img src="attachment:my pump.png" width="90">'])
    t.regex(prose(source, { attachments }), /<img src="data:image\/png;base64,AAAA"/);
});

test('task lists and link targets work, and prose cannot take the page’s own ids', (t) => {
  const html = prose('- [x] done\n- [ ] open\n\n<a name="a"></a><span id="b"></span><p id="report-findings">c</p>');
  t.deepEqual(
    html.match(/<input[^>]*>/g).map((tag) => [/disabled/.test(tag), /checked/.test(tag)]),
    [
      [true, true],
      [true, false],
    ],
  );
  t.deepEqual(html.match(/ id="[^"]*"/g), [' id="a"', ' id="b"']);
});

test('the contents link to every heading, also where two have one text', (t) => {
  const page = render(markdown('## R&D *notes*\n### Limits'), markdown('## Limits'));
  for (const id of ['R&amp;D-notes', 'Limits', 'Limits-2']) {
    t.true(part(page, 'nav').includes(`href="#${id}"`), id);
    t.true(part(page, 'main').includes(` id="${id}"`), id);
  }
});

test('maths is typeset, with its fonts in the page only when they are needed', (t) => {
  const formulas = [
    '$a_1 < b_2$',
    '$$\nx\n- y\n$$',
    'So $$x$$.',
    '\\begin{align}a &= b \\\\ c &= d\\end{align}',
    '\\\\(x\\\\)',
    '$ x^2 $',
  ];
  for (const source of formulas) t.is(prose(source).match(/<math/g)?.length, 1, source);
  for (const source of ['From $5 to $6.', '`$x$`', '\\$x\\$', '```\n$x$\n```', '[x](a.html "$y$")'])
    t.notRegex(prose(source), /katex/, source);
  t.regex(prose('$\\frac{<b>$'), /katex-error.*&lt;b&gt;/);
  t.notRegex(prose('$\\href{https://remote.invalid}{x}$'), /<a /);
  t.true(
    render(markdown('$x$'))
      .match(/url\([^)]{5}/g)
      .every((url) => url === 'url(data:'),
  );
  t.notRegex(render(markdown('x')), /font-face/);
});

test('a raw cell for another format is left out', (t) => {
  const raw = (source, metadata = {}) => ({ cell_type: 'raw', source, metadata });
  const cells = [raw('one', { format: 'text/latex' }), raw('two', { raw_mimetype: 'text/latex' }), raw('\\newpage')];
  const page = render(...cells, raw('<b>three</b>', { format: 'text/html' }), raw('<four>'));
  t.is(words(part(page, 'main')), 'three&lt;four&gt;');
});

test('a long table shows the lines that are cited, and a file that has changed is not shown', (t) => {
  const log = {
    name: 'log.csv',
    sha256: '1b',
    isTable: true,
    text: Array.from({ length: 9_000 }, (_, i) => `row ${i + 1}`).join('\n'),
  };
  const inputs = [log, { name: 'm.pl', sha256: '2c' }];
  const cells = [markdown('See log.csv, line 4000, m.pl, line 1 and mylog.csv, line 2.')];
  const page = renderReport(notebookOf(cells), { title: 'T', provenance: { ...provenance, inputs } });
  const links = [...part(page, 'main').matchAll(/href="#([^"]*)"/g)];
  t.is(links.length, 1);
  t.regex(page, new RegExp(`id="${links[0][1]}"[^>]*>row 4000<`));
  t.false(page.includes('row 5000'));
  t.regex(words(part(page, 'footer')), /m\.pl changed during the run, and is not shown2c/);
});

test('a notebook that opens with the title does not repeat it', async (t) => {
  t.is(render(markdown('# Pump <1>\nText.')).match(/<h1/g).length, 1);
});
