// A bare front end, written from the messaging spec. It shares no code with the kernel, and can break the rules.
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Dealer, Request, Subscriber } from 'zeromq';
import { main, scratchFolder, start, until } from './workspace.js';

export const scriptedKernel = [fileURLToPath(new URL('scripted-kernel.js', import.meta.url))];
export const realKernel = [main, 'kernel'];

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Writes a connection file. The default is IPC where there is any, as tests that run side by side could share a port. */
export async function connectionFile(folder, settings = {}) {
  const { transport = process.platform === 'win32' ? 'tcp' : 'ipc' } = settings;
  const ports = transport === 'tcp' ? await freePorts(5) : [1, 2, 3, 4, 5];
  const connection = {
    transport,
    ip: transport === 'tcp' ? '127.0.0.1' : join(folder, 'socket'),
    key: randomUUID(),
    signature_scheme: 'hmac-sha256',
    ...Object.fromEntries(['shell', 'control', 'stdin', 'iopub', 'hb'].map((name, i) => [`${name}_port`, ports[i]])),
    ...settings,
  };
  const file = join(folder, 'kernel.json');
  writeFileSync(file, JSON.stringify(connection));
  return { file, connection };
}

/** Starts a kernel for the length of a test, and connects to it. */
export async function startKernel(t, command, { env, ...settings } = {}) {
  const folder = scratchFolder(t);
  const { file, connection } = await connectionFile(folder, settings);
  const kernel = start(process.execPath, [...command, file], { cwd: folder, env });
  const frontEnd = new FrontEnd(connection, kernel);
  t.teardown(async () => {
    frontEnd.close();
    kernel.child.kill('SIGKILL');
    await kernel.done;
  });
  await frontEnd.next((message) => message.type === 'iopub_welcome');
  return frontEnd;
}

class FrontEnd {
  /** Every message that has arrived, on any socket. */
  received = [];

  constructor(connection, kernel) {
    this.connection = connection;
    this.kernel = kernel;
    const options = { linger: 0, reconnectInterval: 10 };
    this.sockets = {
      shell: new Dealer(options),
      control: new Dealer(options),
      stdin: new Dealer(options),
      iopub: new Subscriber(options),
      hb: new Request(options),
    };
    this.sockets.iopub.subscribe();
    const { transport, ip } = connection;
    for (const [name, socket] of Object.entries(this.sockets)) {
      socket.connect(`${transport}://${ip}${transport === 'tcp' ? ':' : '-'}${connection[`${name}_port`]}`);
      if (name !== 'hb') void this.collect(name, socket);
    }
  }

  sign(parts, key = this.connection.key) {
    const hash = this.connection.signature_scheme.replace('hmac-', '');
    return key && createHmac(hash, key).update(parts.join('')).digest('hex');
  }

  async collect(channel, socket) {
    for await (const buffers of socket) {
      const frames = buffers.map(String);
      const [signature, ...parts] = frames.slice(frames.indexOf('<IDS|MSG>') + 1);
      if (signature !== this.sign(parts)) throw new Error(`The kernel signed a message wrongly: ${frames}`);
      const [header, parent, , content] = parts.map((part) => JSON.parse(part));
      this.received.push({ channel, type: header.msg_type, header, parent, content });
    }
  }

  /** Sends a message, and returns its header. */
  async send(type, content = {}, { channel = 'shell', metadata = {}, key, date = new Date().toISOString() } = {}) {
    const header = { msg_id: randomUUID(), msg_type: type, session: 'test', username: 'test', date, version: '5.3' };
    const parts = [header, {}, metadata, content].map((part) => JSON.stringify(part));
    await this.sockets[channel].send(['<IDS|MSG>', this.sign(parts, key), ...parts]);
    return header;
  }

  next(matches) {
    return until(() => {
      const found = this.received.find(matches);
      if (!found && this.kernel.child.exitCode) throw new Error(`The kernel ended: ${this.kernel.stderr}`);
      return found;
    });
  }

  /** What has been broadcast so far because of a request. */
  published({ msg_id }) {
    return this.received.filter(({ channel, parent }) => channel === 'iopub' && parent.msg_id === msg_id);
  }

  /** Waits for a request's reply and its `idle`. `text` is the plain text of its outputs. */
  async outcome(header) {
    const reply = await this.next(({ channel, parent }) => channel !== 'iopub' && parent.msg_id === header.msg_id);
    await this.next(({ parent, content }) => parent.msg_id === header.msg_id && content.execution_state === 'idle');
    const published = this.published(header);
    const text = published.flatMap(({ content }) => content.data?.['text/plain'] ?? []).join('\n');
    return { reply, content: reply.content, published, types: published.map(({ type }) => type), text };
  }

  async request(type, content, options) {
    return this.outcome(await this.send(type, content, options));
  }

  execute(code, content = {}, metadata = {}) {
    return this.request('execute_request', { code, ...content }, { metadata });
  }

  /** Starts a cell, and waits for its first output, which may be the progress line. */
  async begin(code) {
    const header = await this.send('execute_request', { code });
    await this.next(({ type, parent }) => type === 'display_data' && parent.msg_id === header.msg_id);
    return header;
  }

  interrupt() {
    return this.request('interrupt_request', {}, { channel: 'control' });
  }

  async ping(text) {
    await this.sockets.hb.send(text);
    return String(await this.sockets.hb.receive());
  }

  close() {
    for (const socket of Object.values(this.sockets)) socket.close();
  }
}
