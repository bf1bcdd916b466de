/** Fits a figure to the page that shows it: to its width, and to its theme, even if that changes later. */
import type { TopLevelSpec } from 'vega-lite';
import { CONFIG } from './marks.js';

/** A front end may give a figure no room to measure, or draw it before it is on the page. The window then gives a guess. */
const WIDTH =
  'containerSize()[0] > 400 ? containerSize()[0] : windowSize()[0] ? clamp(windowSize()[0] - 520, 640, 1400) : 800';

const INK = 'currentColor';
const LINE = '#888';

/** Beyond this many rows of data, an SVG is slow to zoom. A canvas takes the theme's colours when it is next drawn. */
const MOST_IN_SVG = 3_000;

export function onPage<Spec extends TopLevelSpec>(spec: Spec, rows: number): Spec {
  return {
    ...spec,
    autosize: { type: 'fit-x', contains: 'padding' },
    background: 'transparent',
    params: [...(spec.params ?? []), { name: 'width', expr: WIDTH }],
    config: {
      ...CONFIG,
      view: { stroke: LINE, strokeOpacity: 0.4 },
      axis: { ...CONFIG.axis, labelColor: INK, titleColor: INK, domainColor: LINE, tickColor: LINE },
      legend: { ...CONFIG.legend, labelColor: INK },
      title: { ...CONFIG.title, color: INK, subtitleColor: INK },
    },
    usermeta: { embedOptions: { renderer: rows > MOST_IN_SVG ? 'canvas' : 'svg' } },
  };
}

/** What fills a hollow point. `Canvas` is CSS's name for the page's own background. */
export const paper = (live: boolean): string => (live ? 'Canvas' : 'white');
