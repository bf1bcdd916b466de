/** Showing the rules about a name, for `#listing` and for inspection. */
import type { Solver } from '../../solver/solver.js';
import { namedBy, print, printClause } from '../../solver/syntax/print.js';
import { diagnose, type Origin, placeOf } from '../../solver/syntax/source.js';
import { type Declaration, indicatorOf, type Located, toLiteral } from '../../solver/syntax/statement.js';
import { nearest } from '../../solver/syntax/suggest.js';
import { Kind, type Struct, type Term } from '../../solver/syntax/term.js';
import { topicsFor } from './help.js';
import type { ListedClause, Output } from './outputs.js';

type Listing = Extract<Output, { kind: 'listing' }>;
type Rule = Extract<Declaration, { head: Struct } | { body: Term }>;

export interface Rules {
  solver: Solver;
  program: readonly Declaration[];
}

const LISTED_CLAUSES = 200;
const TERM_WIDTH = 2_000;
const COMMENT_LINES = 12;

const isRule = (declaration: Declaration): declaration is Rule => 'head' in declaration || 'body' in declaration;

export function listing(command: Located & { topics: readonly string[] }, rules: Rules): Output[] {
  if (command.topics.length === 0) return [listed('All rules', rules.program.filter(isRule), LISTED_CLAUSES)];
  return command.topics.map((topic): Output => {
    const found = describe(topic, rules, LISTED_CLAUSES);
    if (found) return found;
    const meant = nearest(
      topic,
      new Set(rules.program.flatMap((each) => ('head' in each ? indicatorOf(each.head) : []))),
    );
    const hint = meant && `Did you mean \`${meant}\`?`;
    const message = `there are no clauses for \`${topic}\`.`;
    return { kind: 'diagnostic', diagnostic: diagnose('note', { code: 'no-clauses', message, hint, at: command }) };
  });
}

/** The help and the clauses for `name` or `name/arity`. For an event or a fluent, the clauses with it in their head. */
export function describe(topic: string, { solver, program }: Rules, limit: number): Listing | undefined {
  const isTopic = (term: Term): boolean =>
    term.kind === Kind.Struct && (term.name === topic || indicatorOf(term) === topic);
  const library = solver.clauses().filter(({ source, head }) => source.isLibrary && !head.name.startsWith('$'));
  const all = [...program.filter((each) => 'head' in each), ...library];
  const defining = all.filter(({ head }) => isTopic(head));
  const rules = defining.length > 0 ? defining : all.filter(({ head }) => head.args.some(isTopic));
  const topics = topicsFor(topic).filter(({ name }) => !name.startsWith('#'));
  return rules.length + topics.length === 0 ? undefined : { ...listed(topic, rules, limit), topics };
}

function listed(title: string, rules: readonly Rule[], limit: number): Listing {
  const clauses = rules.slice(0, limit).map((rule, index): ListedClause => {
    const previous = rules[index - 1];
    const sharesPlace = previous?.source === rule.source && previous.offset === rule.offset;
    return { text: ruleText(rule), comment: sharesPlace ? undefined : commentOn(rule), place: placeOf(rule) };
  });
  return { kind: 'listing', title, topics: [], clauses, omitted: rules.length - clauses.length };
}

function ruleText(rule: Rule): string {
  if (rule.kind === 'constraint') return printClause(undefined, rule.body, rule.names, TERM_WIDTH);
  const head = toLiteral(rule.head.name, rule.head.args);
  if (rule.kind === 'abducible') return `#abducible ${print(head, namedBy(rule.names), TERM_WIDTH)}.`;
  return `${rule.kind === 'parameter' ? '#parameter ' : ''}${printClause(head, rule.body, rule.names, TERM_WIDTH)}`;
}

/** The comment lines just above a statement, and the comment at the end of its first line. */
function commentOn(origin: Origin): string | undefined {
  const { source } = origin;
  const { line, column } = placeOf(origin);
  const text = source.line(line);
  if (text.slice(0, column - 1).trim() !== '') return undefined;
  const lines: string[] = [];
  for (let above = line - 1, inBlock = false; above >= 1 && lines.length < COMMENT_LINES; above--) {
    const candidate = source.line(above).trim();
    if (!inBlock && !/^%|^\/\*|^(?:(?!\/\*).)*\*\/$/.test(candidate)) break;
    inBlock = !candidate.startsWith('%') && !candidate.includes('/*');
    lines.unshift(candidate);
  }
  if (text.length <= TERM_WIDTH) lines.push(/^(?:[^%'"]|'[^']*'|"[^"]*")*(%.*)/.exec(text)?.[1] ?? '');
  const words = lines.map((each) =>
    each
      .slice(0, TERM_WIDTH)
      .replace(/^(?:%+|\/?\*+(?!\/))|\*\/$/g, '')
      .trim(),
  );
  return words.filter((each) => /[\p{L}\p{N}]/u.test(each)).join('\n') || undefined;
}
