/** The operator table, which the parser and the printer share. A lower priority binds more tightly. */
export interface Infix {
  priority: number;
  left: number;
  right: number;
}

/** Each spelling of an arithmetic comparison, and the one that the solver uses. */
export const COMPARISONS = new Map<string, string>(
  Object.entries({
    '#=': ['.=.', '=:=', 'is'],
    '#<>': ['.<>.', '=\\=', '#\\=', '.\\=.'],
    '#<': ['.<.', '<'],
    '#>': ['.>.', '>'],
    '#=<': ['.=<.', '=<'],
    '#>=': ['.>=.', '>='],
  }).flatMap(([usual, others]) => [usual, ...others].map((spelling): [string, string] => [spelling, usual])),
);

export const INFIX = new Map<string, Infix>();

/** `type` is Prolog's `xfx`, `xfy` or `yfx`: an operand on the side of a `y` may have the same priority. */
export function infixOf(priority: number, type: string): Infix {
  return { priority, left: priority - Number(type !== 'yfx'), right: priority - Number(type !== 'xfy') };
}

function infix(priority: number, type: 'xfx' | 'xfy' | 'yfx', names: Iterable<string>): void {
  for (const name of names) INFIX.set(name, infixOf(priority, type));
}

infix(1200, 'xfx', [':-', '-->']);
infix(1150, 'xfx', ['::']);
infix(1100, 'xfy', [';']);
infix(1050, 'xfy', ['->', '*->']);
infix(1000, 'xfy', [',']);
infix(700, 'xfx', [...COMPARISONS.keys(), '=', '\\=', '==', '\\==', '=..', '@<', '@>', '@=<', '@>=', '∉']);
infix(500, 'yfx', ['+', '-']);
infix(400, 'yfx', ['*', '/', '//', 'mod', 'rem', 'div', 'rdiv']);
infix(200, 'xfy', ['**', '^', ':']);

/** Prefix operators, with the priority of the term that they make, which is also the most their operand may have. */
export const PREFIX = new Map([
  ['not', 900],
  ['\\+', 900],
  ['-', 200],
  ['+', 200],
]);
