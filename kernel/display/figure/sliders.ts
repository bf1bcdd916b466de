/**
 * A timeline with sliders. Each distinct formula and region is an entry of an array that Vega works out from the
 * sliders, and rows of data point into those arrays. The expressions hold nothing but numbers and our own names.
 */
import type { Formula, Piece, Region, Sliding, Track } from '../../../solver/figures/sliding.js';
import { kindOf } from '../plain/figures.js';
import { coordinate, type Layer, PALETTE, shorten } from './marks.js';
import { LABEL_LENGTH, SHADE_COLOURS, type TimelineData } from './timeline-data.js';

/** Gives a layer its rows. */
export type Source = (rows: object[], transform?: Layer['transform']) => Pick<Layer, 'data' | 'transform'>;

export const plainSource: Source = (values, transform) => ({ data: { values }, ...(transform && { transform }) });

/** The fields of a row that hold coordinates. */
const COORDINATES = ['x', 'x2', 't', 't2', 'v', 'v2'];
/** Sliders give decimals in floating point, so a sum this small beside its terms is zero. */
const TOLERANCE = 1e-12;

/** Numbers each distinct expression. */
class Expressions {
  private readonly indexes = new Map<string, number>();

  indexOf(expression: string): number {
    if (!this.indexes.has(expression)) this.indexes.set(expression, this.indexes.size);
    return this.indexes.get(expression)!;
  }

  get array(): string {
    return `[${[...this.indexes.keys()].join(', ')}]`;
  }
}

export function slidingData(sliding: Sliding): { data: TimelineData; params: object[]; source: Source } {
  const { sliders, allowed, events, lanes, curves, shades } = sliding;
  const [values, regions] = [new Expressions(), new Expressions()];
  const at = (formula: Formula): number => values.indexOf(termsOf(formula).join(' + ') || '0');
  const placed = (piece: Piece): { x: number; x2: number; region: number } => ({
    x: at(piece.from),
    x2: at(piece.to),
    region: regions.indexOf(testOf(piece.region)),
  });
  const names = [...new Set(events.map(({ name }) => name))];
  const bars = (tracks: Track[], first: number, colours: string[]): TimelineData['lanes'] =>
    tracks.flatMap(({ name, pieces }, index) =>
      pieces.map((piece) => ({
        ...placed(piece),
        row: first + index,
        colour: colours[index % colours.length],
        tip: `${name} holds ${spanOf(piece, 'x')}`,
      })),
    );
  const data: TimelineData = {
    labels: [...names, ...[...lanes, ...shades].map(({ name }) => name)].map((name) => shorten(name, LABEL_LENGTH)),
    events: events.flatMap((event) =>
      event.pieces.map((piece) => ({
        ...placed(piece),
        row: names.indexOf(event.name),
        kind: kindOf(event),
        tip: `${event.name} at ${blank('x')}`,
      })),
    ),
    lanes: bars(lanes, names.length, [PALETTE[0]]),
    shades: bars(shades, names.length + lanes.length, SHADE_COLOURS),
    marks: [],
    curves: curves.map(({ name, pieces }) => ({
      name: shorten(name, 2 * LABEL_LENGTH),
      strokes: pieces.map((piece) => {
        const [y, y2] = piece.values!.map(at);
        return {
          ...placed(piece),
          y,
          y2,
          tip: `${blank('v')}${y === y2 ? '' : ` → ${blank('v2')}`} ${spanOf(piece, 't')}`,
        };
      }),
      dots: [],
    })),
    remarks: [],
  };
  const params = [
    ...sliders.map(({ label, from, to, step, value }, index) => ({
      name: `slider${index}`,
      value: coordinate(value),
      bind: {
        input: 'range',
        name: `${shorten(label, LABEL_LENGTH)} `,
        min: coordinate(from),
        max: coordinate(to),
        step: coordinate(step),
      },
    })),
    { name: 'values', expr: values.array },
    { name: 'regions', expr: regions.array },
    { name: 'allowed', expr: allowed.map(testOf).join(' || ') || 'false' },
  ];
  return { data, params, source };
}

/** Keeps the rows whose region has the sliders in it, and looks up their coordinates. */
const source: Source = (rows, transform = []) => {
  const fields = COORDINATES.filter((field) => rows.some((row) => field in row));
  const moved = (key: string): string => (fields.includes(key) || key === 'tip' ? `${key}_` : key);
  const filled = (text: string, field: string): string =>
    `replace(${text}, '${blank(field)}', format(datum.${field}, '.10~g'))`;
  return {
    data: {
      values: rows.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [moved(key), value]))),
    },
    transform: [
      { filter: 'regions[datum.region]' },
      ...fields.map((field) => ({ calculate: `values[datum.${field}_]`, as: field })),
      { calculate: fields.reduce(filled, 'datum.tip_'), as: 'tip' },
      ...transform,
    ],
  };
};

/** Where a tooltip has the value of a field. */
const blank = (field: string): string => `⟦${field}⟧`;

function spanOf({ from, to, fromOpen, toOpen }: Piece, field: string): string {
  if (from.join() === to.join()) return `at ${blank(field)}`;
  return `on ${fromOpen ? '(' : '['}${blank(field)}, ${blank(`${field}2`)}${toOpen ? ')' : ']'}`;
}

function termsOf(formula: Formula): string[] {
  return formula.flatMap((number, index) =>
    number === '0' ? [] : `${coordinate(number)}${index > 0 ? ` * slider${index - 1}` : ''}`,
  );
}

function testOf(region: Region): string {
  const tests = region.map(({ sum: formula, relation }) => {
    const terms = termsOf(formula);
    const [sum, zero] = [terms.join(' + '), `${TOLERANCE} * (${terms.map((term) => `abs(${term})`).join(' + ')})`];
    return { '=': `abs(${sum}) <= ${zero}`, '=<': `${sum} <= ${zero}`, '<': `${sum} < -${zero}` }[relation];
  });
  return `(${tests.join(' && ') || 'true'})`;
}
