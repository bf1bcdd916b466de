import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { connectionFile, scriptedKernel, startKernel } from './helpers/front-end.js';
import { eventcalc, scratchFolder, until } from './helpers/workspace.js';

const connections = {
  TCP: { transport: 'tcp' },
  'the default transport': {},
  'HMAC-SHA512': { signature_scheme: 'hmac-sha512' },
  'no signing': { key: '' },
};

for (const [name, settings] of Object.entries(connections)) {
  test.serial(`answers and echoes heartbeats over ${name}`, async (t) => {
    const frontEnd = await startKernel(t, scriptedKernel, settings);
    t.is((await frontEnd.request('kernel_info_request')).content.implementation, 'eventcalc');
    t.is(await frontEnd.ping('are you there'), 'are you there');
  });
}

test.serial('a reply has a full header, names its request, and comes between busy and idle', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  for (const channel of ['shell', 'control']) {
    const request = await frontEnd.send('kernel_info_request', {}, { channel });
    const { reply, published } = await frontEnd.outcome(request);
    t.like(reply, { channel, type: 'kernel_info_reply', header: { version: reply.content.protocol_version } });
    t.deepEqual(reply.parent, request);
    t.deepEqual(Object.keys(reply.header).sort(), ['date', 'msg_id', 'msg_type', 'session', 'username', 'version']);
    t.deepEqual(
      published.map(({ content }) => content.execution_state),
      ['busy', 'idle'],
    );
  }
  t.is(new Set(frontEnd.received.map(({ header }) => header.session)).size, 1);
  t.is(new Set(frontEnd.received.map(({ header }) => header.msg_id)).size, frontEnd.received.length);
});

test.serial('forged and malformed messages are dropped, and the kernel lives', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const signed = (...parts) => ['<IDS|MSG>', frontEnd.sign(parts), ...parts];
  const header = JSON.stringify({ msg_id: '1', msg_type: 'execute_request' });
  const forged = await frontEnd.send('execute_request', { code: 'remember forged' }, { key: 'another key' });
  await frontEnd.send('execute_request', { code: 'remember unsigned' }, { key: '' });
  const malformed = [
    ['no delimiter'],
    ['<IDS|MSG>'],
    signed(header, '{}'),
    signed(header, '{}', '{}', '{"code":'),
    signed(header, '{}', '{}', 'null'),
    signed('{}', '{}', '{}', '{}'),
  ];
  for (const frames of malformed) await frontEnd.sockets.shell.send(frames);

  t.regex((await frontEnd.execute('recall')).text, /\[\]/);
  t.deepEqual(frontEnd.published(forged), []);
  t.is(frontEnd.received.filter(({ channel }) => channel === 'shell').length, 1);
  await until(() => frontEnd.kernel.stderr.match(/dropped a message on shell/g)?.length === malformed.length + 2);
});

test.serial('thousands of outputs all arrive, in order', async (t) => {
  const frontEnd = await startKernel(t, scriptedKernel);
  const numbers = Array.from({ length: 3000 }, (_, index) => String(index));
  const { text } = await frontEnd.execute(numbers.map((number) => `say ${number}`).join('\n'));
  t.deepEqual(text.match(/\d+/g), numbers);
});

test.serial('a connection file that cannot be used gets a message that names the fault', async (t) => {
  const folder = scratchFolder(t);
  const complaint = async (file) => {
    const { code, stderr } = await eventcalc(['kernel', file]).done;
    t.is(code, 1);
    t.notRegex(stderr, /^\s+at /m);
    return stderr;
  };
  const faults = [
    [{ shell_port: 'many' }, /"shell_port" is missing or is not a port/],
    [{ signature_scheme: 'hmac-rot13' }, /"signature_scheme" is "hmac-rot13"/],
    [{ key: undefined }, /"key" is missing/],
  ];
  for (const [settings, message] of faults)
    t.regex(await complaint((await connectionFile(folder, settings)).file), message);
  writeFileSync(join(folder, 'cut.json'), '{"ip":');
  t.regex(await complaint(join(folder, 'cut.json')), /cut\.json is not a usable connection file/);
  t.regex(await complaint(join(folder, 'absent.json')), /no such file/);
});

test.serial('a port that is taken gets a message', async (t) => {
  const { connection } = await startKernel(t, scriptedKernel, { transport: 'tcp' });
  const { file } = await connectionFile(scratchFolder(t), connection);
  const { code, stderr } = await eventcalc(['kernel', file]).done;
  t.is(code, 1);
  t.regex(stderr, /Cannot open the shell socket at tcp:\/\/127\.0\.0\.1:\d+: Address already in use/);
});
