/** Completion and inspection of the name at the cursor. */
import { DEFAULT_LIMITS } from '../../solver/limits.js';
import { InputError } from '../../solver/problem.js';
import { printName } from '../../solver/syntax/print.js';
import type { Completion } from './contract.js';
import { topicsFor } from './help.js';
import { BUILT_INS, DIRECTIVES, EVENT_CALCULUS } from './help-topics.js';
import type { Interpreter } from './interpreter.js';
import { describe, type Rules } from './listing.js';
import type { Output } from './outputs.js';
import { type Scenario, scenarioNamed } from './texts.js';

type Match = Completion['matches'][number];

const MOST_MATCHES = 500;
const INSPECTED_CLAUSES = 20;
/** How far from the cursor a name or its context is looked for. */
const REACH = 400;
const WORD_END = /[\p{L}\p{M}\p{N}_]*$/u;
const WORD_START = /^[\p{L}\p{M}\p{N}_]*/u;

export function complete(code: string, cursor: number, interpreter: Interpreter): Completion {
  const before = code.slice(Math.max(0, cursor - REACH), cursor);
  const word = WORD_END.exec(before)![0];
  const context = before.slice(0, before.length - word.length);
  const prefix = context.endsWith('#') ? `#${word}` : word;
  const found = new Map<string, Match>();
  for (const match of candidates(context, interpreter, () => rulesAt(code, cursor, interpreter))) {
    if (match.text.replace(/^'/, '').startsWith(prefix) && !found.has(match.text)) found.set(match.text, match);
  }
  const matches = [...found.values()].sort((a, b) => (a.text < b.text ? -1 : 1)).slice(0, MOST_MATCHES);
  return { start: cursor - prefix.length, end: cursor, matches };
}

function candidates(context: string, { database }: Interpreter, rules: () => Rules | undefined): Match[] {
  const named = (type: Match['type'], names: Iterable<string>): Match[] =>
    Array.from(new Set(names), (name) => name.replace(/\/\d+$/, '')).map((name) => ({
      text: type === 'directive' ? name : printName(name, true),
      type,
    }));
  const [directives, builtIns, vocabulary] = [DIRECTIVES, BUILT_INS, EVENT_CALCULUS].map((topics) =>
    topics.map(({ name }) => name),
  );
  if (context.endsWith('#')) return named('directive', directives);
  if (/#scenario\s+$/.test(context)) return named('scenario', ['base', ...database.layers.scenarios]);
  if (/#limit\s+$/.test(context)) return named('atom', Object.keys(DEFAULT_LIMITS));
  if (/#include\s*<$/.test(context)) return named('atom', ['ec', 'bec']);
  const { events = [], fluents = [] } = rules()?.solver.vocabulary() ?? {};
  const heads = database.layers.declarations.flatMap((each) =>
    'head' in each ? each.head.name.replace(/^-/, '') : [],
  );
  return [
    ...(/#help\s+$/.test(context)
      ? named(
          'directive',
          directives.map((name) => name.slice(1)),
        )
      : []),
    ...named('event', events),
    ...named('fluent', fluents),
    ...named('predicate', [...heads, ...builtIns, ...vocabulary]),
  ];
}

export function inspect(code: string, cursor: number, interpreter: Interpreter): Output | undefined {
  const rules = rulesAt(code, cursor, interpreter);
  for (const name of namesAt(code, cursor)) {
    const found = rules && !name.startsWith('#') && describe(name, rules, INSPECTED_CLAUSES);
    if (found) return found;
    const topics = topicsFor(name).filter((topic) => topic.name.startsWith('#') === name.startsWith('#'));
    if (topics.length > 0) return { kind: 'help', topics };
  }
  return undefined;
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
