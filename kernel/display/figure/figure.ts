/** A timeline or a plot in the two forms that front ends draw. */
import type { Output } from '../../session/outputs.js';
import { plotSpecs } from './plot.js';
import { drawSvg } from './svg.js';
import { timelineSpecs } from './timeline.js';

export async function figureData(output: Extract<Output, { kind: 'timeline' | 'plot' }>): Promise<object> {
  const { live, still } =
    output.kind === 'timeline'
      ? timelineSpecs(output.timeline, output.scenario)
      : plotSpecs(output.plot, output.scenario);
  return { 'application/vnd.vegalite.v5+json': live, 'image/svg+xml': await drawSvg(still) };
}
