/** Outputs as Jupyter MIME bundles. The same output always gives the same bundle. */
import type { Output } from '../session/outputs.js';
import { outputHtml } from './html/output.js';
import { joinLines } from './plain/lines.js';
import { outputLines, type TextStyle } from './plain/output.js';

export interface Bundle {
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

/** The text is saved in the notebook beside a richer form, so it is kept short. */
const NOTEBOOK_TEXT: TextStyle = { tree: false, human: true, rows: 40 };

export async function toBundle(output: Output): Promise<Bundle> {
  const text = { 'text/plain': joinLines(outputLines(output, NOTEBOOK_TEXT)) };
  if (output.kind === 'timeline' || output.kind === 'plot') {
    // No HTML here: JupyterLab would prefer it to the Vega-Lite, and nbconvert to the SVG.
    const { figureData } = await import('./figure/figure.js');
    return { data: { ...(await figureData(output)), ...text }, metadata: {} };
  }
  return { data: { 'text/html': outputHtml(output), ...text }, metadata: metadataOf(output) };
}

/** Lets `eventcalc run` and the report read verdicts from a notebook without parsing HTML. */
function metadataOf(output: Output): Record<string, unknown> {
  if (output.kind === 'check') return { eventcalc: { check: output.check } };
  if (output.kind === 'coverage') return { eventcalc: { coverage: output.coverage } };
  return output.kind === 'report' ? { eventcalc: { checks: output.checks } } : {};
}
