/** Completion and inspection of the name at the cursor. */
import { isInternal } from '../../solver/events/library.js';
import { DEFAULT_LIMITS } from '../../solver/limits.js';
import { InputError } from '../../solver/problem.js';
import { namedBy, print, printName } from '../../solver/syntax/print.js';
import type { Declaration } from '../../solver/syntax/statement.js';
import { Kind, type Term } from '../../solver/syntax/term.js';
import type { Completion } from './contract.js';
import { topicsFor } from './help.js';
import { BUILT_INS, DIRECTIVES, EVENT_CALCULUS } from './help-topics.js';
import type { Interpreter } from './interpreter.js';
import { describe, type Rules } from './listing.js';
import type { ListedClause, Output } from './outputs.js';
import { completeSentence, inspectSentence } from './sentence-editing.js';
import { type Scenario, scenarioNamed } from './texts.js';

type Match = Completion['matches'][number];
type Candidate = { name: string; type: Match['type'] };
type Listing = Extract<Output, { kind: 'listing' }>;

const INSPECTED_CLAUSES = 20;
/** How far from the cursor a name or its context is looked for. */
const REACH = 400;
const WORD_START = /^[\p{L}\p{M}\p{N}_]*/u;
const MOST_MATCHES = 500;
const ARGUMENT_WIDTH = 20;
const WORD_END = /[\p{L}\p{M}\p{N}_]*$/u;
/** A line that ends inside single quotes, and what it has typed there. */
const OPEN_QUOTE = /^(?:[^'"%]|'(?:[^'\\]|\\.|'')*'(?!')|"[^"]*")*('(?:[^'\\]|\\.|'')*)$/;

export function complete(code: string, cursor: number, interpreter: Interpreter): Completion {
  const inSentence = completeSentence(code, cursor, () => rulesAt(code, cursor, interpreter)?.program ?? []);
  if (inSentence) return inSentence;
  const before = code.slice(Math.max(0, cursor - REACH), cursor);
  const quoted = OPEN_QUOTE.exec(before.slice(before.lastIndexOf('\n') + 1))?.[1];
  const word = quoted ?? WORD_END.exec(before)![0];
  const context = before.slice(0, before.length - word.length);
  const prefix = context.endsWith('#') ? `#${word}` : word;
  const found = new Map<string, Candidate>();
  for (const candidate of candidates(context, interpreter, () => rulesAt(code, cursor, interpreter))) {
    const printed = candidate.type === 'directive' ? candidate.name : printName(candidate.name, true);
    const bare = printed.replace(/^'(.*)'$/s, '$1');
    const text = quoted ? `'${bare}'` : printed;
    if ((quoted ? text : bare).startsWith(prefix) && !found.has(text)) found.set(text, candidate);
  }
  const kept = [...found].sort(([a], [b]) => (a < b ? -1 : 1)).slice(0, MOST_MATCHES);
  const callable = kept.filter(([, { type }]) => ['predicate', 'event', 'fluent'].includes(type));
  const signatures = signaturesOf(
    new Set(callable.map(([, { name }]) => name)),
    interpreter.database.layers.declarations,
  );
  return {
    start: cursor - prefix.length,
    // An editor may have closed the quote already.
    end: cursor + Number(quoted !== undefined && code[cursor] === "'"),
    matches: kept.map(([text, { name, type }]) => ({
      text,
      type,
      ...(signatures.has(name) && { signature: signatures.get(name) }),
    })),
  };
}

function candidates(context: string, { database }: Interpreter, rules: () => Rules | undefined): Candidate[] {
  const named = (type: Match['type'], names: Iterable<string>): Candidate[] =>
    Array.from(new Set(names), (name) => ({ name: withoutArity(name), type }));
  const [directives, builtIns, vocabulary] = [DIRECTIVES, BUILT_INS, EVENT_CALCULUS].map((topics) =>
    topics.map(({ name }) => name),
  );
  if (context.endsWith('#')) return named('directive', directives);
  if (/#scenario\s+$/.test(context)) return named('scenario', ['base', ...database.layers.scenarios]);
  if (/#limit\s+$/.test(context)) return named('atom', Object.keys(DEFAULT_LIMITS));
  if (/#include\s*<$/.test(context)) return named('atom', ['ec', 'bec', 'dec']);
  const { events = [], fluents = [] } = rules()?.solver.vocabulary() ?? {};
  const heads = database.layers.declarations.flatMap((each) =>
    'head' in each ? each.head.name.replace(/^-/, '') : [],
  );
  const topics = /#help\s+$/.test(context) ? directives.map((name) => name.slice(1)) : [];
  return [
    ...named('directive', topics),
    ...named('event', events),
    ...named('fluent', fluents),
    ...named('predicate', [...heads, ...builtIns, ...vocabulary]),
  ];
}

function withoutArity(name: string): string {
  return name.replace(/\/\d+$/, '');
}

/**
 * The arguments of each name that takes any, as in `(Fluent, T)`. They are called what the help calls them, or else what
 * the rules do. Where no rule has a variable, the first value stands as an example.
 */
function signaturesOf(names: Set<string>, declarations: Declaration[]): Map<string, string> {
  const forms = new Map<string, Map<number, string[]>>();
  const telling = (text: string): number => (/^\p{Lu}/u.test(text) ? 2 : text.startsWith('_') ? 0 : 1);
  const add = (name: string, args: string[]): void => {
    const arities = forms.get(name) ?? new Map<number, string[]>();
    const best = (arities.get(args.length) ?? args).map((old, at) =>
      telling(args[at]) > telling(old) ? args[at] : old,
    );
    forms.set(name, arities.set(args.length, best));
  };
  for (const { name, usage } of [...BUILT_INS, ...EVENT_CALCULUS]) {
    const [, called, args] = /^(\w+)\(([^()]*)\)/.exec(usage) ?? [];
    if (called === withoutArity(name) && names.has(called)) add(called, args.split(', '));
  }
  for (const declaration of declarations) {
    const terms: Term[] = [];
    if ('body' in declaration) terms.push(declaration.body);
    if ('head' in declaration) terms.push(declaration.head);
    for (let term = terms.pop(); term; term = terms.pop()) {
      if (term.kind !== Kind.Struct || term.args.length === 0) continue;
      for (const argument of term.args) terms.push(argument);
      const name = term.name.replace(/^-/, '');
      if (!names.has(name)) continue;
      add(
        name,
        term.args.map((argument) => print(argument, namedBy(declaration.names), ARGUMENT_WIDTH)),
      );
    }
  }
  const written = (arities: Map<number, string[]>): string =>
    Array.from(arities.values(), (args) => `(${args.join(', ')})`).join(' or ');
  return new Map(Array.from(forms, ([name, arities]) => [name, written(arities)]));
}

export function inspect(code: string, cursor: number, interpreter: Interpreter): Output | undefined {
  const rules = rulesAt(code, cursor, interpreter);
  const sentence = inspectSentence(code, cursor, () => rules?.program ?? []);
  if (sentence) return sentence;
  for (const name of namesAt(code, cursor)) {
    const found = rules && !name.startsWith('#') && describe(name, rules, INSPECTED_CLAUSES);
    if (found) return withoutInternals(found);
    const topics = topicsFor(name).filter((topic) => topic.name.startsWith('#') === name.startsWith('#'));
    if (topics.length > 0) return { kind: 'help', topics };
  }
  return undefined;
}

/** A library's definition is shown whole or not at all: not if it calls predicates that are no part of the language. */
function withoutInternals(listing: Listing): Listing {
  const isLibrary = ({ place }: ListedClause): boolean => /^<\w+>$/.test(place.source);
  const hasInternals = ({ text }: ListedClause): boolean => text.split(/[^\w$]+/).some(isInternal);
  if (!listing.clauses.filter(isLibrary).some(hasInternals)) return listing;
  // The user's clauses come first, so none of them was omitted.
  return { ...listing, clauses: listing.clauses.filter((clause) => !isLibrary(clause)), omitted: 0 };
}

/** The name at the cursor, then those of the terms whose brackets it is in, from the inside out. */
function namesAt(code: string, cursor: number): string[] {
  const from = Math.max(0, cursor - REACH);
  const nameBefore = (end: number): string => /#?[\p{L}\p{M}\p{N}_]*$/u.exec(code.slice(from, end))![0];
  const start = cursor + Number(code[cursor] === '#');
  const names = [nameBefore(start + WORD_START.exec(code.slice(start, start + REACH))![0].length)];
  for (let at = cursor - 1, depth = 0; at >= from && !/^\.\s/.test(code.slice(at, at + 2)); at--) {
    if (code[at] === ')') depth++;
    else if (code[at] === '(' && depth > 0) depth--;
    else if (code[at] === '(') names.push(nameBefore(at));
  }
  return names.filter((name) => name !== '');
}

/** The rules of the scenario that the cursor is in, if they are usable. The cell may be half written. */
function rulesAt(code: string, cursor: number, { database, solvers }: Interpreter): Rules | undefined {
  const directives = [...code.matchAll(/^[ \t]*#scenario\s+'?([^'\n]+?)'?\s*\./gm)];
  const name = (directives.findLast(({ index }) => index < cursor) ?? directives.at(0))?.[1];
  const scenario: Scenario = name && database.layers.scenarios.includes(name) ? scenarioNamed(name) : undefined;
  try {
    return solvers.for(scenario);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
