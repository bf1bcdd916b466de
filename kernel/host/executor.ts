/** Answers `execute_request`. */
import type { Diagnostic } from '../../solver/results.js';
import type { CellRequest } from '../session/contract.js';
import type { Output } from '../session/outputs.js';
import { isDictionary, type Dictionary } from '../wire/frames.js';
import type { Message } from '../wire/message.js';
import { CellDisplay, type Publish } from './cell-display.js';
import { diagnose, errorContent } from './errors.js';
import { codeOf, stringsIn } from './fields.js';
import type { History } from './history.js';
import type { CellListener, Supervisor } from './supervisor.js';

export class Executor {
  private count = 0;
  /** Deleted cells that the session has not heard of. A front end names each once, even in a request that is aborted. */
  private readonly deleted = new Set<string>();

  constructor(
    private readonly supervisor: Supervisor,
    private readonly history: History,
  ) {}

  async execute({ content, metadata }: Message, broadcast: Publish): Promise<Dictionary> {
    const publish: Publish = content.silent ? () => {} : broadcast;
    const stored = !content.silent && content.store_history !== false;
    this.noteDeleted(metadata);
    let error: Diagnostic | undefined;
    try {
      const code = codeOf(content);
      const count = stored ? ++this.count : this.count;
      publish('execute_input', { code, execution_count: count });
      const display = new CellDisplay(publish, count);
      const id = typeof metadata.cellId === 'string' ? metadata.cellId : undefined;
      const cellError = await this.run({ code, id, count }, content.silent ? undefined : display);
      const displayError = await display.finish();
      error = cellError ?? displayError;
      if (stored) this.history.add({ count, code, result: display.resultText });
    } catch (thrown) {
      error = diagnose(thrown);
    }

    if (!error) {
      const user_expressions = await this.evaluateAll(content.user_expressions);
      return { status: 'ok', execution_count: this.count, payload: [], user_expressions };
    }
    const failure = await errorContent(error);
    publish('error', failure);
    return { status: 'error', execution_count: this.count, ...failure };
  }

  /** Turns down a request that was queued behind a failed one. With a count, JupyterLab would show it as run. */
  abort({ metadata }: Message): Dictionary {
    this.noteDeleted(metadata);
    return { status: 'aborted' };
  }

  private noteDeleted(metadata: Dictionary): void {
    for (const id of stringsIn(metadata.deletedCells)) this.deleted.add(id);
  }

  private async run(cell: CellRequest, listener?: CellListener): Promise<Diagnostic | undefined> {
    try {
      const request = { ...cell, deleted: [...this.deleted] };
      const { error } = await this.supervisor.call({ method: 'execute', request }, listener);
      this.deleted.clear();
      return error;
    } catch (thrown) {
      return diagnose(thrown);
    }
  }

  /** A user expression is a goal, and its value is the goal's answers. */
  private async evaluateAll(expressions: unknown): Promise<Dictionary> {
    const values: [string, Dictionary][] = [];
    for (const [name, goal] of Object.entries(isDictionary(expressions) ? expressions : {})) {
      values.push([name, await this.evaluate(String(goal))]);
    }
    return Object.fromEntries(values);
  }

  private async evaluate(goal: string): Promise<Dictionary> {
    const outputs: Output[] = [];
    const code = `?- ${goal.trim().replace(/\.$/, '')}.`;
    const error = await this.run({ code, count: this.count }, { output: (o) => outputs.push(o), progress() {} });
    if (error) return { status: 'error', ...(await errorContent(error)) };
    const answers = outputs.find(({ kind }) => kind === 'answers');
    const { toBundle } = await import('../display/bundle.js');
    return { status: 'ok', ...(answers ? await toBundle(answers) : { data: {}, metadata: {} }) };
  }
}
