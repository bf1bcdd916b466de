/** Publishes a running cell's outputs, with a progress line under them while a query is slow. */
import { v4 as uuid } from 'uuid';
import type { Diagnostic } from '../../solver/results.js';
import type { Bundle } from '../display/bundle.js';
import type { CellRequest, Progress } from '../session/contract.js';
import type { Output } from '../session/outputs.js';
import { diagnose } from './errors.js';
import type { Figures } from './figures.js';
import type { CellListener } from './supervisor.js';

export type Publish = (type: string, content: object) => void;

export class CellDisplay implements CellListener {
  /** The text of the cell's last query result, for the history. */
  resultText?: string;
  private readonly shown: { type: string; content: object }[] = [];
  /** The `display_id` of the progress line, while there is one. */
  private progressId?: string;
  /** The latest step. Drawing a plot is asynchronous, and outputs must keep their order. */
  private steps: Promise<void> = Promise.resolve();
  private failure?: Diagnostic;

  constructor(
    private readonly publish: Publish,
    private readonly figures: Figures,
    private readonly cell: CellRequest,
  ) {}

  output(output: Output): void {
    const drawing = this.draw(output);
    // A failure is reported in its turn.
    drawing.catch(() => {});
    this.inTurn(async () => {
      const bundle = await drawing;
      if (output.kind !== 'answers') return this.show('display_data', { ...bundle, transient: {} });
      this.resultText = bundle.data['text/plain'] as string;
      this.show('execute_result', { ...bundle, execution_count: this.cell.count });
    });
  }

  progress(progress: Progress): void {
    this.inTurn(async () => {
      // A front end that has no cells may be a console, which cannot clear: it would show the earlier outputs twice.
      if (this.cell.id === undefined && this.shown.length > 0) return;
      const { progressText } = await import('../display/text.js');
      const type = this.progressId ? 'update_display_data' : 'display_data';
      this.progressId ??= uuid();
      const data = { 'text/plain': progressText(progress) };
      this.publish(type, { data, metadata: {}, transient: { display_id: this.progressId } });
    });
  }

  /** Waits until every output is published. Returns the reason if one could not be drawn. */
  async finish(): Promise<Diagnostic | undefined> {
    await this.steps;
    this.removeProgress(false);
    return this.failure;
  }

  private async draw(output: Output): Promise<Bundle> {
    if (output.kind === 'timeline' || output.kind === 'plot') return this.figures.draw(output);
    const { toBundle } = await import('../display/bundle.js');
    return toBundle(output);
  }

  private show(type: string, content: object): void {
    this.removeProgress(true);
    this.shown.push({ type, content });
    this.publish(type, content);
  }

  /** The protocol cannot remove one output, and an emptied one would be saved. So clear all, and send the rest again. */
  private removeProgress(moreFollows: boolean): void {
    if (!this.progressId) return;
    this.progressId = undefined;
    this.publish('clear_output', { wait: moreFollows || this.shown.length > 0 });
    for (const { type, content } of this.shown) this.publish(type, content);
  }

  private inTurn(step: () => Promise<void>): void {
    this.steps = this.steps.then(step).catch((error: unknown) => {
      this.failure ??= diagnose(error);
    });
  }
}
