/** The forms of a sentence. */
import {
  either,
  joined,
  map,
  optional,
  type Parse,
  type Parsed,
  recursive,
  sequence,
  token,
  words,
} from './parsing.js';
import { duration, event, expression, fluent, quantity, rate } from './phrases.js';
import type {
  Action,
  Activity,
  Behaviour,
  Condition,
  Occasion,
  Property,
  Comparator,
  Response,
  Trigger,
} from './sentence.js';

const RELATIONS: Record<string, Comparator> = {
  '=<': '<=',
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
  '\\=': '!=',
  '<>': '!=',
  '==': '=',
};

const relation = map(token(/#?(?:[<>=!\\]=|=<|<>|[<>=≤≥≠])/y, 'a comparison such as > 5'), (sign) => {
  const bare = sign.replace('#', '');
  return RELATIONS[bare] ?? (bare as Comparator);
});

/** `0 < level <= 5` is two comparisons. */
const comparison = sequence(
  [expression, relation, expression, optional(sequence([relation, expression], (next) => next))],
  ([left, sign, right, next]): Condition => {
    const first: Condition = { kind: 'comparison', relation: sign, left, right };
    if (!next) return first;
    return { kind: 'and', operands: [first, { kind: 'comparison', relation: next[0], left: right, right: next[1] }] };
  },
);

const literal: Parse<Condition> = recursive(() =>
  either<Condition>(
    map(fluent, (subject) => ({ kind: 'fluent', ...subject })),
    comparison,
    sequence(['not', literal], ([, operand]) => ({ kind: 'not', operand })),
    sequence([token(/\(/y), condition, ')'], ([, inner]) => inner),
  ),
);

/** English gives neither `and` nor `or` precedence, so the two need brackets between them. */
function several(kind: 'and' | 'or', other: string): Parse<Condition> {
  const list = joined(literal, kind);
  return (scan, start) =>
    list(scan, start).flatMap(([operands, end]): Parsed<Condition>[] => {
      if (operands.length === 1) return [];
      const at = scan.skip(end);
      if (!scan.match(new RegExp(`${other}\\b`, 'iy'), at)) return [[{ kind, operands }, end]];
      const hint = `Add brackets: (a ${kind} b) ${other} c, or a ${kind} (b ${other} c).`;
      return scan.object(at, { at, message: `\`${other}\` after \`${kind}\` can be read in two ways.`, hint });
    });
}

const condition: Parse<Condition> = recursive(() => either(literal, several('and', 'or'), several('or', 'and')));

/** A wording has a verb of its own, so it needs no `happens`. */
const happening: Parse<Trigger> = (scan, start) =>
  event(scan, start).flatMap(([subject, end]) =>
    (subject.isWorded ? optional(words('happens')) : words('happens'))(scan, end).map(([, past]): Parsed<Trigger> => [
      { kind: 'event', ...subject },
      past,
    ]),
  );

const truth = map(either(words('true'), words('false')), (word) => word === 'true');

const edge = sequence([condition, 'becomes', truth], ([subject, , to]): Trigger => ({
  kind: 'edge',
  condition: subject,
  to,
}));

const held = sequence([condition, 'has held for', duration], ([subject, , length]): Trigger => ({
  kind: 'held',
  condition: subject,
  duration: length,
}));

const trigger = either(happening, edge, held);
const scope = sequence(['While', condition, ','], ([, guard]) => guard);

const occasion = either<Occasion>(
  sequence(
    ['When', trigger, optional(sequence([optional(token(/,/y)), 'while', condition], ([, , guard]) => guard)), ','],
    ([, cause, guard]) => ({ trigger: cause, guard }),
  ),
  sequence([scope, 'when', trigger, ','], ([guard, , cause]) => ({ trigger: cause, guard })),
  sequence(['Initially', ','], () => ({ trigger: { kind: 'start' } })),
);

const after = (word: string): typeof duration => sequence([word, duration], ([, amount]) => amount);

const action = either<Action>(
  sequence([event, 'shall happen', optional(after('after'))], ([subject, , delay]) => ({
    kind: 'happen',
    ...subject,
    delay,
  })),
  sequence([fluent, 'shall hold'], ([subject]) => ({ kind: 'hold', ...subject })),
  sequence([fluent, 'shall cease'], ([subject]) => ({ kind: 'cease', ...subject })),
);

const activity = either<Activity>(
  sequence([quantity, 'shall rise at', rate], ([subject, , speed]) => ({ kind: 'rise', ...subject, rate: speed })),
  sequence([quantity, 'shall fall at', rate], ([subject, , speed]) => ({ kind: 'fall', ...subject, rate: speed })),
  sequence([fluent, 'shall hold'], ([subject]) => ({ kind: 'hold', ...subject })),
);

/** What follows `#rule`. */
export const behaviour = either<Behaviour>(
  sequence([occasion, joined(action, 'and')], ([cause, actions]) => ({ kind: 'when', occasion: cause, actions })),
  sequence([scope, joined(activity, 'and')], ([guard, activities]) => ({
    kind: 'while',
    condition: guard,
    activities,
  })),
);

const ending = sequence([event, optional(words('happens'))], ([subject]): Trigger => ({ kind: 'event', ...subject }));
const ends = either(
  joined(ending, 'or'),
  map(edge, (only) => [only]),
);

const response = either<Response>(
  sequence([event, 'shall happen', optional(after('within'))], ([subject, , length]) => ({
    kind: 'happen',
    ...subject,
    duration: length,
  })),
  sequence([event, 'shall not happen', optional(after('within'))], ([subject, , length]) => ({
    kind: 'not happen',
    ...subject,
    duration: length,
  })),
  sequence([condition, 'shall hold', after('within')], ([wanted, , length]) => ({
    kind: 'within',
    condition: wanted,
    duration: length,
  })),
  sequence([condition, 'shall hold', after('for')], ([wanted, , length]) => ({
    kind: 'for',
    condition: wanted,
    duration: length,
  })),
  sequence([condition, 'shall hold', 'until', ends], ([wanted, , , last]) => ({
    kind: 'until',
    condition: wanted,
    ends: last,
  })),
  sequence([condition, 'shall hold', 'immediately'], ([wanted]) => ({ kind: 'immediately', condition: wanted })),
);

/** What follows `#check`, `#finding` and `#possible`. */
export const property = either<Property>(
  sequence([occasion, response], ([cause, effect]) => ({ kind: 'response', occasion: cause, response: effect })),
  sequence([scope, condition, 'shall hold'], ([guard, wanted]) => ({ kind: 'always', condition: wanted, guard })),
  sequence([optional(scope), condition, 'shall always hold'], ([guard, wanted]) => ({
    kind: 'always',
    condition: wanted,
    guard,
  })),
  sequence([optional(scope), condition, 'shall never hold', optional(after('for'))], ([guard, banned, , length]) =>
    length
      ? { kind: 'absence', trigger: { kind: 'held', condition: banned, duration: length }, guard }
      : { kind: 'never', condition: banned, guard },
  ),
  sequence([optional(scope), condition, 'shall never become', truth], ([guard, subject, , to]) => ({
    kind: 'absence',
    trigger: { kind: 'edge', condition: subject, to },
    guard,
  })),
  sequence([optional(scope), event, 'shall never happen'], ([guard, subject]) => ({
    kind: 'absence',
    trigger: { kind: 'event', ...subject },
    guard,
  })),
);
