/** What a notebook may put on the page: structure and colour, but nothing that runs, loads or covers other content. */
import sanitizeHtml from 'sanitize-html';
import { markup, Markup } from '../display/html/template.js';

const EMBEDDED_IMAGE = /^data:image\/(?:png|jpeg|gif|webp|svg\+xml)[;,]/;

/** Lengths, keywords and colours. With no parenthesis there is no `url(…)`; with no leading minus, no overlap. */
const PLAIN_VALUE = [/^(?!.*(?:^|\s)-)[\w\s#.%-]+$/];
const STYLES = `color background-color opacity padding padding-left margin margin-left border-left line-height
  text-align vertical-align white-space word-break writing-mode font-weight font-style`.split(/\s+/);

const TAGS = [...sanitizeHtml.defaults.allowedTags, 'details', 'summary', 'img', 'del', 'ins'];
const ATTRIBUTES = {
  '*': ['style', 'title', 'align'],
  a: ['href'],
  img: ['src', 'alt', 'width', 'height'],
  details: ['open'],
  ol: ['start'],
  td: ['colspan', 'rowspan'],
  th: ['colspan', 'rowspan'],
};

const HTML: sanitizeHtml.IOptions = {
  allowedTags: TAGS,
  allowedAttributes: ATTRIBUTES,
  allowedStyles: { '*': Object.fromEntries(STYLES.map((name) => [name, PLAIN_VALUE])) },
  allowedSchemes: ['http', 'https', 'mailto'],
  allowedSchemesByTag: { img: ['data'] },
  transformTags: { img: (_, attribs) => image(attribs) },
};

function image(attribs: sanitizeHtml.Attributes): sanitizeHtml.Tag {
  if (EMBEDDED_IMAGE.test(attribs.src ?? '')) return { tagName: 'img', attribs };
  return { tagName: 'i', attribs: {}, text: `[image not included: ${attribs.alt || attribs.src}]` };
}

/** An id that is not one of the page's own, so that prose cannot draw a finding's link to itself. */
function target({ id, name, ...attribs }: sanitizeHtml.Attributes): sanitizeHtml.Attributes {
  const own = id ?? name;
  return own === undefined || own.startsWith('report-') ? attribs : { ...attribs, id: own };
}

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

/**
 * A tag that is not allowed stays as text, since prose about `<ec>` means just that. `resolve` gives the address on the
 * page of what an image or a link names.
 */
export function sanitiseProse(html: string, resolve: (address: string) => string): Markup {
  const transform: sanitizeHtml.Transformer = (tagName, given) => {
    const attribs = target(given);
    if (tagName === 'img') return image({ ...attribs, src: resolve(attribs.src ?? '') });
    if (tagName === 'a' && attribs.href) return { tagName, attribs: { ...attribs, href: resolve(attribs.href) } };
    if (tagName !== 'input') return { tagName, attribs };
    // The box of a task list's item.
    const box = { type: 'checkbox', disabled: '', ...('checked' in attribs && { checked: '' }) };
    return attribs.type === 'checkbox' ? { tagName, attribs: box } : { tagName: 'span', attribs: {} };
  };
  const options: sanitizeHtml.IOptions = {
    ...HTML,
    allowedTags: [...TAGS, 'input'],
    allowedAttributes: { ...ATTRIBUTES, '*': [...ATTRIBUTES['*'], 'id'], input: ['type', 'disabled', 'checked'] },
    transformTags: { '*': transform, img: transform },
    disallowedTagsMode: 'escape',
  };
  return new Markup(sanitizeHtml(html, options));
}

/** A drawing of plain shapes stays SVG. One that needs more becomes an image, in which browsers run and load nothing. */
export function sanitiseSvg(svg: string): Markup {
  const plain = Array.from(svg.matchAll(/<([a-z][^\s/>]*)/gi)).every(([, tag]) => SVG_TAGS.includes(tag));
  if (plain) return new Markup(sanitizeHtml(svg, SVG));
  return markup`<img alt="figure" src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">`;
}
