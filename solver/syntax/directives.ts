/** Reading what follows `#name`, or `:- name` in the spelling of SWI-Prolog's s(CASP). */
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { indicator, indicators, items, type Reader } from './arguments.js';
import { log, replay } from './logs.js';
import { COMPARISONS, INFIX } from './operators.js';
import type { Parser } from './parser.js';
import { print } from './print.js';
import { DECLARATIONS, load } from './prolog.js';
import { quotationAt } from './quotation.js';
import { requirement, requirements } from './requirements.js';
import { type CheckCommand, type ReplayCommand, type Located, toAtom } from './statement.js';
import { isStruct, Kind, type Struct, type Term, TRUE } from './term.js';
import { TIME_UNITS, unitNamed } from './units.js';

/** The goals that no clause can define, with their numbers of arguments. */
const CONTROL = new Map<string, number>([
  ['true', 0],
  ['not', 1],
  ['\\+', 1],
  ...[',', ';', '->', '=', '\\=', ':-', '-->', '[|]', '::', ...COMPARISONS.keys()].map((name) => [name, 2] as const),
]);

const isControl = ({ name, args }: Struct): boolean => CONTROL.get(name) === args.length;

/** Checks that a term can be the head of a clause. */
export function headOf(parser: Parser, term: Term, at: Located): Struct {
  const head = toAtom(term);
  if (hasSplitNeck(term)) parser.fail('there is a space inside :-.', 'A rule reads: head :- body.', at.offset);
  if (head && !isControl(head)) return head;
  const hint =
    term.kind === Kind.Slot
      ? 'A name that starts with a capital letter is a variable; start it with a small one.'
      : isStruct(term, 'not', 1)
        ? 'To ask a question, start it with ?-. To state that something is false, write -p for not p.'
        : 'To ask a question, start it with ?-. A rule reads: head :- body.';
  return parser.fail('this cannot be a fact or the head of a rule.', hint, at.offset);
}

export function ruleOf(parser: Parser, term: Term, at: Located): { head: Struct; body: Term } {
  const [head, body] = isStruct(term, ':-', 2) ? (term as Struct).args : [term, TRUE];
  return { head: headOf(parser, head, at), body };
}

function textOf(term: Term): string {
  return term.kind === Kind.Struct && term.args.length === 0 ? term.name : print(term);
}

