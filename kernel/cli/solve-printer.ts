/** What `eventcalc solve` prints: results on standard output; warnings, errors and progress on standard error. */
import type { Diagnostic, QueryResult } from '../../solver/results.js';
import { diagnosticText, outputText, progressText } from '../display/text.js';
import type { Progress } from '../session/contract.js';
import type { Output } from '../session/outputs.js';
import { type StreamName, writeTo } from './standard-streams.js';
import { StatusLine } from './status-line.js';

const FIRST_PROGRESS_MILLISECONDS = 1000;
const NEXT_PROGRESS_MILLISECONDS = 250;

export class Printer {
  private readonly entries: (QueryResult & { scenario?: string })[] = [];
  private readonly status = new StatusLine();
  private progressDue = performance.now() + FIRST_PROGRESS_MILLISECONDS;
  private previous?: Output['kind'];

  constructor(private readonly style: { json?: boolean; tree?: boolean; human?: boolean }) {}

  /** With `--json`, standard output is kept for the array. */
  output(output: Output): void {
    if (output.kind === 'diagnostic') return this.message(output.diagnostic);
    if (this.style.json && output.kind === 'answers') {
      this.entries.push({ ...output.result, scenario: output.scenario });
      return;
    }
    const gap = this.previous === undefined || (this.previous === 'check' && output.kind === 'check') ? '' : '\n';
    this.previous = output.kind;
    this.write(this.style.json ? 'stderr' : 'stdout', gap + outputText(output, this.style));
  }

  message(diagnostic: Diagnostic): void {
    this.write('stderr', diagnosticText(diagnostic));
  }

  progress(progress: () => Progress): void {
    if (performance.now() < this.progressDue) return;
    this.progressDue = performance.now() + NEXT_PROGRESS_MILLISECONDS;
    this.status.draw(progressText(progress()));
  }

  finish(): void {
    if (this.style.json) this.write('stdout', JSON.stringify(this.entries));
  }

  write(name: StreamName, text: string): void {
    this.status.clear();
    this.progressDue = performance.now() + FIRST_PROGRESS_MILLISECONDS;
    writeTo(name, `${text}\n`);
  }
}
