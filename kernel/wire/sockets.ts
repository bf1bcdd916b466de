/** The kernel's five sockets. */
import { Reply, Router, XPublisher, type Socket } from 'zeromq';
import { Channel } from './channel.js';
import { endpoint, socketNames, type Connection, type Ports, type SocketName } from './connection.js';
import { reportPorts } from './handshake.js';
import { createMessage, type Message } from './message.js';

/** No limit on queued messages, as a full queue would drop outputs; a short linger, so that the last reply leaves. */
const options = { sendHighWaterMark: 0, linger: 500 };

export class KernelSockets {
  readonly shell: Channel;
  readonly control: Channel;
  private readonly iopub: Channel;
  private readonly sockets = {
    shell: new Router(options),
    control: new Router(options),
    // The kernel never prompts, but front ends expect to connect.
    stdin: new Router(options),
    iopub: new XPublisher({ ...options, verbosity: 'allSubs' }),
    hb: new Reply({ linger: 0 }),
  };

  constructor(private readonly connection: Connection) {
    this.shell = new Channel('shell', this.sockets.shell, connection.signing);
    this.control = new Channel('control', this.sockets.control, connection.signing);
    this.iopub = new Channel('iopub', this.sockets.iopub, connection.signing);
  }

  /** Binds the sockets, and from then on echoes heartbeats and welcomes subscribers. */
  async open(): Promise<void> {
    const { ports } = this.connection;
    const bound = {} as Ports;
    for (const name of socketNames) bound[name] = await this.bind(name, 'kernelId' in ports ? '*' : ports[name]);
    void this.echoHeartbeats();
    void this.welcomeSubscribers();
    if ('kernelId' in ports) await reportPorts(this.connection, ports, bound);
  }

  /** Broadcasts to every front end. */
  publish(type: string, content: object, parent?: Message): void {
    this.iopub.send(createMessage(type, content, parent), [Buffer.from(type)]);
  }

  async close(): Promise<void> {
    await Promise.all([this.shell.close(), this.control.close(), this.iopub.close()]);
    this.sockets.stdin.close();
    this.sockets.hb.close();
  }

  private async bind(name: SocketName, port: number | '*'): Promise<number> {
    const socket: Socket = this.sockets[name];
    const address = endpoint(this.connection, port);
    const { curve } = this.connection;
    try {
      socket.ipv6 = address.startsWith('tcp://[');
      if (curve) {
        socket.curveServer = true;
        socket.curvePublicKey = curve.publicKey;
        socket.curveSecretKey = curve.secretKey;
      }
      await socket.bind(address);
    } catch (cause) {
      throw new Error(
        `Cannot open the ${name} socket at ${address}: ${(cause as Error).message}.\n` +
          'Start the kernel again with a new connection file.',
        { cause },
      );
    }
    return port === '*' ? Number(socket.lastEndpoint?.split(':').at(-1)) : port;
  }

  private async echoHeartbeats(): Promise<void> {
    const { hb } = this.sockets;
    for await (const ping of hb) if (!hb.closed) await hb.send(ping);
  }

  private async welcomeSubscribers(): Promise<void> {
    for await (const [event] of this.sockets.iopub) {
      // An event is 1 (subscribe) or 0 (unsubscribe), then the topic.
      if (event[0] !== 1) continue;
      const topic = event.subarray(1);
      this.iopub.send(createMessage('iopub_welcome', { subscription: topic.toString() }), [topic]);
    }
  }
}
