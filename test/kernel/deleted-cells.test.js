import test from 'ava';
import { realKernel, startKernel } from './helpers/front-end.js';
import { endless } from './helpers/workspace.js';

/** A front end whose clock the test sets, so that requests can be seconds apart. */
async function open(t) {
  const frontEnd = await startKernel(t, realKernel);
  const send = (code, cellId, deletedCells, second) =>
    frontEnd.send('execute_request', { code }, { metadata: { cellId, deletedCells }, date: new Date(second * 1000) });
  const run = async (code, cellId, deletedCells = [], second = 0) =>
    (await frontEnd.outcome(await send(code, cellId, deletedCells, second))).text;
  return {
    frontEnd,
    send,
    run,
    values: async (...rest) => (await run('?- findall(X, p(X), All).', 'query', ...rest)).match(/All = \[(.*)\]/)[1],
    list: (notebook, cells) => frontEnd.send('eventcalc_cells', { notebook, cells }),
  };
}

test.serial(
  'a cell that is deleted and restored keeps its rules through Run All, until it is deleted again',
  async (t) => {
    const { run, values } = await open(t);
    await run('p(1).', 'a');
    await run('p(2).', 'b');
    await run('p(1).', 'a', ['b'], 10);
    await run('p(2).', 'b', ['b'], 10);
    t.is(await values(['b'], 10), '1,2');
    t.is(await values(['b'], 20), '1');
  },
);

test.serial('the list is repeated for as long as its first request runs, and what is added to it counts', async (t) => {
  const { frontEnd, send, run, values } = await open(t);
  await run('p(1).', 'a');
  const slow = await frontEnd.send(
    'execute_request',
    { code: endless, stop_on_error: false },
    { metadata: { deletedCells: ['b'] }, date: new Date(0) },
  );
  await send('p(2).', 'b', ['b'], 10);
  const asked = values(['b', 'a'], 20);
  await frontEnd.next(({ type, parent }) => type === 'display_data' && parent.msg_id === slow.msg_id);
  await frontEnd.interrupt();
  t.is(await asked, '2');
});

test.serial('a cell that the extension no longer lists loses its rules, in its own notebook alone', async (t) => {
  const { run, values, list } = await open(t);
  await list('one', ['a', 'b', 'query']);
  await run('p(1).', 'a');
  await run('p(2).', 'b');
  await list('two', ['c']);
  await run('p(3).', 'c');
  t.is(await values(), '1,2,3');
  await list('one', ['b', 'query']);
  t.is(await values(), '2,3');
});

test.serial('a cell that the extension lists keeps its rules, though it was once deleted', async (t) => {
  const { run, values, list } = await open(t);
  await list('one', ['a', 'query']);
  await run('p(1).', 'a');
  await list('one', ['query']);
  await list('one', ['a', 'query']);
  await list('one', 'not a list');
  t.is(await values(['a'], 10), '1');
});
