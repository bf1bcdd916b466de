/** What `eventcalc run` prints: results on standard output; errors and a status line on standard error. */
import { isError, type ICodeCell, type IMimeBundle } from '@jupyterlab/nbformat';
import { gapsIn } from '../display/coverage.js';
import { aligned, indent, joinLines } from '../display/plain/lines.js';
import { groupByScenario, STANDING_WORDS, summarise } from '../display/verdicts.js';
import { counted, firstOf, placeText } from '../display/wording.js';
import { hasTag, type RunObserver, type RunSummary } from '../runner/execute.js';
import { headline } from '../runner/headline.js';
import { findingsIn, type Results } from '../runner/results.js';
import type { Check } from '../session/outputs.js';
import { StatusLine } from './status-line.js';

/** A log cannot redraw a line, so it gets a new one this often. */
const logEveryMilliseconds = 10_000;

/** These keep the findings of a quiet run to about a screen. */
const MOST_FINDINGS = 14;
const MOST_GAPS = 5;
const MOST_SCENARIOS = 6;

export class Terminal implements RunObserver {
  private readonly status = new StatusLine();
  private cell = '';
  private lastLogged = -Infinity;

  /** When `isQuiet`, it leaves out the cells' results, and ends with the findings. */
  constructor(private readonly isQuiet = false) {
    // A reader that leaves early, as `head` does, must not keep the files from being written.
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }

  cellStarted(number: number, total: number): void {
    this.cell = `cell ${number} of ${total}`;
    if (this.isQuiet && number === 1) console.log(`Running ${counted(total, 'cell')}…`);
    if (!this.isQuiet) this.lastLogged = -Infinity;
    this.status.draw(this.cell);
  }

  progress(text: string): void {
    const line = `${this.cell}: ${text.replace(/\s+/g, ' ')}`;
    if (process.stderr.isTTY) return this.status.draw(line);
    if (performance.now() - this.lastLogged < logEveryMilliseconds) return;
    this.lastLogged = performance.now();
    console.error(line);
  }

  cellFinished(cell: ICodeCell): void {
    this.clearStatus();
    const isUnexpected = !hasTag(cell, 'raises-exception');
    const outputs = cell.outputs.filter((output) => !this.isQuiet || (isError(output) && isUnexpected));
    if (outputs.length === 0) return;
    console.log(`── ${this.cell} ──`);
    for (const output of outputs) {
      if (isError(output)) console.error(output.traceback.join('\n'));
      else console.log(String((output.data as IMimeBundle)['text/plain']).trimEnd());
    }
    console.log();
  }

  conclude({ total, failed }: RunSummary, results: Results): void {
    if (failed) {
      const rest = failed < total ? `; ${counted(total - failed, 'later cell')} did not run` : '';
      console.error(`Cell ${failed} of ${total} failed${rest}.`);
    } else if (!this.isQuiet) {
      console.log(`${counted(total, 'cell')} ran.`);
    }
    const checks = results.checks.map(({ what }) => what);
    const lines = [...(this.isQuiet ? findingLines(results) : countLines(checks)), ...declaredLines(checks)];
    if (lines.length > 0) console.log(joinLines(lines));
  }

  clearStatus(): void {
    this.status.clear();
  }
}

function findingLines(results: Results): string[] {
  const findings = findingsIn(results).map(({ standing, checks }) => {
    const [{ what: check }] = checks;
    const scenarios = firstOf(
      checks.flatMap(({ what }) => what.scenario ?? []),
      MOST_SCENARIOS,
    ).join(', ');
    const owner = check.place.requirement === undefined ? '' : `${check.place.requirement}: `;
    const claim = `${owner}${check.label ?? check.goal} (${scenarios || check.place.source})`;
    return [standing === 'ok' ? 'stale' : STANDING_WORDS[standing], claim];
  });
  const stops = results.stops.map(({ what, cell }) => [
    STANDING_WORDS.stopped,
    `${what.goal} (cell ${cell.execution_count})`,
  ]);
  const gaps = (results.coverage ? gapsIn(results.coverage.what) : []).map(({ id, state }) => [id, state]);
  const items = [...firstOf(aligned([...findings, ...stops]), MOST_FINDINGS), ...firstOf(aligned(gaps), MOST_GAPS)];
  return [...headline(results), ...indent(items)];
}

function countLines(checks: Check[]): string[] {
  if (checks.length === 0) return [];
  const failing = groupByScenario(checks).flatMap(({ scenario, standing }) => (standing === 'known' && scenario) || []);
  const stale = checks.flatMap(({ stale, label, goal }) => (stale ? (label ?? goal) : []));
  return [
    ...summarise(checks).counts,
    ...(failing.length > 0 ? [`Known to fail: ${failing.join(' · ')}`] : []),
    ...(stale.length > 0
      ? [`Stale, since later cells changed their rules: ${firstOf(stale, MOST_FINDINGS).join(' · ')}`]
      : []),
  ];
}

/** What the exit code rests on. */
function declaredLines(checks: Check[]): string[] {
  if (checks.length === 0) return [];
  const surprises = checks.filter((check) => !check.asDeclared);
  return [
    `${checks.length - surprises.length} of ${counted(checks.length, 'check')} came out as declared.`,
    ...surprises.map((check) => `  ${placeText(check.place)}: ${check.label ?? check.goal} ${surprise(check)}.`),
  ];
}

function surprise({ verdict, stale }: Check): string {
  if (stale) return 'is stale';
  if (verdict === 'stopped') return 'was stopped before it was decided';
  if (verdict === 'doubtful') return 'is doubtful';
  return verdict === 'ok' ? 'holds, but is declared a finding' : 'fails';
}
