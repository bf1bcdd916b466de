/** What programs for SWI-Prolog's s(CASP) have around their rules: imports, declarations and ways to ask. */
import { indicators, items, type Reader, toIndicator } from './arguments.js';
import type { Parser } from './parser.js';
import { print } from './print.js';
import type { Located, Statement } from './statement.js';
import { conjunction, flatten, isStruct, Kind, type Struct, type Term, variablesOf } from './term.js';

/** The libraries whose work is done here without them. */
const LIBRARIES = ['lists', 'pairs', 'between', 'aggregate', 'dif', 'clpq', 'clpr', 'tabling'];
const LOADS = ['use_module', 'ensure_loaded', 'consult', 'reexport', 'autoload', 'load_files'];

/** `data/doors` names a file as `'data/doors'` does. */
function pathOf(parser: Parser, term: Term): string | undefined {
  if (term.kind !== Kind.Struct) return undefined;
  if (term.args.length === 0) return parser.asWritten(term.name);
  const parts = term.is('/', 2) ? term.args.map((part) => pathOf(parser, part)) : [undefined];
  return parts.includes(undefined) ? undefined : parts.join('/');
}

/** The statements for one file or library. `only` lists the predicates that are wanted of a module. */
export function load(parser: Parser, term: Term, at: Located, only?: string[]): Statement[] {
  const isLibrary = isStruct(term, 'library', 1);
  const path = pathOf(parser, isLibrary ? (term as Struct).args[0] : term);
  if (path === undefined) {
    return parser.fail(`cannot import ${print(term)}.`, "Name a file in quotes, such as 'data.pl'.", at.offset);
  }
  // Without the pack, programs load s(CASP) from a checkout.
  const scasp = (isLibrary ? /^scasp(\/.+)?$/ : /(?:^|\/)prolog\/scasp(?:\.pl|(\/.+))?$/).exec(path);
  if (scasp) return scasp[1] ? [] : [{ kind: 'scasp', ...at }];
  if (!isLibrary) {
    return [
      { kind: 'import', path, only, ...at },
      { kind: 'include', path, ...at },
    ];
  }
  if (LIBRARIES.includes(path)) return [];
  const hint = `Remove the import, and define what the rules use of it. The libraries are scasp, ${LIBRARIES.join(', ')}.`;
  return parser.fail(`library(${path}) is not available.`, hint, at.offset);
}

/** The statements for a goal such as `use_module(data), consult(more)` or `[data]`, if it only loads. */
export function loads(parser: Parser, goal: Term, at: Located): Statement[] | undefined {
  const goals = flatten(goal, ',');
  const isLoad = (each: Term): each is Struct =>
    each.kind === Kind.Struct &&
    (each.is('[|]', 2) || (LOADS.includes(each.name) && [1, 2].includes(each.args.length))) &&
    each.ground;
  if (!goals.every(isLoad)) return undefined;
  return goals.flatMap((each) => {
    const [files, list] = each.name === '[|]' ? [each] : each.args;
    const wanted = list && each.name !== 'load_files' ? items(list).map(toIndicator) : undefined;
    if (wanted?.includes(undefined) && !isStruct(files, 'library', 1)) {
      parser.fail(
        'an import can only list predicates.',
        'List them like [barred/1], or leave the list out.',
        at.offset,
      );
    }
    return items(files).flatMap((file) => load(parser, file, at, wanted as string[] | undefined));
  });
}

/** Whether the word that follows `:-` starts a goal that loads. */
export const startsLoad = (word: string): boolean => word === '[' || LOADS.includes(word);

/** Reads `?`, `??` or one of their forms such as `?+-`, which only say how much of an answer to print. */
export function acceptQuestionMark(parser: Parser): boolean {
  const { type, text, end } = parser.token;
  if (type !== 'symbol' || !/^\?\??(?:[+-]{2,3})?$/.test(text)) return false;
  if (text === '?' && /^\s+[-−]\s/.test(parser.source.text.slice(end, end + 20)))
    parser.fail('there is a space inside ?-.', 'Write ?- to ask, or ? -p to ask for a classical negation.');
  parser.advance();
  return true;
}

