/** A ZeroMQ socket that carries signed Jupyter messages. */
import type { Readable, Socket, Writable } from 'zeromq';
import type { Signing } from './connection.js';
import { decode, encode } from './frames.js';
import type { Header, Message, Received } from './message.js';

export class Channel<S extends Socket & Readable = Socket & Readable & Writable> {
  /** The latest send. A socket takes one at a time, so each waits for the one before. */
  private sending: Promise<void> = Promise.resolve();

  constructor(
    readonly name: string,
    readonly socket: S,
    private readonly signing: Signing,
  ) {}

  /** Messages leave in the order of the calls. */
  send(this: Channel<S & Writable>, message: Message<object>, route: Buffer[] = []): void {
    const { header, parent_header, metadata, content } = message;
    const frames = encode(this.signing, route, [header, parent_header, metadata, content]);
    this.sending = this.sending
      .then(() => this.socket.send(frames))
      .catch((error: Error) => {
        if (!this.socket.closed) console.error(`eventcalc: could not send on ${this.name}: ${error.message}`);
      });
  }

  /** Yields the messages that arrive until the socket closes. A forged or malformed one is logged and dropped. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Received> {
    for await (const frames of this.socket) {
      const message = this.read(frames);
      if (message) yield message;
    }
  }

  /** Closes the socket once it has taken everything that was sent. */
  async close(): Promise<void> {
    await this.sending;
    this.socket.close();
  }

  private read(frames: Buffer[]): Received | undefined {
    try {
      const { route, parts } = decode(this.signing, frames, 4);
      const [header, parent_header, metadata, content] = parts;
      if (typeof header.msg_type !== 'string' || typeof header.msg_id !== 'string') {
        throw new Error('its header lacks msg_type or msg_id');
      }
      return { route, header: header as unknown as Header, parent_header, metadata, content };
    } catch (error) {
      console.error(`eventcalc: dropped a message on ${this.name}: ${(error as Error).message}`);
      return undefined;
    }
  }
}
