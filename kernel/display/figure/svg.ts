/** Draws a Vega-Lite spec as a small SVG. Importing this module loads Vega. */
import { createRequire } from 'node:module';
import type * as Vega from 'vega';
import type * as VegaLite from 'vega-lite';
import { widthOf } from '../plain/lines.js';

// Both are CommonJS, and `import` would first scan all their source for exports.
const require = createRequire(import.meta.url);
const vega: typeof Vega & { textMetrics: TextMetrics } = require('vega');
const vegaLite: typeof VegaLite = require('vega-lite');

interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

// Without a canvas Vega allows 0.8 em a letter, which leaves wide margins. With one, layout would vary by machine.
vega.textMetrics.width = ({ fontSize = 11 }, text) => {
  const letters = String(text ?? '');
  const broad = letters.replace(/[^A-Zmw@%…]/g, '').length;
  return Math.ceil(fontSize * (0.57 * widthOf(letters) + 0.25 * broad));
};

export async function drawSvg(spec: VegaLite.TopLevelSpec): Promise<string> {
  // Vega writes into the rows of data that it is given.
  const compiled = vegaLite.compile(structuredClone(spec)).spec;
  const view = new vega.View(vega.parse(compiled), { renderer: 'none' });
  try {
    return compact(await view.toSVG());
  } finally {
    view.finalize();
  }
}

/** Drops what only an interactive view needs. Text is escaped, so every `<` starts a tag. */
function compact(svg: string): string {
  const tidy = (tag: string): string =>
    tag
      .replace(/ (?:class|role|aria-[a-z]+|pointer-events)="[^"]*"| opacity="1"| stroke-dasharray="1,0"/g, '')
      .replace(/\.\d{3,}(?![\de])/g, (fraction) => fraction.slice(0, 3));
  return svg
    .replace(/<path class="(?:background|foreground)"(?![^>]* stroke=)[^>]*>/g, '')
    .replace(/<[^>]+>/g, tidy)
    .replaceAll('<g></g>', '');
}