/** Whether a head is what `p : - q` reads as. */
function hasSplitNeck(head: Term): boolean {
  while (head.kind === Kind.Struct && head.args.length === 2 && head.name !== ':' && INFIX.has(head.name))
    head = head.args[0];
  return isStruct(head, ':', 2) && /^\(*-/.test(print((head as Struct).args[1], undefined, 40));
}

function count(parser: Parser): number {
  const { offset } = parser.token;
  const value = parser.term(0);
  if (value.kind === Kind.Number && value.sign >= 0) return value.toNumber();
  return parser.fail('expected a number, zero or more.', undefined, offset);
}

const include: Reader = (parser, at) => {
  if (!parser.accept('<')) {
    const path = parser.term();
    if (path.kind === Kind.Struct && path.args.length === 0)
      return [{ kind: 'include', path: parser.asWritten(path.name), ...at }];
    if (isStruct(path, 'library', 1) || isStruct(path, '/', 2)) return load(parser, path, at);
    parser.fail('expected a file name in quotes.', "Write #include 'model.pl'. or #include <ec>.", at.offset);
  }
  const { text: name, offset } = parser.advance();
  if (name !== 'ec' && name !== 'bec' && name !== 'dec') {
    return parser.fail(`there is no library <${name}>.`, 'The libraries are <ec>, <bec> and <dec>.', offset);
  }
  parser.expect('>');
  return [{ kind: 'library', name, ...at }];
};

const check =
  (kind: CheckCommand['kind']): Reader =>
  (parser, at) => {
    if (kind === 'finding' && parser.at('replay') && parser.peek().type === 'quoted')
      return (parser.advance(), replay(parser, at).map((command) => ({ ...(command as ReplayCommand), kind })));
    const quotation = quotationAt(parser);
    const goal = parser.term(1100);
    const label = parser.accept('::') ? parser.asWritten(textOf(parser.term(999))) : undefined;
    return [{ kind, goal, label, quotation, ...at }];
  };

const rule: Reader = (parser, at) => {
  const quotation = quotationAt(parser);
  const hint = 'Write #rule "When press happens, on shall hold". with a full stop after the quotes.';
  if (!quotation) return parser.fail('expected one sentence in quotes.', hint);
  parser.advance();
  if (parser.at('::')) parser.fail('a rule has no label.', "To name it, put #requirement 'R1'. before it.");
  return [{ kind: 'rule', quotation, ...at }];
};

const topics =
  (kind: 'listing' | 'help'): Reader =>
  (parser, at) => {
    parser.accept('#');
    const terms = parser.token.type === 'end' ? [] : items(parser.term());
    const topic = (term: Term): string =>
      isStruct(term, '/', 2) ? indicator(parser, term, at) : (toAtom(term)?.name ?? print(term));
    return [{ kind, topics: terms.map(topic), ...at }];
  };

const timeline: Reader = (parser, at) => {
  const keyword = (): boolean => ['from', 'to', 'shade', '::', '.'].some((word) => parser.at(word));
  const shown = keyword() ? [] : items(parser.term(1000));
  const from = parser.accept('from') ? parser.term(999) : undefined;
  const to = parser.accept('to') ? parser.term(999) : undefined;
  const shades: Term[] = [];
  while (parser.accept('shade') || parser.accept('::')) shades.push(parser.term(1100));
  const usage = 'A timeline reads: #timeline level(_), alarm from 0 to 60 shade too_high(T). Each part is optional.';
  if (shown.some((item) => item.kind !== Kind.Struct) || !['end', 'eof'].includes(parser.token.type)) {
    parser.fail('expected fluents and events, then from, to and shade.', usage, at.offset);
  }
  return [{ kind: 'timeline', items: shown, from, to, shades, ...at }];
};

const plot: Reader = (parser, at) => {
  const variable = (): string => {
    if (parser.token.type === 'variable') return parser.advance().text;
    return parser.fail('expected a variable.', 'A plot reads: #plot X against T :: overdose(T, X).');
  };
  const ys = [variable()];
  while (parser.accept(',')) ys.push(variable());
  parser.expect('against');
  const x = variable();
  parser.expect('::', ':: and a goal');
  return [{ kind: 'plot', ys, x, goal: parser.term(1100), ...at }];
};

const limit: Reader = (parser, at) => {
  const { text: name, offset } = parser.advance();
  if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
    parser.fail(
      `there is no limit called ${name}.`,
      `The limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}.`,
      offset,
    );
  }
  return [{ kind: 'limit', name: name as keyof Limits, value: count(parser), ...at }];
};

const input: Reader = (parser, at) => {
  const rule = ruleOf(parser, parser.term(), at);
  if (rule.head.is('happens', 2)) return [{ kind: 'input', ...rule, ...at }];
  const hint = 'Write #input happens(press, T). or, with a condition, #input happens(press, T) :- holdsAt(on, T).';
  return parser.fail('an input is a fact or a rule for happens/2.', hint, at.offset);
};

const bound: Reader = (parser, at) => {
  const usage = 'Write #bound inputs 4. or #bound simultaneous 1.';
  const { text: name } = parser.token;
  if (name !== 'inputs' && name !== 'simultaneous') return parser.fail('expected inputs or simultaneous.', usage);
  parser.advance();
  const { offset, type } = parser.token;
  const value = type === 'number' ? parser.term(0) : undefined;
  if (value?.kind === Kind.Number && value.isInteger) return [{ kind: 'bound', name, value: value.toNumber(), ...at }];
  return parser.fail('expected a whole number, zero or more.', usage, offset);
};

