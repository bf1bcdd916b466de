// JupyterLab in a headless browser. Set SCREENSHOTS to a folder to get a picture of each test's last state.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { chromium } from 'playwright-core';
import { crossing } from '../display/samples.js';
import { endless, readJson, removeFolder, scratchFolder, until, writeNotebook } from '../kernel/helpers/workspace.js';
import { findChromium, startLab, tank } from './helpers/jupyter.js';

test.before(async ({ context }) => {
  context.folder = scratchFolder();
  context.lab = await startLab(context.folder);
  context.browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  });
});

test.after.always(async ({ context }) => {
  await context.browser?.close();
  await context.lab?.stop();
  removeFolder(context.folder);
});

/** Opens a new notebook in a workspace of its own, and waits for its kernel. */
async function open(t, name, cells, height = 1200) {
  const { browser, folder, lab } = t.context;
  const path = writeNotebook(join(folder, `${name}.ipynb`), cells);
  const page = await browser.newPage({ viewport: { width: 1280, height } });
  page.setDefaultTimeout(90_000);
  t.teardown(async () => {
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    await page.close();
  });
  await page.goto(`${lab.url}lab/workspaces/${name}/tree/${name}.ipynb?token=${lab.token}`);
  await page.getByText('Event Calculus | Idle').waitFor();

  const cell = (index) => page.locator('.jp-Notebook .jp-CodeCell').nth(index);
  const editor = (index) => cell(index).locator('.cm-content');
  return {
    page,
    path,
    editor,
    output: (index) => cell(index).locator('.jp-OutputArea'),
    /** Waits until the cell's prompt shows that it was the `count`th to run. */
    finished: (index, count) => cell(index).locator('.jp-InputPrompt').getByText(`[${count}]:`).waitFor(),
    async run(index) {
      await editor(index).click();
      await page.keyboard.press('Control+Enter');
    },
    async replace(index, source) {
      await editor(index).click();
      await page.keyboard.press('ControlOrMeta+A');
      await page.keyboard.insertText(source);
    },
    async menu(title, item) {
      await page.getByRole('menuitem', { name: title, exact: true }).click();
      await page.locator('.lm-Menu').getByText(item, { exact: true }).click();
    },
  };
}

test('a notebook shows coloured rules, an answer table and a drawn timeline', async (t) => {
  const notebook = await open(t, 'tank', tank);
  await notebook.menu('Run', 'Run All Cells');
  await notebook.finished(2, 3);
  t.regex(await notebook.output(1).locator('table').innerText(), /12\.5/);
  const figure = notebook.output(2).locator('.vega-embed').locator('canvas, svg.marks');
  t.true((await figure.boundingBox()).width > 300);
});

const colourOf = (locator, property = 'color') =>
  locator.evaluate((element, name) => element.ownerDocument.defaultView.getComputedStyle(element)[name], property);

test('directives, variables and sentences are coloured, in a cell and in a .pl file', async (t) => {
  const code = `#include <ec>.\ninitiates(lock, end(t), T).\n#rule "When lock happens, bolt shall hold".`;
  writeFileSync(join(t.context.folder, 'door.pl'), code);
  const { page, editor } = await open(t, 'colours', [code]);
  const check = async (content) => {
    const token = (text) => content.locator('span').getByText(text, { exact: true }).first();
    const [directive, variable, keyword] = await Promise.all(
      ['#include', 'T', 'shall'].map((text) => colourOf(token(text))),
    );
    t.is(new Set([directive, variable, await colourOf(content)]).size, 3);
    t.is(keyword, directive);
    const coloured = await content.locator('.cm-line').nth(1).locator('span').allInnerTexts();
    t.deepEqual(coloured, ['T']);
  };
  await check(editor(0));
  await page.locator('.jp-DirListing-item', { hasText: 'door.pl' }).dblclick();
  await check(page.locator('.jp-FileEditor .cm-content'));
});

test('a cell that is merged, emptied or turned into text leaves no rules', async (t) => {
  const cells = ['limit(5).', 'other(1).', 'limit(6).', 'limit(7).', '?- findall(X, limit(X), All).'];
  const notebook = await open(t, 'merge', cells);
  await notebook.menu('Run', 'Run All Cells');
  await notebook.finished(4, 5);
  t.regex(await notebook.output(4).innerText(), /\[5,6,7\]/);

  await notebook.replace(3, ' ');
  await notebook.editor(2).click();
  await notebook.page.keyboard.press('Escape');
  await notebook.page.keyboard.press('m');
  await notebook.editor(0).click();
  await notebook.menu('Edit', 'Merge Cell Below');
  await notebook.replace(0, 'limit(50). other(1).');
  await notebook.menu('Run', 'Run All Cells');
  await notebook.finished(2, 7);
  t.regex(await notebook.output(2).innerText(), /\[50\]/);
});

