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

function infix(priority: number, leaning: 'left' | 'right' | 'none', names: Iterable<string>): void {
  const [left, right] = [priority - Number(leaning !== 'left'), priority - Number(leaning !== 'right')];
  for (const name of names) INFIX.set(name, { priority, left, right });
}

infix(1200, 'none', [':-', '-->']);
infix(1150, 'none', ['::']);
infix(1100, 'right', [';']);
infix(1050, 'right', ['->', '*->']);
infix(1000, 'right', [',']);
infix(700, 'none', [...COMPARISONS.keys(), '=', '\\=', '==', '\\==', '=..', '@<', '@>', '@=<', '@>=']);
infix(500, 'left', ['+', '-']);
infix(400, 'left', ['*', '/', '//', 'mod', 'rem', 'div', 'rdiv']);
infix(200, 'right', ['**', '^', ':']);

/** Prefix operators, with the priority of the term that they make, which is also the most their operand may have. */
export const PREFIX = new Map([
  ['not', 900],
  ['\\+', 900],
  ['-', 200],
  ['+', 200],
]);
