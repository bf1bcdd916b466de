/** What an executed notebook found, gathered from its outputs' metadata for the terminal, the report and JUnit. */
import { type ICodeCell, type INotebookContent, type IOutput, isCode, isError } from '@jupyterlab/nbformat';
import type { Remarks } from '../display/bundle.js';
import { forPeople } from '../display/people.js';
import { briefReasons, type Standing, standingOf } from '../display/verdicts.js';
import type { Check, Coverage } from '../session/outputs.js';
import { hasTag } from './execute.js';
import { joined } from './read-notebook.js';
import { type UnrunCheck, unrunIn } from './unrun.js';

/** Something that an output says, with the cell and the output that first show it. */
export interface Shown<What> {
  what: What;
  cell: ICodeCell;
  output: IOutput;
}

export interface Results {
  checks: Shown<Check>[];
  /** The last one. */
  coverage?: Shown<Coverage>;
  /** The questions, other than checks, whose search was cut short. */
  stops: Shown<NonNullable<Remarks['stopped']>>[];
  /** The cell that ended the run with an error. One that is tagged `raises-exception` does not. */
  failed?: { cell: ICodeCell; message: string };
  /** How many cells the run did not reach, and how many are tagged `skip-execution`. */
  unreached: number;
  skipped: number;
  unrun: UnrunCheck[];
}

export function remarksOf(output: IOutput): Remarks {
  return (output.metadata as { eventcalc?: Remarks } | undefined)?.eventcalc ?? {};
}

const keyOf = ({ place: { source, line, column }, scenario, goal }: Check): string =>
  JSON.stringify([source, line, column, scenario, goal]);

/** The checks that the outputs show, as they are stored. */
const checksIn = (outputs: readonly IOutput[]): Check[] =>
  outputs.map(remarksOf).flatMap(({ check, checks = [] }) => (check ? [check] : checks));

export const checksOf = (notebook: INotebookContent): Check[] =>
  checksIn(notebook.cells.filter(isCode).flatMap(({ outputs }) => outputs));

/** Records which checks the later cells have made stale, as the `closing` reports tell. */
export function markStale(notebook: INotebookContent, closing: readonly IOutput[]): void {
  const stale = new Set(checksIn(closing).flatMap((check) => (check.stale ? keyOf(check) : [])));
  for (const check of checksOf(notebook)) if (stale.has(keyOf(check))) check.stale = true;
}

export function resultsOf(notebook: INotebookContent): Results {
  const cells = notebook.cells.filter(isCode).filter(({ source }) => joined(source).trim() !== '');
  const idle = cells.filter(({ execution_count: count, outputs }) => count === null && outputs.length === 0);
  const skipped = idle.filter((cell) => hasTag(cell, 'skip-execution')).length;
  const results: Omit<Results, 'unrun'> = { checks: [], stops: [], skipped, unreached: idle.length - skipped };
  const latest = new Map<string, Shown<Check>>();
  for (const cell of cells) {
    for (const output of cell.outputs) {
      if (isError(output) && !hasTag(cell, 'raises-exception'))
        results.failed ??= { cell, message: output.traceback.join('\n') };
      const { check, checks = [], coverage, stopped } = forPeople(remarksOf(output));
      if (coverage) results.coverage = { what: coverage, cell, output };
      if (stopped) results.stops.push({ what: stopped, cell, output });
      // A check is shown by its own cell and again by each later `#report`. The last word counts.
      for (const what of check ? [check] : checks) {
        const key = keyOf(what);
        latest.set(key, { cell, output, ...latest.get(key), what });
      }
    }
  }
  const checks = [...latest.values()];
  const places = checks.map(({ what }) => what.place);
  return { ...results, checks, unrun: cells.flatMap((cell) => unrunIn(cell, places)) };
}

/** Checks that make one claim, and come out in one way for one reason. They differ in their scenarios. */
export interface Finding {
  standing: Standing;
  reasons: string[];
  checks: Shown<Check>[];
}

const GRAVEST_FIRST: Standing[] = ['fail', 'unexpected', 'known', 'stopped', 'doubtful', 'ok'];

export const isProved = ({ what }: Shown<Check>): boolean => standingOf(what) === 'ok' && !what.stale;

/** What is violated, stopped, doubtful or stale. Of each kind, what a requirement claims comes first. */
export function findingsIn({ checks }: Results): Finding[] {
  const findings = new Map<string, Finding>();
  for (const shown of checks.filter((each) => !isProved(each))) {
    const { label, goal, stale, place } = shown.what;
    const [standing, reasons] = [standingOf(shown.what), briefReasons(shown.what, 1)];
    const key = JSON.stringify([standing, stale, place.requirement, label ?? goal, reasons]);
    if (!findings.has(key)) findings.set(key, { standing, reasons, checks: [] });
    findings.get(key)!.checks.push(shown);
  }
  const rank = ({ standing, checks: [{ what }] }: Finding): number =>
    2 * GRAVEST_FIRST.indexOf(standing) + Number(what.place.requirement === undefined);
  return [...findings.values()].sort((a, b) => rank(a) - rank(b));
}
