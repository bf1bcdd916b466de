/** Takes requests from the shell and control sockets to their handlers, between `busy` and `idle`. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Channel } from '../wire/channel.js';
import { createMessage, type Received } from '../wire/message.js';
import type { KernelSockets } from '../wire/sockets.js';
import { DeletedCells } from './deleted-cells.js';
import { complete, inspect, isComplete } from './editing.js';
import { diagnose, errorContent } from './errors.js';
import { Executor } from './executor.js';
import { Figures } from './figures.js';
import { History } from './history.js';
import { kernelInfo } from './info.js';
import type { Supervisor } from './supervisor.js';

/** A cell can fail before the rest of a "Run All" has arrived. Its reply waits this long for them. */
const stragglerMilliseconds = 50;

export class Kernel {
  private readonly history = new History();
  private readonly figures = new Figures();
  private readonly deleted = new DeletedCells();
  private readonly executor: Executor;
  /** Shell requests that have arrived and wait their turn, each with whether a failed cell has aborted it. */
  private readonly waiting = new Map<Received, { aborted: boolean }>();

  constructor(
    private readonly sockets: KernelSockets,
    private readonly supervisor: Supervisor,
  ) {
    this.executor = new Executor(supervisor, this.figures, this.history, this.deleted);
  }

  /** Resolves when a front end has asked the kernel to shut down, and has been answered. */
  serve(): Promise<void> {
    this.sockets.publish('status', { execution_state: 'starting' });
    return new Promise((resolve, reject) => {
      for (const channel of [this.sockets.shell, this.sockets.control]) this.listen(channel, resolve).catch(reject);
    });
  }

  /** Stops the running cell, whether it is being solved or drawn. */
  interrupt(): void {
    this.supervisor.interrupt();
    this.figures.interrupt();
  }

  /** Each channel takes its own requests in order, so control answers while the shell runs a cell. */
  private async listen(channel: Channel, shutDown: () => void): Promise<void> {
    let turn = Promise.resolve();
    for await (const request of channel) {
      if (channel === this.sockets.shell) this.waiting.set(request, { aborted: false });
      this.deleted.arrived(request);
      turn = turn.then(async () => {
        await this.handle(channel, request);
        this.waiting.delete(request);
        this.deleted.answered(request);
        if (request.header.msg_type === 'shutdown_request') shutDown();
      });
    }
  }

  private async handle(channel: Channel, request: Received): Promise<void> {
    this.sockets.publish('status', { execution_state: 'busy' }, request);
    let reply: object | undefined;
    try {
      reply = await (channel === this.sockets.shell ? this.answerShell(request) : this.answerEither(request));
    } catch (error) {
      reply = { status: 'error', ...(await errorContent(diagnose(error))) };
    }
    const replyType = request.header.msg_type.replace(/_request$/, '_reply');
    if (reply) channel.send(createMessage(replyType, reply, request), request.route);
    this.sockets.publish('status', { execution_state: 'idle' }, request);
  }

  /** The content of the reply, if the message has one. */
  private async answerShell(request: Received): Promise<object | undefined> {
    const { content } = request;
    switch (request.header.msg_type) {
      case 'execute_request':
        return this.execute(request);
      case 'complete_request':
        return complete(this.supervisor, content);
      case 'inspect_request':
        return inspect(this.supervisor, content);
      case 'is_complete_request':
        return isComplete(content);
      case 'history_request':
        return this.history.reply(content);
      case 'eventcalc_cells':
        this.deleted.listed(request);
        return undefined;
      case 'comm_info_request':
        return { status: 'ok', comms: {} };
      case 'comm_open':
        // There are no comm targets, and the protocol asks for an unknown one to be closed at once.
        this.sockets.publish('comm_close', { comm_id: content.comm_id, data: {} }, request);
        return undefined;
      default:
        return this.answerEither(request);
    }
  }

  /** Control requests, which older front ends send on the shell. Unknown types get no reply. */
  private answerEither(request: Received): object | undefined {
    switch (request.header.msg_type) {
      case 'kernel_info_request':
        return kernelInfo;
      case 'interrupt_request':
        this.interrupt();
        return { status: 'ok' };
      case 'shutdown_request':
        return { status: 'ok', restart: request.content.restart === true };
      default:
        return undefined;
    }
  }

  private async execute(request: Received): Promise<object> {
    this.deleted.started(request);
    // With an execution count, JupyterLab would show the cell as run.
    if (this.waiting.get(request)?.aborted) return { status: 'aborted' };
    const reply = await this.executor.execute(request, (type, content) => this.sockets.publish(type, content, request));
    if (reply.status === 'error' && request.content.stop_on_error !== false && !request.content.silent) {
      await sleep(stragglerMilliseconds);
      // Before the reply leaves, so a request that is sent in answer to it is never aborted.
      for (const state of this.waiting.values()) state.aborted = true;
    }
    return reply;
  }
}