/**
 * The goal with its one `scasp(G, Options)` replaced by G. Two such calls may each have a model of their own, and a goal
 * that reads the model or the tree needs them as terms, so those stay as they are.
 */
export function withoutWrapper(goal: Term): Term {
  const goals = flatten(goal, ',');
  const [call, ...more] = goals.filter((each) => isStruct(each, 'scasp', 1) || isStruct(each, 'scasp', 2)) as Struct[];
  if (!call || more.length > 0 || call.args[0].kind !== Kind.Struct) return goal;
  const plain = conjunction(goals.map((each) => (each === call ? call.args[0] : each)));
  const used = variablesOf([plain]);
  return variablesOf(call.args.slice(1)).some((variable) => used.includes(variable)) ? goal : plain;
}

/** Skips options such as `as incremental`. */
function skipOptions(parser: Parser): void {
  if (parser.accept('as')) parser.term(999);
}

const dynamic: Reader = (parser, at) => {
  const declared = indicators(parser, at);
  skipOptions(parser);
  return [{ kind: 'dynamic', indicators: declared, ...at }];
};

/** It declares the classical negations too. */
const scaspDynamic: Reader = (parser, at) => [
  { kind: 'dynamic', indicators: indicators(parser, at).flatMap((name) => [name, `-${name}`]), ...at },
];

/** Every call is tabled anyway, but a mode would drop answers. */
const table: Reader = (parser, at) => {
  const hasMode = (item: Term): boolean =>
    item.kind === Kind.Struct &&
    item.args.some((arg) => arg.kind === Kind.Struct && /^(?:lattice|po|first|last|min|max|sum)$/.test(arg.name)) &&
    !item.is('/', 2);
  if (parser.token.type !== 'end' && items(parser.term()).some(hasMode)) {
    parser.fail('a table cannot have a mode.', 'Pick the best answer with aggregate_all/3.', at.offset);
  }
  skipOptions(parser);
  return [];
};

const module: Reader = (parser, at) => {
  const [, ...exported] = items(parser.term());
  for (const item of exported) if (isStruct(item, 'op', 3)) declareOperators(parser, (item as Struct).args, at);
  return [{ kind: 'module', exports: exported.flatMap((item) => toIndicator(item) ?? []), ...at }];
};

function declareOperators(parser: Parser, [priority, type, names]: readonly Term[], at: Located): Statement[] {
  const level = priority?.kind === Kind.Number && priority.isInteger ? priority.toNumber() : 0;
  if (level < 1 || level > 1200 || !names || type.kind !== Kind.Struct || !/^(?:xf[xy]|yfx|f[xy])$/.test(type.name)) {
    const hint = 'Write :- op(700, xfx, likes). The priority is from 1 to 1200; the type is xfx, xfy, yfx, fx or fy.';
    return parser.fail('this operator cannot be declared.', hint, at.offset);
  }
  for (const name of items(names)) if (name.kind === Kind.Struct) parser.declare(name.name, level, type.name);
  return [];
}

const ignored: Reader = (parser) => {
  if (parser.token.type !== 'end') parser.term();
  return [];
};

const conditional: Reader = (parser, at) =>
  parser.fail('conditional compilation is not read.', 'Keep one branch, and remove if, else and endif.', at.offset);

const each = (names: string, reader: Reader): [string, Reader][] => names.split(' ').map((name) => [name, reader]);

export const DECLARATIONS = new Map<string, Reader>([
  ['module', module],
  ['op', (parser, at) => declareOperators(parser, flatten(parser.term(), ','), at)],
  ['endif', conditional],
  ['use_module', (parser, at) => load(parser, flatten(parser.term(), ',')[0], at)],
  ...each('table table_once', table),
  ...each('dynamic multifile thread_local', dynamic),
  ['scasp_dynamic', scaspDynamic],
  ...each('discontiguous meta_predicate module_transparent public volatile det style_check encoding', ignored),
  ...each('set_prolog_flag create_prolog_flag use_package use_rendering begin_scasp end_scasp', ignored),
  ...each('begin_tests end_tests set_test_options', ignored),
]);
