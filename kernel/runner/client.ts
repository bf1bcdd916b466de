/** Connects JupyterLab's own kernel client straight to a kernel's ZeroMQ sockets, with no server between them. */
import { KernelConnection, ServerConnection, type Kernel, type KernelMessage } from '@jupyterlab/services';
import { Dealer, Subscriber } from 'zeromq';
import { Channel } from '../wire/channel.js';
import { endpoint } from '../wire/connection.js';
import type { Message } from '../wire/message.js';
import type { KernelAddress } from './kernel-process.js';

type ChannelMessage = Message & { channel: string };

/** As much of a WebSocket as `KernelConnection` uses. It passes messages as objects. */
class ZmqWebSocket {
  readonly protocol = '';
  onopen?: () => void;
  onmessage?: (event: { data: ChannelMessage }) => void;
  private readonly shell: Channel<Dealer>;
  private readonly control: Channel<Dealer>;
  private readonly iopub: Channel<Subscriber>;
  private open = false;

  constructor(address: KernelAddress) {
    const options = { linger: 0, receiveHighWaterMark: 0 };
    this.shell = new Channel('shell', new Dealer(options), address.signing);
    this.control = new Channel('control', new Dealer(options), address.signing);
    this.iopub = new Channel('iopub', new Subscriber(options), address.signing);
    this.iopub.socket.subscribe();
    for (const name of ['shell', 'control', 'iopub'] as const) {
      this[name].socket.connect(endpoint(address, address.ports[name]));
      void this.forward(this[name]);
    }
  }

  send(message: ChannelMessage): void {
    (message.channel === 'control' ? this.control : this.shell).send(message);
  }

  close(): void {
    for (const { socket } of [this.shell, this.control, this.iopub]) socket.close();
  }

  private async forward(channel: Channel<Dealer | Subscriber>): Promise<void> {
    for await (const message of channel) {
      if (message.header.msg_type !== 'iopub_welcome') {
        this.onmessage?.({ data: { ...message, channel: channel.name } });
      } else if (!this.open) {
        // The subscription has reached the kernel: from here on, no output is missed.
        this.open = true;
        this.onopen?.();
      }
    }
  }
}

/** Disposing of the connection closes its sockets. */
export function connect(address: KernelAddress): Kernel.IKernelConnection {
  const serverSettings = ServerConnection.makeSettings({
    WebSocket: ZmqWebSocket.bind(null, address) as unknown as typeof WebSocket,
    serializer: {
      serialize: (message) => message as unknown as string,
      deserialize: (data) => data as unknown as KernelMessage.IMessage,
    },
  });
  // The constructor logs the WebSocket's address to standard output, and has no setting for that.
  const { debug } = console;
  console.debug = () => {};
  try {
    return new KernelConnection({ model: { id: 'eventcalc', name: 'eventcalc' }, serverSettings, handleComms: false });
  } finally {
    console.debug = debug;
  }
}