test('a slider moves the timeline without the kernel, and figures fill the width in either theme', async (t) => {
  const ranges = '#parameter delay(D) :- D #>= 0, D #=< 30.\n#parameter travel(R) :- R #>= 16, R #=< 45.';
  const cells = [`${crossing}\n${ranges}`, '#timeline shade danger(T).', '#plot D against R :: danger(_).'];
  const notebook = await open(t, 'sliders', cells, 1600);
  await notebook.menu('Run', 'Run All Cells');
  await notebook.finished(2, 3);
  const figures = [1, 2].map((index) => notebook.output(index).locator('svg.marks'));
  for (const figure of figures) {
    const [own, room] = await Promise.all([figure, notebook.editor(1)].map((each) => each.boundingBox()));
    t.true(own.width > 0.9 * room.width && own.width <= room.width + 10, `${own.width} of ${room.width}`);
  }

  const sent = [];
  const cdp = await notebook.page.context().newCDPSession(notebook.page);
  cdp.on('Network.webSocketFrameSent', (frame) => sent.push(frame));
  await cdp.send('Network.enable');
  const tips = () =>
    figures[0]
      .locator('.role-mark > *')
      .evaluateAll((marks) => marks.map((mark) => mark.__data__.datum.tip).join('; '));
  const slide = async (name, value, awaited) => {
    await notebook.output(1).getByLabel(name).fill(value);
    return until(async () => (await tips()).includes(awaited) && tips());
  };
  await slide('travel R (s)', '20', 'enter at 20;');
  t.notRegex(await slide('delay D (s)', '2', 'shut at 12'), /danger/);
  t.regex(await slide('delay D (s)', '14.5', 'shut at 24.5'), /danger\(T\) holds on \(20, 24.5\)/);
  t.deepEqual(sent, []);

  const label = figures[0].getByText('time (s)');
  const light = await colourOf(label, 'fill');
  if (process.env.SCREENSHOTS) await notebook.page.screenshot({ path: join(process.env.SCREENSHOTS, 'light.png') });
  await notebook.menu('Settings', 'Theme');
  await notebook.page.locator('.lm-Menu').getByText('JupyterLab Dark', { exact: true }).click();
  await notebook.page.locator('body[data-jp-theme-light=false]').waitFor({ state: 'attached' });
  await notebook.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  t.regex(light, /^rgba?\(0, 0, 0/);
  t.regex(await colourOf(label, 'fill'), /^rgba?\(255, 255, 255/);
  for (const figure of figures) t.is(await colourOf(figure, 'backgroundColor'), 'rgba(0, 0, 0, 0)');
});

test('every other kind of output is shown', async (t) => {
  const shown = [
    [tank[0], /Included <ec>/],
    ['?- holdsAt(level(X), T), X #> 5.', /X = 2.T - 10|T = X\/2 \+ 5/],
    ['#why holdsAt(level(10), 10).', /open_tap/],
    ['#why happens(overflow, 12).', /12\.5/],
    ["#check happens(overflow, 12.5) :: 'R1'.\n#finding holdsAt(filling, 13) :: 'R2'.", /OK.*FAIL \(known\)/s],
    [
      '#scenario late.\n#without happens(open_tap, _).\nhappens(open_tap, 8).\n#check happens(overflow, 12.5).',
      /15\.5/,
    ],
    ['#report.', /1 check did not come out as declared/],
    [
      '#keep full_at(T) :- happens(overflow, T).\n#listing happens/2.\n#stats.\n#help plot.',
      /Kept 1 fact.*cache hits/s,
    ],
    ['#plot X against T :: holdsAt(level(X), T).'],
    ['holdsAt(filling, 6)', /To ask a question/],
  ];
  const cells = shown.map(([code]) => code);
  const notebook = await open(t, 'outputs', cells, 2700);
  await notebook.menu('Run', 'Run All Cells');
  await notebook.finished(cells.length - 1, cells.length);
  for (const [index, [, text]] of shown.entries()) {
    if (text) t.regex(await notebook.output(index).innerText(), text);
    else await notebook.output(index).locator('.vega-embed').locator('canvas, svg.marks').waitFor();
  }
});

test('editing a rule cell and running it again removes the old rule, and so does deleting it', async (t) => {
  const notebook = await open(t, 'edit', ['colour(crimson).', 'colour(olive).', '?- colour(C).']);
  await notebook.menu('Run', 'Run All Cells');
  await notebook.finished(2, 3);
  t.regex(await notebook.output(2).innerText(), /crimson/);

  await notebook.replace(0, 'colour(teal).');
  await notebook.run(0);
  await notebook.finished(0, 4);
  await notebook.editor(1).click();
  await notebook.menu('Edit', 'Delete Cell');
  await notebook.run(1);
  await notebook.finished(1, 5);
  const answers = await notebook.output(1).innerText();
  t.regex(answers, /teal/);
  t.notRegex(answers, /crimson|olive/);
});

test('Tab completes a name, and Shift-Tab shows its clauses', async (t) => {
  const notebook = await open(t, 'complete', ['% Millilitres at the start.\nreservoir(7).\nreserve_rate(1).', '']);
  const { page } = notebook;
  await notebook.run(0);
  await notebook.finished(0, 1);
  await notebook.replace(1, '?- rese');
  await page.keyboard.press('Tab');
  const item = page.locator('.jp-Completer-item', { hasText: 'reservoir' });
  t.regex(await item.innerText(), /\(7\)/);
  await item.click();
  t.regex(await notebook.editor(1).innerText(), /^\?- reservoir/);
  await page.keyboard.press('Shift+Tab');
  t.regex(await page.locator('.jp-Tooltip').innerText(), /Millilitres at the start/);
});

test('a long query shows its progress and is interrupted, and the progress line is not saved', async (t) => {
  const notebook = await open(t, 'interrupt', [endless, '?- d(X), X > 8.']);
  await notebook.menu('Run', 'Run All Cells');
  const progress = notebook.output(0).locator('.jp-RenderedText', { hasText: 'goals' });
  await progress.waitFor();
  await notebook.menu('Kernel', 'Interrupt Kernel');
  await notebook.finished(0, 1);
  t.regex(await notebook.output(0).innerText(), /interrupted/i);
  await notebook.run(1);
  await notebook.finished(1, 2);
  t.regex(await notebook.output(1).innerText(), /9/);

  await notebook.menu('File', 'Save Notebook');
  await notebook.page.getByText('Saving completed').waitFor();
  const { outputs } = await until(() => readJson(notebook.path).cells.find((cell) => cell.execution_count === 1));
  t.is(outputs.at(-1).output_type, 'error');
  t.true(outputs.slice(0, -1).every(({ data }) => 'text/html' in data));
});
