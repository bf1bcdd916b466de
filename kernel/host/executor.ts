/** Answers `execute_request`. */
import type { Diagnostic } from '../../solver/results.js';
import type { CellOutcome, CellRequest, Grounds } from '../session/contract.js';
import type { Output } from '../session/outputs.js';
import { isDictionary, type Dictionary } from '../wire/frames.js';
import type { Message } from '../wire/message.js';
import { CellDisplay, type Publish } from './cell-display.js';
import type { DeletedCells } from './deleted-cells.js';
import { diagnose, errorContent } from './errors.js';
import { codeOf } from './fields.js';
import type { Figures } from './figures.js';
import type { History } from './history.js';
import type { CellListener, Supervisor } from './supervisor.js';

export class Executor {
  private count = 0;

  constructor(
    private readonly supervisor: Supervisor,
    private readonly figures: Figures,
    private readonly history: History,
    private readonly deleted: DeletedCells,
  ) {}

  async execute({ content, metadata }: Message, broadcast: Publish): Promise<Dictionary> {
    const publish: Publish = content.silent ? () => {} : broadcast;
    const stored = !content.silent && content.store_history !== false;
    let error: Diagnostic | undefined;
    let eventcalc: Grounds | undefined;
    try {
      const code = codeOf(content);
      const count = stored ? ++this.count : this.count;
      publish('execute_input', { code, execution_count: count });
      const id = typeof metadata.cellId === 'string' ? metadata.cellId : undefined;
      const cell = { code, id, count };
      const display = new CellDisplay(publish, this.figures, cell);
      const outcome = await this.run(cell, content.silent ? undefined : display);
      const displayError = await display.finish();
      error = outcome.error ?? displayError;
      eventcalc = outcome.grounds;
      if (stored) this.history.add({ count, code, result: display.resultText });
    } catch (thrown) {
      error = diagnose(thrown);
    }

    if (!error) {
      const user_expressions = await this.evaluateAll(content.user_expressions);
      return { status: 'ok', execution_count: this.count, payload: [], user_expressions, eventcalc };
    }
    const failure = await errorContent(error);
    publish('error', failure);
    return { status: 'error', execution_count: this.count, ...failure, eventcalc };
  }

  private async run(cell: CellRequest, listener?: CellListener): Promise<CellOutcome> {
    try {
      const request = { ...cell, deleted: [...this.deleted.unreported] };
      const outcome = await this.supervisor.call({ method: 'execute', request }, listener);
      this.deleted.unreported.clear();
      return outcome;
    } catch (thrown) {
      return { error: diagnose(thrown) };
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
    const cell = { code: goal, isGoal: true, count: this.count };
    const { error } = await this.run(cell, { output: (o) => outputs.push(o), progress() {} });
    if (error) return { status: 'error', ...(await errorContent(error)) };
    const answers = outputs.find(({ kind }) => kind === 'answers');
    const { toBundle } = await import('../display/bundle.js');
    return { status: 'ok', ...(answers ? await toBundle(answers) : { data: {}, metadata: {} }) };
  }
}
