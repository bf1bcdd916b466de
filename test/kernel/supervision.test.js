import test from 'ava';
import { scriptedKernel, startKernel } from './helpers/front-end.js';
import { start } from './helpers/workspace.js';

const posix = process.platform === 'win32' ? test.serial.skip : test.serial;
const recall = async (frontEnd) => (await frontEnd.execute('recall')).text.match(/\[(.*)\]/)[1];

test.serial('heartbeat and control answer during a search, and an interrupt keeps the cache', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const cell = await frontEnd.begin('remember rule\ncache table\nsay started\nsearch');
  t.is(await frontEnd.ping('beat'), 'beat');
  t.is((await frontEnd.request('kernel_info_request', {}, { channel: 'control' })).content.status, 'ok');
  t.deepEqual((await frontEnd.interrupt()).content, { status: 'ok' });
  t.like((await frontEnd.outcome(cell)).content, { status: 'error', ename: 'interrupted' });
  t.is(await recall(frontEnd), 'rule,table');
});

test.serial('the heartbeat answers while a large plot is drawn, and an interrupt gives the plot up', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const drawn = ({ published }) => published.filter(({ content }) => content.data?.['image/svg+xml']).length;
  const cell = await frontEnd.send('execute_request', { code: 'remember rule\nplot 2\nplot 30000' });
  await frontEnd.next(({ content }) => content.data?.['image/svg+xml']);
  // Long enough for the session to have finished, so that only the drawing is left to interrupt.
  for (let beats = 0; beats < 50; beats++) t.is(await frontEnd.ping('beat'), 'beat');
  await frontEnd.interrupt();
  const outcome = await frontEnd.outcome(cell);
  t.like(outcome.content, { status: 'error', ename: 'interrupted' });
  t.is(drawn(outcome), 1);

  const next = await frontEnd.execute('plot 2\nrecall\nplot 3');
  t.is(drawn(next), 2);
  t.regex(next.published[3].content.data['text/plain'], /\[rule\]/);
});

posix('SIGINT interrupts a search', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const cell = await frontEnd.begin('say started\nsearch');
  frontEnd.kernel.child.kill('SIGINT');
  t.is((await frontEnd.outcome(cell)).content.ename, 'interrupted');
});

test.serial('an interrupt between cells does not touch the next one', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  await frontEnd.interrupt();
  t.is((await frontEnd.execute('dawdle')).content.status, 'ok');
});

test.serial('a worker that ignores an interrupt is replaced, with the rules and without the cache', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  await frontEnd.execute('remember gone\nreset\nremember a\nremember b\nremember c\nforget b\nremember a');
  const cell = await frontEnd.begin('remember d\ncache table\nsay started\nhang');
  await frontEnd.interrupt();
  t.is((await frontEnd.outcome(cell)).content.ename, 'interrupted');
  t.is(await recall(frontEnd), 'a,c,d');
});

test.serial('the rules and the outputs so far survive a crash, and the user sees no stack', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  for (const rule of ['a', 'b']) {
    const { content, text } = await frontEnd.execute(`remember ${rule}\nsay before\ncrash`);
    t.like(content, { ename: 'internal', evalue: 'The solver crashed: scripted crash' });
    t.notRegex(content.traceback.join('\n'), /\.js:\d/);
    t.regex(text, /before/);
  }
  t.is(await recall(frontEnd), 'a,b');
});

test.serial('running out of memory names the limit and keeps the rules', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel, { env: { EVENTCALC_MEMORY_MB: '64' } });
  const { content } = await frontEnd.execute('remember a\nhoard');
  t.like(content, { ename: 'memory', evalue: 'The solver ran past its memory limit of 64 MB.' });
  t.is(await recall(frontEnd), 'a');
});

test.serial('rules that cannot be restored are given up, and the user is told once', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  await frontEnd.execute('remember poison\ncrash');
  t.is((await frontEnd.execute('recall')).content.ename, 'restore');
  t.is(await recall(frontEnd), '');
});

for (const channel of ['control', 'shell']) {
  test.serial(`shutdown on ${channel} is answered, and the process ends`, async (t) => {
    const frontEnd = await startKernel(t, scriptedKernel);
    if (channel === 'control') await frontEnd.begin('say started\nhang');
    const { content } = await frontEnd.request('shutdown_request', { restart: true }, { channel });
    t.deepEqual(content, { status: 'ok', restart: true });
    t.like(await frontEnd.kernel.done, { code: 0, stderr: '' });
  });
}

posix('the kernel exits when its front end dies, even in a search', async (t) => {
  const launcher = start(process.execPath, ['-e', 'setInterval(() => {}, 1000)']);
  t.teardown(() => launcher.child.kill());
  const frontEnd = await startKernel(t, scriptedKernel, { env: { JPY_PARENT_PID: String(launcher.child.pid) } });
  await frontEnd.begin('say started\nhang');
  launcher.child.kill('SIGKILL');
  t.is((await frontEnd.kernel.done).code, 0);
});
