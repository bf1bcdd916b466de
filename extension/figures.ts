/** Gives figures the whole width of their output, which they measure when they are drawn, and lays out their sliders. */
import type { Plugin } from './jupyterlab.js';

/** The figures that ask to fit their container. Others keep their own width. */
const OURS = '.jp-RenderedVegaLite .vega-embed:has(.chart-wrapper.fit-x)';

const STYLE = `
${OURS} { width: 100%; }
${OURS} .marks { max-width: 100%; height: auto !important; }
${OURS} .vega-bind label { display: flex; align-items: center; gap: 1em; padding: 2px 0; }
${OURS} .vega-bind-name { flex: 0 0 14em; text-align: right; }
${OURS} .vega-bind input[type='range'] { flex: 0 1 28em; }
`;

export const figuresPlugin: Plugin = {
  id: 'eventcalc:figures',
  description: 'Lets figures fill the width of the notebook.',
  autoStart: true,
  activate: () => document.head.append(Object.assign(document.createElement('style'), { textContent: STYLE })),
};