const quantity: Reader = (parser, at) =>
  items(parser.term()).map((term) => {
    if (term.kind === Kind.Struct && /^\p{L}/u.test(term.name) && !isControl(term))
      return { kind: 'quantity', term, ...at };
    const hint = 'Write #quantity door. or #quantity level(Tank), speed. Leave the value out.';
    return parser.fail('expected the name of a quantity.', hint, at.offset);
  });

const time: Reader = (parser, at) => {
  const unit = unitNamed(parser.token.text);
  if (!unit) return parser.fail('expected a unit of time.', `The units are ${TIME_UNITS.join(', ')}.`);
  parser.advance();
  if (!parser.accept('from')) return [{ kind: 'time', unit, ...at }];
  if (parser.token.type === 'quoted') return [{ kind: 'time', unit, origin: parser.advance().text, ...at }];
  return parser.fail('expected a timestamp in quotes.', "Write #time seconds from '2026-03-01T08:00:00Z'.");
};

const pred: Reader = (parser, at) => {
  const term = parser.term();
  const [literal, text] = isStruct(term, '::', 2) ? (term as Struct).args : [];
  if (literal?.kind === Kind.Struct) return [{ kind: 'pred', literal, text: parser.asWritten(textOf(text)), ...at }];
  return parser.fail('expected a literal and its words.', "Write #pred flies(X) :: '@(X) flies'.", at.offset);
};

const compute: Reader = (parser, at) => {
  const answers = parser.at('{') ? undefined : count(parser);
  parser.expect('{');
  const goal = parser.at('}') ? TRUE : parser.term();
  parser.expect('}');
  return [{ kind: 'query', goal, answers, ...at }];
};

/** Directives that may also be written after `:-`. */
export const PROLOG_DIRECTIVES = new Map<string, Reader>([
  ['include', include],
  ['pred', pred],
  ['show', (parser, at) => [{ kind: 'show', indicators: indicators(parser, at), ...at }]],
  [
    'abducible',
    (parser, at) => items(parser.term()).map((item) => ({ kind: 'abducible', head: headOf(parser, item, at), ...at })),
  ],
  ...DECLARATIONS,
]);

export const DIRECTIVES = new Map<string, Reader>([
  ...PROLOG_DIRECTIVES,
  ['compute', compute],
  ['limit', limit],
  ['timeline', timeline],
  ['plot', plot],
  ['check', check('check')],
  ['finding', check('finding')],
  ['possible', check('possible')],
  ['input', input],
  ['bound', bound],
  ['quantity', quantity],
  ['rule', rule],
  ['time', time],
  ['log', log],
  ['replay', replay],
  ['strict', (_, at) => [{ kind: 'strict', ...at }]],
  ['listing', topics('listing')],
  ['help', topics('help')],
  ['why', (parser, at) => [{ kind: 'why', quotation: quotationAt(parser), goal: parser.term(1100), ...at }]],
  ['parameter', (parser, at) => [{ kind: 'parameter', ...ruleOf(parser, parser.term(), at), ...at }]],
  ['keep', (parser, at) => [{ kind: 'keep', ...ruleOf(parser, parser.term(), at), ...at }]],
  ['scenario', (parser, at) => [{ kind: 'scenario', name: textOf(parser.term(999)), ...at }]],
  [
    'without',
    (parser, at) => [{ kind: 'without', heads: items(parser.term()).map((item) => headOf(parser, item, at)), ...at }],
  ],
  ['requirement', requirement],
  ['requirements', requirements],
  ['coverage', (_, at) => [{ kind: 'coverage', ...at }]],
  ['report', (_, at) => [{ kind: 'report', ...at }]],
  ['stats', (_, at) => [{ kind: 'stats', ...at }]],
  ['reset', (_, at) => [{ kind: 'reset', ...at }]],
]);
