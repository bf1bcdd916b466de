/** What `eventcalc run` prints: results on standard output; errors and a status line on standard error. */
import { isError, type ICodeCell, type IMimeBundle } from '@jupyterlab/nbformat';
import { groupByScenario, summarise } from '../display/verdicts.js';
import { counted } from '../display/wording.js';
import type { RunObserver, RunSummary } from '../runner/execute.js';
import type { Check } from '../session/outputs.js';
import { StatusLine } from './status-line.js';

/** A log cannot redraw a line, so it gets a new one this often. */
const logEveryMilliseconds = 10_000;

export class Terminal implements RunObserver {
  private readonly status = new StatusLine();
  private cell = '';
  private lastLogged = -Infinity;

  constructor() {
    // A reader that leaves early, as `head` does, must not keep the files from being written.
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }

  cellStarted(number: number, total: number): void {
    this.cell = `cell ${number} of ${total}`;
    this.lastLogged = -Infinity;
    this.status.draw(this.cell);
  }

  progress(text: string): void {
    const line = `${this.cell}: ${text.replace(/\s+/g, ' ')}`;
    if (process.stderr.isTTY) return this.status.draw(line);
    if (performance.now() - this.lastLogged < logEveryMilliseconds) return;
    this.lastLogged = performance.now();
    console.error(line);
  }

  cellFinished({ outputs }: ICodeCell): void {
    this.clearStatus();
    if (outputs.length === 0) return;
    console.log(`── ${this.cell} ──`);
    for (const output of outputs) {
      if (isError(output)) console.error(output.traceback.join('\n'));
      else console.log(String((output.data as IMimeBundle)['text/plain']).trimEnd());
    }
    console.log();
  }

  conclude({ total, failed }: RunSummary, checks: Check[]): void {
    if (failed) {
      const rest = failed < total ? `; ${counted(total - failed, 'later cell')} did not run` : '';
      console.error(`Cell ${failed} of ${total} failed${rest}.`);
    } else {
      console.log(`${counted(total, 'cell')} ran.`);
    }
    if (checks.length === 0) return;
    const surprises = checks.filter((check) => !check.asDeclared);
    for (const line of summarise(checks).counts) console.log(line);
    const failing = groupByScenario(checks).flatMap(
      ({ scenario, standing }) => (standing === 'known' && scenario) || [],
    );
    if (failing.length > 0) console.log(`Known to fail: ${failing.join(' · ')}`);
    console.log(`${checks.length - surprises.length} of ${counted(checks.length, 'check')} came out as declared.`);
    for (const check of surprises) {
      const { place, label, goal } = check;
      console.log(`  ${place.source}, line ${place.line}: ${label ?? goal} ${surprise(check)}.`);
    }
  }

  clearStatus(): void {
    this.status.clear();
  }
}

function surprise({ verdict }: Check): string {
  if (verdict === 'stopped') return 'was stopped before it was decided';
  if (verdict === 'doubtful') return 'is doubtful';
  return verdict === 'ok' ? 'holds, but is declared a finding' : 'fails';
}
