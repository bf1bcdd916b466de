import test from 'ava';
import { scriptedKernel, startKernel } from './helpers/front-end.js';

test.serial('a cell is echoed, counted, and its outputs published in order', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const { content, types, published, text } = await frontEnd.execute('say one\nsay two');
  t.deepEqual(content, { status: 'ok', execution_count: 1, payload: [], user_expressions: {} });
  t.deepEqual(types, ['status', 'execute_input', 'display_data', 'display_data', 'status']);
  t.deepEqual(published[1].content, { code: 'say one\nsay two', execution_count: 1 });
  t.regex(text, /one.*two/s);
});

test.serial('silent cells run unseen, and only cells that store history are counted', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const silent = await frontEnd.execute('remember a\nsay hush', { silent: true, store_history: true });
  t.deepEqual(silent.types, ['status', 'status']);
  t.is(silent.content.execution_count, 0);
  t.deepEqual((await frontEnd.execute('fail hush', { silent: true })).types, ['status', 'status']);
  const unstored = await frontEnd.execute('recall', { store_history: false });
  t.is(unstored.content.execution_count, 0);
  t.regex(unstored.text, /\[a\]/);
  t.is((await frontEnd.execute('')).content.execution_count, 1);
});

test.serial('an error is published and replied alike', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const { content, published } = await frontEnd.execute('fail oops');
  const { status, execution_count, ...error } = content;
  t.deepEqual([status, execution_count, error.ename, error.evalue], ['error', 1, 'syntax', 'oops']);
  t.regex(error.traceback.join('\n'), /oops/);
  t.deepEqual(published.find(({ type }) => type === 'error').content, error);
});

/** Queues `code` behind a cell that then fails. */
async function behindFailure(frontEnd, stop_on_error, code, metadata) {
  const failing = await frontEnd.send('execute_request', { code: 'say started\nsearch', stop_on_error });
  const queued = await frontEnd.send('execute_request', { code }, { metadata });
  const info = await frontEnd.send('kernel_info_request');
  await frontEnd.next(({ type, parent }) => type === 'display_data' && parent.msg_id === failing.msg_id);
  await frontEnd.interrupt();
  return Promise.all([queued, info].map(async (header) => (await frontEnd.outcome(header)).content.status));
}

test.serial('stop_on_error aborts the queued cells and nothing else', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  t.deepEqual(await behindFailure(frontEnd, true, 'remember aborted'), ['aborted', 'ok']);
  t.deepEqual(await behindFailure(frontEnd, false, 'remember run'), ['ok', 'ok']);
  t.regex((await frontEnd.execute('recall')).text, /\[run\]/);
});

test.serial('the session hears of cell ids and of deleted cells, also those in an aborted request', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  await behindFailure(frontEnd, true, '', { deletedCells: ['x'] });
  const { text } = await frontEnd.execute('request', {}, { cellId: 'c', deletedCells: ['y', 7] });
  t.true(text.includes('{"id":"c","deleted":["x","y"]}'));
  t.true((await frontEnd.execute('request')).text.includes('{"deleted":[]}'));
});

test.serial('a slow cell shows a progress line, updates it, and clears it away', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const { published } = await frontEnd.execute('say before\ndawdle\nsay after', {}, { cellId: 'a' });
  const [before, shown, updated, cleared, again, after, ...rest] = published.slice(2, -1);
  t.is(shown.type, 'display_data');
  t.truthy(shown.content.transient.display_id);
  t.like(updated, { type: 'update_display_data', content: { transient: shown.content.transient } });
  t.like(cleared, { type: 'clear_output', content: { wait: true } });
  t.deepEqual(again.content, before.content);
  t.regex(after.content.data['text/plain'], /after/);
  t.deepEqual(rest, []);

  const alone = await frontEnd.execute('dawdle');
  t.like(alone.published.at(-2), { type: 'clear_output', content: { wait: false } });
});

test.serial('a console, which cannot clear, gets each output once', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const { text } = await frontEnd.execute('dawdle\nsay before\ndawdle\nsay after');
  t.regex(text, /^Solving search/);
  t.deepEqual(text.match(/before|after/g), ['before', 'after']);
});

test.serial('cursor positions count code points', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const { content } = await frontEnd.request('complete_request', { code: '𝒜𝒜 ab rest', cursor_pos: 5 });
  t.like(content, { status: 'ok', matches: ['ab_done'], cursor_start: 3, cursor_end: 5 });
  t.deepEqual(content.metadata._jupyter_types_experimental, [{ text: 'ab_done', type: 'atom', start: 3, end: 5 }]);
});

test.serial('history gives the tail, a range, and the cells that match a pattern', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  for (const code of ['say [a]', 'say b', 'say [a]', 'recall']) await frontEnd.execute(code);
  const history = async (request) => (await frontEnd.request('history_request', request)).content.history;
  const counts = async (request) => (await history(request)).map(([, count]) => count);
  t.deepEqual(await history({ hist_access_type: 'tail', n: 1 }), [[1, 4, 'recall']]);
  t.deepEqual(await history({ hist_access_type: 'tail', n: 1, output: true }), [[1, 4, ['recall', null]]]);
  t.deepEqual(await counts({ hist_access_type: 'tail', n: 0 }), []);
  t.deepEqual(await counts({ hist_access_type: 'range', session: 0, start: 2, stop: 4 }), [2, 3]);
  t.deepEqual(await counts({ hist_access_type: 'range', session: -1, start: 1 }), []);
  t.deepEqual(await counts({ hist_access_type: 'search', pattern: '*[?]' }), [1, 3]);
  t.deepEqual(await counts({ hist_access_type: 'search', pattern: 'say*', unique: true }), [2, 3]);
});

test.serial('there are no comms, and one that a front end opens is closed', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  await frontEnd.send('comm_open', { comm_id: 'c1', target_name: 'jupyter.widget', data: {} });
  t.is((await frontEnd.next(({ type }) => type === 'comm_close')).content.comm_id, 'c1');
  t.deepEqual((await frontEnd.request('comm_info_request')).content, { status: 'ok', comms: {} });
});

test.serial('a request with bad content gets an error, and one of an unknown type no reply', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const unknown = await frontEnd.send('teleport_request');
  for (const type of ['execute_request', 'complete_request', 'inspect_request', 'history_request']) {
    t.like((await frontEnd.request(type, { code: 7 })).content, { status: 'error', ename: 'bad-request' });
  }
  t.deepEqual(
    frontEnd.received.filter(({ parent }) => parent.msg_id === unknown.msg_id).map(({ type }) => type),
    ['status', 'status'],
  );
});
