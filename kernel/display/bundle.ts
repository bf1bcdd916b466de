/** Outputs as Jupyter MIME bundles. The same output always gives the same bundle. */
import type { Diagnostic } from '../../solver/results.js';
import type { Check, Coverage, Output } from '../session/outputs.js';
import { outputHtml } from './html/output.js';
import { forPeople } from './people.js';
import { joinLines } from './plain/lines.js';
import { outputLines, type TextStyle } from './plain/output.js';

export interface Bundle {
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

/** The `eventcalc` metadata of an output. It lets `eventcalc run` and the report read results without parsing HTML. */
export interface Remarks {
  check?: Check;
  checks?: Check[];
  coverage?: Coverage;
  /** For a question other than a check, whose search was cut short. */
  stopped?: { goal: string; stop: Diagnostic };
}

/** The text is saved in the notebook beside a richer form, so it is kept short. */
const NOTEBOOK_TEXT: TextStyle = { tree: false, human: true, rows: 40 };

export async function toBundle(exact: Output): Promise<Bundle> {
  const output = forPeople(exact);
  const remarks = remarksOn(exact);
  const metadata = remarks ? { eventcalc: remarks } : {};
  const text = { 'text/plain': joinLines(outputLines(output, NOTEBOOK_TEXT)) };
  if (output.kind === 'timeline' || output.kind === 'plot') {
    // No HTML here: JupyterLab would prefer it to the Vega-Lite, and nbconvert to the SVG.
    const { figureData } = await import('./figure/figure.js');
    return { data: { ...(await figureData(output)), ...text }, metadata };
  }
  return { data: { 'text/html': outputHtml(output), ...text }, metadata };
}

function remarksOn(output: Output): Remarks | undefined {
  const stopped = (goal: string, stop?: Diagnostic): Remarks | undefined => stop && { stopped: { goal, stop } };
  switch (output.kind) {
    case 'check':
      return { check: output.check };
    case 'report':
      return { checks: output.checks };
    case 'coverage':
      return { coverage: output.coverage };
    case 'answers':
      return stopped(output.result.query, output.result.stop);
    case 'why':
      return stopped(output.goal, output.stop);
    case 'timeline':
      return stopped('#timeline', output.timeline.stop);
    case 'plot':
      return stopped('#plot', output.plot.stop);
    default:
      return undefined;
  }
}
