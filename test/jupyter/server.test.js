import { ContentsManager, KernelManager, KernelSpecAPI, ServerConnection } from '@jupyterlab/services';
import test from 'ava';
import { endless, removeFolder, scratchFolder, until } from '../kernel/helpers/workspace.js';
import { startLab } from './helpers/jupyter.js';

test.before(async ({ context }) => {
  context.folder = scratchFolder();
  context.lab = await startLab(context.folder, { examples: true });
  context.serverSettings = ServerConnection.makeSettings({ baseUrl: context.lab.url, token: context.lab.token });
});

test.after.always(async ({ context }) => {
  await context.lab?.stop();
  removeFolder(context.folder);
});

/** Starts a cell. `outputs` grows as it runs. */
function execute(kernel, code) {
  const future = kernel.requestExecute({ code });
  const outputs = [];
  future.onIOPub = ({ content }) => void (content.data && outputs.push(content));
  const text = () => outputs.map(({ data }) => data['text/plain']).join('\n');
  return { outputs, done: future.done.then(({ content }) => ({ ...content, text: text() })) };
}

test('eventcalc lab registers the kernel with its logo, and serves the example notebooks as trusted', async (t) => {
  const { serverSettings } = t.context;
  const { eventcalc } = (await KernelSpecAPI.getSpecs(serverSettings)).kernelspecs;
  t.is(eventcalc.display_name, 'Event Calculus');
  t.truthy(eventcalc.resources['logo-64x64']);
  const { content } = await new ContentsManager({ serverSettings }).get('pca-validation.ipynb');
  t.true(content.cells.every(({ cell_type, metadata }) => cell_type !== 'code' || metadata.trusted));
});

test('through a Jupyter Server the kernel answers, is interrupted, restarts and shuts down', async (t) => {
  const manager = new KernelManager({ serverSettings: t.context.serverSettings });
  t.teardown(() => manager.dispose());
  const kernel = await manager.startNew({ name: 'eventcalc' });
  t.is((await kernel.info).implementation, 'eventcalc');

  const search = execute(kernel, `colour(teal).\n${endless}`);
  await until(() => search.outputs.some(({ transient }) => transient?.display_id));
  await kernel.interrupt();
  t.is((await search.done).ename, 'interrupted');
  t.regex((await execute(kernel, '?- colour(C).').done).text, /teal/);

  await kernel.restart();
  const afterRestart = await execute(kernel, '?- colour(C).').done;
  t.is(afterRestart.execution_count, 1);
  t.notRegex(afterRestart.text, /teal/);
  await kernel.shutdown();
});
