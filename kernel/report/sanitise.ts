/** What a notebook may put on the page: structure and colour, but nothing that runs, loads or covers other content. */
import sanitizeHtml from 'sanitize-html';
import { markup, Markup } from '../display/html/template.js';

const EMBEDDED_IMAGE = /^data:image\/(?:png|jpeg|gif|webp|svg\+xml)[;,]/;

/** Lengths, keywords and colours. With no parenthesis there is no `url(…)`; with no leading minus, no overlap. */
const PLAIN_VALUE = [/^(?!.*(?:^|\s)-)[\w\s#.%-]+$/];
const STYLES = `color background-color opacity padding padding-left margin margin-left border-left line-height
  text-align vertical-align white-space word-break font-weight font-style`.split(/\s+/);

const HTML: sanitizeHtml.IOptions = {
  allowedTags: [...sanitizeHtml.defaults.allowedTags, 'details', 'summary', 'img', 'del', 'ins'],
  allowedAttributes: {
    '*': ['style', 'title', 'align'],
    a: ['href'],
    img: ['src', 'alt', 'width', 'height'],
    details: ['open'],
    ol: ['start'],
    td: ['colspan', 'rowspan'],
    th: ['colspan', 'rowspan'],
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, ['id']])),
  },
  allowedStyles: { '*': Object.fromEntries(STYLES.map((name) => [name, PLAIN_VALUE])) },
  allowedSchemes: ['http', 'https', 'mailto'],
  allowedSchemesByTag: { img: ['data'] },
  transformTags: {
    img: (tagName, attribs) =>
      EMBEDDED_IMAGE.test(attribs.src ?? '')
        ? { tagName, attribs }
        : { tagName: 'i', attribs: {}, text: `[image not included: ${attribs.alt || attribs.src}]` },
  },
};

const SVG_ATTRIBUTES = `viewbox width height transform d x y x1 y1 x2 y2 cx cy r rx ry points opacity display
  fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-miterlimit
  text-anchor dx dy font-family font-size font-weight font-style`.split(/\s+/);
const SVG_TAGS = ['svg', 'g', 'path', 'line', 'rect', 'circle', 'ellipse', 'polygon', 'polyline', 'text', 'tspan'];

const SVG: sanitizeHtml.IOptions = {
  allowedTags: SVG_TAGS,
  allowedAttributes: { '*': SVG_ATTRIBUTES },
  transformTags: {
    // A paint may be a `url(…)`, also spelled with escapes.
    '*': (tagName, attribs) => ({
      tagName,
      attribs: Object.fromEntries(Object.entries(attribs).filter(([, value]) => !/url|\\/i.test(value))),
    }),
  },
};

export function sanitiseOutput(html: string): Markup {
  return new Markup(sanitizeHtml(html, HTML));
}

/** A tag that is not allowed stays as text, since prose about `<ec>` means just that. */
export function sanitiseProse(html: string): Markup {
  return new Markup(sanitizeHtml(html, { ...HTML, disallowedTagsMode: 'escape' }));
}

/** A drawing of plain shapes stays SVG. One that needs more becomes an image, in which browsers run and load nothing. */
export function sanitiseSvg(svg: string): Markup {
  const plain = Array.from(svg.matchAll(/<([a-z][^\s/>]*)/gi)).every(([, tag]) => SVG_TAGS.includes(tag));
  if (plain) return new Markup(sanitizeHtml(svg, SVG));
  return markup`<img alt="figure" src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">`;
}
